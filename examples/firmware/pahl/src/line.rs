//! The serial port, which the console and the script's `get` share.

use core::cell::RefCell;

use avr_device::interrupt::{self, Mutex};
use ubasic::embedded_io::{ErrorType, Write};
use ubasic_avr::atmega1284p::BufferedSerial;

static SERIAL: Mutex<RefCell<Option<BufferedSerial>>> = Mutex::new(RefCell::new(None));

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
        Self::with(|serial| _ = serial.flush());
        Ok(())
    }
}
