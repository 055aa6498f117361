//! An interactive BASIC computer: numbered lines are stored, and others run at once.
//!
//! Like an interpreter, a [`Shell`] never blocks and never allocates. docs/shell.md describes its commands.
//!
//! ```
//! use ubasic::{Builder, ErrorKind, Status, shell::ShellHost, store::Store};
//!
//! struct Computer;
//!
//! impl ShellHost for Computer {
//!     type Store = dyn Store;
//!
//!     fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
//!         Err(ErrorKind::NoDevice)
//!     }
//! }
//!
//! let (mut computer, mut text, mut memory, mut screen) = (Computer, [0; 1024], [0; 16384], Vec::new());
//! let mut shell = Builder::<i32>::with_state(&mut computer).shell(&mut text, &mut memory)?;
//! for line in ["20 print a * 7", "10 a = 6", "run"] {
//!     shell.enter(line.as_bytes(), &mut screen)?;
//!     while shell.run(&mut screen, 1000)? == Status::Running {}
//! }
//! assert_eq!(screen, b"42\n");
//! # Ok::<(), ubasic::Error>(())
//! ```

mod arguments;
mod commands;
mod files;
mod help;
mod listing;
mod report;
mod running;
mod terminal;

use embedded_io::Write;

pub use commands::COMMANDS;
use listing::Listing;
use running::Debugger;
pub use terminal::{LineEnd, Terminal, Typed};

use crate::{
    Arithmetic, Builder, Error, ErrorKind, Interpreter,
    error::Line,
    program::{Bookmark, Streamed},
    source::text::{Scanner, ends_line},
    store::Store,
};

/// What a [`Shell`] needs from the interpreter's state.
pub trait ShellHost {
    /// Where `save` puts programs.
    type Store: Store + ?Sized;

    /// The store, or why there is none.
    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind>;

    /// Runs `line` if it is a command of the host's own, and gives `None` if not. It is asked first.
    fn command(&mut self, line: &[u8], output: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        let _ = (line, output);
        None
    }

    /// Whether [`Shell::interrupt`] is to be ignored.
    fn is_break_locked(&self) -> bool {
        false
    }

    /// The stored program to go on with. It is asked for when a host function has returned `Poll::Pending`.
    fn take_chained(&mut self) -> Option<u8> {
        None
    }

    /// Tells that the program has changed or starts again, so that its [`Handler`](crate::Handler)s are void.
    /// `number` is its number in the store, and `free` the bytes that are left for its text.
    fn program_changed(&mut self, number: u8, free: usize) {
        let _ = (number, free);
    }
}

/// The interpreter inside a [`Shell`].
pub type ShellInterpreter<'m, A, S> = Interpreter<'m, A, Streamed<'m, &'m mut [u8], <A as Arithmetic>::Number>, S>;

/// A prompt, with the program that is being edited. [`Builder::shell`] makes one.
#[repr(C)]
pub struct Shell<'m, A: Arithmetic, S> {
    /// The length of the program's text.
    len: usize,
    /// The program's number in the store.
    number: u8,
    activity: Activity,
    /// Where `cont` goes on.
    continuation: Option<Bookmark>,
    /// Where in the text the last error or pause is.
    pointer: Option<usize>,
    debugger: Debugger,
    script: ShellInterpreter<'m, A, S>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Idle,
    /// `NEW` has asked whether it should erase the program.
    Confirming,
    Running,
    /// Running, up to the end of the statement.
    Breaking,
}

impl<'m, A: Arithmetic, S: ShellHost + 'static> Builder<'m, A, S> {
    /// Makes a shell. `text` holds the program as it was typed, but for 87 bytes that are kept
    /// for the line at the prompt. `memory` is as for streaming.
    #[inline(always)]
    pub fn shell(self, text: &'m mut [u8], memory: &'m mut [u8]) -> Result<Shell<'m, A, S>, Error> {
        *text.first_mut().ok_or(ErrorKind::OutOfMemory)? = 0;
        let script = self.streamed(text, memory)?;
        let debugger = Debugger::OFF;
        Ok(Shell { len: 0, number: 0, activity: Activity::Idle, continuation: None, pointer: None, debugger, script })
    }
}

impl<'m, A: Arithmetic, S: ShellHost + 'static> Shell<'m, A, S> {
    /// Takes a typed line, without its line end. Call [`run`](Self::run) next: the line may have started something.
    ///
    /// A line with a mistake changes nothing. While a program runs, the line answers its `input`.
    #[inline(always)]
    pub fn enter(&mut self, line: &[u8], output: &mut impl Write) -> Result<(), Error> {
        self.obey(line, output).map_err(|kind| self.error(kind))
    }

    #[inline(never)]
    fn obey(&mut self, line: &[u8], output: &mut impl Write) -> Result<(), ErrorKind> {
        if self.is_running() {
            self.script.input(line);
            return Ok(());
        }
        (self.pointer, self.script.machine.detail) = (None, crate::error::Detail::NONE);
        let line = arguments::trimmed(line);
        if core::mem::replace(&mut self.activity, Activity::Idle) == Activity::Confirming {
            return if matches!(line, [b'y' | b'Y', ..]) { self.erase() } else { Ok(()) };
        }
        if line.iter().any(|&byte| ends_line(byte)) {
            return Err(ErrorKind::Syntax);
        }
        if let Some(outcome) = self.script.state_mut().command(line, output).or_else(|| self.command(line, output)) {
            return outcome;
        }
        self.place_at_prompt(line)?;
        let mut typed = Scanner::new(&mut self.script.program.source);
        typed.seek(self.len + 1);
        let (label, is_blank) = (typed.label(), ends_line(typed.skip_blanks()));
        if label.is_none() || !is_blank {
            self.check_prompt()?;
        }
        match label {
            Some(label) => self.edit(label, if is_blank { &[] } else { line }),
            None => {
                self.go_on_at(self.len + 1);
                Ok(())
            }
        }
    }

    #[inline(never)]
    fn edit(&mut self, label: Line, line: &[u8]) -> Result<(), ErrorKind> {
        let mut listing = self.listing();
        self.len = listing.replace(label, line).then_some(listing.len).ok_or(ErrorKind::OutOfMemory)?;
        self.restart()
    }

    fn erase(&mut self) -> Result<(), ErrorKind> {
        (self.len, self.number, self.debugger) = (0, 0, Debugger::OFF);
        self.script.machine.clear();
        self.restart()
    }

    /// Whether a program or a line is running, or waits for something.
    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running | Activity::Breaking)
    }

    /// The program, as it was typed.
    pub fn program(&self) -> &[u8] {
        self.script.program.source.get(..self.len).unwrap_or_default()
    }

    /// How many bytes the program can still grow by.
    pub fn free(&self) -> usize {
        listing::capacity(self.script.program.source).saturating_sub(self.len)
    }

    /// The interpreter: for its variables and state, and to answer what [`run`](Self::run) waits for.
    pub fn interpreter(&mut self) -> &mut ShellInterpreter<'m, A, S> {
        &mut self.script
    }

    #[inline(always)]
    fn listing(&mut self) -> Listing<'_, 'm> {
        Listing::new(&mut self.script.program.source, self.len)
    }

    #[inline(never)]
    fn error(&self, kind: ErrorKind) -> Error {
        Error::new(kind, self.script.dialect, self.script.machine.detail)
    }
}

impl<A: Arithmetic, S> core::fmt::Debug for Shell<'_, A, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Shell").field("len", &self.len).finish_non_exhaustive()
    }
}
