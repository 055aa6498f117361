//! The host's words, by their names.

use alloc::{string::String, vec::Vec};

use super::names::{NameId, Names};
use crate::{
    host::code,
    registry::{Class, Entry, Vocabulary, is_name_byte},
};

/// A part of a word's pattern.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Piece {
    /// A keyword or a symbol.
    Literal(String),
    /// By its code.
    Parameter(u8),
    GroupStart,
    GroupEnd,
}

pub(crate) struct HostWord {
    /// Its index in the registry.
    pub index: u16,
    /// A statement with syntax may have several words in its name.
    pub name: String,
    pub class: Class,
    pub kind: u8,
    pub result: u8,
    pub pieces: Vec<Piece>,
    /// How many arguments a function needs, and whether its last can be repeated.
    pub required: usize,
    pub is_repeated: bool,
    pub suits_state: bool,
    pub is_variant: bool,
    /// How it is written, or else its name.
    pub signature: String,
}

impl HostWord {
    fn new(index: u16, entry: Entry<'_>) -> Self {
        let text =
            |bytes: &mut dyn Iterator<Item = u8>| String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned();
        let (name, shape) = (text(&mut entry.name()), entry.shape());
        let (pattern, is_syntax) = (shape.pattern().until(0).collect::<Vec<u8>>(), shape.class() == Class::Syntax);
        let piece = |bytes: &[u8]| match bytes[0] {
            b' ' => None,
            code::OPTIONAL | code::REPEATED if !is_syntax => None,
            code::GROUP => Some(Piece::GroupStart),
            code::GROUP_END => Some(Piece::GroupEnd),
            parameter @ b'A'..=b'Z' => Some(Piece::Parameter(parameter)),
            _ => Some(Piece::Literal(String::from_utf8_lossy(bytes).into())),
        };
        let signature = entry.about.get().map(|about| text(&mut about.until(b'\t'))).filter(|text| !text.is_empty());
        Self {
            index,
            class: shape.class(),
            kind: shape.kind(),
            result: shape.result(),
            pieces: pattern
                .chunk_by(|&first, &next| is_name_byte(first) && is_name_byte(next))
                .filter_map(piece)
                .collect(),
            required: pattern.iter().take_while(|byte| byte.is_ascii_uppercase()).count(),
            is_repeated: !is_syntax && pattern.ends_with(&[code::REPEATED]),
            suits_state: entry.suits_state(),
            is_variant: entry.is_variant.get() == Some(true),
            signature: signature.unwrap_or_else(|| name.clone()),
            name,
        }
    }

    /// The code of the parameter that argument `index` of a function goes to.
    pub fn parameter(&self, index: usize) -> Option<u8> {
        match self.pieces.get(index).or(self.pieces.last().filter(|_| self.is_repeated))? {
            Piece::Parameter(code) => Some(*code),
            _ => None,
        }
    }

    pub fn gives_value(&self) -> bool {
        self.class != Class::Syntax && self.result != code::NOTHING
    }
}

pub(crate) struct Host {
    pub words: Vec<HostWord>,
    /// By the index of the first word of each name. Longer names come first.
    by_name: Vec<Vec<usize>>,
}

impl Host {
    pub fn new(vocabulary: Vocabulary<'_>, names: &mut Names) -> Self {
        let mut words: Vec<HostWord> = vocabulary.entries().map(|(index, entry)| HostWord::new(index, entry)).collect();
        words.sort_by(|first, second| {
            (second.suits_state, &second.name, second.kind).cmp(&(first.suits_state, &first.name, first.kind))
        });
        let mut by_name = Vec::<Vec<usize>>::new();
        for (index, word) in words.iter().enumerate() {
            let first = names.id(word.name.split(' ').next().unwrap_or_default()).index();
            by_name.resize(by_name.len().max(first + 1), Vec::new());
            by_name[first].push(index);
        }
        Self { words, by_name }
    }

    /// The words whose names start with this word, each with its index in [`words`](Self::words).
    pub fn starting_with(&self, name: NameId) -> impl Iterator<Item = (usize, &HostWord)> {
        self.by_name.get(name.index()).into_iter().flatten().map(|&index| (index, &self.words[index]))
    }

    /// The word of this name and class.
    pub fn find(&self, name: NameId, class: Class) -> Option<&HostWord> {
        self.starting_with(name).map(|(_, word)| word).find(|word| word.class == class && !word.name.contains(' '))
    }

    /// Whether a keyword of this name gives way.
    pub fn takes(&self, name: NameId) -> bool {
        self.starting_with(name).any(|(_, word)| word.suits_state && !word.is_variant && !word.name.contains(' '))
    }

    /// Whether it does so where a value is wanted.
    pub fn has_variant(&self, name: NameId) -> bool {
        self.starting_with(name).any(|(_, word)| word.is_variant)
    }
}
