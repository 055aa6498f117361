//! Expressions.

use super::{Compiler, Event, Operand, Token};
use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    error::ErrorKind,
    feature::{EXTRAS, Feature, WORDS},
    number::Scalar,
    source::Source,
};

/// Which operators an expression takes in: twice the loosest level, plus one if `and` and `or` may
/// end it, as on the right of a comparison.
#[derive(Clone, Copy)]
pub(super) struct Reach(u8);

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

/// The last instruction, if it adds a small constant.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    register: u8,
    offset: i8,
    marks: u8,
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(always)]
    pub(super) fn expression(&mut self) {
        self.operators(Reach::WHOLE);
    }

    /// Compiles an expression into the next free temporary.
    #[inline(always)]
    pub(super) fn expression_in_temporary(&mut self) {
        let home = self.free;
        self.expression();
        self.settle(home);
    }

    #[inline(never)]
    pub(super) fn operators(&mut self, reach: Reach) {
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

    /// A value with its signs, which bind tightest.
    #[inline(always)]
    pub(super) fn operand(&mut self) {
        if matches!(self.lexer.token, Token::PLUS | Token::MINUS) {
            return self.signed_operand();
        }
        self.fit_literal(false);
        self.primary();
    }

    #[inline(never)]
    pub(super) fn signed_operand(&mut self) {
        let (home, mut is_negated) = (self.free, false);
        while let sign @ (Token::PLUS | Token::MINUS) = self.lexer.token {
            is_negated ^= sign == Token::MINUS;
            self.lexer.advance();
        }
        self.fit_literal(is_negated);
        self.primary();
        if is_negated {
            self.negate(home);
        }
    }

    /// Applies the host's arithmetic to the token, if it is a decimal literal beyond the signed range.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn fit_literal(&mut self, is_negated: bool) {
        if self.lexer.is_at_excess() {
            match self.lexer.settings.excess.fit(self.lexer.number, is_negated) {
                Some(number) => self.lexer.number = number,
                None => self.lexer.fail_at_large_number(),
            }
            self.observe_literal(is_negated);
        }
    }

    /// A line number takes the unsigned range, whatever the arithmetic.
    #[inline(always)]
    pub(super) fn line_expression(&mut self) {
        let start = self.lexer.start;
        self.lexer.is_signed = false;
        self.expression();
        let label = self.constant.to_label().filter(|_| self.value == Operand::CONSTANT);
        self.observe_at(Event::LineOperand { start, end: self.lexer.start, label }, start);
    }

    #[inline(never)]
    pub(super) fn negate(&mut self, home: u8) {
        if self.value == Operand::CONSTANT {
            self.constant = self.constant.negated();
        } else {
            let register = self.in_register();
            self.set_short(-1);
            self.emit_result(Op::MULTIPLY, home, register);
        }
    }

    #[inline(never)]
    fn primary(&mut self) {
        let token = self.lexer.token;
        match token {
            Token::VARIABLE | Token::WORD | Token::OPEN if self.grammar().is_numeric => self.pahl_primary(),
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
            Token::OPEN => self.parenthesized(),
            Token::WORD if WORDS && Feature::BareNames.is_on() => self.word(false),
            Token::CALL if self.allows(Feature::Call) => self.word(false),
            Token::VPEEK if self.allows(Feature::HostVariables) => self.word(false),
            Token::ABS if self.allows(Feature::Abs) => self.function(),
            Token::NOT if self.allows(Feature::Not) => self.function(),
            Token::RAND if self.allows(Feature::Rand) => self.function(),
            _ if EXTRAS => self.extra_primary(),
            _ => self.fail_at_no_value(),
        }
    }

    #[inline(always)]
    pub(super) fn fail_at_no_value(&mut self) {
        self.lexer.fail_with(ErrorKind::Syntax, "expected a number, a variable or a function");
    }

    #[inline(never)]
    fn element(&mut self, array: u8) {
        let home = self.free;
        self.observe(Event::ArrayUsed(array));
        self.parenthesized();
        let offset = self.split_offset();
        self.emit_access(Op::LOAD, home, array, offset);
        self.last_is_result = true;
        self.result_in(home);
    }

    /// If the value was just computed as a register plus a small constant, takes that instruction
    /// back, makes the register the value, and gives the constant: an array access adds it for free.
    #[inline(always)]
    pub(super) fn split_offset(&mut self) -> i8 {
        let Some(Some(sum)) = self.last_sum.get().filter(|_| self.value.is_register() && self.value.0 >= VARIABLES)
        else {
            return 0;
        };
        (self.code.len, self.marks, self.value) = (self.code.last(), sum.marks, Operand(sum.register));
        self.last_is_result = false;
        self.last_sum.set(None);
        sum.offset
    }

    /// Emits `LOAD` or `STORE`.
    #[inline(always)]
    pub(super) fn emit_access(&mut self, op: Op, a: u8, array: u8, offset: i8) {
        if offset == 0 {
            return self.emit_with_value(op, a, array);
        }
        let y = self.in_register();
        self.emit(op, a, array);
        self.set_cd(u16::from_le_bytes([y, offset.cast_unsigned()]));
    }

    /// What `split_offset` needs to know, if `left op value` is a sum that it can split.
    #[inline(always)]
    fn splittable(&self, op: Op, left: u8) -> Option<Sum> {
        let constant =
            i8::try_from(self.constant.to_short()?).ok().filter(|_| self.value == Operand::CONSTANT && N::IS_WHOLE)?;
        let offset = match op {
            Op::ADD => constant,
            Op::SUBTRACT => constant.checked_neg()?,
            _ => return None,
        };
        Some(Sum { register: left, offset, marks: self.marks })
    }

    /// `abs`, `not` or `rand`.
    #[inline(never)]
    fn function(&mut self) {
        let (function, home) = (self.lexer.token, self.free);
        self.lexer.advance();
        if Feature::Not.is_on() && function == Token::NOT {
            self.temporary_with(-1);
            self.parenthesized();
            return self.emit_result(Op::SUBTRACT, home, home);
        }
        self.parenthesized();
        self.settle(home);
        if Feature::Abs.is_on() && function == Token::ABS {
            self.emit(Op(Op::IF_LESS.0 | Op::WITH_CONSTANT), 0, home);
            self.negate(home);
            self.last_is_result = false;
        } else {
            self.emit_builtin(Builtin::RAND, home, home);
        }
    }

    /// An expression or a condition in parentheses.
    #[inline(never)]
    pub(super) fn parenthesized(&mut self) {
        self.descend();
        self.expect(Token::OPEN, "`(`");
        self.condition();
        self.expect(Token::CLOSE, "`)`");
        self.ascend();
    }

    /// Takes a variable and gives its register.
    #[inline(never)]
    pub(super) fn variable(&mut self) -> u8 {
        let (variable, count) = (self.lexer.index as u8, self.lexer.settings.variables);
        if variable >= count && self.lexer.token == Token::VARIABLE {
            self.lexer
                .fail_with(ErrorKind::UnknownVariable, format_args!("this host allows the first {count} letters"));
        }
        self.note_needs(|needs| needs.variables = needs.variables.max(variable.saturating_add(1)));
        self.expect(Token::VARIABLE, "a variable");
        variable
    }
}
