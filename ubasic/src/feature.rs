//! Cargo features as constants.
//!
//! Code tests these with a plain `if`: every combination is type-checked in every build, and the
//! optimiser drops what is off.

use crate::flash::rom;

macro_rules! features {
    ($($variant:ident = $bit:literal, $name:literal;)* @extras $($extra:ident = $extra_bit:literal, $extra_name:literal;)*) => {
        /// An optional part of the language. Images store the bit numbers, which never change.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub(crate) enum Feature { $($variant = $bit,)* $($extra = $extra_bit,)* }

        impl Feature {
            pub const ALL: &[Feature] = if EXTRAS { &[$(Self::$variant,)* $(Self::$extra,)*] } else { &[$(Self::$variant,)*] };

            /// The features of this build, one bit each.
            pub const ENABLED: u32 =
                $((cfg!(feature = $name) as u32) << $bit |)* $((cfg!(feature = $extra_name) as u32) << $extra_bit |)* 0;

            /// The features that a build for a chip knows nothing of unless one is on.
            pub const EXTRAS: u32 = $(1 << $extra_bit |)* 0;

            pub fn name(self) -> impl Iterator<Item = u8> + Clone {
                let names = match EXTRAS && self.bit() & Self::EXTRAS != 0 {
                    true => rom!(concat!($($extra_bit, " ", $extra_name, "\n",)*)),
                    false => rom!(concat!($($bit, " ", $name, "\n",)*)),
                };
                names.numbered_line(self as u8).until(b'\n')
            }
        }
    };
}

features! {
    Print = 0, "print";
    Input = 1, "input";
    Arrays = 2, "arrays";
    Data = 3, "data";
    Rand = 4, "rand";
    Xor = 5, "xor";
    Shifts = 6, "shifts";
    Call = 7, "call";
    HostVariables = 8, "host-variables";
    StringArguments = 9, "string-arguments";
    Events = 10, "events";
    SpecialArguments = 11, "special-arguments";
    Abs = 24, "abs";
    Not = 25, "not";
    Rem = 26, "rem";
    HexBin = 27, "hex-bin";
    OptionalLineNumbers = 28, "optional-line-numbers";
    Subprograms = 29, "subprograms";
    BareNames = 30, "bare-names";
    @extras
    Strings = 12, "strings";
    DoLoop = 13, "do-loop";
    Trapping = 14, "trapping";
    Formulas = 15, "formulas";
    Tiny = 16, "tiny";
    Pahl = 17, "pahl";
    PushPop = 18, "push-pop";
    PeekPoke = 19, "peek-poke";
    ElementLoops = 20, "element-loops";
    // `m_strlen` and `stack` have a bit of their own, since not every release with `strings` knows them.
    Queries = 21, "strings";
    Procedures = 22, "procedures";
    // See `Edition`. Not every release with `procedures` knows the second.
    SecondEdition = 23, "procedures";
}

impl Feature {
    /// The features that the VM needs. The others leave no trace in compiled code.
    pub const AT_RUN_TIME: u32 = 0x00ff_ffff;

    // Operations without a cargo feature of their own come with the dialect that first needed them, and have its bit.
    pub const PRINT_BYTE: Self = Self::Tiny;
    /// Powers, and functions such as the sine.
    pub const MATHS: Self = Self::Pahl;
    /// Single bits of a variable.
    pub const BITS: Self = Self::Pahl;
    /// Variables by their number, and their bytes by address.
    pub const INDEXED_VARIABLES: Self = Self::Pahl;
    /// Columns, diverted output and `clear`.
    pub const DEVICES: Self = Self::Pahl;
    /// Strings that hold a formula.
    pub const STRING_FORMULAS: Self = Self::Pahl;
    /// Counting the open subroutines, and ending some.
    pub const UNWINDING: Self = Self::Pahl;

    pub const fn bit(self) -> u32 {
        1 << self as u8
    }

    pub const fn is_on(self) -> bool {
        Self::ENABLED >> self as u8 & 1 != 0
    }
}

