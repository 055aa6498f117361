//! The instructions of the inner loop that decide where the run goes on.

use core::hint::cold_path;

use super::{Core, SPECIALISED};
use crate::{
    bytecode::{Builtin, Instruction, Op, WIDTH},
    error::ErrorKind,
    feature::{SMALL_CHIP, STRUCTURED},
    number::{Arithmetic, Scalar, repeats},
    program::Instructions,
    vm::{
        Loop, Stop,
        reading::{take_number, take_operand},
        state::Started,
    },
};

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    #[inline]
    pub fn branch(&mut self, op: Op, x: A::Number, y: A::Number) -> Result<(), Stop> {
        if !holds(op, x, y) {
            self.address = self.address.wrapping_add(WIDTH);
        } else if let Some(next) = self.program.fetch(self.address)
            && next.op() == Op::JUMP
        {
            self.address = next.address();
        }
        Ok(())
    }

    /// The instructions that have no `Y`.
    #[inline]
    pub fn transfer(&mut self, op: Op, instruction: Instruction) -> Result<(), Stop> {
        match op {
            Op::NEXT | Op::GOSUB | Op::RETURN if P::IS_FORMULA || !STRUCTURED => {
                return Err(ErrorKind::ImageDamaged.into());
            }
            Op::NEXT => return self.next(instruction.a),
            Op::JUMP => self.address = instruction.address(),
            Op::GOSUB => {
                self.control.call(self.program.mark(self.address), Started::ByScript)?;
                self.address = instruction.address();
            }
            Op::RETURN => {
                self.address = self.program.resume(self.control.leave().ok_or(ErrorKind::ReturnWithoutGosub)?)
            }
            Op::CONSTANT if size_of::<A::Number>() > 2 => {
                let low = take_operand(self.program, &mut self.address)?;
                self.registers.set(instruction.a, take_number(low, self.program, &mut self.address)?);
            }
            Op::BUILTIN if !SMALL_CHIP && !P::IS_STREAMED && self.jump_computed(instruction).is_some() => {}
            _ => return Err(Stop::Unserved),
        }
        Ok(())
    }

    /// A computed `goto` or `gosub` that succeeds. Anything else is left to `serve`, which knows the errors.
    #[inline]
    fn jump_computed(&mut self, instruction: Instruction) -> Option<()> {
        instruction.is_computed_jump().then_some(())?;
        let table = self.program.fetch(self.address)?.address();
        let (start, len) = (table.wrapping_add(WIDTH), self.program.fetch(table)?.address());
        let label = self.registers.get(instruction.a).to_label()?;
        let target = self.program.find_line(start..start.wrapping_add(len), label).ok()?;
        if instruction.builtin() == Builtin::GOSUB_COMPUTED {
            self.control.call(self.program.mark(self.address.wrapping_add(WIDTH)), Started::ByScript).ok()?;
        }
        self.address = self.program.resume(target);
        Some(())
    }

    #[inline]
    fn next(&mut self, variable: u8) -> Result<(), Stop> {
        let frame = loop {
            if let Some(innermost) = self.control.innermost(variable) {
                break innermost;
            }
            cold_path();
            if !self.control.uncover(variable, usize::MAX) {
                return Err(ErrorKind::NextWithoutFor.into());
            }
            if self.control.loops.peek().is_some_and(Loop::is_over_element) {
                return Err(Stop::Unserved);
            }
            if SPECIALISED {
                break self.control.loops.peek().ok_or(ErrorKind::NextWithoutFor)?;
            }
        };
        let Loop { variable, limit, step, body } = *frame;
        let old = self.registers.get(variable);
        let new = old.stepped(step);
        self.registers.set(variable, new);
        if repeats(old, new, limit, step) {
            self.address = self.program.resume(body);
        } else {
            cold_path();
            self.control.close_loop();
        }
        Ok(())
    }
}

/// Whether the comparison `op` holds.
#[inline(always)]
pub(crate) fn holds<N: Scalar>(op: Op, x: N, y: N) -> bool {
    match op.operation() {
        Op::IF_EQUAL if SPECIALISED => x == y,
        Op::IF_UNEQUAL if SPECIALISED => x != y,
        Op::IF_LESS if SPECIALISED => x < y,
        Op::IF_AT_LEAST if SPECIALISED => x >= y,
        Op::IF_GREATER if SPECIALISED => x > y,
        Op::IF_AT_MOST if SPECIALISED => x <= y,
        _ => {
            op.0 & if x < y {
                Op::IF_BELOW
            } else if x == y {
                Op::IF_SAME
            } else {
                Op::IF_ABOVE
            } != 0
        }
    }
}
