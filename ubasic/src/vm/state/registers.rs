//! The variables and temporaries.
//!
//! Only a forged image names a register that does not exist, and it then gets some other value of
//! the script's: that is cheaper than an error, and as safe.

use crate::{error::ErrorKind, feature::SMALL_CHIP, limits::CHIP_REGISTERS, memory::Arena, number::Scalar};

#[cfg(target_pointer_width = "16")]
pub(crate) struct Registers<'m, N>(pub &'m mut [N; CHIP_REGISTERS]);
#[cfg(not(target_pointer_width = "16"))]
pub(crate) struct Registers<'m, N>(pub &'m mut [N]);

impl<'m, N: Scalar> Registers<'m, N> {
    pub fn new(count: usize, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let registers = arena.take(count)?;
        registers.fill(N::ZERO);
        #[cfg(target_pointer_width = "16")]
        let registers = registers.first_chunk_mut().ok_or(ErrorKind::OutOfMemory)?;
        Ok(Self(registers))
    }

    fn slot(register: u8) -> usize {
        usize::from(if SMALL_CHIP { register % CHIP_REGISTERS as u8 } else { register })
    }

    pub fn get(&self, register: u8) -> N {
        self.0.get(Self::slot(register)).copied().unwrap_or(N::ZERO)
    }

    pub fn set(&mut self, register: u8, value: N) {
        if let Some(slot) = self.0.get_mut(Self::slot(register)) {
            *slot = value;
        }
    }
}
