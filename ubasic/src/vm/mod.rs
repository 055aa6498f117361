//! The register VM.
//!
//! It trusts nothing in the code: every register, address and index is checked where it is used, so
//! no image can make it panic or reach memory that is not the script's.

mod arrays;
mod blocks;
mod control;
mod data;
#[cfg(threaded_dispatch)]
mod depth;
mod elements;
mod events;
mod extras;
mod fast;
mod formula;
mod input;
mod printer;
mod random;
mod registers;
mod reserve;
mod services;
mod strings;
#[cfg(threaded_dispatch)]
mod threaded;
mod trap;
mod words;

use embedded_io::Write;

use arrays::Arrays;
use control::Control;
use events::Events;
use fast::Slice;
use input::Answer;
pub(crate) use printer::Devices;
pub(crate) use random::Random;
use registers::Registers;

use crate::{
    bytecode::{Instruction, Op, WIDTH},
    compiler::Settings,
    error::{Detail, ErrorKind},
    feature::{Feature, Gated, SMALL_CHIP, STRUCTURED, TEXTS, gated},
    limits::Limits,
    memory::{Arena, Texts},
    number::Arithmetic,
    program::Instructions,
};

/// How much bulk work one unit of fuel pays for.
const BYTES_PER_FUEL: usize = 256;

/// Why the VM stops. It is one byte, as it is passed up from every instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    Finished,
    OutOfFuel,
    NeedsInput,
    Waiting,
    Sleeping,
    /// The inner loop leaves the instruction that it has just passed to `serve`.
    Unserved,
    /// The next instruction is not in memory.
    Unloaded,
    Failed(ErrorKind),
}

impl From<ErrorKind> for Stop {
    #[inline(always)]
    fn from(kind: ErrorKind) -> Self {
        Self::Failed(kind)
    }
}

