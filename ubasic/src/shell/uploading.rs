//! A shell as the target of `ubasic upload`.

use embedded_io::Write;

use super::{Activity, Shell, ShellHost, files::NAMES, listing};
use crate::{
    error::{Error, ErrorKind, Line},
    number::{Arithmetic, Scalar},
    upload::{Request, Target},
};

/// A program is gathered behind the zero that ends an empty one, so that half of it is never listed or run.
const START: usize = 1;

/// A mistake and its line, in a few registers.
type Verdict = Result<(), (ErrorKind, Line)>;

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Serves a request of `ubasic upload`. Call [`run`](Self::run) next: the last request starts a program.
    ///
    /// The first request stops the program, and the first part of an upload takes its place in memory.
    pub fn serve(&mut self, request: Request<'_>, output: &mut impl Write) -> Result<(), Error> {
        self.make_way(request.changes_buffer());
        // Compiling needs the most stack, so it is done outside the frame of `answer`.
        let verdict = request.stored_len().map_or(Ok(()), |len| self.check_upload(len, request.has_name()));
        if self.answer(request, verdict, output) { self.end_upload() } else { Ok(()) }
    }

    /// Whether an upload has stopped the program or has taken its place, and has not ended.
    pub fn is_uploading(&self) -> bool {
        matches!(self.activity, Activity::Held | Activity::Uploading)
    }

    /// Does what an upload's last request would. Call this if the line falls silent during one, and then [`run`](Self::run).
    ///
    /// A program that the upload has only stopped goes on. If the memory holds none, the stored one starts as at power-up.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn end_upload(&mut self) -> Result<(), Error> {
        match core::mem::replace(&mut self.activity, Activity::Idle) {
            _ if self.len == 0 => self.autostart(),
            Activity::Held => {
                self.continue_program().or_else(|_| self.run_from_start()).map_err(|kind| self.refusal(kind))
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn make_way(&mut self, changes_buffer: bool) {
        if self.is_running() {
            // In the middle of a statement, there is no place to go on from.
            self.continuation = None;
        }
        self.pointer = None;
        if changes_buffer {
            // Only a medium can fail here, and the text is in memory.
            _ = self.erase();
            self.activity = Activity::Uploading;
        } else if self.is_running() || self.activity == Activity::Broken {
            self.activity = Activity::Held;
        }
    }

    /// Checks each line as if it were typed, or a modern text as a whole: the manifest does not tell of the limits.
    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn check_upload(&mut self, len: usize, has_name: bool) -> Verdict {
        let (end, mut line, mut is_checked) = (START.saturating_add(len), 1, false);
        *self.script.program.buffer().get_mut(end).ok_or((ErrorKind::OutOfMemory, 0))? = 0;
        #[cfg(feature = "alloc")]
        if self.is_modern() && has_name {
            // It may be a part of another, and use that one's names.
            return Ok(());
        } else if self.is_modern() {
            let own_line = |error: &Error| if error.program.bytes().is_empty() { error.position.line } else { 0 };
            return self.check_modern(START..end).map_err(|error| (error.kind(), own_line(&error)));
        }
        for offset in START..end {
            match self.text().get(offset) {
                Some(b'\n') => (line, is_checked) = (line + 1, false),
                Some(b'!'..) if !core::mem::replace(&mut is_checked, true) => {
                    self.check_line(offset, true).map_err(|kind| (kind, line))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn answer(&mut self, request: Request<'_>, verdict: Verdict, output: &mut impl Write) -> bool {
        request.serve(&mut Upload(self, verdict), output)
    }
}

struct Upload<'a, 'm, A: Arithmetic, S>(&'a mut Shell<'m, A, S>, Verdict);

impl<A: Arithmetic, S: ShellHost + 'static> Target for Upload<'_, '_, A, S> {
    type Store = S::Store;
    const TAKES_IMAGES: bool = false;
    const TAKES_NAMES: bool = NAMES;

    fn parts(&mut self) -> Result<(&mut [u8], &mut S::Store), ErrorKind> {
        let text = &mut **self.0.script.program.buffer();
        let room = text.get_mut(START..START + listing::capacity(text)).unwrap_or_default();
        Ok((room, self.0.script.machine.environment.state.store()?))
    }

    fn write_manifest(&mut self, output: &mut impl Write) -> Result<(), Error> {
        let script = &self.0.script;
        Ok(script.program.settings.vocabulary.export(script.dialect.code(), A::Number::KIND, output)?)
    }

    fn check(&mut self, _: usize) -> Result<(), Error> {
        self.1.map_err(|(kind, line)| {
            let mut error = Error::from(kind);
            error.position.line = line;
            error
        })
    }
}
