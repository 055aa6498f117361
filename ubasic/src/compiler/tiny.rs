//! The statements that only the tiny dialect has.

use super::{Compiler, Token};
use crate::{
    ErrorKind, Source,
    bytecode::{Builtin, Op},
    feature::Feature,
    number::Scalar,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub(super) fn tiny_statement(&mut self) {
        let (token, home) = (self.lexer.token, self.free);
        if !(Token::INPUT_FORMULA.0..=Token::POKEB.0).contains(&token.0) {
            return self.lexer.fail(ErrorKind::UnknownStatement);
        }
        let width = if matches!(token, Token::PEEKB | Token::POKEB) { 1 } else { size_of::<N>() as u8 };
        self.lexer.advance();
        match token {
            Token::INPUT_FORMULA => {
                self.input_text(home);
                self.receive(Builtin::EVALUATE, home, 0);
            }
            Token::CHAR => {
                self.expression_in_temporary();
                self.emit_builtin(Builtin::PRINT_BYTE, home, 0);
            }
            Token::CLEAR_SCREEN => crate::flash::rom!("\x1b[2J\x1b[H").until(0).for_each(|byte| self.print_byte(byte)),
            Token::PEEK | Token::PEEKB => {
                self.expression_in_temporary();
                self.expect(Token::COMMA, "`,`");
                self.receive(Builtin::PEEK, home, width);
            }
            _ => self.poke(width),
        }
    }

    /// Reads a line, with no prompt and no line end after it, as the text of `home`.
    pub(super) fn input_text(&mut self, home: u8) {
        self.allows(Feature::Formulas);
        self.number_result(Builtin::INPUT_TEXT, home, 1);
    }

    /// Takes a variable, and assigns it what a builtin leaves in `home`.
    fn receive(&mut self, builtin: Builtin, home: u8, b: u8) {
        let target = self.target();
        self.emit_builtin(builtin, home, b);
        self.value = super::emit::Operand(home);
        self.assign(target);
    }

    /// From the address on.
    pub(super) fn poke(&mut self, width: u8) {
        let home = self.free;
        self.expression_in_temporary();
        self.expect(Token::COMMA, "`,`");
        self.expression_in_temporary();
        self.emit_builtin(Builtin::POKE, home, width);
    }

    /// `!value`.
    pub(super) fn inverted(&mut self) {
        let home = self.temporary_with(-1);
        self.lexer.advance();
        self.operand();
        self.emit_result(Op::SUBTRACT, home, home);
    }
}
