//! Divides the memory that the host lends.

#[cfg(engine)]
mod room;
mod stack;
mod texts;

use bytemuck::Pod;
#[cfg(engine)]
pub(crate) use room::{Growable, Room, Spare, spare};
pub(crate) use stack::Stack;
pub(crate) use texts::{LONG_TEXT_HEAD, Texts, long_text_of, put_long_text, text_of};

use crate::error::ErrorKind;

#[cfg(not(engine))]
pub(crate) type Room<'m, T> = &'m mut [T];

/// The part of the lent memory that has no use yet.
pub(crate) struct Arena<'m> {
    pub free: &'m mut [u8],
}

impl<'m> Arena<'m> {
    /// Takes room for `count` values, which hold whatever the memory held.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn take<T: Pod>(&mut self, count: usize) -> Result<&'m mut [T], ErrorKind> {
        self.align::<T>();
        let size = count.checked_mul(size_of::<T>()).ok_or(ErrorKind::OutOfMemory)?;
        let (taken, rest) = core::mem::take(&mut self.free).split_at_mut_checked(size).ok_or(ErrorKind::OutOfMemory)?;
        self.free = rest;
        Ok(bytemuck::try_cast_slice_mut(taken).unwrap_or_default())
    }

    /// Takes room for as many values as fit, up to `most`.
    pub fn take_up_to<T: Pod>(&mut self, most: usize) -> &'m mut [T] {
        self.align::<T>();
        self.take(most.min(self.free.len() / size_of::<T>())).unwrap_or_default()
    }

    fn align<T>(&mut self) {
        let padding = self.free.as_ptr().addr().wrapping_neg() % align_of::<T>();
        self.free = core::mem::take(&mut self.free).get_mut(padding..).unwrap_or_default();
    }
}

/// The `len` bytes from `start` on. No memory is large enough to need the bits that this clears,
/// and without them the end cannot overflow, which saves the inner loop a test.
pub(crate) fn span(start: usize, len: usize) -> core::ops::Range<usize> {
    let start = if usize::BITS > 32 { start as u32 as usize } else { start & isize::MAX.cast_unsigned() };
    start..start + len
}

/// Copies `len` items, which may overlap, unless they are not all there.
#[inline]
pub(crate) fn copy_within<T: Copy>(items: &mut [T], from: usize, to: usize, len: usize) {
    // On a chip, the slice's own method would link the code for a panic.
    if cfg!(target_os = "none") {
        for step in 0..len {
            let offset = if to < from { step } else { len - 1 - step };
            let item = items.get(from.wrapping_add(offset)).copied();
            if let (Some(item), Some(slot)) = (item, items.get_mut(to.wrapping_add(offset))) {
                *slot = item;
            }
        }
    } else if from.max(to).saturating_add(len) <= items.len() {
        items.copy_within(from..from + len, to);
    }
}

/// The same memory as other items, or none if it is not aligned for them.
#[inline]
pub(crate) fn recast<T: Pod, U: Pod>(items: &mut [T]) -> &mut [U] {
    bytemuck::try_cast_slice_mut(items).unwrap_or_default()
}
