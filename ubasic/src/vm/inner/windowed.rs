//! The threaded loop for flat code that is all in memory. threaded.rs says how such a loop works.
//!
//! Its functions pass on a window: a short slice of the code, from their own instruction on. There is fuel for all of a
//! window, and the machine stack is checked before each new one. So an instruction that goes straight on checks only the
//! window's length.

use core::{
    hint::{black_box, cold_path},
    marker::PhantomData,
};

use bytemuck::Pod;

use super::{
    Core,
    counting::Counting,
    holds,
    in_memory::{InMemory, Jumps},
    threaded::{AllRegisters, CHAIN_STACK, handlers, stack_pointer},
};
use crate::{
    bytecode::{Instruction, Op, WIDTH},
    feature::WORDS,
    number::{Arithmetic, Scalar},
    program::Instructions,
    vm::{Control, GatedArrays, Machine, Registers, Stop},
};

/// The instructions of a window. If calls stay calls, a chain of them can pass [`CHAIN_STACK`] by as many frames.
const WINDOW: usize = 16;
/// So much fuel, as bytes of code, cannot wrap round.
const MOST_FUEL: usize = usize::MAX / (2 * WIDTH);

/// What the functions share.
struct Chain<'c, 'm, N, M> {
    program: InMemory<'c, M>,
    control: &'c mut Control<'m, N, M>,
    arrays: &'c mut GatedArrays<'m, N>,
    counting: Counting<N>,
    /// The first window of that loop.
    body: &'c [u8],
    stack_limit: usize,
    /// Where the run is when the chain has ended, and its fuel in bytes of code.
    address: usize,
    reach: usize,
}

/// After the window comes the horizon: the place in memory at which the fuel would be spent if the run went straight on.
/// It gives `Unloaded` for an instruction that it leaves untried.
type Handler<A, M> =
    for<'c> fn(&mut Chain<'c, '_, <A as Arithmetic>::Number, M>, &mut AllRegisters<A>, &'c [u8], usize) -> Stop;

struct Handlers<A, M>(PhantomData<(A, M)>);

impl<A: Arithmetic, M: Pod + Send> Handlers<A, M> {
    const ALL: [Handler<A, M>; 256] = handlers!(handle::<A, M>);
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Gives `None` for what it leaves to another loop: the last of the fuel, and all if the code or a register is not there.
    pub(super) fn run_windowed<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Option<Stop> {
        // These outlast calls of the host, which can change neither the code nor the stacks.
        let (mut jumps, mut counting): (Jumps, _) = (None, Counting::NONE);
        while self.slice >= WINDOW {
            let (registers, code) = (self.registers.0.first_chunk_mut()?, program.in_memory()?);
            let stop = match Instruction::at(code, self.address) {
                Some(first) if first.op().0 >= Op::CALL.0 && !first.is_computed_jump() => {
                    (self.current, self.address, self.slice) = (first, self.address + WIDTH, self.slice - 1);
                    match first.op() {
                        Op::CALL if WORDS => self.call_with(program, None).err().unwrap_or(Stop::OutOfFuel),
                        _ => Stop::Unserved,
                    }
                }
                _ => {
                    let mut chain =
                        Chain::new(InMemory::new(code, &mut jumps), &mut self.control, &mut self.arrays, counting);
                    let stop = chain.run::<A>(registers, &mut self.address, &mut self.slice);
                    counting = chain.counting;
                    stop
                }
            };
            if stop != Stop::OutOfFuel {
                return Some(stop);
            }
        }
        None
    }
}

impl<'c, 'm, N: Scalar, M: Pod + Send> Chain<'c, 'm, N, M> {
    #[inline(always)]
    fn new(
        program: InMemory<'c, M>,
        control: &'c mut Control<'m, N, M>,
        arrays: &'c mut GatedArrays<'m, N>,
        counting: Counting<N>,
    ) -> Self {
        let (body, stack_limit) = (window_at(program.code, counting.body), stack_pointer().saturating_sub(CHAIN_STACK));
        Self { program, control, arrays, counting, body, stack_limit, address: 0, reach: 0 }
    }

