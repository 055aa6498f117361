//! Tells one program from another, so that a place in one is never taken for a place in the other.

use bytemuck::{Pod, Zeroable};

use crate::source::{Source, text::Scanner};

/// A hash of a program's code or text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Seal(pub(crate) [u8; 4]);

impl Seal {
    /// FNV-1a, which needs no table.
    pub(crate) fn of(bytes: impl Iterator<Item = u8>) -> Self {
        Self(
            bytes.fold(0x811c_9dc5, |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)).to_le_bytes(),
        )
    }

    /// Of the selected program, unless it cannot be read.
    pub(crate) fn of_text(source: &mut impl Source) -> Option<Self> {
        let mut text = Scanner::new(source);
        let seal = Self::of((0..).map(|offset| text.seek(offset)).take_while(|&byte| byte != 0));
        text.failure.is_none().then_some(seal)
    }
}
