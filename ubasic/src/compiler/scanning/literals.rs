//! The part of the lexer that reads numbers.

use crate::{
    compiler::{Lexer, Token},
    error::ErrorKind,
    feature::Feature,
    number::{Decimal, Scalar, digit_value, radix_of_prefix},
    source::Source,
};

impl<N: Scalar, S: Source> Lexer<'_, N, S> {
    pub(super) fn literal(&mut self) -> Token {
        let mut radix = 10;
        if self.text.byte == b'0' {
            let prefixed = radix_of_prefix(self.text.bump());
            radix = self.grammar().radix_of_zero;
            // Without a digit after it, the letter is the next word: `0xor1`.
            if prefixed != 0 && digit_value(self.text.peek(self.text.offset + 1)) < prefixed {
                if Feature::HexBin.is_on() {
                    radix = prefixed;
                    self.text.bump();
                } else {
                    self.fail_without(Feature::HexBin);
                }
            }
        }
        self.digits(radix)
    }

    #[inline]
    pub fn digits(&mut self, radix: u8) -> Token {
        (self.number, self.is_signed) = (N::ZERO, radix == 10);
        if !N::IS_WHOLE && radix == 10 {
            self.decimal();
            return Token::NUMBER;
        }
        loop {
            let digit =
                if Feature::HexBin.is_on() { digit_value(self.text.byte) } else { self.text.byte.wrapping_sub(b'0') };
            if digit >= radix {
                if digit < 10 {
                    self.fail_with(ErrorKind::Syntax, "a digit does not belong to this number's base");
                }
                return Token::NUMBER;
            }
            let beyond = || self.settings.excess.beyond_unsigned().filter(|_| radix == 10);
            let Some(longer) = self.number.with_digit(radix, digit).or_else(beyond) else {
                self.fail_at_large_number();
                return Token::NUMBER;
            };
            self.number = longer;
            self.text.bump();
        }
    }

    pub fn fail_at_large_number(&mut self) {
        self.fail_with(ErrorKind::NumberTooLarge, format_args!("it does not fit {} bits", size_of::<N>() * 8));
    }

    /// Whether the token is a decimal literal that has been read as a negative number.
    pub fn is_at_excess(&self) -> bool {
        N::IS_WHOLE && self.token == Token::NUMBER && self.number < N::ZERO && self.is_signed
    }

    /// A point after a variable selects a bit, and elsewhere starts a number.
    pub(super) fn point(&mut self) -> Token {
        let is_after_variable = matches!(self.token, Token::VARIABLE | Token::WORD | Token::CLOSE);
        if is_after_variable && self.grammar().point_selects_bit {
            self.text.bump();
            return Token::DOT;
        }
        if !self.text.peek(self.start + 1).is_ascii_digit() {
            self.fail_with(ErrorKind::Syntax, "expected a digit after the point");
        }
        self.digits(10)
    }

    /// Takes a number that may have decimals. Further points among them are ignored.
    fn decimal(&mut self) {
        let (mut decimal, mut has_point) = (Decimal::new(), false);
        while let byte @ (b'.' | b'0'..=b'9') = self.text.byte {
            if byte == b'.' {
                has_point = true
            } else {
                decimal.push(byte - b'0', has_point)
            }
            self.text.bump();
        }
        match N::from_decimal(&mut decimal) {
            Some(number) => self.number = number,
            None => self.fail_at_large_number(),
        }
        if let Some(largest) = self.grammar().largest_decimal
            && Some(self.number) > N::from_whole(largest)
        {
            self.fail_with(ErrorKind::NumberTooLarge, format_args!("the largest is {largest}"));
        }
    }
}
