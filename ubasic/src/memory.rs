//! Divides the memory that the host lends.

use core::marker::PhantomData;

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
        let (taken, rest) = core::mem::take(&mut self.free).split_at_mut_checked(size).ok_or(ErrorKind::OutOfMemory)?;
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

/// A stack of bounded depth, of items that need no alignment. It grows downwards, and counts in
/// bytes so that finding the top takes no multiplication.
pub(crate) struct Stack<'m, T> {
    /// Where the top item starts. Raising it pops.
    pub top: usize,
    bytes: &'m mut [u8],
    item: PhantomData<T>,
}

impl<'m, T: Pod> Stack<'m, T> {
    pub const ITEM: usize = size_of::<T>();

    #[inline(always)]
    pub fn new(depth: u16, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let bytes = arena.take(usize::from(depth).saturating_mul(Self::ITEM))?;
        Ok(Self { top: bytes.len(), bytes, item: PhantomData })
    }

    pub fn len(&self) -> usize {
        self.bytes.len().saturating_sub(self.top) / Self::ITEM
    }

    pub fn empty(&mut self) {
        self.top = self.bytes.len();
    }

    /// Changes every item. A slice of them would take a division to make.
    #[inline(always)]
    pub fn change_each(&mut self, change: impl Fn(&mut T)) {
        let mut rest = self.bytes.get_mut(self.top..).unwrap_or_default();
        while let Some((item, after)) = rest.split_at_mut_checked(Self::ITEM) {
            if let Ok(item) = bytemuck::try_from_bytes_mut(item) {
                change(item);
            }
            rest = after;
        }
    }

    /// Gives `None` if the stack is full.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> Option<()> {
        let top = self.top.wrapping_sub(Self::ITEM);
        *bytemuck::try_from_bytes_mut(self.bytes.get_mut(top..self.top)?).ok()? = item;
        self.top = top;
        Some(())
    }

    #[inline(always)]
    pub fn at(&self, place: usize) -> Option<&T> {
        bytemuck::try_from_bytes(self.bytes.get(span(place, Self::ITEM))?).ok()
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&T> {
        self.at(self.top)
    }
}

/// The `len` bytes from `start` on. No memory is large enough to need the bits that this clears,
/// and without them the end cannot overflow, which saves the inner loop a test.
#[inline(always)]
pub(crate) fn span(start: usize, len: usize) -> core::ops::Range<usize> {
    let start = if usize::BITS > 32 { start as u32 as usize } else { start & isize::MAX.cast_unsigned() };
    start..start + len
}
