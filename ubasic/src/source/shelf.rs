//! A shell's subprograms, which lie at the far end of the buffer that holds its program.
//!
//! From the end downwards, each has a head, its path, a zero, and its text. They are numbered from 1 in that order.

use core::ops::Range;

use super::{Source, path::ProgramPath};
use crate::{error::ErrorKind, feature::Gated};

pub(crate) const HAS_SHELF: bool = cfg!(all(feature = "shell", feature = "subprograms"));

/// The length of the text in four bytes, and that of the path in one.
const HEAD: usize = 5;

#[derive(Clone)]
pub(crate) struct Record {
    pub text: Range<usize>,
    pub path: Range<usize>,
}

impl Record {
    const MAIN: Self = Self { text: 0..0, path: 0..0 };

    /// The one that ends at `end`.
    fn before(buffer: &[u8], end: usize) -> Option<Self> {
        let (rest, &[text_len @ .., path_len]) = buffer.get(..end)?.split_last_chunk::<HEAD>()?;
        let path_start = rest.len().checked_sub(path_len.into())?;
        let text_end = path_start.checked_sub(1)?;
        let text_start = text_end.checked_sub(u32::from_le_bytes(text_len) as usize)?;
        Some(Self { text: text_start..text_end, path: path_start..rest.len() })
    }
}

struct Shelf<S> {
    /// Shows the source as the buffer that it is. Other sources have no shelf, and find their own programs.
    buffer: Option<fn(&S) -> &[u8]>,
    /// The bytes that the records take.
    len: usize,
    selected: (u8, Record),
    /// What a name gives that is not on the shelf.
    missing: Result<u8, ErrorKind>,
}

impl<S> Shelf<S> {
    fn empty(buffer: Option<fn(&S) -> &[u8]>) -> Self {
        Self { buffer, len: 0, selected: (0, Record::MAIN), missing: Err(ErrorKind::UnknownSubprogram) }
    }
}

/// A source, which has a shelf if it is a shell's.
pub(crate) struct Shelved<S> {
    pub source: S,
    shelf: Gated<Shelf<S>, { HAS_SHELF as usize }>,
}

impl<S> Shelved<S> {
    pub fn new(source: S) -> Self {
        Self { source, shelf: Gated::of(Shelf::empty(None)) }
    }

    /// Where the selected program starts in the source.
    pub fn origin(&self) -> usize {
        self.shelf.as_ref().map_or(0, |shelf| shelf.selected.1.text.start)
    }

    fn buffer(&self) -> Option<&[u8]> {
        Some(self.shelf.as_ref()?.buffer?(&self.source))
    }

    /// Where the shelf starts.
    pub fn floor(&self) -> usize {
        self.buffer().zip(self.shelf.as_ref()).map_or(usize::MAX, |(buffer, shelf)| buffer.len() - shelf.len)
    }

    /// The subprograms and their numbers.
    pub fn records(&self) -> impl Iterator<Item = (u8, Record)> {
        let (buffer, floor) = (self.buffer().unwrap_or_default(), self.floor());
        let before = move |end| Record::before(buffer, end).filter(|_| end > floor);
        (1..=u8::MAX).zip(core::iter::successors(before(buffer.len()), move |last| before(last.text.start)))
    }

    pub fn bytes(&self, range: Range<usize>) -> &[u8] {
        self.buffer().and_then(|buffer| buffer.get(range)).unwrap_or_default()
    }

    /// The newest record of this program.
    pub fn record_of(&self, path: &ProgramPath) -> Option<(u8, Record)> {
        self.records().filter(|(_, record)| path.is(self.bytes(record.path.clone()))).last()
    }
}

impl Shelved<&mut [u8]> {
    /// Gives the buffer an empty shelf.
    pub fn clear(&mut self) {
        if let Some(shelf) = self.shelf.as_mut() {
            *shelf = Shelf::empty(Some(|buffer| buffer));
        }
    }

    /// Sets what a name gives that is not on the shelf, and gives what it gave.
    pub fn replace_missing(&mut self, missing: Result<u8, ErrorKind>) -> Result<u8, ErrorKind> {
        self.shelf.as_mut().map_or(missing, |shelf| core::mem::replace(&mut shelf.missing, missing))
    }

    /// Has `load` put a program's text in the room from `start` on, and shelves it unless it is there already.
    pub fn add(
        &mut self,
        path: &ProgramPath,
        start: usize,
        load: impl FnOnce(&mut [u8]) -> Result<usize, ErrorKind>,
    ) -> Result<(), ErrorKind> {
        let (floor, name) = (self.floor(), path.as_bytes());
        let end = floor.saturating_sub(1 + name.len() + HEAD);
        let room = self.source.get_mut(start..end).ok_or(ErrorKind::OutOfMemory)?;
        let len = load(room)?.min(room.len());
        if self.record_of(path).is_some_and(|(_, known)| self.bytes(known.text) == self.bytes(start..start + len)) {
            return Ok(());
        }
        if self.records().count() == usize::from(u8::MAX) {
            return Err(ErrorKind::OutOfMemory);
        }
        for index in (0..len).rev() {
            let byte = self.source.get(start + index).copied().unwrap_or(0);
            self.source.get_mut(end - len + index).into_iter().for_each(|slot| *slot = byte);
        }
        let tail = [0].into_iter().chain(name.iter().copied()).chain((len as u32).to_le_bytes());
        self.source.iter_mut().skip(end).zip(tail.chain([name.len() as u8])).for_each(|(slot, byte)| *slot = byte);
        self.shelf.as_mut().into_iter().for_each(|shelf| shelf.len += floor - (end - len));
        Ok(())
    }
}

impl<S: Source> Source for Shelved<S> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.source.byte(offset.wrapping_add(self.origin()))
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let Some(shelf) = self.shelf.as_ref().filter(|shelf| shelf.buffer.is_some()) else {
            return self.source.find(name);
        };
        let path = ProgramPath::new(self.bytes(shelf.selected.1.path.clone()), name);
        path.and_then(|path| self.record_of(&path)).map_or(shelf.missing, |(number, _)| Ok(number))
    }

    #[inline]
    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        let Some(shelf) = self.shelf.as_ref().filter(|shelf| shelf.buffer.is_some()) else {
            return self.source.select(program);
        };
        if shelf.selected.0 != program {
            let found = [(0, Record::MAIN)].into_iter().chain(self.records()).find(|&(number, _)| number == program);
            let selected = found.ok_or(ErrorKind::UnknownSubprogram)?;
            self.shelf.as_mut().into_iter().for_each(|shelf| shelf.selected = selected.clone());
        }
        Ok(())
    }

    fn name(&self) -> &str {
        let Some(shelf) = self.shelf.as_ref().filter(|shelf| shelf.buffer.is_some()) else { return self.source.name() };
        str::from_utf8(self.bytes(shelf.selected.1.path.clone())).unwrap_or_default()
    }
}
