//! Where the inner loop is in the code.

use core::hint::cold_path;

use crate::{
    bytecode::{Instruction, Op, WIDTH},
    source::Source,
};

/// Stands at the next instruction of the code `C`.
pub(super) trait Cursor<C> {
    fn address(&self, code: &C) -> usize;
    fn go_to(&mut self, code: &C, address: usize);
    fn skip(&mut self);
    fn peek(&self, code: &mut C) -> Option<Instruction>;

    /// Where the next instruction leads, if it is a jump.
    #[inline(always)]
    fn jump_target(&self, code: &mut C) -> Option<usize> {
        self.peek(code).filter(|next| next.op() == Op::JUMP).map(Instruction::address)
    }

    /// Takes an `OPERAND`.
    #[inline(always)]
    fn operand(&mut self, code: &mut C) -> Option<u32> {
        self.peek(code).map(Instruction::k).inspect(|_| self.skip())
    }
}

impl<C: Source> Cursor<C> for usize {
    #[inline(always)]
    fn address(&self, _: &C) -> usize {
        *self
    }

    #[inline(always)]
    fn go_to(&mut self, _: &C, address: usize) {
        *self = address;
    }

    #[inline(always)]
    fn skip(&mut self) {
        *self = self.wrapping_add(WIDTH);
    }

    #[inline(always)]
    fn peek(&self, code: &mut C) -> Option<Instruction> {
        code.instruction(*self)
    }
}

/// The rest of code in memory, which the processor keeps in two of its registers.
impl<'k> Cursor<&'k [u8]> for &'k [u8] {
    #[inline(always)]
    fn address(&self, code: &&[u8]) -> usize {
        code.len().wrapping_sub(self.len())
    }

    #[inline(always)]
    fn go_to(&mut self, code: &&'k [u8], address: usize) {
        if address < code.len() {
            *self = &code[address..];
        } else {
            cold_path();
            *self = &[];
        }
    }

    #[inline(always)]
    fn skip(&mut self) {
        *self = self.get(WIDTH..).unwrap_or_default();
    }

    #[inline(always)]
    fn peek(&self, _: &mut &[u8]) -> Option<Instruction> {
        self.first_chunk().map(Instruction::from_bytes)
    }

    #[inline(always)]
    fn jump_target(&self, _: &mut &'k [u8]) -> Option<usize> {
        Instruction::jump_at_start(self)
    }
}
