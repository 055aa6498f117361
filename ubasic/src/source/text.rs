//! The lines of a source text, found without lexing them.

use super::Source;
use crate::{
    ErrorKind,
    error::{Line, Position},
    number::Scalar,
};

/// The byte at `offset`, or 0 past the end.
#[cfg_attr(target_arch = "avr", inline(never))]
pub(crate) fn byte(source: &mut impl Source, offset: usize) -> Result<u8, ErrorKind> {
    Ok(source.byte(offset)?.unwrap_or(0))
}

/// Whether `byte` ends the text where a word could start: a C string's end, the DOS end mark or
/// erased EEPROM.
#[inline(always)]
pub(crate) fn ends_text(byte: u8) -> bool {
    matches!(byte, 0 | 0x1a | 0xff)
}

#[inline(always)]
pub(crate) fn ends_line(byte: u8) -> bool {
    matches!(byte, 0 | b'\n' | b'\r')
}

/// Moves past the blanks at `*offset`, and gives the byte after them.
#[inline]
pub(crate) fn skip_blanks(source: &mut impl Source, offset: &mut usize) -> Result<u8, ErrorKind> {
    loop {
        *offset += match source.byte(*offset)?.unwrap_or(0) {
            b' ' | b'\t' => 1,
            // A form feed, a no-break space in Latin-1 and in UTF-8, and the byte-order mark.
            0x0c | 0xa0 if cfg!(feature = "lenient-text") => 1,
            0xc2 if cfg!(feature = "lenient-text") && byte(source, *offset + 1)? == 0xa0 => 2,
            0xef if cfg!(feature = "lenient-text") && source.array(*offset + 1)? == Some([0xbb, 0xbf]) => 3,
            other => return Ok(other),
        };
    }
}

/// Moves past the line number at `*offset`, if there is one, and gives it.
#[inline(never)]
pub(crate) fn label(source: &mut impl Source, offset: &mut usize) -> Result<Option<Line>, ErrorKind> {
    #[cfg(target_pointer_width = "16")]
    type Digits = i16;
    #[cfg(not(target_pointer_width = "16"))]
    type Digits = i32;

    let mut next = skip_blanks(source, offset)?;
    let mut number: Option<Digits> = None;
    while next.is_ascii_digit() {
        number = Some(number.unwrap_or(0).with_digit(10, next - b'0').ok_or(ErrorKind::NumberTooLarge)?);
        *offset += 1;
        next = source.byte(*offset)?.unwrap_or(0);
    }
    Ok(number.map(Digits::cast_unsigned))
}

/// Where the line that holds `offset` ends.
#[inline]
pub(crate) fn line_end(source: &mut impl Source, mut offset: usize) -> Result<usize, ErrorKind> {
    while !ends_line(source.byte(offset)?.unwrap_or(0)) {
        offset += 1;
    }
    Ok(offset)
}

/// Where the first line at or after `offset` has its first word, or `None` if the text ends first.
#[inline(never)]
pub(crate) fn first_word(source: &mut impl Source, mut offset: usize) -> Result<Option<usize>, ErrorKind> {
    loop {
        match skip_blanks(source, &mut offset)? {
            b'\n' | b'\r' => offset += 1,
            b'#' if cfg!(feature = "lenient-text") && offset <= 3 && byte(source, offset + 1)? == b'!' => {
                offset = line_end(source, offset)?;
            }
            // UTF-16 must be refused by the lexer, not taken for an empty text.
            0xff if cfg!(feature = "lenient-text") && offset == 0 && byte(source, 1)? == 0xfe => return Ok(Some(0)),
            other => return Ok((!ends_text(other)).then_some(offset)),
        }
    }
}

/// Where the line after the one that holds `offset` has its first word.
pub(crate) fn next_line(source: &mut impl Source, offset: usize) -> Result<Option<usize>, ErrorKind> {
    let end = line_end(source, offset)?;
    first_word(source, end)
}

/// Turns offsets into lines and columns. It counts on from the last offset, so a series of rising
/// offsets costs one pass.
#[derive(Clone, Copy, Default)]
pub(crate) struct Locator {
    offset: usize,
    line_start: usize,
    lines_before: Line,
    columns_before: Line,
    previous: u8,
}

impl Locator {
    /// The position of `offset`, or an unknown one if the source fails.
    #[inline]
    pub fn locate(&mut self, source: &mut impl Source, offset: usize) -> Position {
        if offset < self.offset {
            *self = Self::default();
        }
        while self.offset < offset {
            let Ok(next) = byte(source, self.offset) else { return Position::default() };
            self.offset += 1;
            if next == b'\r' || next == b'\n' {
                self.lines_before = self.lines_before.wrapping_add(Line::from(next == b'\r' || self.previous != b'\r'));
                (self.line_start, self.columns_before) = (self.offset, 0);
            } else if next & 0xc0 != 0x80 {
                // The bytes that continue a UTF-8 character take no column.
                self.columns_before = self.columns_before.wrapping_add(1);
            }
            self.previous = next;
        }
        Position {
            line: self.lines_before.wrapping_add(1),
            column: self.columns_before.wrapping_add(1),
            label: label(source, &mut { self.line_start }).unwrap_or(None),
        }
    }
}
