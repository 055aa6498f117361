//! A store in NOR flash.
//!
//! The flash is two banks, of which one counts. Each change is a record with a checksum, appended to that bank. When it is
//! full, what still counts is copied to the other, whose header is written last.

mod bank;
mod log;
mod region;

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use self::{
    bank::{AUTOSTART, DATA, PROGRAM, REMOVAL},
    log::{Change, Log, PROGRAMS},
    region::Region,
};
use super::{LONGEST_NAME, Store, check_data_range};
use crate::error::ErrorKind;

/// Up to 32 programs and their data areas in NOR flash, such as that of a Cortex-M, RISC-V or ESP chip.
///
/// They may take half of the flash that it is given; a data area takes room up to its last written byte. Each change is
/// whole or absent after a power cut. No word is written twice between erases, and all sectors wear alike.
#[derive(Debug)]
pub struct NorStore<F> {
    region: Region<F>,
    /// Read when it is first needed, and again after a failure.
    log: Option<Log>,
}

impl<F: NorFlash> NorStore<F> {
    /// Uses `range` of the flash, which must be two or more whole sectors, or the error is [`ErrorKind::BadValue`].
    ///
    /// Erased flash is an empty store. Anything else, also a store of another size, is refused until it is formatted.
    pub fn new(flash: F, range: Range<u32>) -> Result<Self, ErrorKind> {
        Ok(Self { region: Region::new(flash, range).ok_or(ErrorKind::BadValue)?, log: None })
    }

    /// Gives the flash back.
    pub fn into_inner(self) -> F {
        self.region.flash
    }

    /// Makes an empty store of whatever the flash holds.
    pub fn format(&mut self) -> Result<(), ErrorKind> {
        self.log = None;
        self.region.erase(0..2 * self.region.bank_size)
    }

    fn open(&mut self) -> Result<(&mut Log, &mut Region<F>), ErrorKind> {
        match self.log {
            Some(ref mut log) => Ok((log, &mut self.region)),
            None => Ok((self.log.insert(Log::open(&mut self.region)?), &mut self.region)),
        }
    }

    fn change(&mut self, change: &Change<'_>) -> Result<(), ErrorKind> {
        let (log, region) = self.open()?;
        let outcome = log.apply(region, change);
        if outcome != Ok(true) {
            self.log = None;
        }
        outcome.map(drop)
    }

    /// Program 0 has its data area even while it is not stored.
    fn check_data(&mut self, number: u8, offset: usize, len: usize) -> Result<(), ErrorKind> {
        check_data_range(offset, len)?;
        if number == 0 { Ok(()) } else { self.size(number).map(drop) }
    }
}

impl<F: NorFlash> Store for NorStore<F> {
    fn highest(&mut self) -> Result<u8, ErrorKind> {
        Ok(PROGRAMS - 1)
    }

    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind> {
        let (log, region) = self.open()?;
        let record = log.program(number)?;
        let name = buffer.get_mut(..LONGEST_NAME.min(record.head.detail.into())).unwrap_or_default();
        region.read(record.content().start, name).map(|()| &*name)
    }

    fn size(&mut self, number: u8) -> Result<usize, ErrorKind> {
        let head = self.open()?.0.program(number)?.head;
        usize::try_from(head.len - u32::from(head.detail)).map_err(|_| ErrorKind::OutOfMemory)
    }

    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let room = buffer.get_mut(..self.size(number)?).ok_or(ErrorKind::OutOfMemory)?;
        let (log, region) = self.open()?;
        let record = log.program(number)?;
        log.ensure_whole(region, record)?;
        region.read(record.content().start + u32::from(record.head.detail), room).map(|()| room.len())
    }

    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind> {
        if name.len() > LONGEST_NAME {
            return Err(ErrorKind::StringTooLong);
        }
        let number = match if name.is_empty() { Ok(0) } else { self.find(name) } {
            Err(ErrorKind::UnknownProgram) => {
                let (log, _) = self.open()?;
                (1..PROGRAMS).find(|&number| log.program(number).is_err()).ok_or(ErrorKind::StoreFull)?
            }
            found => found?,
        };
        self.change(&Change::new(PROGRAM, number, name.len(), [name, program])).map(|()| number)
    }

    fn remove(&mut self, number: u8) -> Result<(), ErrorKind> {
        self.size(number)?;
        self.change(&Change::new(REMOVAL, number, 0, [&[]; 2]))
    }

    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind> {
        Ok(self.open()?.0.autostart)
    }

    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind> {
        number.map_or(Ok(0), |number| self.size(number))?;
        if self.autostart()? == number {
            return Ok(());
        }
        self.change(&Change::new(AUTOSTART, number.unwrap_or(u8::MAX), 0, [&[]; 2]))
    }

    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        self.check_data(number, offset, buffer.len())?;
        let (log, region) = self.open()?;
        log.read_data(region, (number, offset), buffer)
    }

    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.check_data(number, offset, bytes.len())?;
        if bytes.is_empty() { Ok(()) } else { self.change(&Change::new(DATA, number, offset, [bytes, &[]])) }
    }
}
