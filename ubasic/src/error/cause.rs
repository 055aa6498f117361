//! How a dialect with error numbers of its own speaks of errors.

use super::ErrorKind;
use crate::{
    feature::{Gated, gated},
    flash::Rom,
};

/// What one of its numbers means.
pub(crate) struct Phrase {
    pub text: Rom<'static>,
    /// Whether it stands for so many causes that a message should name the one at hand.
    pub is_vague: bool,
}

/// Gives `None` for a number that has the usual text.
pub(crate) type Phrases = fn(number: u8) -> Option<Phrase>;

/// A cause as a dialect gives it.
///
/// This and [`Position`](super::Position) are packed to keep an `Error` under 128 bytes, from which on
/// clippy warns of each function that returns one.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Cause {
    pub kind: ErrorKind,
    pub number: u8,
    phrases: gated!(Option<Phrases>, "error-texts"),
}

impl Cause {
    pub fn new(kind: ErrorKind, number: u8, phrases: Option<Phrases>) -> Self {
        Self { kind, number, phrases: Gated::new(phrases) }
    }

    pub fn is_vague(self) -> bool {
        self.phrase().is_some_and(|phrase| phrase.is_vague)
    }

    /// What the number means.
    pub fn text(self) -> impl Iterator<Item = u8> + Clone {
        self.phrase().map_or_else(|| self.kind.text(), |phrase| phrase.text).until(b'\n')
    }

    fn phrase(self) -> Option<Phrase> {
        { self.phrases }.get()??(self.number)
    }
}

impl From<ErrorKind> for Cause {
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind, kind.number(), None)
    }
}

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.number) == (other.kind, other.number) && self.text().eq(other.text())
    }
}

impl Eq for Cause {}
