//! The registry that the attributes fill, and what an interpreter sees of it.

#[cfg(engine)]
pub(crate) mod added;
pub(crate) mod archive;
pub(crate) mod backend;
mod defined_at;
mod descriptor;
mod export;
#[cfg(feature = "external-words")]
pub(crate) mod external;
#[cfg(feature = "tools")]
pub(crate) mod foreign;
#[cfg(any(engine, feature = "tools"))]
pub(crate) mod signature;
mod vocabulary;

use core::any::TypeId;

pub(crate) use defined_at::DefinedAt;
pub(crate) use descriptor::{Class, Shape, Spelling, is_name_byte};
pub(crate) use vocabulary::{Entry, Vocabulary};

use crate::{
    error::ErrorKind,
    feature::{Feature, Gated, LETTERS, SMALL_CHIP, WORDS, gated},
    flash::{Flash, Rom, rom},
    host::{Call, code},
};

/// How many variables one statement can write. The attribute checks it.
pub(crate) const MOST_VARIABLE_PARAMETERS: usize = 4;

pub(crate) type Invoke = fn(&mut Call<'_>) -> Result<(), ErrorKind>;

/// What runs the word at `index`.
#[inline(always)]
pub(crate) fn function(index: u16) -> Option<impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>> {
    core::cfg_select! {
        feature = "external-words" => Some(move |call: &mut Call<'_>| match backend::word(index) {
            Some(word) => word.invoke[0](call),
            None => external::call(index, call),
        }),
        _ => backend::word(index).map(|word| word.invoke[0]),
    }
}

#[inline(always)]
pub(crate) fn descriptor(index: u16) -> Option<Rom<'static>> {
    let own = backend::word(index).map(|word| word.descriptor);
    core::cfg_select! {
        feature = "external-words" => own.or_else(|| external::descriptor(index)),
        _ => own,
    }
}

/// The group of each word that has one, up to a zero.
pub(crate) fn groups() -> impl Iterator<Item = Rom<'static>> {
    let words = (0..=u16::MAX).map_while(|index| if WORDS { backend::word(index) } else { None });
    words.filter_map(|word| word.group.get()).filter(|group| group.peek() != 0)
}

/// Firmware without a heap is spared the flash for whole doc comments.
pub const fn about(brief: &'static str, whole: &'static str) -> &'static [u8] {
    if cfg!(any(feature = "alloc", feature = "std")) { whole.as_bytes() } else { brief.as_bytes() }
}

/// One registration. On AVR it stays in flash, like all that it points to.
#[derive(Clone, Copy)]
pub struct Word {
    /// In an array, since rustc mixes up AVR's address spaces in an `Option` of a function and a pointer.
    invoke: [Invoke; 1],
    descriptor: Rom<'static>,
    state: gated!(Option<fn() -> TypeId>, "state"),
    /// Empty for a word that is in no group.
    group: gated!(Rom<'static>, "groups"),
    about: gated!(Rom<'static>, "reflection"),
    is_fallback: Gated<bool, { !SMALL_CHIP as usize }>,
    is_variant: Gated<bool, { !SMALL_CHIP as usize }>,
    defined_at: DefinedAt,
}

/// The attributes call these in a constant, so a missing feature is an error at compile time.
#[allow(clippy::assertions_on_constants, reason = "they may only fail where they are used")]
impl Word {
    /// `about` is the signature, a tab and the first paragraph of the doc comment; more of that may follow after a line
    /// end. Both texts end in a zero.
    #[track_caller]
    pub const fn new(invoke: Invoke, descriptor: Flash, about: Flash) -> Self {
        Self {
            invoke: [invoke],
            descriptor: descriptor.rom(),
            state: Gated::new(None),
            group: Gated::new(rom!("")),
            about: Gated::new(about.rom()),
            is_fallback: Gated::new(false),
            is_variant: Gated::new(false),
            defined_at: DefinedAt::caller(),
        }
    }

    pub const fn with_state<S: 'static>(mut self) -> Self {
        assert!(cfg!(feature = "state"), "a state parameter needs ubasic's `state` feature");
        self.state.set(Some(TypeId::of::<S>));
        self
    }

    pub const fn in_group(mut self, group: Flash) -> Self {
        assert!(cfg!(feature = "groups"), "`group` needs ubasic's `groups` feature");
        self.group.set(group.rom());
        self
    }

    /// A small chip has no flash to spare for this, and takes it as any other word.
    pub const fn giving_way(mut self) -> Self {
        self.is_fallback.set(true);
        self
    }

    /// An enum's constant gets its name unasked, and so takes it from a keyword only where a value is wanted. A small chip
    /// has no flash for this either.
    pub const fn of_variant(mut self) -> Self {
        self.is_variant.set(true);
        self
    }

    /// Refuses a word that this build could never call.
    pub const fn checked(self, mut descriptor: &[u8]) -> Self {
        while let [first, rest @ ..] = descriptor
            && *first != b':'
        {
            descriptor = rest;
        }
        let [_, kind, _, pattern @ ..] = descriptor else { return self };
        let mut parameters = pattern;
        match *kind {
            code::FUNCTION | code::PROCEDURE => assert!(Feature::Call.is_on(), "this needs ubasic's `call` feature"),
            code::SYNTAX => {
                assert!(cfg!(feature = "statement-syntax"), "this needs ubasic's `statement-syntax` feature")
            }
            _ => assert!(Feature::HostVariables.is_on(), "this needs ubasic's `host-variables` feature"),
        }
        while let [parameter, rest @ ..] = parameters {
            match *parameter {
                code::TEXT => {
                    assert!(Feature::StringArguments.is_on(), "this needs ubasic's `string-arguments` feature")
                }
                code::LETTER => {
                    assert!(LETTERS, "this needs ubasic's `special-arguments` or `statement-syntax` feature")
                }
                special
                    if code::is_array(special) || matches!(special, code::VARIABLE | code::GROUP | code::REPEATED) =>
                {
                    assert!(Feature::SpecialArguments.is_on(), "this needs ubasic's `special-arguments` feature");
                }
                code::LINE => assert!(Feature::Events.is_on(), "this needs ubasic's `events` feature"),
                _ => {}
            }
            parameters = rest;
        }
        self
    }
}
