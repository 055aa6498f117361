//! The buffer that code is written to.

use crate::bytecode::{Instruction, WIDTH};

/// Growing code. What does not fit is counted but not stored, so writing cannot fail, and an empty
/// buffer makes a dry run that still finds every address.
pub(crate) struct Code<'a> {
    pub len: usize,
    pub buffer: &'a mut [u8],
}

impl Code<'_> {
    #[inline(never)]
    pub fn push_byte(&mut self, byte: u8) {
        if let Some(slot) = self.buffer.get_mut(self.len) {
            *slot = byte;
        }
        self.len = self.len.saturating_add(1);
    }

    #[inline(always)]
    pub fn push(&mut self, instruction: Instruction) {
        if let Some(slot) = self.at(self.len) {
            *slot = instruction.0;
        }
        self.len = self.len.saturating_add(WIDTH);
    }

    /// The instruction at `address`, if it is stored.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn at(&mut self, address: usize) -> Option<&mut [u8; WIDTH]> {
        self.buffer.get_mut(address..)?.first_chunk_mut()
    }

    /// Makes the instruction at `address` point to `target`.
    #[inline(never)]
    pub fn point(&mut self, address: usize, target: usize) {
        if let Some([_, k @ ..]) = self.at(address) {
            *k = (target as u32).to_le_bytes();
        }
    }
}
