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

    fn clashes_with(&self, other: &Self) -> bool {
        // A name of one letter is only used in quotes, where functions and variables are told apart.
        let is_letter = self.name().nth(1).is_none();
        other.name().eq(self.name())
            && if is_letter {
                other.shape().class() == self.shape().class()
            } else {
                !other.shape().can_share_name(self.shape())
            }
    }
}

impl<'a> Vocabulary<'a> {
    /// Reports the clash that is first in the alphabet, so that link order does not matter.
    pub fn validate(self, dialect: Dialect) -> Result<(), Error> {
        let clashes = self.entries().filter_map(|(index, entry)| Some((entry, self.clash(index, entry, dialect)?)));
        match clashes.min_by(|first, second| first.0.name().cmp(second.0.name()).then(first.1.cmp(second.1))) {
            #[cfg(feature = "alloc")]
            Some((entry, _)) if let Some(error) = self.placed_clash(entry, dialect) => Err(error),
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
        let mut earlier = self.entries().take_while(|&(other, _)| other < index);
        earlier.any(|(_, other)| entry.clashes_with(&other)).then_some("is registered twice")
    }

    /// Names each definition that has a part in the clash over `entry`'s name, unless no place is known.
    #[cfg(feature = "alloc")]
    fn placed_clash(self, entry: Entry<'a>, dialect: Dialect) -> Option<Error> {
        use alloc::{format, string::String, vec::Vec};

        let namesakes = || self.entries().filter(|(_, other)| other.name().eq(entry.name()));
        namesakes().find_map(|(_, word)| word.defined_at.file_and_line())?;
        let is_keyword = entry.is_core_keyword(dialect);
        let is_at_fault = |(index, word): &(u16, Entry<'a>)| {
            is_keyword || namesakes().any(|(other, twin)| other != *index && word.clashes_with(&twin))
        };
        let mut lines =
            Vec::from_iter(namesakes().filter(is_at_fault).map(|(_, word)| word.defined_at.file_and_line()));
        lines.sort_unstable();
        let place = |line: &Option<(&str, u32)>| {
            line.map_or(String::from("in another language"), |(file, line)| format!("at {file}:{line}"))
        };
        let (name, places) = (Ascii(entry.name()), Vec::from_iter(lines.iter().map(place)).join(" and "));
        let mut error = Error::from(ErrorKind::NameClash);
        error.set_long_detail(&match lines.len() {
            _ if is_keyword => {
                format!("`{name}` is a keyword of the {dialect} dialect; register the word {places} under another name")
            }
            2 => format!("`{name}` is registered twice, {places}"),
            count => format!("`{name}` is registered {count} times, {places}"),
        });
        Some(error)
    }
}
