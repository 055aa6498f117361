//! Turns text into tokens, one at a time.
//!
//! The first error sticks: the lexer then gives only the end of the line, so the parser unwinds by
//! itself. Passing a `Result` up from every step would cost more than a kilobyte of AVR flash.

use core::fmt::Display;

use super::{Settings, Token};
use crate::{
    ErrorKind, Source,
    error::{Detail, Note},
    feature::{Feature, SMALL_CHIP},
    number::{self, Scalar},
    source::text,
};

/// The longest line, in bytes. It bounds what looking ahead can cost.
pub(crate) const LONGEST_LINE: usize = 32_000;

pub(crate) struct Lexer<'a, N, S> {
    pub token: Token,
    /// Where the token starts; after an error, where the error is.
    pub start: usize,
    /// Where the token ends.
    pub end: usize,
    /// The value of a `NUMBER`.
    pub number: N,
    /// The register of a `VARIABLE`, or the index of a `WORD`.
    pub index: u16,
    pub failure: Option<ErrorKind>,
    pub statement_start: usize,
    pub settings: Settings<'a>,
    pub source: &'a mut S,
    line_start: usize,
    pub detail: Detail,
}

impl<'a, N: Scalar, S: Source> Lexer<'a, N, S> {
    #[inline(always)]
    pub fn new(source: &'a mut S, settings: Settings<'a>) -> Self {
        Self {
            token: Token::END_OF_LINE,
            start: 0,
            end: 0,
            number: N::ZERO,
            index: 0,
            failure: None,
            statement_start: 0,
            settings,
            source,
            line_start: 0,
            detail: Note::EMPTY,
        }
    }

    /// Reports an error at the current token.
    #[inline(never)]
    pub fn fail(&mut self, kind: ErrorKind) {
        self.failure.get_or_insert(kind);
        self.token = Token::END_OF_LINE;
    }

    #[inline(always)]
    pub fn fail_with(&mut self, kind: ErrorKind, detail: impl Display) {
        if cfg!(feature = "error-details") && self.failure.is_none() {
            self.detail.set(detail);
        }
        self.fail(kind);
    }

    /// Reports an error at an earlier token.
    #[inline(always)]
    pub fn fail_at(&mut self, offset: usize, kind: ErrorKind, detail: impl Display) {
        if self.failure.is_none() {
            self.start = offset;
        }
        self.fail_with(kind, detail);
    }

    #[inline(always)]
    pub fn fail_without(&mut self, feature: Feature) {
        self.fail_with(ErrorKind::FeatureOff, format_args!("needs the `{}` feature", feature.name()));
    }

