//! The inner loop: arithmetic, arrays, jumps and loops.

use super::{Machine, arrays::Arrays, control::Control};
use crate::{
    Arithmetic, ErrorKind,
    bytecode::{Instruction, Op, WIDTH},
    feature::{Feature, SMALL_CHIP},
    number::Scalar,
    program::Instructions,
};

/// Why the inner loop ended.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    OutOfFuel,
    /// The next instruction is not in memory, or is one of those that `serve` runs.
    Unfinished,
    Failed(ErrorKind),
}

impl From<ErrorKind> for Exit {
    #[inline(always)]
    fn from(kind: ErrorKind) -> Self {
        Self::Failed(kind)
    }
}

/// Only a damaged image names a register that does not exist. It reads as 0, and writes are dropped.
pub(crate) struct Registers<'m, N>(pub &'m mut [N]);

impl<N: Scalar> Registers<'_, N> {
    #[inline(always)]
    fn slot(&self, register: u8) -> Option<usize> {
        // There are at most 255, and one byte is cheaper to compare than two.
        let exists = if SMALL_CHIP { register < self.0.len() as u8 } else { true };
        exists.then_some(register.into())
    }

    #[inline(always)]
    pub fn get(&self, register: u8) -> N {
        self.slot(register).and_then(|slot| self.0.get(slot)).copied().unwrap_or(N::ZERO)
    }

    #[inline(always)]
    pub fn set(&mut self, register: u8, value: N) {
        if let Some(slot) = self.slot(register).and_then(|slot| self.0.get_mut(slot)) {
            *slot = value;
        }
    }
}

/// What the inner loop works on. As separate locals, these stay in the processor's registers.
struct Core<'c, 'm, A: Arithmetic, P: Instructions> {
    address: usize,
    registers: Registers<'c, A::Number>,
    control: &'c mut Control<'m, A::Number, P::Mark>,
    arrays: Option<&'c mut Arrays<'m, A::Number>>,
    program: &'c mut P,
}

/// Whether flash is plentiful, so that each opcode gets its own copy of [`Core::execute`].
const SPECIALISED: bool = !cfg!(any(target_os = "none", debug_assertions));