    /// There must be `fuel` for a window. It may give `OutOfFuel` while some is left.
    #[inline(always)]
    fn run<A: Arithmetic<Number = N>>(
        &mut self,
        registers: &mut [N; 256],
        address: &mut usize,
        fuel: &mut usize,
    ) -> Stop {
        let lent = MOST_FUEL.min(*fuel);
        let stop = go_to::<A, M>(self, registers, *address, lent * WIDTH);
        (*address, *fuel) = (self.address, *fuel - lent + self.reach / WIDTH);
        if stop != Stop::Unloaded {
            return stop;
        }
        *fuel -= 1;
        self.counting.forget();
        self.core::<A>(registers, *address).run(address, &mut 1)
    }

    #[inline(always)]
    fn core<'r, A: Arithmetic<Number = N>>(
        &'r mut self,
        registers: &'r mut [N; 256],
        address: usize,
    ) -> Core<'r, 'm, A, InMemory<'c, M>> {
        let (control, arrays, program) = (&mut *self.control, self.arrays.as_mut(), &mut self.program);
        Core { address, registers: Registers(registers), control, arrays, program }
    }

    #[inline(always)]
    fn address_of(&self, window: &[u8]) -> usize {
        window.as_ptr().addr().wrapping_sub(self.program.code.as_ptr().addr())
    }

    #[inline(always)]
    fn must_pause(&self, reach: usize) -> bool {
        reach < WINDOW * WIDTH || stack_pointer() < self.stack_limit
    }

    /// Being cold and out of line, this leaves each handler a straight path.
    #[cold]
    #[inline(never)]
    fn end(&mut self, stop: Stop, address: usize, reach: usize) -> Stop {
        (self.address, self.reach) = (address, reach);
        black_box(stop)
    }

    #[cold]
    #[inline(never)]
    fn end_at(&mut self, stop: Stop, window: &[u8], horizon: usize) -> Stop {
        self.end(stop, self.address_of(window), reach_of(window, horizon))
    }
}

/// The fuel in bytes of code, before the first instruction of `window`.
#[inline(always)]
fn reach_of(window: &[u8], horizon: usize) -> usize {
    horizon.wrapping_sub(window.as_ptr().addr())
}

#[inline(always)]
fn window_at(code: &[u8], address: usize) -> &[u8] {
    let rest = code.get(address..).unwrap_or_default();
    &rest[..rest.len().min(WINDOW * WIDTH)]
}

/// Opens a new window.
#[inline(always)]
fn go_to<A: Arithmetic, M: Pod + Send>(
    chain: &mut Chain<'_, '_, A::Number, M>,
    registers: &mut AllRegisters<A>,
    address: usize,
    reach: usize,
) -> Stop {
    let code = chain.program.code;
    if address >= code.len() {
        return chain.end(Stop::Unloaded, address, reach);
    } else if chain.must_pause(reach) {
        return chain.end(Stop::OutOfFuel, address, reach);
    }
    let window = window_at(code, address);
    go_on::<A, M>(chain, registers, window, window.as_ptr().addr().wrapping_add(reach))
}

#[inline(always)]
fn go_on<'c, A: Arithmetic, M: Pod + Send>(
    chain: &mut Chain<'c, '_, A::Number, M>,
    registers: &mut AllRegisters<A>,
    window: &'c [u8],
    horizon: usize,
) -> Stop {
    let Some(&head) = window.first() else { return chain.end_at(Stop::Unloaded, window, horizon) };
    Handlers::<A, M>::ALL[usize::from(head)](chain, registers, window, horizon)
}

/// For an instruction whose window is too short.
#[cold]
#[inline(never)]
fn widen<'c, A: Arithmetic, M: Pod + Send>(
    chain: &mut Chain<'c, '_, A::Number, M>,
    registers: &mut AllRegisters<A>,
    window: &'c [u8],
    horizon: usize,
) -> Stop {
    let (address, reach) = (chain.address_of(window), reach_of(window, horizon));
    match address + window.len() < chain.program.code.len() {
        true => go_to::<A, M>(chain, registers, address, reach),
        false => chain.end(Stop::Unloaded, address, reach),
    }
}

