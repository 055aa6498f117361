//! Tokens that must come next.

use crate::{
    compiler::{Compiler, Token},
    error::ErrorKind,
    feature::DETAILS,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Takes `token`, or reports that `what` was expected.
    pub fn expect(&mut self, token: Token, what: &str) {
        if DETAILS && self.lexer.token != token {
            self.lexer.fail_with(self.missing(token), format_args!("expected {what}"));
        }
        self.take(token);
    }

    fn take(&mut self, token: Token) {
        if self.lexer.token == token {
            self.lexer.advance();
        } else {
            self.lexer.fail(self.missing(token));
        }
    }

    fn missing(&self, token: Token) -> ErrorKind {
        match token {
            Token::CLOSE if self.grammar().names_what_is_missing => ErrorKind::MissingParenthesis,
            Token::EQUAL if self.grammar().names_what_is_missing => ErrorKind::MissingEquals,
            _ => ErrorKind::Syntax,
        }
    }
}
