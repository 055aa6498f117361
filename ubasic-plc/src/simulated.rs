//! A controller in memory.

use ubasic::ErrorKind;

use crate::{Controller, Display, RadioTime};

/// A controller with every device but a terminal. Set its inputs and its time, and read its outputs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SimulatedController {
    /// The time.
    pub millis: u32,
    /// `rel1` to `rel4`.
    pub relays: [bool; 4],
    /// `pwm1` and `pwm2`.
    pub duties: [u8; 2],
    /// The tone in hertz, or 0.
    pub tone: u16,
    /// What the display shows.
    pub display: Display,
    /// `dig1` to `dig4`.
    pub digital: [bool; 4],
    /// `ad1` to `ad3`.
    pub analogue: [u16; 3],
    /// The pulses at the counter input.
    pub count: u32,
    /// The length of the last one, in 1/225 s.
    pub pulse_length: u32,
    /// `freq`.
    pub frequency: u16,
    /// Twice `temp`.
    pub half_degrees: i16,
    /// A key press that has not been taken.
    pub key: Option<u8>,
    /// A telegram that has not been taken.
    pub radio: Option<RadioTime>,
}

impl Controller for SimulatedController {
    fn millis(&mut self) -> u32 {
        self.millis
    }

    fn set_relay(&mut self, relay: u8, is_on: bool) {
        self.relays.get_mut(usize::from(relay)).into_iter().for_each(|slot| *slot = is_on);
    }

    fn set_pwm(&mut self, channel: u8, duty: u8) {
        self.duties.get_mut(usize::from(channel)).into_iter().for_each(|slot| *slot = duty);
    }

    fn digital(&mut self, input: u8) -> bool {
        self.digital.get(usize::from(input)) == Some(&true)
    }

    fn analogue(&mut self, input: u8) -> u16 {
        self.analogue.get(usize::from(input)).copied().unwrap_or(0)
    }

    fn set_tone(&mut self, hertz: u16) -> Result<(), ErrorKind> {
        self.tone = hertz;
        Ok(())
    }

    fn count(&mut self) -> Result<u32, ErrorKind> {
        Ok(self.count)
    }

    fn pulse_length(&mut self) -> Result<u32, ErrorKind> {
        Ok(self.pulse_length)
    }

    fn frequency(&mut self) -> Result<u16, ErrorKind> {
        Ok(self.frequency)
    }

    fn half_degrees(&mut self) -> Result<i16, ErrorKind> {
        Ok(self.half_degrees)
    }

    fn show(&mut self, display: &Display) -> Result<(), ErrorKind> {
        self.display.clone_from(display);
        Ok(())
    }

    fn key(&mut self) -> Result<Option<u8>, ErrorKind> {
        Ok(self.key.take())
    }

    fn radio(&mut self) -> Result<Option<RadioTime>, ErrorKind> {
        Ok(self.radio.take())
    }
}
