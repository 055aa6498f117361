//! Turns text into tokens, one at a time.
//!
//! The first error sticks: the lexer then gives only the end of the line, so the parser unwinds by itself.

use core::fmt::Display;

use crate::{
    compiler::{Grammar, Settings, Token},
    error::{Detail, ErrorKind, Note},
    feature::{DETAILS, Feature, Gated, SMALL_CHIP, gated},
    number::Scalar,
    source::{
        Source,
        text::{self, Scanner},
    },
};

/// The longest line, in bytes. It bounds what looking ahead can cost.
pub(crate) const LONGEST_LINE: usize = 32_000;

#[repr(C)]
pub(crate) struct Lexer<'a, N, S> {
    /// It stands just after the token.
    pub text: Scanner<'a, S>,
    pub token: Token,
    /// Where the token starts; after an error, where the error is.
    pub start: usize,
    /// The value of a `NUMBER`.
    pub number: N,
    /// Whether that is meant as a signed number: it is written in decimal, and is no line number.
    pub is_signed: bool,
    /// The register of a `VARIABLE`, or the index of a `WORD`.
    pub index: u16,
    /// The statement that has the same name as the `WORD`, which is a variable.
    pub twin: gated!(Option<u16>, "strings"),
    pub statement_start: usize,
    pub settings: Settings<'a>,
    /// A small chip cannot hold a line that is too long.
    line_start: Gated<usize, { !SMALL_CHIP as usize }>,
    pub detail: Detail,
    #[cfg(feature = "tools")]
    pub transcript: Option<&'a mut crate::compiler::Transcript>,
}

impl<'a, N: Scalar, S: Source> Lexer<'a, N, S> {
    pub fn new(source: &'a mut S, settings: Settings<'a>) -> Self {
        Self {
            text: Scanner::new(source),
            token: Token::END_OF_LINE,
            start: 0,
            number: N::ZERO,
            is_signed: false,
            index: 0,
            twin: Gated::new(None),
            statement_start: 0,
            settings,
            line_start: Gated::new(0),
            detail: Detail::NONE,
            #[cfg(feature = "tools")]
            transcript: None,
        }
    }

    pub fn grammar(&self) -> Grammar {
        self.settings.dialect.grammar()
    }

    pub fn has_failed(&self) -> bool {
        self.text.failure.is_some()
    }

