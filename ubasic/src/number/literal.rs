//! Reads numbers from text, for the lexer and for `input`.

use super::Scalar;
use crate::{ErrorKind, feature::Feature};

/// The value of a digit of any radix up to 16, or more than 15 for anything else.
#[inline]
pub(crate) fn digit_value(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => byte - b'0',
        _ => (byte | 0x20).wrapping_sub(b'a').saturating_add(10),
    }
}

/// Reads the literal at `*at`, which starts with a digit, and moves past it. `radix_of_zero` is the
/// radix of a literal that starts with a plain 0.
#[inline]
pub(crate) fn scan<N: Scalar>(
    mut byte_at: impl FnMut(usize) -> u8,
    at: &mut usize,
    radix_of_zero: u8,
) -> Result<N, ErrorKind> {
    let mut radix = 10;
    if byte_at(*at) == b'0' {
        let prefixed = match byte_at(*at + 1) | 0x20 {
            b'x' => 16,
            b'b' => 2,
            _ => 0,
        };
        radix = radix_of_zero;
        // Without a digit after it, the letter is the next word: `0xor1`.
        if prefixed != 0 && digit_value(byte_at(*at + 2)) < prefixed {
            if !Feature::HexBin.is_on() {
                return Err(ErrorKind::FeatureOff);
            }
            radix = prefixed;
            *at += 2;
        }
    }
    scan_digits(byte_at, at, radix)
}

/// Reads digits of one radix.
#[inline]
pub(crate) fn scan_digits<N: Scalar>(
    mut byte_at: impl FnMut(usize) -> u8,
    at: &mut usize,
    radix: u8,
) -> Result<N, ErrorKind> {
    let mut value = N::ZERO;
    loop {
        let digit = digit_value(byte_at(*at));
        if digit >= radix {
            // `0b12` is a mistake, not two numbers.
            return if digit < 10 { Err(ErrorKind::Syntax) } else { Ok(value) };
        }
        value = value.with_digit(radix, digit).ok_or(ErrorKind::NumberTooLarge)?;
        *at += 1;
    }
}

/// The number that is all of `text`, give or take blanks: 0 for anything else, `None` if too large.
pub(crate) fn parse<N: Scalar>(text: &[u8]) -> Option<N> {
    let byte_at = |at: usize| text.get(at).copied().unwrap_or(0);
    let past_blanks = |mut at: usize| {
        while matches!(byte_at(at), 1..=b' ') {
            at += 1;
        }
        at
    };
    let mut at = past_blanks(0);
    let sign = byte_at(at);
    at += usize::from(matches!(sign, b'-' | b'+'));
    match scan::<N>(byte_at, &mut at, 10) {
        Err(ErrorKind::NumberTooLarge) => None,
        Ok(value) if byte_at(past_blanks(at)) == 0 => Some(if sign == b'-' { value.negated() } else { value }),
        _ => Some(N::ZERO),
    }
}
