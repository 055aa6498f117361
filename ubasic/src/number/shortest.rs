//! Prints a float in the shortest form that reads back the same, and reads it.

use core::ops::Neg;

use embedded_io::Write;

use crate::{error::ErrorKind, output};

/// Outside this range a number gets an exponent, as in JavaScript.
const PLAIN: core::ops::Range<f64> = 1e-6..1e21;
/// Up to here each whole number is an `f32` of its own, and so needs all its digits.
const EXACT: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

core::cfg_select! {
    target_arch = "avr" => {
        use super::compact::{Float, print_shortest};

        /// `digits` may have a point and an exponent.
        pub(super) fn parse<F: Float>(digits: &[u8]) -> Option<F> {
            Some(super::compact::parse(digits))
        }
    }
    _ => {
        pub(super) trait Float: Copy + core::fmt::Display + core::fmt::LowerExp + core::str::FromStr {}

        impl Float for f32 {}
        impl Float for f64 {}

        /// `digits` may have a point and an exponent.
        pub(super) fn parse<F: Float>(digits: &[u8]) -> Option<F> {
            str::from_utf8(digits).ok()?.parse().ok()
        }

        fn print_shortest(size: impl Float, has_exponent: bool, output: &mut impl Write) -> Result<(), ErrorKind> {
            match has_exponent {
                true => output::formatted(output, format_args!("{size:e}")),
                false => output::formatted(output, format_args!("{size}")),
            }
        }
    }
}

pub(super) fn print<F: Float + Into<f64> + Neg<Output = F>>(
    number: F,
    output: &mut impl Write,
    all_digits: bool,
) -> Result<(), ErrorKind> {
    let (value, size) = (number.into(), number.into().abs());
    // From here on, the type has no fractions, and not every whole number.
    let all_whole = if size_of::<F>() == size_of::<f32>() { EXACT } else { (1u64 << f64::MANTISSA_DIGITS) as f64 };
    if value < 0.0 {
        output::byte(output, b'-')?;
    }
    if size <= EXACT && f64::from(size as u32) == size {
        output::unsigned_32(output, size as u32)
    } else if all_digits && (all_whole..PLAIN.end).contains(&size) {
        print_whole(size, output)
    } else {
        print_shortest(if value < 0.0 { -number } else { number }, !PLAIN.contains(&size), output)
    }
}

/// The shortest form would be another whole number. This doubles the mantissa's digits up to the exponent.
fn print_whole(size: f64, output: &mut impl Write) -> Result<(), ErrorKind> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let exponent = (size.to_bits() >> FRACTION_BITS) as u32 - (f64::MAX_EXP as u32 - 1);
    let (mut bits, mut digits) = (size.to_bits() << (u64::BITS - 1 - FRACTION_BITS) | 1 << 63, [0u8; 21]);
    for _ in 0..=exponent {
        let mut carry = (bits >> 63) as u8;
        for digit in digits.iter_mut().rev() {
            let doubled = 2 * *digit + carry;
            (*digit, carry) = if doubled < 10 { (doubled, 0) } else { (doubled - 10, 1) };
        }
        bits <<= 1;
    }
    digits.iter().skip_while(|&&digit| digit == 0).try_for_each(|digit| output::byte(output, b'0' + digit))
}
