//! Literals and operators.

use alloc::{boxed::Box, format, string::String, vec, vec::Vec};

use super::{Meaning, Resolver, Typed};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    error::{ErrorKind, WarningKind},
    modern::{
        lexer::unquoted,
        names::Name,
        resolved::{Function, Type, Value},
        text::Span,
        tree::{Expression, ExpressionKind, Link, Operator, Prefix},
    },
    number::{NumberKind, framed::Numeral},
};

pub(super) fn number(value: Value) -> Typed {
    Typed { value, kind: Type::Number }
}

/// -1, 0 or 1, as the first string sorts before, with or after the second.
fn order(first: Value, second: Value) -> Value {
    Value::Function(Function::Builtin(Builtin::COMPARE, 0), vec![first, second])
}

pub(super) fn joined(first: Value, second: Value) -> Value {
    match (first, second) {
        (Value::String(mut first), Value::String(second)) if first.len() + second.len() <= LONGEST_FOLDED => {
            first.extend(second);
            Value::String(first)
        }
        (Value::Join(mut parts), second) => {
            parts.push(second);
            Value::Join(parts)
        }
        (first, second) => Value::Join(vec![first, second]),
    }
}

/// A longer constant is computed once, in the run, and is not copied into the code at each use.
pub(super) const LONGEST_FOLDED: usize = 80;

