//! Prints a float in the shortest form that reads back the same.

use core::fmt::{Display, LowerExp};

use embedded_io::Write;

use crate::{error::ErrorKind, output};

/// Outside this range a number gets an exponent, as in JavaScript.
const PLAIN: core::ops::Range<f64> = 1e-6..1e21;
/// Up to here each whole number is an `f32` of its own, and so needs all its digits.
const EXACT: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

pub(super) fn print<F: Copy + Into<f64> + Display + LowerExp>(
    number: F,
    output: &mut impl Write,
) -> Result<(), ErrorKind> {
    let (value, size) = (number.into(), number.into().abs());
    if size <= EXACT && f64::from(size as u32) == size {
        if value < 0.0 {
            output::byte(output, b'-')?;
        }
        output::unsigned_32(output, size as u32)
    } else if PLAIN.contains(&size) {
        output::formatted(output, format_args!("{number}"))
    } else {
        output::formatted(output, format_args!("{number:e}"))
    }
}
