//! The dimensions of an array in code with frames.

use super::framed::DIMENSIONS;

/// How many indices each dimension has, or 0 if it is not there. The last index runs fastest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape(pub(crate) [usize; DIMENSIONS]);

impl Shape {
    #[inline]
    pub(crate) fn list(len: usize) -> Self {
        Self([len, 0, 0, 0])
    }

    /// A list from the host, which may be empty. Where `list(0)` is no array at all, that one has a `ubound` of -1.
    #[inline]
    pub(crate) fn given_list(len: usize) -> Self {
        Self([len, usize::from(len == 0), 0, 0])
    }

    #[inline]
    pub(crate) fn is_empty_list(&self) -> bool {
        cfg!(engine) && *self == Self::given_list(0)
    }

    /// The counts of the dimensions that it has.
    #[cfg(engine)]
    pub(crate) fn counts(&self) -> &[usize] {
        &self.0[..self.rank() + usize::from(self.is_empty_list())]
    }

    /// Too many for any memory give the largest number.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        let [first, others @ ..] = &self.0;
        others.iter().fold(*first, |len, &count| len.saturating_mul(count.max(1)))
    }

    #[inline]
    pub(crate) fn rank(&self) -> usize {
        self.0.iter().take_while(|&&count| count != 0).count()
    }

    /// Where element `offset` goes in `other`, if that has its indices.
    #[inline]
    pub(crate) fn offset_in(&self, other: &Self, mut offset: usize) -> Option<usize> {
        let (mut moved, mut stride) = (0usize, 1usize);
        for (&count, &other_count) in self.0.iter().zip(&other.0).rev().filter(|(count, _)| **count != 0) {
            let index = offset.checked_rem(count).filter(|&index| index < other_count)?;
            (offset, moved) = (offset.checked_div(count)?, moved.wrapping_add(index.wrapping_mul(stride)));
            stride = stride.wrapping_mul(other_count);
        }
        Some(moved)
    }
}
