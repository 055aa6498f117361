//! Runs a script statement by statement, past a hook. The ordinary [`Interpreter::run`] knows nothing of it.

use core::ops::ControlFlow;

use embedded_io::Write;

use super::{Interpreter, Status, code::with_code};
use crate::{
    bytecode::Instruction,
    error::{Error, ErrorKind},
    number::Arithmetic,
    program::{Instructions, Program},
};

/// The statement that is about to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line of the source text, counted from 1. It is 0 in an image without a line table.
    pub line: u32,
    /// The column, counted from 1.
    pub column: u32,
    /// The line's BASIC line number, if it has one.
    pub basic_line: Option<u32>,
    /// Whether this is the first statement of its line.
    pub starts_line: bool,
    /// A shell's main program has no name, and each of its subprograms has one.
    pub(crate) is_in_subprogram: bool,
}

impl Place {
    /// `found` has been located at an instruction with these marks.
    #[inline(always)]
    pub(crate) fn of(found: &Error, marks: u8) -> Self {
        Self {
            line: found.line().unwrap_or(0),
            column: found.column().unwrap_or(0),
            basic_line: found.basic_line(),
            starts_line: marks & Instruction::STARTS_LINE != 0,
            is_in_subprogram: !found.program.bytes().is_empty(),
        }
    }
}

impl<A: Arithmetic, P: Program, S: 'static> Interpreter<'_, A, P, S> {
    /// Like [`run`](Self::run), for up to `statements` statements, and shows `hook` each before it runs.
    ///
    /// If the hook breaks, the result is [`Status::Paused`], and the next call starts with that
    /// statement. Finding each place takes a pass over the text, so this is for debugging only.
    #[cfg(feature = "debugger")]
    pub fn run_hooked<W: Write>(
        &mut self,
        output: &mut W,
        statements: usize,
        hook: impl FnMut(Place, &mut W) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        self.run_past(output, statements, hook)
    }

    pub(crate) fn run_past<W: Write>(
        &mut self,
        output: &mut W,
        statements: usize,
        mut hook: impl FnMut(Place, &mut W) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        for _ in 0..statements {
            let was_seen = self.is_paused.get() == Some(true);
            self.is_paused.set(false);
            if !was_seen && self.next_place().is_some_and(|place| hook(place, output).is_break()) {
                self.is_paused.set(true);
                return Ok(Status::Paused);
            }
            match self.step_to(Instruction::STARTS_STATEMENT, output)? {
                Status::Running => {}
                status => return Ok(status),
            }
        }
        Ok(Status::Running)
    }

    fn next_place(&mut self) -> Option<Place> {
        if self.failure.is_some() || self.machine.is_waiting() {
            return None;
        }
        let marks = with_code!(self, P, |code| self.machine.next_instruction(code)).ok()?.marks();
        (marks & Instruction::STARTS_STATEMENT != 0).then(|| {
            let mut found = Error::from(ErrorKind::Break);
            with_code!(self, P, |code| code.locate(self.machine.address, &mut found));
            Place::of(&found, marks)
        })
    }
}
