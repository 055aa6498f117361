//! The shell's text: the program, a zero, and the line that was typed at the prompt.

use core::ops::{Range, RangeInclusive};

use embedded_io::Write;

use crate::{
    ErrorKind,
    error::Line,
    flash::rom,
    output,
    source::text::{Scanner, ends_line},
};

/// What a full program leaves, so that a line of 80 characters can still be run.
const RESERVE: usize = 87;

pub(super) fn capacity(text: &[u8]) -> usize {
    text.len().saturating_sub(RESERVE)
}

pub(super) struct Listing<'a, 'm> {
    pub text: &'a mut &'m mut [u8],
    pub len: usize,
}

impl Listing<'_, '_> {
    /// Moves `line` to the next line, with its line end, and gives its number: `None` if there are no more.
    #[inline(never)]
    fn advance(&mut self, line: &mut Range<usize>) -> Option<Option<Line>> {
        let mut text = Scanner::new(self.text);
        text.seek(line.end);
        (text.find_word() && text.offset < self.len).then_some(())?;
        let (start, label) = (text.offset, text.label());
        text.skip_line();
        *line = start..self.len.min(text.offset + 1);
        Some(label)
    }

    /// Puts `new` in place of every line numbered `label`, and gives the new length.
    #[inline(never)]
    pub fn replace(mut self, label: Line, new: &[u8]) -> Result<usize, ErrorKind> {
        let (mut line, mut freed, needed) = (0..0, 0, new.len() + usize::from(!new.is_empty()));
        while let Some(found) = self.advance(&mut line) {
            freed += if found == Some(label) { line.len() } else { 0 };
        }
        if needed > freed && self.len - freed + needed > capacity(self.text) {
            return Err(ErrorKind::OutOfMemory);
        }
        // A loaded program may be out of order, and then a replaced line keeps its place.
        let (mut line, mut place) = (0..0, None);
        while let Some(found) = self.advance(&mut line) {
            if found == Some(label) || freed == 0 && found > Some(label) {
                place.get_or_insert(line.start);
            }
            if found == Some(label) {
                self.shift(line.end, line.start);
                line.end = line.start;
            }
        }
        let place = place.unwrap_or(self.len);
        self.shift(place, place + needed);
        self.text
            .iter_mut()
            .skip(place)
            .take(needed)
            .zip(new.iter().chain(b"\n"))
            .for_each(|(slot, &byte)| *slot = byte);
        Ok(self.len)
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
        let mut line = 0..0;
        while self.advance(&mut line).is_some() {}
        match line.end.checked_sub(1).and_then(|last| self.text.get_mut(last..)) {
            Some([last, after, ..]) if !ends_line(*last) => (*after, line.end) = (b'\n', line.end + 1),
            Some([last, ..]) => *last = b'\n',
            _ => {}
        }
        line.end
    }

    pub fn end_program(&mut self) {
        self.text.get_mut(self.len).into_iter().for_each(|slot| *slot = 0);
    }

    /// Puts `line` after the program. The `end` after it keeps a dialect that sorts lines from looking for the next.
    pub fn set_prompt(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        let mut slots = self.text.iter_mut().skip(self.len + 1);
        let mut bytes = line.iter().copied().chain(rom!("\nend").until(0)).chain([0]);
        bytes.try_for_each(|byte| slots.next().map(|slot| *slot = byte)).ok_or(ErrorKind::OutOfMemory)
    }

    /// A line without a number counts as the line above it.
    pub fn list(&mut self, labels: RangeInclusive<Line>, output: &mut impl Write) -> Result<(), ErrorKind> {
        let (mut line, mut label) = (0..0, 0);
        while let Some(found) = self.advance(&mut line) {
            label = found.unwrap_or(label);
            if labels.contains(&label) {
                write_line(self.text, line.start, output)?;
            }
        }
        Ok(())
    }
}

#[inline(never)]
pub(super) fn write_line(text: &[u8], start: usize, output: &mut impl Write) -> Result<(), ErrorKind> {
    text.iter().skip(start).take_while(|&&byte| !ends_line(byte)).try_for_each(|&byte| output::byte(output, byte))?;
    output::byte(output, b'\n')
}
