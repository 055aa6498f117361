//! The register VM.
//!
//! It trusts nothing in the code: every register, address and index is checked where it is used, so
//! no image can make it panic or reach memory that is not the script's.

#[cfg(backends)]
pub(crate) mod driven;
#[cfg(engine)]
pub(crate) mod flat;
pub(crate) mod framed;
mod inner;
mod operations;
#[cfg(engine)]
pub(crate) mod paused;
mod reading;
mod running;
mod state;
#[cfg(engine)]
pub(crate) mod supervised;

use bytemuck::Pod;
use framed::Frames;
use inner::Slice;
use operations::{Answer, Events, Trap};
pub(crate) use state::Environment;
use state::{Arrays, Control, Loop, Registers, Subroutine, arrays, reserve};

use crate::{
    bytecode::{Instruction, Op},
    compiler::Settings,
    error::{Detail, ErrorKind},
    feature::{FLAT_CODE, Feature, Gated, SMALL_CHIP, STRUCTURED, TEXTS, gated},
    limits::Limits,
    memory::{Arena, Texts},
    number::{Arithmetic, Slotted},
};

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
    /// The instruction that was just passed must run again when the frames or the heap have more room.
    NeedsRoom,
    Failed(ErrorKind),
}

impl From<ErrorKind> for Stop {
    fn from(kind: ErrorKind) -> Self {
        Self::Failed(kind)
    }
}

type GatedArrays<'m, N> =
    Gated<Arrays<'m, N>, { (FLAT_CODE && (Feature::Arrays.is_on() || reserve::IS_USED)) as usize }>;

/// Everything about a run but its code. `M` marks places in the code, and `S` is the host's state.
#[repr(C)]
pub(crate) struct Machine<'m, A: Arithmetic, M, S> {
    pub control: Control<'m, A::Number, M>,
    /// The next instruction. After an error, the one after that which failed.
    pub address: usize,
    pub fuel: usize,
    /// What bulk work has cost beyond that.
    pub overrun: Gated<usize, { !SMALL_CHIP as usize }>,
    /// The part of the fuel that the inner loop has.
    slice: Slice,
    /// The stack pointer below which the threaded loop starts afresh.
    stack_limit: Gated<usize, { cfg!(threaded_dispatch) as usize }>,
    /// The instruction that is being served.
    current: Instruction,
    pub registers: Registers<'m, A::Number>,
    pub arrays: GatedArrays<'m, A::Number>,
    pub texts: gated!(Texts<'m>, "string-arguments" | "events" | "formulas"),
    /// Where the main program's search for its next `data` starts.
    data: gated!(Option<M>, "data"),
    answer: gated!(Answer, "input"),
    /// Whether the current instruction is a call that waits for its result.
    is_suspended: gated!(bool, "suspend"),
    /// How long the script has asked to sleep.
    pub sleep: gated!(u32, "suspend"),
    events: gated!(Events<M>, "events"),
    pub trap: gated!(Trap<M>, "trapping"),
    /// How formulas are compiled.
    settings: gated!(Settings<'m>, "formulas"),
    pub environment: Environment<'m, S>,
    /// With these, the registers only carry a word's arguments.
    pub frames: gated!(Option<Frames<'m, <A::Number as Slotted>::Slot>>, "procedures"),
    pub detail: Detail,
}

/// What [`Machine::new`] takes, with the most that aligning it can waste.
pub(crate) const fn memory_needed<N, M>(limits: &Limits) -> usize {
    limits.register_slots() * size_of::<N>()
        + limits.loop_frames() as usize * size_of::<Loop<N, M>>()
        + limits.gosub_depth as usize * size_of::<Subroutine<M>>()
        + arrays::BOUNDS * size_of::<usize>()
        + if TEXTS && FLAT_CODE { limits.text_space as usize } else { 0 }
        + (align_of::<N>() - 1)
        + (align_of::<usize>() - 1)
}

impl<'m, A: Arithmetic, M: Pod + Send, S: 'static> Machine<'m, A, M, S> {
    /// Takes all that it needs from `arena`, but for the elements of arrays.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn new(
        limits: &Limits,
        arena: &mut Arena<'m>,
        settings: Settings<'m>,
        environment: Environment<'m, S>,
    ) -> Result<Self, ErrorKind> {
        Ok(Self {
            address: 0,
            fuel: 0,
            overrun: Gated::new(0),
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
            trap: Gated::new(Trap::NONE),
            settings: Gated::new(settings),
            environment,
            frames: Gated::of(None),
            detail: Detail::NONE,
        })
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
        self.trap.set(Trap::NONE);
    }
}
