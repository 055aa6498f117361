//! All that a script is, and that a saved state holds: its memory, and the call that is paused in it.

use alloc::{boxed::Box, sync::Arc};
use core::marker::PhantomData;

use super::{
    Types,
    budget::{Allowance, Budget},
    code::Code,
    extras::Extras,
    main_program::Phase,
    module::Entry,
};
use crate::{
    bytecode::{
        Instruction,
        framed::{FIRST_ADDRESS, LINKS},
    },
    error::{Error, ErrorKind},
    host::datum::{Datum, Kind},
    number::{Arithmetic, Scalar, Slot},
    vm::{
        flat::Flat,
        framed::{Copies, Depth, Frames, Handles, Holdings, SlotOf},
        paused::{OpenSubroutine, Run},
    },
};

pub(super) enum Memory<N: Scalar> {
    Framed(Holdings<N::Slot>),
    Flat(Box<Flat<N>>),
}

/// What a run is for.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Main,
    /// The result will be in the slot at `base`.
    Call {
        base: usize,
        result: Option<Kind>,
    },
}

/// Where a run starts.
#[derive(Clone, Copy)]
pub(super) enum Start {
    /// With the phase that the main program is in from then on.
    Main(Phase),
    Call(Entry),
}

pub(super) struct Task<N> {
    pub goal: Goal,
    pub run: Run<N>,
}

/// How far the call is that the host has started.
pub(super) enum Progress<N> {
    Paused(Task<N>),
    Returned(Datum<N>),
}

pub(super) struct Instance<A: Arithmetic, S> {
    pub code: Arc<Code>,
    pub memory: Memory<A::Number>,
    pub random: u32,
    pub phase: Phase,
    pub extras: Option<Box<Extras<A::Number>>>,
    types: Types<A, S>,
}

