//! Starts, breaks and continues the program.

use core::ops::ControlFlow;

use embedded_io::Write;

use super::{Activity, Shell, ShellHost};
use crate::{
    bytecode::{Builtin, Instruction, WIDTH},
    error::{Error, ErrorKind, Line},
    feature::SMALL_CHIP,
    interpreter::{Status, debug::Place},
    number::Arithmetic,
    output,
    program::{Bookmark, Instructions},
    source::shelf::HAS_SHELF,
};

pub(super) const DEBUGGER: bool = cfg!(feature = "debugger");
const BREAKPOINTS: usize = if !DEBUGGER {
    0
} else if SMALL_CHIP {
    4
} else {
    16
};
/// About how many instructions a statement is worth, with the search for its place.
const FUEL_PER_HOOK: usize = 64;

pub(super) struct Debugger {
    pub is_tracing: bool,
    is_stepping: bool,
    breakpoints: [Line; BREAKPOINTS],
    count: usize,
}

impl Debugger {
    pub const OFF: Self = Self { is_tracing: false, is_stepping: false, breakpoints: [0; _], count: 0 };

    /// `None` removes them all.
    pub fn set_breakpoint(&mut self, line: Option<Line>) -> Result<(), ErrorKind> {
        match line {
            Some(line) => {
                (*self.breakpoints.get_mut(self.count).ok_or(ErrorKind::OutOfMemory)?, self.count) =
                    (line, self.count + 1)
            }
            None => self.count = 0,
        }
        Ok(())
    }

