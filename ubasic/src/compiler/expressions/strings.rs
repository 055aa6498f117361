//! Strings: their variables, literals and operators.

use super::{Reach, Target};
use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    compiler::{Compiler, Event, Operand, Token, scanning::ranges},
    feature::{Feature, Gated},
    host::code,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Whether an operator follows the current string, so that it is only the start of a value.
    pub fn starts_operation(&mut self) -> bool {
        let start = self.lexer.start;
        let next = self.lexer.advance();
        // In `print "x" +1` or `print "x" -1` the sign starts the next item, as it does without strings.
        let is_operation = match next {
            Token::PLUS if self.grammar().plus_joins_strings => self.is_at_string(),
            _ => self.grammar().letter_is_number && next.is_operator(),
        };
        self.lexer.jump(start);
        is_operation
    }

    /// Whether the token after this one starts a string.
    fn is_at_string(&mut self) -> bool {
        while self.lexer.advance() == Token::OPEN {}
        match self.lexer.token {
            Token::TEXT | Token::STRING_VARIABLE => true,
            Token::WORD => self.gives_text(self.lexer.index),
            token => token.is_in(ranges::STRING_FUNCTIONS) || matches!(token, Token::CALL | Token::VPEEK),
        }
    }

    pub fn gives_text(&self, word: u16) -> bool {
        let entry = self.lexer.settings.vocabulary.entry(word);
        entry.is_some_and(|entry| entry.shape().result() == code::TEXT)
    }

    pub fn text_expression(&mut self) {
        self.expression();
        self.require_text();
    }

    /// Takes an operator and its right operand. Both that and the value on its left must be strings.
    pub fn text_operands(&mut self, right: Reach) {
        self.require_text();
        self.lexer.advance();
        self.operators(right);
        self.require_text();
    }

    /// Compiles a comparison's operator and its right side, after the string in `home`.
    pub fn compare_texts(&mut self, op: Op, home: u8, right: Reach) {
        let may_be_number = self.value == Operand::QUOTED && self.grammar().letter_is_number;
        self.lexer.advance();
        self.operators(right);
        if may_be_number && !self.value.is_text() {
            self.in_register();
            self.emit_builtin(Builtin::BYTE, home, 0);
        } else {
            self.require_text();
            self.number_result(Builtin::COMPARE, home, 0);
            self.set_short(0);
        }
        self.hold_test(op, home);
    }

    /// Takes a string variable and gives its number.
    pub fn string_variable(&mut self) -> u8 {
        if self.lexer.token == Token::STRING_VARIABLE && self.allows(Feature::Strings) {
            self.lexer.token = Token::VARIABLE;
        }
        self.variable()
    }

    /// Takes a string variable or an element. Its `variable` is the `b` of `LOAD_TEXT`.
    pub fn text_target(&mut self) -> Target {
        let variable = self.string_variable();
        if self.lexer.token != Token::OPEN || !self.grammar().has_string_arrays {
            return Target::plain(variable.wrapping_add(VARIABLES));
        }
        self.observe(Event::ArrayUsed(variable.wrapping_add(VARIABLES)));
        Target { variable, index: self.parenthesized_in_register(), offset: Gated::new(0) }
    }

    /// Makes the string at `target` the value, in `home`.
    pub fn load_text(&mut self, target: Target, home: u8) {
        if target.is_element() {
            self.value = Operand(target.index);
            self.settle(home);
        }
        self.text_result(Builtin::LOAD_TEXT, home, target.variable);
    }

    /// Writes the text of the top temporary to `target`.
    pub fn store_text(&mut self, target: Target) {
        self.emit_builtin_with(Builtin::STORE_TEXT, [self.free.wrapping_sub(1), target.variable, target.index]);
    }

    pub fn string_primary(&mut self) {
        let home = self.free;
        if self.lexer.token == Token::STRING_VARIABLE {
            let target = self.text_target();
            return self.load_text(target, home);
        }
        self.allocate();
        self.emit_text(Op::TEXT, home);
        self.value = Operand::QUOTED;
    }
}
