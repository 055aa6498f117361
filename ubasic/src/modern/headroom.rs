//! Keeps a shell's compilation within what the heap has left, since a failed allocation would end the firmware.
//!
//! The bound of [`Footprint`](super::footprint::Footprint) is several times what usual programs take, and would refuse most
//! that fit a small heap. So before each step of the work, the allocator is asked for the most that this step can take.

use alloc::vec::Vec;

use super::{
    keywords::Keyword,
    resolved::Statement,
    token::{Kind, Symbol, Token},
};

/// What the figures here count in. With pointers of 32 bits, the compiler's data has at most three quarters of the size.
const UNIT: usize = 4 + size_of::<usize>() / 2;
/// For what is small in any step, and for the error if there is no room for the next.
const SPARE: usize = 320 * UNIT;

/// Whether the allocator can give so many bytes now, and a few more.
pub(crate) fn is_free(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let is_free = room.try_reserve_exact(bytes.saturating_add(SPARE)).is_ok();
    // The optimiser would take an allocation that is never used for granted.
    core::hint::black_box(room);
    is_free
}

/// The most that the tables of the keywords and of so many words of the host's take.
pub(crate) fn for_words(words: usize) -> usize {
    UNIT * (1024 + 64 * words)
}

/// The most that the copies of a text and the table of its lines take.
pub(crate) fn for_text(text: &[u8]) -> usize {
    text.iter().map(|byte| if b"\r\n".contains(byte) { 24 } else { 8 }).sum()
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A few more tokens, after so many tokens and names.
    Lex {
        tokens: usize,
        names: usize,
    },
    ParseStatement,
    DeclareAll,
    ResolveBlock {
        statements: usize,
    },
    /// It adds to lists that have so many bytes.
    ResolveStatement {
        list_bytes: usize,
    },
    GenerateStatement,
}

/// What the size of a step depends on. Mostly a step takes more than its own result because a list doubles in it.
#[derive(Default)]
pub(super) struct Headroom {
    bytes: usize,
    tokens: usize,
    names: usize,
    statements: usize,
    procedures: usize,
    /// In tokens.
    longest_statement: usize,
}

impl Headroom {
    pub fn of(files: &[&[Token]], bytes: usize, names: usize) -> Self {
        let tokens = || files.iter().copied().flatten();
        let ends_statement = |kind| matches!(kind, Kind::EndOfLine | Kind::Symbol(Symbol::Colon));
        let statements = || files.iter().flat_map(|file| file.split(|token| ends_statement(token.kind)));
        Self {
            bytes,
            tokens: tokens().count(),
            names,
            statements: statements().count(),
            procedures: tokens()
                .filter(|token| matches!(token.kind, Kind::Keyword(Keyword::Sub | Keyword::Function)))
                .count(),
            longest_statement: statements().map(<[_]>::len).max().unwrap_or(0),
        }
    }

    /// A test of many kinds of text, in heaps of many sizes, holds the steps to these figures.
    pub fn allows(&self, step: Step) -> bool {
        let declarations = UNIT * (self.names * 48 + self.procedures * 128);
        let lists = match step {
            Step::Lex { tokens, names } => tokens * 32 + (names + 16) * 16 * UNIT,
            Step::ParseStatement => self.statements * 16 * UNIT,
            Step::DeclareAll => declarations,
            Step::ResolveBlock { statements } => statements * size_of::<Statement>(),
            Step::ResolveStatement { list_bytes } => 2 * list_bytes,
            Step::GenerateStatement => (self.tokens * 6 * UNIT).max(declarations / 2),
        };
        is_free(lists + self.bytes + self.longest_statement * 40 * UNIT)
    }
}
