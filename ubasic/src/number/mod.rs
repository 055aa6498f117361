//! The number types that scripts compute with.

mod arithmetic;
mod decimal;
#[cfg(feature = "float")]
mod float;
mod integer;
mod literal;

use core::cell::Cell;

pub(crate) use arithmetic::Excess;
pub use arithmetic::{Arithmetic, Checked, Saturating};
use bytemuck::Pod;
pub(crate) use decimal::Decimal;
use embedded_io::Write;
pub(crate) use literal::{Parser, digit_value, radix_of_prefix};

use crate::{
    bytecode::Maths,
    error::{ErrorKind, Line},
};

/// A type that a script's variables can have: `i16`, `i32`, or with the `float` feature `f32`.
pub trait Number: Scalar {}

impl<T: Scalar> Number for T {}

/// Registers, as whichever type the script computes with.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    I16(&'a [Cell<i16>]),
    I32(&'a [Cell<i32>]),
    #[cfg(feature = "float")]
    F32(&'a [Cell<f32>]),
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
}

impl core::fmt::Display for NumberKind {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::I16 => "16-bit integers",
            Self::I32 => "32-bit integers",
            Self::F32 => "floating point",
        })
    }
}

impl NumberKind {
    pub(crate) fn from_code(code: u8) -> Option<Self> {
        [Self::I16, Self::I32, Self::F32].into_iter().find(|&kind| kind as u8 == code)
    }
}

/// What the compiler and the VM need from a number type. It cannot be named outside the crate,
/// which seals [`Number`].
pub trait Scalar: Pod + PartialOrd + core::fmt::Debug + Send {
    const KIND: NumberKind;
    const ZERO: Self;
    const IS_WHOLE: bool = true;

    /// Registers, for host functions.
    fn cells(registers: &mut [Self]) -> Cells<'_>;
    /// From the constant in an instruction.
    fn from_short(value: i16) -> Self;
    /// As the constant in an instruction, if it fits exactly.
    fn to_short(self) -> Option<i16>;
    /// From a bit pattern in the code.
    fn from_pattern(bits: u32) -> Self;
    fn to_pattern(self) -> u32;
    fn from_whole(value: i32) -> Option<Self>;
    fn to_whole(self) -> Option<i32>;
    /// As an index or a count. Negative values give one that is too large for any memory.
    fn to_index(self) -> usize;
    fn to_index_plus(self, offset: i8) -> usize;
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
    fn power(self, _exponent: Self) -> Result<Self, ErrorKind> {
        Err(ErrorKind::BadValue)
    }
    fn from_float(_value: f32) -> Option<Self> {
        None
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
}
