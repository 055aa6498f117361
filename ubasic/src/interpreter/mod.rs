//! A script that is ready to run, and the host's hold on it.

mod builder;
#[cfg(feature = "alloc")]
mod calls;
pub(crate) mod code;
pub(crate) mod debug;
pub(crate) mod drive;
pub(crate) mod groups;
#[cfg(feature = "alloc")]
mod modern;
mod overhead;
#[cfg(all(feature = "reflection", not(target_arch = "avr")))]
pub(crate) mod reflect;

pub use builder::{Builder, NoState};
use code::with_code;
#[cfg(feature = "debugger")]
pub use debug::Place;
#[cfg(feature = "suspend")]
pub use drive::Host;
use embedded_io::{Read, Write};

use crate::{
    bytecode::{Instruction, VARIABLES},
    compiler::Dialect,
    error::{Detail, Error, ErrorKind},
    feature::{Feature, Gated, gated},
    host::{Handler, Returned},
    number::Arithmetic,
    program::{Instructions, Program},
    vm::{Machine, Stop},
};

/// Why [`Interpreter::run`] or [`Interpreter::step`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The script has ended.
    Finished,
    /// The fuel is spent, or the step is done. There is more to run.
    Running,
    /// `input` waits for [`Interpreter::input`].
    NeedsInput,
    /// A host function has returned `Poll::Pending`, and waits for [`Interpreter::resume`].
    Waiting,
    /// The script should run again after this time. The interpreter has no clock, so that is up to the host.
    Sleeping {
        /// Milliseconds from now.
        millis: u32,
    },
    /// The hook of `run_hooked` has asked to stop before the next statement.
    Paused,
}

/// A script with its variables and stacks, made by a [`Builder`]. It never blocks, and never allocates
/// but to describe an error where there is a heap.
///
/// `A` is the number type, `P` how the script is held, and `S` the host's state.
#[repr(C)]
pub struct Interpreter<'m, A: Arithmetic, P: Program, S = NoState> {
    pub(crate) machine: Machine<'m, A, P::Mark, S>,
    pub(crate) program: P,
    /// What the modern front end has made of the program's text.
    #[cfg(feature = "alloc")]
    pub(crate) translation: Option<alloc::boxed::Box<crate::image::Translation>>,
    pub(crate) failure: Option<ErrorKind>,
    /// Whether the host has been told of the failure, so that it is too late to trap it.
    pub(crate) is_reported: gated!(bool, "trapping"),
    /// Whether a hook has paused at the next statement, and so has seen it.
    pub(crate) is_paused: gated!(bool, "debugger"),
    pub(crate) dialect: Dialect,
    /// Whether the last line that `read_input` took ended in a carriage return.
    after_return: gated!(bool, "input"),
}

