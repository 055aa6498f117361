//! Images: compiled programs that can be stored and sent. docs/image-format.md is the specification.

mod lines;
mod load;
#[cfg(feature = "alloc")]
mod translation;
mod write;

pub(crate) use lines::LineEntry;
pub use load::Image;
#[cfg(feature = "alloc")]
pub(crate) use translation::Translation;
pub use write::LineTable;
pub(crate) use write::write;

use crate::{
    feature::{Feature, SMALL_CHIP},
    source::{Source, text::Scanner},
};

pub(crate) const MAGIC: [u8; 4] = *b"\x89uBC";
/// The format of flat code, and that of code with frames.
pub(crate) const FLAT: u8 = 1;
pub(crate) const FRAMED: u8 = 2;
const NEWEST: u8 = if Feature::Procedures.is_on() { FRAMED } else { FLAT };

/// The offsets of the header's fields that are not read in order.
pub(crate) mod field {
    pub const VERSION: usize = 4;
    pub const DIALECT: usize = 5;
    pub const REGISTERS: usize = 7;
    pub const FEATURES: usize = 9;
    pub const IMPORTS: usize = 12;
    pub const LINES: usize = 16;
    pub const CHECKSUM: usize = 20;
    pub const CODE: usize = 24;
    // In format 2, these come before the first instruction.
    pub const GLOBALS: usize = 24;
    pub const SLOTS: usize = 28;
    pub const ELEMENTS: usize = 32;
    pub const CATCH_TABLE: usize = 36;
}

/// An image is read like a text. Past its end come zeros, which end every list in it.
impl<S: Source> Scanner<'_, S> {
    pub fn take(&mut self) -> u8 {
        let byte = self.byte;
        self.bump();
        byte
    }

    /// Moves past a text that ends in a zero.
    pub fn skip_text(&mut self) {
        while self.take() != 0 {}
    }

    /// The offset that a header field holds. One that this target cannot address becomes the largest.
    pub fn offset_at(&mut self, field: usize) -> usize {
        let low = u16::from_le_bytes([self.seek(field), self.bump()]);
        let high = [self.bump(), self.bump()];
        match high {
            [0, 0] => low.into(),
            _ if SMALL_CHIP => usize::MAX,
            _ => (u32::from(u16::from_le_bytes(high)) << 16 | u32::from(low)) as usize,
        }
    }

    /// Moves to the imports, and takes their count.
    pub fn count_imports(&mut self, has_frames: bool) -> usize {
        self.follow(field::IMPORTS);
        u16::from_le_bytes([self.take(), if has_frames { self.take() } else { 0 }]).into()
    }

    /// The bytes that code with frames needs from the start, given those of a slot and of a number.
    pub fn memory_needed(&mut self, [slot, number]: [usize; 2]) -> usize {
        self.offset_at(field::SLOTS)
            .saturating_mul(slot)
            .saturating_add(self.offset_at(field::ELEMENTS).saturating_mul(number))
    }

    /// Moves to where a header field points.
    pub fn follow(&mut self, field: usize) {
        let offset = self.offset_at(field);
        self.seek(offset);
    }
}
