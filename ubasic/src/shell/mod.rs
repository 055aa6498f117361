//! An interactive BASIC computer: numbered lines are stored, and others run at once.
//!
//! A [`Shell`] never blocks, and allocates only for the modern dialect. docs/shell.md describes its commands.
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
#[cfg(feature = "alloc")]
mod modern;
mod report;
mod running;
mod subprograms;
mod terminal;
mod uploading;

pub use commands::COMMANDS;
use embedded_io::Write;
use listing::Listing;
use running::Debugger;
pub use terminal::{LineEnd, Terminal, Typed};

use crate::{
    compiler::Order,
    error::{Detail, Error, ErrorKind, Line},
    feature::{Gated, SMALL_CHIP, gated},
    interpreter::{Builder, Interpreter},
    number::Arithmetic,
    program::{Bookmark, Streamed},
    source::{
        path::stem,
        shelf::Shelved,
        text::{Scanner, ends_line},
    },
    store::Store,
};

/// What a [`Shell`] needs from the interpreter's state.
pub trait ShellHost {
    /// Where `save` puts programs.
    type Store: Store + ?Sized;

    /// The store, or why there is none.
    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind>;

    /// Copies the program that `gosub "path"` calls to the start of `buffer`, and gives its size. The path
    /// leads from the root, with `/` between its parts. By default it is a name in the store, with or without `.bas`.
    fn load_subprogram(&mut self, path: &[u8], buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        let store = self.store()?;
        let number = store.find(path).or_else(|_| store.find(stem(path)))?;
        store.load(number, buffer)
    }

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
    /// Whether the line numbers rise, so that a typed line finds its place without a pass over the text.
    is_in_order: Gated<bool, { !SMALL_CHIP as usize }>,
    /// Whether the program's subprograms are on the shelf.
    has_fetched: gated!(bool, "subprograms"),
    /// Where `cont` goes on.
    continuation: Option<Bookmark>,
    /// Where in the text the last error or pause is.
    pointer: Option<usize>,
    debugger: Debugger,
    #[cfg(feature = "alloc")]
    console: modern::Console,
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
    /// No line has been taken since a break. An upload begins with one.
    Broken,
    /// An upload has stopped the program, which is still whole.
    Held,
    /// An upload has taken the program's place.
    Uploading,
}

impl<'m, A: Arithmetic, S: ShellHost + 'static> Builder<'m, A, S> {
    /// Makes a shell. `text` holds the program as it was typed, but for 87 bytes that are kept
    /// for the line at the prompt, and while it runs also the programs that it calls. `memory` is as for streaming.
    /// The modern dialect keeps its variables and calls there too: with `Limits::PC`, it needs 18 KiB or more.
    pub fn shell(self, text: &'m mut [u8], memory: &'m mut [u8]) -> Result<Shell<'m, A, S>, Error> {
        *text.first_mut().ok_or(ErrorKind::OutOfMemory)? = 0;
        #[cfg(feature = "alloc")]
        let lent = memory.len();
        let mut script = self.streamed(text, memory)?;
        script.program.text.source.clear();
        #[cfg_attr(not(feature = "alloc"), allow(unused_mut))]
        let mut shell = Shell {
            len: 0,
            number: 0,
            activity: Activity::Idle,
            is_in_order: Gated::new(true),
            has_fetched: Gated::new(false),
            continuation: None,
            pointer: None,
            debugger: Debugger::OFF,
            #[cfg(feature = "alloc")]
            console: modern::Console::default(),
            script,
        };
        #[cfg(feature = "alloc")]
        if shell.is_modern() {
            shell.open_console(lent)?;
        }
        Ok(shell)
    }
}

