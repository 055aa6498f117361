//! The inner loop where memory is plentiful: a function for each opcode, which ends by calling the next one's.
//!
//! The optimiser makes each such call a jump of its own, and processors predict those far better than
//! the one jump of a `match`. Safety does not rest on that. These functions are generic, so they are
//! built with the profile of the host's crate, which may not optimise at all: then the calls stay calls,
//! and a chain of them ends once it has taken [`CHAIN_STACK`]. Nor does a debug build force `execute` into each
//! of them: with nothing to drop the other opcodes' arms, those copies would be half of its code.
//!
//! This one runs code that is streamed, or read from a medium. windowed.rs has a faster one for code in memory.

use core::{
    hint::{black_box, cold_path},
    marker::PhantomData,
};

use bytemuck::Pod;

use super::Core;
pub(in crate::vm) use super::depth::stack_pointer;
use crate::{
    bytecode::{Instruction, Op, WIDTH},
    feature::WORDS,
    number::Arithmetic,
    program::Instructions,
    vm::{Machine, Registers, Stop},
};

/// In bytes. The last call may pass it by its own frame.
pub(in crate::vm) const CHAIN_STACK: usize = 4096;

/// With a register for every value of a byte, none needs a range check.
pub(super) type AllRegisters<A> = [<A as Arithmetic>::Number; 256];

/// After the registers come the next address, the fuel that is left, and the bytes `a b c d`. All
/// six arguments stay in the processor's registers.
type Handler<A, P, S> =
    fn(&mut Machine<'_, A, <P as Instructions>::Mark, S>, &mut P, &mut AllRegisters<A>, usize, usize, u32) -> Stop;

struct Handlers<A, P, S>(PhantomData<(A, P, S)>);

/// A table of `$handle` by an instruction's first byte, with the opcode as the generic argument after the given ones.
/// Each opcode is there with each of its four markings.
macro_rules! handlers {
    ($handle:ident::<$($before:ty),*> $(then $after:literal)?) => {
        handlers!(@markings $handle [$($before),*] [$($after)?] [
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
            32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63
        ])
    };
    (@markings $handle:ident $before:tt $after:tt [$($code:literal)*]) => {
        handlers!(@table $handle $before $after $($code)* $($code)* $($code)* $($code)*)
    };
    (@table $handle:ident $before:tt $after:tt $($code:literal)*) => {
        [$(handlers!(@one $handle $before $code $after)),*]
    };
    (@one $handle:ident [$($before:ty),*] $code:literal [$($after:literal)?]) => {
        $handle::<$($before,)* $code $(, $after)?>
    };
}
pub(in crate::vm) use handlers;

impl<A: Arithmetic, P: Instructions, S: 'static> Handlers<A, P, S> {
    const ALL: [Handler<A, P, S>; 256] = handlers!(handle::<A, P, S> then false);
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Gives `None`, and runs nothing, if the limits have fewer registers than this needs.
    pub(super) fn run_threaded<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Option<Stop> {
        let lent = core::mem::take(&mut self.registers.0);
        let stop = lent.first_chunk_mut().map(|registers| {
            self.stack_limit.set(stack_pointer().saturating_sub(CHAIN_STACK));
            loop {
                let fuel = core::mem::take(&mut self.slice);
                let stop = dispatch(self, program, registers, self.address, fuel);
                if stop != Stop::OutOfFuel || self.slice == 0 {
                    break stop;
                }
            }
        });
        self.registers.0 = lent;
        stop
    }

    /// Out of line, since a function that lends its own variables cannot end in a jump.
    #[inline(never)]
    fn call_word(
        &mut self,
        program: &impl Instructions,
        registers: &mut AllRegisters<A>,
        call: Instruction,
    ) -> Result<(), Stop> {
        self.current = call;
        self.call_with(program, Some(registers))
    }

    /// Being cold and out of line, this leaves each handler a straight path. With a result that it
    /// could foresee, the optimiser would call it instead of jumping to it.
    #[cold]
    #[inline(never)]
    fn leave_chain(&mut self, stop: Stop, address: usize, fuel: usize) -> Stop {
        (self.address, self.slice) = (address, fuel);
        black_box(stop)
    }
}

#[inline]
fn dispatch<A: Arithmetic, P: Instructions, S: 'static>(
    machine: &mut Machine<'_, A, P::Mark, S>,
    program: &mut P,
    registers: &mut AllRegisters<A>,
    address: usize,
    fuel: usize,
) -> Stop {
    let Some(fuel) = fuel.checked_sub(1) else { return machine.leave_chain(Stop::OutOfFuel, address, 0) };
    let Some(instruction) = program.fetch(address) else { return machine.leave_chain(Stop::Unloaded, address, fuel) };
    let handler = Handlers::<A, P, S>::ALL[usize::from(instruction.head)];
    handler(machine, program, registers, address.wrapping_add(WIDTH), fuel, instruction.operands())
}

/// A `next` that must first close inner loops runs in a copy of its own, so that the usual one calls
/// nothing and saves no registers.
#[inline(never)]
fn handle<A: Arithmetic, P: Instructions, S: 'static, const OP: u8, const IS_RARE: bool>(
    machine: &mut Machine<'_, A, P::Mark, S>,
    program: &mut P,
    registers: &mut AllRegisters<A>,
    address: usize,
    fuel: usize,
    operands: u32,
) -> Stop {
    let instruction = Instruction::with_operands(Op(OP), operands);
    if const { OP == Op::NEXT.0 && !IS_RARE } && machine.control.innermost(instruction.a).is_none() {
        cold_path();
        return handle::<A, P, S, { Op::NEXT.0 }, true>(machine, program, registers, address, fuel, operands);
    }
    let (outcome, address) = if const { OP == Op::CALL.0 && WORDS } {
        (machine.call_word(program, registers, instruction), address)
    } else {
        let (control, arrays) = (&mut machine.control, machine.arrays.as_mut());
        let mut core = Core::<A, P> { address, registers: Registers(registers), control, arrays, program };
        (core.execute(Op(OP), instruction), core.address)
    };
    match outcome {
        Ok(()) if Some(stack_pointer()) < machine.stack_limit.get() => {
            machine.leave_chain(Stop::OutOfFuel, address, fuel)
        }
        Ok(()) => dispatch(machine, program, registers, address, fuel),
        Err(stop) => machine.leave_chain(stop, address, fuel),
    }
}
