//! Statements on the host's memory window. A `width` is in bytes, and 0 means a byte of the variables.

use crate::{
    bytecode::Builtin,
    compiler::{Compiler, Token},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// `peek address, variable`.
    pub fn peek_statement(&mut self, width: u8) {
        let home = self.address_and_comma();
        self.receive(Builtin::PEEK, home, width);
    }

    /// `poke address, value`.
    pub fn poke_statement(&mut self, width: u8) {
        let home = self.address_and_comma();
        self.expression_in_temporary();
        self.emit_builtin(Builtin::POKE, home, width);
    }

    fn address_and_comma(&mut self) -> u8 {
        let home = self.free;
        self.lexer.advance();
        self.expression_in_temporary();
        self.expect(Token::COMMA, "`,`");
        home
    }
}
