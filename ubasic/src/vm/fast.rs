//! The inner loop: arithmetic, arrays, jumps and loops.

use core::hint::cold_path;

use super::{
    Arrays, Control, Machine, Registers, Stop,
    control::{Loop, Started},
};
use crate::{
    bytecode::{Builtin, Instruction, Op, WIDTH},
    error::ErrorKind,
    feature::{Feature, SMALL_CHIP, STRUCTURED},
    number::{Arithmetic, Scalar},
    program::Instructions,
};

/// The fuel for one entry into the inner loop. A small chip counts faster in one byte.
#[cfg(target_pointer_width = "16")]
pub(super) type Slice = u8;
#[cfg(not(target_pointer_width = "16"))]
pub(super) type Slice = usize;

/// What the inner loop works on. As separate locals, these stay in the processor's registers.
pub(super) struct Core<'c, 'm, A: Arithmetic, P: Instructions> {
    pub address: usize,
    pub registers: Registers<'c, A::Number>,
    pub control: &'c mut Control<'m, A::Number, P::Mark>,
    pub arrays: Option<&'c mut Arrays<'m, A::Number>>,
    pub program: &'c mut P,
}

/// Whether each opcode has its own copy of [`Core::execute`].
const SPECIALISED: bool = cfg!(threaded_dispatch);

/// Only an image, or a compiler with the `fast` feature, puts an offset in an array access.
const INDEX_OFFSETS: bool = cfg!(any(feature = "fast", feature = "images"));

impl<A: Arithmetic, M: bytemuck::Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Runs instructions until the slice of fuel is spent, or one is not for the inner loop.
    #[inline(never)]
    pub(super) fn run_fast<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Stop {
        #[cfg(threaded_dispatch)]
        if !P::IS_FORMULA
            && let Some(stop) = self.run_threaded(program)
        {
            return stop;
        }
        let (address, control, arrays) = (self.address, &mut self.control, self.arrays.as_mut());
        Core::<A, P> { address, registers: Registers(self.registers.0), control, arrays, program }
            .run(&mut self.address, &mut self.slice)
    }
}

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    #[inline(always)]
    fn run(mut self, address: &mut usize, fuel: &mut Slice) -> Stop {
        // Once one instruction is known to be there, finding the others takes a test less.
        if cfg!(feature = "fast") && !P::IS_STREAMED && self.program.fetch(self.address).is_none() {
            return Stop::Unloaded;
        }
        let mut left = *fuel;
        let stop = loop {
            let Some(less) = left.checked_sub(1) else { break Stop::OutOfFuel };
            left = less;
            let Some(instruction) = self.program.fetch(self.address) else { break Stop::Unloaded };
            self.address = self.address.wrapping_add(WIDTH);
            if let Err(stop) = self.execute(instruction.op(), instruction) {
                break stop;
            }
        };
        (*address, *fuel) = (self.address, left);
        stop
    }

    /// It decodes the operands of every instruction in one place, which is small. With a constant
    /// opcode, only what that opcode needs is left, which is fast.
    #[inline(always)]
    pub fn execute(&mut self, op: Op, instruction: Instruction) -> Result<(), Stop> {
        // Ranges come first and frequent opcodes early, since AVR code tests one case after another.
        if op.0 >= Op::NEXT.0 && !op.is_comparison() {
            return self.transfer(op, instruction);
        }
        let is_constant = op.0 & Op::WITH_CONSTANT != 0;
        let y = if is_constant {
            A::Number::from_short(instruction.cd.cast_signed())
        } else {
            self.registers.get(instruction.c())
        };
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

    #[inline(always)]
    fn branch(&mut self, op: Op, x: A::Number, y: A::Number) -> Result<(), Stop> {
        let holds = match op.operation() {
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
        };
        if !holds {
            self.address = self.address.wrapping_add(WIDTH);
        } else if let Some(next) = self.program.fetch(self.address)
            && next.op() == Op::JUMP
        {
            self.address = next.address();
        }
        Ok(())
    }

    /// The instructions that have no `Y`.
    #[inline(always)]
    fn transfer(&mut self, op: Op, instruction: Instruction) -> Result<(), Stop> {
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
                let operand = self.program.fetch(self.address).ok_or(ErrorKind::ReadFailed)?;
                self.address = self.address.wrapping_add(WIDTH);
                self.registers.set(instruction.a, A::Number::from_pattern(operand.k()));
            }
            Op::BUILTIN if !SMALL_CHIP && !P::IS_STREAMED && self.jump_computed(instruction).is_some() => {}
            _ => return Err(Stop::Unserved),
        }
        Ok(())
    }

    /// A computed `goto` or `gosub` that succeeds. Anything else is left to `serve`, which knows the errors.
    #[inline(always)]
    fn jump_computed(&mut self, instruction: Instruction) -> Option<()> {
        let is_call = instruction.builtin() == Builtin::GOSUB_COMPUTED;
        (is_call || instruction.builtin() == Builtin::JUMP_COMPUTED).then_some(())?;
        let table = self.program.fetch(self.address)?.address();
        let (start, len) = (table.wrapping_add(WIDTH), self.program.fetch(table)?.address());
        let label = self.registers.get(instruction.a).to_label()?;
        let target = self.program.find_line(start..start.wrapping_add(len), label).ok()?;
        if is_call {
            self.control.call(self.program.mark(self.address.wrapping_add(WIDTH)), Started::ByScript).ok()?;
        }
        self.address = self.program.resume(target);
        Some(())
    }

    #[inline(always)]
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

/// Whether a loop goes on after its variable has stepped. One that has wrapped has moved the wrong way.
#[inline(always)]
pub(super) fn repeats<N: Scalar>(old: N, new: N, limit: N, step: N) -> bool {
    if step < N::ZERO { new >= limit && new <= old } else { new <= limit && new >= old }
}

/// The operators other than `+` and `-`.
#[inline(always)]
fn compute<A: Arithmetic>(op: Op, x: A::Number, y: A::Number) -> Result<A::Number, ErrorKind> {
    match Op(op.0 & !Op::WITH_CONSTANT) {
        Op::MULTIPLY => A::mul(x, y),
        Op::DIVIDE => A::div(x, y),
        Op::REMAINDER => A::rem(x, y),
        Op::AND => Ok(x.bit_and(y)),
        Op::OR => Ok(x.bit_or(y)),
        Op::XOR if Feature::Xor.is_on() => Ok(x.bit_xor(y)),
        Op::SHIFT_LEFT if Feature::Shifts.is_on() => A::shl(x, y),
        Op::SHIFT_RIGHT if Feature::Shifts.is_on() => A::shr(x, y),
        _ => Err(ErrorKind::ImageDamaged),
    }
}
