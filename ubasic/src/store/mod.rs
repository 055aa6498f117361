//! Where programs are kept: in a folder, on an EEPROM, or in NOR flash.
//!
//! docs/store-format.md says which store is for which device, and specifies each.

#[cfg(feature = "embedded-storage")]
mod device;
#[cfg(feature = "std")]
mod folder;
#[cfg(feature = "embedded-storage")]
mod nor;

#[cfg(feature = "embedded-storage")]
pub use device::DeviceStore;
#[cfg(feature = "std")]
pub use folder::FolderStore;
#[cfg(feature = "embedded-storage")]
pub use nor::NorStore;

use crate::{error::ErrorKind, feature::SMALL_CHIP};

/// The longest name of a program, in bytes.
pub const LONGEST_NAME: usize = if SMALL_CHIP { 20 } else { 64 };

/// The size of each program's data area, in bytes.
pub const DATA_AREA: usize = 8192;

/// Numbered programs. Number 0 has no name; the others have one, and keep their number until removed.
///
/// If the power fails during [`save`](Self::save), the old program or the new one is there, whole.
pub trait Store {
    /// The highest number that is worth asking [`name`](Self::name) for.
    fn highest(&mut self) -> Result<u8, ErrorKind>;

    /// The name of a program, in `buffer`; or [`ErrorKind::UnknownProgram`].
    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind>;

    /// The size of a program.
    fn size(&mut self, number: u8) -> Result<usize, ErrorKind>;

    /// Copies a program to the start of `buffer`, and gives its size. If it does not fit, `buffer` is untouched.
    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind>;

    /// Stores a program in place of any of that name, and gives its number.
    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind>;

    /// Removes a program, and its data.
    fn remove(&mut self, number: u8) -> Result<(), ErrorKind>;

    /// The program that starts at power-up.
    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind>;

    /// Chooses the program that starts at power-up.
    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind>;

    /// Reads from a program's data area. What was never written reads as 0xFF. Past the end of the
    /// area, the error is [`ErrorKind::StoreFull`].
    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind>;

    /// Writes to a program's data area. What would pass its end is not written at all.
    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind>;

    /// The number of the program with this name, in any letter case.
    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        for number in 0..=self.highest()? {
            match self.name(number, &mut [0; LONGEST_NAME]) {
                Ok(known)
                    if known.len() == name.len() && known.iter().zip(name).all(|(a, b)| a.eq_ignore_ascii_case(b)) =>
                {
                    return Ok(number);
                }
                Ok(_) | Err(ErrorKind::UnknownProgram) => {}
                Err(kind) => return Err(kind),
            }
        }
        Err(ErrorKind::UnknownProgram)
    }
}

fn check_data_range(offset: usize, len: usize) -> Result<(), ErrorKind> {
    if offset <= DATA_AREA && len <= DATA_AREA - offset { Ok(()) } else { Err(ErrorKind::StoreFull) }
}
