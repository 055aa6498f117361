//! `print`.

use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    compiler::{Compiler, Token},
    feature::{Feature, TAB},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn print_statement(&mut self) {
        let mut holds_line = false;
        self.lexer.advance();
        let joiner = if self.grammar().colon_joins_items { Token::COLON } else { Token::SEMICOLON };
        while !self.lexer.token.ends_statement() || self.grammar().colon_joins_items && self.lexer.token == joiner {
            holds_line = true;
            if self.lexer.eat(Token::COMMA) {
                if self.grammar().comma_tabulates {
                    self.emit_builtin(Builtin::NEXT_COLUMN, 0, 0)
                } else {
                    self.print_byte(b' ')
                }
            } else if !self.lexer.eat(joiner) {
                self.print_item();
                self.observe_next_item();
                holds_line = false;
            }
        }
        if !holds_line {
            self.print_byte(b'\n');
        }
    }

    pub fn print_item(&mut self) {
        self.free = VARIABLES;
        if self.lexer.token == Token::TEXT && !(Feature::Strings.is_on() && self.starts_operation()) {
            return self.emit_text(Op::PRINT_TEXT, 0);
        }
        let (builtin, register) = if TAB && self.lexer.eat(Token::TAB) {
            (Builtin::TAB, self.parenthesized_in_register())
        } else {
            self.expression();
            if self.value.is_text() {
                (Builtin::PRINT_STRING, self.free.wrapping_sub(1))
            } else {
                (Builtin::PRINT, self.in_register())
            }
        };
        self.emit_builtin(builtin, register, 0);
    }

    pub fn print_byte(&mut self, byte: u8) {
        self.emit_address(Op::PRINT_TEXT, 1);
        self.code.push_byte(byte);
    }
}
