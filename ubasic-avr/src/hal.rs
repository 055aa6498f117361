//! `embedded-hal` pins as a board.

use embedded_hal::digital::{InputPin, StatefulOutputPin};

use crate::{Board, Pin};

/// `embedded-hal` 1.0 pins under the names that scripts use. Give it your HAL's type-erased pins.
///
/// The traits cannot turn a pin around, so `dir` only accepts the direction that a pin already has.
#[derive(Debug)]
pub struct HalPins<I, O, const INPUTS: usize, const OUTPUTS: usize> {
    /// The pins that scripts can read.
    pub inputs: [(Pin, I); INPUTS],
    /// The pins that scripts can write and read back.
    pub outputs: [(Pin, O); OUTPUTS],
}

fn named<T>(pins: &mut [(Pin, T)], name: Pin) -> Option<&mut T> {
    pins.iter_mut().find(|(known, _)| *known == name).map(|(_, pin)| pin)
}

impl<I: InputPin, O: StatefulOutputPin, const INPUTS: usize, const OUTPUTS: usize> Board
    for HalPins<I, O, INPUTS, OUTPUTS>
{
    fn set_direction(&mut self, pin: Pin, is_output: bool) -> Option<()> {
        if is_output { named(&mut self.outputs, pin).map(drop) } else { named(&mut self.inputs, pin).map(drop) }
    }

    fn write_pin(&mut self, pin: Pin, is_high: bool) -> Option<()> {
        named(&mut self.outputs, pin)?.set_state(is_high.into()).ok()
    }

    fn read_pin(&mut self, pin: Pin) -> Option<bool> {
        match named(&mut self.inputs, pin) {
            Some(input) => input.is_high().ok(),
            None => named(&mut self.outputs, pin)?.is_set_high().ok(),
        }
    }
}
