//! Fetches the programs that `gosub "name"` names, before anything runs.

use core::ops::Range;

use super::{Shell, ShellHost};
use crate::{
    error::ErrorKind,
    number::Arithmetic,
    source::{path::ProgramPath, shelf::HAS_SHELF, text::ends_line},
};

/// The first quoted name after a `gosub`, from `start` on. One in a remark counts too, which does no harm.
fn next_name(text: &[u8], mut start: usize) -> Option<Range<usize>> {
    loop {
        let quote = start + text.get(start..)?.iter().position(|&byte| byte == b'"')?;
        let (before, after) = text.split_at_checked(quote + 1)?;
        start = quote + 1;
        let mut word = before.iter().rev().skip(1).skip_while(|byte| !byte.is_ascii_graphic());
        if b"gosub".iter().rev().all(|letter| word.next().is_some_and(|byte| byte.eq_ignore_ascii_case(letter))) {
            return Some(start..start + after.iter().position(|&byte| byte == b'"' || ends_line(byte))?);
        }
    }
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Shelves all that the program and `prompt` can reach. What the prompt names is read anew, as its
    /// file may have changed. A program that cannot be had is an error only where it is called.
    pub(super) fn fetch_subprograms(&mut self, prompt: &[u8]) {
        let Some(has_fetched) = self.has_fetched.get().filter(|_| HAS_SHELF) else { return };
        let start = self.listing().end_with_prompt(prompt);
        let mut done = self.shelf().records().count();
        if !has_fetched {
            self.fetch_named(0..self.len, 0..0, start, false);
        }
        self.fetch_named(self.len + 1..self.len + 1 + prompt.len(), 0..0, start, has_fetched);
        while let Some((_, record)) = { self.shelf().records().nth(done) } {
            self.fetch_named(record.text, record.path, start, false);
            done += 1;
        }
        self.has_fetched.set(true);
    }

    /// For each name in `text`, whose own path is at `caller`. The room from `start` on is free.
    fn fetch_named(&mut self, text: Range<usize>, caller: Range<usize>, start: usize, is_anew: bool) {
        let (shelf, host) = (&mut self.script.program.text.source, &mut *self.script.machine.environment.state);
        let mut offset = 0;
        while let Some(name) = next_name(shelf.bytes(text.clone()), offset) {
            offset = name.end;
            let name = shelf.bytes(text.start + name.start..text.start + name.end);
            let Some(path) = ProgramPath::new(shelf.bytes(caller.clone()), name) else { continue };
            if (is_anew || shelf.record_of(&path).is_none())
                && let Err(kind) = shelf.add(&path, start, |room| host.load_subprogram(path.as_bytes(), room))
                && kind != ErrorKind::UnknownProgram
            {
                _ = shelf.replace_missing(Err(kind));
            }
        }
    }
}
