//! Operators and their precedence.

use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Event, Grammar, Operand, Role, Token, scanning::ranges},
    error::ErrorKind,
    feature::{EXTRAS, Feature},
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

    fn yields_to_joins(self) -> bool {
        self.0 & 1 != 0
    }

    fn takes_operators(self) -> bool {
        self.after(Grammar::TIGHTEST).is_some()
    }

    /// The reach of the right operand of an operator of `level`, if this takes that operator in.
    fn after(self, level: u8) -> Option<Self> {
        let right = Self(2 * level + 2 + (self.0 & 1));
        (right.0 > self.0).then_some(right)
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn expression(&mut self) {
        self.operators(Reach::WHOLE);
    }

    /// Compiles an expression into the next free temporary.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn expression_in_temporary(&mut self) {
        let home = self.free;
        self.expression();
        self.settle(home);
    }

    /// A line number takes the unsigned range, whatever the arithmetic.
    pub fn line_expression(&mut self) {
        let start = self.lexer.start;
        self.lexer.is_signed = false;
        self.expression();
        let label = self.constant.to_label().filter(|_| self.value == Operand::CONSTANT);
        self.observe_at(Event::LineOperand { start, end: self.lexer.start, label }, start);
        self.lexer.transcribe_role(start, Role::LineOperand { end: self.lexer.start, label });
    }

    pub fn operators(&mut self, reach: Reach) {
        let home = self.free;
        self.operand();
        let mut last_op = None;
        while let Some(right_reach) = self.next_operator(reach) {
            let op = self.lexer.token.op();
            self.observe_precedence(last_op.replace(op), op);
            let grammar = self.grammar();
            if grammar.own_level.is_some() && self.lexer.token.is_in(ranges::OPERATORS) {
                self.dialect().operation(self, home, right_reach);
            } else if grammar.comparison_is_number() && op.is_comparison() {
                self.compare(op, home, right_reach);
            } else if self.value.is_text() && op == Op::ADD && grammar.plus_joins_strings {
                self.text_operands(right_reach);
                self.text_result(Builtin::JOIN, home, 0);
            } else {
                self.arithmetic(op, home, right_reach);
            }
        }
    }

    /// Compiles an operator that is one instruction, and its right operand.
    fn arithmetic(&mut self, op: Op, home: u8, right_reach: Reach) {
        // A constant can only ride on the right, so it changes sides where it may.
        if !matches!(op, Op::ADD | Op::MULTIPLY) || EXTRAS && self.value != Operand::CONSTANT {
            self.in_register();
        }
        let (Operand(mut left), constant) = (self.value, self.constant);
        let (operator, offset) = (self.lexer.token, self.lexer.start);
        self.lexer.advance();
        // On a small chip, the frame that this spares counts at each level of nesting.
        if right_reach.takes_operators() {
            self.operators(right_reach)
        } else {
            self.operand()
        }
        self.observe_operator(operator, offset, right_reach.yields_to_joins());
        if Operand(left) == Operand::CONSTANT {
            left = self.in_register();
            self.set_constant(constant);
        }
        let sum = self.splittable(op, left);
        self.emit_result(op, home, left);
        self.last_sum.set(sum);
    }

    /// If the token is an operator within `reach`, the reach of its right operand.
    fn next_operator(&mut self, reach: Reach) -> Option<Reach> {
        let (grammar, token) = (self.grammar(), self.lexer.token);
        let [product, sum, bits] = grammar.levels;
        let level = match token.op() {
            op if grammar.comparison_is_number() && op.is_comparison() => sum,
            _ if let Some(level) = grammar.own_level.filter(|_| token.is_in(ranges::OPERATORS)) => level,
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
            .filter(|_| (self.value != Operand::TEST || grammar.comparison_is_number()) && !self.at_awaited_word())?;
        (!(reach.yields_to_joins() && token.joins_conditions() && self.comparison_follows())).then_some(right_reach)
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