impl<'m, A: Arithmetic, P: Program, S: 'static> Interpreter<'m, A, P, S> {
    pub(crate) fn new(machine: Machine<'m, A, P::Mark, S>, program: P, dialect: Dialect) -> Self {
        Self {
            machine,
            program,
            #[cfg(feature = "alloc")]
            translation: None,
            failure: None,
            is_reported: Gated::new(false),
            is_paused: Gated::new(false),
            dialect,
            after_return: Gated::new(false),
        }
    }

    /// Runs until the script stops or has spent `fuel`, which is one unit per instruction. A
    /// statement is a few instructions. Bulk work, such as a long `tab`, a `dim` or a search of the text,
    /// takes a further unit for each 256 bytes.
    ///
    /// `output` takes what the script prints. It is flushed whenever the result is not
    /// [`Status::Running`]. After an error, every further call gives that error again.
    #[inline]
    pub fn run(&mut self, output: &mut impl Write, fuel: usize) -> Result<Status, Error> {
        self.machine.fuel = fuel;
        self.machine.overrun.set(0);
        let stop = loop {
            let run = || with_code!(self, P, |code| self.machine.run(code, output));
            let stop = self.failure.map_or_else(run, Stop::Failed);
            if !self.is_caught(stop) {
                break stop;
            }
            // In a forged image, a `catch` can fail again before it has spent any fuel.
            if self.machine.has_frames() {
                let Some(fuel) = self.machine.fuel.checked_sub(1) else { break Stop::OutOfFuel };
                self.machine.fuel = fuel;
            }
        };
        self.conclude(stop, output)
    }

    /// Has `backend` run the script from now on, wherever it can. [`step`](Self::step) stays with the VM.
    #[cfg(backends)]
    pub fn set_backend(&mut self, backend: &impl crate::backend::Backend) {
        with_code!(self, P, |code| self.machine.set_backend(code, backend));
    }

    /// Whether the script's own handler takes over, or its `input` asks again.
    fn is_caught(&mut self, stop: Stop) -> bool {
        let Stop::Failed(kind) = stop else { return false };
        let is_caught = self.is_reported.get() == Some(false) && {
            self.failure = None;
            with_code!(self, P, |code| self.machine.catch(code, self.dialect.cause(kind)))
        };
        is_caught || Feature::Procedures.is_on() && self.failure.is_none() && self.machine.ask_again(kind)
    }

    /// Lets the script run again after an error or a break.
    pub(crate) fn revive(&mut self) {
        (self.failure, self.machine.detail) = (None, Detail::NONE);
        self.is_reported.set(false);
        self.is_paused.set(false);
        self.machine.forget_statement();
    }

    /// What is left of the fuel that the last [`run`](Self::run) was given.
    pub fn fuel_left(&self) -> usize {
        self.machine.fuel
    }

    /// What the last [`run`](Self::run) has cost beyond its fuel, as bulk work is never cut short. A host that counts fuel
    /// over several runs adds this. On AVR it is always 0.
    pub fn fuel_overrun(&self) -> usize {
        self.machine.overrun.get().unwrap_or(0)
    }

    /// What may not do as its author thinks in a modern script that was given as text.
    #[cfg(feature = "alloc")]
    pub fn warnings(&self) -> &[crate::error::Warning] {
        self.translation.as_ref().map_or(&[], |translation| &translation.warnings)
    }

    /// Runs one line, and otherwise acts like [`run`](Self::run). A loop within a line takes one step per pass.
    pub fn step(&mut self, output: &mut impl Write) -> Result<Status, Error> {
        self.step_to(Instruction::STARTS_LINE, output)
    }

    pub(crate) fn step_to(&mut self, marks: u8, output: &mut impl Write) -> Result<Status, Error> {
        let step =
            || with_code!(self, P, |code| self.machine.step(code, output, marks)).err().unwrap_or(Stop::OutOfFuel);
        let stop = self.failure.map_or_else(step, Stop::Failed);
        let stop = if self.is_caught(stop) { Stop::OutOfFuel } else { stop };
        self.conclude(stop, output)
    }

    fn conclude(&mut self, stop: Stop, output: &mut impl Write) -> Result<Status, Error> {
        if stop == Stop::OutOfFuel {
            return Ok(Status::Running);
        }
        let kind = match (output.flush(), stop) {
            (_, Stop::Failed(kind)) => kind,
            (Err(_), _) => ErrorKind::OutputFailed,
            (_, Stop::Finished) => return Ok(Status::Finished),
            (_, Stop::NeedsInput) => return Ok(Status::NeedsInput),
            (_, Stop::Waiting) if cfg!(feature = "suspend") => return Ok(Status::Waiting),
            (_, Stop::Sleeping) if cfg!(feature = "suspend") => {
                return Ok(Status::Sleeping { millis: self.machine.sleep.get().unwrap_or(0) });
            }
            // The VM passes no other stop on. Taking them as errors keeps a table out of an AVR's RAM.
            _ => ErrorKind::ReadFailed,
        };
        Err(self.fail(kind))
    }

    /// Stops the script with an error at the statement that it has reached, as a host does that
    /// has run out of patience. A script that has already failed keeps its error.
    pub fn abort(&mut self, kind: ErrorKind) -> Error {
        // An error is at the instruction before the address, and after a jump that is one which has not run.
        let is_between = matches!(kind, ErrorKind::StepLimit | ErrorKind::TimeLimit) && !self.machine.is_waiting();
        if is_between
            && self.failure.is_none()
            && with_code!(self, P, |code| code.fetch(self.machine.address)).is_some()
        {
            self.machine.address = self.machine.address.wrapping_add(1);
        }
        self.fail(kind)
    }

    pub(crate) fn fail(&mut self, kind: ErrorKind) -> Error {
        let mut error = kind.into();
        self.describe_failure(&mut error);
        error
    }

    #[cold]
    pub(crate) fn describe_failure(&mut self, error: &mut Error) {
        error.set_cause(self.dialect.cause(*self.failure.get_or_insert(error.kind())), self.machine.detail);
        #[cfg(feature = "alloc")]
        if let Some(message) = self.machine.environment.whole_message(&self.machine.detail) {
            error.set_long_detail(message);
        }
        self.is_reported.set(true);
        if let Some(trap) =
            self.machine.trap.get().filter(|_| error.kind() == ErrorKind::Raised && !self.machine.has_frames())
        {
            error.cause.number = trap.number;
        }
        let address = self.machine.address.wrapping_sub((self.machine.address != 0).into());
        with_code!(self, P, |code| {
            code.locate(address, error);
            #[cfg(feature = "alloc")]
            if let Ok(frames) = self.machine.frames() {
                calls::describe(frames, code, address, error);
            }
        });
    }

    /// Answers [`Status::NeedsInput`] with a line, without its line end. Gives false, and does
    /// nothing, if the script is not waiting for one.
    pub fn input(&mut self, line: impl AsRef<[u8]>) -> bool {
        let mut bytes = line.as_ref().iter().copied();
        self.answer(|| Ok(bytes.next()))
    }

    /// Answers [`Status::NeedsInput`] with the next line of `input`. This blocks if `input` does.
    /// If `input` has ended or fails, the script's next run gives the error.
    pub fn read_input(&mut self, input: &mut impl Read) -> bool {
        let (mut after_return, mut is_empty) = (self.after_return.get() == Some(true), true);
        let is_awaited = self.answer(|| {
            loop {
                let mut byte = 0;
                if input.read(core::slice::from_mut(&mut byte)).map_err(|_| ErrorKind::ReadFailed)? == 0 {
                    return if is_empty { Err(ErrorKind::EndOfInput) } else { Ok(None) };
                }
                // A line may end in a carriage return, a line feed or both.
                if !(core::mem::replace(&mut after_return, byte == b'\r') && byte == b'\n') {
                    is_empty = false;
                    return Ok(Some(byte).filter(|byte| !matches!(byte, b'\r' | b'\n')));
                }
            }
        });
        self.after_return.set(after_return);
        is_awaited
    }

    pub(crate) fn answer(&mut self, next: impl FnMut() -> Result<Option<u8>, ErrorKind>) -> bool {
        let is_awaited = self.failure.is_none() && self.machine.awaits_input();
        if is_awaited {
            self.failure = self.machine.answer(next).err();
        }
        is_awaited
    }

    /// Answers [`Status::Waiting`] with the result of the suspended call: anything that a host
    /// function can return, so an `Err` fails the script at that call. Gives false, and does
    /// nothing, if no call is suspended, or if the call gives a number or a string and `result` is none.
    #[cfg(feature = "suspend")]
    pub fn resume(&mut self, result: impl Returned) -> bool {
        if self.failure.is_some() {
            return false;
        }
        let outcome = with_code!(self, P, |code| self.machine.resume(code, result));
        if let Some(Err(Stop::Failed(kind))) = outcome {
            self.failure = Some(kind);
        }
        outcome.is_some()
    }

    /// Answers [`Status::Waiting`] by having the function called again, with the same arguments, when
    /// the script next runs. Gives false if no call is suspended.
    #[cfg(feature = "suspend")]
    pub fn retry(&mut self) -> bool {
        self.failure.is_none() && self.machine.retry()
    }

    /// Makes the script call `handler`, as by `gosub`, before its next statement. One handler does
    /// not interrupt another, but waits for its `return`.
    ///
    /// Gives false, and does nothing, if one is waiting already, if `handler` is another program's, or
    /// if no statement will come: the script has failed, has run past its last line, or has ended in a handler.
    #[cfg(feature = "events")]
    pub fn raise(&mut self, handler: Handler) -> bool {
        let may_be_trapped = self.is_reported.get() == Some(false)
            && (self.machine.has_frames() || self.machine.trap.get().is_some_and(|trap| trap.handler.is_some()));
        (self.failure.is_none() || may_be_trapped) && with_code!(self, P, |code| self.machine.raise(code, &handler))
    }

    /// The variable with this letter, in either case. Like the next methods, it finds none in a modern script.
    pub fn variable(&self, letter: char) -> Option<A::Number> {
        self.register_of(letter).map(|register| self.machine.registers.get(register))
    }

    /// The variable with this letter, to change.
    pub fn variable_mut(&mut self, letter: char) -> Option<&mut A::Number> {
        let register = self.register_of(letter)?;
        self.machine.registers.0.get_mut(usize::from(register))
    }

    /// The array with this letter. It is empty until the script has run its `dim`.
    #[cfg(feature = "arrays")]
    pub fn array_mut(&mut self, letter: char) -> Option<&mut [A::Number]> {
        let register = self.register_of(letter)?;
        self.machine.arrays.as_mut()?.slice(register)
    }

    /// The string variable with this letter; in the pahl dialect, `a` is `$0`.
    #[cfg(feature = "strings")]
    pub fn string(&mut self, letter: char) -> Option<&[u8]> {
        let register = self.register_of(letter)?;
        self.machine.arrays.as_mut()?.string(register + VARIABLES, 0).ok()
    }

    /// Sets the string variable with this letter.
    #[cfg(feature = "strings")]
    pub fn set_string(&mut self, letter: char, text: impl AsRef<[u8]>) -> Result<(), ErrorKind> {
        let (register, arrays) =
            self.register_of(letter).zip(self.machine.arrays.as_mut()).ok_or(ErrorKind::UnknownVariable)?;
        arrays.set_string(register + VARIABLES, 0, text.as_ref())
    }

    /// The state that was given to [`Builder::with_state`].
    pub fn state(&self) -> &S {
        self.machine.environment.state
    }

    /// The state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        self.machine.environment.state
    }

    fn register_of(&self, letter: char) -> Option<u8> {
        let register = u8::try_from(letter).ok()?.to_ascii_lowercase().wrapping_sub(b'a');
        (register < VARIABLES && !self.machine.has_frames()).then_some(register)
    }
}

impl<A: Arithmetic, P: Program, S> core::fmt::Debug for Interpreter<'_, A, P, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter
            .debug_struct("Interpreter")
            .field("dialect", &self.dialect)
            .field("failure", &self.failure)
            .finish_non_exhaustive()
    }
}
