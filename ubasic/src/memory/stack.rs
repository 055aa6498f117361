//! Stacks in the lent memory.

use core::marker::PhantomData;

use bytemuck::Pod;

use super::{Arena, span};
use crate::error::ErrorKind;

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
    /// Where it has its bytes, for code that pushes and pops by itself.
    #[cfg(assembly_loop)]
    pub const BYTES_AT: usize = core::mem::offset_of!(Self, bytes);

    pub fn new(depth: u16, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let bytes = arena.take(usize::from(depth).saturating_mul(Self::ITEM))?;
        Ok(Self { top: bytes.len(), bytes, item: PhantomData })
    }

    pub fn len(&self) -> usize {
        self.bytes.len().saturating_sub(self.top) / Self::ITEM
    }

    #[cfg(backends)]
    pub fn bytes(&mut self) -> &mut [u8] {
        self.bytes
    }

    pub fn empty(&mut self) {
        self.top = self.bytes.len();
    }

    /// Changes every item. A slice of them would take a division to make.
    pub fn change_each(&mut self, change: impl Fn(&mut T)) {
        let mut rest = self.bytes.get_mut(self.top..).unwrap_or_default();
        while let Some((item, after)) = rest.split_at_mut_checked(Self::ITEM) {
            if let Ok(item) = bytemuck::try_from_bytes_mut(item) {
                change(item);
            }
            rest = after;
        }
    }

    /// The items, from the oldest on.
    #[cfg(engine)]
    pub fn items(&self) -> impl Iterator<Item = T> {
        self.bytes.get(self.top..).unwrap_or_default().rchunks_exact(Self::ITEM).map(bytemuck::pod_read_unaligned)
    }

    /// What `top` is with `len` items; and how many there are with that `top`.
    #[cfg(engine)]
    pub fn top_with(&self, len: usize) -> usize {
        self.bytes.len().saturating_sub(len.saturating_mul(Self::ITEM))
    }

    #[cfg(engine)]
    pub fn len_with(&self, top: usize) -> usize {
        self.bytes.len().saturating_sub(top) / Self::ITEM
    }

    /// Gives `None` if the stack is full.
    pub fn push(&mut self, item: T) -> Option<()> {
        let top = self.top.wrapping_sub(Self::ITEM);
        *bytemuck::try_from_bytes_mut(self.bytes.get_mut(top..self.top)?).ok()? = item;
        self.top = top;
        Some(())
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn at(&self, place: usize) -> Option<&T> {
        bytemuck::try_from_bytes(self.bytes.get(span(place, Self::ITEM))?).ok()
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn peek(&self) -> Option<&T> {
        self.at(self.top)
    }
}
