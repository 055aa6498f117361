//! Scripts and images in flash.

use super::Source;
#[cfg(target_arch = "avr")]
use crate::bytecode::WIDTH;
use crate::{bytecode::Instruction, error::ErrorKind, flash::Flash};

#[cfg(not(target_arch = "avr"))]
impl Source for Flash {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.0.byte(offset)
    }

    #[inline]
    fn instruction(&mut self, offset: usize) -> Option<Instruction> {
        self.0.instruction(offset)
    }

    fn in_memory(&self) -> Option<&[u8]> {
        Some(self.0)
    }
}

#[cfg(target_arch = "avr")]
impl Source for Flash {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        if offset < self.len { Ok(self.from(offset).peek()) } else { Err(ErrorKind::EndOfInput) }
    }

    #[inline(always)]
    fn instruction(&mut self, offset: usize) -> Option<Instruction> {
        if offset >= self.len.saturating_sub(WIDTH - 1) {
            return None;
        }
        let mut rom = self.from(offset);
        Some(Instruction { head: rom.take(), a: rom.take(), b: rom.take(), cd: rom.take_pair() })
    }

    #[cfg(assembly_loop)]
    #[inline(always)]
    fn place(&self) -> Option<super::Place<'_>> {
        Some(super::Place::Flash(*self))
    }
}
