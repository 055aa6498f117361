//! The buffer that a streamed line is compiled into. With the `fast` feature it also keeps the lines
//! before, as far as they fit, so that a short loop is compiled only once.

use bytemuck::{Pod, Zeroable};

use crate::{
    bytecode::WIDTH,
    feature::{Feature, Gated, gated},
};

/// It bounds the search for a line, however large the buffer is.
const MOST_LINES: u8 = 64;
/// With less room than this, compiling a line would often be in vain.
const USUAL_LINE: usize = 4 * WIDTH;

/// An offset from which only blanks and line ends lead to a line.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C, packed)]
pub(super) struct LineStart {
    pub offset: usize,
    pub program: u8,
}

impl LineStart {
    pub fn in_main(self) -> Option<usize> {
        (self.program == 0 || !Feature::Subprograms.is_on()).then_some(self.offset)
    }
}

/// Follows the code of a kept line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub(super) struct CompiledLine {
    pub line: LineStart,
    /// Where its text ends.
    pub end: usize,
    /// The length of its code.
    pub len: usize,
}

#[derive(Clone, Copy)]
struct Kept {
    /// Where the current line's code starts.
    current: usize,
    /// The bytes that the kept lines take.
    len: usize,
    count: u8,
}

impl Kept {
    const NONE: Self = Self { current: 0, len: 0, count: 0 };
}

pub(super) struct Scratch<'m> {
    bytes: &'m mut [u8],
    kept: gated!(Kept, "fast"),
}

impl<'m> Scratch<'m> {
    pub fn new(bytes: &'m mut [u8]) -> Self {
        Self { bytes, kept: Gated::new(Kept::NONE) }
    }

    /// The bytes from the current line's code on.
    #[inline(always)]
    pub fn code(&self) -> &[u8] {
        self.bytes.get(self.kept.get().map_or(0, |kept| kept.current)..).unwrap_or_default()
    }

    /// The room for a new line, which becomes the current one, and whether kept lines take any of it.
    pub fn vacant(&mut self) -> (&mut [u8], bool) {
        let Some(kept) = self.kept.as_mut() else { return (self.bytes, false) };
        if kept.count == MOST_LINES || kept.len + USUAL_LINE > self.bytes.len() {
            *kept = Kept::NONE;
        }
        kept.current = kept.len;
        (self.bytes.get_mut(kept.len..).unwrap_or_default(), kept.count > 0)
    }

    /// Keeps the line that was just compiled, if there is room to say which it is.
    pub fn keep(&mut self, line: CompiledLine) {
        let Some(kept) = self.kept.as_mut() else { return };
        let end = kept.current + line.len + size_of::<CompiledLine>();
        if let Some(Ok(slot)) = self.bytes.get_mut(kept.current + line.len..end).map(bytemuck::try_from_bytes_mut) {
            (*slot, kept.len, kept.count) = (line, end, kept.count + 1);
        }
    }

    /// Makes a kept line the current one.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn recall(&mut self, line: LineStart) -> Option<CompiledLine> {
        let kept = self.kept.as_mut()?;
        let mut end = kept.len;
        loop {
            let start = end.checked_sub(size_of::<CompiledLine>())?;
            let candidate: &CompiledLine = bytemuck::try_from_bytes(self.bytes.get(start..end)?).ok()?;
            end = start.checked_sub(candidate.len)?;
            if candidate.line == line {
                kept.current = end;
                return Some(*candidate);
            }
        }
    }

    /// Drops the kept lines, and tells whether there were any.
    pub fn forget(&mut self) -> bool {
        self.kept.as_mut().is_some_and(|kept| core::mem::replace(kept, Kept::NONE).len > 0)
    }
}
