//! `f64` as a number type. Results are always finite, and the bit operators work on the whole part as an `i64`.

use core::{cell::Cell, hint::cold_path};

use embedded_io::Write;

use super::{Arithmetic, Cells, Decimal, NumberKind, Policy, Scalar, shortest};
use crate::{
    bytecode::Maths,
    error::{ErrorKind, Line},
};

impl Arithmetic for f64 {
    type Number = Self;
    const POLICY: Policy = Policy::Plain;
}

/// Of finite operands, the four basic operators make no NaN.
#[inline]
fn in_range(value: f64) -> Result<f64, ErrorKind> {
    if value.abs() <= f64::MAX {
        return Ok(value);
    }
    cold_path();
    Err(ErrorKind::Overflow)
}

fn defined(value: f64) -> Result<f64, ErrorKind> {
    if value.is_nan() { Err(ErrorKind::BadValue) } else { in_range(value) }
}

/// Floats near this one are 1 apart, so adding it rounds, and leaves a whole number in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The nearest whole number, faster than any conversion. From 2^51 on, in either direction, it gives one that is no less
/// than 2^51 if taken as unsigned.
#[inline]
fn rounded(value: f64) -> i64 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()).cast_signed()
}

impl Scalar for f64 {
    const KIND: NumberKind = NumberKind::F64;
    const ZERO: Self = 0.0;
    const IS_WHOLE: bool = false;

