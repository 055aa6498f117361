//! Reads a source text byte by byte, and finds its lines without lexing them.

use super::Source;
use crate::{
    error::{ErrorKind, Line, Position},
    number::Scalar,
};

const LENIENT: bool = cfg!(feature = "lenient-text");

/// Whether `byte` ends the text where a word could start: a C string's end, the DOS end mark or
/// erased EEPROM.
pub(crate) fn ends_text(byte: u8) -> bool {
    matches!(byte, 0 | 0x1a | 0xff)
}

pub(crate) fn ends_line(byte: u8) -> bool {
    byte <= b'\r' && matches!(byte, 0 | b'\n' | b'\r')
}

/// A place in a text. Past the end, and after a failed read, it reads zeros.
///
/// The first failure sticks, and callers look at it when they are done. Passing a `Result` up from
/// every step would cost kilobytes of AVR flash.
#[repr(C)]
pub(crate) struct Scanner<'a, S> {
    /// The byte at `offset`.
    pub byte: u8,
    pub failure: Option<ErrorKind>,
    pub offset: usize,
    pub source: &'a mut S,
}

impl<'a, S: Source> Scanner<'a, S> {
    /// It has read nothing yet: [`seek`](Self::seek) first.
    pub fn new(source: &'a mut S) -> Self {
        Self { byte: 0, failure: None, offset: 0, source }
    }

    #[inline]
    fn read(&mut self, offset: usize) -> u8 {
        match self.source.byte(offset) {
            Ok(byte) => byte,
            Err(ErrorKind::EndOfInput) => 0,
            Err(kind) => {
                self.failure.get_or_insert(kind);
                0
            }
        }
    }

    /// The byte at `offset`, wherever the scanner stands.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn peek(&mut self, offset: usize) -> u8 {
        self.read(offset)
    }

    /// Moves to `offset`, and gives the byte there.
    #[cfg_attr(target_arch = "avr", inline(never))]
    #[cfg_attr(not(target_arch = "avr"), inline)]
    pub fn seek(&mut self, offset: usize) -> u8 {
        self.offset = offset;
        self.byte = self.read(offset);
        self.byte
    }

    /// Moves on by one, and gives the byte there.
    #[inline]
    pub fn bump(&mut self) -> u8 {
        self.offset = self.offset.wrapping_add(1);
        self.byte = self.read(self.offset);
        self.byte
    }

    /// Moves past blanks, and gives the byte after them.
    #[inline]
    pub fn skip_blanks(&mut self) -> u8 {
        let mut byte = self.byte;
        while byte == b' ' || byte == b'\t' || LENIENT && !byte.is_ascii_graphic() && self.at_odd_blank() {
            byte = self.bump();
        }
        byte
    }

    /// Moves to the last byte of a form feed, a no-break space in Latin-1 or UTF-8, or a byte-order mark.
    fn at_odd_blank(&mut self) -> bool {
        let (byte, offset) = (self.byte, self.offset);
        let more = match byte {
            0x0c | 0xa0 => 0,
            0xc2 if self.peek(offset + 1) == 0xa0 => 1,
            0xef if self.peek(offset + 1) == 0xbb && self.peek(offset + 2) == 0xbf => 2,
            _ => return false,
        };
        self.offset += more;
        true
    }

    /// Moves past the line number that is next, and gives it.
    pub fn label(&mut self) -> Option<Line> {
        let mut number = Line::cast_signed(0);
        self.byte.is_ascii_digit().then_some(())?;
        while self.byte.is_ascii_digit() {
            let Some(longer) = number.with_digit(10, self.byte - b'0') else {
                self.failure.get_or_insert(ErrorKind::NumberTooLarge);
                return None;
            };
            number = longer;
            self.bump();
        }
        Some(number.cast_unsigned())
    }

    /// Moves to the end of the line.
    pub fn skip_line(&mut self) {
        let mut byte = self.byte;
        while !ends_line(byte) {
            byte = self.bump();
        }
    }

    /// Moves over blanks and line ends to the first word of a line. Gives false if the text ends first.
    pub fn find_word(&mut self) -> bool {
        loop {
            let (byte, offset) = (self.skip_blanks(), self.offset);
            match byte {
                b'\n' | b'\r' => _ = self.bump(),
                b'#' if LENIENT && offset <= 3 && self.peek(offset + 1) == b'!' => self.skip_line(),
                // UTF-16 must be refused by the lexer, not taken for an empty text.
                0xff if LENIENT && offset == 0 && self.peek(1) == 0xfe => return true,
                _ => return !ends_text(byte),
            }
        }
    }
}

/// Turns offsets into lines and columns. It counts on from the last offset, so a series of rising
/// offsets costs one pass.
#[derive(Clone, Copy, Default)]
pub(crate) struct Locator {
    offset: usize,
    line_start: usize,
    lines_before: Line,
    columns_before: Line,
}

impl Locator {
    /// Sets `position` to that of `offset`, unless the source fails.
    #[inline]
    pub fn locate(&mut self, text: &mut Scanner<'_, impl Source>, offset: usize, position: &mut Position) {
        if offset < self.line_start {
            *self = Self::default();
        } else if offset < self.offset {
            (self.offset, self.columns_before) = (self.line_start, 0);
        }
        text.seek(self.offset);
        // A medium that is gone may take long over each read.
        while text.offset < offset && text.failure.is_none() {
            let (byte, next) = (text.byte, text.bump());
            if byte == b'\n' || byte == b'\r' && next != b'\n' {
                (self.lines_before, self.columns_before) = (self.lines_before.wrapping_add(1), 0);
                self.line_start = text.offset;
            } else if byte & 0xc0 != 0x80 {
                // The bytes that continue a UTF-8 character take no column.
                self.columns_before = self.columns_before.wrapping_add(1);
            }
        }
        self.offset = offset;
        if text.failure.is_none() {
            text.seek(self.line_start);
            text.skip_blanks();
            *position =
                Position::new(self.lines_before.wrapping_add(1), self.columns_before.wrapping_add(1), text.label());
        }
    }
}
