//! Comparisons, and conditions joined with `and` and `or`.

use super::Reach;
use crate::{
    bytecode::Op,
    compiler::{Compiler, Event, Operand, Token, scanning::ranges},
    error::ErrorKind,
    feature::{EXTRAS, Feature, WORDS},
    number::Scalar,
    source::Source,
};

/// A comparison that is not emitted yet.
#[derive(Clone, Copy)]
pub(crate) struct Test {
    pub op: Op,
    pub left: u8,
    pub right: Operand,
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Comparisons joined left to right, all evaluated; or a plain expression.
    #[inline(always)]
    pub fn condition(&mut self) {
        self.comparison();
        if self.lexer.token.joins_conditions() {
            self.joined();
        }
    }

    fn joined(&mut self) {
        let (result, first_join) = (self.truth_of_test(), self.lexer.token);
        while self.lexer.token.joins_conditions() {
            let join = self.lexer.token;
            if join != first_join {
                self.observe(Event::MixedJoins);
            }
            self.lexer.advance();
            self.comparison();
            self.set_if(result, join == Token::OR_WORD);
            self.free = result + 1;
        }
        self.set_short(0);
        self.hold_test(Op::IF_UNEQUAL, result);
    }

    fn comparison(&mut self) {
        let start = self.lexer.start;
        self.expression();
        let op = self.lexer.token.op();
        if op.is_comparison() {
            self.observe_comparison(start);
            self.compare(op, self.free.wrapping_sub(1), Reach::AFTER_COMPARISON);
        }
    }

    /// Compiles a comparison's operator and its right side. If the left one is a string, `home` has that.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn compare(&mut self, op: Op, home: u8, right: Reach) {
        if self.value.is_text() {
            return self.compare_texts(op, home, right);
        }
        let left = self.in_register();
        self.lexer.advance();
        self.operators(right);
        if self.grammar().comparison_is_number() {
            self.coerce();
        }
        self.hold_test(op, left);
    }

    /// Makes `left op value` the value.
    pub fn hold_test(&mut self, op: Op, left: u8) {
        (self.test, self.value) = (Test { op, left, right: self.value }, Operand::TEST);
    }

    /// Emits the comparison that is the value, so that the next instruction runs if it gives `outcome`.
    pub fn emit_test(&mut self, outcome: bool) {
        if self.value != Operand::TEST && !self.grammar().needs_comparison {
            let register = self.in_register();
            self.set_short(0);
            self.hold_test(Op::IF_UNEQUAL, register);
        } else if self.value != Operand::TEST {
            self.lexer.fail_with(ErrorKind::Syntax, "expected a comparison: = <> < <= > >=");
        }
        self.value = self.test.right;
        self.emit_with_value(if outcome { self.test.op } else { self.test.op.opposite() }, 0, self.test.left);
    }

    /// Emits the comparison that is the value, and gives a new temporary that then holds 1 or 0.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn truth_of_test(&mut self) -> u8 {
        let result = self.allocate();
        self.emit(Op(Op::MOVE.0 | Op::WITH_CONSTANT), result, 0);
        self.set_if(result, true);
        result
    }

    /// Sets `register` to `outcome` if the comparison gives that.
    fn set_if(&mut self, register: u8, outcome: bool) {
        self.emit_test(outcome);
        self.set_short(outcome.into());
        self.move_to(register);
    }

    /// Whether another comparison follows the current `and` or `or` within this condition.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn comparison_follows(&mut self) -> bool {
        let (start, mut depth, mut after_value) = (self.lexer.start, 0u8, false);
        let follows = loop {
            let token = self.lexer.advance();
            // Two values in a row: the second starts the statement of an `if` without `then`.
            if token.is_outside_expressions()
                || after_value && token.starts_value()
                || token == Token::CLOSE && depth == 0
            {
                break false;
            }
            after_value = match token {
                Token::NUMBER | Token::VARIABLE => true,
                Token::TEXT | Token::STRING_VARIABLE if Feature::Strings.is_on() => true,
                _ if EXTRAS && token.is_in(ranges::VALUES) => true,
                Token::ERR | Token::ERL if Feature::Trapping.is_on() => true,
                Token::CLOSE_SQUARE if Feature::HostVariables.is_on() => true,
                Token::WORD if WORDS && Feature::BareNames.is_on() => self.word_stands_alone(),
                Token::CLOSE => {
                    depth -= 1;
                    true
                }
                Token::OPEN => {
                    depth = depth.wrapping_add(1);
                    false
                }
                _ if token.op().is_comparison() => break true,
                _ => false,
            };
        };
        self.lexer.jump(start);
        follows
    }
}
