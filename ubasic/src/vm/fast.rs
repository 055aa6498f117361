//! The inner loop: arithmetic, arrays, jumps and loops.

use super::{
    Machine, Registers, Stop,
    arrays::Arrays,
    control::{Control, Loop, Started},
};
use crate::{
    Arithmetic, ErrorKind,
    bytecode::{ANY_VARIABLE, Instruction, Op, WIDTH},
    feature::Feature,
    number::Scalar,
    program::Instructions,
};

/// The fuel for one entry into the inner loop. A small chip counts faster in one byte.
#[cfg(target_pointer_width = "16")]
pub(super) type Slice = u8;
#[cfg(not(target_pointer_width = "16"))]
pub(super) type Slice = usize;

/// What the inner loop works on. As separate locals, these stay in the processor's registers.
struct Core<'c, 'm, A: Arithmetic, P: Instructions> {
    address: usize,
    registers: Registers<'c, A::Number>,
    control: &'c mut Control<'m, A::Number, P::Mark>,
    arrays: Option<&'c mut Arrays<'m, A::Number>>,
    program: &'c mut P,
}

/// Only an image, or a compiler with the `fast` feature, puts an offset in an array access.
const INDEX_OFFSETS: bool = cfg!(any(feature = "fast", feature = "images"));

/// Whether flash is plentiful, so that each opcode gets its own copy of [`Core::execute`].
const SPECIALISED: bool = !cfg!(any(target_os = "none", debug_assertions));

impl<A: Arithmetic, M: bytemuck::Pod + Send, S> Machine<'_, A, M, S> {
    #[inline(never)]
    pub(super) fn run_fast<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Stop {
        let (address, control, arrays) = (self.address, &mut self.control, self.arrays.as_mut());
        // With a register for every value of a byte, the compiler drops the range checks.
        #[cfg(not(target_os = "none"))]
        if let Some(all) = self.registers.0.first_chunk_mut::<256>() {
            let core = Core::<A, P> { address, registers: Registers(all), control, arrays, program };
            return core.run(&mut self.address, &mut self.slice);
        }
        Core::<A, P> { address, registers: Registers(self.registers.0), control, arrays, program }
            .run(&mut self.address, &mut self.slice)
    }
}

impl<A: Arithmetic, P: Instructions> Core<'_, '_, A, P> {
    #[inline(always)]
    fn run(mut self, address: &mut usize, fuel: &mut Slice) -> Stop {
        let mut left = *fuel;
        let stop = loop {
            let Some(less) = left.checked_sub(1) else { break Stop::OutOfFuel };
            left = less;
            let Some(instruction) = self.program.fetch(self.address) else { break Stop::Unloaded };
            self.address = self.address.wrapping_add(WIDTH);
            if let Err(stop) = self.dispatch(instruction) {
                break stop;
            }
        };
        (*address, *fuel) = (self.address, left);
        stop
    }

    /// `execute` decodes the operands of every instruction in one place, which is small. Calling it
    /// with a constant opcode leaves only what that opcode needs, which is fast.
    #[cfg(not(any(target_os = "none", debug_assertions)))]
    #[inline(always)]
    fn dispatch(&mut self, instruction: Instruction) -> Result<(), Stop> {
        macro_rules! specialise {
            ($($code:literal)*) => {
                match instruction.op().0 {
                    $($code => self.execute(Op($code), instruction),)*
                    _ => self.execute(Op::BUILTIN, instruction),
                }
            };
        }
        specialise!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36
            37 38 39 40 41 42 43 44 45 46 47 48 63)
    }

    #[cfg(any(target_os = "none", debug_assertions))]
    #[inline(always)]
    fn dispatch(&mut self, instruction: Instruction) -> Result<(), Stop> {
        self.execute(instruction.op(), instruction)
    }

    #[inline(always)]
    fn execute(&mut self, op: Op, instruction: Instruction) -> Result<(), Stop> {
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
            Op::NEXT | Op::GOSUB | Op::RETURN if P::IS_FORMULA => return Err(ErrorKind::ImageDamaged.into()),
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
            _ => {
                self.address = self.address.wrapping_sub(WIDTH);
                return Err(Stop::Unserved);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn next(&mut self, variable: u8) -> Result<(), Stop> {
        let frame = loop {
            let innermost = self.control.loops.peek().ok_or(ErrorKind::NextWithoutFor)?;
            if innermost.is_closed_by(variable) || !Feature::DoLoop.is_on() && variable == ANY_VARIABLE {
                break innermost;
            }
            core::hint::cold_path();
            if !self.control.uncover(variable, usize::MAX) {
                return Err(ErrorKind::NextWithoutFor.into());
            }
        };
        let Loop { variable, limit, step, body } = *frame;
        let old = self.registers.get(variable);
        let new = old.stepped(step);
        self.registers.set(variable, new);
        // A variable that has wrapped has moved the wrong way.
        let repeats = if step < A::Number::ZERO { new >= limit && new <= old } else { new <= limit && new >= old };
        if repeats {
            self.address = self.program.resume(body);
        } else {
            self.control.close_loop();
        }
        Ok(())
    }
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
