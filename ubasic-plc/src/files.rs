//! Which program runs, which data area is open, and where it is read and written.

use ubasic::{ErrorKind, store::DATA_AREA};

use crate::numbers::whole;

#[derive(Clone, Copy, Default)]
pub struct Files {
    pub program: u8,
    pub free: usize,
    /// The program whose data area is open.
    pub area: u8,
    pub reading: usize,
    pub writing: usize,
    pub has_last_written: bool,
    pub chained: Option<u8>,
}

impl Files {
    pub fn of_program(number: u8, free: usize) -> Self {
        Self { program: number, area: number, free, ..Self::default() }
    }

    pub fn open(&mut self, area: u8) {
        (self.area, self.reading, self.writing) = (area, 0, 0);
    }

    pub fn pointer(&self) -> usize {
        if self.has_last_written { self.writing } else { self.reading }
    }

    pub fn restore(&mut self, which: Option<f32>, pointer: Option<f32>) -> Result<(), ErrorKind> {
        let pointer = whole(pointer.unwrap_or(0.0), 0, DATA_AREA as u16 - 1)?.into();
        match which.map(|which| whole(which, 0, 1)).transpose()? {
            None => (self.reading, self.writing) = (pointer, pointer),
            Some(0) => (self.reading, self.has_last_written) = (pointer, false),
            Some(_) => (self.writing, self.has_last_written) = (pointer, true),
        }
        Ok(())
    }
}
