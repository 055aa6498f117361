//! The hardware.

use ubasic::ErrorKind;

use crate::Display;

/// The devices of a controller. Relays, channels and inputs count from 0, and are always in range.
///
/// A device whose method is left out is missing: its words give [`ErrorKind::NoDevice`].
pub trait Controller {
    /// Milliseconds from any start. They may wrap around.
    fn millis(&mut self) -> u32;

    /// Switches one of four relays.
    fn set_relay(&mut self, relay: u8, is_on: bool);

    /// Sets one of two PWM outputs, where 255 is always on.
    fn set_pwm(&mut self, channel: u8, duty: u8);

    /// Reads one of four digital inputs.
    fn digital(&mut self, input: u8) -> bool;

    /// Reads one of three analogue inputs, from 0 to 1023.
    fn analogue(&mut self, input: u8) -> u16;

    /// Lets the drivers take a step. It is called at each [`poll`](crate::poll).
    fn tend(&mut self) {}

    /// How many bytes from the terminal wait to be read.
    fn terminal_waiting(&mut self) -> u8 {
        0
    }

    /// Takes a byte from the terminal, if one waits.
    fn terminal_byte(&mut self) -> Result<Option<u8>, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// Starts a tone, or stops it with 0.
    fn set_tone(&mut self, hertz: u16) -> Result<(), ErrorKind> {
        let _ = hertz;
        Err(ErrorKind::NoDevice)
    }

    /// How many pulses the counter input has seen.
    fn count(&mut self) -> Result<u32, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// The length of the last of those pulses, in 1/225 s.
    fn pulse_length(&mut self) -> Result<u32, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// The frequency at the frequency input, in hertz.
    fn frequency(&mut self) -> Result<u16, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// The temperature in halves of a degree Celsius.
    fn half_degrees(&mut self) -> Result<i16, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// Shows the display's new contents.
    fn show(&mut self, display: &Display) -> Result<(), ErrorKind> {
        let _ = display;
        Err(ErrorKind::NoDevice)
    }

    /// Takes the next key press, as ASCII: Return is 13, Del 8 and esc 27.
    fn key(&mut self) -> Result<Option<u8>, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }

    /// Takes the time that the radio clock has received since the last call.
    fn radio(&mut self) -> Result<Option<RadioTime>, ErrorKind> {
        Err(ErrorKind::NoDevice)
    }
}

/// A telegram of the DCF77 radio clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RadioTime {
    /// From 0 to 99, for 2000 to 2099.
    pub year: u8,
    /// From 1 to 12.
    pub month: u8,
    /// From 1 to 31.
    pub day: u8,
    /// From 1 for Monday to 7.
    pub weekday: u8,
    /// From 0 to 23.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: u8,
}
