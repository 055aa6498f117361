//! The EEPROM for programs and data areas.

use embedded_hal::spi::{Operation, SpiDevice};
use embedded_storage::{ReadStorage, Storage};
use ubasic::ErrorKind;

use super::unusable;

const WRITE: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const ENABLE_WRITE: u8 = 0x06;
/// It also wakes the device from deep power-down.
const READ_SIGNATURE: u8 = 0xab;
const SIGNATURE: u8 = 0x29;
const IS_WRITING: u8 = 0x01;

const SIZE: u32 = 128 << 10;
const PAGE: usize = 256;
/// A write takes up to 6 ms, and an erase 10.
const PAUSE_NANOS: u32 = 100_000;
const MOST_PAUSES: u8 = 120;

/// A 25LC1024 or 25AA1024, on an SPI in mode 0 or 3.
///
/// Its error is [`ErrorKind::NoDevice`] if it is missing, and [`ErrorKind::OutputFailed`] if it does not keep what was
/// written, as when its blocks are protected. Where `usize` has 16 bits, its capacity reads as 65,535.
#[derive(Debug)]
pub struct SpiEeprom<S>(S);

impl<S: SpiDevice> SpiEeprom<S> {
    /// It does not look for the device yet.
    pub const fn new(spi: S) -> Self {
        Self(spi)
    }

    /// Waits for the end of a write, and makes sure that the device is there.
    fn check(&mut self) -> Result<(), ErrorKind> {
        for _ in 0..MOST_PAUSES {
            let mut status = [READ_STATUS, 0];
            self.0.transfer_in_place(&mut status).map_err(unusable)?;
            if status[1] & IS_WRITING == 0 || status[1] == 0xff {
                break;
            }
            self.0.transaction(&mut [Operation::DelayNs(PAUSE_NANOS)]).map_err(unusable)?;
        }
        let mut signature = [0];
        self.transact(READ_SIGNATURE, 0, Operation::Read(&mut signature))?;
        if signature == [SIGNATURE] { Ok(()) } else { Err(ErrorKind::NoDevice) }
    }

    fn transact(&mut self, instruction: u8, address: u32, data: Operation<'_, u8>) -> Result<(), ErrorKind> {
        let [_, high, middle, low] = address.to_be_bytes();
        self.0.transaction(&mut [Operation::Write(&[instruction, high, middle, low]), data]).map_err(unusable)
    }

    fn holds(&mut self, mut address: u32, bytes: &[u8]) -> Result<bool, ErrorKind> {
        let mut buffer = [0; 32];
        for wanted in bytes.chunks(buffer.len()) {
            let found = buffer.get_mut(..wanted.len()).unwrap_or_default();
            self.read(address, found)?;
            if found != wanted {
                return Ok(false);
            }
            address += wanted.len() as u32;
        }
        Ok(true)
    }
}

/// The device itself would go on at its start.
fn ensure_inside(address: u32, len: usize) -> Result<(), ErrorKind> {
    if address <= SIZE && len as u64 <= (SIZE - address).into() { Ok(()) } else { Err(ErrorKind::BadValue) }
}

impl<S: SpiDevice> ReadStorage for SpiEeprom<S> {
    type Error = ErrorKind;

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), ErrorKind> {
        ensure_inside(address, bytes.len())?;
        self.check()?;
        self.transact(READ, address, Operation::Read(bytes))
    }

    fn capacity(&self) -> usize {
        SIZE.try_into().unwrap_or(usize::MAX)
    }
}

impl<S: SpiDevice> Storage for SpiEeprom<S> {
    /// Returns when all is written and has been read back. A page that holds its bytes already is spared the wear.
    fn write(&mut self, mut address: u32, mut bytes: &[u8]) -> Result<(), ErrorKind> {
        ensure_inside(address, bytes.len())?;
        while !bytes.is_empty() {
            // Past the end of a page, the device would go on at that page's start.
            let (piece, rest) = bytes.split_at_checked(PAGE - address as usize % PAGE).unwrap_or((bytes, &[]));
            if !self.holds(address, piece)? {
                self.0.write(&[ENABLE_WRITE]).map_err(unusable)?;
                self.transact(WRITE, address, Operation::Write(piece))?;
                if !self.holds(address, piece)? {
                    return Err(ErrorKind::OutputFailed);
                }
            }
            (address, bytes) = (address + piece.len() as u32, rest);
        }
        Ok(())
    }
}
