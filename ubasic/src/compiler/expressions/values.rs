//! The values between operators: literals, variables, elements, functions and parentheses.

use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Event, Operand, Role, Token},
    error::ErrorKind,
    feature::{EXTRAS, Feature, WORDS},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// A value with its signs, which bind tightest.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn operand(&mut self) {
        if matches!(self.lexer.token, Token::PLUS | Token::MINUS) {
            return self.signed_operand();
        }
        self.fit_literal(false);
        self.primary();
    }

    pub fn signed_operand(&mut self) {
        let (home, mut is_negated) = (self.free, false);
        while let sign @ (Token::PLUS | Token::MINUS) = self.lexer.token {
            is_negated ^= sign == Token::MINUS;
            self.lexer.transcribe_role(self.lexer.start, Role::Sign);
            self.lexer.advance();
        }
        self.fit_literal(is_negated);
        self.primary();
        if is_negated {
            self.negate(home);
        }
    }

    /// Applies the host's arithmetic to the token, if it is a decimal literal beyond the signed range.
    pub fn fit_literal(&mut self, is_negated: bool) {
        if self.lexer.is_at_excess() {
            match self.lexer.settings.excess.fit(self.lexer.number, is_negated) {
                Some(number) => self.lexer.number = number,
                None => self.lexer.fail_at_large_number(),
            }
            self.observe_literal(is_negated);
        }
    }

    pub fn negate(&mut self, home: u8) {
        if self.value == Operand::CONSTANT {
            self.constant = self.constant.negated();
        } else {
            let register = self.in_register();
            self.set_short(-1);
            self.emit_result(Op::MULTIPLY, home, register);
        }
    }

    fn primary(&mut self) {
        if self.dialect().value(self) {
            return;
        }
        match self.token() {
            Token::VARIABLE => {
                let variable = self.variable();
                self.value = Operand(variable);
                if self.lexer.token == Token::OPEN && self.allows(Feature::Arrays) {
                    self.element(variable);
                }
            }
            Token::NUMBER => {
                self.set_constant(self.lexer.number);
                self.lexer.advance();
            }
            Token::OPEN => {
                self.parenthesized();
                if self.grammar().letter_is_number && self.value == Operand::QUOTED {
                    self.coerce();
                }
            }
            Token::WORD if WORDS && Feature::BareNames.is_on() => self.word(false),
            Token::CALL if self.allows(Feature::Call) => self.word(false),
            Token::VPEEK if self.allows(Feature::HostVariables) => self.word(false),
            Token::ABS if self.allows(Feature::Abs) => self.function(),
            Token::NOT if self.allows(Feature::Not) => self.function(),
            Token::RAND if self.allows(Feature::Rand) => self.function(),
            _ if EXTRAS => self.nested(Self::string_or_last_error),
            _ => self.fail_at_no_value(),
        }
    }

    fn fail_at_no_value(&mut self) {
        self.lexer.fail_with(ErrorKind::Syntax, "expected a number, a variable or a function");
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn element(&mut self, array: u8) {
        let home = self.free;
        self.observe(Event::ArrayUsed(array));
        self.parenthesized();
        let offset = self.split_offset();
        self.emit_access(Op::LOAD, home, array, offset);
        self.last_is_result = true;
        self.result_in(home);
    }

    /// `abs`, `not` or `rand`.
    fn function(&mut self) {
        let (function, home) = (self.lexer.token, self.free);
        self.lexer.advance();
        if Feature::Not.is_on() && function == Token::NOT {
            self.temporary_with(-1);
            self.parenthesized();
            return self.emit_result(Op::SUBTRACT, home, home);
        }
        self.parenthesized_in_temporary();
        if Feature::Abs.is_on() && function == Token::ABS {
            self.emit(Op(Op::IF_LESS.0 | Op::WITH_CONSTANT), 0, home);
            self.negate(home);
            self.last_is_result = false;
        } else {
            self.emit_builtin(Builtin::RAND, home, home);
        }
    }

    /// An expression or a condition in parentheses.
    pub fn parenthesized(&mut self) {
        self.descend();
        self.expect(Token::OPEN, "`(`");
        self.condition();
        self.expect(Token::CLOSE, "`)`");
        self.ascend();
    }

    /// Takes a variable and gives its register.
    pub fn variable(&mut self) -> u8 {
        let (variable, count) = (self.lexer.index as u8, self.lexer.settings.variables);
        if variable >= count && self.lexer.token == Token::VARIABLE {
            self.lexer
                .fail_with(ErrorKind::UnknownVariable, format_args!("this host allows the first {count} letters"));
        }
        self.note_needs(|needs| needs.variables = needs.variables.max(variable.saturating_add(1)));
        self.expect(Token::VARIABLE, "a variable");
        variable
    }

    fn string_or_last_error(&mut self) {
        match self.token() {
            Token::ERR | Token::ERL if self.allows(Feature::Trapping) => self.last_error(),
            Token::TEXT | Token::STRING_VARIABLE if self.allows(Feature::Strings) => self.string_primary(),
            _ => self.fail_at_no_value(),
        }
    }

    pub fn parenthesized_in_register(&mut self) -> u8 {
        self.parenthesized();
        self.in_register()
    }

    /// The same, in the next free temporary.
    pub fn parenthesized_in_temporary(&mut self) -> u8 {
        let home = self.free;
        self.parenthesized();
        self.settle(home);
        home
    }
}
