//! What a script may do, and often does not mean to.

use alloc::string::String;
use core::fmt;

/// Something that is allowed, and often a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What kind of thing it is.
    pub kind: WarningKind,
    /// A sentence for the script's author.
    pub message: String,
    /// The program's name as its source gives it.
    pub program: String,
    /// The line of the source text, counted from 1.
    pub line: u32,
    /// The column in characters, counted from 1.
    pub column: u32,
    /// The column after the last character that is meant, where that is known.
    pub end_column: Option<u32>,
}

/// As in `warning never-read: ..., at line 3, column 5 in main`.
impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, message, program, line, column, .. } = self;
        write!(formatter, "warning {kind}: {message}, at line {line}, column {column}")?;
        if program.is_empty() { Ok(()) } else { write!(formatter, " in {program}") }
    }
}

/// The kinds of [`Warning`]. Each displays as a name that tools can rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// `duplicate-line`: two lines have the same number.
    DuplicateLine,
    /// `literal-wraps`: a decimal literal is beyond the signed range.
    LiteralWraps,
    /// `mixed-and-or`: `and` and `or` join comparisons without parentheses.
    MixedAndOr,
    /// `precedence`: operators are taken in another order than at school.
    Precedence,
    /// `array-without-dim`: an array is used, and no `dim` makes it.
    ArrayWithoutDim,
    /// `runs-into-subroutine`: the line before a subroutine does not end or jump.
    RunsIntoSubroutine,
    /// `name-as-remark`: a name starts with `rem`, and so makes its line a remark.
    NameAsRemark,
    /// `touching-items`: what looks like one word or number is several items of a `print`.
    TouchingItems,
    /// `bitwise-join`: `and` or `or` is used on bits where it joins conditions, or the other way round.
    BitwiseJoin,
    /// `no-return`: a subprogram has no `return`, or can run past its last line; or a function gives no value.
    NoReturn,
    /// `not-renumbered`: `Builder::renumber` has left a line number as it was.
    NotRenumbered,
    /// `not-shared`: a procedure sets and never reads a variable of its own, which has the name of one of the main
    /// program's.
    NotShared,
    /// `quoted-remark`: what looks like a string in single quotes is a remark.
    QuotedRemark,
    /// `never-read`: a variable is given a value that nothing reads.
    NeverRead,
}

impl fmt::Display for WarningKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::DuplicateLine => "duplicate-line",
            Self::LiteralWraps => "literal-wraps",
            Self::MixedAndOr => "mixed-and-or",
            Self::Precedence => "precedence",
            Self::ArrayWithoutDim => "array-without-dim",
            Self::RunsIntoSubroutine => "runs-into-subroutine",
            Self::NameAsRemark => "name-as-remark",
            Self::TouchingItems => "touching-items",
            Self::BitwiseJoin => "bitwise-join",
            Self::NoReturn => "no-return",
            Self::NotRenumbered => "not-renumbered",
            Self::NotShared => "not-shared",
            Self::QuotedRemark => "quoted-remark",
            Self::NeverRead => "never-read",
        })
    }
}
