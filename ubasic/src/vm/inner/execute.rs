//! Decodes an instruction, and runs it if it computes or reaches an array.

use super::Core;
use crate::{
    bytecode::{Instruction, Op},
    error::ErrorKind,
    feature::{Feature, STRUCTURED},
    number::{Arithmetic, Scalar, compute},
    program::Instructions,
    vm::Stop,
};

/// Only an image, or a compiler with the `fast` feature, puts an offset in an array access.
const INDEX_OFFSETS: bool = cfg!(any(feature = "fast", feature = "images"));

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    #[inline(always)]
    pub fn y(&self, op: Op, instruction: Instruction) -> A::Number {
        match op.0 & Op::WITH_CONSTANT != 0 {
            true => A::Number::from_short(instruction.cd.cast_signed()),
            false => self.registers.get(instruction.c()),
        }
    }

    /// It decodes the operands of every instruction in one place, which is small. With a constant
    /// opcode, only what that opcode needs is left, which is fast.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn execute(&mut self, op: Op, instruction: Instruction) -> Result<(), Stop> {
        // Ranges come first and frequent opcodes early, since AVR code tests one case after another.
        if op.0 >= Op::NEXT.0 && !op.is_comparison() {
            return self.transfer(op, instruction);
        }
        let is_constant = op.0 & Op::WITH_CONSTANT != 0;
        let y = self.y(op, instruction);
        let result = if op.0 < Op::ADD.0 {
            y
        } else if (Op::LOAD.0..Op::FOR.0).contains(&op.0) && Feature::Arrays.is_on() {
            let index = if op.0 < Op::STORE.0 { y } else { self.registers.get(instruction.a) };
            let offset = if is_constant || !INDEX_OFFSETS { 0 } else { instruction.offset() };
            let element =
                self.arrays.as_mut().and_then(|arrays| arrays.element(instruction.b, index.to_index_plus(offset)));
            let element = element.ok_or(ErrorKind::IndexOutOfRange)?;
            if op.0 >= Op::STORE.0 {
                *element = y;
                return Ok(());
            }
            *element
        } else {
            let x = self.registers.get(instruction.b);
            match op.0 {
                code if code >= Op::NEXT.0 => return self.branch(op, x, y),
                code if code < Op::SUBTRACT.0 => A::add(x, y)?,
                code if code < Op::MULTIPLY.0 => A::sub(x, y)?,
                code if code < Op::FOR.0 => compute::<A>(op, x, y)?,
                _ if P::IS_FORMULA || !STRUCTURED => return Err(ErrorKind::ImageDamaged.into()),
                _ => return Ok(self.control.open_loop(instruction.a, x, y, self.program.mark(self.address))?),
            }
        };
        self.registers.set(instruction.a, result);
        Ok(())
    }
}
