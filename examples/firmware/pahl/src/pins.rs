//! The chip's pins, SPI and time, as the `embedded-hal` traits that the drivers take.

use core::convert::Infallible;

use avr_device::interrupt;
use embedded_hal::{
    delay::DelayNs,
    digital::{self, InputPin, OutputPin},
    spi::{self, Operation, SpiDevice},
};
use ubasic_avr::atmega1284p::pac;

use crate::CPU_HERTZ;

/// One or more pins of a port: the address of its PIN register, which DDR and PORT follow, and their bits.
#[derive(Clone, Copy)]
pub struct Pins(u8, u8);

const DIRECTION: u8 = 1;
const OUTPUT: u8 = 2;

impl Pins {
    pub const fn new(port: char, bits: u8) -> Self {
        assert!(matches!(port, 'a'..='d'));
        Self(0x20 + 3 * (port as u8 - b'a'), bits)
    }

    /// The `index`th of the pins from this one upwards.
    pub const fn nth(self, index: u8) -> Self {
        Self(self.0, self.1 << (index % 8))
    }

    /// The timer's interrupt changes a port too, and so must not come between the reading and the writing.
    #[inline(always)]
    fn change(self, offset: u8, is_set: bool) {
        let register = usize::from(self.0 + offset) as *mut u8;
        // `interrupt::free` would call a closure, which takes too long for 1-Wire.
        let flag = interrupt::disable_save();
        // SAFETY: this is a port's register, in which every value is valid. Interrupts go back to how they were.
        unsafe {
            let bits = register.read_volatile();
            register.write_volatile(if is_set { bits | self.1 } else { bits & !self.1 });
            interrupt::restore(flag);
        }
    }

    pub fn set_output(self, is_output: bool) {
        self.change(DIRECTION, is_output);
    }

    /// The level of an output, or the pull-up of an input.
    pub fn set(self, is_high: bool) {
        self.change(OUTPUT, is_high);
    }

    #[inline(always)]
    pub fn is_any_high(self) -> bool {
        // SAFETY: this is a port's register.
        unsafe { (usize::from(self.0) as *const u8).read_volatile() & self.1 != 0 }
    }
}

impl digital::ErrorType for Pins {
    type Error = Infallible;
}

impl OutputPin for Pins {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.set_state(false.into())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.set_state(true.into())
    }

    fn set_state(&mut self, state: digital::PinState) -> Result<(), Infallible> {
        self.set(state.into());
        Ok(())
    }
}

/// PC6, which never drives high. The pull-up keeps it from floating on a board without the 4.7 kΩ.
pub struct OneWire;

impl OneWire {
    const PIN: Pins = Pins::new('c', 1 << 6);
}

impl digital::ErrorType for OneWire {
    type Error = Infallible;
}

impl OutputPin for OneWire {
    fn set_low(&mut self) -> Result<(), Infallible> {
        Self::PIN.change(OUTPUT, false);
        Self::PIN.change(DIRECTION, true);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        Self::PIN.change(DIRECTION, false);
        Self::PIN.change(OUTPUT, true);
        Ok(())
    }
}

impl InputPin for OneWire {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(Self::PIN.is_any_high())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!Self::PIN.is_any_high())
    }
}

/// Counts cycles. Inlined, a constant time becomes a constant count.
pub struct Delay;

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, nanos: u32) {
        // This is at least a thousandth, without a division.
        self.delay_us((nanos >> 10) + (nanos >> 15) + 2);
    }

    #[inline(always)]
    fn delay_us(&mut self, micros: u32) {
        avr_device::asm::delay_cycles(micros.saturating_mul(CPU_HERTZ.div_ceil(1_000_000)));
    }

    #[inline(always)]
    fn delay_ms(&mut self, millis: u32) {
        self.delay_us(millis.saturating_mul(1000));
    }
}

/// The SPI in mode 0 at a quarter of the clock, with the EEPROM's select on PD6.
#[derive(Clone, Copy)]
pub struct EepromBus(());

impl EepromBus {
    const SELECT: Pins = Pins::new('d', 1 << 6);

    pub fn new(spi: pac::SPI) -> Self {
        Self::SELECT.set(true);
        Self::SELECT.set_output(true);
        // SS, MOSI and SCK; and a pull-up on MISO, so that a missing device reads as one.
        Pins::new('b', 0b1011_0000).set_output(true);
        Pins::new('b', 1 << 6).set(true);
        spi.spcr().write(|bits| bits.spe().set_bit().mstr().set_bit());
        Self(())
    }

    fn exchange(byte: u8) -> u8 {
        // SAFETY: `new` took the only other handle, and no interrupt uses the SPI.
        let spi = unsafe { pac::SPI::steal() };
        spi.spdr().write(|bits| bits.set(byte));
        while spi.spsr().read().spif().bit_is_clear() {}
        spi.spdr().read().bits()
    }
}

impl spi::ErrorType for EepromBus {
    type Error = spi::ErrorKind;
}

impl SpiDevice for EepromBus {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Self::Error> {
        Self::SELECT.set(false);
        let outcome = operations.iter_mut().try_for_each(|operation| {
            match operation {
                Operation::Write(bytes) => bytes.iter().for_each(|&byte| _ = Self::exchange(byte)),
                Operation::Read(bytes) | Operation::TransferInPlace(bytes) => {
                    bytes.iter_mut().for_each(|byte| *byte = Self::exchange(*byte));
                }
                Operation::DelayNs(nanos) => Delay.delay_ns(*nanos),
                // The EEPROM's driver has no use for it.
                Operation::Transfer(..) => return Err(spi::ErrorKind::Other),
            }
            Ok(())
        });
        Self::SELECT.set(true);
        outcome
    }
}
