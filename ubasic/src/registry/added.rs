//! The words that one [`Engine`](crate::Engine) has besides the registry's.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::panic::RefUnwindSafe;

use super::Entry;
use crate::{error::ErrorKind, flash::Rom, host::Call};

pub(crate) type Closure = dyn Fn(&mut Call<'_>) -> Result<(), ErrorKind> + Send + Sync;

pub struct AddedWord {
    /// As the name was given, for the message if it is none.
    pub(crate) name: String,
    pub(crate) descriptor: Vec<u8>,
    /// The signature.
    pub(crate) about: String,
    pub(crate) invoke: Box<Closure>,
}

/// A script catches a word's panic, and the word itself is never changed.
impl RefUnwindSafe for AddedWord {}

/// Their indices follow those of the registry.
pub(crate) struct Additions {
    first: u16,
    words: Vec<Arc<AddedWord>>,
    /// The registered words that the engine does not see, in rising order.
    pub hidden: Vec<u16>,
}

impl Additions {
    pub fn new(words: Vec<Arc<AddedWord>>) -> Self {
        let first = (0..u16::MAX).find(|&index| super::descriptor(index).is_none()).unwrap_or(u16::MAX);
        Self { first, words, hidden: Vec::new() }
    }

    #[inline]
    pub fn word(&self, index: u16) -> Option<&AddedWord> {
        self.words.get(usize::from(index.checked_sub(self.first)?)).map(Arc::as_ref)
    }

    pub fn entry(&self, index: u16) -> Option<Entry<'_>> {
        self.word(index).map(|word| Entry::plain(Rom(&word.descriptor), Rom(word.about.as_bytes())))
    }
}
