//! What a script may use.

use crate::{
    bytecode::VARIABLES,
    feature::{FLAT_CODE, Gated, SMALL_CHIP, gated},
};

/// On a small chip the count is fixed, so that a mask replaces the range check.
pub(crate) const CHIP_REGISTERS: usize = if cfg!(feature = "more-registers") { 64 } else { 32 };

/// The limits of one interpreter. A script that passes one stops with an error.
///
/// Start from [`Limits::PC`] or [`Limits::CHIP`] and change what you need:
///
/// ```
/// let limits = ubasic::Limits::CHIP.gosub_depth(2).array_space(100);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) gosub_depth: u16,
    pub(crate) call_depth: gated!(u16, "procedures"),
    pub(crate) for_depth: u16,
    pub(crate) push_depth: u16,
    pub(crate) variables: u8,
    pub(crate) nesting: u8,
    pub(crate) temporaries: u8,
    pub(crate) array_space: usize,
    pub(crate) text_space: u16,
    pub(crate) string_length: u8,
    pub(crate) line_space: usize,
    pub(crate) line_cache: u16,
    pub(crate) compile_memory: gated!(usize, "alloc"),
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty $(, at most $most:expr)?;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $name(mut self, limit: $type) -> Self {
            self.$name = limit;
            $(if limit > $most { self.$name = $most; })?
            self
        }
    )*};
}

impl Limits {
    /// Room for what people write, in about 5 KiB (9 KiB when streaming) besides code and arrays.
    /// The default where there is an operating system.
    pub const PC: Self = Self {
        gosub_depth: 128,
        call_depth: Gated::new(50_000),
        for_depth: 64,
        push_depth: 10_000,
        variables: VARIABLES,
        nesting: 64,
        temporaries: Self::MOST_TEMPORARIES,
        array_space: usize::MAX,
        text_space: 1024,
        string_length: u8::MAX,
        line_space: 2048,
        line_cache: 32,
        compile_memory: Gated::new(usize::MAX),
    };

    /// Room for small scripts, in a few hundred bytes. The default on bare metal.
    pub const CHIP: Self = Self {
        gosub_depth: 4,
        call_depth: Gated::new(u16::MAX),
        for_depth: 4,
        push_depth: 32,
        variables: VARIABLES,
        nesting: 4,
        temporaries: if cfg!(feature = "more-registers") { 38 } else { 6 },
        array_space: usize::MAX,
        text_space: 32,
        string_length: 15,
        line_space: 128,
        line_cache: 8,
        compile_memory: Gated::new(usize::MAX),
    };

    pub(crate) const DEFAULT: Self = if cfg!(target_os = "none") { Self::CHIP } else { Self::PC };

    /// The compiler has other uses for the highest numbers.
    pub(crate) const MOST_TEMPORARIES: u8 = if SMALL_CHIP { CHIP_REGISTERS as u8 } else { 250 } - VARIABLES;

    setters! {
        /// How many `gosub`s may be open at once (error 10).
        gosub_depth: u16;
        /// How many loops may be open at once (error 11). One over an array element counts as two.
        for_depth: u16;
        /// How many numbers `push` may hold at once (error 62). They share the lent memory with the arrays.
        push_depth: u16;
        /// How many variables exist, counted from `a`; at most 26 (error 20).
        variables: u8, at most VARIABLES;
        /// How deep parentheses, calls and `if`s may nest (error 26). This bounds the compiler's use
        /// of the machine stack.
        nesting: u8;
        /// How many arguments and partial results one statement may hold at once; at most 224
        /// (error 26), below which a PC runs scripts more slowly. On AVR at most 6, or 38 with `more-registers`.
        temporaries: u8, at most Self::MOST_TEMPORARIES;
        /// How many elements all arrays may have together (error 16). Arrays never get more than
        /// the lent memory has left.
        array_space: usize;
        /// Bytes for the strings that one statement holds at once (error 21).
        text_space: u16;
        /// How many bytes a string variable holds (error 21). Each takes that much of the array space.
        string_length: u8;
        /// In streaming mode, bytes for the code of one line (error 16). With the `fast` feature,
        /// earlier lines stay in what is left, and a loop that fits is not compiled again.
        line_space: usize;
        /// In streaming mode, how many jump targets are remembered.
        line_cache: u16;
    }

    /// How many calls of procedures may be open at once (error 10). They share the lent memory with strings and arrays,
    /// which on a chip is the only limit by default.
    #[cfg(feature = "procedures")]
    #[must_use]
    pub const fn call_depth(mut self, limit: u16) -> Self {
        self.call_depth.set(limit);
        self
    }

    /// How many bytes of the heap a compilation may take (error 16): that of a modern script, and any of an `Engine`'s.
    /// By default only the limits on a text's length bound it.
    ///
    /// The compiler works out from the text what it needs at most, and refuses before it has taken that.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub const fn compile_memory(mut self, bytes: usize) -> Self {
        self.compile_memory.set(bytes);
        self
    }

    /// Code with frames keeps its loops in them.
    pub(crate) const fn loop_frames(&self) -> u16 {
        if FLAT_CODE { self.for_depth } else { 0 }
    }

    /// How many registers the VM keeps. With 256, or with the fixed number of a small chip, it
    /// needs no range checks.
    pub(crate) const fn register_slots(&self) -> usize {
        match self.temporaries {
            _ if SMALL_CHIP => CHIP_REGISTERS,
            Self::MOST_TEMPORARIES => 256,
            _ => self.registers() as usize,
        }
    }

    pub(crate) const fn registers(&self) -> u8 {
        VARIABLES + self.temporaries
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}
