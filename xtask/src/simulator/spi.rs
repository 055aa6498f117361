//! The SPI master.

use anyhow::{Result, ensure};

use super::{
    avr::{Access, Avr},
    pins::{Pins, pin},
};

const CONTROL: usize = 0x4c;
const STATUS: usize = 0x4d;
const DATA: usize = 0x4e;

const DONE: u8 = 0x80;
const DOUBLE_SPEED: u8 = 1;

pub struct Spi {
    /// SS, MOSI and SCK.
    outputs: [usize; 3],
    pub miso: usize,
    /// The byte on its way, the cycles of a bit, and when the last has been sent.
    sending: Option<(u8, u64, u64)>,
}

impl Spi {
    pub fn new(chip: &mut Avr, name: &str) -> Self {
        chip.take_over(DATA);
        chip.watch_reads(DATA);
        let select = pin('b', if name == "atmega328p" { 2 } else { 4 });
        Self { outputs: [select, select + 1, select + 3], miso: select + 2, sending: None }
    }

    pub fn due(&self) -> Option<u64> {
        self.sending.map(|(.., end)| end)
    }

    pub fn access(&mut self, chip: &mut Avr, pins: &Pins, access: Access) -> Result<()> {
        let (Access::Read(DATA) | Access::Write(DATA, _)) = access else { return Ok(()) };
        let (control, status) = (chip.data()[CONTROL], chip.data()[STATUS]);
        chip.set(STATUS, status & !DONE);
        if let Access::Write(_, byte) = access {
            // Every device here takes the highest bit first, on the rising edge.
            ensure!([0x50, 0x5c].contains(&(control & 0xfc)), "the SPI is not a master in mode 0 or 3");
            // As an input, SS ends master mode whenever it is low.
            ensure!(self.outputs.iter().all(|&pin| pins.output(pin).is_some()), "SS, MOSI or SCK is no output");
            let bit = [4, 16, 64, 128][usize::from(control & 3)] >> (status & DOUBLE_SPEED);
            ensure!(self.sending.replace((byte, bit, chip.cycles() + 8 * bit)).is_none(), "SPI bytes have collided");
        }
        Ok(())
    }

    /// The byte that has been sent by now, and the cycles of its bits.
    pub fn take_sent(&mut self, now: u64) -> Option<(u8, u64)> {
        self.sending.take_if(|&mut (.., end)| end <= now).map(|(byte, bit, _)| (byte, bit))
    }

    pub fn answer(chip: &mut Avr, byte: u8) {
        chip.set(DATA, byte);
        chip.set(STATUS, chip.data()[STATUS] | DONE);
    }
}
