//! The causes of errors, with their numbers and texts.

use super::Ascii;
use crate::{
    feature::EXTRAS,
    flash::{Rom, rom},
};

macro_rules! kinds {
    ($($variant:ident = $code:literal, $text:literal;)* @extras $($extra:ident = $extra_code:literal, $extra_text:literal;)*
     @engine $($own:ident = $own_code:literal, $own_text:literal;)*) => {
        /// Why a script was refused or stopped. The numbers are those of the classic and tiny dialects.
        ///
        /// A host function may return one as its `Err`, to raise that error.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        pub enum ErrorKind {
            $(#[doc = concat!("Error ", $code, ": ", $text, ".")] $variant = $code,)*
            $(#[doc = concat!("Error ", $extra_code, ": ", $extra_text, ".")] $extra = $extra_code,)*
            $(#[doc = concat!("Error ", $own_code, ": ", $own_text, ".")] $own = $own_code,)*
        }

        impl ErrorKind {
            /// The kind with this [`number`](Self::number).
            pub const fn from_number(number: u8) -> Option<Self> {
                match number {
                    $($code => Some(Self::$variant),)*
                    $($extra_code => Some(Self::$extra),)*
                    $($own_code => Some(Self::$own),)*
                    _ => None,
                }
            }

            /// Each kind's number and text, a line each. A build has only those that it can meet.
            fn texts() -> Rom<'static> {
                match (cfg!(feature = "error-texts"), EXTRAS || cfg!(feature = "store")) {
                    _ if cfg!(engine) => rom!(concat!(
                        $($code, " ", $text, "\n",)* $($extra_code, " ", $extra_text, "\n",)* $($own_code, " ", $own_text, "\n",)*
                    )),
                    (true, true) => rom!(concat!($($code, " ", $text, "\n",)* $($extra_code, " ", $extra_text, "\n",)*)),
                    (true, false) => rom!(concat!($($code, " ", $text, "\n",)*)),
                    (false, _) => rom!(""),
                }
            }
        }
    };
}

kinds! {
    Syntax = 1, "syntax error";
    UnknownAdcChannel = 2, "unknown ADC channel";
    UnknownPort = 3, "unknown port, pin or address";
    ForWithoutTo = 4, "for without to";
    UnknownStatement = 5, "unknown statement";
    UnknownFunction = 6, "unknown function";
    WrongArguments = 7, "wrong arguments";
    UnknownHostVariable = 8, "unknown host variable";
    ShortIfWithElse = 9, "else needs an if with then";
    GosubTooDeep = 10, "too many open gosubs";
    LoopsTooDeep = 11, "too many open loops";
    ReturnWithoutGosub = 12, "return without gosub";
    UnknownSubprogram = 13, "unknown subprogram";
    NoSubprograms = 14, "subprograms are not available";
    IndexOutOfRange = 15, "index outside the array";
    OutOfMemory = 16, "out of memory";
    OutOfData = 17, "no more data to read";
    UnknownLine = 18, "unknown line number";
    InputOutOfRange = 19, "the number entered is too large";
    UnknownVariable = 20, "unknown variable";
    StringTooLong = 21, "string too long";
    WrongDataType = 22, "data of the wrong type";
    DivisionByZero = 24, "division by zero";
    NextWithoutFor = 25, "next without for";
    TooComplex = 26, "statement too complex";
    NumberTooLarge = 27, "number too large";
    BadValue = 28, "value out of range";
    FeatureOff = 29, "not in this build";
    HostFailed = 30, "host function failed";
    EndOfInput = 31, "end of input";
    OutputFailed = 32, "cannot write";
    ReadFailed = 33, "cannot read";
    Overflow = 34, "arithmetic overflow";
    NameClash = 35, "name clash";
    WrongState = 36, "host state of the wrong type";
    AccessDenied = 37, "access not allowed";
    NotAnImage = 38, "not an image";
    ImageDamaged = 39, "damaged image";
    ImageTooNew = 40, "image from a newer version";
    ImageMismatch = 41, "image made for another number type or dialect";
    ImportMissing = 42, "image needs a word that this host lacks";
    ImportChanged = 43, "image needs a word that has changed";
    StepLimit = 44, "step limit reached";
    @extras
    StoreFull = 45, "the store is full";
    UnknownProgram = 46, "program not found";
    NotAStore = 47, "the device holds something other than a store of this version";
    NoDataArea = 48, "the store has no data areas";
    NoDevice = 49, "missing device";
    LoopWithoutDo = 50, "loop without do";
    ExitWithoutLoop = 51, "exit outside a loop, or in one without an end";
    Raised = 52, "error raised by the script";
    OnlyAtPrompt = 53, "this is a command for the prompt";
    OnlyInProgram = 54, "this works only in a program";
    CannotContinue = 55, "there is nothing to continue";
    NoProgram = 56, "there is no program";
    Break = 57, "break";
    MissingParenthesis = 58, "a parenthesis is not closed";
    MissingEquals = 59, "the equals sign is missing";
    ClockIsSynchronised = 60, "the radio clock has set the time";
    PopWithoutPush = 61, "pop without push";
    TooManyPushed = 62, "too many numbers pushed";
    @engine
    TimeLimit = 63, "time limit reached";
    BadState = 64, "cannot restore";
    MainUnfinished = 65, "the main program has not finished";
}

impl ErrorKind {
    /// The error's number in the classic and tiny dialects. Numbers never change.
    pub const fn number(self) -> u8 {
        self as u8
    }

    /// An image that ends where it should go on is damaged.
    pub(crate) fn within_image(self) -> Self {
        if self == Self::EndOfInput { Self::ImageDamaged } else { self }
    }

    /// What the number means, up to a line end; nothing without the `error-texts` feature.
    pub(super) fn text(self) -> Rom<'static> {
        Self::texts().numbered_line(self.number())
    }
}

impl core::fmt::Display for ErrorKind {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        if cfg!(feature = "error-texts") {
            Ascii(self.text().until(b'\n')).fmt(formatter)
        } else {
            super::write_after(formatter, "error ", self.number())
        }
    }
}

impl core::error::Error for ErrorKind {}
