//! A shell as the target of `ubasic upload`.

use embedded_io::Write;

use super::{Activity, Shell, ShellHost, files::NAMES, listing};
use crate::{
    error::{Error, ErrorKind},
    number::{Arithmetic, Scalar},
    upload::{Request, Target},
};

/// A program is gathered behind the zero that ends an empty one, so that half of it is never listed or run.
const START: usize = 1;

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Serves a request of `ubasic upload`. Call [`run`](Self::run) next: the last request starts the stored program.
    ///
    /// The first request stops the program, and the first part of an upload takes its place in memory.
    pub fn serve(&mut self, request: Request<'_>, output: &mut impl Write) -> Result<(), Error> {
        if self.answer(request, output) { self.autostart() } else { Ok(()) }
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn answer(&mut self, request: Request<'_>, output: &mut impl Write) -> bool {
        (self.activity, self.pointer) = (Activity::Idle, None);
        if request.changes_buffer() {
            // Only a medium can fail here, and the text is in memory.
            _ = self.erase();
        }
        request.serve(&mut Upload(self), output)
    }
}

struct Upload<'a, 'm, A: Arithmetic, S>(&'a mut Shell<'m, A, S>);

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

    /// Checks each line as if it were typed: the manifest does not tell of the limits. The modern dialect has none so small.
    #[inline(always)]
    fn check(&mut self, len: usize) -> Result<(), Error> {
        let (shell, end, mut line, mut is_checked) = (&mut *self.0, START + len, 1, false);
        *shell.script.program.buffer().get_mut(end).ok_or(ErrorKind::OutOfMemory)? = 0;
        for offset in START..if shell.is_modern() { START } else { end } {
            match shell.text().get(offset) {
                Some(b'\n') => (line, is_checked) = (line + 1, false),
                Some(b'!'..) if !core::mem::replace(&mut is_checked, true) => {
                    if let Err(kind) = shell.check_line(offset, true) {
                        let mut error = Error::from(kind);
                        error.position.line = line;
                        return Err(error);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}