    /// The value of `result`; or reports its error and gives the default.
    #[inline(always)]
    pub fn checked<T: Default>(&mut self, result: Result<T, ErrorKind>) -> T {
        result.unwrap_or_else(|kind| {
            self.fail(kind);
            T::default()
        })
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline)]
    pub fn byte(&mut self, offset: usize) -> u8 {
        let byte = self.source.byte(offset);
        self.checked(byte).unwrap_or(0)
    }

    /// The text between two offsets, for a message.
    #[inline(always)]
    pub fn excerpt(&mut self, start: usize, end: usize) -> Note<{ cfg!(feature = "error-details") as usize * 40 }> {
        Note::of((start..end).map(|offset| self.byte(offset)))
    }

    pub fn start_line(&mut self, offset: usize) {
        if !SMALL_CHIP {
            self.line_start = offset;
        }
        self.jump(offset);
    }

    /// Reads the token at `offset`.
    pub fn jump(&mut self, offset: usize) {
        if self.failure.is_none() {
            (self.token, self.end) = (Token::END_OF_LINE, offset);
            self.advance();
        }
    }

    pub fn skip_rest_of_line(&mut self) {
        let end = text::line_end(self.source, self.end);
        let end = self.checked(end);
        self.jump(end);
    }

    /// Takes the token if it is `wanted`.
    #[inline(never)]
    pub fn eat(&mut self, wanted: Token) -> bool {
        let is_wanted = self.token == wanted;
        if is_wanted {
            self.advance();
        }
        is_wanted
    }

    /// Reads the next token. It never passes the end of the line.
    #[inline(never)]
    pub fn advance(&mut self) {
        if self.failure.is_some() {
            return;
        }
        let mut start = self.end;
        let first = text::skip_blanks(self.source, &mut start);
        let touches_variable = self.token == Token::VARIABLE && start == self.end;
        let first = self.checked(first);
        (self.start, self.end) = (start, start + 1);
        let token = match first {
            b'a'..=b'z' | b'A'..=b'Z' => self.name(first, touches_variable),
            b'0'..=b'9' => self.literal(),
            b'=' => Token::EQUAL,
            b'+' => Token::PLUS,
            b'-' => Token::MINUS,
            b'*' => Token::STAR,
            b'/' => Token::SLASH,
            b'<' | b'>' => self.comparison(first),
            b'(' | b')' | b',' | b':' | b';' | b'[' | b']' => Token(first),
            b'"' => self.text(),
            _ => self.other(first),
        };
        if !SMALL_CHIP && self.end.saturating_sub(self.line_start) > LONGEST_LINE {
            self.fail_with(ErrorKind::TooComplex, format_args!("a line may have at most {LONGEST_LINE} bytes"));
        }
        if self.failure.is_none() {
            self.token = token;
        }
    }

    #[inline]
    fn comparison(&mut self, first: u8) -> Token {
        let (token, is_pair) = match (first, self.byte(self.end)) {
            (b'<', b'>') => (Token::UNEQUAL, true),
            (b'<', b'=') => (Token::AT_MOST, true),
            (b'<', _) => (Token::LESS, false),
            (_, b'=') => (Token::AT_LEAST, true),
            _ => (Token::GREATER, false),
        };
        self.end += usize::from(is_pair);
        token
    }

    #[inline]
    fn literal(&mut self) -> Token {
        let (mut at, radix_of_zero) = (self.start, self.settings.dialect.grammar().radix_of_zero);
        match number::scan(|offset| self.byte(offset), &mut at, radix_of_zero) {
            Ok(number) => self.number = number,
            Err(ErrorKind::FeatureOff) => self.fail_without(Feature::HexBin),
            Err(kind @ ErrorKind::Syntax) => self.fail_with(kind, "a digit does not belong to this number's base"),
            Err(kind) => self.fail_with(kind, format_args!("it does not fit {} bits", size_of::<N>() * 8)),
        }
        self.end = at;
        Token::NUMBER
    }

    #[inline]
    fn text(&mut self) -> Token {
        loop {
            let byte = self.byte(self.end);
            self.end += 1;
            if text::ends_line(byte) {
                self.fail_with(ErrorKind::Syntax, "the closing quote is missing");
            } else if byte != b'"' {
                continue;
            }
            return Token::TEXT;
        }
    }

    #[inline]
    fn other(&mut self, first: u8) -> Token {
        if let Some(token) = self.settings.dialect.symbol(first) {
            return token;
        }
        let is_utf16 = cfg!(feature = "lenient-text") && self.start == 0 && first >= 0xfe && self.byte(1) == first ^ 1;
        if is_utf16 {
            self.fail_with(ErrorKind::Syntax, "the text is UTF-16; save it as UTF-8");
        } else if text::ends_line(first) || text::ends_text(first) {
            self.end = self.start;
        } else {
            self.fail_at_stray_character();
        }
        Token::END_OF_LINE
    }

    #[inline(always)]
    fn fail_at_stray_character(&mut self) {
        if !cfg!(feature = "error-details") {
            return self.fail(ErrorKind::Syntax);
        }
        let (first, excerpt) = (self.byte(self.start), self.excerpt(self.start, self.start + 4));
        match excerpt.as_str().chars().next() {
            Some(quote @ ('\u{2018}'..='\u{201f}' | '«' | '»')) => self.fail_with(
                ErrorKind::Syntax,
                format_args!("{quote} is a typographic quote; write a plain \" instead"),
            ),
            Some(stray) => self.fail_with(ErrorKind::Syntax, format_args!("unexpected character {stray:?}")),
            None => self.fail_with(ErrorKind::Syntax, format_args!("unexpected byte {first:#04x}")),
        }
    }
}
