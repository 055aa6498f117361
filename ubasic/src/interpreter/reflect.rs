//! Lists the words that a script can use.

use core::fmt;

use crate::{
    compiler::{Dialect, dialects::tables::Keyword},
    host::code,
    registry::{Vocabulary, is_name_byte},
};

/// A keyword or a registered word. See [`Builder::words`](crate::Builder::words).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordInfo<'a> {
    /// The name, in lower case; that of an external word as it was registered.
    pub name: &'a str,
    /// What kind of word it is.
    pub kind: WordKind,
    /// How it is written, such as `clamp(x, low, high)`.
    pub signature: &'a str,
    /// The first paragraph of its doc comment.
    pub doc: &'a str,
    /// The Markdown after that, up to the first heading and without examples in Rust. A build without a heap has none.
    pub details: &'a str,
    /// The pattern of a statement with syntax.
    syntax: &'a str,
}

impl<'a> WordInfo<'a> {
    /// The names of a registered word's parameters, as the signature has them. For a keyword, all its further words.
    pub fn parameters(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let names = self.signature.split(|next: char| !next.is_alphanumeric() && !matches!(next, '_' | '$'));
        let pieces = self.syntax.as_bytes().chunk_by(|&first, &next| is_name_byte(first) && is_name_byte(next));
        let mut starts = pieces.map(|piece| piece[0]).filter(u8::is_ascii_alphabetic);
        let further = names.filter(|name| !name.is_empty()).skip(self.name.split(' ').count());
        further.filter(move |_| starts.next().is_none_or(|start| start.is_ascii_uppercase()))
    }
}

/// What kind of word a [`WordInfo`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WordKind {
    /// Part of the dialect.
    Keyword,
    /// Registered by `#[basic_statement]`.
    Statement,
    /// Registered by `#[basic_call]`.
    Function,
    /// Registered by `#[basic_var]`.
    Variable {
        /// Whether scripts may read it.
        readable: bool,
        /// Whether scripts may write it.
        writable: bool,
    },
}

impl fmt::Display for WordKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Keyword => "keyword",
            Self::Statement => "statement",
            Self::Function => "function",
            Self::Variable { writable: false, .. } => "read-only",
            Self::Variable { readable: false, .. } => "write-only",
            Self::Variable { .. } => "variable",
        })
    }
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default().trim_end_matches('\0')
}

pub(crate) fn words(dialect: Dialect, vocabulary: Vocabulary<'_>) -> impl Iterator<Item = WordInfo<'_>> {
    let usable = move || {
        dialect.keywords().iter().filter(move |keyword| keyword.feature.is_none_or(|feature| vocabulary.has(feature)))
    };
    let next =
        move |last: &&Keyword| usable().filter(|keyword| keyword.name > last.name).min_by_key(|keyword| keyword.name);
    let is_taken = move |name: &str| {
        name.len() > 1 && vocabulary.entries().any(|(_, entry)| entry.suits_state() && entry.name().eq(name.bytes()))
    };
    let sorted = core::iter::successors(usable().min_by_key(|keyword| keyword.name), next);
    let has_frames = dialect.grammar().has_frames;
    let described = sorted.filter(move |_| !has_frames).map(|keyword| [keyword.name, keyword.signature, keyword.doc]);
    #[cfg(feature = "alloc")]
    let described = described.chain(has_frames.then(crate::modern::descriptions).into_iter().flatten());
    let keywords = described.filter(move |[name, ..]| !is_taken(name)).map(|[name, signature, doc]| WordInfo {
        name,
        kind: WordKind::Keyword,
        signature,
        doc,
        details: "",
        syntax: "",
    });
    keywords.chain(vocabulary.sorted().filter(|entry| entry.suits_state()).map(|entry| {
        let name = text(entry.descriptor.0).split([':', '\0']).next().unwrap_or_default();
        let (signature, doc) = entry.about.get().and_then(|about| text(about.0).split_once('\t')).unwrap_or((name, ""));
        let (doc, details) = doc.split_once('\n').unwrap_or((doc, ""));
        let syntax = if entry.shape().kind() == code::SYNTAX { text(entry.shape().pattern().0) } else { "" };
        let kind = match entry.shape().kind() {
            code::FUNCTION => WordKind::Function,
            code::PROCEDURE | code::SYNTAX => WordKind::Statement,
            kind => WordKind::Variable { readable: kind != code::WRITE_ONLY, writable: kind != code::READ_ONLY },
        };
        WordInfo { name, kind, signature, doc, details, syntax }
    }))
}

/// The words as a Markdown table.
pub(crate) fn markdown(dialect: Dialect, vocabulary: Vocabulary<'_>) -> impl fmt::Display {
    fn cell(text: &str) -> impl fmt::Display {
        fmt::from_fn(move |formatter| {
            text.chars().try_for_each(|next| write!(formatter, "{}{next}", if next == '|' { "\\" } else { "" }))
        })
    }
    fmt::from_fn(move |formatter| {
        writeln!(formatter, "| word | kind | meaning |\n| --- | --- | --- |")?;
        words(dialect, vocabulary).try_for_each(|word| {
            writeln!(formatter, "| `{}` | {} | {} |", cell(word.signature), word.kind, cell(word.doc))
        })
    })
}
