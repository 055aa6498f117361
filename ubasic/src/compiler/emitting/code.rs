//! The buffer that code is written to.

use crate::bytecode::{Instruction, Op, WIDTH};

/// Growing code. What does not fit is counted but not stored, so writing cannot fail, and an empty
/// buffer makes a dry run that still finds every address.
pub(crate) struct Code<'a> {
    pub len: usize,
    pub buffer: &'a mut [u8],
}

impl Code<'_> {
    pub fn push_byte(&mut self, byte: u8) {
        if let Some(slot) = self.buffer.get_mut(self.len) {
            *slot = byte;
        }
        self.grow(1);
    }

    #[inline]
    pub fn push(&mut self, instruction: Instruction) {
        let address = self.len;
        self.grow(WIDTH);
        if let Some(slot) = self.at(address) {
            instruction.write(slot);
        }
    }

    pub fn grow(&mut self, count: usize) {
        self.len = self.len.saturating_add(count);
    }

    /// The instruction at `address`, if it is stored.
    pub fn at(&mut self, address: usize) -> Option<&mut [u8; WIDTH]> {
        self.buffer.get_mut(address..)?.first_chunk_mut()
    }

    /// The same, for where flash counts for more than speed.
    pub fn slot(&mut self, address: usize) -> Option<&mut [u8; WIDTH]> {
        self.at(address)
    }

    pub fn last(&self) -> usize {
        self.len.wrapping_sub(WIDTH)
    }

    /// Sets the `K` of the instruction at `address`, whose `a` and `b` are 0.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn set_k(&mut self, address: usize, k: usize) {
        if let Some(slot) = self.at(address) {
            let (Instruction { a, b, cd, .. }, [_, high @ .., c, d]) = (Instruction::with_k(Op::JUMP, k as u32), slot);
            [*c, *d] = cd.to_le_bytes();
            if k > u16::MAX.into() {
                *high = [a, b];
            }
        }
    }
}
