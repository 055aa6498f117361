//! Comparisons, and conditions joined with `and` and `or`.

use super::{Compiler, Event, Token, emit::Operand, expression::Reach};
use crate::{ErrorKind, Source, bytecode::Op, feature::WORDS, number::Scalar};

/// A comparison that is not emitted yet. With `op` as `MOVE` it is none, only the value `right`.
#[derive(Clone, Copy)]
pub(super) struct Test<N> {
    pub op: Op,
    pub left: u8,
    pub right: Operand<N>,
}

impl<N: Scalar> Test<N> {
    #[inline(always)]
    fn nonzero(register: u8) -> Self {
        Self { op: Op::IF_UNEQUAL, left: register, right: Operand::short(0) }
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Comparisons joined left to right, all evaluated; or a plain expression.
    #[inline(always)]
    pub(super) fn condition(&mut self) -> Test<N> {
        let first = self.comparison();
        if self.lexer.token.joins_conditions() && first.op != Op::MOVE { self.joined(first) } else { first }
    }

    #[inline(never)]
    fn joined(&mut self, first: Test<N>) -> Test<N> {
        let (result, first_join) = (self.truth_of(first), self.lexer.token);
        while self.lexer.token.joins_conditions() {
            if self.lexer.token != first_join {
                self.observe(Event::MixedJoins);
            }
            let is_or = self.lexer.token == Token::OR_WORD;
            self.lexer.advance();
            let mut next = self.comparison();
            self.require_comparison(next.op);
            if !is_or {
                next.op = next.op.opposite();
            }
            self.set_if(next, result, is_or);
            self.free = result + 1;
        }
        Test::nonzero(result)
    }

    #[inline(never)]
    fn comparison(&mut self) -> Test<N> {
        let left = self.expression();
        let op = self.lexer.token.op();
        if op.is_comparison() {
            let left = self.in_register(left);
            self.lexer.advance();
            Test { op, left, right: self.operators(Reach::AFTER_COMPARISON) }
        } else if let Operand::Truth(register) = left {
            Test::nonzero(register)
        } else {
            Test { op: Op::MOVE, left: 0, right: left }
        }
    }

    pub(super) fn require_comparison(&mut self, op: Op) {
        if op == Op::MOVE {
            self.lexer.fail_with(ErrorKind::Syntax, "expected a comparison: = <> < <= > >=");
        }
    }

    #[inline(always)]
    pub(super) fn value_of(&mut self, test: Test<N>) -> Operand<N> {
        if test.op == Op::MOVE { test.right } else { Operand::Truth(self.truth_of(test)) }
    }

    /// Emits `test` and gives the register that then holds 1 or 0.
    #[inline(never)]
    fn truth_of(&mut self, test: Test<N>) -> u8 {
        let result = self.in_register(Operand::short(0));
        self.set_if(test, result, true);
        result
    }

    #[inline(never)]
    fn set_if(&mut self, test: Test<N>, register: u8, value: bool) {
        self.emit_with(test.op, 0, test.left, test.right);
        self.emit_with(Op::MOVE, register, 0, Operand::short(value.into()));
    }

    /// Whether another comparison follows the current `and` or `or` within this condition.
    #[inline(never)]
    pub(super) fn comparison_follows(&mut self) -> bool {
        let (start, mut depth, mut after_value) = (self.lexer.start, 0i16, false);
        let follows = loop {
            self.lexer.advance();
            let token = self.lexer.token;
            depth += i16::from(token == Token::OPEN) - i16::from(token == Token::CLOSE);
            // Two values in a row: the second starts the statement of an `if` without `then`.
            if token.is_outside_expressions() || depth < 0 || after_value && token.starts_value() {
                break false;
            }
            if token.op().is_comparison() {
                break true;
            }
            after_value = matches!(token, Token::NUMBER | Token::VARIABLE | Token::CLOSE | Token::CLOSE_SQUARE)
                || WORDS && token == Token::WORD && self.word_stands_alone();
        };
        self.lexer.jump(start);
        follows
    }
}
