//! Reads numbers from text, for the lexer and for `input`.

use super::Scalar;
use crate::feature::Feature;

/// The value of a digit of any radix up to 16, or more than 15 for anything else.
#[inline]
pub(crate) fn digit_value(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => byte - b'0',
        _ => (byte | 0x20).wrapping_sub(b'a').saturating_add(10),
    }
}

/// The radix that `letter` selects after a 0, or 0.
#[inline(always)]
pub(crate) fn radix_of_prefix(letter: u8) -> u8 {
    match letter | 0x20 {
        b'x' => 16,
        b'b' => 2,
        _ => 0,
    }
}

/// The number that is all of `text`, give or take blanks: 0 for anything else, `None` if too large.
#[inline(always)]
pub(crate) fn parse<N: Scalar>(text: &[u8]) -> Option<N> {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Part {
        Before,
        Sign,
        FirstDigit,
        Digits,
        After,
    }
    let (mut value, mut part, mut radix, mut is_negative) = (N::ZERO, Part::Before, 10, false);
    for &byte in text {
        let digit = if Feature::HexBin.is_on() { digit_value(byte) } else { byte.wrapping_sub(b'0') };
        let is_prefix = Feature::HexBin.is_on() && part == Part::FirstDigit && value == N::ZERO && radix_of_prefix(byte) != 0;
        part = match byte {
            ..=b' ' if part == Part::Before => Part::Before,
            ..=b' ' => Part::After,
            b'-' | b'+' if part == Part::Before => {
                is_negative = byte == b'-';
                Part::Sign
            }
            _ if is_prefix => {
                radix = radix_of_prefix(byte);
                Part::Digits
            }
            _ if digit < radix && part != Part::After => {
                value = value.with_digit(radix, digit)?;
                if Feature::HexBin.is_on() && part < Part::FirstDigit { Part::FirstDigit } else { Part::Digits }
            }
            _ => return Some(N::ZERO),
        };
    }
    Some(if is_negative { value.negated() } else { value })
}
