//! The words that one [`Engine`](crate::Engine) has besides the registry's.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::panic::RefUnwindSafe;

use super::{DefinedAt, Entry};
use crate::{error::ErrorKind, flash::Rom, host::Call};

pub(crate) type Closure = dyn Fn(&mut Call<'_>) -> Result<(), ErrorKind> + Send + Sync;

pub struct AddedWord {
    /// As the name was given, for the message if it is none.
    pub(crate) name: String,
    pub(crate) descriptor: Vec<u8>,
    /// With a signature that is made from the types.
    pub(crate) about: Arc<str>,
    pub(crate) defined_at: DefinedAt,
    pub(crate) invoke: Box<Closure>,
}

/// A script catches a word's panic, and the word itself is never changed.
impl RefUnwindSafe for AddedWord {}

/// Their indices follow those of the registry.
pub(crate) struct Additions {
    first: u16,
    words: Vec<Arc<AddedWord>>,
    /// Each word's own, or what the host has said of it.
    abouts: Vec<Arc<str>>,
    /// The registered words that the engine does not see, in rising order.
    pub hidden: Vec<u16>,
}

impl Additions {
    pub fn new(words: Vec<Arc<AddedWord>>) -> Self {
        let first = (0..u16::MAX).find(|&index| super::descriptor(index).is_none()).unwrap_or(u16::MAX);
        Self { first, abouts: words.iter().map(|word| word.about.clone()).collect(), words, hidden: Vec::new() }
    }

    /// Gives `None` if there is no such word.
    pub fn describe(&mut self, name: &str, about: &Arc<str>) -> Option<()> {
        let position = self.words.iter().position(|word| word.name.eq_ignore_ascii_case(name))?;
        self.abouts[position] = about.clone();
        Some(())
    }

    #[inline]
    pub fn word(&self, index: u16) -> Option<&AddedWord> {
        self.words.get(usize::from(index.checked_sub(self.first)?)).map(Arc::as_ref)
    }

    pub fn entry(&self, index: u16) -> Option<Entry<'_>> {
        let (word, about) = (self.word(index)?, &self.abouts[usize::from(index - self.first)]);
        Some(Entry { defined_at: word.defined_at, ..Entry::plain(Rom(&word.descriptor), Rom(about.as_bytes())) })
    }
}
