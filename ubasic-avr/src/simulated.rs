//! A board in memory.

use crate::{Board, Pin};

/// A board for trying scripts: ports `a` to `d`, eight ADC channels and 1 KiB of erased EEPROM.
/// Its pins act like an ATmega's: an input that nothing drives is high if its pull-up is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SimulatedBoard {
    ports: [Port; 4],
    /// What each ADC channel reads.
    pub adc: [u16; 8],
    /// The EEPROM.
    pub eeprom: [u8; 1024],
    /// What the clock reads. Only the host moves it on.
    pub millis: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Port {
    outputs: u8,
    written: u8,
    driven: u8,
    driven_high: u8,
}

impl SimulatedBoard {
    /// A board just after reset.
    pub const fn new() -> Self {
        Self {
            ports: [Port { outputs: 0, written: 0, driven: 0, driven_high: 0 }; 4],
            adc: [0; 8],
            eeprom: [0xff; 1024],
            millis: 0,
        }
    }

    /// Drives a pin from outside, or leaves it open with `None`. Gives `None` if there is no such pin.
    pub fn drive(&mut self, pin: Pin, level: Option<bool>) -> Option<()> {
        let port = self.port(pin)?;
        (port.driven, port.driven_high) =
            (pin.put(port.driven, level.is_some()), pin.put(port.driven_high, level == Some(true)));
        Some(())
    }

    /// Whether a pin is high.
    pub fn level(&self, pin: Pin) -> bool {
        self.ports.get(usize::from(pin.port)).is_some_and(|port| {
            let from_outside = port.driven & !port.outputs;
            (port.driven_high & from_outside | port.written & !from_outside) & pin.mask() != 0
        })
    }

    fn port(&mut self, pin: Pin) -> Option<&mut Port> {
        self.ports.get_mut(usize::from(pin.port))
    }
}

impl Default for SimulatedBoard {
    fn default() -> Self {
        Self::new()
    }
}

impl Board for SimulatedBoard {
    fn set_direction(&mut self, pin: Pin, is_output: bool) -> Option<()> {
        self.port(pin).map(|port| port.outputs = pin.put(port.outputs, is_output))
    }

    fn write_pin(&mut self, pin: Pin, is_high: bool) -> Option<()> {
        self.port(pin).map(|port| port.written = pin.put(port.written, is_high))
    }

    fn read_pin(&mut self, pin: Pin) -> Option<bool> {
        self.port(pin)?;
        Some(self.level(pin))
    }

    fn read_adc(&mut self, channel: u8) -> Option<u16> {
        self.adc.get(usize::from(channel)).copied()
    }

    fn read_eeprom(&mut self, address: u16) -> Option<u8> {
        self.eeprom.get(usize::from(address)).copied()
    }

    fn write_eeprom(&mut self, address: u16, value: u8) -> Option<()> {
        self.eeprom.get_mut(usize::from(address)).map(|cell| *cell = value)
    }

    fn millis(&mut self) -> Option<u32> {
        Some(self.millis)
    }
}
