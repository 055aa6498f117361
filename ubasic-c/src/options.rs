//! What a handle is opened with, and the defaults that a build gives both interfaces.

use core::ffi::{c_int, c_uint, c_ulong, c_void};

use ubasic::{Builder, Dialect, Limits};

use crate::{
    Context,
    console::{Input, InputFunction, Output, OutputFunction},
    number::Number,
    status::Refusal,
};

/// The variable of the environment `$name` at the time of the build, or `$default`.
macro_rules! setting {
    ($type:ty, $name:literal, $default:expr) => {
        match option_env!($name) {
            None => $default,
            Some(text) => match <$type>::from_str_radix(text, 10) {
                Ok(number) => number,
                Err(_) => panic!(concat!($name, " must be a number that fits a `", stringify!($type), "`")),
            },
        }
    };
}

/// The bytes that the original's interface has for its script.
pub const MEMORY: usize = setting!(
    usize,
    "UBASIC_MEMORY_SIZE",
    core::cfg_select! {
        target_arch = "avr" => 800,
        target_os = "none" => 4096,
        _ => 16 << 20,
    }
);

/// The bytes for the strings of one statement, on a chip.
#[cfg(target_os = "none")]
pub const TEXT_SPACE: u16 = setting!(u16, "UBASIC_TEXT_SPACE", 32);

/// Dunkels' uBASIC has ten `gosub`s. Only an AVR is short of stack for nesting.
const USUAL: Limits = core::cfg_select! {
    target_arch = "avr" => Limits::CHIP.gosub_depth(10).text_space(TEXT_SPACE),
    target_os = "none" => Limits::CHIP.gosub_depth(10).text_space(TEXT_SPACE).nesting(16).temporaries(38),
    _ => Limits::PC,
};

macro_rules! limits {
    ($($(#[$condition:meta])? $name:ident: $type:ty = $setting:literal,)*) => {
        /// `ubasic_limits`, in which 0 is the default.
        #[derive(Clone, Copy)]
        #[repr(C)]
        pub struct ChosenLimits {
            $(pub $name: c_uint,)*
        }

        pub const DEFAULT_LIMITS: Limits = {
            let mut limits = USUAL;
            $($(#[$condition])? if let limit @ 1.. = setting!($type, $setting, 0) {
                limits = limits.$name(limit);
            })*
            limits
        };

        impl ChosenLimits {
            #[allow(clippy::useless_conversion, reason = "`c_uint` depends on the target")]
            fn limits(&self) -> Option<Limits> {
                let mut limits = DEFAULT_LIMITS;
                $($(#[$condition])? if self.$name != 0 {
                    limits = limits.$name(self.$name.try_into().ok()?);
                })*
                Some(limits)
            }
        }
    };
}

limits! {
    gosub_depth: u16 = "UBASIC_GOSUB_DEPTH",
    for_depth: u16 = "UBASIC_FOR_DEPTH",
    #[cfg(feature = "procedures")]
    call_depth: u16 = "UBASIC_CALL_DEPTH",
    variables: u8 = "UBASIC_VARIABLES",
    nesting: u8 = "UBASIC_NESTING",
    string_length: u8 = "UBASIC_STRING_LENGTH",
    text_space: u16 = "UBASIC_TEXT_SPACE",
    line_space: usize = "UBASIC_LINE_SPACE",
    line_cache: u16 = "UBASIC_LINE_CACHE",
}

/// `ubasic_options`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Options {
    pub context: *mut c_void,
    pub output: Option<OutputFunction>,
    pub input: Option<InputFunction>,
    pub window: *mut c_void,
    pub window_size: usize,
    pub seed: c_ulong,
    pub dialect: c_int,
    pub number: c_int,
    pub terminal_echoes: bool,
    pub limits: ChosenLimits,
}

impl Options {
    // SAFETY: each field is a number, a pointer or an optional function. A derived `Default` is invalid code on AVR, where
    // rustc gives the `None` of a function the wrong address space.
    pub const DEFAULT: Self = unsafe { core::mem::zeroed() };

    pub fn limits(&self) -> Result<Limits, Refusal> {
        self.limits.limits().ok_or(Refusal::BadArgument)
    }

    pub fn dialect(&self) -> Result<Dialect, Refusal> {
        match self.dialect {
            0 => Ok(Dialect::Classic),
            #[cfg(feature = "tiny")]
            1 => Ok(Dialect::Tiny),
            #[cfg(feature = "pahl")]
            2 => Ok(Dialect::Pahl),
            #[cfg(feature = "procedures")]
            3 => Ok(Dialect::Modern),
            _ => Err(Refusal::BadArgument),
        }
    }

    pub fn seed(&self) -> u32 {
        self.seed as _
    }

    /// # Safety
    ///
    /// The window must be there for `'m`, and serve nothing else while the script runs.
    pub unsafe fn builder<'m, N: Number>(&self, context: &'m mut Context) -> Result<Builder<'m, N, Context>, Refusal> {
        let builder = Builder::with_state(context).limits(self.limits()?).dialect(self.dialect()?);
        #[cfg(feature = "input")]
        let builder = builder.terminal_echoes(self.terminal_echoes);
        #[cfg(feature = "rand")]
        let builder = if self.seed == 0 { builder } else { builder.seed(self.seed()) };
        #[cfg(any(feature = "tiny", feature = "peek-poke"))]
        let builder = match self.window_size {
            0 => builder,
            // SAFETY: the caller's, and `ubasic_open` has seen that it is not null.
            size => builder.memory_window(unsafe { core::slice::from_raw_parts_mut(self.window.cast(), size) }),
        };
        Ok(builder)
    }

    pub fn output(&self) -> Output {
        Output { function: self.output, context: self.context }
    }

    pub fn input(&self) -> Option<Input> {
        self.input.map(|function| Input { function, context: self.context })
    }
}
