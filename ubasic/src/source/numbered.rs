//! Finds numbered lines in a text without reading all of it each time.
//!
//! A position here is the start of the text or the end of a line, and stands for the line after it.

use core::ops::Range;

use super::{Source, text::Scanner};
use crate::error::{ErrorKind, Line};

/// A line that has a number.
#[derive(Clone, Copy)]
pub(crate) struct Numbered {
    /// Where the number starts.
    pub start: usize,
    pub label: Line,
}

impl<S: Source> Scanner<'_, S> {
    /// Moves from a position to the end of the next numbered line, if that one's position is before `end`.
    fn next_numbered(&mut self, end: usize) -> Option<Numbered> {
        loop {
            (self.offset < end && self.find_word()).then_some(())?;
            let (start, label) = (self.offset, self.label());
            self.failure.take_if(|&mut kind| kind == ErrorKind::NumberTooLarge);
            self.skip_line();
            if let Some(label) = label {
                return Some(Numbered { start, label });
            }
        }
    }

    /// The first line whose number is at least `wanted`, between two positions where the numbers rise.
    pub fn bisect(&mut self, Range { mut start, mut end }: Range<usize>, wanted: Line) -> Option<Numbered> {
        let mut best = None;
        while start < end {
            let middle = start + (end - start) / 2;
            self.seek(middle);
            if middle > start {
                self.skip_line();
            }
            match self.next_numbered(end) {
                Some(line) if line.label < wanted => start = self.offset,
                line => (best, end) = (line.or(best), middle),
            }
        }
        best
    }
}

/// Past this many stretches, the rest of a text is searched line by line.
const STRETCHES: usize = 8;

/// The part of a text that has been searched, as stretches of rising numbers. Its size is fixed.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineIndex {
    /// The position at which each stretch ends. The last that is in use is still growing.
    ends: [usize; STRETCHES],
    growing: usize,
    last: Option<Line>,
}

impl LineIndex {
    /// Where the first line numbered `wanted` starts.
    pub fn find(&mut self, text: &mut Scanner<'_, impl Source>, wanted: Line) -> Option<usize> {
        let mut start = 0;
        for &end in self.ends.iter().take(self.growing + 1) {
            if let Some(line) = text.bisect(start..end, wanted).filter(|line| line.label == wanted) {
                return Some(line.start);
            }
            start = end;
        }
        text.seek(start);
        let mut is_indexing = true;
        loop {
            let line = text.next_numbered(usize::MAX).filter(|_| text.failure.is_none())?;
            is_indexing = is_indexing && self.extend(line, text.offset).is_some();
            if line.label == wanted {
                return Some(line.start);
            }
        }
    }

    /// Takes in the next line, which ends at `end`, if there is room.
    fn extend(&mut self, line: Numbered, end: usize) -> Option<()> {
        let stretch = self.growing + usize::from(self.last >= Some(line.label));
        *self.ends.get_mut(stretch)? = end;
        (self.growing, self.last) = (stretch, Some(line.label));
        Some(())
    }
}
