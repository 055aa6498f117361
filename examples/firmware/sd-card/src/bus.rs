//! The SPI and the time, as the `embedded-hal` traits that the card's driver takes.

use core::convert::Infallible;

use embedded_hal::{
    delay::DelayNs,
    spi::{ErrorType, Operation, SpiDevice},
};
use ubasic_avr::{
    Board, Pin,
    atmega1284p::{Atmega, pac},
};

use crate::CPU_HERTZ;

const SELECT: u8 = 4;
const MOSI: u8 = 5;
const MISO: u8 = 6;
const SCK: u8 = 7;

/// The card is alone on the bus, and stays selected. Its driver makes a transaction of each byte, and a card may not be
/// let go in the middle of a command.
pub struct Bus<'a>(&'a pac::SPI);

impl<'a> Bus<'a> {
    /// Gives a card that has just got power its 74 clocks, at the 400 kHz or less that it takes at first.
    pub fn wake(spi: &'a pac::SPI, pins: &mut Atmega) -> Self {
        let mut set = |bit, is_output, is_high| {
            Pin::new('b', bit).and_then(|pin| pins.write_pin(pin, is_high).and(pins.set_direction(pin, is_output)))
        };
        // With its pull-up, MISO reads as silence when the card is gone.
        _ = [set(SELECT, true, true), set(MOSI, true, true), set(MISO, false, true), set(SCK, true, false)];
        spi.spcr().write(|bits| bits.spe().set_bit().mstr().set_bit().spr().fosc_64_32());
        let bus = Self(spi);
        Delay.delay_ms(2);
        (0..10u8).for_each(|_| _ = bus.exchange(0xff));
        set(SELECT, true, false);
        bus
    }

    pub fn speed_up(&mut self) {
        self.0.spcr().modify(|_, bits| bits.spr().fosc_4_2());
    }

    fn exchange(&self, byte: u8) -> u8 {
        self.0.spdr().write(|bits| bits.set(byte));
        while self.0.spsr().read().spif().bit_is_clear() {}
        self.0.spdr().read().bits()
    }
}

impl ErrorType for Bus<'_> {
    type Error = Infallible;
}

impl SpiDevice for Bus<'_> {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Infallible> {
        for operation in operations {
            match operation {
                Operation::Read(bytes) => bytes.fill_with(|| self.exchange(0xff)),
                Operation::Write(bytes) => bytes.iter().for_each(|&byte| _ = self.exchange(byte)),
                Operation::TransferInPlace(bytes) => bytes.iter_mut().for_each(|byte| *byte = self.exchange(*byte)),
                Operation::Transfer(read, write) => {
                    for index in 0..read.len().max(write.len()) {
                        let byte = self.exchange(write.get(index).copied().unwrap_or(0xff));
                        read.get_mut(index).into_iter().for_each(|slot| *slot = byte);
                    }
                }
                Operation::DelayNs(nanos) => Delay.delay_ns(*nanos),
            }
        }
        Ok(())
    }
}

/// Counts cycles.
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, nanos: u32) {
        avr_device::asm::delay_cycles(nanos / (1_000_000_000 / CPU_HERTZ) + 1);
    }
}
