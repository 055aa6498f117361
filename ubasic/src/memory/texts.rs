//! The stack of strings that a statement holds while it runs.
//!
//! An entry is the temporary that owns it, a length, and that many bytes. Temporaries are used like
//! a stack too, so reusing one frees its text and all above it.

use super::Arena;
use crate::{
    error::ErrorKind,
    feature::{FLAT_CODE, TEXTS},
};

const HEAD: usize = 2;

pub(crate) struct Texts<'m> {
    bytes: &'m mut [u8],
    top: usize,
}

/// The place, the owner and the bytes of the first entry that `register` or a later one owns.
fn first_from(stack: &[u8], register: u8) -> Option<(usize, u8, &[u8])> {
    let mut place = 0;
    loop {
        let (&[owner, len], rest) = stack.get(place..)?.split_first_chunk()?;
        if owner >= register {
            return Some((place, owner, rest.get(..len.into())?));
        }
        place += HEAD + usize::from(len);
    }
}

/// The text that `register` owns.
#[inline]
pub(crate) fn text_of(stack: &[u8], register: u8) -> Option<&[u8]> {
    first_from(stack, register).filter(|&(_, owner, _)| owner == register).map(|(.., text)| text)
}

/// In a list of long texts, the length takes a `usize`.
pub(crate) const LONG_TEXT_HEAD: usize = 1 + size_of::<usize>();

/// Writes an entry of such a list at the start of `room`, and gives its size.
pub(crate) fn put_long_text(room: &mut [u8], owner: u8, text: &[u8]) -> Option<usize> {
    let (first, rest) = room.split_first_mut()?;
    let (len, rest) = rest.split_first_chunk_mut()?;
    (*first, *len) = (owner, text.len().to_ne_bytes());
    rest.get_mut(..text.len())?.iter_mut().zip(text).for_each(|(slot, &byte)| *slot = byte);
    Some(LONG_TEXT_HEAD + text.len())
}

/// Like [`text_of`], in such a list.
pub(crate) fn long_text_of(mut list: &[u8], register: u8) -> Option<&[u8]> {
    loop {
        let (&owner, rest) = list.split_first()?;
        let (&len, rest) = rest.split_first_chunk()?;
        let (text, rest) = rest.split_at_checked(usize::from_ne_bytes(len))?;
        if owner == register {
            return Some(text);
        }
        list = rest;
    }
}

impl<'m> Texts<'m> {
    pub fn new(size: u16, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        Ok(Self { bytes: arena.take(if TEXTS && FLAT_CODE { size.into() } else { 0 })?, top: 0 })
    }

    /// The entries, and room in which to build a text for [`keep`](Self::keep).
    #[inline]
    pub fn split(&mut self) -> (&[u8], &mut [u8]) {
        let (used, free) = self.bytes.split_at_mut_checked(self.top).unwrap_or_default();
        (used, free.get_mut(HEAD..).unwrap_or_default())
    }

    /// Makes the first `len` bytes of the room the text of `register`, and gives them.
    pub fn keep(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        let (built_at, len_byte) = (self.top + HEAD, u8::try_from(len).map_err(|_| ErrorKind::StringTooLong)?);
        self.release_from(register);
        let span = self.bytes.get_mut(self.top..built_at + len).and_then(<[u8]>::split_first_chunk_mut);
        let (head, rest) = span.ok_or(ErrorKind::StringTooLong)?;
        *head = [register, len_byte];
        let cells = core::cell::Cell::from_mut(rest).as_slice_of_cells();
        cells.iter().zip(cells.iter().skip(cells.len() - len)).for_each(|(to, from)| to.set(from.get()));
        self.top += HEAD + len;
        Ok(rest.get_mut(..len).unwrap_or_default())
    }

    /// Pushes what [`split`](Self::split) has given as the entries, if they are whole and fit.
    #[cfg(engine)]
    pub fn push_all(&mut self, mut entries: &[u8]) -> Option<()> {
        while !entries.is_empty() {
            let (_, owner, text) = first_from(entries, 0)?;
            self.push(owner, text.len()).ok()?.copy_from_slice(text);
            entries = &entries[HEAD + text.len()..];
        }
        Some(())
    }

    /// The text of `register`, if that is the last.
    pub fn last_mut(&mut self, register: u8) -> Option<&mut [u8]> {
        let len = text_of(self.split().0, register)?.len();
        self.bytes.get_mut(self.top - len..self.top)
    }

    /// Pushes an entry for `register`, and gives its bytes to fill in.
    pub fn push(&mut self, register: u8, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.release_from(register);
        self.keep(register, len)
    }

    /// Pops the texts of `register` and of all after it.
    #[inline]
    pub fn release_from(&mut self, register: u8) {
        if self.top > 0
            && let Some((place, ..)) = first_from(self.split().0, register)
        {
            self.top = place;
        }
    }
}
