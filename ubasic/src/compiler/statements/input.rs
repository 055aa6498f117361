//! `input`, `read`, `data` and `restore`.

use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    compiler::{Compiler, Role, Token},
    feature::{EXTRAS, Feature},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn input_statement(&mut self) {
        let has_prompt = self.lexer.advance() == Token::TEXT;
        if has_prompt {
            self.emit_text(Op::PRINT_TEXT, 0);
            if !self.lexer.eat(Token::COMMA) {
                self.expect(Token::SEMICOLON, "`;`");
            }
        }
        self.fill_targets(Builtin::INPUT, has_prompt);
    }

    pub fn read_statement(&mut self) {
        self.lexer.advance();
        self.fill_targets(Builtin::READ, false);
    }

    pub fn restore_statement(&mut self) {
        match self.program.get() {
            Some(program) => {
                self.lexer.advance();
                self.emit_builtin(Builtin::RESTORE, 0, program);
            }
            None => self.bare_statement(Builtin::RESTORE),
        }
    }

    /// A list of variables, with optional commas, each of which gets a value from `builtin`.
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

    fn continues_list(&mut self) -> bool {
        self.lexer.eat(Token::COMMA) || !self.lexer.token.ends_statement()
    }

    pub fn data_statement(&mut self) {
        self.has_data.set(true);
        self.lexer.advance();
        loop {
            if EXTRAS && self.lexer.token == Token::TEXT && self.allows(Feature::Strings) {
                self.emit_text(Op::DATA_TEXT, 0);
            } else {
                if matches!(self.lexer.token, Token::PLUS | Token::MINUS) {
                    self.lexer.transcribe_role(self.lexer.start, Role::Sign);
                }
                let is_negated = !self.lexer.eat(Token::PLUS) && self.lexer.eat(Token::MINUS);
                self.fit_literal(is_negated);
                let value = if is_negated { self.lexer.number.negated() } else { self.lexer.number };
                self.emit_number(Op::DATA, value);
                self.expect(Token::NUMBER, "a number");
            }
            if !self.continues_list() {
                return;
            }
        }
    }

    /// Reads a line, with no prompt and no line end after it, as the text of `home`.
    pub fn input_text(&mut self, home: u8) {
        self.allows(Feature::Formulas);
        self.number_result(Builtin::INPUT_TEXT, home, 1);
    }
}
