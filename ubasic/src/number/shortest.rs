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
    all_digits: bool,
) -> Result<(), ErrorKind> {
    let (value, size) = (number.into(), number.into().abs());
    // From here on, the type has no fractions, and not every whole number.
    let all_whole = if size_of::<F>() == size_of::<f32>() { EXACT } else { (1u64 << f64::MANTISSA_DIGITS) as f64 };
    if size <= EXACT && f64::from(size as u32) == size {
        if value < 0.0 {
            output::byte(output, b'-')?;
        }
        output::unsigned_32(output, size as u32)
    } else if all_digits && (all_whole..PLAIN.end).contains(&size) {
        print_whole(value, output)
    } else if PLAIN.contains(&size) {
        output::formatted(output, format_args!("{number}"))
    } else {
        output::formatted(output, format_args!("{number:e}"))
    }
}

/// The shortest form would be another whole number. This doubles the mantissa's digits up to the exponent.
fn print_whole(value: f64, output: &mut impl Write) -> Result<(), ErrorKind> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let exponent = (value.abs().to_bits() >> FRACTION_BITS) as u32 - (f64::MAX_EXP as u32 - 1);
    let (mut bits, mut digits) = (value.to_bits() << (u64::BITS - 1 - FRACTION_BITS) | 1 << 63, [0u8; 21]);
    for _ in 0..=exponent {
        let mut carry = (bits >> 63) as u8;
        for digit in digits.iter_mut().rev() {
            let doubled = 2 * *digit + carry;
            (*digit, carry) = if doubled < 10 { (doubled, 0) } else { (doubled - 10, 1) };
        }
        bits <<= 1;
    }
    if value < 0.0 {
        output::byte(output, b'-')?;
    }
    digits.iter().skip_while(|&&digit| digit == 0).try_for_each(|digit| output::byte(output, b'0' + digit))
}