    /// Reports an error at the current token.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn fail(&mut self, kind: ErrorKind) {
        self.text.failure.get_or_insert(kind);
        self.token = Token::END_OF_LINE;
    }

    pub fn fail_with(&mut self, kind: ErrorKind, detail: impl Display) {
        if DETAILS && !self.has_failed() {
            self.detail.set(detail);
        }
        self.fail(kind);
    }

    /// Reports an error at an earlier token.
    pub fn fail_at(&mut self, offset: usize, kind: ErrorKind, detail: impl Display) {
        if !self.has_failed() {
            self.start = offset;
        }
        self.fail_with(kind, detail);
    }

    pub fn fail_without(&mut self, feature: Feature) {
        if cfg!(feature = "error-texts") && !self.has_failed() {
            self.detail.set_missing(feature);
        }
        self.fail(ErrorKind::FeatureOff);
    }

    /// The token's text without `trim` bytes at each end, for a message.
    pub fn excerpt(&mut self, trim: usize) -> Note<{ DETAILS as usize * 40 }> {
        Note::of((self.start + trim..self.text.offset.saturating_sub(trim)).map(|offset| self.text.peek(offset)))
    }

    /// Reads the first token of the statements that start where the scanner stands.
    pub fn start_line(&mut self) {
        self.line_start.set(self.text.offset);
        self.transcribe_line();
        self.token = Token::END_OF_LINE;
        self.advance();
    }

    /// Reads the token at `offset`, where a value may stand.
    pub fn jump(&mut self, offset: usize) {
        self.token = if crate::feature::SMALL_CHIP { Token::END_OF_LINE } else { Token::COMMA };
        self.text.seek(offset);
        self.advance();
    }

    pub fn skip_rest_of_line(&mut self) {
        self.text.skip_line();
        self.advance();
    }

    /// Takes the token if it is `wanted`.
    pub fn eat(&mut self, wanted: Token) -> bool {
        if self.token != wanted {
            return false;
        }
        self.advance();
        true
    }

    /// Reads the next token, and gives it. It never passes the end of the line.
    pub fn advance(&mut self) -> Token {
        let token = if self.has_failed() { Token::END_OF_LINE } else { self.read() };
        if self.line_start.get().is_some_and(|start| self.text.offset.saturating_sub(start) > LONGEST_LINE) {
            self.fail_with(ErrorKind::TooComplex, format_args!("a line may have at most {LONGEST_LINE} bytes"));
        }
        self.token = if self.has_failed() { Token::END_OF_LINE } else { token };
        self.transcribe(Some(self.token), self.text.offset);
        self.token
    }

    fn read(&mut self) -> Token {
        let first = if self.text.byte.is_ascii_graphic() { self.text.byte } else { self.text.skip_blanks() };
        self.start = self.text.offset;
        if first.is_ascii_alphabetic() {
            return self.name(first);
        }
        if first.is_ascii_digit() {
            return self.literal();
        }
        if !N::IS_WHOLE && first == b'.' {
            return self.point();
        }
        let mut symbols = self.settings.dialect.symbols();
        let token = loop {
            match (symbols.take(), Token(symbols.take())) {
                (symbol, token) if symbol == first => break token,
                (0, _) => return self.end_or_stray(first),
                _ => {}
            }
        };
        match token {
            Token::END_OF_LINE => return token,
            Token::TEXT => self.quoted(),
            _ if let Some(token) = self.settings.dialect.token(self, token) => return token,
            _ => {}
        }
        let second = self.text.bump();
        if matches!(token, Token::LESS | Token::GREATER) { self.comparison(token, second) } else { token }
    }

    /// A comparison's token has a bit for each outcome, so its symbols add up.
    fn comparison(&mut self, first: Token, second: u8) -> Token {
        let second = match second {
            b'=' => Token::EQUAL,
            b'>' if first == Token::LESS => Token::GREATER,
            b'<' | b'>' if self.grammar().has_shift_symbols && (second == b'<') == (first == Token::LESS) => {
                self.text.bump();
                return if second == b'<' { Token::SHL_WORD } else { Token::SHR_WORD };
            }
            _ => return first,
        };
        self.text.bump();
        Token(first.0 | second.0)
    }

    /// Moves to the closing quote.
    fn quoted(&mut self) {
        loop {
            let byte = self.text.bump();
            if text::ends_line(byte) {
                self.fail_with(ErrorKind::Syntax, "the closing quote is missing");
            } else if byte != b'"' {
                continue;
            }
            return;
        }
    }

    fn end_or_stray(&mut self, first: u8) -> Token {
        if cfg!(feature = "lenient-text") && self.start == 0 && first >= 0xfe && self.text.peek(1) == first ^ 1 {
            self.fail_with(ErrorKind::Syntax, "the text is UTF-16; save it as UTF-8");
        } else if !text::ends_text(first) {
            self.fail_at_stray_character(first);
        }
        Token::END_OF_LINE
    }

    fn fail_at_stray_character(&mut self, first: u8) {
        if !DETAILS {
            return self.fail(ErrorKind::Syntax);
        }
        let bytes = Note::<4>::of((self.start..).map(|offset| self.text.peek(offset)));
        match bytes.as_str().chars().next() {
            Some(quote @ ('\u{2018}'..='\u{201f}' | '«' | '»')) => {
                self.fail_with(
                    ErrorKind::Syntax,
                    format_args!("{quote} is a typographic quote; write a plain \" instead"),
                );
            }
            Some(stray) => self.fail_with(ErrorKind::Syntax, format_args!("unexpected character {stray:?}")),
            None => self.fail_with(ErrorKind::Syntax, format_args!("unexpected byte {first:#04x}")),
        }
    }
}
