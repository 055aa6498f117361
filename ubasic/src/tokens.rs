//! What a front end has understood of a text, token by token. Editors and the formatter work from this.

use alloc::vec::Vec;
use core::ops::Range;

/// A word, a literal, a symbol or a remark. It ends on the line that it starts on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// The program's number, as its [`Source`](crate::Source) gives it. The main one has 0.
    pub program: u8,
    /// Its bytes in that program.
    pub range: Range<usize>,
    /// What it is there.
    pub kind: TokenKind,
    pub(crate) layout: Layout,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A word of the dialect, or one in the syntax of a host's statement.
    Keyword,
    /// A function or a value of the dialect.
    BuiltIn,
    /// The name of a host's word. In `call("name")` and its like, it has the quotes.
    HostWord,
    /// A name or a line number of the script's, with the index of its [`Symbol`].
    Name(usize),
    /// The string that names the program of this number.
    Program(u8),
    /// A number.
    Number,
    /// A string; or a word that stands for itself, as in `data red`.
    StringLiteral,
    /// A remark, with the mark or the `rem` that starts it.
    Remark,
    /// An operator that is no word, a bracket or a separator.
    Punctuation,
    /// What means nothing.
    Unknown,
}

/// Something that a script defines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// What it is.
    pub kind: SymbolKind,
    /// The index of the token that declares it, or first assigns it.
    pub definition: usize,
    /// The bytes of that token, and for a procedure those of its whole text.
    pub extent: Range<usize>,
    /// The index of the procedure that it belongs to.
    pub procedure: Option<usize>,
    /// Whether all procedures and all programs see it.
    pub is_global: bool,
    /// Whether the script may also reach it by a value that it computes, as in `goto 100 * n`.
    pub is_computed: bool,
}

/// What a [`Symbol`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A variable for a number or a string.
    Variable,
    /// An array. In the old dialects, the variable of its letter counts as the same symbol.
    Array,
    /// A `const`.
    Constant,
    /// A procedure's parameter.
    Parameter,
    /// A `sub`.
    Sub,
    /// A `function`.
    Function,
    /// A label or a line number.
    Label,
}

/// What only the formatter needs to know of a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    /// That of the statement or the label which it starts.
    pub level: Option<Level>,
    /// Whether it is a sign, or another mark that clings to what follows.
    pub is_prefix: bool,
    /// Whether it stays as it is written, with the blanks before it.
    pub is_verbatim: bool,
}

/// How many steps a statement is indented, and what it is to the block around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Level {
    pub depth: u8,
    pub part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Body,
    /// Such as `else` or `case`.
    Branch,
    /// Such as `next`.
    End,
}

/// The tokens of each program are together, in the order of its text.
#[derive(Default)]
pub(crate) struct Reading {
    pub tokens: Vec<Token>,
    pub symbols: Vec<Symbol>,
}
