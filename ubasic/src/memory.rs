//! Divides the memory that the host lends.

use bytemuck::Pod;

use crate::ErrorKind;

/// The part of the lent memory that has no use yet.
pub(crate) struct Arena<'m> {
    pub free: &'m mut [u8],
}

impl<'m> Arena<'m> {
    /// Takes room for `count` values, which hold whatever the memory held.
    #[inline(always)]
    pub fn take<T: Pod>(&mut self, count: usize) -> Result<&'m mut [T], ErrorKind> {
        self.align::<T>();
        let size = count.checked_mul(size_of::<T>()).ok_or(ErrorKind::OutOfMemory)?;
        let (taken, rest) =
            core::mem::take(&mut self.free).split_at_mut_checked(size).ok_or(ErrorKind::OutOfMemory)?;
        self.free = rest;
        Ok(bytemuck::try_cast_slice_mut(taken).unwrap_or_default())
    }

    /// Takes room for as many values as fit, up to `most`.
    #[inline(always)]
    pub fn take_up_to<T: Pod>(&mut self, most: usize) -> &'m mut [T] {
        self.align::<T>();
        self.take(most.min(self.free.len() / size_of::<T>())).unwrap_or_default()
    }

    #[inline(always)]
    fn align<T>(&mut self) {
        let padding = self.free.as_ptr().addr().wrapping_neg() % align_of::<T>();
        self.free = core::mem::take(&mut self.free).get_mut(padding..).unwrap_or_default();
    }
}

/// A stack of bounded depth.
pub(crate) struct Stack<'m, T> {
    slots: &'m mut [T],
    pub depth: usize,
}

impl<'m, T: Pod> Stack<'m, T> {
    pub fn new(slots: &'m mut [T]) -> Self {
        Self { slots, depth: 0 }
    }

    /// Gives `None` if the stack is full.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> Option<()> {
        *self.slots.get_mut(self.depth)? = item;
        self.depth += 1;
        Some(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let item = *self.top()?;
        self.depth -= 1;
        Some(item)
    }

    #[inline(always)]
    pub fn top(&self) -> Option<&T> {
        self.slots.get(self.depth.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.slots.get(index)
    }
}

/// Copies `count` items to a place that may overlap them. Unlike `copy_within` it cannot panic.
#[inline]
pub(crate) fn shift<T: Copy>(items: &mut [T], from: usize, to: usize, count: usize) -> Option<()> {
    let span = items.get_mut(from.min(to)..from.max(to).checked_add(count)?)?;
    let cells = core::cell::Cell::from_mut(span).as_slice_of_cells();
    let pairs = cells.iter().zip(cells.get(from.abs_diff(to)..)?);
    if to < from {
        pairs.for_each(|(low, high)| low.set(high.get()));
    } else {
        pairs.rev().for_each(|(low, high)| high.set(low.get()));
    }
    Some(())
}
