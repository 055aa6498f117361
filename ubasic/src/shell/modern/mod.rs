//! The shell of the modern dialect.
//!
//! Each typed statement is compiled anew together with the whole program, and runs in a frame above whatever is paused.
//! The main program's variables keep their places meanwhile, and so their values.

mod includes;
mod running;
mod showing;

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use embedded_io::Write;
use includes::{Included, Programs};
use running::Pause;

use super::{Shell, ShellHost, listing};
use crate::{
    bytecode::framed::Layout,
    error::{Error, ErrorKind, Line},
    image::{LineTable, Translation},
    modern::{
        Numbers, Pins,
        headroom::{for_text, for_words, is_free},
        prompt::{self, Definition},
    },
    number::{Arithmetic, Scalar},
    program::{Instructions, Seal},
    source::text::Scanner,
};

/// So that a program that is saved runs by itself.
const FIRST_LINE: &[u8] = b"option modern\n";
/// The most variables that the main program and the prompt may have.
const MOST_GLOBALS: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Console {
    /// The lines of a block that is still open.
    pending: Vec<u8>,
    pins: Pins,
    /// The texts that the current code is made of, which its errors point into.
    program: Vec<u8>,
    typed: Vec<u8>,
    included: Vec<Included>,
    /// Where each procedure of that code starts.
    starts: Vec<usize>,
    /// Whether the code that runs is a typed statement's.
    is_typed: bool,
    /// Whether the place of the next datum is one of the current program.
    knows_data: bool,
    pause: Option<Box<Pause>>,
    /// Why a command could not start the program, which says more than its kind.
    pub refusal: Option<Error>,
}

