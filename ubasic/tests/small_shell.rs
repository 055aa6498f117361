//! The shell as a small chip has it: with the tiny dialect alone, and without program names.
#![cfg(all(feature = "shell", feature = "tiny", feature = "embedded-storage"))]
#![cfg(not(any(feature = "compiler", feature = "images", feature = "program-names")))]

use embedded_storage::{ReadStorage, Storage};
use ubasic::{Builder, Dialect, ErrorKind, Status, shell::ShellHost, store::DeviceStore};

struct Eeprom([u8; 256]);

impl ReadStorage for Eeprom {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl Storage for Eeprom {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ()> {
        self.0[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }
}

struct Computer(DeviceStore<Eeprom>);

impl ShellHost for Computer {
    type Store = DeviceStore<Eeprom>;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Ok(&mut self.0)
    }
}

/// Gives `a` after the lines, or the first error.
fn typing(dialect: Dialect, lines: &[&str]) -> Result<i32, ErrorKind> {
    let (mut computer, mut text, mut memory) = (Computer(DeviceStore::new(Eeprom([0xff; _]), 0)), [0; 256], [0; 16384]);
    let builder = Builder::<i32>::with_state(&mut computer).dialect(dialect);
    let mut shell = builder.shell(&mut text, &mut memory).map_err(|error| error.kind())?;
    for line in lines {
        let screen = &mut &mut [0; 64][..];
        let status = shell.enter(line.as_bytes(), screen).and_then(|()| shell.run(screen, 100));
        assert_eq!(status.map_err(|error| error.kind())?, Status::Finished);
    }
    Ok(shell.interpreter().variable('a').unwrap())
}

#[test]
fn the_classic_dialect_is_refused() {
    assert_eq!(typing(Dialect::Classic, &[]), Err(ErrorKind::FeatureOff));
}

#[test]
fn program_0_is_saved_loaded_and_removed() {
    assert_eq!(typing(Dialect::Tiny, &["20 a = a * 2", "10 a = 010", "save", "20", "load", "run"]), Ok(16));
    assert_eq!(typing(Dialect::Tiny, &["10 a = 1", "save 1", "del 0", "load"]), Err(ErrorKind::UnknownProgram));
}

#[test]
fn names_are_refused() {
    for line in ["save one", "load one", "run one", "del 1", "dir"] {
        assert_eq!(typing(Dialect::Tiny, &["10 a = 1", line]), Err(ErrorKind::FeatureOff), "{line}");
    }
}
