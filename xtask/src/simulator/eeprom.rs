//! The chip's EEPROM, which takes its time.

use anyhow::{Result, ensure};

use super::avr::{Access, Avr};

const CONTROL: usize = 0x3f;
const DATA: usize = 0x40;
const ADDRESS: usize = 0x41;

const READ: u8 = 1;
const WRITE: u8 = 2;
const ALLOW_WRITE: u8 = 4;

pub struct Eeprom {
    /// A byte is erased while it is written, and a power cut leaves it so.
    pub bytes: Vec<u8>,
    write_cycles: u64,
    allowed_until: u64,
    /// The address, the byte, and when it is there.
    writing: Option<(usize, u8, u64)>,
}

impl Eeprom {
    pub fn new(chip: &mut Avr, hertz: u64) -> Self {
        chip.take_over(CONTROL);
        Self {
            bytes: vec![0xff; chip.eeprom_size()],
            write_cycles: hertz * 34 / 10_000,
            allowed_until: 0,
            writing: None,
        }
    }

    pub fn is_writing(&self) -> bool {
        self.writing.is_some()
    }

    pub fn access(&mut self, chip: &mut Avr, access: Access) -> Result<()> {
        let Access::Write(CONTROL, bits) = access else { return Ok(()) };
        let (address, now) = (usize::from(chip.pair(ADDRESS)), chip.cycles());
        ensure!(!self.is_writing(), "the EEPROM was used while it wrote");
        ensure!(address < self.bytes.len(), "the EEPROM has no address {address}");
        if bits & WRITE != 0 {
            ensure!(now <= self.allowed_until, "an EEPROM write came more than four cycles after it was allowed");
            (self.bytes[address], self.writing) = (0xff, Some((address, chip.data()[DATA], now + self.write_cycles)));
        } else if bits & ALLOW_WRITE != 0 {
            self.allowed_until = now + 4;
        } else if bits & READ != 0 {
            chip.set(DATA, self.bytes[address]);
        }
        Ok(())
    }

    pub fn advance(&mut self, chip: &mut Avr, now: u64) -> Option<u64> {
        if let Some((address, byte, _)) = self.writing.take_if(|&mut (.., end)| end <= now) {
            self.bytes[address] = byte;
        }
        chip.set(CONTROL, if self.is_writing() { WRITE } else { 0 });
        self.writing.map(|(.., end)| end)
    }
}