impl<'m, A: Arithmetic, S: ShellHost + 'static> Shell<'m, A, S> {
    /// Takes a typed line, without its line end. Call [`run`](Self::run) next: the line may have started something.
    ///
    /// A line with a mistake changes nothing. While a program runs, the line answers its `input`.
    pub fn enter(&mut self, line: &[u8], output: &mut impl Write) -> Result<(), Error> {
        if self.activity == Activity::Uploading && !matches!(line, [b'#', ..]) {
            // The upload is cut off. In an empty memory, one line and `save` would replace the stored program.
            _ = self.load_autostart();
            self.activity = Activity::Idle;
        }
        // A damaged request of an upload comes here as a mistake, which must not keep the program from going on.
        let after_mistake = if self.activity == Activity::Confirming { Activity::Idle } else { self.activity };
        #[cfg(feature = "alloc")]
        if self.is_modern() && !self.is_running() && !line.iter().any(|&byte| ends_line(byte)) {
            (self.activity, self.script.machine.detail) = (Activity::Idle, Detail::NONE);
            return self.enter_modern(line, output).inspect_err(|_| self.activity = after_mistake);
        }
        self.obey(line, output).map_err(|kind| {
            self.activity = after_mistake;
            self.script.machine.remember_error(self.script.dialect.cause(kind).number, None);
            self.error(kind)
        })
    }

    fn is_modern(&self) -> bool {
        self.script.dialect.grammar().has_frames
    }

    /// Runs `line` if it is a command of the host's or of the shell's.
    #[inline(always)]
    fn any_command(&mut self, line: &[u8], output: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        self.script.state_mut().command(line, output).or_else(|| self.command(line, output))
    }

    #[inline(always)]
    fn clear_variables(&mut self) {
        self.script.machine.clear();
        #[cfg(feature = "alloc")]
        if self.is_modern() {
            // The same memory was enough when the shell was made.
            _ = self.clear_console();
        }
    }

    fn obey(&mut self, line: &[u8], output: &mut impl Write) -> Result<(), ErrorKind> {
        if self.is_running() {
            self.script.input(line);
            return Ok(());
        }
        (self.pointer, self.script.machine.detail) = (None, Detail::NONE);
        let line = arguments::trimmed(line);
        if core::mem::replace(&mut self.activity, Activity::Idle) == Activity::Confirming {
            return if matches!(line, [b'y' | b'Y', ..]) { self.erase() } else { Ok(()) };
        }
        if line.iter().any(|&byte| ends_line(byte)) {
            return Err(ErrorKind::Syntax);
        }
        if let Some(outcome) = self.any_command(line, output) {
            return outcome;
        }
        self.place_at_prompt(line)?;
        let mut typed = Scanner::new(self.script.program.buffer());
        typed.seek(self.len + 1);
        let (label, is_blank) = (typed.label(), ends_line(typed.skip_blanks()));
        if label.is_none() {
            self.fetch_subprograms(line);
        }
        if label.is_none() || !is_blank {
            self.check_line(self.len + 1, label.is_some())?;
        }
        match label {
            Some(label) => self.edit(label, if is_blank { &[] } else { line }),
            None => {
                self.go_on_at(self.len + 1);
                Ok(())
            }
        }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn edit(&mut self, label: Line, line: &[u8]) -> Result<(), ErrorKind> {
        let (is_in_order, later_counts) = (self.is_in_order(), self.script.dialect.grammar().sorts_lines);
        let mut listing = self.listing();
        let place = if is_in_order { listing.place_in_order(label) } else { listing.place_of(label, later_counts) };
        self.len = listing.replace(place, line).then_some(listing.len).ok_or(ErrorKind::OutOfMemory)?;
        self.restart()
    }

    fn erase(&mut self) -> Result<(), ErrorKind> {
        (self.len, self.number, self.debugger) = (0, 0, Debugger::OFF);
        self.is_in_order.set(true);
        self.clear_variables();
        self.restart()
    }

    /// Puts `program` in place of the one that is being edited, and stops that. It keeps its name in the
    /// store, and the variables stay. If it does not fit, nothing changes.
    pub fn set_program(&mut self, program: &[u8]) -> Result<(), Error> {
        (self.pointer, self.script.machine.detail) = (None, Detail::NONE);
        self.store_program(program).map_err(|kind| self.error(kind))?;
        self.activity = Activity::Idle;
        Ok(())
    }

    fn store_program(&mut self, program: &[u8]) -> Result<(), ErrorKind> {
        let text = &mut **self.script.program.buffer();
        let room = text.get_mut(..listing::capacity(text)).and_then(|room| room.get_mut(..program.len()));
        room.ok_or(ErrorKind::OutOfMemory)?.iter_mut().zip(program).for_each(|(slot, &byte)| *slot = byte);
        self.adopt(program.len())
    }

    /// Makes the first `len` bytes of the text the program.
    fn adopt(&mut self, len: usize) -> Result<(), ErrorKind> {
        self.len = len;
        self.len = self.listing().tidy();
        let rises = !SMALL_CHIP && self.listing().rises();
        self.is_in_order.set(rises);
        self.restart()
    }

    fn is_in_order(&self) -> bool {
        Order::ALWAYS_RISES || self.is_in_order.get() == Some(true)
    }

    /// Whether a program or a line is running, or waits for something.
    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running | Activity::Breaking)
    }

    /// The program, as it was typed.
    pub fn program(&self) -> &[u8] {
        self.text().get(..self.len).unwrap_or_default()
    }

    /// How many bytes the program can still grow by.
    pub fn free(&self) -> usize {
        listing::capacity(self.text()).saturating_sub(self.len)
    }

    /// The interpreter: for its variables and state, and to answer what [`run`](Self::run) waits for.
    pub fn interpreter(&mut self) -> &mut ShellInterpreter<'m, A, S> {
        &mut self.script
    }

    fn listing(&mut self) -> Listing<'_, 'm> {
        Listing::new(self.script.program.buffer(), self.len)
    }

    fn text(&self) -> &[u8] {
        self.script.program.text.source.source
    }

    fn shelf(&mut self) -> &mut Shelved<&'m mut [u8]> {
        &mut self.script.program.text.source
    }

    /// The error of a command, which may be a mistake in the modern program that it has tried to start.
    #[inline(always)]
    fn refusal(&mut self, kind: ErrorKind) -> Error {
        #[cfg(feature = "alloc")]
        if let Some(mistake) = self.console.refusal.take() {
            return mistake;
        }
        self.error(kind)
    }

    fn error(&self, kind: ErrorKind) -> Error {
        Error::new(self.script.dialect.cause(kind), self.script.machine.detail)
    }
}

impl<A: Arithmetic, S> core::fmt::Debug for Shell<'_, A, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Shell").field("len", &self.len).finish_non_exhaustive()
    }
}
