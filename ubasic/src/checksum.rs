//! CRC-32, as in zip and PNG.

const POLYNOMIAL: u32 = 0xedb8_8320;

/// Without `std` it works bit by bit, since a table would take a kilobyte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Checksum(u32);

impl Checksum {
    pub const START: Self = Self(u32::MAX);
    /// What any bytes give when their own checksum follows them.
    pub const WHOLE: Self = Self(0xdebb_20e3);

    pub fn with(self, byte: u8) -> Self {
        let mut sum = self.0 ^ u32::from(byte);
        for _ in 0..8u8 {
            sum = sum >> 1 ^ POLYNOMIAL & (sum & 1).wrapping_neg();
        }
        Self(sum)
    }

    pub fn with_all(self, bytes: &[u8]) -> Self {
        core::cfg_select! {
            feature = "std" => {
                let mut hasher = crc32fast::Hasher::new_with_initial(!self.0);
                hasher.update(bytes);
                Self(!hasher.finalize())
            }
            _ => bytes.iter().fold(self, |sum, &byte| sum.with(byte)),
        }
    }

    pub fn bytes(self) -> [u8; 4] {
        (!self.0).to_le_bytes()
    }
}

/// The 64-bit FNV-1a hash, which tells texts apart and needs no table.
#[cfg(engine)]
#[derive(Clone, Copy)]
pub(crate) struct Fnv(pub u64);

#[cfg(engine)]
impl Fnv {
    pub const START: Self = Self(0xcbf2_9ce4_8422_2325);

    pub fn with_all<'b>(self, bytes: impl IntoIterator<Item = &'b u8>) -> Self {
        Self(bytes.into_iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)))
    }
}
