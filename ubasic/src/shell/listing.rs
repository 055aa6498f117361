//! The shell's text: the program, a zero, and the line that was typed at the prompt.

use core::ops::{Range, RangeInclusive};

use embedded_io::Write;

use crate::{
    ErrorKind,
    error::Line,
    output,
    source::text::{Scanner, ends_line},
};

/// What a full program leaves, so that a line of 80 characters can still be run.
const RESERVE: usize = 87;

pub(super) fn capacity(text: &[u8]) -> usize {
    text.len().saturating_sub(RESERVE)
}

pub(super) struct Listing<'a, 'm> {
    text: &'a mut &'m mut [u8],
    pub len: usize,
    /// The line that a walk has reached, with its line end, and its number.
    line: Range<usize>,
    label: Option<Line>,
}

impl<'a, 'm> Listing<'a, 'm> {
    #[inline(always)]
    pub fn new(text: &'a mut &'m mut [u8], len: usize) -> Self {
        Self { text, len, line: 0..0, label: None }
    }

    /// Moves to the next line, if there is one.
    #[inline(never)]
    fn advance(&mut self) -> bool {
        let mut text = Scanner::new(self.text);
        text.seek(self.line.end);
        if !text.find_word() || text.offset >= self.len {
            return false;
        }
        self.line.start = text.offset;
        self.label = text.label();
        text.skip_line();
        self.line.end = self.len.min(text.offset + 1);
        true
    }

    /// Puts `new` in place of every line numbered `label`. Gives false, and changes nothing, if it does not fit.
    #[inline(always)]
    pub fn replace(&mut self, label: Line, new: &[u8]) -> bool {
        let (freed, needed) = (self.room_of(label), new.len() + usize::from(!new.is_empty()));
        let fits = needed <= freed || self.len - freed + needed <= capacity(self.text);
        if fits {
            let place = self.remove(label, freed == 0);
            if !new.is_empty() {
                self.shift(place, place + needed);
                self.put_line(place, new);
            }
        }
        fits
    }

    #[inline(never)]
    fn room_of(&mut self, label: Line) -> usize {
        let mut room = 0;
        self.line = 0..0;
        while self.advance() {
            room += if self.label == Some(label) { self.line.end - self.line.start } else { 0 };
        }
        room
    }

    /// Removes the lines numbered `label`, and gives the place for a new one. A loaded program may be
    /// out of order, and then a replaced line keeps its place.
    #[inline(never)]
    fn remove(&mut self, label: Line, is_new: bool) -> usize {
        let mut place = usize::MAX;
        self.line = 0..0;
        while self.advance() {
            let Some(found) = self.label else { continue };
            if found == label || is_new && found > label {
                place = place.min(self.line.start);
            }
            if found == label {
                self.shift(self.line.end, self.line.start);
                self.line.end = self.line.start;
            }
        }
        place.min(self.len)
    }

    /// Writes `line` and a line end, as far as there is room.
    #[inline(never)]
    fn put_line(&mut self, place: usize, mut line: &[u8]) {
        for slot in self.text.get_mut(place..).unwrap_or_default() {
            let [byte, rest @ ..] = line else { return *slot = b'\n' };
            (*slot, line) = (*byte, rest);
        }
    }

    /// Moves the end of the program from one offset to another. `copy_within` could panic.
    #[inline(never)]
    fn shift(&mut self, from: usize, to: usize) {
        let count = self.len - from;
        for step in 0..count {
            let index = if to < from { step } else { count - 1 - step };
            if let (Some(byte), Some(slot)) = (self.text.get(from + index).copied(), self.text.get_mut(to + index)) {
                *slot = byte;
            }
        }
        self.len = to + count;
    }

    /// Drops any padding after a loaded program, ends its last line, and gives its length.
    pub fn tidy(mut self) -> usize {
        self.end_program();
        while self.advance() {}
        let end = self.line.end;
        match self.text.get_mut(end.wrapping_sub(1)..) {
            Some([last, after, ..]) if !ends_line(*last) => (*after, self.line.end) = (b'\n', end + 1),
            Some([last, ..]) => *last = b'\n',
            _ => {}
        }
        self.line.end
    }

    pub fn end_program(&mut self) {
        if let Some(slot) = self.text.get_mut(self.len) {
            *slot = 0;
        }
    }

    /// Puts `line` after the program. The `end` after it keeps a dialect that sorts lines from looking for the next.
    pub fn set_prompt(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        let (start, after) = (self.len + 1, self.len + 2 + line.len());
        let end = self.text.get_mut(after..).and_then(<[u8]>::first_chunk_mut);
        *end.ok_or(ErrorKind::OutOfMemory)? = *b"end\0";
        self.put_line(start, line);
        Ok(())
    }

    /// A line without a number counts as the line above it.
    pub fn list(&mut self, labels: RangeInclusive<Line>, output: &mut impl Write) -> Result<(), ErrorKind> {
        let mut label = 0;
        while self.advance() {
            label = self.label.unwrap_or(label);
            if labels.contains(&label) {
                write_line(self.text, self.line.start, output)?;
            }
        }
        Ok(())
    }
}

#[inline(never)]
pub(super) fn write_line(text: &[u8], start: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
    text.get(start..)
        .unwrap_or_default()
        .iter()
        .take_while(|&&byte| !ends_line(byte))
        .try_for_each(|&byte| output::byte(output, byte))?;
    output::byte(output, b'\n')
}
