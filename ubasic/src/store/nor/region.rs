//! A part of the flash, read and written as `NorFlash` demands: aligned, and each word once.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use crate::{checksum::Checksum, error::ErrorKind};

pub const ERASED: u8 = 0xff;
const READ_BLOCK: usize = 64;
pub const WRITE_BLOCK: usize = 256;
/// How often a read must fail before its words count as torn.
const TRIES: usize = 8;

/// Some drivers hand a buffer to hardware that reads whole words.
#[repr(align(8))]
struct Aligned<const LEN: usize>([u8; LEN]);

/// Addresses count from its start.
#[derive(Debug)]
pub struct Region<F> {
    pub flash: F,
    start: u32,
    /// Each half is a bank.
    pub bank_size: u32,
}

impl<F: NorFlash> Region<F> {
    /// What the start of each record is a multiple of.
    pub const UNIT: u32 = if F::WRITE_SIZE < 4 { 4 } else { F::WRITE_SIZE as u32 };

    pub fn new(flash: F, Range { start, end }: Range<u32>) -> Option<Self> {
        const {
            assert!(
                READ_BLOCK.is_multiple_of(F::READ_SIZE) && WRITE_BLOCK.is_multiple_of(F::WRITE_SIZE),
                "the flash must read at most 64 and write at most 256 bytes at once, each a power of two"
            );
        }
        let sector = u32::try_from(F::ERASE_SIZE).ok()?;
        let bank_size = end.checked_sub(start)?.checked_div(sector)? / 2 * sector;
        let is_whole =
            start.is_multiple_of(sector) && end.is_multiple_of(sector) && bank_size.is_multiple_of(Self::UNIT);
        let is_inside = u64::from(end) <= flash.capacity() as u64;
        (is_whole && is_inside && bank_size >= 64.max(4 * Self::UNIT)).then_some(Self { flash, start, bank_size })
    }

    /// Gives false for a word that a cut has torn, which flash with error correction cannot read. `NorFlash` has no error
    /// for that, and taking a passing fault for it would lose a record. So it must keep failing while other words do not.
    fn fetch(&mut self, address: u32, room: &mut [u8]) -> Result<bool, ErrorKind> {
        let (mut block, word) = (Aligned([0; READ_BLOCK]), F::READ_SIZE as u32);
        for _ in 0..TRIES {
            if self.flash.read(self.start + address, room).is_ok() {
                return Ok(true);
            }
            // No cuts leave both headers and the end of the first bank torn.
            let mut others = [0, self.bank_size, self.bank_size - word].into_iter();
            if !others.any(|other| self.flash.read(self.start + other, &mut block.0[..F::READ_SIZE]).is_ok()) {
                return Err(ErrorKind::ReadFailed);
            }
        }
        Ok(false)
    }

    /// Shows the bytes to `visit`, piece by piece. Gives false, and stops, at a torn word.
    pub fn visit(&mut self, mut range: Range<u32>, mut visit: impl FnMut(&[u8])) -> Result<bool, ErrorKind> {
        let mut block = Aligned([0; READ_BLOCK]);
        while !range.is_empty() {
            let lead = range.start % F::READ_SIZE as u32;
            let len = (range.end - range.start).min(READ_BLOCK as u32 - lead);
            let room = block.0.get_mut(..((lead + len) as usize).next_multiple_of(F::READ_SIZE)).unwrap_or_default();
            if !self.fetch(range.start - lead, room)? {
                return Ok(false);
            }
            visit(room.get(lead as usize..(lead + len) as usize).unwrap_or_default());
            range.start += len;
        }
        Ok(true)
    }

    pub fn read(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        if self.read_unless_torn(address, buffer)? { Ok(()) } else { Err(ErrorKind::ReadFailed) }
    }

    pub fn read_unless_torn(&mut self, address: u32, buffer: &mut [u8]) -> Result<bool, ErrorKind> {
        let (end, mut slots) = (address + buffer.len() as u32, buffer.iter_mut());
        self.visit(address..end, |piece| piece.iter().zip(&mut slots).for_each(|(&byte, slot)| *slot = byte))
    }

    pub fn is_erased(&mut self, range: Range<u32>) -> Result<bool, ErrorKind> {
        let mut is_erased = true;
        Ok(self.visit(range, |piece| is_erased &= piece.iter().all(|&byte| byte == ERASED))? && is_erased)
    }

    pub fn erase(&mut self, range: Range<u32>) -> Result<(), ErrorKind> {
        self.flash.erase(self.start + range.start, self.start + range.end).map_err(|_| ErrorKind::OutputFailed)
    }
}

/// Gathers bytes into whole writes, and ends them with their checksum.
pub struct Writer {
    address: u32,
    sum: Checksum,
    len: usize,
    block: Aligned<WRITE_BLOCK>,
}

impl Writer {
    pub fn new(address: u32, sum: Checksum) -> Self {
        Self { address, sum, len: 0, block: Aligned([ERASED; _]) }
    }

    pub fn push<F: NorFlash>(&mut self, region: &mut Region<F>, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.sum = self.sum.with_all(bytes);
        for &byte in bytes {
            self.block.0[self.len % WRITE_BLOCK] = byte;
            self.len += 1;
            if self.len == WRITE_BLOCK {
                self.flush(region)?;
            }
        }
        Ok(())
    }

    pub fn finish<F: NorFlash>(&mut self, region: &mut Region<F>) -> Result<(), ErrorKind> {
        self.push(region, &self.sum.bytes())?;
        if self.len > 0 { self.flush(region) } else { Ok(()) }
    }

    /// A worn or protected cell need not make the driver fail, so each write is read back.
    fn flush<F: NorFlash>(&mut self, region: &mut Region<F>) -> Result<(), ErrorKind> {
        let bytes = self.block.0.get(..self.len.next_multiple_of(Region::<F>::UNIT as usize)).unwrap_or_default();
        region.flash.write(region.start + self.address, bytes).map_err(|_| ErrorKind::OutputFailed)?;
        let (end, mut wanted, mut is_alike) = (self.address + bytes.len() as u32, bytes.iter(), true);
        let is_readable =
            region.visit(self.address..end, |piece| is_alike &= piece.iter().eq(wanted.by_ref().take(piece.len())))?;
        (self.address, self.len) = (end, 0);
        self.block.0.fill(ERASED);
        if is_readable && is_alike { Ok(()) } else { Err(ErrorKind::OutputFailed) }
    }
}
