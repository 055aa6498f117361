//! `f32` as a number type. Results are always finite, and the bit operators work on 16-bit words.

use core::cell::Cell;

use embedded_io::Write;
#[cfg(not(target_arch = "avr"))]
use libm::{cosf, powf, sinf, sqrtf, tanf};

#[cfg(target_arch = "avr")]
use super::compact::{cosf, powf, sinf, sqrtf, tanf};
use super::{Arithmetic, Cells, Decimal, NumberKind, Policy, Scalar, shortest};
use crate::{
    bytecode::Maths,
    error::{ErrorKind, Line},
    feature::Feature,
    output,
};

const SIGNIFICANT_DIGITS: u8 = 7;
const MOST_DECIMALS: u8 = 5;

impl Arithmetic for f32 {
    type Number = Self;
    const POLICY: Policy = Policy::Plain;
}

#[cfg_attr(target_arch = "avr", inline(never))]
fn finite(value: f32) -> Result<f32, ErrorKind> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(if value.is_nan() { ErrorKind::BadValue } else { ErrorKind::Overflow })
    }
}

fn power_of_ten(exponent: u8) -> f32 {
    (0..exponent).fold(1.0, |power, _| power * 10.0)
}

fn shift(word: f32, count: f32, shift: fn(u16, u32) -> u16) -> Result<f32, ErrorKind> {
    if (0.0..=16.0).contains(&count) {
        Ok(shift(word.to_word(), count as u32).into())
    } else {
        Err(ErrorKind::BadValue)
    }
}

impl Scalar for f32 {
    const KIND: NumberKind = NumberKind::F32;
    const ZERO: Self = 0.0;
    const IS_WHOLE: bool = false;

    fn cells(registers: &mut [Self]) -> Cells<'_> {
        Cells::F32(Cell::from_mut(registers).as_slice_of_cells())
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn from_short(value: i16) -> Self {
        value.into()
    }

    fn to_short(self) -> Option<i16> {
        self.to_whole()?.try_into().ok()
    }

    /// A forged image must not bring in a NaN either.
    fn from_pattern(bits: u32) -> Self {
        finite(Self::from_bits(bits)).unwrap_or(0.0)
    }

    fn to_pattern(self) -> u32 {
        self.to_bits()
    }

    fn from_whole(value: i32) -> Option<Self> {
        Some(value as Self)
    }

    fn from_float(value: f32) -> Option<Self> {
        Some(value)
    }

    fn from_decimal(digits: &mut Decimal) -> Option<Self> {
        digits.nearest()
    }

