//! Expressions.

use super::{Compiler, Event, Token, emit::Operand};
use crate::{
    ErrorKind, Source,
    bytecode::{Builtin, Op},
    feature::{Feature, WORDS},
    number::Scalar,
};

/// Which operators an expression takes in.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The loosest level.
    level: u8,
    /// Whether `and` and `or` may end the expression, as on the right of a comparison.
    yields_to_joins: bool,
}

impl Reach {
    pub const WHOLE: Self = Self { level: 1, yields_to_joins: false };
    pub const AFTER_COMPARISON: Self = Self { level: 1, yields_to_joins: true };
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Operand<N> {
        self.operators(Reach::WHOLE)
    }

    /// Compiles an expression and gives the register that holds it.
    #[inline(never)]
    pub(super) fn expression_in_register(&mut self) -> u8 {
        let value = self.expression();
        self.in_register(value)
    }

    /// Compiles an expression into the next free temporary.
    #[inline(never)]
    pub(super) fn expression_in_temporary(&mut self) {
        let home = self.free;
        let value = self.expression();
        self.settle(home, value);
    }

    /// Leaves `value` in `home`, and frees the temporaries above that.
    pub(super) fn settle(&mut self, home: u8, value: Operand<N>) {
        self.move_to(home, value);
        self.free = home;
        self.allocate();
    }

    #[inline(never)]
    pub(super) fn operators(&mut self, reach: Reach) -> Operand<N> {
        let home = self.free;
        let mut left = self.operand();
        loop {
            let level = self.operator_level(reach);
            if level < reach.level || matches!(left, Operand::Truth(_)) {
                return left;
            }
            let op = self.lexer.token.op();
            self.lexer.advance();
            let right = self.operators(Reach { level: level + 1, ..reach });
            left = self.binary(op, home, left, right);
        }
    }

    /// How tightly the current token binds, or 0 if it is no operator here.
    #[inline(never)]
    fn operator_level(&mut self, reach: Reach) -> u8 {
        let [product, sum, bits] = self.lexer.settings.dialect.grammar().levels;
        let token = self.lexer.token;
        let level = match token.op() {
            Op::ADD | Op::SUBTRACT => sum,
            Op::MULTIPLY | Op::DIVIDE | Op::REMAINDER => product,
            Op::AND | Op::OR => bits,
            Op::XOR if self.allows(Feature::Xor) => bits,
            Op::SHIFT_LEFT | Op::SHIFT_RIGHT if self.allows(Feature::Shifts) => bits,
            _ => return 0,
        };
        let may_join = level >= reach.level && reach.yields_to_joins && token.joins_conditions();
        if self.at_awaited_word() || may_join && self.comparison_follows() { 0 } else { level }
    }

    #[inline(never)]
    pub(super) fn binary(&mut self, op: Op, home: u8, mut left: Operand<N>, mut right: Operand<N>) -> Operand<N> {
        if matches!(left, Operand::Constant(_)) && matches!(op, Op::ADD | Op::MULTIPLY) {
            core::mem::swap(&mut left, &mut right);
        }
        let left = self.in_register(left);
        self.emit_result(op, home, left, right)
    }

    /// A value with its signs, which bind tightest.
    #[inline(always)]
    fn operand(&mut self) -> Operand<N> {
        let (home, is_negated) = (self.free, self.signs());
        let value = self.primary(home);
        if is_negated { self.negate(home, value) } else { value }
    }

    /// Takes any signs, and tells whether they negate.
    #[inline(never)]
    pub(super) fn signs(&mut self) -> bool {
        let mut is_negated = false;
        while let sign @ (Token::PLUS | Token::MINUS) = self.lexer.token {
            is_negated ^= sign == Token::MINUS;
            self.lexer.advance();
        }
        if self.lexer.token == Token::NUMBER {
            self.observe_literal(is_negated);
        }
        is_negated
    }

    #[inline(never)]
    pub(super) fn negate(&mut self, home: u8, value: Operand<N>) -> Operand<N> {
        match value {
            Operand::Constant(constant) => Operand::Constant(constant.negated()),
            _ => self.binary(Op::MULTIPLY, home, value, Operand::short(-1)),
        }
    }

    #[inline(always)]
    fn primary(&mut self, home: u8) -> Operand<N> {
        let token = self.lexer.token;
        match token {
            Token::NUMBER => {
                let value = self.lexer.number;
                self.lexer.advance();
                Operand::Constant(value)
            }
            Token::VARIABLE => {
                let variable = self.variable();
                if self.lexer.token != Token::OPEN || !self.allows(Feature::Arrays) {
                    return Operand::Register(variable);
                }
                self.observe(Event::ArrayUsed(variable));
                let index = self.parenthesized();
                self.emit_result(Op::LOAD, home, variable, index)
            }
            Token::OPEN => self.parenthesized(),
            Token::WORD if WORDS => self.word_value(),
            Token::CALL if self.allows(Feature::Call) => self.word_value(),
            Token::VPEEK if self.allows(Feature::HostVariables) => self.word_value(),
            Token::ABS if self.allows(Feature::Abs) => self.function(home),
            Token::NOT if self.allows(Feature::Not) => self.function(home),
            Token::RAND if self.allows(Feature::Rand) => self.function(home),
            _ => {
                self.lexer.fail_with(ErrorKind::Syntax, "expected a number, a variable or a function");
                Operand::short(0)
            }
        }
    }

    /// `abs`, `not` or `rand`.
    #[inline(never)]
    fn function(&mut self, home: u8) -> Operand<N> {
        let function = self.lexer.token;
        self.lexer.advance();
        let argument = self.parenthesized();
        if Feature::Not.is_on() && function == Token::NOT {
            return self.binary(Op::SUBTRACT, home, Operand::short(-1), argument);
        }
        self.settle(home, argument);
        if Feature::Abs.is_on() && function == Token::ABS {
            self.emit_with(Op::IF_LESS, 0, home, Operand::short(0));
            self.emit_with(Op::MULTIPLY, home, home, Operand::short(-1));
        } else {
            self.emit_builtin(Builtin::RAND, home, home);
        }
        Operand::Register(home)
    }

    /// An expression or a condition in parentheses.
    #[inline(never)]
    pub(super) fn parenthesized(&mut self) -> Operand<N> {
        self.descend();
        self.expect(Token::OPEN, "`(`");
        let test = self.condition();
        self.expect(Token::CLOSE, "`)`");
        self.ascend();
        self.value_of(test)
    }

    /// Takes a variable and gives its register.
    #[inline(never)]
    pub(super) fn variable(&mut self) -> u8 {
        let (variable, count) = (self.lexer.index as u8, self.lexer.settings.variables);
        if self.lexer.token == Token::VARIABLE && variable >= count {
            self.lexer.fail_with(ErrorKind::UnknownVariable, format_args!("this host allows the first {count} letters"));
        }
        self.note_needs(|needs| needs.variables = needs.variables.max(variable.saturating_add(1)));
        self.expect(Token::VARIABLE, "a variable");
        variable
    }
}
