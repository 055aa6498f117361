//! Sources on slow media, read a page at a time.

use embedded_io::{Read, Seek, SeekFrom};

use super::Source;
use crate::error::ErrorKind;

/// Something that [`Paged`] reads: a [`Reader`], a `StorageRange` or a `std::fs::File`.
pub trait Medium {
    /// Reads from `offset` on and gives the count, which is 0 only at the end.
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind>;
}

/// A [`Source`] that keeps one page of `PAGE` bytes of a [`Medium`].
///
/// ```no_run
/// let source = ubasic::Paged::<_, 512>::new(std::fs::File::open("blink.bas")?);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Paged<M, const PAGE: usize> {
    pub(super) medium: M,
    start: usize,
    filled: usize,
    page: [u8; PAGE],
}

impl<M: Medium, const PAGE: usize> Paged<M, PAGE> {
    /// Reads nothing yet.
    pub fn new(medium: M) -> Self {
        const { assert!(PAGE > 0, "a page needs at least one byte") };
        Self { medium, start: 0, filled: 0, page: [0; PAGE] }
    }

    /// Gives the medium back.
    pub fn into_inner(self) -> M {
        self.medium
    }

    /// The medium now has other bytes.
    #[cfg(feature = "sd-card")]
    pub(super) fn forget_page(&mut self) {
        self.filled = 0;
    }

    #[inline]
    fn buffered(&self, offset: usize) -> Option<u8> {
        self.page.get(..self.filled)?.get(offset.wrapping_sub(self.start)).copied()
    }

    #[cold]
    fn turn_to(&mut self, offset: usize) -> Result<(), ErrorKind> {
        self.start = offset - offset % PAGE;
        self.filled = 0;
        while let Some(room @ [_, ..]) = self.page.get_mut(self.filled..) {
            match self.medium.read_at(self.start.saturating_add(self.filled), room)? {
                0 => break,
                count => self.filled += count.min(room.len()),
            }
        }
        Ok(())
    }
}

impl<M: Medium, const PAGE: usize> Source for Paged<M, PAGE> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        if self.buffered(offset).is_none() {
            self.turn_to(offset)?;
        }
        self.buffered(offset).ok_or(ErrorKind::EndOfInput)
    }
}

/// An `embedded-io` reader that can seek, such as a file on an SD card, as a [`Medium`].
#[derive(Debug)]
pub struct Reader<R> {
    reader: R,
    len: Option<u64>,
}

impl<R: Read + Seek> Reader<R> {
    /// Reads all of `reader`, wherever it stands now.
    pub fn new(reader: R) -> Self {
        Self { reader, len: None }
    }

    fn try_read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<usize, R::Error> {
        let len = match self.len {
            Some(len) => len,
            None => *self.len.insert(self.reader.seek(SeekFrom::End(0))?),
        };
        // Some file systems refuse to seek past the end.
        if offset >= len {
            return Ok(0);
        }
        self.reader.seek(SeekFrom::Start(offset))?;
        self.reader.read(buffer)
    }
}

impl<R: Read + Seek> Medium for Reader<R> {
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        self.try_read_at(offset as u64, buffer).map_err(|_| ErrorKind::ReadFailed)
    }
}

/// A range of an `embedded-storage` device, such as an EEPROM, as a [`Medium`].
#[cfg(feature = "embedded-storage")]
#[derive(Debug)]
pub struct StorageRange<D> {
    device: D,
    start: u32,
    len: usize,
}

#[cfg(feature = "embedded-storage")]
impl<D: embedded_storage::ReadStorage> StorageRange<D> {
    /// The `len` bytes from `start` on. A script may be shorter, if 0x00 or 0xFF follows it.
    pub fn new(device: D, start: u32, len: usize) -> Self {
        Self { device, start, len }
    }
}

#[cfg(feature = "embedded-storage")]
impl<D: embedded_storage::ReadStorage> Medium for StorageRange<D> {
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let count = buffer.len().min(self.len.saturating_sub(offset));
        if let Some(room @ [_, ..]) = buffer.get_mut(..count) {
            let address = self.start.saturating_add(offset as u32);
            self.device.read(address, room).map_err(|_| ErrorKind::ReadFailed)?;
        }
        Ok(count)
    }
}

#[cfg(feature = "std")]
impl Medium for std::fs::File {
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        std::io::Seek::seek(self, std::io::SeekFrom::Start(offset as u64))
            .and_then(|_| std::io::Read::read(self, buffer))
            .map_err(|_| ErrorKind::ReadFailed)
    }
}
