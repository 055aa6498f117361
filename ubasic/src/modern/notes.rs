//! What the parser and the resolver know of single tokens, and the tree does not keep. Only the tools ask for it.

use alloc::vec::Vec;

use super::{resolved::Meaning, text::Span};
use crate::tokens::Level;

#[derive(Clone, Copy)]
pub(crate) enum Note {
    /// The token starts a statement or a label.
    Starts(Level),
    Sign,
    /// It is one of these two here, although it could be a name.
    Keyword,
    BuiltIn,
    /// It stands for itself, as a datum or a port's letter does.
    Text,
    /// The tokens of a datum, which is also read as it is written.
    Verbatim,
    /// These three are noted where the place of a name decides what it means.
    HostWord,
    Own(Meaning),
    Label(usize),
}

/// `None` while nobody asks.
#[derive(Default)]
pub(crate) struct Notes(pub Option<Vec<(Span, Note)>>);

impl Notes {
    pub fn add(&mut self, span: Span, note: Note) {
        if let Some(list) = &mut self.0 {
            list.push((span, note));
        }
    }
}
