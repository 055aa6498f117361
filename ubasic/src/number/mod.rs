//! The number types that scripts compute with.

mod arithmetic;
#[cfg(all(feature = "float", any(target_arch = "avr", test)))]
mod compact;
mod decimal;
#[cfg(all(feature = "float", feature = "wide-numbers"))]
mod double;
#[cfg(feature = "float")]
mod float;
pub(crate) mod framed;
mod integer;
mod literal;
pub(crate) mod random;
#[cfg(feature = "float")]
mod shortest;
mod slot;

use core::cell::Cell;

pub use arithmetic::{Arithmetic, Checked, Saturating};
pub(crate) use arithmetic::{Excess, Policy, compute};
use bytemuck::Pod;
pub use decimal::Decimal;
use embedded_io::Write;
pub(crate) use literal::{Parser, digit_value, radix_of_prefix};
pub use slot::{Slot, Slotted};

use crate::{
    bytecode::Maths,
    error::{ErrorKind, Line},
};

/// A type that a script's variables can have: `i16` or `i32`; with the `float` feature `f32`; and with `wide-numbers`
/// `i64` and `f64`.
pub trait Number: Scalar {}

impl<T: Scalar> Number for T {}

/// Registers, as whichever type the script computes with.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    I16(&'a [Cell<i16>]),
    I32(&'a [Cell<i32>]),
    #[cfg(feature = "float")]
    F32(&'a [Cell<f32>]),
    #[cfg(feature = "wide-numbers")]
    I64(&'a [Cell<i64>]),
    #[cfg(all(feature = "float", feature = "wide-numbers"))]
    F64(&'a [Cell<f64>]),
}

/// Names a number type at run time, and in images.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NumberKind {
    /// `i16`.
    I16 = 1,
    /// `i32`.
    I32 = 2,
    /// `f32`.
    F32 = 3,
    /// `i64`.
    I64 = 4,
    /// `f64`.
    F64 = 5,
}

impl core::fmt::Display for NumberKind {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::I16 => "16-bit integers",
            Self::I32 => "32-bit integers",
            Self::F32 => "floating point",
            Self::I64 => "64-bit integers",
            Self::F64 => "64-bit floating point",
        })
    }
}

impl NumberKind {
    pub(crate) fn from_code(code: u8) -> Option<Self> {
        [Self::I16, Self::I32, Self::F32, Self::I64, Self::F64].into_iter().find(|&kind| kind as u8 == code)
    }
}

/// What the compiler and the VM need from a number type. It cannot be named outside the crate,
/// which seals [`Number`].
pub trait Scalar: Slotted + Pod + PartialOrd + core::fmt::Debug + Send + Sync {
    const KIND: NumberKind;
    const ZERO: Self;
    const IS_WHOLE: bool = true;
    /// Whether a constant takes two `OPERAND`s.
    const IS_WIDE: bool = size_of::<Self>() > 4;

