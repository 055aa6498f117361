//! What the hardware words need from a board.

/// One of the eight pins of a port from `a` to `l`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pin {
    pub(crate) port: u8,
    bit: u8,
}

/// The largest ATmega has ports up to `l`.
pub(crate) const PORTS: usize = 12;

impl Pin {
    /// The pin, if there can be one of that name. The letter may have either case.
    pub const fn new(port: char, bit: u8) -> Option<Self> {
        match port.to_ascii_lowercase() {
            port @ 'a'..='l' if bit < 8 => Some(Self { port: port as u8 - b'a', bit }),
            _ => None,
        }
    }

    /// The port's letter, in lower case.
    pub const fn port(self) -> char {
        (b'a' + self.port) as char
    }

    /// The pin's number in its port.
    pub const fn bit(self) -> u8 {
        self.bit
    }

    pub(crate) const fn mask(self) -> u8 {
        1 << (self.bit % 8)
    }

    /// `bits`, with this pin's set or cleared.
    pub(crate) const fn put(self, bits: u8, is_set: bool) -> u8 {
        if is_set { bits | self.mask() } else { bits & !self.mask() }
    }
}

impl core::fmt::Display for Pin {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        // On AVR, `write!` with arguments can print garbage.
        [self.port(), char::from(b'0' + self.bit)]
            .into_iter()
            .try_for_each(|next| core::fmt::Write::write_char(formatter, next))
    }
}

/// Pins, analogue inputs, an EEPROM and a clock. Each method gives `None` for something that the board does
/// not have, which is the default, and the script then stops with error 2, 3 or 49.
#[allow(unused_variables)]
pub trait Board {
    /// Makes a pin an output or an input.
    fn set_direction(&mut self, pin: Pin, is_output: bool) -> Option<()> {
        None
    }

    /// Drives an output. On an ATmega's input, it switches the pull-up.
    fn write_pin(&mut self, pin: Pin, is_high: bool) -> Option<()> {
        None
    }

    /// Whether a pin is high.
    fn read_pin(&mut self, pin: Pin) -> Option<bool> {
        None
    }

    /// Converts an analogue input.
    fn read_adc(&mut self, channel: u8) -> Option<u16> {
        None
    }

    /// Reads a byte of the EEPROM.
    fn read_eeprom(&mut self, address: u16) -> Option<u8> {
        None
    }

    /// Writes a byte of the EEPROM.
    fn write_eeprom(&mut self, address: u16, value: u8) -> Option<()> {
        None
    }

    /// The milliseconds since the start, which may wrap.
    fn millis(&mut self) -> Option<u32> {
        None
    }

    /// A seed for `srand`. It is not fit for secrets.
    fn entropy(&mut self) -> u32 {
        1
    }
}
