//! The display.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use ubasic::ErrorKind;

use super::unusable;
use crate::Display;

const CLEAR: u8 = 0x01;
const MOVE_RIGHT: u8 = 0x06;
const OFF: u8 = 0x08;
const ON: u8 = 0x0c;
const WITH_CURSOR: u8 = 0x02;
const FOUR_BITS_TWO_LINES: u8 = 0x28;
const SET_ADDRESS: u8 = 0x80;

/// The datasheet's 41 µs and 1.52 ms are at 270 kHz, and the oscillator may run at 190.
const USUAL_MICROS: u32 = 60;
const CLEAR_MICROS: u32 = 2200;

/// An HD44780 display of up to 4 by 20 in 4-bit mode, with R/W tied to ground.
#[derive(Debug)]
pub struct Hd44780<P, D> {
    register_select: P,
    enable: P,
    data: [P; 4],
    delay: D,
    /// The address that the next character goes to.
    address: u8,
    has_cursor: bool,
    shown: [[u8; Display::COLUMNS]; Display::ROWS],
}

/// The third and the fourth row go on where the first and the second end.
fn address_of(row: u8, column: u8) -> u8 {
    row % 2 * 0x40 + row / 2 * Display::COLUMNS as u8 + column
}

impl<P: OutputPin, D: DelayNs> Hd44780<P, D> {
    /// Starts the display from any state, which takes 60 ms. `data` is D4 to D7.
    pub fn new(register_select: P, enable: P, data: [P; 4], delay: D) -> Result<Self, ErrorKind> {
        let mut display =
            Self { register_select, enable, data, delay, address: 0, has_cursor: false, shown: [[b' '; _]; _] };
        display.start().map(|()| display)
    }

    fn start(&mut self) -> Result<(), ErrorKind> {
        self.enable.set_low().and_then(|()| self.register_select.set_low()).map_err(unusable)?;
        self.delay.delay_ms(40);
        // Three times 8 bits ends any half-sent byte. Then come 4 bits.
        for round in 0..4u8 {
            self.send_half(if round < 3 { 3 } else { 2 })?;
            self.delay.delay_us(4200);
        }
        self.command(FOUR_BITS_TWO_LINES)?;
        self.command(OFF)?;
        self.command(CLEAR)?;
        self.delay.delay_us(CLEAR_MICROS);
        self.command(MOVE_RIGHT)?;
        self.command(ON)
    }

    /// Sends what has changed, at 60 µs for each character.
    pub fn show(&mut self, display: &Display) -> Result<(), ErrorKind> {
        for (row, characters) in (0..).zip(display.rows()) {
            for (column, &character) in (0..).zip(characters) {
                let shown = &mut self.shown[usize::from(row) % Display::ROWS][usize::from(column) % Display::COLUMNS];
                if core::mem::replace(shown, character) != character {
                    self.move_to(address_of(row, column))?;
                    // The codes below a blank are patterns that nothing has defined.
                    self.send(true, character.max(b' '))?;
                    self.address += 1;
                }
            }
        }
        let cursor = display.cursor();
        if let Some((row, column)) = cursor {
            self.move_to(address_of(row, column))?;
        }
        if core::mem::replace(&mut self.has_cursor, cursor.is_some()) != self.has_cursor {
            self.command(if self.has_cursor { ON | WITH_CURSOR } else { ON })?;
        }
        Ok(())
    }

    fn move_to(&mut self, address: u8) -> Result<(), ErrorKind> {
        if core::mem::replace(&mut self.address, address) == address {
            Ok(())
        } else {
            self.command(SET_ADDRESS | address)
        }
    }

    fn command(&mut self, byte: u8) -> Result<(), ErrorKind> {
        self.send(false, byte)
    }

    fn send(&mut self, is_character: bool, byte: u8) -> Result<(), ErrorKind> {
        self.register_select.set_state(is_character.into()).map_err(unusable)?;
        self.send_half(byte >> 4)?;
        self.send_half(byte)?;
        self.delay.delay_us(USUAL_MICROS);
        Ok(())
    }

    fn send_half(&mut self, mut bits: u8) -> Result<(), ErrorKind> {
        for pin in &mut self.data {
            pin.set_state((bits & 1 != 0).into()).map_err(unusable)?;
            bits >>= 1;
        }
        // A microsecond is more than each time for set-up, pulse and hold.
        self.delay.delay_us(1);
        self.enable.set_high().map_err(unusable)?;
        self.delay.delay_us(1);
        self.enable.set_low().map_err(unusable)?;
        self.delay.delay_us(1);
        Ok(())
    }
}
