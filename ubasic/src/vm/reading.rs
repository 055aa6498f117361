//! Reads the code outside the inner loop.

use bytemuck::Pod;

use super::{Machine, Stop};
use crate::{
    bytecode::{Instruction, WIDTH},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    program::Instructions,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Stops so that the current instruction runs again.
    pub(super) fn stay(&mut self, stop: Stop) -> Result<(), Stop> {
        self.address = self.address.wrapping_sub(WIDTH);
        Err(stop)
    }

    /// Makes the next instruction the current one and moves past it, if it is there.
    pub(super) fn take_instruction(&mut self, program: &mut impl Instructions) -> bool {
        let Some(instruction) = program.fetch(self.address) else { return false };
        (self.current, self.address) = (instruction, self.address.wrapping_add(WIDTH));
        true
    }

    /// Takes the operand that follows the current instruction.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(super) fn operand(&mut self, program: &mut impl Instructions) -> Result<usize, ErrorKind> {
        if self.take_instruction(program) { Ok(self.current.address()) } else { Err(ErrorKind::ReadFailed) }
    }

    /// Moves past the next instruction without running it, and makes it the current one.
    pub(super) fn pass_instruction(&mut self, program: &mut impl Instructions) -> Result<(), ErrorKind> {
        while !self.take_instruction(program) {
            program.refill(&mut self.address, true, &mut self.detail)?;
        }
        self.address = self.current.following(self.address.wrapping_sub(WIDTH));
        Ok(())
    }

    /// The instruction that is next, which a streamed program may have to compile first.
    pub fn next_instruction<P: Instructions>(&mut self, program: &mut P) -> Result<Instruction, ErrorKind> {
        loop {
            if let Some(instruction) = program.fetch(self.address) {
                return Ok(instruction);
            }
            program.refill(&mut self.address, false, &mut self.detail)?;
        }
    }
}

#[inline]
pub(super) fn take_payload(
    program: &mut impl Instructions,
    address: &mut usize,
    bytes: &mut [u8],
) -> Result<(), ErrorKind> {
    for byte in bytes {
        *byte = program.payload(*address)?;
        *address = address.wrapping_add(1);
    }
    Ok(())
}

/// The `K` of the instruction at `address`.
#[inline(always)]
pub(super) fn take_operand(program: &mut impl Instructions, address: &mut usize) -> Result<u32, ErrorKind> {
    let operand = program.fetch(*address).ok_or(ErrorKind::ReadFailed)?;
    *address = address.wrapping_add(WIDTH);
    Ok(operand.k())
}

/// The number with the bits `low`, and if it is wide, with those of the `OPERAND` at `address`.
#[inline(always)]
pub(super) fn take_number<N: Scalar>(
    low: u32,
    program: &mut impl Instructions,
    address: &mut usize,
) -> Result<N, ErrorKind> {
    let high = if N::IS_WIDE { take_operand(program, address)? } else { 0 };
    Ok(N::from_long_pattern(u64::from(high) << 32 | u64::from(low)))
}
