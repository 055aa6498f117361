//! An HD44780U at 5 V with its slowest oscillator, on PC0 to PC5, with R/W on ground.

use anyhow::{Result, bail, ensure};

use crate::simulator::{Device, Micros, Outside, Pins, pin};

const D4: usize = pin('c', 0);
const RS: usize = pin('c', 4);
const E: usize = pin('c', 5);

/// The datasheet's times are for 270 kHz, and the oscillator may run at 190.
const SLOWEST: f64 = 270.0 / 190.0;
const POWER_UP: Micros = 15_000.0;

#[derive(Default)]
pub struct Hd44780 {
    /// The levels of the data pins, RS and E, each with the time of its last change.
    data: (u8, Micros),
    is_character: (bool, Micros),
    enable: (bool, Micros),
    last_rise: Micros,
    busy_until: Micros,
    /// How many times it has been told of 8 bits since the power came. The supply may have risen too slowly for its own reset.
    resets: u8,
    has_four_bits: bool,
    has_two_lines: bool,
    moves_right: bool,
    first_half: Option<u8>,
    control: u8,
    address: u8,
    /// Empty until it has been cleared.
    memory: Vec<u8>,
}

impl Hd44780 {
    /// The four rows without their trailing blanks, between bars. The cursor is a `_`.
    pub fn shown(&self) -> String {
        if self.control & 4 == 0 || !self.has_two_lines || self.memory.is_empty() {
            return "nothing".to_owned();
        }
        let mut memory = self.memory.clone();
        if self.control & 2 != 0 {
            memory[usize::from(self.address)] = b'_';
        }
        [0, 0x40, 0x14, 0x54]
            .map(|start| String::from_utf8_lossy(&memory[start..start + 20]).trim_end().to_owned())
            .join("|")
    }

    fn latch(&mut self, now: Micros) -> Result<()> {
        ensure!(now - self.enable.1 >= 0.23, "the display's E pulse is too short");
        ensure!(now - self.data.1 >= 0.08, "the display's data is not set up in time");
        let byte = match self.first_half.take() {
            Some(first) => first << 4 | self.data.0,
            // The four pins that are not connected are pulled up.
            None if !self.has_four_bits => self.data.0 << 4 | 15,
            None => {
                self.first_half = Some(self.data.0);
                return Ok(());
            }
        };
        self.busy_until = now + self.execute(byte)?;
        Ok(())
    }

    /// Gives how long it takes.
    fn execute(&mut self, byte: u8) -> Result<Micros> {
        if self.resets < 3 {
            ensure!(byte >> 4 == 3 && !self.is_character.0, "the display is not started by instruction");
            self.resets += 1;
            return Ok([4100.0, 100.0, 37.0 * SLOWEST][usize::from(self.resets - 1)]);
        }
        match (self.is_character.0, byte) {
            (true, _) => {
                ensure!(self.moves_right && !self.memory.is_empty(), "a character comes before the display is set up");
                ensure!(byte >= b' ', "the display has no pattern for character {byte}");
                self.memory[usize::from(self.address)] = byte;
                self.address = match self.address {
                    0x27 => 0x40,
                    0x67 => 0,
                    address => address + 1,
                };
                return Ok(41.0 * SLOWEST);
            }
            (_, 0x01) => {
                (self.memory, self.address) = (vec![b' '; 0x68], 0);
                return Ok(1520.0 * SLOWEST);
            }
            (_, 0x06) => self.moves_right = true,
            (_, 0x08..=0x0f) => self.control = byte,
            (_, 0x20..=0x3f) => {
                (self.has_two_lines, self.has_four_bits) = (self.has_four_bits && byte & 8 != 0, byte & 0x10 == 0)
            }
            (_, 0x80..=0xa7 | 0xc0..=0xe7) => self.address = byte & 0x7f,
            _ => bail!("the display is sent instruction {byte:#04x}"),
        }
        Ok(37.0 * SLOWEST)
    }
}

impl Device for Hd44780 {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        pins.outside[D4..=RS].fill(Outside::Pulled(true));
        let level = |pin| pins.output(pin).unwrap_or(pin != E);
        let data = (0..4).fold(0, |data, bit| data | u8::from(level(D4 + bit)) << bit);
        if level(RS) != self.is_character.0 {
            ensure!(!self.enable.0 && !level(E), "the display's RS changes while E is high");
            self.is_character = (level(RS), now);
        }
        if data != self.data.0 {
            ensure!(level(E) || !self.enable.0, "the display's data is not held after E");
            self.data = (data, now);
        }
        match (self.enable.0, level(E)) {
            (false, true) => {
                ensure!(now >= POWER_UP, "the display is spoken to before it has power");
                ensure!(now >= self.busy_until, "the display is busy for another {:.1} µs", self.busy_until - now);
                ensure!(now - self.last_rise >= 0.5, "the display's E cycle is too short");
                (self.enable, self.last_rise) = ((true, now), now);
            }
            (true, false) => {
                self.latch(now)?;
                self.enable = (false, now);
            }
            _ => {}
        }
        Ok(None)
    }

    fn lose_power(&mut self, _: Micros) {
        *self = Self::default();
    }
}
