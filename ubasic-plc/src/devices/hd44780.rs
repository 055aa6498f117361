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
    columns: u8,
    shown: [[u8; Display::COLUMNS]; Display::ROWS],
}

impl<P: OutputPin, D: DelayNs> Hd44780<P, D> {
    /// Starts a display of 20 columns from any state, which takes 60 ms. `data` is D4 to D7.
    pub fn new(register_select: P, enable: P, data: [P; 4], delay: D) -> Result<Self, ErrorKind> {
        let (columns, shown) = (Display::COLUMNS as u8, [[b' '; _]; _]);
        let mut display = Self { register_select, enable, data, delay, address: 0, has_cursor: false, columns, shown };
        display.start().map(|()| display)
    }

    /// For a narrower display, such as one of 4 by 16, whose third and fourth rows have other addresses. What lies further
    /// right is not shown.
    #[must_use]
    pub fn columns(self, columns: u8) -> Self {
        Self { columns, ..self }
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
            for (column, &character) in (0..self.columns).zip(characters) {
                let shown = &mut self.shown[usize::from(row) % Display::ROWS][usize::from(column) % Display::COLUMNS];
                if core::mem::replace(shown, character) != character {
                    self.move_to(row, column)?;
                    // The codes below a blank are patterns that nothing has defined.
                    self.send(true, character.max(b' '))?;
                    self.address += 1;
                }
            }
        }
        let cursor = display.cursor().filter(|&(_, column)| column < self.columns);
        if let Some((row, column)) = cursor {
            self.move_to(row, column)?;
        }
        if core::mem::replace(&mut self.has_cursor, cursor.is_some()) != self.has_cursor {
            self.command(if self.has_cursor { ON | WITH_CURSOR } else { ON })?;
        }
        Ok(())
    }

    fn move_to(&mut self, row: u8, column: u8) -> Result<(), ErrorKind> {
        // The third and the fourth row go on where the first and the second end.
        let address = row % 2 * 0x40 + if row < 2 { column } else { self.columns.wrapping_add(column) };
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

#[cfg(test)]
mod tests {
    use core::{cell::RefCell, convert::Infallible};

    use super::*;

    /// The display's side of the wires, once it is in 4-bit mode.
    struct Bus {
        /// D4 to D7, RS and E.
        levels: u8,
        first_half: Option<u8>,
        address: usize,
        has_cursor: bool,
        memory: [u8; 0x80],
    }

    struct Wire<'a>(&'a RefCell<Bus>, u8);

    impl embedded_hal::digital::ErrorType for Wire<'_> {
        type Error = Infallible;
    }

    impl OutputPin for Wire<'_> {
        fn set_high(&mut self) -> Result<(), Infallible> {
            self.0.borrow_mut().levels |= 1 << self.1;
            Ok(())
        }

        fn set_low(&mut self) -> Result<(), Infallible> {
            let bus = &mut *self.0.borrow_mut();
            let (is_latched, half) = (self.1 == 5 && bus.levels & 0x20 != 0, bus.levels & 15);
            bus.levels &= !(1 << self.1);
            match bus.first_half.take_if(|_| is_latched).map(|first| first << 4 | half) {
                Some(byte) if bus.levels & 0x10 != 0 => {
                    (bus.memory[bus.address], bus.address) = (byte, bus.address + 1)
                }
                Some(byte @ 0x80..) => bus.address = usize::from(byte & 0x7f),
                Some(byte @ 0x08..=0x0f) => bus.has_cursor = byte & 2 != 0,
                None if is_latched => bus.first_half = Some(half),
                _ => {}
            }
            Ok(())
        }
    }

    struct NoDelay;

    impl DelayNs for NoDelay {
        fn delay_ns(&mut self, _: u32) {}
    }

    #[test]
    fn the_rows_of_each_width_are_where_the_module_shows_them() {
        for (columns, starts) in [(16, [0, 0x40, 0x10, 0x50]), (20, [0, 0x40, 0x14, 0x54])] {
            let bus = Bus { levels: 0, first_half: None, address: 0, has_cursor: false, memory: [b' '; _] };
            let (bus, mut display) = (RefCell::new(bus), Display::default());
            let wire = |bit| Wire(&bus, bit);
            let mut driver = Hd44780::new(wire(4), wire(5), [0, 1, 2, 3].map(wire), NoDelay).unwrap().columns(columns);
            let rows = ["the first row is long", "and so is the second", "3", "the last, at 17 :"];
            rows.iter().flat_map(|row| row.bytes().chain([b'\n'])).for_each(|byte| display.put(byte));
            (display.row, display.column, display.has_cursor) = (0, 17, true);
            driver.show(&display).unwrap();
            let (bus, width) = (bus.borrow(), usize::from(columns));
            for (start, row) in starts.into_iter().zip(display.rows()) {
                assert_eq!(bus.memory[start..][..width], row[..width]);
            }
            assert_eq!(bus.has_cursor.then_some(bus.address), (columns > 17).then_some(17));
        }
    }
}
