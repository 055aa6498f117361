//! The script's number type as a value, so that the front end is compiled only once.

use crate::{
    bytecode::Op,
    number::{
        Arithmetic, Excess, NumberKind, Scalar,
        framed::{Numeral, operate},
    },
};

/// The bits of a number of the script's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bits(pub u64);

#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    pub kind: NumberKind,
    pub is_whole: bool,
    pub is_wide: bool,
    /// Of a literal, which is negated if the flag says so; unless it does not fit.
    pub literal: fn(Numeral<'_>, bool) -> Option<Bits>,
    /// What the VM would compute, unless that is an error.
    pub operate: fn(Op, Bits, Bits) -> Option<Bits>,
    pub short: fn(i16) -> Bits,
    pub to_short: fn(Bits) -> Option<i16>,
    pub to_nearest: fn(Bits) -> Option<i64>,
}

impl Numbers {
    pub fn of<A: Arithmetic>() -> Self {
        fn bits(number: impl Scalar) -> Bits {
            Bits(number.to_long_pattern())
        }
        fn number<N: Scalar>(bits: Bits) -> N {
            N::from_long_pattern(bits.0)
        }
        Self {
            kind: A::Number::KIND,
            is_whole: A::Number::IS_WHOLE,
            is_wide: A::Number::IS_WIDE,
            literal: |numeral, is_negated| {
                let excess = if A::EXCESS == Excess::Wraps { Excess::Fails } else { A::EXCESS };
                numeral.value::<A::Number>(excess, is_negated).map(bits)
            },
            operate: |op, x, y| operate::<A>(op, number(x), number(y)).ok().map(bits),
            short: |short| bits(A::Number::from_short(short)),
            to_short: |bits| number::<A::Number>(bits).to_short(),
            to_nearest: |bits| number::<A::Number>(bits).to_nearest(),
        }
    }
}
