//! Trapping errors.

use crate::{
    bytecode::Builtin,
    compiler::{Compiler, Event, Token},
    feature::Feature,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn trap_statement(&mut self) {
        self.lexer.advance();
        self.line_operand(Builtin::TRAP);
    }

    /// `err = number`.
    pub fn raise_statement(&mut self) {
        self.lexer.advance();
        self.expect(Token::EQUAL, "`=`");
        self.expression();
        let number = self.in_register();
        self.emit_builtin(Builtin::RAISE, number, 0);
    }

    /// `err` or `erl`.
    pub fn last_error(&mut self) {
        if self.lexer.token == Token::ERL {
            self.observe(Event::ErrorLine);
        }
        self.number_result(Builtin::LAST_ERROR, self.free, (self.lexer.token == Token::ERL).into());
        self.lexer.advance();
    }

    /// `return line`, from the line number on.
    pub fn return_to_line(&mut self) {
        self.allows(Feature::Trapping);
        self.emit_builtin(Builtin::POP, 0, 0);
        self.jump_to_line(false);
    }
}
