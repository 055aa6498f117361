//! Reads numbers from text, for the lexer and for `input`.

use super::{Decimal, Excess, Scalar};
use crate::feature::{Feature, Gated, gated};

/// The value of a digit of any radix up to 16, or more than 15 for anything else.
#[inline]
pub(crate) fn digit_value(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => byte - b'0',
        b'A'.. => (byte | 0x20) - (b'a' - 10),
        _ => u8::MAX,
    }
}

/// The radix that `letter` selects after a 0, or 0.
pub(crate) fn radix_of_prefix(letter: u8) -> u8 {
    match letter | 0x20 {
        b'x' => 16,
        b'b' => 2,
        _ => 0,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Before,
    Sign,
    FirstDigit,
    Digits,
    After,
    NoNumber,
    TooLarge,
}

/// Reads a number that is all of a text, give or take blanks. It takes a byte at a time, so a
/// line of input needs no buffer.
pub(crate) struct Parser<N> {
    value: N,
    part: Part,
    radix: gated!(u8, "hex-bin"),
    is_negative: bool,
    excess: Excess,
    /// The same digits for a type with fractions, and whether the point has come.
    decimal: gated!((Decimal, bool), "float"),
}

impl<N: Scalar> Parser<N> {
    pub fn new(excess: Excess) -> Self {
        Self {
            value: N::ZERO,
            part: Part::Before,
            radix: Gated::new(10),
            is_negative: false,
            excess,
            decimal: Gated::of((Decimal::new(), false)),
        }
    }

    /// Reads all of `text` in `radix`.
    pub fn parse(text: &[u8], radix: u8, excess: Excess) -> Option<N> {
        let mut parser = Self::new(excess);
        parser.radix.set(radix);
        text.iter().for_each(|&byte| parser.push(byte));
        parser.finish()
    }

    pub fn push(&mut self, byte: u8) {
        let (part, radix) = (self.part, self.radix.get().unwrap_or(10));
        let digit = if Feature::HexBin.is_on() { digit_value(byte) } else { byte.wrapping_sub(b'0') };
        self.part = match byte {
            b'.' | b'0'..=b'9'
                if let Some((decimal, has_point)) = self.decimal.as_mut()
                    && !N::IS_WHOLE
                    && part < Part::After
                    && radix == 10 =>
            {
                if byte == b'.' {
                    *has_point = true
                } else {
                    decimal.push(digit, *has_point)
                }
                if byte == b'0' && part < Part::FirstDigit { Part::FirstDigit } else { Part::Digits }
            }
            b'&' | b'%' if !N::IS_WHOLE && part <= Part::Sign => {
                self.radix.set(if byte == b'&' { 16 } else { 2 });
                Part::Digits
            }
            _ if digit < radix && part < Part::After => {
                match self.value.with_digit(radix, digit).or(self.excess(radix).beyond_unsigned()) {
                    Some(longer) => {
                        self.value = longer;
                        if Feature::HexBin.is_on() && part < Part::FirstDigit { Part::FirstDigit } else { Part::Digits }
                    }
                    None => Part::TooLarge,
                }
            }
            _ if part >= Part::NoNumber => part,
            ..=b' ' if part == Part::Before => part,
            ..=b' ' => Part::After,
            b'-' | b'+' if part == Part::Before => {
                self.is_negative = byte == b'-';
                Part::Sign
            }
            _ if Feature::HexBin.is_on()
                && part == Part::FirstDigit
                && radix == 10
                && self.value == N::ZERO
                && radix_of_prefix(byte) != 0 =>
            {
                self.radix.set(radix_of_prefix(byte));
                Part::Digits
            }
            _ => Part::NoNumber,
        };
    }

    fn excess(&self, radix: u8) -> Excess {
        if radix == 10 { self.excess } else { Excess::Wraps }
    }

    /// The number: 0 for anything else, and `None` if it is too large.
    pub fn finish(mut self) -> Option<N> {
        let radix = self.radix.get().unwrap_or(10);
        match self.part {
            Part::TooLarge => None,
            Part::NoNumber => Some(N::ZERO),
            _ => {
                let value = match self.decimal.as_mut() {
                    Some((decimal, _)) if !N::IS_WHOLE && radix == 10 => N::from_decimal(decimal)?,
                    _ => self.excess(radix).fit(self.value, self.is_negative)?,
                };
                Some(if self.is_negative { value.negated() } else { value })
            }
        }
    }
}