/// Whether the classic dialect is there. Only a shell can do without it, and then takes less flash.
pub(crate) const CLASSIC: bool = cfg!(any(feature = "compiler", feature = "images"));

/// Whether there can be code without frames, which the old dialects compile to.
pub(crate) const FLAT_CODE: bool = CLASSIC || cfg!(feature = "shell") || !Feature::Procedures.is_on();

/// Whether any dialect has `tab`.
pub(crate) const TAB: bool = CLASSIC && Feature::Print.is_on();

/// Whether any dialect has `call`, `vpeek` and `vpoke`.
pub(crate) const QUOTED_NAMES: bool = CLASSIC;

/// Whether any dialect has `for`, `gosub`, `else` and joined comparisons.
pub(crate) const STRUCTURED: bool = CLASSIC || Feature::Pahl.is_on();

/// Whether a parameter can be a [`Letter`](crate::Letter).
pub(crate) const LETTERS: bool = Feature::SpecialArguments.is_on() || cfg!(feature = "statement-syntax");

/// Whether scripts can reach registered words at all.
pub(crate) const WORDS: bool = Feature::Call.is_on() || Feature::HostVariables.is_on();

/// Whether the registry goes on with words that are written in another language.
pub(crate) const EXTERNAL_WORDS: bool = cfg!(feature = "external-words");

/// Whether the VM keeps a stack of texts.
pub(crate) const TEXTS: bool = Feature::StringArguments.is_on() || Feature::Events.is_on() || Feature::Formulas.is_on();

/// Whether subprograms can have `data`. An image brings them along without the `subprograms` feature.
pub(crate) const SUBPROGRAM_DATA: bool =
    Feature::Data.is_on() && (Feature::Subprograms.is_on() || cfg!(feature = "images"));

/// Whether there is any language beyond the classic dialect's integers, or a message has to name it.
pub(crate) const EXTRAS: bool = Feature::ENABLED & Feature::EXTRAS != 0 || cfg!(feature = "error-details");

/// Whether errors have a detail, which takes `core::fmt`. On AVR that prints garbage or RAM for any `format_args!` with
/// arguments: it keeps a flag in the low bit of an address on the stack, and LLVM does not align the stack there.
pub(crate) const DETAILS: bool = cfg!(all(feature = "error-details", not(target_arch = "avr")));

/// Whether this is an 8- or 16-bit chip, where flash counts for more than cycles.
pub(crate) const SMALL_CHIP: bool = usize::BITS == 16;

/// A field that takes no space while its feature is off: `ON` is 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Gated<T, const ON: usize>([T; ON]);

/// The type of a [`Gated`] field that exists only with the given feature, or any of several.
macro_rules! gated {
    ($type:ty, $($feature:literal)|+) => {
        $crate::feature::Gated<$type, { cfg!(any($(feature = $feature),+)) as usize }>
    };
}
pub(crate) use gated;

impl<T: Copy, const ON: usize> Gated<T, ON> {
    pub const fn new(value: T) -> Self {
        Self([value; ON])
    }

    pub fn get(&self) -> Option<T> {
        self.0.first().copied()
    }

    pub const fn set(&mut self, value: T) {
        self.0 = [value; ON];
    }
}

/// An array of one value, or of none.
pub(crate) trait Holder<T> {
    fn holding(value: T) -> Self;
}

impl<T> Holder<T> for [T; 0] {
    fn holding(_: T) -> Self {
        []
    }
}

impl<T> Holder<T> for [T; 1] {
    fn holding(value: T) -> Self {
        [value]
    }
}

impl<T, const ON: usize> Gated<T, ON> {
    /// Like `new`, for values that cannot be copied.
    pub fn of(value: T) -> Self
    where
        [T; ON]: Holder<T>,
    {
        Self(Holder::holding(value))
    }

    pub fn as_ref(&self) -> Option<&T> {
        self.0.first()
    }

    pub fn as_mut(&mut self) -> Option<&mut T> {
        self.0.first_mut()
    }
}
