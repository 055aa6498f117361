//! The shell's text: the program, a zero, and the line that was typed at the prompt.

use core::ops::{Range, RangeInclusive};

use embedded_io::Write;

use crate::{
    error::{ErrorKind, Line},
    memory::copy_within,
    output,
    source::text::{Scanner, ends_line},
};

/// A zero before the line at the prompt, and after it a line end, `end` and a zero.
const AROUND_PROMPT: usize = 6;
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
    pub fn new(text: &'a mut &'m mut [u8], len: usize) -> Self {
        Self { text, len, line: 0..0, label: None }
    }

    /// Moves to the next line, if there is one.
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

    /// Puts `new` at `place`. Gives false, and changes nothing, if it does not fit.
    pub fn replace(&mut self, place: Range<usize>, new: &[u8]) -> bool {
        let (freed, needed) = (place.end - place.start, new.len() + usize::from(!new.is_empty()));
        let fits = needed <= freed || self.len - freed + needed <= capacity(self.text);
        if fits {
            self.shift(place.end, place.start + needed);
            if !new.is_empty() {
                self.put_line(place.start, new);
            }
        }
        fits
    }

    /// The line numbered `label`, or the empty place where it belongs. A loaded program may be out of
    /// order, and may have the number twice: then this is the line that counts, and the other stays.
    pub fn place_of(&mut self, label: Line, later_counts: bool) -> Range<usize> {
        let mut place = self.len..self.len;
        while self.advance() {
            if self.label == Some(label) && (later_counts || place.is_empty()) {
                place = self.line.clone();
            } else if self.label > Some(label) && place.start == self.len {
                place = self.line.start..self.line.start;
            }
        }
        place
    }

    /// The same, quickly, if the numbers rise.
    pub fn place_in_order(&mut self, label: Line) -> Range<usize> {
        let Some(found) = Scanner::new(self.text).bisect(0..self.len, label) else { return self.len..self.len };
        self.line.end = found.start;
        if found.label == label && self.advance() { self.line.clone() } else { found.start..found.start }
    }

    /// Whether each line's number is higher than all before it.
    pub fn rises(mut self) -> bool {
        let mut last = None;
        while self.advance() {
            if self.label.is_some() && core::mem::replace(&mut last, self.label) >= self.label {
                return false;
            }
        }
        true
    }

    /// Writes `line` and a line end, as far as there is room.
    fn put_line(&mut self, place: usize, mut line: &[u8]) {
        for slot in self.text.get_mut(place..).unwrap_or_default() {
            let [byte, rest @ ..] = line else { return *slot = b'\n' };
            (*slot, line) = (*byte, rest);
        }
    }

    /// Moves the end of the program from one offset to another.
    fn shift(&mut self, from: usize, to: usize) {
        let count = self.len - from;
        self.len = to + count;
        copy_within(self.text, from, to, count);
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

    /// Where the text ends while `line` is at the prompt.
    pub fn end_with_prompt(&self, line: &[u8]) -> usize {
        self.len + RESERVE.max(line.len() + AROUND_PROMPT)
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

pub(super) fn write_line(text: &[u8], start: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
    text.get(start..)
        .unwrap_or_default()
        .iter()
        .take_while(|&&byte| !ends_line(byte))
        .try_for_each(|&byte| output::byte(output, byte))?;
    output::byte(output, b'\n')
}