    fn cells(registers: &mut [Self]) -> Cells<'_> {
        Cells::F64(Cell::from_mut(registers).as_slice_of_cells())
    }

    /// On x86, a conversion would wait for whatever has last written its register, such as a division.
    #[inline]
    fn from_short(value: i16) -> Self {
        Self::from_bits(ROUNDER.to_bits().wrapping_add_signed(value.into())) - ROUNDER
    }

    fn to_short(self) -> Option<i16> {
        self.to_whole()?.try_into().ok()
    }

    fn from_pattern(bits: u32) -> Self {
        bits.cast_signed().into()
    }

    fn to_pattern(self) -> u32 {
        self as i64 as u32
    }

    /// A forged image must not bring in a NaN either.
    fn from_long_pattern(bits: u64) -> Self {
        in_range(Self::from_bits(bits)).unwrap_or(0.0)
    }

    fn to_long_pattern(self) -> u64 {
        self.to_bits()
    }

    fn from_whole(value: i32) -> Option<Self> {
        Some(value.into())
    }

    fn from_float(value: f32) -> Option<Self> {
        Some(value.into())
    }

    fn from_decimal(digits: &mut Decimal) -> Option<Self> {
        digits.nearest_double()
    }

    fn to_whole(self) -> Option<i32> {
        Some(self as i32).filter(|&whole| Self::from(whole) == self)
    }

    fn to_index(self) -> usize {
        if self > -1.0 { self as usize } else { usize::MAX }
    }

    fn to_index_plus(self, offset: i8) -> usize {
        self.to_index().saturating_add_signed(offset.into())
    }

    #[inline]
    fn to_nearest_index(self) -> usize {
        rounded(self).cast_unsigned().try_into().unwrap_or(usize::MAX)
    }

    #[inline]
    fn to_nearest(self) -> Option<i64> {
        if self.abs() < ROUNDER / 3.0 {
            return Some(rounded(self));
        }
        cold_path();
        (i64::MIN as Self..i64::MAX as Self).contains(&self).then(|| libm::rint(self) as i64)
    }

    #[inline]
    fn to_exact(self) -> Option<i64> {
        let whole = self as i64;
        (whole as Self == self && whole != i64::MAX).then_some(whole)
    }

    #[inline]
    fn from_long(value: i64) -> Self {
        value as Self
    }

    #[inline]
    fn from_count(count: usize) -> Option<Self> {
        Some(count as Self)
    }

    fn from_digits(text: &[u8]) -> Option<Self> {
        in_range(shortest::parse(text)?).ok()
    }

    fn to_label(self) -> Option<Line> {
        (self as i64).try_into().ok()
    }

    fn with_digit(self, radix: u8, digit: u8) -> Option<Self> {
        in_range(self * Self::from(radix) + Self::from(digit)).ok()
    }

    fn negated(self) -> Self {
        0.0 - self
    }

    fn print(self, output: &mut impl Write) -> Result<(), ErrorKind> {
        shortest::print(self, output, false)
    }

    fn print_exactly(self, output: &mut impl Write, all_digits: bool) -> Result<(), ErrorKind> {
        shortest::print(self, output, all_digits)
    }

    fn remainder(self, other: Self) -> Result<Self, ErrorKind> {
        defined(libm::fmod(self, other))
    }

    #[inline]
    fn plus(self, other: Self) -> Result<Self, ErrorKind> {
        in_range(self + other)
    }

    #[inline]
    fn minus(self, other: Self) -> Result<Self, ErrorKind> {
        in_range(self - other)
    }

    #[inline]
    fn times(self, other: Self) -> Result<Self, ErrorKind> {
        in_range(self * other)
    }

    #[inline]
    fn divided_by(self, other: Self) -> Result<Self, ErrorKind> {
        in_range(self / other).map_err(|kind| if other == 0.0 { ErrorKind::DivisionByZero } else { kind })
    }

    /// Of the whole parts.
    fn modulo(self, other: Self) -> Result<Self, ErrorKind> {
        if other.abs() < 1.0 { Err(ErrorKind::DivisionByZero) } else { Ok(libm::trunc(self) % libm::trunc(other)) }
    }

    fn shifted_left(self, count: Self) -> Result<Self, ErrorKind> {
        (self as i64).shifted_left(count as i64).map(|bits| bits as Self)
    }

    fn shifted_right(self, count: Self) -> Result<Self, ErrorKind> {
        (self as i64).shifted_right(count as i64).map(|bits| bits as Self)
    }

    fn bit_and(self, other: Self) -> Self {
        (self as i64 & other as i64) as Self
    }

    fn bit_or(self, other: Self) -> Self {
        (self as i64 | other as i64) as Self
    }

    fn bit_xor(self, other: Self) -> Self {
        (self as i64 ^ other as i64) as Self
    }

    /// Past the largest number it turns round, as an integer would, which ends the loop.
    #[inline]
    fn stepped(self, step: Self) -> Self {
        in_range(self + step).unwrap_or(-self)
    }

    /// A sum within the limit is finite, which spares the usual pass a test.
    #[inline(always)]
    fn stepped_towards(self, limit: Self, step: Self) -> Option<(Self, bool)> {
        let sum = self + step;
        if sum > self && sum <= limit {
            return Some((sum, true));
        }
        cold_path();
        let is_within = if step < 0.0 { sum >= limit } else { sum <= limit };
        if is_within { (sum != self).then_some((sum, true)) } else { Some((self.stepped(step), false)) }
    }

    #[inline]
    fn maths(self, function: Maths) -> Result<Self, ErrorKind> {
        defined(match function {
            Maths::NaturalLogarithm | Maths::DecimalLogarithm if self <= 0.0 => Self::NAN,
            Maths::Sine => libm::sin(self),
            Maths::Cosine => libm::cos(self),
            Maths::Tangent => libm::tan(self),
            Maths::Arctangent => libm::atan(self),
            Maths::NaturalLogarithm => libm::log(self),
            Maths::DecimalLogarithm => libm::log10(self),
            // That of `std` is one instruction, and both are exact.
            Maths::SquareRoot => core::cfg_select! { feature = "std" => self.sqrt(), _ => libm::sqrt(self) },
            Maths::Round => libm::round(self),
            Maths::Exponential => libm::exp(self),
            Maths::Floor => libm::floor(self),
            Maths::Truncate => libm::trunc(self),
        })
    }

    fn power(self, exponent: Self) -> Result<Self, ErrorKind> {
        if self == 0.0 && exponent < 0.0 { Err(ErrorKind::DivisionByZero) } else { defined(libm::pow(self, exponent)) }
    }
}
