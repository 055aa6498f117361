//! The levels at the pins, from what the chip and the board put on them.

use anyhow::{Result, ensure};

use super::avr::{Access, Avr};

/// PIN, DDR and PORT of the ports from `a` to `d`.
pub const REGISTERS: std::ops::Range<usize> = 0x20..0x2c;

pub const fn pin(port: char, bit: usize) -> usize {
    (port as usize - 'a' as usize) * 8 + bit
}

/// What the board does to a pin.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Outside {
    #[default]
    Open,
    Driven(bool),
    /// By a resistor, which is stronger than the chip's own pull-up.
    Pulled(bool),
}

#[derive(Clone, Default)]
pub struct Pins {
    pub outside: [Outside; 32],
    pub millivolts: [u32; 8],
    /// A bit for each pin.
    directions: u32,
    ports: u32,
    levels: u32,
    /// What simavr has been told of the analogue inputs.
    known_millivolts: [u32; 8],
}

impl Pins {
    /// The same board, with a chip that has just been reset.
    pub fn for_new_chip(&self, chip: &mut Avr) -> Self {
        REGISTERS
            .filter(|register| !(register - REGISTERS.start).is_multiple_of(3))
            .for_each(|register| chip.watch_reads(register));
        Self { outside: self.outside, millivolts: self.millivolts, ..Self::default() }
    }

    /// The level that the chip drives.
    pub fn output(&self, pin: usize) -> Option<bool> {
        (self.directions >> pin & 1 != 0).then_some(self.ports >> pin & 1 != 0)
    }

    pub fn has_pull_up(&self, pin: usize) -> bool {
        (self.ports & !self.directions) >> pin & 1 != 0
    }

    pub fn floats(&self, pin: usize) -> bool {
        (self.ports | self.directions) >> pin & 1 == 0 && self.outside[pin] == Outside::Open
    }

    pub fn level(&self, pin: usize) -> bool {
        self.levels >> pin & 1 != 0
    }

    /// An interrupt may change a port at any time, so only `sbi`, `cbi` and their tests may read one while it can come.
    pub fn access(chip: &Avr, access: Access, opcode: u16) -> Result<()> {
        let is_port = matches!(access, Access::Read(register) if REGISTERS.contains(&register));
        ensure!(
            !is_port || opcode & 0xfc00 == 0x9800 || !chip.has_interrupts_on(),
            "a port is read with interrupts on, before {:#x}: writing it back can undo an interrupt's change",
            chip.program_counter()
        );
        Ok(())
    }

    /// Takes what the chip drives.
    pub fn look_at(&mut self, chip: &Avr) {
        let column =
            |offset: usize| u32::from_le_bytes([0, 3, 6, 9].map(|port| chip.data()[REGISTERS.start + port + offset]));
        (self.directions, self.ports) = (column(1), column(2));
    }

    /// Works out each level. A floating pin keeps its charge, unless its bit in `noise` is set.
    pub fn settle(&mut self, chip: &mut Avr, noise: u32) -> Result<()> {
        for pin in 0..32 {
            let (port, bit) = (b'A' + pin as u8 / 8, pin % 8);
            let level = match (self.output(pin), self.outside[pin]) {
                (Some(own), outside) => {
                    ensure!(
                        outside != Outside::Driven(!own),
                        "the chip and a device fight over P{}{bit}",
                        port as char
                    );
                    own
                }
                (None, Outside::Driven(level) | Outside::Pulled(level)) => level,
                (None, Outside::Open) => self.has_pull_up(pin) || self.level(pin) != (noise >> pin & 1 != 0),
            };
            if level != self.level(pin) {
                self.levels ^= 1 << pin;
                if self.output(pin).is_none() {
                    chip.raise([b'i', b'o', b'g', port], bit, level.into());
                }
            }
        }
        for port in 0..4 {
            chip.set(REGISTERS.start + 3 * port, self.levels.to_le_bytes()[port]);
        }
        for channel in (0..8).filter(|&channel| self.millivolts[channel] != self.known_millivolts[channel]) {
            chip.raise(*b"adc0", channel, self.millivolts[channel]);
        }
        self.known_millivolts = self.millivolts;
        Ok(())
    }
}
