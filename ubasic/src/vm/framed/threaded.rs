//! The threaded form of the inner loop for code with frames. vm/inner/threaded.rs says how it works, and why it is safe.

use core::{
    cell::Cell,
    hint::{black_box, cold_path},
    marker::PhantomData,
};

use super::{
    cursor::Cursor,
    execute::{Core, SlotOf, Window},
    frames::ALL_REGISTERS,
};
use crate::{
    bytecode::{
        Instruction, Op, WIDTH,
        framed::{FramedOp, LOOK_AHEAD},
    },
    number::Arithmetic,
    vm::{
        Stop,
        inner::threaded::{CHAIN_STACK, handlers, stack_pointer},
    },
};

type Registers<A> = [Cell<SlotOf<A>>; ALL_REGISTERS];

/// After the registers come the code from the handler's own instruction on, and the fuel that is left.
type Handler<A> = for<'c, 'k> fn(&mut Core<'c, A, &'k [u8]>, &'c Registers<A>, &'k [u8], usize) -> Stop;

struct Handlers<A>(PhantomData<A>);

impl<A: Arithmetic> Handlers<A> {
    const ALL: [Handler<A>; 256] = handlers!(handle::<A>);
}

impl<'c, 'k, A: Arithmetic> Core<'c, A, &'k [u8]> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_threaded(&mut self) -> Stop {
        self.stack_limit = stack_pointer().saturating_sub(CHAIN_STACK);
        loop {
            // Only a forged image leaves a frame without its registers.
            let Some(registers) = self.registers() else { return self.run() };
            let stop = dispatch(self, registers, self.rest(), self.fuel);
            if stop != Stop::OutOfFuel || self.fuel == 0 {
                return stop;
            }
        }
    }

    #[inline]
    fn registers(&self) -> Option<&'c Registers<A>> {
        self.stack.get(self.depth.base..)?.first_chunk()
    }

    #[inline]
    fn rest(&self) -> &'k [u8] {
        self.code.get(self.address..).unwrap_or_default()
    }

    #[inline]
    fn is_deep(&self) -> bool {
        stack_pointer() < self.stack_limit
    }

    #[cold]
    #[inline(never)]
    fn leave_chain(&mut self, stop: Stop, rest: &'k [u8], fuel: usize) -> Stop {
        (self.address, self.fuel) = (rest.address(&self.code), fuel);
        black_box(stop)
    }
}

#[inline(always)]
fn dispatch<'c, 'k, A: Arithmetic>(
    core: &mut Core<'c, A, &'k [u8]>,
    registers: &'c Registers<A>,
    rest: &'k [u8],
    fuel: usize,
) -> Stop {
    let Some(fuel) = fuel.checked_sub(1) else { return core.leave_chain(Stop::OutOfFuel, rest, 0) };
    let Some(&head) = rest.first() else { return core.leave_chain(Stop::Unloaded, rest, fuel) };
    Handlers::<A>::ALL[usize::from(head)](core, registers, rest, fuel)
}

#[inline(never)]
fn handle<'c, 'k, A: Arithmetic, const OP: u8>(
    core: &mut Core<'c, A, &'k [u8]>,
    mut registers: &'c Registers<A>,
    code: &'k [u8],
    fuel: usize,
) -> Stop {
    let Some((bytes, mut rest)) = (if code.len() >= LOOK_AHEAD { code.split_first_chunk() } else { None }) else {
        cold_path();
        return core.leave_chain(Stop::Unloaded, &[], fuel);
    };
    match core.execute(Window(registers), &mut rest, Op(OP), &Instruction::from_bytes(bytes)) {
        Ok(()) if core.is_deep() => return core.leave_chain(Stop::OutOfFuel, rest, fuel),
        Ok(()) => {}
        Err(Stop::Unserved) => return handle_rare(core, registers, code, fuel),
        Err(stop) => {
            cold_path();
            return core.leave_chain(stop, rest, fuel);
        }
    }
    if const { OP == FramedOp::ENTER.0 || OP == FramedOp::LEAVE.0 } {
        let Some(others) = core.registers() else { return core.leave_chain(Stop::OutOfFuel, rest, fuel) };
        registers = others;
    }
    dispatch(core, registers, rest, fuel)
}

/// It is a function of its own so that the others call nothing, and save no registers.
#[inline(never)]
fn handle_rare<'c, 'k, A: Arithmetic>(
    core: &mut Core<'c, A, &'k [u8]>,
    registers: &'c Registers<A>,
    code: &'k [u8],
    fuel: usize,
) -> Stop {
    let Some((bytes, rest)) = code.split_first_chunk() else { return core.leave_chain(Stop::Unloaded, &[], fuel) };
    (core.address, core.fuel) = (rest.address(&core.code), fuel);
    match run_rare(core, registers, bytes) {
        Ok(()) if core.is_deep() => Stop::OutOfFuel,
        Ok(()) => dispatch(core, registers, core.rest(), core.fuel),
        Err(stop) => stop,
    }
}

/// Out of line, since a function that lends its own variables cannot end in a jump.
#[inline(never)]
fn run_rare<'c, A: Arithmetic>(
    core: &mut Core<'c, A, &[u8]>,
    registers: &'c Registers<A>,
    bytes: &[u8; WIDTH],
) -> Result<(), Stop> {
    core.execute_rare(Window(registers), Instruction::from_bytes(bytes))
}
