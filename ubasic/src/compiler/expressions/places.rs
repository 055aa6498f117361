//! Whatever can be written to: pahlbasic's statements and a [`Receiver`](crate::Receiver) take any of these.

use super::Target;
use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Operand, Token},
    error::{Ascii, ErrorKind},
    feature::{Feature, Gated},
    host::code,
    number::Scalar,
    registry::Class,
    source::Source,
};

#[derive(Clone, Copy)]
enum Base {
    Number(Target),
    Text(Target),
    /// The variable `first + index`, as an element of pahlbasic's arrays A and B.
    Alias {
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
    Host {
        word: u16,
        kind: u8,
        is_text: bool,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Place {
    base: Base,
    /// The register with the number of the bit, if only one is meant.
    bit: Option<u8>,
}

impl Place {
    pub fn is_text(self) -> bool {
        matches!(self.base, Base::Text(_) | Base::Host { is_text: true, .. })
    }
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
        let (token, is_pahl) = (self.lexer.token, self.grammar().is_numeric);
        let base = match token {
            Token::WORD if self.is_at_host_place() && self.allows(Feature::HostVariables) => self.host_place(),
            Token::STRING_VARIABLE => match self.text_target() {
                string if self.lexer.token == Token::OPEN => {
                    Base::Byte { string, position: self.parenthesized_in_temporary() }
                }
                string => Base::Text(string),
            },
            Token::OPEN_CALLS if is_pahl && self.allows(Feature::Queries) => {
                self.lexer.advance();
                Base::OpenCalls
            }
            _ if is_pahl => self.pahl_variable(),
            _ => Base::Number(self.target()),
        };
        let has_bit = !Place { base, bit: None }.is_text() && self.lexer.eat(Token::DOT);
        Place { base, bit: has_bit.then(|| self.bit_register()) }
    }

    fn host_place(&mut self) -> Base {
        let (word, entry) = (self.lexer.index, self.lexer.settings.vocabulary.entry(self.lexer.index));
        let (kind, result) = entry.map_or((0, 0), |entry| (entry.shape().kind(), entry.shape().result()));
        self.lexer.advance();
        Base::Host { word, kind, is_text: result == code::TEXT }
    }

    fn pahl_variable(&mut self) -> Base {
        let variable = self.variable();
        if self.lexer.token != Token::OPEN {
            return Base::Number(Target { variable, index: Target::NO_INDEX, offset: Gated::new(0) });
        }
        if variable > 1 {
            self.lexer.fail_with(ErrorKind::Syntax, "only A and B are arrays");
        }
        self.allows(Feature::Pahl);
        Base::Alias { first: variable.wrapping_mul(10), index: self.parenthesized_in_temporary() }
    }

    fn bit_register(&mut self) -> u8 {
        let home = self.free;
        self.allows(Feature::Pahl);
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
        self.set_short(place.is_text().into());
        self.move_to(home);
        (used..home.saturating_add(3)).for_each(|_| _ = self.allocate());
        if used > home.saturating_add(3) {
            self.lexer.fail_with(ErrorKind::TooComplex, "put this index in a variable first");
        }
        place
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
            Base::Alias { first, index } => {
                self.copy_to_temporary(index);
                self.number_result(Builtin::LOAD_VARIABLE, home, first);
            }
            Base::Byte { string, position } => {
                self.load_text(string, home);
                self.copy_to_temporary(position);
                self.number_result(Builtin::BYTE, home, 1);
            }
            Base::OpenCalls => self.number_result(Builtin::OPEN_CALLS, home, 0),
            Base::Host { word, kind, is_text } => {
                self.check_host_access(word, kind == code::WRITE_ONLY, "write-only");
                self.emit_call(word, home);
                if is_text {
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
            Base::Alias { first, index } => self.emit_builtin_with(Builtin::STORE_VARIABLE, [index, first, register]),
            Base::Byte { string, position } => {
                self.load_text(string, scratch);
                self.emit_builtin_with(Builtin::SET_BYTE, [scratch, position, register]);
                self.store_text(string);
            }
            Base::OpenCalls => self.emit_builtin(Builtin::UNWIND, register, 0),
            Base::Host { word, kind, is_text } => {
                self.check_host_access(word, kind == code::READ_ONLY, "read-only");
                if is_text {
                    self.free = register.saturating_add(1);
                } else {
                    self.copy_to_temporary(register);
                }
                self.emit_call(word, self.free.wrapping_sub(1));
            }
        }
    }

    fn check_host_access(&mut self, word: u16, is_refused: bool, access: &str) {
        if let Some(entry) = self.lexer.settings.vocabulary.entry(word).filter(|_| is_refused) {
            let statement = self.lexer.statement_start;
            self.lexer.fail_at(
                statement,
                ErrorKind::AccessDenied,
                format_args!("`{}` is {access}", Ascii(entry.name())),
            );
        }
    }
}
