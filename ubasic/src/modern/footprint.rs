//! Bounds the memory of a compilation. All that the later steps make grows with the text's bytes, tokens and names, so
//! these are counted as they are read.

use alloc::format;

use super::{
    headroom::Step,
    mistakes::Mistakes,
    text::Span,
    token::{Kind, Token},
};
use crate::error::ErrorKind;

/// Of all files together, in bytes.
pub(crate) const LONGEST_TEXT: usize = 16 << 20;
const MOST_TOKENS: usize = 4_000_000;

/// The most bytes of the heap that each of these leads to. A test of many kinds of text holds them to that.
const FOR_ANY_TEXT: usize = 8 << 10;
const FOR_A_WORD: usize = 512;
pub(crate) const FOR_A_BYTE: usize = 16;
const FOR_A_TOKEN: usize = 320;
const FOR_A_NAME: usize = 1024;

pub(super) struct Footprint {
    limit: usize,
    bytes: usize,
    tokens: usize,
    names: usize,
}

impl Footprint {
    /// The host has so many `words`.
    pub fn new(limit: usize, words: usize) -> Self {
        Self { limit, bytes: FOR_ANY_TEXT + words * FOR_A_WORD, tokens: 0, names: 0 }
    }

    /// The most bytes that what has been read leads to.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The index of the newest name.
    pub fn names(&self) -> usize {
        self.names
    }

    /// How long a further text may be.
    pub fn room_for_text(&self) -> usize {
        self.limit.saturating_sub(self.bytes) / FOR_A_BYTE
    }

    pub fn add_text(&mut self, len: usize, span: Span, mistakes: &mut Mistakes) {
        self.add(len.saturating_mul(FOR_A_BYTE), span, mistakes);
    }

    pub fn add_token(&mut self, &Token { kind, span, id, .. }: &Token, mistakes: &mut Mistakes) {
        self.tokens += 1;
        if self.tokens > MOST_TOKENS {
            let message = format!("the text has more than the limit of {MOST_TOKENS} words, symbols and lines");
            mistakes.give_up(span, message, "keep large data out of the script, and let the host give it");
        }
        let is_new_name = kind == Kind::Name && id.index() > self.names;
        self.names = if is_new_name { id.index() } else { self.names };
        self.add(FOR_A_TOKEN + if is_new_name { FOR_A_NAME } else { 0 }, span, mistakes);
        if self.tokens.is_multiple_of(8) {
            mistakes.has_room_for(Step::Lex { tokens: self.tokens, names: self.names }, span);
        }
    }

    fn add(&mut self, bytes: usize, span: Span, mistakes: &mut Mistakes) {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > self.limit && !mistakes.is_fatal {
            mistakes.add(ErrorKind::OutOfMemory, span, too_large(self.limit), "make the script shorter");
            mistakes.is_fatal = true;
        }
    }
}

pub(crate) fn too_large(limit: usize) -> alloc::string::String {
    format!("compiling may take {limit} bytes, and this text may need more")
}
