//! Runs the new main program as far as the old one has come.

use alloc::{boxed::Box, sync::Arc};

use super::{course::Course, values::Inheritance};
use crate::{
    bytecode::Instruction,
    engine::{
        awaiting::answer_of,
        budget::Allowance,
        code::Code,
        instance::{Instance, Progress, Start},
        output::Printer,
        running::{HANDOVER, Halt, Manner, Running, Visit},
    },
    error::Error,
    host::supervisor::Answer,
    interpreter::{Status, drive::yield_now},
    modern::outline::Pace,
    number::Arithmetic,
    vm::paused::{Run, Wait},
};

/// So many sleeps are left out. A new loop that waits for the host would otherwise never end.
const MOST_SLEEPS: usize = 10_000;

/// A loop that the old main program has left may wait for something that happens only once. So it is abandoned after this
/// many sleeps or units of fuel, or half of the fuel that is left.
const PATIENCE: Patience = Patience { sleeps: 100, fuel: 20_000_000 };

struct Patience {
    sleeps: usize,
    fuel: u64,
}

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    /// Stops where `course` says, or where something new waits.
    pub(super) async fn replay(
        &mut self,
        state: &mut S,
        (course, inheritance): (&Course, &Inheritance<A::Number>),
        allowance: Allowance,
        printer: Option<&mut Printer>,
        is_async: bool,
    ) -> Result<(), Error> {
        let own = self.code.clone();
        let stops = course.stops(&own);
        if !stops.is_empty() {
            self.code = Arc::new(own.stopping_at(&stops));
        }
        self.begin_paused(Start::Main(course.phase), &[], allowance.memory)?;
        if let Some(Progress::Paused(mut task)) = self.take_progress().map(|progress| *progress) {
            let (mut visit, mut sleeps, mut answer) = (Visit::new(allowance, Manner::ToTheEnd, printer, self), 0, None);
            let (outermost, mut watched) = (task.run.depth, (u32::MAX, PATIENCE));
            (visit.supervisor.is_async, visit.supervisor.is_reloading) = (is_async, true);
            self.wipe(allowance.memory)?;
            let is_paused = loop {
                let fuel = visit.allowance.fuel;
                visit.manner = Manner::Pausing((fuel / 8).clamp(1, Allowance::SLICE as u64) as usize);
                let halt = {
                    let mut answering = |script: &mut Running<'_, A, S>| {
                        answer.take().is_none_or(|answer: Answer| script.resume(answer))
                    };
                    self.advance(state, &mut task, &mut visit, Some(&mut answering))?
                };
                if let Some(starter) = visit.supervisor.starter.take() {
                    let awaited = starter(state);
                    answer = Some(answer_of(awaited).await);
                    continue;
                }
                let Halt::Status(status) = halt else { break true };
                let (section, is_sleeping) =
                    (self.section_of(&task.run, true), matches!(status, Status::Sleeping { .. }));
                if watched.0 != section {
                    watched = (section, Patience { fuel: PATIENCE.fuel.min(fuel / 2), ..PATIENCE });
                }
                let patience = &mut watched.1;
                patience.sleeps = patience.sleeps.saturating_sub(is_sleeping.into());
                patience.fuel = patience.fuel.saturating_sub(fuel - visit.allowance.fuel);
                let is_stuck = task.run.wait != Wait::Nothing
                    || is_sleeping && sleeps == MOST_SLEEPS
                    || own.pace(section) == Pace::OpenEnded && (patience.sleeps == 0 || patience.fuel == 0);
                match status {
                    Status::Finished => break false,
                    Status::Paused => {
                        let reentry = course.reentry.as_ref().filter(|_| task.run.address == stops[0]);
                        task.run.address = reentry.map_or(task.run.address, |reentry| reentry.address);
                        break true;
                    }
                    _ if is_stuck
                        && course.is_passed(section)
                        && let Some(range) = own.range_of(section as usize) =>
                    {
                        task.run = Run::new(range.end, outermost);
                        inheritance.stand_in_for(section, self, allowance.memory)?;
                        self.wipe(allowance.memory)?;
                    }
                    Status::Running if is_async => yield_now().await,
                    Status::Running => {}
                    _ if is_sleeping && sleeps < MOST_SLEEPS && course.leaves_out_sleep(section, &own) => sleeps += 1,
                    _ => break true,
                }
            };
            self.set_progress(is_paused.then(|| Box::new(Progress::Paused(task))));
        }
        self.code = own;
        self.settle();
        Ok(())
    }
}

impl Code {
    /// A copy whose main program stops before the instructions at `addresses`.
    fn stopping_at(&self, addresses: &[usize]) -> Self {
        let mut translation = self.translation.clone();
        addresses.iter().for_each(|&address| translation.replace(address, Instruction::checkpoint(HANDOVER)));
        Self::new(self.origin.clone(), translation, self.symbols.clone())
    }
}