    /// Registers, for host functions.
    fn cells(registers: &mut [Self]) -> Cells<'_>;
    /// From the constant in an instruction.
    fn from_short(value: i16) -> Self;
    /// As the constant in an instruction, if it fits exactly.
    fn to_short(self) -> Option<i16>;
    /// From four bytes of code or memory. A wider type takes them as an `i32`.
    fn from_pattern(bits: u32) -> Self;
    fn to_pattern(self) -> u32;
    /// From all of its bits.
    #[inline]
    fn from_long_pattern(bits: u64) -> Self {
        Self::from_pattern(bits as u32)
    }
    fn to_long_pattern(self) -> u64 {
        self.to_pattern().into()
    }
    fn from_whole(value: i32) -> Option<Self>;
    fn to_whole(self) -> Option<i32>;
    /// As an index or a count. Negative values give one that is too large for any memory.
    fn to_index(self) -> usize;
    fn to_index_plus(self, offset: i8) -> usize;
    /// Like `to_index`, of the nearest whole number.
    #[inline]
    fn to_nearest_index(self) -> usize {
        self.to_index()
    }
    /// The nearest whole number, unless that is too large. A tie goes to the even one.
    fn to_nearest(self) -> Option<i64>;
    /// The same for one that is whole already. A large float may give `None` although it is.
    #[inline]
    fn to_exact(self) -> Option<i64> {
        self.to_nearest()
    }
    /// The low bits, or for a float the nearest.
    fn from_long(value: i64) -> Self;
    fn from_count(count: usize) -> Option<Self>;
    fn to_label(self) -> Option<Line>;
    /// The literal with one more digit, if it is within the unsigned range.
    fn with_digit(self, radix: u8, digit: u8) -> Option<Self>;
    /// The low 16 bits of the whole part.
    fn to_word(self) -> u16 {
        self.to_pattern() as u16
    }
    /// A type of 16 bits takes it as a bit pattern.
    fn from_word(word: u16) -> Self {
        Self::from_whole(word.into()).unwrap_or(Self::from_short(word.cast_signed()))
    }
    /// A function that only makes sense with fractions.
    fn maths(self, _function: Maths) -> Result<Self, ErrorKind> {
        Err(ErrorKind::BadValue)
    }
    /// What is left after as many times `other` as fit, exactly, and with the sign of `self`.
    fn remainder(self, other: Self) -> Result<Self, ErrorKind> {
        self.modulo(other)
    }
    fn power(self, _exponent: Self) -> Result<Self, ErrorKind> {
        Err(ErrorKind::BadValue)
    }
    fn from_float(_value: f32) -> Option<Self> {
        None
    }
    /// The nearest number, unless that is too large.
    fn from_decimal(_digits: &mut Decimal) -> Option<Self> {
        None
    }
    /// The nearest float to digits that may have a point and an exponent, unless that is too large.
    fn from_digits(_text: &[u8]) -> Option<Self> {
        None
    }
    /// Like `print`, with all the digits that it takes to read the same number back. A whole float gets zeros after
    /// those, unless it is to have `all_digits`.
    fn print_exactly(self, output: &mut impl Write, _all_digits: bool) -> Result<(), ErrorKind> {
        self.print(output)
    }
    fn negated(self) -> Self;
    fn print(self, output: &mut impl Write) -> Result<(), ErrorKind>;

    fn plus(self, other: Self) -> Result<Self, ErrorKind>;
    fn minus(self, other: Self) -> Result<Self, ErrorKind>;
    fn times(self, other: Self) -> Result<Self, ErrorKind>;
    fn divided_by(self, other: Self) -> Result<Self, ErrorKind>;
    fn modulo(self, other: Self) -> Result<Self, ErrorKind>;
    fn shifted_left(self, count: Self) -> Result<Self, ErrorKind>;
    fn shifted_right(self, count: Self) -> Result<Self, ErrorKind>;
    fn bit_and(self, other: Self) -> Self;
    fn bit_or(self, other: Self) -> Self;
    fn bit_xor(self, other: Self) -> Self;
    /// The next value of a loop variable. It wraps under every policy, as the loop then ends.
    fn stepped(self, step: Self) -> Self;
    /// That value, and whether the loop [`repeats`]; or `None` for a float that stays as it is, and so would repeat.
    #[inline(always)]
    fn stepped_towards(self, limit: Self, step: Self) -> Option<(Self, bool)> {
        let new = self.stepped(step);
        Some((new, repeats(self, new, limit, step))).filter(|&(_, repeats)| Self::IS_WHOLE || !repeats || new != self)
    }
}

/// Whether a loop goes on after its variable has stepped. One that has wrapped has moved the wrong way.
#[inline]
pub(crate) fn repeats<N: Scalar>(old: N, new: N, limit: N, step: N) -> bool {
    if step < N::ZERO { new >= limit && new <= old } else { new <= limit && new >= old }
}

/// A number for a message, as the modern dialect prints it.
pub(crate) fn shown(number: impl Scalar) -> impl core::fmt::Display {
    core::fmt::from_fn(move |formatter| {
        let mut text = [0; 32];
        _ = number.print_exactly(&mut text.as_mut_slice(), true);
        formatter.write_str(str::from_utf8(&text).unwrap_or_default().trim_end_matches('\0'))
    })
}
