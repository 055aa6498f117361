//! The chip's EEPROM and the 25LC1024 as one store.
//!
//! Program 0 is in the chip. Programs with a name go outside, or into the chip while there is no 25LC1024, and stay where
//! they are. One outside has its own number, or that plus 8 if one in the chip has that.

use embedded_storage::{ReadStorage, Storage};
use ubasic::{
    ErrorKind,
    store::{DeviceStore, LONGEST_NAME, Store},
};
use ubasic_avr::atmega1284p::Eeprom;
use ubasic_plc::devices::SpiEeprom;

use crate::pins::EepromBus;

const SLOTS: u8 = 8;

/// With one type for both, the flash has one copy of the store's code.
pub enum Memory {
    Inside(Eeprom),
    Outside(SpiEeprom<EepromBus>),
}

impl ReadStorage for Memory {
    type Error = ErrorKind;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ErrorKind> {
        match self {
            Self::Inside(memory) => memory.read(offset, bytes),
            Self::Outside(memory) => memory.read(offset, bytes),
        }
    }

    fn capacity(&self) -> usize {
        match self {
            Self::Inside(memory) => memory.capacity(),
            Self::Outside(memory) => memory.capacity(),
        }
    }
}

impl Storage for Memory {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ErrorKind> {
        match self {
            Self::Inside(memory) => memory.write(offset, bytes),
            Self::Outside(memory) => memory.write(offset, bytes),
        }
    }
}

pub struct Stores {
    pub inside: DeviceStore<Memory>,
    pub outside: DeviceStore<Memory>,
}

impl Stores {
    pub fn new(eeprom: Eeprom, bus: EepromBus) -> Self {
        let outside = DeviceStore::new(Memory::Outside(SpiEeprom::new(bus)), 0).with_data_areas();
        Self { inside: DeviceStore::new(Memory::Inside(eeprom), 0), outside }
    }

    /// Fails with pahlbasic's error 17 if it is missing. One that holds something else is not touched.
    fn outside(&mut self) -> Result<&mut DeviceStore<Memory>, ErrorKind> {
        match self.outside.autostart() {
            Ok(_) => Ok(&mut self.outside),
            Err(ErrorKind::ReadFailed) => Err(ErrorKind::NoDataArea),
            Err(kind) => Err(kind),
        }
    }

    /// The number of the program in this slot outside.
    fn number_of(&mut self, slot: u8) -> u8 {
        if slot == 0 || self.inside.size(slot).is_ok() { slot + SLOTS } else { slot }
    }

    /// The store that would have a program, whose slot there is `number % SLOTS`.
    fn home(&mut self, number: u8) -> Result<&mut DeviceStore<Memory>, ErrorKind> {
        match self.number_of(number % SLOTS) {
            outside if outside == number => self.outside().map_err(|_| ErrorKind::UnknownProgram),
            _ if number < SLOTS => Ok(&mut self.inside),
            _ => Err(ErrorKind::UnknownProgram),
        }
    }

    /// Program 0 has the first area outside, and the others in the chip have none.
    fn data_home(&mut self, number: u8) -> Result<&mut DeviceStore<Memory>, ErrorKind> {
        if number == 0 || self.number_of(number % SLOTS) == number {
            self.outside()
        } else {
            Err(ErrorKind::NoDataArea)
        }
    }
}

impl Store for Stores {
    fn highest(&mut self) -> Result<u8, ErrorKind> {
        Ok(2 * SLOTS - 1)
    }

    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind> {
        self.home(number)?.name(number % SLOTS, buffer)
    }

    fn size(&mut self, number: u8) -> Result<usize, ErrorKind> {
        self.home(number)?.size(number % SLOTS)
    }

    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        self.home(number)?.load(number % SLOTS, buffer)
    }

    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind> {
        if name.is_empty() || self.inside.find(name).is_ok() || matches!(self.outside(), Err(ErrorKind::NoDataArea)) {
            return self.inside.save(name, program);
        }
        self.outside.save(name, program).map(|slot| self.number_of(slot))
    }

    fn remove(&mut self, number: u8) -> Result<(), ErrorKind> {
        self.home(number)?.remove(number % SLOTS)
    }

    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind> {
        let outside = self.outside.autostart().ok().flatten().map(|slot| self.number_of(slot));
        Ok(self.inside.autostart()?.or(outside))
    }

    /// The choice in the chip counts, if there is one. So a cut between the two writes leaves the old choice or the new.
    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind> {
        if let Some(number) = number {
            self.home(number)?.set_autostart(Some(number % SLOTS))?;
        }
        let is_outside = number.is_some_and(|number| self.number_of(number % SLOTS) == number);
        if !is_outside && let Ok(outside) = self.outside() {
            outside.set_autostart(None)?;
        }
        if is_outside || number.is_none() { self.inside.set_autostart(None) } else { Ok(()) }
    }

    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        self.data_home(number)?.read_data(number % SLOTS, offset, buffer)
    }

    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.data_home(number)?.write_data(number % SLOTS, offset, bytes)
    }
}
