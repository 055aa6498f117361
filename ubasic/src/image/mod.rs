//! Images: compiled programs that can be stored and sent. docs/image-format.md is the specification.

mod lines;
mod load;
mod write;

pub use load::Image;
pub use write::LineTable;
pub(crate) use write::write;

pub(crate) use lines::LineEntry;

use crate::{ErrorKind, Source};

pub(crate) const MAGIC: [u8; 4] = *b"\x89uBC";
pub(crate) const VERSION: u8 = 1;

/// The offsets of the header's fields that are not read in order.
pub(crate) mod field {
    pub const DIALECT: usize = 5;
    pub const NUMBER: usize = 6;
    pub const IMPORTS: usize = 12;
    pub const LINES: usize = 16;
    pub const CHECKSUM: usize = 20;
    pub const CODE: usize = 24;
}

/// CRC-32, as in zip and PNG. It works bit by bit, since a table would take a kilobyte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Checksum(u32);

impl Checksum {
    pub const START: Self = Self(u32::MAX);
    /// What any bytes give when their own checksum follows them.
    const WHOLE: Self = Self(0xdebb_20e3);

    #[inline(always)]
    pub fn with(self, byte: u8) -> Self {
        Self((0..8u8).fold(self.0 ^ u32::from(byte), |sum, _| if sum & 1 == 0 { sum >> 1 } else { sum >> 1 ^ 0xedb8_8320 }))
    }

    pub fn bytes(self) -> [u8; 4] {
        (!self.0).to_le_bytes()
    }
}

/// Reads an image in order. The first failure sticks, and from then on it gives zeros.
pub(crate) struct Cursor<'a, S> {
    pub source: &'a mut S,
    pub offset: usize,
    pub failure: Option<ErrorKind>,
}

impl<'a, S: Source> Cursor<'a, S> {
    #[inline(always)]
    pub fn new(source: &'a mut S, offset: usize) -> Self {
        Self { source, offset, failure: None }
    }

    #[inline(never)]
    pub fn byte(&mut self) -> u8 {
        let byte = self.source.byte(self.offset).and_then(|byte| byte.ok_or(ErrorKind::ImageDamaged));
        self.offset = self.offset.wrapping_add(1);
        match (self.failure, byte) {
            (None, Ok(byte)) => return byte,
            (None, Err(kind)) => self.failure = Some(kind),
            (Some(_), _) => {}
        }
        0
    }

    #[inline(always)]
    pub fn byte_at(&mut self, offset: usize) -> u8 {
        self.offset = offset;
        self.byte()
    }

    /// The offset that a header field holds. One that this target cannot address becomes the largest.
    #[inline(never)]
    pub fn offset_at(&mut self, field: usize) -> usize {
        let bytes = [self.byte_at(field), self.byte(), self.byte(), self.byte()];
        u32::from_le_bytes(bytes).try_into().unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub fn status(&self) -> Result<(), ErrorKind> {
        self.failure.map_or(Ok(()), Err)
    }
}
