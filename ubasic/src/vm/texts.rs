//! The stack of strings that a statement holds while it runs.
//!
//! An entry is the temporary that owns it, a length, and that many bytes. Temporaries are used like
//! a stack too, so reusing one frees its text and all above it.

use crate::{ErrorKind, Limits, feature::TEXTS, memory::Arena};

const HEAD: usize = 2;

pub(crate) struct Texts<'m> {
    pub bytes: &'m mut [u8],
    pub top: usize,
}

/// The place and the bytes of the first entry that `register` or a later one owns.
fn first_from(stack: &[u8], register: u8) -> Option<(usize, &[u8])> {
    let mut place = 0;
    loop {
        let (&[owner, len], rest) = stack.get(place..)?.split_first_chunk()?;
        if owner >= register {
            return Some((place, rest.get(..len.into())?));
        }
        place += HEAD + usize::from(len);
    }
}

/// The text that `register` owns.
pub(crate) fn text_of(stack: &[u8], register: u8) -> Option<&[u8]> {
    first_from(stack, register).map(|(_, text)| text)
}

impl<'m> Texts<'m> {
    #[inline(always)]
    pub fn new(limits: &Limits, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        Ok(Self { bytes: arena.take(if TEXTS { limits.text_space.into() } else { 0 })?, top: 0 })
    }

    #[inline(always)]
    pub fn used(&self) -> &[u8] {
        self.bytes.get(..self.top).unwrap_or_default()
    }

    /// Pushes an entry for `register`, and gives its bytes to fill in.
    pub fn push(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.release_from(register);
        let len_byte = u8::try_from(len).map_err(|_| ErrorKind::StringTooLong)?;
        let entry = self.bytes.get_mut(self.top..).and_then(|free| free.get_mut(..HEAD + len)?.split_first_chunk_mut());
        let (head, text) = entry.ok_or(ErrorKind::StringTooLong)?;
        *head = [register, len_byte];
        self.top += HEAD + len;
        Ok(text)
    }

    /// Pops the texts of `register` and of all after it.
    #[inline]
    pub fn release_from(&mut self, register: u8) {
        if let Some((place, _)) = first_from(self.used(), register) {
            self.top = place;
        }
    }
}