    /// An output that fails here fails the script when it next prints.
    fn visit(&self, place: Place, is_modern: bool, output: &mut impl Write) -> ControlFlow<()> {
        let label = place
            .basic_line
            .or((is_modern && !place.is_in_subprogram).then_some(place.line))
            .filter(|_| place.starts_line)
            .map(|label| label as Line);
        if let Some(label) = label.filter(|_| self.is_tracing) {
            _ = (output::byte(output, b'['), output::unsigned(output, label), output::byte(output, b']'));
        }
        let is_breakpoint =
            !place.is_in_subprogram && self.breakpoints.iter().take(self.count).any(|&line| Some(line) == label);
        if self.is_stepping || is_breakpoint { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Runs what the last line has started, like [`Interpreter::run`](crate::Interpreter::run).
    ///
    /// After [`Status::Finished`] or an error, the shell is at its prompt again.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn run(&mut self, output: &mut impl Write, fuel: usize) -> Result<Status, Error> {
        if !self.is_running() {
            return Ok(Status::Finished);
        }
        #[cfg(feature = "alloc")]
        if self.is_modern() {
            return self.run_modern(output, fuel);
        }
        let script = &mut self.script;
        let is_breaking = self.activity == Activity::Breaking;
        let starts_statement = |next: Instruction| next.marks() & Instruction::STARTS_STATEMENT != 0;
        let outcome = if is_breaking
            && (script.machine.is_waiting()
                || script.machine.next_instruction(&mut script.program).is_ok_and(starts_statement))
        {
            let mut error = ErrorKind::Break.into();
            self.stop_for_break(&mut error);
            return Err(error);
        } else {
            self.advance(output, fuel)
        };
        match outcome {
            Err(mut error) => {
                self.stop_for(&mut error);
                self.script.machine.remember_error(error.number(), error.position.label());
                return Err(error);
            }
            Ok(Status::Paused) if DEBUGGER && self.is_in_program() => {
                self.stop();
                self.continuation = Some(self.script.program.mark(self.script.machine.address));
                self.pointer = Some(self.script.program.end());
                self.point(output)?;
            }
            Ok(Status::Finished) if self.script.program.offset_in_main() > Some(self.len) => self.stop(),
            Ok(Status::Finished) => {
                self.stop();
                self.continuation = self.after_end();
            }
            Ok(Status::Waiting) if let Some(number) = self.script.state_mut().take_chained() => {
                match self.load(number) {
                    Ok(()) => self.go_to_start(),
                    Err(kind) => _ = self.script.fail(kind),
                }
                return Ok(Status::Running);
            }
            Ok(status) if is_breaking || status == Status::Paused => return Ok(Status::Running),
            Ok(status) => return Ok(status),
        }
        Ok(Status::Finished)
    }

    /// Runs past the debugger if that has anything to do, and towards a break by single instructions.
    #[inline(always)]
    pub(super) fn advance(&mut self, output: &mut impl Write, fuel: usize) -> Result<Status, Error> {
        let (is_breaking, is_modern, debugger) =
            (self.activity == Activity::Breaking, self.is_modern(), &self.debugger);
        if DEBUGGER && !is_breaking && (debugger.is_tracing || debugger.is_stepping || debugger.count > 0) {
            self.script.run_past(output, fuel.div_ceil(FUEL_PER_HOOK), |place, output| {
                debugger.visit(place, is_modern, output)
            })
        } else {
            self.script.run(output, if is_breaking { 1 } else { fuel })
        }
    }

    /// Breaks the program, as Ctrl-C does: [`run`](Self::run) ends the statement and gives [`ErrorKind::Break`].
    /// Gives false if nothing runs or the host has locked the key.
    pub fn interrupt(&mut self) -> bool {
        #[cfg(feature = "alloc")]
        self.drop_pending();
        let is_allowed = self.is_running() && !self.script.state().is_break_locked();
        if is_allowed {
            self.activity = Activity::Breaking;
        }
        is_allowed
    }

    /// A statement that waits is started again by `cont`.
    fn stop_for_break(&mut self, error: &mut Error) {
        let (program, machine) = (&mut self.script.program, &mut self.script.machine);
        let (mut address, mut start) = (0, machine.address);
        while machine.is_waiting()
            && address < machine.address
            && let Some(instruction) = program.fetch(address)
        {
            start = if instruction.marks() != 0 { address } else { start };
            address = instruction.following(address);
        }
        let mark = program.mark(start);
        machine.address = start + 1;
        self.script.describe_failure(error);
        self.stop_for(error);
        if self.is_in_program() {
            (self.activity, self.continuation) = (Activity::Broken, Some(mark));
        }
    }

    /// An error in the line at the prompt leaves the program as it was.
    fn stop_for(&mut self, error: &mut Error) {
        self.stop();
        self.pointer = Some(self.script.program.end());
        let stray_return = self.script.dialect.grammar().stray_return;
        if self.is_in_program() {
            self.continuation = None;
        } else if error.kind() == ErrorKind::ReturnWithoutGosub && stray_return != error.kind() {
            *error = self.error(stray_return);
        } else {
            error.position = Default::default();
        }
    }

    pub(super) fn stop(&mut self) {
        (self.activity, self.debugger.is_stepping) = (Activity::Idle, false);
    }

    /// Whether the current line is the program's or a subprogram's, and not the one at the prompt.
    fn is_in_program(&self) -> bool {
        self.script.program.offset_in_main().is_none_or(|offset| offset < self.len)
    }

    /// The place after the `end` that has stopped the program, unless that ran past its last line.
    fn after_end(&mut self) -> Option<Bookmark> {
        let (program, address) = (&mut self.script.program, self.script.machine.address);
        program.fetch(address).filter(|last| last.is_builtin(Builtin::END)).map(|_| program.mark(address + WIDTH))
    }

    /// Forgets every place in the program.
    pub(super) fn restart(&mut self) -> Result<(), ErrorKind> {
        self.listing().end_program();
        self.continuation = None;
        #[cfg(feature = "alloc")]
        self.forget_code();
        self.script.machine.forget_places();
        let free = self.free();
        self.script.state_mut().program_changed(self.number, free);
        self.shelf().clear();
        self.has_fetched.set(false);
        self.script.program.forget_text(self.is_in_order())
    }

    /// What still points into the last line at the prompt now leads to the end of the program.
    pub(super) fn place_at_prompt(&mut self, line: &[u8]) -> Result<(), ErrorKind> {
        if HAS_SHELF
            && self.has_fetched.get() == Some(true)
            && self.listing().end_with_prompt(line) > self.shelf().floor()
        {
            self.restart()?;
        }
        let len = self.len;
        self.script.machine.change_marks(|mark| {
            if mark.in_main() > Some(len) {
                *mark = Bookmark::at(len)
            }
        });
        self.listing().set_prompt(line)
    }

    /// A line that is to be stored may name a subprogram that is not there yet.
    pub(super) fn check_line(&mut self, offset: usize, is_stored: bool) -> Result<(), ErrorKind> {
        let missing = is_stored.then(|| self.shelf().replace_missing(Ok(0)));
        let checked = self.script.program.compile_at(offset, &mut self.script.machine.detail);
        missing.into_iter().for_each(|missing| _ = self.shelf().replace_missing(missing));
        checked.inspect_err(|_| self.pointer = Some(self.script.program.end()))
    }

    pub(super) fn go_on_at(&mut self, offset: usize) {
        self.resume(Bookmark::at(offset));
    }

    fn resume(&mut self, mark: Bookmark) {
        self.activity = Activity::Running;
        self.script.revive();
        self.script.machine.address = self.script.program.resume(mark);
    }

    pub(super) fn run_from_start(&mut self) -> Result<(), ErrorKind> {
        self.restart()?;
        self.clear_variables();
        #[cfg(feature = "alloc")]
        if self.is_modern() {
            return self.start_modern().inspect_err(|_| self.stop());
        }
        self.go_to_start();
        Ok(())
    }

    fn go_to_start(&mut self) {
        self.fetch_subprograms(&[]);
        let start = self.script.program.start_of(0);
        self.resume(start);
    }

    pub(super) fn continue_program(&mut self) -> Result<(), ErrorKind> {
        match self.continuation {
            #[cfg(feature = "alloc")]
            _ if self.is_modern() => self.continue_modern()?,
            continuation => self.resume(continuation.ok_or(ErrorKind::CannotContinue)?),
        }
        // A breakpoint that has stopped the program must not stop it again at once.
        self.script.is_paused.set(true);
        Ok(())
    }

    pub(super) fn step(&mut self) -> Result<(), ErrorKind> {
        self.debugger.is_stepping = true;
        self.continue_program().or_else(|_| self.run_from_start())
    }
}
