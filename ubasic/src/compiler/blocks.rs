//! `do` loops, and trapping errors.

use super::{Compiler, Event, Token};
use crate::{bytecode::Builtin, feature::Feature, number::Scalar, source::Source};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub(super) fn loop_statement(&mut self) {
        self.lexer.advance();
        let is_over = if !self.lexer.eat(Token::UNTIL) {
            self.temporary_with(0)
        } else {
            self.condition();
            if self.grammar().is_numeric { self.in_register() } else { self.truth_of_test() }
        };
        self.emit_builtin(Builtin::LOOP, is_over, 0);
    }

    pub(super) fn trap_statement(&mut self) {
        self.lexer.advance();
        self.line_operand(Builtin::TRAP);
    }

    /// `err = number`.
    pub(super) fn raise_statement(&mut self) {
        self.lexer.advance();
        self.expect(Token::EQUAL, "`=`");
        self.expression();
        let number = self.in_register();
        self.emit_builtin(Builtin::RAISE, number, 0);
    }

    /// `err` or `erl`.
    pub(super) fn last_error(&mut self) {
        if self.lexer.token == Token::ERL {
            self.observe(Event::ErrorLine);
        }
        self.number_result(Builtin::LAST_ERROR, self.free, (self.lexer.token == Token::ERL).into());
        self.lexer.advance();
    }

    /// `return line`, from the line number on.
    pub(super) fn return_to_line(&mut self) {
        self.allows(Feature::Trapping);
        self.emit_builtin(Builtin::POP, 0, 0);
        self.jump_to_line(false);
    }
}
