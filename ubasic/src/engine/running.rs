//! Takes a task on in an interpreter that is made for the purpose.

use alloc::vec::Vec;

use embedded_io::Write;

use super::{
    budget::Allowance,
    code::Code,
    instance::{Goal, Instance, Memory, Task},
    output::{Output, Printer},
};
use crate::{
    bytecode::Instruction,
    error::{Error, ErrorKind},
    feature::Gated,
    host::Supervisor,
    image::Image,
    interpreter::{Interpreter, Status},
    memory::{Growable, Spare},
    number::Arithmetic,
    vm::{Machine, memory_needed, paused::Wait},
};

/// No statement that a compiler makes has more instructions without a call.
const LONGEST_STATEMENT: usize = 10_000;

/// In a checkpoint, this stands for no variable: the run stops there with [`Status::Paused`].
pub(super) const HANDOVER: usize = (1 << 24) - 2;

pub(super) type Running<'m, A, S> = Interpreter<'m, A, Image<'m, &'m [u8]>, S>;

/// Gives a waiting script its answer, and tells whether it has taken it.
pub(super) type Answering<'a, A, S> = &'a mut dyn FnMut(&mut Running<'_, A, S>) -> bool;

/// How the host lets a script wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    ToTheEnd,
    /// It pauses after this much fuel.
    Pausing(usize),
    /// It pauses after each slice of fuel, and for `async` words.
    Awaiting,
}

/// One call of the host's, for as long as it lasts.
pub(super) struct Visit<'v> {
    pub allowance: Allowance,
    pub supervisor: Supervisor,
    pub manner: Manner,
    printer: Option<&'v mut Printer>,
    line: Vec<u8>,
    is_flushed: bool,
}

impl<'v> Visit<'v> {
    #[inline]
    pub fn new<A: Arithmetic, S: 'static>(
        allowance: Allowance,
        manner: Manner,
        printer: Option<&'v mut Printer>,
        instance: &Instance<A, S>,
    ) -> Self {
        let supervisor = Supervisor {
            takes_long_texts: instance.code.has_frames,
            lineage: instance.lineage(),
            end_of_main: instance.code.symbols.exit,
            is_async: manner == Manner::Awaiting,
            #[cfg(feature = "std")]
            deadline: allowance.deadline,
            most_bytes: allowance.memory - allowance.memory % size_of::<u64>(),
            ..Supervisor::default()
        };
        Self { allowance, supervisor, manner, printer, line: Vec::new(), is_flushed: true }
    }
}

/// Why a stretch of running has ended, if not with an error.
pub(super) enum Halt {
    Status(Status),
    /// The answer is not of the type that the script waits for.
    Refused,
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    /// Runs `task` as far as the visit's manner lets it. After an error the task is over.
    pub fn advance(
        &mut self,
        state: &mut S,
        task: &mut Task<A::Number>,
        visit: &mut Visit<'_>,
        mut answering: Option<Answering<'_, A, S>>,
    ) -> Result<Halt, Error> {
        let most_bytes = visit.allowance.memory;
        loop {
            if let Memory::Flat(flat) = &mut self.memory {
                let wanted = core::mem::take(&mut visit.supervisor.wanted_bytes);
                flat.grow(wanted, most_bytes).map_err(|kind| self.refusal(kind, most_bytes))?;
            }
            let halt = self.stretch(state, task, visit, answering.take());
            let is_main = self.code.has_frames && matches!(task.goal, Goal::Main);
            let has_ended = matches!(halt, Ok(Halt::Status(Status::Finished)));
            let checked =
                Instruction::at(self.code.translation.code(), task.run.address).and_then(Instruction::checked_slot);
            if is_main && (!has_ended || checked.is_some()) {
                self.set_section(self.section_of(&task.run, halt.is_err() || task.run.wait != Wait::Nothing));
            }
            let halt = halt.map_err(|error| self.code.explain_run(error, &mut visit.supervisor))?;
            if is_main && has_ended {
                match checked {
                    Some(HANDOVER) => return Ok(Halt::Status(Status::Paused)),
                    Some(slot) => {
                        task.run.address = self.pass_checkpoint(slot, task.run.address);
                        continue;
                    }
                    None => self.leave_main(),
                }
            }
            if visit.supervisor.wanted_bytes == 0 {
                return Ok(halt);
            }
        }
    }

