//! What follows a command's name.

use crate::{
    error::{ErrorKind, Line},
    number::Scalar,
};

pub(super) struct Arguments<'a>(pub &'a [u8]);

pub(super) fn trimmed(mut text: &[u8]) -> &[u8] {
    while let [b'\t'..=b' ', rest @ ..] | [rest @ .., b'\t'..=b' '] = text {
        text = rest;
    }
    text
}

impl<'a> Arguments<'a> {
    pub fn take_while(&mut self, is_wanted: fn(u8) -> bool) -> &'a [u8] {
        let len = self.0.iter().take_while(|&&byte| is_wanted(byte)).count();
        let (taken, rest) = self.0.split_at_checked(len).unwrap_or_default();
        self.0 = trimmed(rest);
        taken
    }

    pub fn eat(&mut self, wanted: u8) -> bool {
        let rest = self.0.split_first().filter(|&(&first, _)| first == wanted);
        rest.map(|(_, rest)| self.0 = trimmed(rest)).is_some()
    }

    /// One that is too large counts as the largest.
    pub fn number(&mut self) -> Option<Line> {
        let digits = Some(self.take_while(|byte| byte.is_ascii_digit())).filter(|digits| !digits.is_empty())?;
        let number = digits.iter().try_fold(Line::cast_signed(0), |number, digit| number.with_digit(10, digit - b'0'));
        Some(number.map_or(Line::MAX, |number| number.cast_unsigned()))
    }

    /// Whether a number is next, and not a name that starts with a digit.
    pub fn is_at_number(&self) -> bool {
        self.0.first().is_some_and(u8::is_ascii_digit)
            && self.0.iter().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b','))
    }

    /// A name, in quotes if it has blanks. It is empty if there is none.
    pub fn name(&mut self) -> Result<&'a [u8], ErrorKind> {
        if !self.eat(b'"') {
            return Ok(self.take_while(|byte| byte != b',' && byte != b' '));
        }
        let name = self.take_while(|byte| byte != b'"');
        self.eat(b'"').then_some(name).ok_or(ErrorKind::Syntax)
    }

    pub fn end(&self) -> Result<(), ErrorKind> {
        if self.0.is_empty() { Ok(()) } else { Err(ErrorKind::Syntax) }
    }
}
