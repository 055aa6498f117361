//! A store that lasts for one run.

use embedded_storage::{ReadStorage, Storage};
use ubasic::{ErrorKind, store::DeviceStore};

/// Like pahlbasic's own EEPROM of 128 KiB.
pub fn store() -> DeviceStore<Memory> {
    DeviceStore::new(Memory(vec![0xff; 128 << 10]), 0)
}

pub struct Memory(Vec<u8>);

impl Memory {
    fn part(&mut self, offset: u32, len: usize) -> Result<&mut [u8], ErrorKind> {
        self.0.get_mut(offset as usize..).and_then(|rest| rest.get_mut(..len)).ok_or(ErrorKind::StoreFull)
    }
}

impl ReadStorage for Memory {
    type Error = ErrorKind;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ErrorKind> {
        self.part(offset, bytes.len()).map(|part| bytes.copy_from_slice(part))
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl Storage for Memory {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.part(offset, bytes.len()).map(|part| part.copy_from_slice(bytes))
    }
}