/// The number that starts a line for the program, as opposed to one that starts a sum, and whether more follows it.
fn line_number(mut line: &[u8]) -> Option<(Line, bool)> {
    let mut text = Scanner::new(&mut line);
    text.seek(0);
    let (label, end) = (text.label()?, text.offset);
    let rest = line[end..].trim_ascii_start();
    let word = rest.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').next().unwrap_or_default();
    let is_operator =
        ["and", "or", "xor", "mod", "shl", "shr"].iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes()));
    let is_statement = rest.len() < line.len() - end && !is_operator && (rest.starts_with(b"'") || !word.is_empty());
    (is_statement || rest.is_empty()).then_some((label, is_statement))
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Whether the last line has left a block or a procedure open, so that the next belongs to it. Only the modern
    /// dialect has these. [`interrupt`](Self::interrupt) drops it.
    pub fn is_continued(&self) -> bool {
        !self.console.pending.is_empty()
    }

    pub(super) fn drop_pending(&mut self) {
        self.console.pending.clear();
    }

    /// `memory` is how many bytes the shell was lent.
    pub(super) fn open_console(&mut self, memory: usize) -> Result<(), ErrorKind> {
        self.console.pins = Pins::new(MOST_GLOBALS.min(memory / 64));
        self.clear_console()
    }

    pub(super) fn clear_console(&mut self) -> Result<(), ErrorKind> {
        let globals = self.console.pins.room;
        (self.console.pins, self.console.pause, self.console.knows_data) = (Pins::new(globals), None, false);
        self.script.machine.restart_frames(Layout { globals, largest_frame: u8::MAX, ..Layout::EMPTY })
    }

    /// The program has changed, or starts again.
    pub(super) fn forget_code(&mut self) {
        (self.console.pause, self.console.knows_data) = (None, false);
        self.console.included.clear();
    }

    pub(super) fn enter_modern(&mut self, line: &[u8], output: &mut impl Write) -> Result<(), Error> {
        if !self.is_continued() {
            let trimmed = line.trim_ascii();
            if !self.starts_with_variable(trimmed)
                && let Some(outcome) = self.any_command(trimmed, output)
            {
                return outcome.map_err(|kind| self.refusal(kind));
            } else if let Some((label, is_statement)) = line_number(trimmed)
                && (is_statement || !self.listing().place_of(label, false).is_empty())
            {
                let stored = match self.len {
                    0 => self.store_program(&[FIRST_LINE, trimmed, b"\n"].concat()),
                    _ => self.edit(label, if is_statement { trimmed } else { &[] }),
                };
                return stored.map_err(|kind| self.error(kind));
            } else if trimmed.is_empty() {
                return Ok(());
            }
        }
        self.take_line(line)
    }

    /// Whether the first word is used as a variable, although it may be a command's too.
    fn starts_with_variable(&self, line: &[u8]) -> bool {
        let (word, rest) = line.split_at(line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
        match rest.trim_ascii_start() {
            _ if matches!(rest, [b'$' | b'0'..=b'9' | 0x80..=u8::MAX, ..]) => true,
            [b'+' | b'-' | b'*' | b'/', b'=', ..] => true,
            [operator, ..] if b"+-*/\\^&|<>".contains(operator) => {
                self.console.pins.names().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
            }
            _ => false,
        }
    }

    /// Makes sure of the room for the words, for the copies of the texts, `more` among them, and for the pins. Those come before
    /// the compiler's own checks.
    fn ensure_heap(&self, more: &[u8]) -> Result<(), ErrorKind> {
        let Console { pending, included, pins, .. } = &self.console;
        let texts = included.iter().map(|file| &file.text[..]).chain([self.program(), pending, more]);
        let words = for_words(self.script.program.settings.vocabulary.entries().count());
        if is_free(words + texts.map(for_text).sum::<usize>() + pins.heap_bytes()) {
            Ok(())
        } else {
            Err(ErrorKind::OutOfMemory)
        }
    }

    /// A line whose mistake shows at once is dropped, and the block around it stays open.
    fn take_line(&mut self, line: &[u8]) -> Result<(), Error> {
        self.ensure_heap(line).map_err(|kind| self.error(kind))?;
        self.console.program = if self.len == 0 { FIRST_LINE } else { self.program() }.into();
        self.console.typed = [&self.console.pending, line, b"\n"].concat();
        let (settings, typed) = (self.script.program.settings, self.console.typed.clone());
        let read = prompt::read(&mut self.programs(), &typed, &settings);
        if read.is_err() && line.trim_ascii().is_empty() {
            self.drop_pending();
        }
        match read? {
            Some(definitions) => {
                self.drop_pending();
                self.take_statements(&typed, definitions)
            }
            None => {
                self.console.pending = typed;
                Ok(())
            }
        }
    }

    fn take_statements(&mut self, typed: &[u8], mut definitions: Vec<Definition>) -> Result<(), Error> {
        let mut new_program = self.console.program.clone();
        // The last goes in first, so that the places of the others still hold.
        definitions.sort_by_key(|definition| definition.place.start);
        for Definition { text, place } in definitions.iter().rev() {
            let end = place.end.min(new_program.len());
            new_program.splice(place.start..end, text.iter().copied());
            // The old definition leaves its lines behind, so that errors keep their line numbers.
            self.console.program[place.clone()]
                .iter_mut()
                .filter(|byte| !b"\r\n".contains(byte))
                .for_each(|byte| *byte = b' ');
        }
        let paused = self
            .console
            .pause
            .as_ref()
            .filter(|_| definitions.is_empty())
            .map(|pause| (pause.procedure, pause.depth.base));
        let mut pins = self.console.pins.clone();
        let (translation, first_datum) = self.compile(Some(typed), &mut pins, paused)?;
        if !definitions.is_empty() {
            self.store_program(&new_program).map_err(|kind| self.error(kind))?;
        }
        self.console.pins = pins;
        self.start_typed(translation, first_datum).map_err(|kind| self.error(kind))?;
        self.console.knows_data = definitions.is_empty();
        Ok(())
    }

    /// Whether the text in `range` of the buffer would start. The shell must be empty, and stays so.
    pub(super) fn check_modern(&mut self, range: Range<usize>) -> Result<(), Error> {
        self.ensure_heap(&self.text()[range.clone()])?;
        self.console.program = self.text()[range].into();
        let compiled = self.compile(None, &mut self.console.pins.clone(), None);
        (self.console.program, self.console.included) = (Vec::new(), Vec::new());
        let (translation, _) = compiled?;
        let started = self.script.machine.restart_frames(translation.image().layout());
        let array_bytes = translation.certain_elements().saturating_mul(size_of::<A::Number>());
        let arrays_fit = array_bytes <= self.script.machine.frames()?.heap_bytes();
        self.clear_console()?;
        Ok(started.and(if arrays_fit { Ok(()) } else { Err(ErrorKind::OutOfMemory) })?)
    }

    /// Also gives the address of the first datum.
    fn compile(
        &mut self,
        typed: Option<&[u8]>,
        pins: &mut Pins,
        paused: Option<(usize, usize)>,
    ) -> Result<(Translation, usize), Error> {
        let settings = self.script.program.settings;
        let compilation = prompt::compile(&mut self.programs(), typed, &settings, Numbers::of::<A>(), (pins, paused))?;
        let assembly = compilation.assembly()?;
        let mut translation = Translation::new(assembly, A::Number::KIND, &settings, LineTable::Keep);
        translation.seal_with(Seal::of(self.console.program.iter().copied()));
        self.console.starts.clone_from(&assembly.starts);
        Ok((translation, assembly.data[0]))
    }

    fn programs(&mut self) -> Programs<'_, S> {
        let room = listing::capacity(self.text());
        Programs::new(&self.console.program, &mut self.console.included, self.script.machine.environment.state, room)
    }
}
