//! Dialects. Each is a thin front end: keywords, operator levels, literal forms and error numbers.

mod classic;
pub(crate) mod keywords;
#[cfg(feature = "pahl")]
mod pahl;
#[cfg(feature = "tiny")]
mod tiny;

// A build without the classic dialect refuses it, and so any other can stand in. With one left, every
// question to the grammar is a constant.
#[cfg(any(feature = "compiler", feature = "images", not(any(feature = "tiny", feature = "pahl"))))]
use classic as first;
#[cfg(all(not(any(feature = "compiler", feature = "images", feature = "tiny")), feature = "pahl"))]
use pahl as first;
#[cfg(all(not(any(feature = "compiler", feature = "images")), feature = "tiny"))]
use tiny as first;

use crate::{
    error::{Cause, ErrorKind},
    flash::Rom,
};

/// Which BASIC a script is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// uBasic-avr 2010 and 2011, and uBasic 0.5.
    #[default]
    Classic,
    /// EPSILON0's TinyBasic.
    #[cfg(feature = "tiny")]
    Tiny,
    /// pahlbasic 1.03, which computes with `f32`.
    #[cfg(feature = "pahl")]
    Pahl,
}

/// What the compiler asks a dialect.
pub(crate) struct Grammar {
    /// The dialect's number in images.
    pub code: u8,
    pub name: &'static str,
    /// The levels of `* /`, of `+ -` and of the bit operators. A higher one binds tighter.
    pub levels: [u8; 3],
    /// The radix of a literal that starts with a plain 0.
    pub radix_of_zero: u8,
    /// Whether lines run in the order of their numbers, and a later one replaces an earlier.
    pub sorts_lines: bool,
    /// Whether `:` separates the items of `print`, not statements.
    pub has_print_colons: bool,
    /// Whether a condition must compare. If not, a number alone is one, and holds unless it is 0.
    pub needs_comparison: bool,
    /// Whether words are in lower case and variables in upper case.
    pub minds_case: bool,
    /// Whether a comparison is an operator that gives a number, and a quoted letter is a number too.
    pub is_numeric: bool,
    /// Whether the shell reports a break as an error, with its number.
    pub break_is_error: bool,
    /// What `return` at the prompt gives while no subroutine is open.
    pub stray_return: ErrorKind,
}

/// Evaluates `$body` with `$module` standing for the dialect's module.
macro_rules! per_dialect {
    ($dialect:expr, $module:ident => $body:expr) => {
        match $dialect {
            Dialect::Classic => {
                use first as $module;
                $body
            }
            #[cfg(feature = "tiny")]
            Dialect::Tiny => {
                use tiny as $module;
                $body
            }
            #[cfg(feature = "pahl")]
            Dialect::Pahl => {
                use pahl as $module;
                $body
            }
        }
    };
}

impl Dialect {
    pub(crate) const ALL: &[Self] = &[
        Self::Classic,
        #[cfg(feature = "tiny")]
        Self::Tiny,
        #[cfg(feature = "pahl")]
        Self::Pahl,
    ];

    #[inline(always)]
    pub(crate) fn from_code(code: u8) -> Option<Self> {
        match Self::ALL {
            [only] => (only.grammar().code == code).then_some(*only),
            all => all.iter().copied().find(|dialect| dialect.grammar().code == code),
        }
    }

    #[inline(always)]
    pub(crate) fn grammar(self) -> Grammar {
        per_dialect!(self, dialect => dialect::GRAMMAR)
    }

    /// The keywords, packed by [`keywords::pack`].
    #[inline(always)]
    pub(crate) fn keyword_table(self) -> Rom<'static> {
        per_dialect!(self, dialect => dialect::table())
    }

    pub(crate) fn keywords(self) -> &'static [keywords::Keyword] {
        per_dialect!(self, dialect => dialect::KEYWORDS)
    }

    /// Each symbol and its token, frequent ones first, and at the end two zeros.
    #[inline(always)]
    pub(crate) fn symbols(self) -> Rom<'static> {
        per_dialect!(self, dialect => dialect::symbols())
    }

    /// `kind` with this dialect's number and words.
    #[inline(always)]
    pub(crate) fn cause(self, kind: ErrorKind) -> Cause {
        #[cfg(feature = "pahl")]
        if self == Self::Pahl {
            return Cause::new(kind, pahl::error_number(kind), Some(pahl::phrase));
        }
        kind.into()
    }
}

impl core::fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(self.grammar().name)
    }
}