    fn to_whole(self) -> Option<i32> {
        Some(self as i32).filter(|&whole| whole as Self == self && whole != i32::MAX)
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn to_index(self) -> usize {
        if self > -1.0 { self as usize } else { usize::MAX }
    }

    fn to_index_plus(self, offset: i8) -> usize {
        self.to_index().saturating_add_signed(offset.into())
    }

    fn to_nearest_index(self) -> usize {
        libm::rintf(self).to_index()
    }

    fn to_nearest(self) -> Option<i64> {
        (self.abs() < i64::MAX as Self).then(|| libm::rintf(self) as i64)
    }

    fn to_exact(self) -> Option<i64> {
        self.to_whole().map(i64::from)
    }

    fn from_long(value: i64) -> Self {
        value as Self
    }

    fn from_count(count: usize) -> Option<Self> {
        Some(count as Self)
    }

    fn from_digits(text: &[u8]) -> Option<Self> {
        finite(shortest::parse(text)?).ok()
    }

    fn print_exactly(self, output: &mut impl Write, all_digits: bool) -> Result<(), ErrorKind> {
        shortest::print(self, output, all_digits)
    }

    fn remainder(self, other: Self) -> Result<Self, ErrorKind> {
        finite(libm::fmodf(self, other))
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn to_label(self) -> Option<Line> {
        (self as i32).try_into().ok()
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn to_word(self) -> u16 {
        self as i32 as u16
    }

    fn with_digit(self, radix: u8, digit: u8) -> Option<Self> {
        finite(self * Self::from(radix) + Self::from(digit)).ok()
    }

    fn negated(self) -> Self {
        0.0 - self
    }

    /// At most seven significant digits and five decimals, without trailing zeros.
    fn print(self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let size = self.abs();
        let digits = (0..u8::MAX).find(|&digits| size < power_of_ten(digits)).unwrap_or(0);
        let (zeros, decimals) =
            (digits.saturating_sub(SIGNIFICANT_DIGITS), SIGNIFICANT_DIGITS.saturating_sub(digits).min(MOST_DECIMALS));
        // The whole part is split off first, which is exact, so that scaling cannot spoil the last digit.
        let (size, scale) = (size / power_of_ten(zeros), power_of_ten(decimals));
        let (whole, unit) =
            (size as u32, core::num::NonZero::new(scale as u32).unwrap_or(core::num::NonZero::<u32>::MIN));
        let scaled = whole * unit.get() + ((size - whole as Self) * scale + 0.5) as u32;
        if self < 0.0 && scaled > 0 {
            output::byte(output, b'-')?;
        }
        output::unsigned_32(output, scaled / unit)?;
        (0..zeros).try_for_each(|_| output::byte(output, b'0'))?;
        let mut rest = scaled % unit;
        if rest > 0 {
            output::byte(output, b'.')?;
        }
        while rest > 0 {
            output::byte(output, b'0' + (rest * 10 / unit) as u8)?;
            rest = rest * 10 % unit;
        }
        Ok(())
    }

    fn plus(self, other: Self) -> Result<Self, ErrorKind> {
        finite(self + other)
    }

    fn minus(self, other: Self) -> Result<Self, ErrorKind> {
        finite(self - other)
    }

    fn times(self, other: Self) -> Result<Self, ErrorKind> {
        finite(self * other)
    }

    fn divided_by(self, other: Self) -> Result<Self, ErrorKind> {
        if other == 0.0 { Err(ErrorKind::DivisionByZero) } else { finite(self / other) }
    }

    /// Of the whole parts.
    #[inline]
    fn modulo(self, other: Self) -> Result<Self, ErrorKind> {
        const LARGEST: f32 = i32::MAX as f32;
        if self.abs() >= LARGEST || other.abs() >= LARGEST {
            return Err(ErrorKind::Overflow);
        }
        (self as i32).modulo(other as i32).map(|remainder| remainder as Self)
    }

    fn shifted_left(self, count: Self) -> Result<Self, ErrorKind> {
        shift(self, count, u16::unbounded_shl)
    }

    fn shifted_right(self, count: Self) -> Result<Self, ErrorKind> {
        shift(self, count, u16::unbounded_shr)
    }

    #[inline]
    fn bit_and(self, other: Self) -> Self {
        (self.to_word() & other.to_word()).into()
    }

    #[inline]
    fn bit_or(self, other: Self) -> Self {
        (self.to_word() | other.to_word()).into()
    }

    #[inline]
    fn bit_xor(self, other: Self) -> Self {
        (self.to_word() ^ other.to_word()).into()
    }

    /// Past the largest number it turns round, as an integer would, which ends the loop.
    fn stepped(self, step: Self) -> Self {
        finite(self + step).unwrap_or(-self)
    }

    fn maths(self, function: Maths) -> Result<Self, ErrorKind> {
        finite(match function {
            Maths::NaturalLogarithm | Maths::DecimalLogarithm if self <= 0.0 => Self::NAN,
            Maths::Sine => sinf(self),
            Maths::Cosine => cosf(self),
            Maths::Tangent => tanf(self),
            Maths::Arctangent => libm::atanf(self),
            Maths::NaturalLogarithm => libm::logf(self),
            Maths::DecimalLogarithm => libm::log10f(self),
            Maths::SquareRoot => sqrtf(self),
            Maths::Round => libm::roundf(self),
            _ if !Feature::Procedures.is_on() => Self::NAN,
            Maths::Exponential => libm::expf(self),
            Maths::Floor => libm::floorf(self),
            Maths::Truncate => libm::truncf(self),
        })
    }

    fn power(self, exponent: Self) -> Result<Self, ErrorKind> {
        if self == 0.0 && exponent < 0.0 { Err(ErrorKind::DivisionByZero) } else { finite(powf(self, exponent)) }
    }
}
