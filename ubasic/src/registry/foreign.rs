//! Another host's words, which stand in for the registry when scripts are compiled for that host.

use core::ops::Range;
use std::{string::String, vec::Vec};

use super::Entry;
use crate::flash::Rom;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignHost {
    pub features: u32,
    /// Sorted by their descriptors.
    words: Vec<ForeignWord>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignWord {
    pub descriptor: String,
    /// As for [`Word::new`](super::Word::new).
    pub about: String,
    pub is_variant: bool,
}

impl ForeignHost {
    pub fn new(features: u32, mut words: Vec<ForeignWord>) -> Self {
        words.sort_by(|first, second| first.descriptor.cmp(&second.descriptor));
        Self { features, words }
    }

    /// The indices of the words whose names start with this letter.
    pub fn starting_with(&self, letter: u8) -> Range<usize> {
        let count = |most: u8| self.words.partition_point(|word| word.descriptor.bytes().next() < Some(most));
        count(letter)..count(letter.saturating_add(1))
    }

    pub fn entry(&self, index: u16) -> Option<Entry<'_>> {
        let word = self.words.get(usize::from(index))?;
        let mut entry = Entry::plain(Rom(word.descriptor.as_bytes()), Rom(word.about.as_bytes()));
        entry.is_variant.set(word.is_variant);
        Some(entry)
    }
}
