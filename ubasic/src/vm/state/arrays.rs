//! The script's arrays.

use super::reserve::Reserve;
use crate::{
    bytecode::VARIABLES,
    error::ErrorKind,
    feature::{FLAT_CODE, Feature, Gated, gated},
    limits::Limits,
    memory::Arena,
    number::Scalar,
    vm::reserve,
};

/// After the arrays of numbers come the arrays of strings, and then the string variables.
const KINDS: usize = if Feature::Strings.is_on() { 3 } else { 1 };
pub(crate) const BOUNDS: usize = if Feature::Arrays.is_on() && FLAT_CODE { KINDS * VARIABLES as usize + 1 } else { 0 };

/// The arrays lie side by side in the order of their letters. A `dim` moves those after it, so
/// there are no gaps and dimensioning again loses no space.
pub(crate) struct Arrays<'m, N> {
    /// Array `n` has the elements from `bounds[n]` up to `bounds[n + 1]`.
    pub bounds: &'m mut [usize; BOUNDS],
    pub elements: &'m mut [N],
    pub string_length: gated!(u8, "strings"),
    pub reserve: Gated<Reserve, { reserve::IS_USED as usize }>,
}

impl<'m, N: Scalar> Arrays<'m, N> {
    pub fn new(limits: &Limits, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let bounds = arena.take(BOUNDS)?.first_chunk_mut().ok_or(ErrorKind::OutOfMemory)?;
        bounds.fill(0);
        let (string_length, reserve) = (Gated::new(limits.string_length), Gated::new(Reserve::new(limits)));
        Ok(Self { bounds, elements: &mut [], string_length, reserve })
    }

    /// Takes what is left of the lent memory.
    pub fn fill_up(&mut self, limits: &Limits, arena: &mut Arena<'m>) {
        self.elements = arena.take_up_to(if reserve::IS_USED { usize::MAX } else { limits.array_space });
    }

    /// How many elements all arrays have.
    pub fn used(&self) -> usize {
        self.bounds.last().copied().unwrap_or(0)
    }

    fn span(&self, array: u8) -> Option<[usize; 2]> {
        if array < VARIABLES { self.bounds.get(array.into()..)?.first_chunk().copied() } else { None }
    }

    #[inline]
    pub fn element(&mut self, array: u8, index: usize) -> Option<&mut N> {
        let [start, end] = self.span(array)?;
        if index < end.wrapping_sub(start) { self.elements.get_mut(start.wrapping_add(index)) } else { None }
    }

    pub fn slice(&mut self, array: u8) -> Option<&mut [N]> {
        let [start, end] = self.span(array)?;
        self.elements.get_mut(start..end)
    }

    /// How many elements a string takes: a length byte, and room for the longest.
    fn cell_len(&self) -> usize {
        (usize::from(self.string_length.get().unwrap_or(0)) + 1).div_ceil(size_of::<N>())
    }

    /// String `index` of the `b` of `LOAD_TEXT`.
    fn cell(&mut self, array: u8, index: usize) -> Option<&mut [u8]> {
        let (&[start, end], len) =
            (self.bounds.get(usize::from(array) + usize::from(VARIABLES)..)?.first_chunk()?, self.cell_len());
        let cell = self.elements.get_mut(start..end)?.get_mut(index.checked_mul(len)?..)?.get_mut(..len)?;
        bytemuck::try_cast_slice_mut(cell).ok()
    }

    pub fn string(&mut self, array: u8, index: usize) -> Result<&[u8], ErrorKind> {
        match self.cell(array, index) {
            Some([len, text @ ..]) => Ok(text.get(..(*len).into()).unwrap_or_default()),
            _ if array >= VARIABLES => Ok(&[]),
            _ => Err(ErrorKind::IndexOutOfRange),
        }
    }

    /// A string variable gets its room when it is first written.
    pub fn set_string(&mut self, array: u8, index: usize, text: &[u8]) -> Result<(), ErrorKind> {
        let len = u8::try_from(text.len())
            .ok()
            .filter(|&len| Some(len) <= self.string_length.get())
            .ok_or(ErrorKind::StringTooLong)?;
        if array >= VARIABLES && self.cell(array, 0).is_none() {
            self.resize_strings(array, 1)?;
        }
        let cell = self.cell(array, index).ok_or(ErrorKind::IndexOutOfRange)?;
        if let [first, rest @ ..] = cell {
            *first = len;
            rest.iter_mut().zip(text).for_each(|(slot, &byte)| *slot = byte);
        }
        Ok(())
    }

    pub fn resize_strings(&mut self, array: u8, count: usize) -> Result<usize, ErrorKind> {
        self.resize(array.saturating_add(VARIABLES), count.saturating_mul(self.cell_len()))
            .ok_or(ErrorKind::OutOfMemory)
    }

    /// Gives `array` `len` elements, all 0, and tells how many bytes that has written. If they do not
    /// fit, nothing changes.
    pub fn resize(&mut self, array: u8, len: usize) -> Option<usize> {
        let before = self.used();
        self.resize_in_place(array, len)?;
        let moved = self.used().max(before).wrapping_sub(self.bounds.get(usize::from(array)).copied().unwrap_or(0));
        Some(if self.used() == before { len } else { moved }.saturating_mul(size_of::<N>()))
    }

    /// How many more elements `array` takes once it has `len`.
    #[cfg(engine)]
    pub fn growth(&self, array: u8, len: usize) -> usize {
        let span = self.bounds.get(array.into()..).and_then(<[usize]>::first_chunk);
        len.saturating_sub(span.map_or(0, |[start, end]| end - start))
    }

    #[cfg(engine)]
    pub fn growth_of_strings(&self, array: u8, count: usize) -> usize {
        self.growth(array.saturating_add(VARIABLES), count.saturating_mul(self.cell_len()))
    }

    /// How many elements the arrays and the reserve have.
    #[cfg(engine)]
    pub fn held(&self) -> usize {
        self.used() + self.reserve.get().map_or(0, Reserve::len)
    }

    fn resize_in_place(&mut self, array: u8, len: usize) -> Option<()> {
        let (used, all) = (self.used(), self.elements.len());
        let end = self.reserve.get().map_or(all, |reserve| reserve.leaves(all));
        let [start, later @ ..] = self.bounds.get_mut(array.into()..)? else { return None };
        let (old_len, room) = (later.first()? - *start, self.elements.get_mut(*start..end)?);
        let others = used - *start - old_len;
        if len > room.len().wrapping_sub(others) {
            return None;
        }
        // Two reversals move the later arrays either way, and are much smaller than `copy_within`.
        if len != old_len && others != 0 {
            reverse(room, others + old_len);
            reverse(room, others + len);
        }
        later.iter_mut().for_each(|bound| *bound = bound.wrapping_add(len.wrapping_sub(old_len)));
        room.get_mut(..len)?.fill(N::ZERO);
        Some(())
    }
}

fn reverse<N: Copy>(items: &mut [N], count: usize) {
    let mut rest = items.get_mut(..count).unwrap_or_default();
    while let [first, middle @ .., last] = rest {
        (*first, *last, rest) = (*last, *first, middle);
    }
}
