//! A board, and the part of it that scripts may touch.

use core::ops::Range;

use ubasic::{ErrorKind, Letter};

use crate::{Board, Pin, board::PORTS};

/// What scripts may touch. Anything else is error 2 for the ADC, and error 3 for pins and the EEPROM.
///
/// ```
/// let access = ubasic_avr::Access::NONE.port('b').pins('d', 0b1111_1100).adc(0b1111).eeprom(0..128);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Access {
    pins: [u8; PORTS],
    adc: u16,
    eeprom: [u16; 2],
}

impl Access {
    /// Nothing.
    pub const NONE: Self = Self { pins: [0; PORTS], adc: 0, eeprom: [0; 2] };
    /// All that the board has.
    pub const ALL: Self = Self { pins: [u8::MAX; PORTS], adc: u16::MAX, eeprom: [0, u16::MAX] };

    /// Allows every pin of a port.
    pub const fn port(self, port: char) -> Self {
        self.pins(port, u8::MAX)
    }

    /// Allows those pins of a port whose bits are set in `mask`, and no others of it.
    pub const fn pins(mut self, port: char, mask: u8) -> Self {
        if let Some(pin) = Pin::new(port, 0) {
            self.pins[pin.port as usize] = mask;
        }
        self
    }

    /// Allows the ADC channels whose bits are set in `mask`.
    pub const fn adc(self, mask: u16) -> Self {
        Self { adc: mask, ..self }
    }

    /// Allows these addresses of the EEPROM.
    pub const fn eeprom(self, addresses: Range<u16>) -> Self {
        Self { eeprom: [addresses.start, addresses.end], ..self }
    }
}

/// The state that the hardware words work on.
#[derive(Debug)]
pub struct Hardware<B> {
    /// The board, all of which the host may use.
    pub board: B,
    access: Access,
}

/// A state that holds a [`Hardware`], so that the host's own words and the hardware words can share it.
pub trait HasHardware {
    /// The board.
    type Board: Board;

    /// The part that the hardware words use.
    fn hardware(&mut self) -> &mut Hardware<Self::Board>;
}

impl<B: Board> HasHardware for Hardware<B> {
    type Board = B;

    fn hardware(&mut self) -> &mut Self {
        self
    }
}

/// Gives `srand` the board's entropy: pass it to `Builder::entropy`.
pub fn entropy(state: &mut impl HasHardware) -> u32 {
    state.hardware().board.entropy()
}

impl<B: Board> Hardware<B> {
    /// Lets scripts use `board` as far as `access` says.
    pub const fn new(board: B, access: Access) -> Self {
        Self { board, access }
    }

    fn pin(&self, Letter(port): Letter, bit: i32) -> Option<Pin> {
        let pin = Pin::new(port.into(), bit.try_into().ok()?)?;
        (self.access.pins.get(usize::from(pin.port))? & pin.mask() != 0).then_some(pin)
    }

    pub(crate) fn with_pin<T>(
        &mut self,
        port: Letter,
        bit: i32,
        act: impl FnOnce(&mut B, Pin) -> Option<T>,
    ) -> Result<T, ErrorKind> {
        self.pin(port, bit).and_then(|pin| act(&mut self.board, pin)).ok_or(ErrorKind::UnknownPort)
    }

    pub(crate) fn with_address<T>(
        &mut self,
        address: i32,
        act: impl FnOnce(&mut B, u16) -> Option<T>,
    ) -> Result<T, ErrorKind> {
        let [start, end] = self.access.eeprom;
        let allowed = u16::try_from(address).ok().filter(|address| (start..end).contains(address));
        allowed.and_then(|address| act(&mut self.board, address)).ok_or(ErrorKind::UnknownPort)
    }

    pub(crate) fn adc(&mut self, channel: i32) -> Result<u16, ErrorKind> {
        let allowed =
            u8::try_from(channel).ok().filter(|&channel| self.access.adc.unbounded_shr(channel.into()) & 1 != 0);
        allowed.and_then(|channel| self.board.read_adc(channel)).ok_or(ErrorKind::UnknownAdcChannel)
    }
}
