//! `print`, `input`, `data` and `read`.

use super::{Compiler, Token};
use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    feature::{CLASSIC, EXTRAS, Feature},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(never)]
    pub(super) fn print_statement(&mut self) {
        let mut holds_line = false;
        self.lexer.advance();
        let joiner = if self.grammar().has_print_colons { Token::COLON } else { Token::SEMICOLON };
        while !self.lexer.token.ends_statement() || self.grammar().has_print_colons && self.lexer.token == joiner {
            holds_line = true;
            if self.lexer.eat(Token::COMMA) {
                if self.grammar().is_numeric {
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

    #[inline(always)]
    pub(super) fn print_item(&mut self) {
        self.free = VARIABLES;
        if self.lexer.token == Token::TEXT && !(Feature::Strings.is_on() && self.starts_operation()) {
            return self.emit_text(Op::PRINT_TEXT, 0);
        }
        let (builtin, register) = if CLASSIC && self.lexer.eat(Token::TAB) {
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

    #[inline(never)]
    pub(super) fn print_byte(&mut self, byte: u8) {
        self.emit_address(Op::PRINT_TEXT, 1);
        self.code.push_byte(byte);
    }

    #[inline(always)]
    pub(super) fn input_statement(&mut self) {
        let has_prompt = self.lexer.advance() == Token::TEXT;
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

    #[inline(always)]
    pub(super) fn restore_statement(&mut self) {
        match self.program.get() {
            Some(program) => {
                self.lexer.advance();
                self.emit_builtin(Builtin::RESTORE, 0, program);
            }
            None => self.bare_statement(Builtin::RESTORE),
        }
    }

    /// A list of variables, with optional commas, each of which gets a value from `builtin`.
    #[inline(never)]
    fn fill_targets(&mut self, builtin: Builtin, mut has_prompt: bool) {
        loop {
            self.free = VARIABLES;
            let text_target = (EXTRAS && self.lexer.token == Token::STRING_VARIABLE).then(|| self.text_target());
            let target = text_target.unwrap_or_else(|| self.target());
            self.result_in(self.free);
            if builtin == Builtin::INPUT && !core::mem::take(&mut has_prompt) {
                self.print_byte(b'?');
                self.print_byte(b' ');
            }
            let for_text = if builtin == Builtin::READ { Builtin::READ_TEXT } else { Builtin::INPUT_TEXT };
            let program = self.program.get().filter(|_| builtin == Builtin::READ).unwrap_or(0);
            self.emit_builtin(if text_target.is_some() { for_text } else { builtin }, self.value.0, program);
            if builtin == Builtin::READ {
                self.emit_address(Op::OPERAND, self.program_start.get().unwrap_or(0));
            }
            if text_target.is_some() {
                self.store_text(target)
            } else {
                self.assign(target)
            }
            if !self.continues_list() {
                return;
            }
        }
    }

    #[inline(never)]
    fn continues_list(&mut self) -> bool {
        self.lexer.eat(Token::COMMA) || !self.lexer.token.ends_statement()
    }

    #[cfg_attr(target_os = "none", inline(always))]
    pub(super) fn data_statement(&mut self) {
        self.has_data.set(true);
        self.lexer.advance();
        loop {
            if EXTRAS && self.lexer.token == Token::TEXT && self.allows(Feature::Strings) {
                self.emit_text(Op::DATA_TEXT, 0);
            } else {
                let is_negated = !self.lexer.eat(Token::PLUS) && self.lexer.eat(Token::MINUS);
                self.fit_literal(is_negated);
                let value = if is_negated { self.lexer.number.negated() } else { self.lexer.number };
                self.emit_k(Op::DATA, value.to_pattern());
                self.expect(Token::NUMBER, "a number");
            }
            if !self.continues_list() {
                return;
            }
        }
    }
}
