//! pahlbasic's board, with the pins of its manual.

use core::cell::{Cell, RefCell};

use avr_device::interrupt::{self, Mutex};
use ubasic::{
    ErrorKind,
    embedded_io::{ErrorType, Write},
};
use ubasic_avr::{
    Board, Pin,
    atmega1284p::{Atmega, BufferedSerial, pac},
};
use ubasic_plc::Controller;

use crate::CPU_HERTZ;

const CYCLES_PER_OVERFLOW: u32 = 64 * 256;

/// Milliseconds, and the cycles towards the next.
static TIME: Mutex<Cell<(u32, u32)>> = Mutex::new(Cell::new((0, 0)));
/// The console and the script's `get` share it.
static SERIAL: Mutex<RefCell<Option<BufferedSerial>>> = Mutex::new(RefCell::new(None));

#[avr_device::interrupt(atmega1284p)]
fn TIMER0_OVF() {
    interrupt::free(|section| {
        let (mut millis, mut cycles) = TIME.borrow(section).get();
        cycles += CYCLES_PER_OVERFLOW;
        while cycles >= CPU_HERTZ / 1000 {
            (millis, cycles) = (millis.wrapping_add(1), cycles - CPU_HERTZ / 1000);
        }
        TIME.borrow(section).set((millis, cycles));
    });
}

/// The serial port.
pub struct Line;

impl Line {
    pub fn connect(serial: BufferedSerial) {
        interrupt::free(|section| SERIAL.borrow(section).try_borrow_mut().map(|mut slot| *slot = Some(serial)).ok());
    }

    /// The port is taken out meanwhile, so that interrupts stay on while it sends.
    fn with<T: Default>(act: impl FnOnce(&mut BufferedSerial) -> T) -> T {
        let taken = interrupt::free(|section| SERIAL.borrow(section).try_borrow_mut().ok()?.take());
        taken.map_or_else(T::default, |mut serial| {
            let result = act(&mut serial);
            Self::connect(serial);
            result
        })
    }

    pub fn take_through(is_wanted: fn(u8) -> bool) -> Option<u8> {
        Self::with(|serial| serial.take_through(is_wanted))
    }

    pub fn waiting() -> u8 {
        Self::with(BufferedSerial::waiting)
    }
}

impl ErrorType for Line {
    type Error = core::convert::Infallible;
}

impl Write for Line {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        Ok(Self::with(|serial| serial.write(bytes).unwrap_or_default()))
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// Relays on PB0 to PB3, PWM on PD5 and PD4, digital inputs on PA4 to PA7, and analogue ones on PA0 to PA2.
pub struct PahlBoard {
    pins: Atmega,
    pwm: pac::TC1,
}

impl PahlBoard {
    pub fn new(mut pins: Atmega, timer: pac::TC0, pwm: pac::TC1) -> Self {
        for (port, bit) in [('b', 0), ('b', 1), ('b', 2), ('b', 3), ('d', 4), ('d', 5)] {
            Pin::new(port, bit).and_then(|pin| pins.set_direction(pin, true));
        }
        timer.tccr0b().write(|bits| bits.cs0().prescale_64());
        timer.timsk0().write(|bits| bits.toie0().set_bit());
        // Phase-correct PWM of 8 bits, in which 0 and 255 are steady.
        pwm.tccr1a().write(|bits| bits.wgm1().set(1).com1a().match_clear().com1b().match_clear());
        pwm.tccr1b().write(|bits| bits.cs1().prescale_64());
        Self { pins, pwm }
    }
}

impl Controller for PahlBoard {
    fn millis(&mut self) -> u32 {
        interrupt::free(|section| TIME.borrow(section).get().0)
    }

    fn set_relay(&mut self, relay: u8, is_on: bool) {
        Pin::new('b', relay).and_then(|pin| self.pins.write_pin(pin, is_on));
    }

    fn set_pwm(&mut self, channel: u8, duty: u8) {
        match channel {
            0 => self.pwm.ocr1a().write(|bits| bits.set(duty.into())),
            _ => self.pwm.ocr1b().write(|bits| bits.set(duty.into())),
        };
    }

    fn digital(&mut self, input: u8) -> bool {
        Pin::new('a', 4 + input).and_then(|pin| self.pins.read_pin(pin)) == Some(true)
    }

    fn analogue(&mut self, input: u8) -> u16 {
        self.pins.read_adc(input).unwrap_or(0)
    }

    fn terminal_waiting(&mut self) -> u8 {
        Line::waiting()
    }

    fn terminal_byte(&mut self) -> Result<Option<u8>, ErrorKind> {
        Ok(Line::take_through(|_| true))
    }
}
