//! Operators and their precedence.

use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Event, Operand, Token},
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

/// Which operators an expression takes in: twice the loosest level, plus one if `and` and `or` may
/// end it, as on the right of a comparison.
#[derive(Clone, Copy)]
pub(crate) struct Reach(u8);

impl Reach {
    pub const WHOLE: Self = Self(2);
    pub const AFTER_COMPARISON: Self = Self(3);

    #[inline(always)]
    fn yields_to_joins(self) -> bool {
        self.0 & 1 != 0
    }

    /// The reach of the right operand of an operator of `level`, if this takes that operator in.
    #[inline(always)]
    fn after(self, level: u8) -> Option<Self> {
        let right = Self(2 * level + 2 + (self.0 & 1));
        (right.0 > self.0).then_some(right)
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(always)]
    pub fn expression(&mut self) {
        self.operators(Reach::WHOLE);
    }

    /// Compiles an expression into the next free temporary.
    #[inline(always)]
    pub fn expression_in_temporary(&mut self) {
        let home = self.free;
        self.expression();
        self.settle(home);
    }

    /// A line number takes the unsigned range, whatever the arithmetic.
    #[inline(always)]
    pub fn line_expression(&mut self) {
        let start = self.lexer.start;
        self.lexer.is_signed = false;
        self.expression();
        let label = self.constant.to_label().filter(|_| self.value == Operand::CONSTANT);
        self.observe_at(Event::LineOperand { start, end: self.lexer.start, label }, start);
    }

    #[inline(never)]
    pub fn operators(&mut self, reach: Reach) {
        let home = self.free;
        self.operand();
        let mut last_op = None;
        while let Some(right_reach) = self.next_operator(reach) {
            let op = self.lexer.token.op();
            self.observe_precedence(last_op.replace(op), op);
            if self.is_extra_operation(op) {
                self.extra_operation(op, home, right_reach);
                continue;
            }
            // A constant can only ride on the right, so it changes sides where it may.
            if !matches!(op, Op::ADD | Op::MULTIPLY) || self.grammar().is_numeric && self.value != Operand::CONSTANT {
                self.in_register();
            }
            let (Operand(mut left), constant) = (self.value, self.constant);
            let (operator, offset) = (self.lexer.token, self.lexer.start);
            self.lexer.advance();
            self.operators(right_reach);
            self.observe_operator(operator, offset, reach.yields_to_joins());
            if Operand(left) == Operand::CONSTANT {
                left = self.in_register();
                self.set_constant(constant);
            }
            let sum = self.splittable(op, left);
            self.emit_result(op, home, left);
            self.last_sum.set(sum);
        }
    }

    /// If the token is an operator within `reach`, the reach of its right operand.
    #[inline(always)]
    fn next_operator(&mut self, reach: Reach) -> Option<Reach> {
        let [product, sum, bits] = self.lexer.settings.dialect.grammar().levels;
        let token = self.lexer.token;
        let level = match token.op() {
            op if self.grammar().is_numeric && (op.is_comparison() || matches!(token, Token::POWER | Token::IN)) => sum,
            op if op.0 > Op::SHIFT_RIGHT.0 => return None,
            Op::XOR if !self.allows(Feature::Xor) => return None,
            Op::SHIFT_LEFT | Op::SHIFT_RIGHT if !self.allows(Feature::Shifts) => return None,
            // Ranges, since a `match` on each operator would become a table in an AVR's RAM.
            op if op.0 < Op::MULTIPLY.0 => sum,
            op if op.0 < Op::AND.0 => product,
            _ => bits,
        };
        let right_reach = reach
            .after(level)
            .filter(|_| (self.value != Operand::TEST || self.grammar().is_numeric) && !self.at_awaited_word())?;
        (!(reach.yields_to_joins() && token.joins_conditions() && self.comparison_follows())).then_some(right_reach)
    }

    /// Whether `op`, with the value on its left, is more than one instruction on numbers.
    #[inline(always)]
    pub fn is_extra_operation(&self, op: Op) -> bool {
        if self.grammar().is_numeric { op.0 > Op::SHIFT_RIGHT.0 } else { self.value.is_text() }
    }

    /// Compiles such an operator and its right operand. The left one has its result at `home`, or below.
    #[inline(never)]
    pub fn extra_operation(&mut self, op: Op, home: u8, reach: Reach) {
        let (token, left) = (self.lexer.token, self.value);
        let is_pahl = self.grammar().is_numeric;
        if !left.is_text() && token != Token::IN || token == Token::POWER {
            return self.pahl_operation(op, home, reach);
        }
        if !(op.is_comparison() || op == Op::ADD || token == Token::IN) {
            return self.fail_at_type("a number");
        }
        self.require_text();
        self.lexer.advance();
        self.operators(reach);
        if is_pahl && left == Operand::QUOTED && !self.value.is_text() && op.is_comparison() {
            self.in_register();
            self.emit_builtin(Builtin::BYTE, home, 0);
            return self.hold_test(op, home);
        }
        self.require_text();
        match token {
            Token::PLUS => self.text_result(Builtin::JOIN, home, 0),
            Token::IN => self.number_result(Builtin::FIND, home, 1),
            _ => {
                self.number_result(Builtin::COMPARE, home, 0);
                self.set_short(0);
                self.hold_test(op, home);
            }
        }
    }

    /// Compiles the whole text as one expression, with its temporaries from `home` on and its result there.
    pub fn formula(&mut self, home: u8) {
        // The VM's frames are on the stack too, and count as one level.
        (self.free, self.depth) = (home, 1);
        self.lexer.text.seek(0);
        self.lexer.start_line();
        self.expression_in_temporary();
        if self.lexer.token != Token::END_OF_LINE {
            self.lexer.fail_with(ErrorKind::Syntax, "expected the end of the expression");
        }
        self.emit(Op::END_OF_PROGRAM, 0, 0);
    }
}
