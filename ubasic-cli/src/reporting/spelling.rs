//! What an unknown word may have been meant to be.

use ubasic::{
    Builder, Dialect, Error, ErrorKind, WordInfo, WordKind,
    tools::{NumberKind, closest_word},
};

use crate::{
    language::{Language, with_number},
    world::World,
};

/// Words of other BASICs, and the word of ours that takes the place of each, in a dialect that has it.
const FOREIGN: &[(&str, &str)] = &[
    ("stop", "end"),
    ("while", "do"),
    ("wend", "loop"),
    ("repeat", "do"),
    ("rnd", "rand"),
    ("randomize", "srand"),
    ("ucase$", "upper$"),
    ("lcase$", "lower$"),
    ("instr", "instr$"),
    ("spc", "tab"),
    ("sleep", "wait"),
    ("delay", "wait"),
];

pub const TRY_MODERN: &str = "start the script with `option modern`";

/// A word that an error names, and how it is used.
pub struct Unknown<'a> {
    pub name: &'a str,
    kind: ErrorKind,
    pub is_assigned: bool,
}

impl<'a> Unknown<'a> {
    /// `line` is the text that the error is in.
    pub fn of(error: &'a Error, line: &str) -> Option<Self> {
        use ErrorKind::{UnknownFunction, UnknownHostVariable, UnknownStatement, UnknownVariable};
        let kind = error.kind();
        matches!(kind, UnknownStatement | UnknownFunction | UnknownHostVariable | UnknownVariable).then_some(())?;
        let name = error.detail().strip_prefix('`')?.strip_suffix('`')?;
        let rest: String = line.chars().skip(error.column()?.saturating_sub(1) as usize).collect();
        let is_followed = rest.strip_prefix(name).is_some_and(|after| after.trim_start().starts_with('='));
        Some(Self { name, kind, is_assigned: is_followed && kind == UnknownStatement })
    }

    /// Whether `word` could stand where this does.
    fn could_be(&self, word: &WordInfo<'_>) -> bool {
        let is_called = word.signature.strip_prefix(word.name).is_some_and(|rest| rest.starts_with('('));
        match (word.kind, self.kind) {
            (WordKind::Variable { writable, .. }, ErrorKind::UnknownStatement) => writable && self.is_assigned,
            (WordKind::Variable { .. }, kind) => kind != ErrorKind::UnknownFunction,
            _ if self.is_assigned => false,
            (WordKind::Keyword, ErrorKind::UnknownStatement) => !is_called,
            (WordKind::Keyword, ErrorKind::UnknownFunction) => is_called,
            (WordKind::Keyword, ErrorKind::UnknownVariable) => CLAUSES.contains(&word.name),
            (WordKind::Statement, kind) => kind == ErrorKind::UnknownStatement,
            (_, kind) => kind != ErrorKind::UnknownHostVariable,
        }
    }
}

/// The keywords that can follow a value, or are one.
const CLAUSES: &[&str] =
    &["then", "else", "downto", "step", "until", "goto", "gosub", "m_strlen", "stack", "true", "false"];

pub fn advice(unknown: &Unknown<'_>, language: &Language) -> Option<String> {
    let (name, mut world) = (unknown.name.to_lowercase(), World::default());
    let words: Vec<WordInfo<'_>> = with_number!(language, N => language.builder::<N>(&mut world).words().collect());
    let is_known = |name: &str| words.iter().any(|word| word.name.split(' ').next() == Some(name));
    if is_known(&name) {
        let is_shouted = language.traits().needs_lower_case && name != unknown.name;
        return is_shouted.then(|| format!("words are in lower case here: `{name}`"));
    }
    let mut modern = Builder::<i32>::new().dialect(Dialect::Modern).words();
    let is_modern = !unknown.is_assigned && modern.any(|word| word.kind == WordKind::Keyword && word.name == name);
    if let Some((_, ours)) =
        FOREIGN.iter().find(|&&(theirs, ours)| theirs == name && is_known(ours) && !unknown.is_assigned)
    {
        return Some(format!(
            "this dialect has `{ours}` instead{}",
            if is_modern { format!("; or {TRY_MODERN}") } else { String::new() }
        ));
    }
    if matches!((name.as_str(), unknown.kind), ("int" | "fix", ErrorKind::UnknownFunction))
        && !matches!(language.number, NumberKind::F32 | NumberKind::F64)
    {
        return Some("all numbers are whole here, and division drops the fraction by itself".to_owned());
    }
    if is_modern {
        return Some(format!("the modern dialect has `{name}`: {TRY_MODERN}"));
    }
    let candidates = words.iter().filter(|word| unknown.could_be(word)).map(|word| word.name);
    match (closest_word(&name, candidates), unknown.kind) {
        (Some(word), _) => Some(format!("did you mean `{word}`?")),
        (None, ErrorKind::UnknownHostVariable | ErrorKind::UnknownFunction) => None,
        (None, ErrorKind::UnknownStatement) if !unknown.is_assigned => {
            Some("`ubasic words` lists all words".to_owned())
        }
        (None, _) => Some(format!("a variable's name is one letter; for longer ones, {TRY_MODERN}")),
    }
}
