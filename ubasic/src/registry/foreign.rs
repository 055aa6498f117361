//! Another host's words, which stand in for the registry when scripts are compiled for that host.

use std::{string::String, vec::Vec};

use super::Entry;
use crate::flash::Rom;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ForeignHost {
    pub features: u32,
    /// Each word's descriptor, and its signature and doc line.
    pub words: Vec<(String, String)>,
}

impl ForeignHost {
    pub fn entry(&self, index: u16) -> Option<Entry<'_>> {
        let (descriptor, about) = self.words.get(usize::from(index))?;
        Some(Entry::plain(Rom(descriptor.as_bytes()), Rom(about.as_bytes())))
    }
}
