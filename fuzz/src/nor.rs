//! The store in NOR flash.

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use ubasic::store::{NorStore, Store};

const BANK: usize = 512;

struct Flash(Vec<u8>);

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 2;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, offset, bytes.len()).expect("reads are aligned, and inside");
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = BANK;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        self.0[from as usize..to as usize].fill(0xff);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len()).expect("writes are aligned, and inside");
        let room = &mut self.0[offset as usize..][..bytes.len()];
        assert!(room.iter().all(|&byte| byte == 0xff));
        room.copy_from_slice(bytes);
        Ok(())
    }
}

/// The bytes are a unit, a generation and records. The checksums are put right, or nothing would get past them.
pub fn store(bytes: &[u8]) {
    let Some((&[low, high, generation @ ..], records)) = bytes.split_first_chunk::<6>() else { return };
    let mut flash = [&b"\x89uBN\x01\0"[..], &[low, high], &(BANK as u32).to_le_bytes(), &generation].concat();
    flash.extend(crc32fast::hash(&flash).to_le_bytes());
    flash.extend(records);
    flash.resize(2 * BANK, 0xff);
    for address in (20..BANK).step_by(4) {
        let end = address + 8 + usize::from(flash[address + 4]);
        if (1..=4).contains(&flash[address]) && flash[address + 5..address + 8] == [0; 3] {
            let sum = crc32fast::hash(&[&generation, &(address as u32).to_le_bytes(), &flash[address..end]].concat());
            flash[end..end + 4].copy_from_slice(&sum.to_le_bytes());
        }
    }
    let mut store = NorStore::new(Flash(flash), 0..2 * BANK as u32).expect("it has two sectors");
    for _ in 0..3 {
        crate::use_store(&mut store);
        _ = store.write_data(0, 3, &[7; 150]);
    }
}
