//! `i16`, `i32` and `i64` as number types.

use core::{cell::Cell, num::NonZero};

use embedded_io::Write;

use super::{Cells, NumberKind, Scalar};
use crate::{
    error::{ErrorKind, Line},
    feature::SMALL_CHIP,
    output,
};

/// Both operands as bytes, on a chip that divides those in a third of the time.
#[cfg_attr(target_arch = "avr", inline(always))]
fn small_pair<T: TryInto<u8>>(left: T, right: T) -> Option<(u8, NonZero<u8>)> {
    if !(SMALL_CHIP && cfg!(feature = "fast")) {
        return None;
    }
    Some((left.try_into().ok()?, NonZero::new(right.try_into().ok()?)?))
}

macro_rules! integer {
    ($type:ty, $unsigned:ty, $kind:ident, $print:path) => {
        #[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions, clippy::unnecessary_cast)]
        impl Scalar for $type {
            const KIND: NumberKind = NumberKind::$kind;
            const ZERO: Self = 0;

            fn cells(registers: &mut [Self]) -> Cells<'_> {
                Cells::$kind(Cell::from_mut(registers).as_slice_of_cells())
            }

            fn from_short(value: i16) -> Self {
                value.into()
            }

            fn to_short(self) -> Option<i16> {
                self.try_into().ok()
            }

            fn from_pattern(bits: u32) -> Self {
                bits.cast_signed() as Self
            }

            fn to_pattern(self) -> u32 {
                self.cast_unsigned() as u32
            }

            fn from_long_pattern(bits: u64) -> Self {
                bits as Self
            }

            fn to_long_pattern(self) -> u64 {
                self.cast_unsigned().into()
            }

            fn from_whole(value: i32) -> Option<Self> {
                value.try_into().ok()
            }

            fn to_whole(self) -> Option<i32> {
                self.try_into().ok()
            }

            fn to_index(self) -> usize {
                isize::try_from(self).unwrap_or(-1).cast_unsigned()
            }

            fn to_index_plus(self, offset: i8) -> usize {
                self.wrapping_add(offset.into()).to_index()
            }

            fn to_nearest(self) -> Option<i64> {
                Some(self.into())
            }

            fn from_long(value: i64) -> Self {
                value as Self
            }

            fn from_count(count: usize) -> Option<Self> {
                count.try_into().ok()
            }

            fn to_label(self) -> Option<Line> {
                self.cast_unsigned().try_into().ok()
            }

            #[inline]
            fn with_digit(self, radix: u8, digit: u8) -> Option<Self> {
                // A checked multiplication would need a wider, and on AVR costly, type.
                let most = match radix {
                    10 => <$unsigned>::MAX / 10,
                    16 => <$unsigned>::MAX / 16,
                    8 => <$unsigned>::MAX / 8,
                    _ => <$unsigned>::MAX / 2,
                };
                let shifted = Some(self.cast_unsigned()).filter(|&value| value <= most)?.wrapping_mul(radix.into());
                shifted.checked_add(digit.into()).map(<$unsigned>::cast_signed)
            }

            fn negated(self) -> Self {
                self.wrapping_neg()
            }

            #[inline]
            fn print(self, output: &mut impl Write) -> Result<(), ErrorKind> {
                if self < 0 {
                    output::byte(output, b'-')?;
                }
                $print(output, self.unsigned_abs().into())
            }

            fn plus(self, other: Self) -> Result<Self, ErrorKind> {
                Ok(self.wrapping_add(other))
            }

            fn minus(self, other: Self) -> Result<Self, ErrorKind> {
                Ok(self.wrapping_sub(other))
            }

            fn times(self, other: Self) -> Result<Self, ErrorKind> {
                Ok(self.wrapping_mul(other))
            }

            #[cfg_attr(target_arch = "avr", inline(always))]
            fn divided_by(self, other: Self) -> Result<Self, ErrorKind> {
                match (other, small_pair(self.cast_unsigned(), other.cast_unsigned())) {
                    (_, Some((left, right))) => Ok((left / right).into()),
                    (0, _) => Err(ErrorKind::DivisionByZero),
                    (-1, _) => Ok(self.wrapping_neg()),
                    _ => Ok(self / other),
                }
            }

            #[cfg_attr(target_arch = "avr", inline(always))]
            fn modulo(self, other: Self) -> Result<Self, ErrorKind> {
                match (other, small_pair(self.cast_unsigned(), other.cast_unsigned())) {
                    (_, Some((left, right))) => Ok((left % right).into()),
                    (0, _) => Err(ErrorKind::DivisionByZero),
                    (-1, _) => Ok(0),
                    _ => Ok(self % other),
                }
            }

            #[cfg_attr(target_arch = "avr", inline(always))]
            fn shifted_left(self, count: Self) -> Result<Self, ErrorKind> {
                Ok(self.unbounded_shl(count.cast_unsigned().try_into().unwrap_or(u32::MAX)))
            }

            #[cfg_attr(target_arch = "avr", inline(always))]
            fn shifted_right(self, count: Self) -> Result<Self, ErrorKind> {
                Ok(self.unbounded_shr(count.cast_unsigned().try_into().unwrap_or(u32::MAX)))
            }

            fn bit_and(self, other: Self) -> Self {
                self & other
            }

            fn bit_or(self, other: Self) -> Self {
                self | other
            }

            fn bit_xor(self, other: Self) -> Self {
                self ^ other
            }

            fn stepped(self, step: Self) -> Self {
                self.wrapping_add(step)
            }
        }
    };
}

integer!(i16, u16, I16, output::unsigned);
integer!(i32, u32, I32, output::unsigned_32);
#[cfg(feature = "wide-numbers")]
integer!(i64, u64, I64, output::unsigned_64);