impl Resolver<'_> {
    pub(super) fn expression(&mut self, mut expression: &Expression) -> Typed {
        while let ExpressionKind::Parenthesised(inner) = &expression.kind {
            expression = inner;
        }
        match &expression.kind {
            ExpressionKind::Name(name) => self.name(*name),
            ExpressionKind::Call(name, arguments) => self.call_or_element(*name, arguments, expression.span),
            ExpressionKind::Prefixed(prefix, operand) => self.prefixed(*prefix, operand, expression.span),
            ExpressionKind::Chain(first, links) => self.chain(first, links),
            _ => self.literal(expression),
        }
    }

    fn literal(&mut self, expression: &Expression) -> Typed {
        match expression.kind {
            ExpressionKind::Number => self.numeral(expression.span, false),
            ExpressionKind::String => {
                Typed { value: Value::String(unquoted(self.text.bytes(expression.span))), kind: Type::String }
            }
            ExpressionKind::Truth(truth) => number(self.short(truth.into())),
            _ => self.unknown(),
        }
    }

    fn numeral(&mut self, span: Span, is_negated: bool) -> Typed {
        let numeral = Numeral::at_start(self.text.bytes(span), true);
        if self.numbers.is_whole && numeral.has_fraction() {
            return self.needs_fractions(span);
        } else if let Some(bits) = (self.numbers.literal)(numeral, is_negated) {
            return number(Value::Number(bits));
        } else if !self.numbers.is_whole && (self.numbers.nearest)(numeral).is_some() {
            let wider = if self.numbers.kind == NumberKind::F32 && numeral.len <= 15 { "f64" } else { "i64" };
            let nearest = if numeral.radix == 10 { "for the nearest number, write `.0` after it; or " } else { "" };
            let message = format!("{} does not fit {} exactly", self.quote(span), self.numbers.kind);
            return self.fail(ErrorKind::NumberTooLarge, span, message, format!("{nearest}{}", remedy(wider)));
        }
        let help = match self.numbers.kind {
            NumberKind::F64 => "the largest number is about 1.8e308".into(),
            NumberKind::I64 | NumberKind::F32 => remedy("f64"),
            _ => remedy("i64"),
        };
        self.fail(
            ErrorKind::NumberTooLarge,
            span,
            format!("{} does not fit {}", self.quote(span), self.numbers.kind),
            help,
        )
    }

    pub(super) fn needs_fractions(&mut self, span: Span) -> Typed {
        let message =
            format!("{} needs floating point, and this script computes with {}", self.quote(span), self.numbers.kind);
        self.fail(ErrorKind::WrongDataType, span, message, remedy("f64"))
    }

    /// An expression that must have the type `wanted`.
    pub(super) fn value(&mut self, expression: &Expression, wanted: Type) -> Value {
        let typed = self.expression(expression);
        self.checked(typed, wanted, expression.span, "")
    }

    pub(super) fn values(&mut self, expressions: &[Expression], wanted: Type) -> Vec<Value> {
        let mut values = Vec::new();
        for expression in expressions {
            values.push(self.value(expression, wanted));
        }
        values
    }

    /// The same for what is assigned to `name`.
    pub(super) fn value_for(&mut self, expression: &Expression, name: Name) -> Value {
        let (typed, wanted) = (self.expression(expression), self.type_of_name(name.id));
        if !agree(typed.kind, wanted) {
            let written = self.text.quote(name.span);
            let (message, help) = match wanted {
                Type::String => (
                    "a string, and this is a number",
                    format!("write `str$(...)` around it, or call the variable `{}`", written.trim_end_matches('$')),
                ),
                _ => {
                    ("a number, and this is a string", format!("the name of a string ends in `$`: write `{written}$`"))
                }
            };
            self.fail(ErrorKind::WrongDataType, expression.span, format!("`{written}` holds {message}"), help);
        }
        typed.value
    }

    /// `taker` names what needs the type, if that is worth saying.
    pub(super) fn checked(&mut self, typed: Typed, wanted: Type, span: Span, taker: &str) -> Value {
        if !agree(typed.kind, wanted) {
            let (needed, found, help) = match wanted {
                Type::String => {
                    ("a string", "a number", format!("to make a string of it, write `str$({})`", self.text.quote(span)))
                }
                _ => (
                    "a number",
                    "a string",
                    format!("to read a number from it, write `val({})`", self.text.quote(span)),
                ),
            };
            let need = if taker.is_empty() {
                format!("{needed} is needed here")
            } else {
                format!("{taker} takes {needed} here")
            };
            self.fail(ErrorKind::WrongDataType, span, format!("{need}, and this is {found}"), help);
        }
        typed.value
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Value {
        let typed = self.expression(expression);
        self.truth(typed, expression.span)
    }

    fn truth(&mut self, typed: Typed, span: Span) -> Value {
        if typed.kind == Type::String {
            let help = format!(
                "compare it with something, as in `answer$ = {}`",
                if matches!(typed.value, Value::String(_)) { self.text.quote(span) } else { "\"yes\"".into() }
            );
            self.fail(ErrorKind::WrongDataType, span, "a string is neither true nor false", help);
        }
        typed.value
    }

    fn prefixed(&mut self, prefix: Prefix, operand: &Expression, span: Span) -> Typed {
        if prefix == Prefix::Minus && matches!(operand.kind, ExpressionKind::Number) {
            return self.numeral(operand.span, true);
        }
        let typed = self.expression(operand);
        self.with_prefix(prefix, typed, operand.span, span)
    }

    fn with_prefix(&mut self, prefix: Prefix, typed: Typed, operand: Span, span: Span) -> Typed {
        if prefix == Prefix::Not {
            return number(Value::Not(Box::new(self.truth(typed, operand))));
        }
        let value = self.checked(typed, Type::Number, operand, &self.quote(Span { end: span.start + 1, ..span }));
        number(match prefix {
            Prefix::Minus => self.extended(value, Operator::Multiply, self.short(-1)),
            Prefix::Invert => self.extended(value, Operator::BitXor, self.short(-1)),
            _ => value,
        })
    }

    fn chain(&mut self, first: &Expression, links: &[Link]) -> Typed {
        let (mut left, mut span) = (self.expression(first), first.span);
        for (index, link) in links.iter().enumerate() {
            let right = self.expression(&link.operand);
            if matches!(link.operator, Operator::And | Operator::Or) {
                let is_first_wrong = index == 0 && matches!(first.unsigned().kind, ExpressionKind::Number);
                if index == 0 {
                    self.check_condition(first, link);
                }
                if !is_first_wrong {
                    self.check_condition(&link.operand, link);
                }
            }
            left = self.linked(left, span, link, right);
            span = span.to(link.operand.span);
        }
        self.check_comparisons(first.span, links);
        left
    }

    fn check_comparisons(&mut self, start: Span, links: &[Link]) {
        let compares = |link: &Link| matches!(link.operator, Operator::Compare(_));
        let Some([first, second]) = links.array_windows().find(|[first, second]| compares(first) && compares(second))
        else {
            return;
        };
        let on_bits = |link: &&Link| matches!(link.operator, Operator::BitAnd | Operator::BitXor | Operator::BitOr);
        let help = match &first.operand.kind {
            ExpressionKind::Chain(_, inner) if let Some(link) = inner.iter().rfind(on_bits) => format!(
                "`{0}` binds tighter than a comparison; put each in parentheses, as in `(a > 2) {0} (b > 2)`",
                self.text.quote(link.span)
            ),
            _ => {
                let [left, middle, right] =
                    [start.to(first.operand.span), first.operand.span, second.span.to(second.operand.span)]
                        .map(|span| self.text.quote(span));
                format!("join two with `and`: `{left} and {middle} {right}`")
            }
        };
        self.fail(ErrorKind::Syntax, second.span, "comparisons do not chain", help);
    }

    /// A number beside `and` or `or` is meant as bits, or as one more value to compare with.
    fn check_condition(&mut self, operand: &Expression, link: &Link) {
        let (word, symbol) = if link.operator == Operator::And { ("and", "&") } else { ("or", "|") };
        let (written, on_bits) = (self.quote(operand.span), format!("to work on bits, write `{symbol}`"));
        match operand.unsigned().kind {
            ExpressionKind::Number => {
                let message = format!("`{word}` joins conditions, and {written} is a number");
                let help = format!("{on_bits}; to compare with it, write the comparison out, as in `x = 1 or x = 2`");
                self.fail(ErrorKind::WrongDataType, operand.span, message, help);
            }
            ExpressionKind::Name(name)
                if let Some(Meaning::Constant(index)) = self.meaning(name.id)
                    && let Some(Value::Number(bits)) = self.constants[index].value
                    && !matches!((self.numbers.to_short)(bits), Some(-1..=1)) =>
            {
                let message = format!("{written} is always true here; {on_bits}, or else write a comparison");
                self.mistakes.doubt(WarningKind::BitwiseJoin, operand.span, message);
            }
            _ => {}
        }
    }

    /// `span` is that of `left`.
    fn linked(&mut self, left: Typed, span: Span, link: &Link, right: Typed) -> Typed {
        let (operator, has_string) = (link.operator, left.kind == Type::String || right.kind == Type::String);
        match operator {
            Operator::And | Operator::Or => {
                let (is_any, left, right) =
                    (operator == Operator::Or, self.truth(left, span), self.truth(right, link.operand.span));
                let mut all = match left {
                    Value::Logical(was_any, all) if was_any == is_any => all,
                    left => vec![left],
                };
                all.push(right);
                number(Value::Logical(is_any, all))
            }
            Operator::Add | Operator::Compare(_) if has_string => {
                if !agree(left.kind, right.kind) {
                    return self.mixed(if left.kind == Type::Number { span } else { link.operand.span }, link);
                }
                match operator {
                    Operator::Add => Typed { value: joined(left.value, right.value), kind: Type::String },
                    _ => number(self.extended(order(left.value, right.value), operator, self.short(0))),
                }
            }
            _ if has_string => {
                let help = if operator == Operator::BitAnd {
                    "to join strings, write `+`"
                } else {
                    "to read a number from a string, write `val(...)`"
                };
                self.fail(
                    ErrorKind::WrongDataType,
                    link.span,
                    format!("{} works on numbers, and gets a string", self.quote(link.span)),
                    help,
                )
            }
            Operator::Add if left.kind == Type::Unknown && right.kind == Type::Unknown => self.unknown(),
            _ => number(self.extended(left.value, operator, right.value)),
        }
    }

    /// `number` is the operand that is no string.
    fn mixed(&mut self, number: Span, link: &Link) -> Typed {
        let verb = if link.operator == Operator::Add { "joined to" } else { "compared with" };
        let help = format!("write `str$({})`, or read a number from the string with `val`", self.text.quote(number));
        self.fail(ErrorKind::WrongDataType, number, format!("this number cannot be {verb} a string"), help)
    }

    /// `left operator right` of two numbers, computed now if it can be.
    pub(super) fn extended(&self, left: Value, operator: Operator, right: Value) -> Value {
        let operator =
            if operator == Operator::WholeDivide && self.numbers.is_whole { Operator::Divide } else { operator };
        match (left, right) {
            (Value::Number(x), Value::Number(y))
                if let Some(bits) = operator.opcode().and_then(|op| (self.numbers.operate)(op, x, y)) =>
            {
                Value::Number(bits)
            }
            (Value::Chain(first, mut steps), right) => {
                steps.push((operator, right));
                Value::Chain(first, steps)
            }
            (left, right) => Value::Chain(Box::new(left), vec![(operator, right)]),
        }
    }
}

pub(super) fn agree(first: Type, second: Type) -> bool {
    first == second || first == Type::Unknown || second == Type::Unknown
}

fn remedy(number: &str) -> String {
    format!("choose another number type: `--number {number}` for the command, or `{number}` in the host")
}
