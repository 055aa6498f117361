//! `print`, `input`, `data` and `read`.

use super::{Compiler, Token, emit::Operand};
use crate::{
    Source,
    bytecode::{Builtin, Op, VARIABLES},
    number::Scalar,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(never)]
    pub(super) fn print_statement(&mut self) {
        self.lexer.advance();
        let mut holds_line = false;
        while !self.lexer.token.ends_statement() {
            let token = self.lexer.token;
            holds_line = matches!(token, Token::COMMA | Token::SEMICOLON);
            if !holds_line {
                self.print_item();
                continue;
            }
            if token == Token::COMMA {
                self.print_byte(b' ');
            }
            self.lexer.advance();
        }
        if !holds_line {
            self.print_byte(b'\n');
        }
    }

    pub(super) fn print_item(&mut self) {
        self.free = VARIABLES;
        if self.lexer.token == Token::TEXT {
            return self.emit_text(Op::PRINT_TEXT, 0);
        }
        let (builtin, value) = if self.lexer.eat(Token::TAB) {
            (Builtin::TAB, self.parenthesized())
        } else {
            (Builtin::PRINT, self.expression())
        };
        let register = self.in_register(value);
        self.emit_builtin(builtin, register, 0);
    }

    #[inline(never)]
    pub(super) fn print_byte(&mut self, byte: u8) {
        self.emit(Op::PRINT_TEXT, 0, 0, 1);
        self.code.push_byte(byte);
    }

    #[inline(never)]
    pub(super) fn input_statement(&mut self) {
        self.lexer.advance();
        let has_prompt = self.lexer.token == Token::TEXT;
        if has_prompt {
            self.emit_text(Op::PRINT_TEXT, 0);
            if !self.lexer.eat(Token::COMMA) {
                self.expect(Token::SEMICOLON, "`;`");
            }
        }
        self.fill_targets(Builtin::INPUT, has_prompt);
    }

    pub(super) fn read_statement(&mut self) {
        self.lexer.advance();
        self.fill_targets(Builtin::READ, false);
    }

    /// A list of variables, with optional commas, each of which gets a value from `builtin`.
    #[inline(never)]
    fn fill_targets(&mut self, builtin: Builtin, mut has_prompt: bool) {
        loop {
            self.free = VARIABLES;
            let target = self.target();
            let value = self.allocate();
            if builtin == Builtin::INPUT && !core::mem::take(&mut has_prompt) {
                self.print_byte(b'?');
                self.print_byte(b' ');
            }
            self.emit_builtin(builtin, value, 0);
            if builtin == Builtin::READ {
                self.emit_k(Op::OPERAND, self.program_start as u32);
            }
            self.assign(target, Operand::Register(value));
            if !self.continues_list() {
                return;
            }
        }
    }

    #[inline(never)]
    fn continues_list(&mut self) -> bool {
        self.lexer.eat(Token::COMMA) || !self.lexer.token.ends_statement()
    }

    #[inline(never)]
    pub(super) fn data_statement(&mut self) {
        self.has_data = true;
        self.lexer.advance();
        loop {
            let is_negated = self.signs();
            let value = if is_negated { self.lexer.number.negated() } else { self.lexer.number };
            self.expect(Token::NUMBER, "a number");
            self.emit_k(Op::DATA, value.to_pattern());
            if !self.continues_list() {
                return;
            }
        }
    }
}
