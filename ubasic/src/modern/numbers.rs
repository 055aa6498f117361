//! The script's number type as a value, so that the front end is compiled only once.

use alloc::vec::Vec;

use crate::{
    bytecode::{Op, framed::Edition},
    number::{
        Arithmetic, Excess, NumberKind, Scalar,
        framed::{Numeral, operate_in},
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
    /// Of a literal, which is negated if the flag says so; unless it does not fit, or is whole and would be rounded.
    pub literal: fn(Numeral<'_>, bool) -> Option<Bits>,
    pub nearest: fn(Numeral<'_>) -> Option<Bits>,
    /// As `READ` spells it.
    pub printed: fn(Bits) -> Vec<u8>,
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
                numeral.exact_value::<A::Number>(excess, is_negated).map(bits)
            },
            nearest: |numeral| numeral.value::<A::Number>(Excess::Fails, false).map(bits),
            printed: |bits| {
                let mut text = [0; 32];
                _ = number::<A::Number>(bits).print_exactly(&mut text.as_mut_slice(), false);
                text.into_iter().take_while(|&byte| byte != 0).collect()
            },
            operate: |op, x, y| operate_in::<A>(Edition::Second, op, number(x), number(y)).ok().map(bits),
            short: |short| bits(A::Number::from_short(short)),
            to_short: |bits| number::<A::Number>(bits).to_short(),
            to_nearest: |bits| number::<A::Number>(bits).to_nearest(),
        }
    }
}
