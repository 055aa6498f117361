//! Memory that is lent, or that an [`Engine`](crate::Engine)'s script owns and can grow.

use alloc::{boxed::Box, vec::Vec};
use core::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// Its words suit every number type, so that all scripts of a thread can take turns in one.
#[derive(Clone, Default)]
pub(crate) struct Growable {
    words: Vec<u64>,
    pub most_bytes: usize,
}

impl Growable {
    #[inline]
    pub fn items<T: Pod>(&self) -> &[T] {
        bytemuck::try_cast_slice(&self.words).unwrap_or_default()
    }

    #[inline]
    pub fn items_mut<T: Pod>(&mut self) -> &mut [T] {
        crate::memory::recast(&mut self.words)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }

    /// Takes that size, as far as the limit and the allocator allow. What is new is zero.
    #[inline]
    pub fn resize(&mut self, bytes: usize) {
        let len = bytes.div_ceil(size_of::<u64>()).min(self.most_bytes / size_of::<u64>());
        if len != self.words.len() {
            self.reallocate(len);
        }
    }

    #[cold]
    fn reallocate(&mut self, len: usize) {
        if self.words.try_reserve_exact(len.saturating_sub(self.words.len())).is_ok() {
            self.words.resize(len, 0);
            self.words.shrink_to_fit();
        }
    }

    /// Grows to `bytes`, and keeps the last `tail` bytes at the end.
    pub fn grow(&mut self, bytes: usize, tail: usize) {
        let before = self.bytes();
        self.resize(bytes.max(before));
        let (after, tail) = (self.bytes(), tail.min(before));
        crate::memory::copy_within(self.items_mut::<u8>(), before - tail, after.saturating_sub(tail), tail);
    }
}

pub(crate) enum Room<'m, T> {
    Lent(&'m mut [T]),
    Owned(&'m mut Growable),
}

impl<'m, T> From<&'m mut [T]> for Room<'m, T> {
    fn from(lent: &'m mut [T]) -> Self {
        Self::Lent(lent)
    }
}

impl<T: Pod> Deref for Room<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Lent(lent) => lent,
            Self::Owned(owned) => owned.items(),
        }
    }
}

impl<T: Pod> DerefMut for Room<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Lent(lent) => lent,
            Self::Owned(owned) => owned.items_mut(),
        }
    }
}

/// Working memory of which each thread keeps one between calls. Without `std`, each call allocates its own.
pub(crate) trait Spare: Default {
    fn borrowed() -> Box<Self>;
    fn give_back(self: Box<Self>);
}

macro_rules! spare {
    ($type:ty) => {
        core::cfg_select! {
            feature = "std" => {
                std::thread_local!(static SPARE: core::cell::Cell<Option<Box<$type>>> = const { core::cell::Cell::new(None) });

                impl Spare for $type {
                    #[inline]
                    fn borrowed() -> Box<Self> {
                        SPARE.try_with(core::cell::Cell::take).ok().flatten().unwrap_or_default()
                    }

                    #[inline]
                    fn give_back(self: Box<Self>) {
                        _ = SPARE.try_with(|spare| spare.set(Some(self)));
                    }
                }
            }
            _ => {
                impl Spare for $type {
                    fn borrowed() -> Box<Self> {
                        Box::default()
                    }

                    fn give_back(self: Box<Self>) {}
                }
            }
        }
    };
}
pub(crate) use spare;

spare!(Growable);
