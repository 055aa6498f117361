//! The statements, functions and operators that only the pahl dialect has.

use core::f32::consts::{E, PI};

use super::{Compiler, Operand, Token, expressions::Reach};
use crate::{
    bytecode::{Builtin, Op},
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

const FORM_FEED: u8 = 12;

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn pahl_statement(&mut self) {
        match self.lexer.token {
            Token::INC => self.count(Op::ADD),
            Token::DEC => self.count(Op::SUBTRACT),
            Token::OPEN_CALLS => self.pahl_assignment(),
            Token::INPUT_BARE => self.pahl_input(),
            Token::CLEAR => self.bare_statement(Builtin::CLEAR),
            Token::CLEAR_SCREEN => {
                self.print_byte(FORM_FEED);
                self.lexer.advance();
            }
            Token::POKE => {
                self.lexer.advance();
                self.poke(0);
            }
            _ => self.lexer.fail(ErrorKind::UnknownStatement),
        }
    }

    /// With or without `let`. A word that is no variable is a statement of the host's.
    pub fn pahl_assignment(&mut self) {
        let is_statement = !self.lexer.eat(Token::LET) && self.lexer.twin.get().flatten().is_some();
        match self.lexer.token {
            Token::WORD if is_statement || !self.is_at_host_place() => return self.word(true),
            Token::ERR => return self.extra_statement(),
            _ => {}
        }
        let place = self.place();
        self.expect(Token::EQUAL, "`=`");
        let home = self.free;
        if place.is_text() {
            self.text_expression();
            if self.lexer.eat(Token::COMMA) {
                self.expression_in_temporary();
                self.expect(Token::COMMA, "`,`");
                self.expression_in_temporary();
                self.text_result(Builtin::MIDDLE, home, 1);
            }
            return self.store_place(place, home);
        }
        self.expression();
        let register = self.in_register();
        self.store_place(place, register);
    }

    /// `inc` or `dec`.
    fn count(&mut self, op: Op) {
        self.lexer.advance();
        let place = self.place();
        self.load_place(place);
        let (old, home) = (self.in_register(), self.free);
        self.set_short(1);
        self.emit_result(op, home, old);
        self.store_place(place, home);
    }

    fn pahl_input(&mut self) {
        let form = self.lexer.advance();
        let radix = match form {
            Token::BIN => 2,
            Token::HEX => 16,
            _ => 10,
        };
        if radix != 10 || form == Token::HASH {
            self.lexer.advance();
        }
        let (place, home) = (self.place(), self.free);
        match (place.is_text(), form) {
            (true, Token::BIN | Token::HEX) => self.fail_at_type("a variable for a number"),
            (true, Token::HASH) => {
                self.temporary_with(b'#'.into());
                self.text_result(Builtin::CHARACTER, home, 0);
                self.input_text(self.free);
                self.text_result(Builtin::JOIN, home, 0);
            }
            (true, _) => self.input_text(home),
            (false, _) => {
                self.input_text(home);
                self.number_result(if form == Token::HASH { Builtin::EVALUATE } else { Builtin::VALUE }, home, radix);
            }
        }
        self.store_place(place, home);
    }

    /// A variable, a word or parentheses.
    pub fn pahl_primary(&mut self) {
        let home = self.free;
        match self.lexer.token {
            Token::WORD if !self.is_at_host_place() => return self.word(false),
            Token::OPEN => {
                self.parenthesized();
                if self.value == Operand::QUOTED {
                    self.coerce();
                }
                return;
            }
            _ => {}
        }
        let place = self.place();
        let is_moved = self.free != home;
        self.load_place(place);
        if is_moved {
            self.settle(home);
        }
    }

    pub fn pahl_function(&mut self) {
        let (token, home) = (self.lexer.token, self.free);
        match token {
            Token::STRING_VARIABLE | Token::OPEN_CALLS => return self.pahl_primary(),
            Token::HASH => return self.formula_text(),
            _ if token != Token::AT && !(Token::SIN.0..=Token::BIN.0).contains(&token.0) => {
                return self.fail_at_no_value();
            }
            _ => self.lexer.advance(),
        };
        match token {
            Token::PI => self.set_float(PI),
            Token::EULER => self.set_float(E),
            Token::TRUE => self.set_float(u16::MAX.into()),
            Token::FALSE => self.set_short(0),
            Token::AT => {
                let variable = self.variable();
                self.set_short(i16::from(variable) * size_of::<N>() as i16);
            }
            Token::EVALUATE => {
                // Not through `operand`, where a literal in parentheses is a number.
                let is_enclosed = self.lexer.eat(Token::OPEN);
                self.operand();
                self.require_text();
                if is_enclosed {
                    self.expect(Token::CLOSE, "`)`");
                }
                self.number_result(Builtin::VALUE, home, 0);
            }
            Token::PREFIX_CHR => self.spelt(Builtin::CHARACTER, 0),
            Token::PREFIX_STR => self.spelt(Builtin::SPELL, 10),
            Token::HEX => self.spelt(Builtin::SPELL, 16),
            Token::BIN => self.spelt(Builtin::SPELL, 2),
            _ => self.maths(token),
        }
    }

    /// A function that makes a string of the whole expression after it.
    fn spelt(&mut self, builtin: Builtin, radix: u8) {
        let home = self.free;
        self.expression_in_temporary();
        self.text_result(builtin, home, radix);
    }

    fn maths(&mut self, function: Token) {
        let home = self.free;
        self.operand();
        self.settle(home);
        let (op, constant) = match function {
            Token::HI => (Op::SHIFT_RIGHT, 8),
            Token::LO => (Op::AND, 0xff),
            Token::NOT_WORD => (Op::XOR, -1),
            Token::PEEK_VARIABLES => return self.number_result(Builtin::PEEK, home, 0),
            _ => return self.number_result(Builtin::MATHS, home, function.0 - Token::SIN.0),
        };
        self.set_short(constant);
        self.emit_result(op, home, home);
    }

    /// From `#` to the end of the statement, as a string.
    fn formula_text(&mut self) {
        let (start, home) = (self.lexer.start, self.allocate());
        let mut end = start + 1;
        while !self.lexer.advance().ends_statement() {
            end = self.lexer.text.offset;
        }
        self.emit(Op::TEXT, home, 0);
        self.set_cd(end.wrapping_sub(start) as u16);
        for offset in start..end {
            let byte = self.lexer.text.peek(offset);
            self.code.push_byte(byte);
        }
        self.value = Operand::TEXT;
    }

    /// A comparison or a power of numbers.
    pub fn pahl_operation(&mut self, op: Op, home: u8, reach: Reach) {
        if !Feature::Pahl.is_on() {
            return;
        }
        let mut left = self.in_register();
        if !op.is_comparison() {
            self.allows(Feature::Pahl);
            self.settle(home);
            left = home;
        }
        self.lexer.advance();
        self.operators(reach);
        self.coerce();
        if op.is_comparison() {
            return self.hold_test(op, left);
        }
        self.settle(home.saturating_add(1));
        self.number_result(Builtin::POWER, home, 0);
    }
}
