//! Whatever can be written to. A [`Receiver`](crate::Receiver) takes any of these, and so may a dialect's statements.

use super::Target;
use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Operand, Token},
    error::{Ascii, ErrorKind},
    feature::Feature,
    host::code,
    number::Scalar,
    registry::Class,
    source::Source,
};

#[derive(Clone, Copy)]
pub(crate) enum Base {
    Number(Target),
    Text(Target),
    /// The variable `first + index`.
    Indexed {
        first: u8,
        index: u8,
    },
    /// One byte of a string variable.
    Byte {
        string: Target,
        position: u8,
    },
    /// How many subroutines are open.
    OpenCalls,
    /// The host's variable with this index in the registry.
    Host(u16),
}

#[derive(Clone, Copy)]
pub(crate) struct Place {
    base: Base,
    /// The register with the number of the bit, if only one is meant.
    bit: Option<u8>,
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Whether the token is a variable of the host that has no index.
    pub fn is_at_host_place(&self) -> bool {
        let entry = self.lexer.settings.vocabulary.entry(self.lexer.index).filter(|_| self.lexer.token == Token::WORD);
        entry.is_some_and(|entry| {
            entry.suits_state() && entry.shape().class() == Class::Variable && entry.shape().pattern().peek() == 0
        })
    }

    /// Takes a place. Its index and its bit take at most one temporary each.
    pub fn place(&mut self) -> Place {
        let base = match self.token() {
            Token::WORD if self.is_at_host_place() && self.allows(Feature::HostVariables) => {
                let word = self.lexer.index;
                self.lexer.advance();
                Base::Host(word)
            }
            Token::STRING_VARIABLE => match self.text_target() {
                string if self.lexer.token == Token::OPEN => {
                    Base::Byte { string, position: self.parenthesized_in_temporary() }
                }
                string => Base::Text(string),
            },
            _ => self.dialect().place(self).unwrap_or_else(|| Base::Number(self.target())),
        };
        let has_bit = !self.takes_text(Place { base, bit: None }) && self.lexer.eat(Token::DOT);
        Place { base, bit: has_bit.then(|| self.bit_register()) }
    }

    pub fn takes_text(&self, place: Place) -> bool {
        match place.base {
            Base::Host(word) => self.gives_text(word),
            base => matches!(base, Base::Text(_)),
        }
    }

    fn bit_register(&mut self) -> u8 {
        let home = self.free;
        self.allows(Feature::BITS);
        if self.lexer.token == Token::VARIABLE {
            self.value = Operand(self.variable());
        } else {
            self.set_constant(self.lexer.number);
            self.expect(Token::NUMBER, "the number of a bit");
        }
        self.settle(home);
        home
    }

    /// A place as an argument: three temporaries, of which the first tells whether it takes a string.
    pub fn receiver(&mut self) -> Place {
        self.allows(Feature::Strings);
        let home = self.allocate();
        let place = self.place();
        let used = self.free;
        self.set_short(self.takes_text(place).into());
        self.move_to(home);
        (used..home.saturating_add(3)).for_each(|_| _ = self.allocate());
        if used > home.saturating_add(3) {
            self.lexer.fail_with(ErrorKind::TooComplex, "put this index in a variable first");
        }
        place
    }

    /// Takes a place, and makes what is there the value.
    pub fn place_value(&mut self) {
        let home = self.free;
        let place = self.place();
        let is_moved = self.free != home;
        self.load_place(place);
        if is_moved {
            self.settle(home);
        }
    }

    /// Makes what is at `place` the value. The place's own temporaries stay.
    pub fn load_place(&mut self, place: Place) {
        let home = self.free;
        self.load_base(place.base);
        if let Some(bit) = place.bit {
            self.settle(home);
            self.emit_builtin(Builtin::BIT, home, bit);
        }
    }

    fn load_base(&mut self, base: Base) {
        let home = self.free;
        match base {
            Base::Number(target) if target.is_element() => {
                self.value = Operand(target.index);
                self.emit_access(Op::LOAD, home, target.variable, target.offset.get().unwrap_or(0));
                self.result_in(home);
            }
            Base::Number(target) => self.value = Operand(target.variable),
            Base::Text(target) => self.load_text(target, home),
            Base::Indexed { first, index } => {
                self.copy_to_temporary(index);
                self.number_result(Builtin::LOAD_VARIABLE, home, first);
            }
            Base::Byte { string, position } => {
                self.load_text(string, home);
                self.copy_to_temporary(position);
                self.number_result(Builtin::BYTE, home, 1);
            }
            Base::OpenCalls => self.number_result(Builtin::OPEN_CALLS, home, 0),
            Base::Host(word) => {
                self.refuse_kind(word, code::WRITE_ONLY, "write-only");
                self.emit_call(word, home);
                if self.gives_text(word) {
                    self.value = Operand::TEXT;
                }
            }
        }
    }

    fn copy_to_temporary(&mut self, register: u8) {
        (self.value, self.last_is_result) = (Operand(register), false);
        self.settle(self.free);
    }

    /// Writes the number or the text of `register` to `place`.
    pub fn store_place(&mut self, place: Place, mut register: u8) {
        if let Some(bit) = place.bit {
            let whole = self.free;
            self.load_base(place.base);
            self.settle(whole);
            self.emit_builtin_with(Builtin::SET_BIT, [whole, bit, register]);
            register = whole;
        }
        let scratch = self.free;
        match place.base {
            Base::Number(target) => {
                self.value = Operand(register);
                self.assign(target);
            }
            Base::Text(target) => {
                self.emit_builtin_with(Builtin::STORE_TEXT, [register, target.variable, target.index])
            }
            Base::Indexed { first, index } => self.emit_builtin_with(Builtin::STORE_VARIABLE, [index, first, register]),
            Base::Byte { string, position } => {
                self.load_text(string, scratch);
                self.emit_builtin_with(Builtin::SET_BYTE, [scratch, position, register]);
                self.store_text(string);
            }
            Base::OpenCalls => self.emit_builtin(Builtin::UNWIND, register, 0),
            Base::Host(word) => {
                self.refuse_kind(word, code::READ_ONLY, "read-only");
                if self.gives_text(word) {
                    self.free = register.saturating_add(1);
                } else {
                    self.copy_to_temporary(register);
                }
                self.emit_call(word, self.free.wrapping_sub(1));
            }
        }
    }

    fn refuse_kind(&mut self, word: u16, kind: u8, access: &str) {
        if let Some(entry) = self.lexer.settings.vocabulary.entry(word).filter(|entry| entry.shape().kind() == kind) {
            let complaint = format_args!("`{}` is {access}", Ascii(entry.name()));
            self.lexer.fail_at(self.lexer.statement_start, ErrorKind::AccessDenied, complaint);
        }
    }
}
