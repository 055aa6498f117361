//! Starts, pauses and continues modern code.

use alloc::boxed::Box;

use embedded_io::Write;

use crate::{
    bytecode::{Instruction, WIDTH},
    error::{Error, ErrorKind},
    image::Translation,
    interpreter::Status,
    number::Arithmetic,
    program::Instructions,
    shell::{Activity, Shell, ShellHost},
    vm::framed::Depth,
};

/// A run that has stopped, and whose frames are still there to look at.
pub(super) struct Pause {
    translation: Box<Translation>,
    /// Where `cont` goes on. After an error it cannot.
    address: Option<usize>,
    /// The procedure that it is in.
    pub procedure: usize,
    pub depth: Depth,
    subroutines: usize,
    is_typed: bool,
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    pub(in crate::shell) fn start_modern(&mut self) -> Result<(), ErrorKind> {
        self.ensure_heap(&[])?;
        self.console.program = self.program().into();
        let mut pins = self.console.pins.clone();
        let (translation, _) =
            self.compile(None, &mut pins, None).map_err(|error| self.console.refusal.insert(error).kind())?;
        self.script.machine.restart_frames(translation.image().layout())?;
        (self.console.pins, self.console.knows_data) = (pins, true);
        self.go_on(Box::new(translation), self.script.machine.address, false)
    }

    pub(super) fn start_typed(&mut self, translation: Translation, first_datum: usize) -> Result<(), ErrorKind> {
        self.return_to_pause()?;
        let frames = self.script.machine.frames()?;
        // With nothing paused, no call is open: the shell was lent too little for one frame.
        frames.interrupt(0).map_err(|kind| if self.console.pause.is_some() { kind } else { ErrorKind::OutOfMemory })?;
        if !self.console.knows_data {
            frames.data.set(first_datum);
        }
        self.go_on(Box::new(translation), self.console.starts.last().copied().unwrap_or(0), true)
    }

    pub(in crate::shell) fn continue_modern(&mut self) -> Result<(), ErrorKind> {
        self.return_to_pause()?;
        let pause = self.console.pause.take_if(|pause| pause.address.is_some()).ok_or(ErrorKind::CannotContinue)?;
        self.go_on(pause.translation, pause.address.unwrap_or(0), pause.is_typed)
    }

    /// Drops the frames of the last typed statement.
    fn return_to_pause(&mut self) -> Result<(), ErrorKind> {
        let machine = &mut self.script.machine;
        match &self.console.pause {
            Some(pause) => (machine.frames()?.depth, machine.control.calls.top) = (pause.depth, pause.subroutines),
            None => {
                machine.frames()?.leave_all();
                machine.control.calls.empty();
            }
        }
        Ok(())
    }

    fn go_on(&mut self, translation: Box<Translation>, address: usize, is_typed: bool) -> Result<(), ErrorKind> {
        self.script.machine.frames()?.layout = translation.image().layout();
        (self.script.translation, self.script.machine.address) = (Some(translation), address);
        (self.activity, self.console.is_typed) = (Activity::Running, is_typed);
        self.script.revive();
        Ok(())
    }

    fn next_instruction(&self) -> Option<Instruction> {
        self.script.translation.as_ref()?.image().fetch(self.script.machine.address)
    }

    /// Like [`run`](Self::run).
    pub(in crate::shell) fn run_modern(&mut self, output: &mut impl Write, fuel: usize) -> Result<Status, Error> {
        let (is_breaking, is_waiting) = (self.activity == Activity::Breaking, self.script.machine.is_waiting());
        let starts_statement = |next: Instruction| next.marks() & Instruction::STARTS_STATEMENT != 0;
        if is_breaking && (is_waiting || self.next_instruction().is_some_and(starts_statement)) {
            let address = self.script.machine.address - if is_waiting { WIDTH } else { 0 };
            self.script.machine.address = address + 1;
            let error = self.script.abort(ErrorKind::Break);
            self.pause(Some(address));
            self.activity = Activity::Broken;
            return Err(error);
        }
        let outcome = self.advance(output, fuel);
        let address = self.script.machine.address;
        match outcome {
            Ok(Status::Paused) => {
                let mut place = Error::from(ErrorKind::Break);
                self.script.translation.iter().for_each(|translation| translation.image().locate(address, &mut place));
                self.pause(Some(address));
                self.point_at(&place, output)?;
            }
            // The `end` after the last line is no statement.
            Ok(Status::Finished) if !self.console.is_typed && self.next_instruction().is_some_and(starts_statement) => {
                self.pause(Some(address + WIDTH));
            }
            Ok(Status::Finished) => self.stop(),
            Ok(_) if is_breaking => return Ok(Status::Running),
            Ok(status) => return Ok(status),
            Err(_) if self.console.is_typed => self.stop(),
            Err(_) => self.pause(None),
        }
        outcome.map(|_| Status::Finished)
    }

    fn pause(&mut self, address: Option<usize>) {
        self.stop();
        let (machine, starts) = (&mut self.script.machine, &self.console.starts);
        let here = address.unwrap_or(machine.address.saturating_sub(1));
        let (procedure, subroutines) =
            (starts.partition_point(|&start| start <= here).saturating_sub(1), machine.control.calls.top);
        let (depth, is_typed) = (machine.frames().map(|frames| frames.depth).ok(), self.console.is_typed);
        let pause =
            |(translation, depth)| Box::new(Pause { translation, address, procedure, depth, subroutines, is_typed });
        self.console.pause = self.script.translation.clone().zip(depth).map(pause);
    }
}
