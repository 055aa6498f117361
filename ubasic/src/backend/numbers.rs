//! A number type, as something that is known only at run time. Numbers are their bits.

use super::Operator;
use crate::{
    bytecode::{
        Maths, Op,
        framed::{Edition, FramedOp},
    },
    number::{Arithmetic, NumberKind, Policy, Scalar, Slot, Slotted, compute, framed},
};

#[derive(Clone, Copy)]
pub struct Numbers {
    pub kind: NumberKind,
    /// Whether a result that does not fit an integer wraps.
    pub wraps: bool,
    /// In bytes.
    pub size: usize,
    /// What the VM makes of any operator, unless that fails.
    pub calculate: fn(Operator, u64, u64) -> Option<u64>,
    pub from_short: fn(i16) -> u64,
    pub(super) from_pattern: fn(u64) -> u64,
}

/// The operators that have an opcode.
pub(super) const OPCODES: [(Operator, Op); 11] = [
    (Operator::Add, Op::ADD),
    (Operator::Subtract, Op::SUBTRACT),
    (Operator::Multiply, Op::MULTIPLY),
    (Operator::Divide, Op::DIVIDE),
    (Operator::Remainder, Op::REMAINDER),
    (Operator::And, Op::AND),
    (Operator::Or, Op::OR),
    (Operator::Xor, Op::XOR),
    (Operator::ShiftLeft, Op::SHIFT_LEFT),
    (Operator::ShiftRight, Op::SHIFT_RIGHT),
    (Operator::WholeDivide, FramedOp::WHOLE_DIVIDE.op()),
];

/// The functions of `MATHS`, by their number.
pub(super) const FUNCTIONS: [Operator; 11] = {
    use Operator::*;
    [
        Sine,
        Cosine,
        Tangent,
        Arctangent,
        NaturalLogarithm,
        DecimalLogarithm,
        SquareRoot,
        Round,
        Exponential,
        Floor,
        Truncate,
    ]
};

impl Numbers {
    /// Only code with frames has an edition.
    pub(crate) fn of<A: Arithmetic>(edition: Option<Edition>) -> Self {
        Self {
            kind: A::Number::KIND,
            wraps: A::POLICY == Policy::Plain,
            size: size_of::<A::Number>(),
            calculate: match edition {
                None => |operator, left, right| calculate::<A>(None, operator, left, right),
                Some(Edition::First) => {
                    |operator, left, right| calculate::<A>(Some(Edition::First), operator, left, right)
                }
                Some(_) => |operator, left, right| calculate::<A>(Some(Edition::Second), operator, left, right),
            },
            from_short: |short| bits(A::Number::from_short(short)),
            from_pattern: |pattern| bits(A::Number::from_long_pattern(pattern)),
        }
    }

    pub fn are_whole(&self) -> bool {
        !matches!(self.kind, NumberKind::F32 | NumberKind::F64)
    }
}

fn bits(number: impl Scalar) -> u64 {
    number.to_slot().into()
}

#[inline]
fn calculate<A: Arithmetic>(edition: Option<Edition>, operator: Operator, left: u64, right: u64) -> Option<u64> {
    let number = |bits| A::Number::from_slot(Slot::of(bits as usize));
    let (left, right) = (number(left), number(right));
    let result = match OPCODES.get(operator as usize) {
        Some(&(_, op)) if let Some(edition) = edition => framed::operate_in::<A>(edition, op, left, right),
        Some(&(_, op)) if op.0 < Op::MULTIPLY.0 => framed::operate::<A>(op, left, right),
        Some(&(_, op)) => compute::<A>(op, left, right),
        None if operator == Operator::Power && edition.is_some() => framed::power::<A>(left, right),
        None if operator == Operator::Power => left.power(right),
        None => left.maths(Maths::framed(operator as u8 - Operator::Sine as u8)?),
    };
    result.ok().map(bits)
}
