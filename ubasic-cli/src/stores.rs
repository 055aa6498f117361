//! The stores that the command can use.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use embedded_storage::{ReadStorage, Storage};
use ubasic::{
    ErrorKind,
    store::{DeviceStore, FolderStore, LONGEST_NAME, Store},
};

use crate::decode::decode;

/// The folder of `--store`, which is made if it is not there.
pub fn chosen(path: &Path) -> Result<Box<dyn Store>> {
    let context = || format!("cannot use {} as a store", path.display());
    fs::create_dir_all(path).with_context(context)?;
    in_folder(path).with_context(context)
}

pub fn in_folder(path: &Path) -> Result<Box<dyn Store>, ErrorKind> {
    Ok(Box::new(FolderStore::open(path)?.decoding(|bytes| decode(&bytes).ok().map(String::into_bytes))))
}

/// Like pahlbasic's own EEPROM of 128 KiB.
pub fn in_memory() -> Box<dyn Store> {
    Box::new(DeviceStore::new(Memory(vec![0xff; 128 << 10]), 0))
}

/// The name and the text of a stored program.
pub fn program(store: &mut dyn Store, number: u8) -> Result<(String, String)> {
    let name = String::from_utf8_lossy(store.name(number, &mut [0; LONGEST_NAME])?).into_owned();
    let mut text = vec![0; store.size(number)?];
    store.load(number, &mut text).with_context(|| format!("cannot load {name}"))?;
    Ok((name, decode(&text)?))
}

struct Memory(Vec<u8>);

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
