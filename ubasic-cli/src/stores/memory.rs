//! A store that lasts for one run.

use embedded_storage::{ReadStorage, Storage};
use ubasic::{ErrorKind, store::DeviceStore};

/// Like pahlbasic's own EEPROM.
const CAPACITY: usize = 128 << 10;
const ERASED: u8 = 0xff;

pub fn store() -> DeviceStore<Memory> {
    DeviceStore::new(Memory(Vec::new()), 0)
}

/// It holds only as much as has been reached, since most runs never use their store.
pub struct Memory(Vec<u8>);

impl Memory {
    fn part(&mut self, offset: u32, len: usize) -> Result<&mut [u8], ErrorKind> {
        let start = offset as usize;
        let end = start.checked_add(len).filter(|&end| end <= CAPACITY).ok_or(ErrorKind::StoreFull)?;
        self.0.resize(self.0.len().max(end), ERASED);
        Ok(&mut self.0[start..end])
    }
}

impl ReadStorage for Memory {
    type Error = ErrorKind;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ErrorKind> {
        self.part(offset, bytes.len()).map(|part| bytes.copy_from_slice(part))
    }

    fn capacity(&self) -> usize {
        CAPACITY
    }
}

impl Storage for Memory {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.part(offset, bytes.len()).map(|part| part.copy_from_slice(bytes))
    }
}
