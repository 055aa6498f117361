//! The script's arrays.

use crate::{ErrorKind, bytecode::VARIABLES, feature::Feature, memory::Arena, number::Scalar};

pub(super) const BOUNDS: usize = if Feature::Arrays.is_on() { VARIABLES as usize + 1 } else { 0 };

/// The arrays lie side by side in the order of their letters. A `dim` moves those after it, so
/// there are no gaps and dimensioning again loses no space.
pub(crate) struct Arrays<'m, N> {
    /// Array `n` has the elements from `bounds[n]` up to `bounds[n + 1]`.
    pub bounds: &'m mut [usize; BOUNDS],
    pub elements: &'m mut [N],
}

impl<'m, N: Scalar> Arrays<'m, N> {
    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let bounds = arena.take(BOUNDS)?.first_chunk_mut().ok_or(ErrorKind::OutOfMemory)?;
        bounds.fill(0);
        Ok(Self { bounds, elements: &mut [] })
    }

    #[inline(always)]
    fn span(&self, array: u8) -> Option<[usize; 2]> {
        if array < VARIABLES { self.bounds.get(array.into()..)?.first_chunk().copied() } else { None }
    }

    #[inline(always)]
    pub fn element(&mut self, array: u8, index: usize) -> Option<&mut N> {
        let [start, end] = self.span(array)?;
        if index < end.wrapping_sub(start) { self.elements.get_mut(start.wrapping_add(index)) } else { None }
    }

    pub fn slice(&mut self, array: u8) -> Option<&mut [N]> {
        let [start, end] = self.span(array)?;
        self.elements.get_mut(start..end)
    }

    /// Gives `array` `len` elements, all 0. If they do not fit, nothing changes.
    #[inline(never)]
    pub fn resize(&mut self, array: u8, len: usize) -> Option<()> {
        let used = *self.bounds.last()?;
        let [start, later @ ..] = self.bounds.get_mut(array.into()..)? else { return None };
        let (old_len, room) = (later.first()? - *start, self.elements.get_mut(*start..)?);
        let others = used - *start - old_len;
        if len > room.len().wrapping_sub(others) {
            return None;
        }
        // Two reversals move the later arrays either way, and are much smaller than `copy_within`.
        if len != old_len {
            reverse(room, others + old_len);
            reverse(room, others + len);
        }
        later.iter_mut().for_each(|bound| *bound = bound.wrapping_add(len.wrapping_sub(old_len)));
        room.get_mut(..len)?.fill(N::ZERO);
        Some(())
    }
}

#[inline(never)]
fn reverse<N: Copy>(items: &mut [N], count: usize) {
    let mut rest = items.get_mut(..count).unwrap_or_default();
    while let [first, middle @ .., last] = rest {
        (*first, *last, rest) = (*last, *first, middle);
    }
}