#[inline(never)]
fn handle<'c, A: Arithmetic, M: Pod + Send, const OP: u8>(
    chain: &mut Chain<'c, '_, A::Number, M>,
    registers: &mut AllRegisters<A>,
    window: &'c [u8],
    horizon: usize,
) -> Stop {
    // It needs the first byte of the instruction that it goes on to.
    let is_short = window.len() <= const { if Op(OP).is_comparison() { 2 * WIDTH } else { WIDTH } };
    let Some((own, rest)) = (if is_short { None } else { window.split_first_chunk() }) else {
        return widen::<A, M>(chain, registers, window, horizon);
    };
    let (instruction, reach, loops) = (Instruction::from_bytes(own), reach_of(rest, horizon), chain.control.loops.top);
    let mut core = chain.core::<A>(registers, chain.address_of(rest));
    let target = if const { Op(OP).is_comparison() } {
        if !holds(Op(OP), core.registers.get(instruction.b), core.y(Op(OP), instruction)) {
            return go_on::<A, M>(chain, registers, &rest[WIDTH..], horizon.wrapping_add(WIDTH));
        }
        Instruction::jump_at_start(rest)
    } else if const { OP == Op::CALL.0 } {
        return chain.end_at(Stop::OutOfFuel, window, horizon);
    } else if const { OP == Op::JUMP.0 } {
        Some(Instruction::address_in(own))
    } else if const { OP == Op::NEXT.0 } {
        let body = chain.body;
        if A::Number::IS_WHOLE
            && !chain.must_pause(reach)
            && !body.is_empty()
            && chain.counting.repeat(instruction.a, registers)
        {
            return go_on::<A, M>(chain, registers, body, body.as_ptr().addr().wrapping_add(reach));
        }
        cold_path();
        return handle_next::<A, M>(chain, registers, window, horizon);
    } else {
        match (core.execute(Op(OP), instruction), core.address) {
            (Ok(()), address) => const { OP >= Op::NEXT.0 }.then_some(address),
            (Err(stop), _) if const { OP < Op::NEXT.0 } => return chain.end_at(stop, rest, horizon),
            (Err(stop), address) => return chain.end(stop, address, reach),
        }
    };
    if const { OP & !Op::WITH_CONSTANT == Op::FOR.0 }
        || const { OP == Op::RETURN.0 } && chain.control.loops.top != loops
    {
        chain.counting.forget();
    }
    match target {
        Some(address) => go_to::<A, M>(chain, registers, address, reach),
        None => go_on::<A, M>(chain, registers, rest, horizon),
    }
}

/// A `next` that reads the stack. One that must first close inner loops is left untried, so that this calls nothing.
#[inline(never)]
fn handle_next<'c, A: Arithmetic, M: Pod + Send>(
    chain: &mut Chain<'c, '_, A::Number, M>,
    registers: &mut AllRegisters<A>,
    window: &'c [u8],
    horizon: usize,
) -> Stop {
    let found = window.split_first_chunk().map(|(own, rest)| (Instruction::from_bytes(own), rest));
    let Some((next, rest, &open)) = found.and_then(|(next, rest)| Some((next, rest, chain.control.innermost(next.a)?)))
    else {
        return chain.end_at(Stop::Unloaded, window, horizon);
    };
    let (loops, mut core) = (chain.control.loops.top, chain.core::<A>(registers, chain.address_of(rest)));
    let (Ok(()), address) = (core.execute(Op::NEXT, next), core.address) else {
        return chain.end_at(Stop::Unloaded, window, horizon);
    };
    if chain.control.loops.top != loops {
        chain.counting.forget();
        return go_on::<A, M>(chain, registers, rest, horizon);
    } else if A::Number::IS_WHOLE {
        chain.counting = Counting::new(next.a, &open, registers, address);
        chain.body = window_at(chain.program.code, address);
    }
    go_to::<A, M>(chain, registers, address, reach_of(rest, horizon))
}
