//! Finds names that are registered twice or that a core keyword would hide.

use crate::{
    compiler::Dialect,
    error::{Ascii, Error, ErrorKind},
    registry::{Entry, Vocabulary},
};

impl Entry<'_> {
    #[inline]
    pub fn is_core_keyword(&self, dialect: Dialect) -> bool {
        let first_word = self.name().take_while(|&byte| byte != b' ');
        let mut core = dialect.keywords().iter().filter(|keyword| keyword.token.is_core());
        core.any(|keyword| first_word.clone().eq(keyword.name.bytes()))
    }
}

impl<'a> Vocabulary<'a> {
    /// Reports the clash that is first in the alphabet, so that link order does not matter.
    pub fn validate(self, dialect: Dialect) -> Result<(), Error> {
        let clashes = self.entries().filter_map(|(index, entry)| Some((entry, self.clash(index, entry, dialect)?)));
        match clashes.min_by(|first, second| first.0.name().cmp(second.0.name()).then(first.1.cmp(second.1))) {
            Some((entry, complaint)) => {
                Err(Error::detailed(ErrorKind::NameClash, format_args!("`{}` {complaint}", Ascii(entry.name()))))
            }
            None => Ok(()),
        }
    }

    fn clash(self, index: u16, entry: Entry<'a>, dialect: Dialect) -> Option<&'static str> {
        if entry.is_core_keyword(dialect) {
            return Some("is a keyword; register it under another name");
        }
        // A name of one letter is only used in quotes, where functions and variables are told apart.
        let is_letter = entry.name().nth(1).is_none();
        let mut twins =
            self.entries().take_while(|&(other, _)| other < index).filter(|(_, other)| other.name().eq(entry.name()));
        twins
            .any(|(_, twin)| {
                if is_letter {
                    twin.shape().class() == entry.shape().class()
                } else {
                    !twin.shape().can_share_name(entry.shape())
                }
            })
            .then_some("is registered twice")
    }
}
