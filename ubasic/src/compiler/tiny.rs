//! The statements that only the tiny dialect has.

use super::{Compiler, Token};
use crate::{
    bytecode::{Builtin, Op},
    error::ErrorKind,
    flash::rom,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn tiny_statement(&mut self) {
        let home = self.free;
        match self.lexer.token {
            Token::INPUT_BARE => {
                self.lexer.advance();
                self.input_text(home);
                self.receive(Builtin::EVALUATE, home, 0);
            }
            Token::CHAR => {
                self.lexer.advance();
                self.expression_in_temporary();
                self.emit_builtin(Builtin::PRINT_BYTE, home, 0);
            }
            Token::CLEAR_SCREEN => {
                self.lexer.advance();
                rom!("\x1b[2J\x1b[H").until(0).for_each(|byte| self.print_byte(byte));
            }
            Token::PEEK | Token::PEEKB | Token::POKE | Token::POKEB => self.window_statement(),
            _ => self.lexer.fail(ErrorKind::UnknownStatement),
        }
    }

    /// `!value`.
    pub fn inverted(&mut self) {
        let home = self.temporary_with(-1);
        self.lexer.advance();
        self.operand();
        self.emit_result(Op::SUBTRACT, home, home);
    }
}
