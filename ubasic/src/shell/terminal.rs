//! Line editing on a serial terminal.

use embedded_io::{ErrorType, Write};

use crate::{error::ErrorKind, output};

const BREAK: u8 = 3;
const BACKSPACE: u8 = 8;
const CANCEL: u8 = 0x18;
const ESCAPE: u8 = 0x1b;
const DELETE: u8 = 0x7f;

/// What a [`Terminal`] sends at the end of a line. It accepts all three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// A line feed.
    Lf,
    /// A carriage return.
    Cr,
    /// Both.
    CrLf,
}

/// What a byte has completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typed<'a> {
    /// A line, without its line end.
    Line(&'a [u8]),
    /// A line that did not fit, and is dropped as a whole.
    TooLong,
    /// Ctrl-C, which drops the line.
    Break,
    /// A line with a Ctrl-X in it, which is dropped as a whole. A receiver marks with that where it has lost bytes.
    Damaged,
}

#[derive(Clone, Copy, Debug)]
enum Condition {
    Whole,
    TooLong,
    Damaged,
}

/// The output to a terminal, and the editor of the line that is typed there: backspace and DEL,
/// and the cursor keys for left and right.
#[derive(Debug)]
pub struct Terminal<W> {
    /// Where the bytes go.
    pub output: W,
    /// Whether what is typed is sent back. At first it is.
    pub echoes: bool,
    /// At first this is [`LineEnd::CrLf`].
    pub line_end: LineEnd,
    len: u8,
    cursor: u8,
    /// The last byte; within an escape sequence, `ESCAPE` or `[`.
    last: u8,
    is_escaped: bool,
    condition: Condition,
}

impl<W: Write> Terminal<W> {
    /// A terminal with an empty line.
    pub const fn new(output: W) -> Self {
        Self {
            output,
            echoes: true,
            line_end: LineEnd::CrLf,
            len: 0,
            cursor: 0,
            last: 0,
            is_escaped: false,
            condition: Condition::Whole,
        }
    }

    /// Takes a byte that was received. `line` holds the line, of up to 255 bytes, from call to call.
    pub fn feed<'a>(&mut self, byte: u8, line: &'a mut [u8]) -> Option<Typed<'a>> {
        let last = core::mem::replace(&mut self.last, byte);
        let is_escaped = core::mem::replace(&mut self.is_escaped, byte == ESCAPE);
        match byte {
            b'\n' if last == b'\r' => {}
            b'\r' | b'\n' | BREAK => {
                self.echo(b'\n');
                let typed = match self.condition {
                    Condition::Whole => line.get(..self.len.into()).map_or(Typed::TooLong, Typed::Line),
                    Condition::TooLong => Typed::TooLong,
                    Condition::Damaged => Typed::Damaged,
                };
                (self.len, self.cursor, self.condition) = (0, 0, Condition::Whole);
                return Some(if byte == BREAK { Typed::Break } else { typed });
            }
            CANCEL => self.condition = Condition::Damaged,
            b'[' | b'O' | b'0'..=b';' if is_escaped => self.is_escaped = true,
            b'D' if is_escaped && self.cursor > 0 => {
                self.cursor -= 1;
                self.echo(BACKSPACE);
            }
            b'C' if is_escaped && self.cursor < self.len => self.echo_right(line),
            b'~' if is_escaped && last == b'3' && self.cursor < self.len => self.remove(line),
            _ if is_escaped => {}
            BACKSPACE | DELETE if self.cursor > 0 => {
                self.cursor -= 1;
                self.echo(BACKSPACE);
                self.remove(line);
            }
            b'\t' | b' '..DELETE | 0x80.. => self.insert(byte, line),
            _ => {}
        }
        None
    }

    fn insert(&mut self, mut byte: u8, line: &mut [u8]) {
        if usize::from(self.len) >= line.len() || self.len == u8::MAX {
            self.condition = Condition::TooLong;
            return;
        }
        line.iter_mut()
            .skip(self.cursor.into())
            .take(usize::from(self.len - self.cursor) + 1)
            .for_each(|slot| core::mem::swap(slot, &mut byte));
        self.len += 1;
        self.redraw(line, self.cursor + 1);
    }

    /// The rest moves left, and a blank covers its last character.
    fn remove(&mut self, line: &mut [u8]) {
        let mut byte = b' ';
        line.iter_mut()
            .take(self.len.into())
            .skip(self.cursor.into())
            .rev()
            .for_each(|slot| core::mem::swap(slot, &mut byte));
        self.redraw(line, self.cursor);
        self.len -= 1;
    }

    /// Shows the line from the cursor on, and goes back to `cursor`.
    fn redraw(&mut self, line: &[u8], cursor: u8) {
        while self.cursor < self.len {
            self.echo_right(line);
        }
        while self.cursor > cursor {
            self.cursor -= 1;
            self.echo(BACKSPACE);
        }
    }

    fn echo_right(&mut self, line: &[u8]) {
        self.echo(line.get(usize::from(self.cursor)).copied().unwrap_or(b' '));
        self.cursor += 1;
    }

    /// An echo that fails loses nothing that was typed.
    fn echo(&mut self, byte: u8) {
        if self.echoes {
            _ = self.send(byte);
        }
    }

    fn send(&mut self, byte: u8) -> Result<(), ErrorKind> {
        if byte == b'\n' && self.line_end != LineEnd::Lf {
            output::byte(&mut self.output, b'\r')?;
        }
        if byte == b'\n' && self.line_end == LineEnd::Cr { Ok(()) } else { output::byte(&mut self.output, byte) }
    }
}

impl<W> ErrorType for Terminal<W> {
    type Error = embedded_io::ErrorKind;
}

impl<W: Write> Write for Terminal<W> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        bytes.first().map_or(Ok(0), |&byte| self.send(byte).map(|()| 1).map_err(|_| embedded_io::ErrorKind::Other))
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        self.output.flush().map_err(|_| embedded_io::ErrorKind::Other)
    }
}
