//! The register VM.
//!
//! It trusts nothing in the code: every register, address and index is checked where it is used, so
//! no image can make it panic or reach memory that is not the script's.

mod arrays;
mod control;
mod events;
mod fast;
mod input;
mod random;
mod services;
mod texts;
mod words;

use embedded_io::Write;

use arrays::Arrays;
use control::Control;
use events::Events;
use fast::{Exit, Registers};
pub(crate) use random::Random;
use texts::Texts;
pub(crate) use texts::text_of;

use crate::{
    Arithmetic, ErrorKind, Limits, Status,
    bytecode::{Instruction, Op},
    error::{Detail, Note},
    feature::{Gated, TEXTS, gated},
    memory::Arena,
    number::Scalar,
    program::Instructions,
};

/// Everything about a run but its code. `M` marks places in the code, and `S` is the host's state.
#[repr(C)]
pub(crate) struct Machine<'m, A: Arithmetic, M, S> {
    /// The next instruction. After an error, the one after that which failed.
    pub address: usize,
    pub registers: Registers<'m, A::Number>,
    pub control: Control<'m, A::Number, M>,
    pub arrays: gated!(Arrays<'m, A::Number>, "arrays"),
    pub texts: gated!(Texts<'m>, "string-arguments" | "events"),
    /// Where the search for the next `data` starts.
    data: gated!(Option<M>, "data"),
    /// The answer for the `INPUT` that is next.
    answer: gated!(Option<A::Number>, "input"),
    /// The call that is suspended.
    suspended: gated!(Option<Instruction>, "suspend"),
    events: gated!(Events<M>, "events"),
    pub environment: Environment<'m, S>,
    pub detail: Detail,
}

/// What the host gives a script, besides memory.
pub(crate) struct Environment<'m, S> {
    pub state: &'m mut S,
    pub random: gated!(Random<S>, "rand"),
    pub terminal_echoes: gated!(bool, "input"),
}

/// What [`Machine::new`] takes, with the most that aligning it and the arrays can waste.
pub(crate) const fn memory_needed<N, M>(limits: &Limits) -> usize {
    limits.register_slots() * size_of::<N>()
        + limits.for_depth as usize * size_of::<control::Loop<N, M>>()
        + limits.gosub_depth as usize * size_of::<control::Subroutine<M>>()
        + arrays::BOUNDS * size_of::<usize>()
        + if TEXTS { limits.text_space as usize } else { 0 }
        + 2 * (align_of::<N>() - 1)
        + (align_of::<usize>() - 1)
}

impl<'m, A: Arithmetic, M: bytemuck::Pod, S: 'static> Machine<'m, A, M, S> {
    /// Takes all that it needs from `arena`, but for the elements of arrays.
    #[inline(always)]
    pub fn new(limits: &Limits, arena: &mut Arena<'m>, environment: Environment<'m, S>) -> Result<Self, ErrorKind> {
        let registers = arena.take(limits.register_slots())?;
        registers.fill(A::Number::ZERO);
        Ok(Self {
            address: 0,
            registers: Registers(registers),
            control: Control::new(limits, arena)?,
            arrays: Gated::of(Arrays::new(arena)?),
            texts: Gated::of(Texts::new(limits, arena)?),
            data: Gated::new(None),
            answer: Gated::new(None),
            suspended: Gated::new(None),
            events: Gated::new(Events::NONE),
            environment,
            detail: Note::EMPTY,
        })
    }

    /// Runs until the script stops or the fuel is spent.
    #[inline(never)]
    pub fn run<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
        mut fuel: usize,
    ) -> Result<Status, ErrorKind> {
        if self.suspended.get().flatten().is_some() {
            return Ok(Status::Waiting);
        }
        loop {
            // An event waits for the next statement, which only single steps can find.
            let held_back = if self.enter_handler(program)? { fuel.saturating_sub(1) } else { 0 };
            fuel -= held_back;
            let exit = self.run_fast(program, &mut fuel);
            fuel += held_back;
            match exit {
                Exit::OutOfFuel if held_back == 0 => return Ok(Status::Running),
                Exit::OutOfFuel => {}
                Exit::Failed(kind) => return Err(kind),
                Exit::Unfinished => {
                    if let Some(status) = self.serve(program, output)? {
                        return Ok(status);
                    }
                }
            }
        }
    }

    /// Runs until the next instruction has one of `marks`, or a loop or a return has gone back.
    pub fn step<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
        marks: u8,
    ) -> Result<Status, ErrorKind> {
        self.enter_handler(program)?;
        let mut next = self.next_instruction(program, false)?;
        loop {
            let (current, loops) = (next.op(), self.control.loops.depth);
            match self.run(program, output, 1)? {
                Status::Running => next = self.next_instruction(program, false)?,
                stopped => return Ok(stopped),
            }
            let went_back = current == Op::RETURN || current == Op::NEXT && self.control.loops.depth >= loops;
            if next.marks() & marks != 0 || went_back && next.op() != Op::END_OF_PROGRAM {
                return Ok(Status::Running);
            }
        }
    }

    /// The instruction that is next, which a streamed program may have to compile first.
    #[inline(never)]
    pub fn next_instruction<P: Instructions>(&mut self, program: &mut P, seeks_data: bool) -> Result<Instruction, ErrorKind> {
        loop {
            if let Some(instruction) = program.fetch(self.address) {
                return Ok(instruction);
            }
            self.address = program.refill(self.address, seeks_data, &mut self.detail)?;
        }
    }
}
