//! Descriptors: the ASCII text that says how a word is used, such as `clamp:FNNNN`.
//!
//! It is the name in lower case, a colon, the kind, the result and the pattern. The registry, images
//! and manifests hold the same text, which docs/image-format.md specifies.

use crate::{
    feature::{EXTERNAL_WORDS, Feature, Gated, gated},
    flash::Rom,
    host::code,
};

/// A cursor that gives a descriptor as it is specified. That of an external word may have capitals in its name, and a zero
/// for its colon.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    rest: Rom<'a>,
    is_in_name: gated!(bool, "external-words"),
}

impl<'a> Spelling<'a> {
    pub fn of_descriptor(descriptor: Rom<'a>) -> Self {
        Self { rest: descriptor, is_in_name: Gated::new(true) }
    }

    /// Any other text, as it is.
    pub fn plain(text: Rom<'a>) -> Self {
        Self { rest: text, is_in_name: Gated::new(false) }
    }

    pub fn in_name(byte: u8) -> u8 {
        if EXTERNAL_WORDS { byte.to_ascii_lowercase() } else { byte }
    }

    /// Takes the next byte. Nothing may be read after the zero.
    pub fn take(&mut self) -> u8 {
        match self.rest.take() {
            byte if self.is_in_name.get() != Some(true) => byte,
            0 | b':' => {
                self.is_in_name.set(false);
                b':'
            }
            byte => Self::in_name(byte),
        }
    }

    /// All before the zero.
    pub fn bytes(mut self) -> impl Iterator<Item = u8> + Clone {
        core::iter::from_fn(move || Some(self.take()).filter(|&byte| byte != 0)).fuse()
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
    pub fn of(mut descriptor: Rom<'a>) -> Self {
        if !EXTERNAL_WORDS {
            return Self(descriptor.past(b':'));
        }
        while !matches!(descriptor.take(), 0 | b':') {}
        Self(descriptor)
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
