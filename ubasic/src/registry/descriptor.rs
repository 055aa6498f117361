//! Descriptors: the ASCII text that says how a word is used, such as `clamp:FNNNN`.
//!
//! It is the name in lower case, a colon, the kind, the result and the pattern. The registry, images
//! and manifests hold the same text, which docs/image-format.md specifies.

use crate::{feature::Feature, flash::Rom, host::code};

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
    pub fn of(descriptor: Rom<'a>) -> Self {
        Self(descriptor.past(b':'))
    }

    pub fn kind(self) -> u8 {
        self.0.peek()
    }

    pub fn result(mut self) -> u8 {
        self.0.skip(1);
        self.0.peek()
    }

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
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn class(self) -> Class {
        match self.kind() {
            code::SYNTAX if cfg!(feature = "statement-syntax") => Class::Syntax,
            code::READ_ONLY | code::WRITE_ONLY | code::READ_WRITE if Feature::HostVariables.is_on() => Class::Variable,
            _ => Class::Function,
        }
    }
}

/// Whether `byte` can be part of a name in lower case.
pub(crate) fn is_name_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'$')
}
