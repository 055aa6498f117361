//! Another host's words, which stand in for the registry when scripts are compiled for that host.

use std::{string::String, vec::Vec};

use super::Entry;
use crate::flash::Rom;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignHost {
    pub features: u32,
    pub words: Vec<ForeignWord>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignWord {
    pub descriptor: String,
    /// As for [`Word::new`](super::Word::new).
    pub about: String,
    pub is_variant: bool,
}

impl ForeignHost {
    pub fn entry(&self, index: u16) -> Option<Entry<'_>> {
        let word = self.words.get(usize::from(index))?;
        let mut entry = Entry::plain(Rom(word.descriptor.as_bytes()), Rom(word.about.as_bytes()));
        entry.is_variant.set(word.is_variant);
        Some(entry)
    }
}
