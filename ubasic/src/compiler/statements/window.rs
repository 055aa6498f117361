//! Where a script keeps numbers besides its variables: the stack, and the host's memory window.

use crate::{
    bytecode::{Builtin, VARIABLES},
    compiler::{Compiler, Token},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// `push` or `pop`.
    pub fn stack_statement(&mut self) {
        let is_push = self.lexer.token == Token::PUSH;
        loop {
            self.lexer.advance();
            self.free = VARIABLES;
            if is_push {
                self.expression();
                let number = self.in_register();
                self.emit_builtin(Builtin::PUSH_NUMBER, number, 0);
            } else {
                let home = self.allocate();
                self.receive(Builtin::POP_NUMBER, home, 0);
            }
            if self.lexer.token != Token::COMMA {
                return;
            }
        }
    }

    /// `peek` or `poke`, of a byte or of a whole number.
    pub fn window_statement(&mut self) {
        let (token, home) = (self.lexer.token, self.free);
        let width = if matches!(token, Token::PEEKB | Token::POKEB) { 1 } else { size_of::<N>() as u8 };
        self.lexer.advance();
        if matches!(token, Token::POKE | Token::POKEB) {
            return self.poke(width);
        }
        self.expression_in_temporary();
        self.expect(Token::COMMA, "`,`");
        self.receive(Builtin::PEEK, home, width);
    }

    /// From the address on.
    pub fn poke(&mut self, width: u8) {
        let home = self.free;
        self.expression_in_temporary();
        self.expect(Token::COMMA, "`,`");
        self.expression_in_temporary();
        self.emit_builtin(Builtin::POKE, home, width);
    }
}