/// A run that has just begun. It becomes a [`Task`] only if it needs a machine.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    pub goal: Goal,
    pub address: usize,
    pub depth: Depth,
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    #[inline]
    pub fn new(code: Arc<Code>) -> Self {
        let memory = match code.has_frames {
            true => Memory::Framed(Holdings::new(code.symbols.main_len)),
            false => Memory::Flat(Box::new(Flat::new(&code.limits, code.origin.host.setup.window))),
        };
        let random = code.first_random();
        Self { code, memory, random, phase: Phase::Fresh, extras: None, types: PhantomData }
    }

    #[inline]
    pub fn paused(&self) -> Option<&Task<A::Number>> {
        if let Some(Progress::Paused(task)) = self.progress() { Some(task) } else { None }
    }

    /// That of the paused call, or else of the main program.
    #[inline]
    pub fn depth(&self) -> Depth {
        let of_main =
            Depth { base: self.code.layout.globals, calls_left: self.code.limits.call_depth.get().unwrap_or(0) };
        self.paused().map_or(of_main, |task| task.run.depth)
    }

    /// Where the frame of a call starts.
    #[inline]
    pub fn held(&self) -> usize {
        if let Memory::Framed(holdings) = &self.memory { holdings.held() } else { 0 }
    }

    /// Has `work` done on the frames. [`settle`](Self::settle) must follow.
    #[inline]
    pub fn with_frames<T>(
        &mut self,
        most_bytes: usize,
        work: impl FnOnce(&mut Frames<'_, SlotOf<A>>, &Code) -> Result<T, ErrorKind>,
    ) -> Result<T, ErrorKind> {
        let (depth, code) = (self.depth(), &*self.code);
        let Memory::Framed(holdings) = &mut self.memory else { return Err(ErrorKind::ImageMismatch) };
        holdings.wake(code.layout.largest_frame, most_bytes)?;
        let mut frames = holdings.frames(code.layout, code.limits.array_space, depth)?;
        let outcome = work(&mut frames, code);
        let division = frames.left();
        holdings.note(division);
        outcome
    }

    /// Lets go of all frames but those of the paused call, and of the memory that only running needs.
    #[inline]
    pub fn settle(&mut self) {
        let (layout, paused) = (self.code.layout, self.paused().map(|task| task.run.depth.base));
        if let Memory::Framed(holdings) = &mut self.memory {
            let held = paused.map_or(0, |base| base.saturating_add(layout.largest_frame.into()));
            holdings.hold(held.max(self.code.symbols.main_len));
            // The string of the last error.
            if let Some(message) = holdings.slots_mut().0.get_mut(layout.globals + 1).filter(|_| paused.is_none()) {
                *message = Slot::ZERO;
            }
            holdings.rest();
        }
        self.extras.take_if(|extras| extras.is_empty());
    }

    /// Gives up the call that the host has started.
    pub fn cancel(&mut self) {
        self.take_queued();
        if self.is_main_paused() && self.admits(0) && self.code.has_frames && self.code.is_set_up_in(self.section()) {
            self.phase = Phase::Cancelled;
        }
        if self.take_progress().is_some() && self.with_frames(usize::MAX, |_, _| Ok(())).is_ok() {
            self.settle();
        }
    }

    /// Gets ready for a run whose frames may be saved.
    pub fn wipe(&mut self, most_bytes: usize) -> Result<(), Error> {
        match &mut self.memory {
            Memory::Framed(holdings) => {
                holdings.wake(self.code.layout.largest_frame, most_bytes).map(|()| holdings.wipe())
            }
            Memory::Flat(flat) => flat.grow(0, most_bytes),
        }
        .map_err(|kind| self.refusal(kind, most_bytes))
    }

    /// The error for what the memory cannot take.
    #[cold]
    pub fn refusal(&mut self, kind: ErrorKind, most_bytes: usize) -> Error {
        self.settle();
        let mut error = Error::from(kind);
        if kind == ErrorKind::OutOfMemory {
            error.set_long_detail(&alloc::format!("the script may have {most_bytes} bytes"));
        }
        self.code.explain(error)
    }

    /// Starts the main program, or a call above the one that is paused. It runs as far as `allowance` and the inner loop
    /// go, which for many calls is to their end.
    #[inline]
    pub fn begin(
        &mut self,
        start: Start,
        arguments: &[Datum<A::Number>],
        allowance: &mut Allowance,
    ) -> Result<Begun, Error> {
        let entry = match start {
            Start::Main(phase) => self.enter_main(phase, allowance.memory).map(|()| None)?,
            Start::Call(entry) => Some(entry),
        };
        // Only a machine tells the code that it is watched.
        let (base, most) = (self.held(), allowance.slice());
        let first_fuel = if entry.is_none() && self.is_watched() { 0 } else { most };
        let mut fuel = first_fuel;
        let goal = entry.map_or(Goal::Main, |Entry { result, .. }| Goal::Call { base, result });
        if !self.code.has_frames {
            return Ok(Begun { goal, address: entry.map_or(0, |entry| entry.address), depth: self.depth() });
        }
        let begun = self.with_frames(allowance.memory, |frames, code| {
            if entry.is_some() {
                frames.enter_at(base, code.symbols.exit)?;
                put_arguments(frames, base + usize::from(LINKS), arguments)?;
            }
            let start = entry.map_or(FIRST_ADDRESS, |entry| entry.address);
            let address = frames.run_ahead::<A>(code.runnable(), start, &mut fuel);
            Ok(Begun { goal, address, depth: frames.depth })
        });
        allowance.spend_slice_down_to(most - first_fuel + fuel);
        begun.map_err(|kind| self.refusal(kind, allowance.memory))
    }

    /// The same, but it only leaves the run paused at its start.
    pub fn begin_paused(
        &mut self,
        start: Start,
        arguments: &[Datum<A::Number>],
        most_bytes: usize,
    ) -> Result<(), Error> {
        let mut allowance = Allowance { fuel: 0, ..Budget::new().memory(most_bytes).start() };
        self.wipe(most_bytes)?;
        let begun = self.begin(start, arguments, &mut allowance)?;
        let task = self.task(begun);
        self.set_progress(task.map(|task| Box::new(Progress::Paused(task))));
        if self.phase == Phase::Fresh {
            self.phase = Phase::Finished;
        }
        self.settle();
        Ok(())
    }

    /// Gives what is left to do, if anything is.
    #[inline]
    pub fn task(&mut self, Begun { goal, address, depth }: Begun) -> Option<Task<A::Number>> {
        let code = &*self.code;
        let has_ended = match goal {
            Goal::Main => Instruction::at(code.translation.code(), address)
                .is_some_and(|next| next.ends_framed_run() && next.checked_slot().is_none()),
            Goal::Call { .. } => address == code.symbols.exit,
        };
        if has_ended && code.has_frames {
            if matches!(goal, Goal::Main) {
                self.leave_main();
            }
            return None;
        }
        let mut run = Run::new(address, depth);
        if !code.has_frames && matches!(goal, Goal::Call { .. }) {
            run.subroutines.push(OpenSubroutine { caller: code.symbols.exit, outside: 0, is_for_error: false });
        }
        Some(Task { goal, run })
    }

    /// What a call has left at `base`.
    #[inline]
    pub fn result(&self, goal: Goal) -> Option<Datum<A::Number>> {
        let (Goal::Call { base, result: Some(kind) }, Memory::Framed(holdings)) = (goal, &self.memory) else {
            return None;
        };
        let view = holdings.view();
        Some(match kind {
            Kind::Number => Datum::Number(crate::number::Slotted::from_slot(view.slot(base))),
            _ => view.datum(view.slot(base), kind, &mut Copies::new()),
        })
    }
}

#[inline]
fn put_arguments<N: Scalar>(
    frames: &mut Frames<'_, N::Slot>,
    first: usize,
    arguments: &[Datum<N>],
) -> Result<(), ErrorKind> {
    for (argument, place) in arguments.iter().zip(first..) {
        match argument {
            Datum::Number(number) => frames.set_slot(place, number.to_slot()),
            _ => put_object(frames, place, argument)?,
        }
    }
    Ok(())
}

#[inline(never)]
fn put_object<N: Scalar>(frames: &mut Frames<'_, N::Slot>, place: usize, argument: &Datum<N>) -> Result<(), ErrorKind> {
    frames.set_slot(place, Slot::ZERO);
    frames.put(place, argument, &mut Handles::new())
}