    fn stretch(
        &mut self,
        state: &mut S,
        Task { goal, run }: &mut Task<A::Number>,
        Visit { allowance, supervisor, manner, printer, line, is_flushed }: &mut Visit<'_>,
        answering: Option<Answering<'_, A, S>>,
    ) -> Result<Halt, Error> {
        let is_watched = self.is_watched();
        let (code, random, mut scratch) = (&*self.code, &mut self.random, Growable::borrowed());
        scratch.most_bytes = usize::MAX;
        scratch.resize(scratch.bytes().max(memory_needed::<A::Number, usize>(&code.limits)));
        let mut machine = code.machine::<A, S>(scratch.items_mut(), state, supervisor, *random)?;
        let shared = code.origin.host.setup.on_print.as_ref();
        let mut output = Output { own: printer.as_deref_mut(), shared, line, is_flushed: *is_flushed };
        let (depth, mut halt) = (run.depth, Ok(Halt::Refused));
        let work = |machine| {
            let mut script = Interpreter::new(machine, code.translation.image(), code.origin.host.dialect);
            halt = match script.machine.take_up(run, &mut script.program, is_watched) {
                Ok(()) if answering.is_some_and(|answer| !answer(&mut script)) => Ok(Halt::Refused),
                Ok(()) => drive(&mut script, &mut output, allowance, manner)
                    .and_then(|status| check_result(&mut script, status, *goal, code)),
                Err(kind) => Err(script.abort(kind)),
            };
            script.machine.put_down(run);
            *random = script.machine.environment.random.as_ref().map_or(*random, |generator| generator.state);
            script.machine
        };
        match &mut self.memory {
            Memory::Flat(flat) => flat.lend(machine, work),
            Memory::Framed(holdings) => {
                machine.frames = Gated::of(Some(holdings.frames(code.layout, code.limits.array_space, depth)?));
                let division = work(machine).frames()?.left();
                holdings.note(division);
            }
        }
        scratch.give_back();
        let goes_on = *manner == Manner::Awaiting && matches!(halt, Ok(Halt::Status(Status::Running)))
            || supervisor.wanted_bytes != 0;
        let flushed = if goes_on { Ok(()) } else { output.flush() };
        *is_flushed = output.is_flushed;
        halt.and_then(|halt| flushed.map(|()| halt).map_err(|_| ErrorKind::OutputFailed.into()))
    }
}

fn drive<A: Arithmetic, S: 'static>(
    script: &mut Running<'_, A, S>,
    output: &mut Output<'_>,
    allowance: &mut Allowance,
    manner: &mut Manner,
) -> Result<Status, Error> {
    let mut overrun = 0..LONGEST_STATEMENT;
    loop {
        let slice = match *manner {
            // Between two statements, the host can read and write variables without seeing half of a change.
            Manner::Pausing(0) => {
                usize::from(!starts_statement(&mut script.machine, &mut script.program)).min(allowance.slice())
            }
            Manner::Pausing(fuel) => fuel.min(allowance.slice()),
            _ => allowance.slice(),
        };
        let status = script.run(output, slice).map_err(|error| with_limit(error, allowance))?;
        let spent = slice.saturating_sub(script.fuel_left()).saturating_add(script.fuel_overrun());
        allowance.fuel = allowance.fuel.saturating_sub(spent as u64);
        let Some(supervisor) = &script.machine.environment.supervisor else { return Ok(status) };
        let (is_overdue, wants_room, is_awaited) =
            (supervisor.is_overdue(), supervisor.wanted_bytes != 0, supervisor.starter.is_some());
        if let Manner::Pausing(fuel) = manner {
            *fuel = fuel.saturating_sub(spent);
        }
        match (status, *manner) {
            (Status::Running, _) if wants_room => return Ok(status),
            (Status::Running, _) if is_overdue => return Err(script.abort(ErrorKind::TimeLimit)),
            (Status::Running, Manner::Pausing(0))
                if starts_statement(&mut script.machine, &mut script.program) || overrun.next().is_none() =>
            {
                return Ok(status);
            }
            (Status::Running, _) if allowance.fuel == 0 => {
                return Err(stop(script, ErrorKind::StepLimit, "the call has spent its fuel"));
            }
            (Status::Running, Manner::Awaiting) => return Ok(status),
            (Status::Running, _) => {}
            (Status::Finished, _) | (_, Manner::Pausing(_)) => return Ok(status),
            _ if is_awaited => return Ok(status),
            _ => return Err(cannot_wait(script, status)),
        }
    }
}

fn starts_statement<A: Arithmetic, S: 'static>(
    machine: &mut Machine<'_, A, usize, S>,
    image: &mut Image<'_, &[u8]>,
) -> bool {
    machine.next_instruction(image).is_ok_and(|next| next.marks() & Instruction::STARTS_STATEMENT != 0)
}

fn stop<A: Arithmetic, S: 'static>(script: &mut Running<'_, A, S>, kind: ErrorKind, why: &str) -> Error {
    script.machine.detail.set(why);
    script.abort(kind)
}

fn with_limit(mut error: Error, allowance: &Allowance) -> Error {
    if error.kind() == ErrorKind::OutOfMemory && error.detail().is_empty() {
        error.set_long_detail(&alloc::format!("the script may have {} bytes", allowance.memory));
    }
    error
}

pub(super) fn cannot_wait<A: Arithmetic, S: 'static>(script: &mut Running<'_, A, S>, status: Status) -> Error {
    match status {
        Status::NeedsInput => stop(script, ErrorKind::EndOfInput, "`input` needs `Script::resume`"),
        _ => stop(script, ErrorKind::HostFailed, "it has paused the script, which needs `Script::resume`"),
    }
}

/// A function that has run into `end` has no result.
fn check_result<A: Arithmetic, S: 'static>(
    script: &mut Running<'_, A, S>,
    status: Status,
    goal: Goal,
    code: &Code,
) -> Result<Halt, Error> {
    if status == Status::Finished
        && matches!(goal, Goal::Call { result: Some(_), .. })
        && script.machine.address != code.symbols.exit
    {
        // An error is at the instruction before the address.
        script.machine.address += 1;
        return Err(stop(script, ErrorKind::Break, "the script has ended before the function gave its value"));
    }
    Ok(Halt::Status(status))
}