impl<A: Arithmetic, M: bytemuck::Pod, S> Machine<'_, A, M, S> {
    #[inline(never)]
    pub(super) fn run_fast<P: Instructions<Mark = M>>(&mut self, program: &mut P, fuel: &mut usize) -> Exit {
        let (address, control, arrays) = (self.address, &mut self.control, self.arrays.as_mut());
        // With a register for every value of a byte, the compiler drops the range checks.
        let (exit, address) = match self.registers.0.first_chunk_mut::<256>() {
            Some(all) if SPECIALISED => Core::<A, P> { address, registers: Registers(all), control, arrays, program }.run(fuel),
            _ => Core::<A, P> { address, registers: Registers(self.registers.0), control, arrays, program }.run(fuel),
        };
        self.address = address;
        exit
    }
}

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    #[inline(always)]
    fn run(mut self, fuel: &mut usize) -> (Exit, usize) {
        let mut left = *fuel;
        let exit = loop {
            let Some(less) = left.checked_sub(1) else { break Exit::OutOfFuel };
            left = less;
            let Some(instruction) = self.program.fetch(self.address) else { break Exit::Unfinished };
            self.address = self.address.wrapping_add(WIDTH);
            if let Err(exit) = self.dispatch(instruction) {
                break exit;
            }
        };
        *fuel = left;
        (exit, self.address)
    }

    /// `execute` decodes the operands of every instruction in one place, which is small. Calling it
    /// with a constant opcode leaves only what that opcode needs, which is fast.
    #[cfg(not(any(target_os = "none", debug_assertions)))]
    #[inline(always)]
    fn dispatch(&mut self, instruction: Instruction) -> Result<(), Exit> {
        macro_rules! specialise {
            ($($code:literal)*) => {
                match instruction.op().0 {
                    $($code => self.execute(Op($code), instruction),)*
                    _ => self.execute(Op::BUILTIN, instruction),
                }
            };
        }
        specialise!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36
            37 38 39 40 41 42 43 44 63)
    }

    #[cfg(any(target_os = "none", debug_assertions))]
    #[inline(always)]
    fn dispatch(&mut self, instruction: Instruction) -> Result<(), Exit> {
        self.execute(instruction.op(), instruction)
    }

    #[inline(always)]
    fn execute(&mut self, op: Op, instruction: Instruction) -> Result<(), Exit> {
        if op.0 >= Op::NEXT.0 {
            return self.transfer(op, instruction);
        }
        let (a, b) = (instruction.a(), instruction.b());
        let x = self.registers.get(b);
        let y = match op.0 & Op::WITH_CONSTANT {
            0 => self.registers.get(instruction.c()),
            _ => A::Number::from_short(instruction.cd().cast_signed()),
        };
        let result = match op.operation() {
            Op::MOVE => y,
            Op::ADD => A::add(x, y)?,
            Op::SUBTRACT => A::sub(x, y)?,
            Op::MULTIPLY => A::mul(x, y)?,
            Op::DIVIDE => A::div(x, y)?,
            Op::REMAINDER => A::rem(x, y)?,
            Op::AND => x.bit_and(y),
            Op::OR => x.bit_or(y),
            Op::XOR if Feature::Xor.is_on() => x.bit_xor(y),
            Op::SHIFT_LEFT if Feature::Shifts.is_on() => A::shl(x, y)?,
            Op::SHIFT_RIGHT if Feature::Shifts.is_on() => A::shr(x, y)?,
            Op::IF_EQUAL => return self.branch(x == y),
            Op::IF_UNEQUAL => return self.branch(x != y),
            Op::IF_LESS => return self.branch(x < y),
            Op::IF_AT_LEAST => return self.branch(x >= y),
            Op::IF_GREATER => return self.branch(x > y),
            Op::IF_AT_MOST => return self.branch(x <= y),
            Op::FOR => return Ok(self.control.open_loop(a, x, y, self.program.mark(self.address))?),
            access @ (Op::LOAD | Op::STORE) => {
                let arrays = self.arrays.as_mut().ok_or(ErrorKind::ImageDamaged)?;
                let element = arrays.element(b, y.to_index()).ok_or(ErrorKind::IndexOutOfRange)?;
                if access == Op::STORE {
                    *element = self.registers.get(a);
                    return Ok(());
                }
                *element
            }
            _ => return Err(ErrorKind::ImageDamaged.into()),
        };
        self.registers.set(a, result);
        Ok(())
    }

    #[inline(always)]
    fn branch(&mut self, holds: bool) -> Result<(), Exit> {
        if !holds {
            self.address = self.address.wrapping_add(WIDTH);
        } else if SPECIALISED
            && let Some(next) = self.program.fetch(self.address)
            && next.op() == Op::JUMP
        {
            self.address = next.address();
        }
        Ok(())
    }

    /// The instructions that have no `Y`.
    #[inline(always)]
    fn transfer(&mut self, op: Op, instruction: Instruction) -> Result<(), Exit> {
        match op {
            Op::JUMP => self.address = instruction.address(),
            Op::NEXT => {
                let frame = self.control.find_loop(instruction.a())?;
                let (value, wrapped) = self.registers.get(frame.variable).stepped(frame.step);
                let (step, limit) = (frame.step, frame.limit);
                self.registers.set(frame.variable, value);
                if !wrapped && if step < A::Number::ZERO { value >= limit } else { value <= limit } {
                    self.address = self.program.resume(frame.body);
                } else {
                    self.control.loops.depth -= 1;
                }
            }
            Op::GOSUB => {
                self.control.call(self.program.mark(self.address), false)?;
                self.address = instruction.address();
            }
            Op::RETURN => self.address = self.program.resume(self.control.leave()?),
            Op::CONSTANT if size_of::<A::Number>() > 2 => {
                let operand = self.program.fetch(self.address).ok_or(ErrorKind::ReadFailed)?;
                self.address = self.address.wrapping_add(WIDTH);
                self.registers.set(instruction.a(), A::Number::from_pattern(operand.k()));
            }
            _ => {
                self.address = self.address.wrapping_sub(WIDTH);
                return Err(Exit::Unfinished);
            }
        }
        Ok(())
    }
}