/// Everything about a run but its code. `M` marks places in the code, and `S` is the host's state.
#[repr(C)]
pub(crate) struct Machine<'m, A: Arithmetic, M, S> {
    pub control: Control<'m, A::Number, M>,
    /// The next instruction. After an error, the one after that which failed.
    pub address: usize,
    pub fuel: usize,
    /// The part of the fuel that the inner loop has.
    slice: Slice,
    /// The stack pointer below which the threaded loop starts afresh.
    stack_limit: Gated<usize, { cfg!(threaded_dispatch) as usize }>,
    /// The instruction that is being served.
    current: Instruction,
    pub registers: Registers<'m, A::Number>,
    pub arrays: Gated<Arrays<'m, A::Number>, { (Feature::Arrays.is_on() || reserve::IS_USED) as usize }>,
    pub texts: gated!(Texts<'m>, "string-arguments" | "events" | "formulas"),
    /// Where the main program's search for its next `data` starts.
    data: gated!(Option<M>, "data"),
    answer: gated!(Answer, "input"),
    /// Whether the current instruction is a call that waits for its result.
    is_suspended: gated!(bool, "suspend"),
    /// How long the script has asked to sleep.
    pub sleep: gated!(u32, "suspend"),
    events: gated!(Events<M>, "events"),
    pub trap: gated!(trap::Trap<M>, "trapping"),
    /// How formulas are compiled.
    settings: gated!(Settings<'m>, "formulas"),
    pub environment: Environment<'m, S>,
    pub detail: Detail,
}

/// What the host gives a script, besides memory.
pub(crate) struct Environment<'m, S> {
    pub state: &'m mut S,
    pub random: gated!(Random<S>, "rand"),
    pub terminal_echoes: gated!(bool, "input"),
    /// What `peek` and `poke` reach.
    pub window: gated!(&'m mut [u8], "formulas" | "peek-poke"),
    pub devices: gated!(Devices<S>, "pahl"),
}

/// What [`Machine::new`] takes, with the most that aligning it can waste.
pub(crate) const fn memory_needed<N, M>(limits: &Limits) -> usize {
    limits.register_slots() * size_of::<N>()
        + limits.for_depth as usize * size_of::<control::Loop<N, M>>()
        + limits.gosub_depth as usize * size_of::<control::Subroutine<M>>()
        + arrays::BOUNDS * size_of::<usize>()
        + if TEXTS { limits.text_space as usize } else { 0 }
        + (align_of::<N>() - 1)
        + (align_of::<usize>() - 1)
}

impl<'m, A: Arithmetic, M: bytemuck::Pod + Send, S: 'static> Machine<'m, A, M, S> {
    /// Takes all that it needs from `arena`, but for the elements of arrays.
    #[cfg_attr(target_os = "none", inline(always))]
    pub fn new(
        limits: &Limits,
        arena: &mut Arena<'m>,
        settings: Settings<'m>,
        environment: Environment<'m, S>,
    ) -> Result<Self, ErrorKind> {
        Ok(Self {
            address: 0,
            fuel: 0,
            slice: 0,
            stack_limit: Gated::new(0),
            current: Instruction::with_k(Op::MOVE, 0),
            registers: Registers::new(limits.register_slots(), arena)?,
            sleep: Gated::new(0),
            control: Control::new(limits, arena)?,
            arrays: Gated::of(Arrays::new(limits, arena)?),
            texts: Gated::of(Texts::new(limits.text_space, arena)?),
            data: Gated::new(None),
            answer: Gated::new(Answer::Unasked),
            is_suspended: Gated::new(false),
            events: Gated::new(Events::NONE),
            trap: Gated::new(trap::Trap::NONE),
            settings: Gated::new(settings),
            environment,
            detail: Detail::NONE,
        })
    }

    /// Runs until the script stops or the fuel is spent.
    #[inline(always)]
    #[allow(clippy::useless_conversion, reason = "`Slice` is narrower on small chips")]
    pub fn run<P: Instructions<Mark = M>>(&mut self, program: &mut P, output: &mut impl Write) -> Stop {
        if self.is_suspended.get() == Some(true) {
            return Stop::Waiting;
        }
        if self.answer.get().is_some_and(|answer| answer != Answer::Unasked)
            && let Err(stop) = self.input(output)
        {
            return stop;
        }
        loop {
            // An event waits for the next statement, which only single steps can find.
            let most = match self.enter_handler(program) {
                Ok(true) => 1,
                Ok(false) => Slice::MAX,
                Err(kind) => return kind.into(),
            };
            if self.fuel == 0 {
                return Stop::OutOfFuel;
            }
            self.slice = Slice::try_from(self.fuel).map_or(most, |fuel| fuel.min(most));
            self.fuel -= usize::from(self.slice);
            let stop = self.run_fast(program);
            self.fuel += usize::from(self.slice);
            let served = match stop {
                Stop::OutOfFuel => Ok(()),
                Stop::Unserved => self.serve(program, output),
                Stop::Unloaded => program.refill(&mut self.address, false, &mut self.detail).map_err(Stop::Failed),
                stop => Err(stop),
            };
            // A small chip counts only searches, which `find_line` charges.
            if P::IS_STREAMED && !SMALL_CHIP {
                self.charge(program.take_reads());
            }
            if let Err(stop) = served {
                return stop;
            }
        }
    }

    /// Takes fuel for work on many bytes at once. What the fuel does not cover is forgiven, so
    /// that a run with any fuel at all gets on.
    #[inline(always)]
    fn charge(&mut self, bytes: usize) {
        self.fuel = self.fuel.saturating_sub(bytes / BYTES_PER_FUEL);
    }

    /// The same for work on code or data in memory, of which a small chip has too little to count.
    #[inline(always)]
    fn charge_memory(&mut self, bytes: usize) {
        self.charge(if SMALL_CHIP { 0 } else { bytes });
    }

    /// Runs until the next instruction has one of `marks`, or a loop or a return has gone back.
    pub fn step<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
        marks: u8,
    ) -> Result<(), Stop> {
        // Without fuel, this only concludes what the script waited for, and starts a handler.
        self.fuel = 0;
        if let stop = self.run(program, output)
            && stop != Stop::OutOfFuel
        {
            return Err(stop);
        }
        let mut next = self.next_instruction(program)?;
        loop {
            let (current, address, loops) = (next, self.address, self.control.loops.top);
            self.fuel = 1;
            match self.run(program, output) {
                Stop::OutOfFuel => next = self.next_instruction(program)?,
                stop => return Err(stop),
            }
            let went_back = current.op() == Op::RETURN
                || current.ends_loop() && (self.control.loops.top == loops || self.address <= address);
            if next.marks() & marks != 0 || went_back && next.op() != Op::END_OF_PROGRAM {
                return Ok(());
            }
        }
    }

    /// Gives up the statement that was running, with all that it held or waited for.
    pub fn forget_statement(&mut self) {
        self.answer.set(Answer::Unasked);
        self.is_suspended.set(false);
        if let Some(texts) = self.texts.as_mut() {
            texts.release_from(0);
        }
    }

    /// Whether the current statement waits for input or for a suspended call.
    pub fn is_waiting(&self) -> bool {
        self.awaits_input() || self.is_suspended.get() == Some(true)
    }

    /// Replaces the places that loops, calls and `read` come back to.
    #[inline(never)]
    pub fn change_marks(&mut self, change: impl Fn(&mut M)) {
        if let Some(Some(mark)) = self.data.as_mut() {
            change(mark);
        }
        if STRUCTURED {
            self.control.change_marks(change);
        }
    }

    /// Forgets every place in the program, as that has changed or starts again.
    pub fn forget_places(&mut self) {
        self.control.loops.empty();
        self.control.calls.empty();
        self.forget_data();
        self.events.set(Events::NONE);
        self.trap.set(trap::Trap::NONE);
    }

    /// Moves past the next instruction without running it, and makes it the current one.
    #[inline(always)]
    fn pass_instruction(&mut self, program: &mut impl Instructions) -> Result<(), ErrorKind> {
        while !self.take_instruction(program) {
            program.refill(&mut self.address, true, &mut self.detail)?;
        }
        self.address = self.current.following(self.address.wrapping_sub(WIDTH));
        Ok(())
    }

    /// The instruction that is next, which a streamed program may have to compile first.
    #[inline(never)]
    pub fn next_instruction<P: Instructions>(&mut self, program: &mut P) -> Result<Instruction, ErrorKind> {
        loop {
            if let Some(instruction) = program.fetch(self.address) {
                return Ok(instruction);
            }
            program.refill(&mut self.address, false, &mut self.detail)?;
        }
    }
}
