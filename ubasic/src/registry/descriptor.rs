//! Descriptors: the ASCII text that says how a word is used, such as `clamp:FNNNN`.
//!
//! It is the name in lower case, a colon, the kind, the result and the pattern. The registry, images
//! and manifests hold the same text, which docs/image-format.md specifies.

use crate::{feature::Feature, flash::Rom};

/// The bytes of a descriptor.
pub mod code {
    use crate::number::NumberKind;

    pub const FUNCTION: u8 = b'F';
    /// A statement whose arguments stand between commas.
    pub const PROCEDURE: u8 = b'P';
    /// A statement whose pattern also holds keywords and symbols.
    pub const SYNTAX: u8 = b'T';
    pub const READ_ONLY: u8 = b'R';
    pub const WRITE_ONLY: u8 = b'W';
    pub const READ_WRITE: u8 = b'V';

    pub const NOTHING: u8 = b'-';
    pub const NUMBER: u8 = b'N';
    pub const TEXT: u8 = b'S';
    pub const LETTER: u8 = b'C';
    pub const LINE: u8 = b'L';
    pub const VARIABLE: u8 = b'V';
    /// A number or a string, as a parameter or a result.
    pub const EITHER: u8 = b'E';
    /// The variable that takes the statement's result.
    pub const RECEIVER: u8 = b'R';

    /// The parameters from here on may be left out.
    pub const OPTIONAL: u8 = b'?';
    /// The parameter before this may be repeated.
    pub const REPEATED: u8 = b'*';
    /// In a statement's syntax, what stands between this and `GROUP_END` may be left out.
    pub const GROUP: u8 = b'{';
    pub const GROUP_END: u8 = b'}';

    /// `H` for arrays of `i16`, `I` for `i32`, `J` for `f32`.
    pub const fn array_of(element: NumberKind) -> u8 {
        b'G' + element as u8
    }
}

/// The ways in which the compiler treats words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Function,
    Syntax,
    Variable,
}

/// A descriptor without its name.
#[derive(Clone, Copy)]
pub(crate) struct Shape<'a>(Rom<'a>);

impl<'a> Shape<'a> {
    #[inline(never)]
    pub fn of(descriptor: Rom<'a>) -> Self {
        Self(descriptor.past(b':'))
    }

    #[inline(always)]
    pub fn kind(self) -> u8 {
        self.0.peek()
    }

    #[inline(always)]
    pub fn result(mut self) -> u8 {
        self.0.skip(1);
        self.0.peek()
    }

    #[inline(always)]
    pub fn pattern(mut self) -> Rom<'a> {
        self.0.skip(2);
        self.0
    }

    /// A statement with syntax and a read-only variable never stand in the same place.
    pub fn can_share_name(self, other: Self) -> bool {
        Feature::Strings.is_on()
            && matches!((self.kind(), other.kind()), (code::SYNTAX, code::READ_ONLY) | (code::READ_ONLY, code::SYNTAX))
    }

    /// The attributes refuse a word whose feature is off, so only those that are on need telling apart.
    #[inline(always)]
    pub fn class(self) -> Class {
        match self.kind() {
            code::SYNTAX if cfg!(feature = "statement-syntax") => Class::Syntax,
            code::READ_ONLY | code::WRITE_ONLY | code::READ_WRITE if Feature::HostVariables.is_on() => Class::Variable,
            _ => Class::Function,
        }
    }
}

/// Whether `byte` can be part of a name in lower case.
#[inline(always)]
pub(crate) fn is_name_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'$')
}
