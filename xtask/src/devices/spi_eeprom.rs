//! A 25LC1024 on the SPI, selected by PD6.

use anyhow::{Result, bail, ensure};

use crate::simulator::{Device, Micros, Pins, pin};

const SELECT: usize = pin('d', 6);
const SIZE: usize = 128 << 10;
const PAGE: usize = 256;
const WRITE_TIME: Micros = 6000.0;

const WRITE: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const ENABLE_WRITE: u8 = 0x06;
const READ_SIGNATURE: u8 = 0xab;

pub struct SpiEeprom {
    pub bytes: Vec<u8>,
    pub is_unplugged: bool,
    /// Whether its status protects all blocks.
    pub is_protected: bool,
    pub writes: u32,
    /// What it has received since it was selected.
    received: Option<Vec<u8>>,
    may_write: bool,
    busy_until: Micros,
}

impl Default for SpiEeprom {
    fn default() -> Self {
        Self {
            bytes: vec![0xff; SIZE],
            is_unplugged: false,
            is_protected: false,
            writes: 0,
            received: None,
            may_write: false,
            busy_until: 0.0,
        }
    }
}

fn address_of([high, middle, low]: [u8; 3]) -> usize {
    u32::from_be_bytes([0, high, middle, low]) as usize
}

impl SpiEeprom {
    fn deselect(&mut self, received: &[u8], now: Micros) -> Result<()> {
        match *received {
            [ENABLE_WRITE] => self.may_write = true,
            [WRITE, high, middle, low, ref bytes @ ..] => {
                let address = address_of([high, middle, low]);
                ensure!(std::mem::take(&mut self.may_write), "the 25LC1024 is written without WREN");
                ensure!(
                    address < SIZE && address % PAGE + bytes.len() <= PAGE,
                    "a write to the 25LC1024 passes the end of a page"
                );
                if !self.is_protected {
                    self.bytes[address..][..bytes.len()].copy_from_slice(bytes);
                    (self.busy_until, self.writes) = (now + WRITE_TIME, self.writes + 1);
                }
            }
            [] | [READ | READ_STATUS | READ_SIGNATURE, ..] => {}
            _ => bail!("the 25LC1024 is sent {received:02x?}"),
        }
        Ok(())
    }
}

impl Device for SpiEeprom {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        if pins.output(SELECT) == Some(false) && !self.is_unplugged {
            self.received.get_or_insert_default();
        } else if let Some(received) = self.received.take() {
            self.deselect(&received, now)?;
        }
        Ok(None)
    }

    fn exchange(&mut self, byte: u8, hertz: f64, now: Micros) -> Result<Option<u8>> {
        let Some(received) = &mut self.received else { return Ok(None) };
        let is_busy = now < self.busy_until;
        received.push(byte);
        ensure!(hertz <= 20e6, "the 25LC1024's clock is too fast");
        ensure!(!is_busy || received[0] == READ_STATUS, "the 25LC1024 is sent {:#04x} while it writes", received[0]);
        Ok(match received[..] {
            [READ_STATUS, _, ..] => Some(
                u8::from(is_busy) | u8::from(is_busy || self.may_write) << 1 | (0x0c * u8::from(self.is_protected)),
            ),
            [READ_SIGNATURE, _, _, _, _, ..] => Some(0x29),
            [READ, high, middle, low, _, ref before @ ..] => {
                Some(self.bytes[(address_of([high, middle, low]) + before.len()) % SIZE])
            }
            _ => None,
        })
    }

    /// It works down to 2.5 V, and so ends a write that it has begun while the chip is held in reset.
    fn lose_power(&mut self, _: Micros) {
        (self.received, self.may_write, self.busy_until) = (None, false, 0.0);
    }
}
