//! The words. A registered function cannot be generic, so a macro registers them for the host's state type.

pub use ubasic;
use ubasic::{ErrorKind, Letter};

use crate::{Board, HasHardware};

/// Registers the words whose features are on, for interpreters whose state is of the given
/// [`HasHardware`] type. A `group = "name"` may follow the type.
#[macro_export]
macro_rules! words {
    ($state:ty $(, group = $group:literal)? $(,)?) => {
        const _: () = {
            use ::core::result::Result;
            use $crate::__private::{self as __words, ubasic as __basic};

            $crate::__if_wait! {
                /// Lets the host run for some milliseconds.
                #[__basic::basic_statement(crate = __basic $(, group = $group)?)]
                fn wait(millis: u32) -> __basic::Sleep {
                    __basic::Sleep(millis)
                }
            }
            $crate::__if_millis! {
                /// The milliseconds since the start. The count wraps, so measure a span with `ticks` and `elapsed`.
                #[__basic::basic_call(fallback, crate = __basic $(, group = $group)?)]
                fn millis(state: &mut $state) -> Result<::core::num::Wrapping<u32>, __basic::ErrorKind> {
                    __words::millis(state).map(::core::num::Wrapping)
                }
            }
            $crate::__if_elapsed! {
                /// This moment, for `elapsed`.
                #[__basic::basic_call(fallback, crate = __basic $(, group = $group)?)]
                fn ticks(state: &mut $state) -> Result<__basic::Ticks, __basic::ErrorKind> {
                    __words::millis(state).map(__basic::Ticks)
                }
            }
            $crate::__if_elapsed! {
                /// The milliseconds since `ticks` gave `start`, in any number type and across a wrap of the clock.
                #[__basic::basic_call(fallback, crate = __basic $(, group = $group)?)]
                fn elapsed(state: &mut $state, start: __basic::Ticks) -> Result<__basic::Ticks, __basic::ErrorKind> {
                    __words::millis(state).map(|now| __basic::Ticks(now.wrapping_sub(start.0)))
                }
            }
            $crate::__if_epeek! {
                /// Reads a byte of the EEPROM.
                #[__basic::basic_call(crate = __basic $(, group = $group)?)]
                fn epeek(state: &mut $state, address: i32) -> Result<u8, __basic::ErrorKind> {
                    __words::epeek(state, address)
                }
            }
            $crate::__if_epoke! {
                /// Writes a byte of the EEPROM.
                #[__basic::basic_statement(syntax = "epoke({address}) = {value}", crate = __basic $(, group = $group)?)]
                fn epoke(state: &mut $state, address: i32, value: u8) -> Result<(), __basic::ErrorKind> {
                    __words::epoke(state, address, value)
                }
            }
            $crate::__if_dir! {
                /// Makes a pin an input with 0, and else an output.
                #[__basic::basic_statement(syntax = "dir({port}, {pin}) = {output}", crate = __basic $(, group = $group)?)]
                fn dir(state: &mut $state, port: __basic::Letter, pin: i32, output: bool) -> Result<(), __basic::ErrorKind> {
                    __words::dir(state, port, pin, output)
                }
            }
            $crate::__if_out! {
                /// Drives a pin low with 0, and else high.
                #[__basic::basic_statement(syntax = "out({port}, {pin}) = {level}", crate = __basic $(, group = $group)?)]
                fn out(state: &mut $state, port: __basic::Letter, pin: i32, level: bool) -> Result<(), __basic::ErrorKind> {
                    __words::out(state, port, pin, level)
                }
            }
            $crate::__if_in! {
                /// 1 if a pin is high, and else 0.
                #[__basic::basic_call(crate = __basic $(, group = $group)?)]
                fn r#in(state: &mut $state, port: __basic::Letter, pin: i32) -> Result<bool, __basic::ErrorKind> {
                    __words::read(state, port, pin)
                }
            }
            $crate::__if_adc! {
                /// Reads an analogue input.
                #[__basic::basic_call(crate = __basic $(, group = $group)?)]
                fn adc(state: &mut $state, channel: i32) -> Result<u16, __basic::ErrorKind> {
                    __words::adc(state, channel)
                }
            }
        };
    };
}

/// A `#[cfg]` inside `words!` would test the user's features, so each of ours gets a macro.
macro_rules! switches {
    ($dollar:tt $($name:ident $condition:meta),*) => {$(
        #[doc(hidden)]
        #[macro_export]
        #[cfg($condition)]
        macro_rules! $name { ($dollar item:item) => { $dollar item }; }

        #[doc(hidden)]
        #[macro_export]
        #[cfg(not($condition))]
        macro_rules! $name { ($dollar item:item) => {}; }
    )*};
}

switches!($
    __if_wait feature = "wait", __if_epeek feature = "epeek", __if_epoke feature = "epoke", __if_dir feature = "dir",
    __if_out feature = "out", __if_in feature = "in", __if_adc feature = "adc",
    __if_millis any(feature = "millis", all(feature = "words", not(target_arch = "avr"))),
    __if_elapsed any(feature = "elapsed", all(feature = "words", not(target_arch = "avr")))
);

pub fn millis(state: &mut impl HasHardware) -> Result<u32, ErrorKind> {
    state.hardware().board.millis().ok_or(ErrorKind::NoDevice)
}

pub fn epeek(state: &mut impl HasHardware, address: i32) -> Result<u8, ErrorKind> {
    state.hardware().with_address(address, Board::read_eeprom)
}

pub fn epoke(state: &mut impl HasHardware, address: i32, value: u8) -> Result<(), ErrorKind> {
    state.hardware().with_address(address, |board, address| board.write_eeprom(address, value))
}

pub fn dir(state: &mut impl HasHardware, port: Letter, bit: i32, is_output: bool) -> Result<(), ErrorKind> {
    state.hardware().with_pin(port, bit, |board, pin| board.set_direction(pin, is_output))
}

pub fn out(state: &mut impl HasHardware, port: Letter, bit: i32, is_high: bool) -> Result<(), ErrorKind> {
    state.hardware().with_pin(port, bit, |board, pin| board.write_pin(pin, is_high))
}

pub fn read(state: &mut impl HasHardware, port: Letter, bit: i32) -> Result<bool, ErrorKind> {
    state.hardware().with_pin(port, bit, Board::read_pin)
}

pub fn adc(state: &mut impl HasHardware, channel: i32) -> Result<u16, ErrorKind> {
    state.hardware().adc(channel)
}
