//! The keywords, and the host's words.

use std::{collections::HashMap, ops::Range};

use ubasic::{WordInfo, WordKind};

use crate::{
    language::{Language, with_number},
    world::World,
};

pub struct Word {
    /// In the case of its signature.
    pub name: String,
    pub kind: WordKind,
    pub signature: String,
    /// Where they are in the signature.
    pub parameters: Vec<Range<usize>>,
    /// Markdown.
    pub doc: String,
}

pub struct Words {
    pub list: Vec<Word>,
    /// A statement and a variable may share a name.
    by_name: HashMap<String, Vec<usize>>,
}

impl Word {
    fn new(word: WordInfo<'_>) -> Self {
        let capitals = word.name.to_uppercase();
        let is_in_capitals = word.kind == WordKind::Keyword && word.signature.contains(&capitals);
        let mut read = word.name.len();
        let place = |parameter: &str| {
            let rest = word.signature.get(read..)?;
            let is_in_name = |next: char| next.is_alphanumeric() || next == '_';
            let is_whole = |&start: &usize| {
                !rest[..start].ends_with(is_in_name) && !rest[start + parameter.len()..].starts_with(is_in_name)
            };
            let start = read + rest.match_indices(parameter).map(|(start, _)| start).find(is_whole)?;
            read = start + parameter.len();
            Some(start..read)
        };
        Self {
            name: if is_in_capitals { capitals } else { word.name.to_owned() },
            kind: word.kind,
            signature: word.signature.to_owned(),
            parameters: word.parameters().map_while(place).collect(),
            doc: [word.doc, word.details].join("\n\n").trim().to_owned(),
        }
    }

    /// Whether it is a function of the dialect's, going by how it is written.
    pub fn is_built_in_function(&self) -> bool {
        self.kind == WordKind::Keyword
            && self.signature.strip_prefix(&self.name).is_some_and(|rest| rest.starts_with('('))
    }
}

impl Words {
    pub fn of(language: &Language) -> Self {
        let is_for_scripts =
            |word: &WordInfo<'_>| word.kind != WordKind::Keyword || !word.doc.starts_with("At the prompt");
        let list: Vec<Word> = with_number!(language, N => {
            language.builder::<N>(&mut World::default()).words().filter(is_for_scripts).map(Word::new).collect()
        });
        let mut by_name = HashMap::<String, Vec<usize>>::new();
        list.iter().enumerate().for_each(|(index, word)| by_name.entry(key(&word.name)).or_default().push(index));
        Self { list, by_name }
    }

    /// Those that a token with this text may be.
    pub fn named(&self, written: &str) -> impl Iterator<Item = &Word> {
        self.by_name.get(&key(written)).into_iter().flatten().map(|&index| &self.list[index])
    }
}

/// A name may stand in quotes, and have any blanks between its words.
fn key(written: &str) -> String {
    written
        .chars()
        .filter(|next| next.is_ascii_graphic() && *next != '"')
        .map(|next| next.to_ascii_lowercase())
        .collect()
}
