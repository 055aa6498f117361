//! Where a script's printing goes.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::panic::RefUnwindSafe;

use embedded_io::{ErrorKind, ErrorType, Write};

use crate::{host::supervisor::without_unwinding, output};

/// A closure gets a longer line in pieces, so that a script cannot fill the host's memory with one.
const LONGEST_LINE: usize = 1 << 16;

#[derive(Clone)]
pub(super) struct SharedPrinter(pub Arc<dyn Fn(&str) + Send + Sync>);

/// Its panic is caught, and is the script's error.
impl RefUnwindSafe for SharedPrinter {}

/// Any writer.
pub(super) trait Sink: Send + Sync {
    fn put(&mut self, bytes: &[u8]) -> bool;
    fn finish(&mut self) -> bool;
}

impl<W: Write + Send + Sync> Sink for W {
    fn put(&mut self, bytes: &[u8]) -> bool {
        output::bytes(self, bytes).is_ok()
    }

    fn finish(&mut self) -> bool {
        self.flush().is_ok()
    }
}

/// A script's own.
pub(super) enum Printer {
    Closure(Box<dyn FnMut(&str) + Send + Sync>),
    Writer(Box<dyn Sink>),
}

/// It collects a line, since the VM writes a few bytes at a time.
pub(super) struct Output<'o> {
    pub own: Option<&'o mut Printer>,
    pub shared: Option<&'o SharedPrinter>,
    pub line: &'o mut Vec<u8>,
    pub is_flushed: bool,
}

impl Output<'_> {
    /// Passes on the first `len` bytes of the line.
    fn pass_on(&mut self, len: usize) -> Result<(), ErrorKind> {
        let bytes = &self.line[..len];
        let is_taken = without_unwinding(|| {
            match (&mut self.own, self.shared) {
                (Some(Printer::Writer(writer)), _) => return writer.put(bytes),
                (Some(Printer::Closure(closure)), _) => closure(&String::from_utf8_lossy(bytes)),
                (None, Some(shared)) => shared.0(&String::from_utf8_lossy(bytes)),
                // Unlike `stdout()`, this is seen by Rust's test harness. It panics if it cannot write.
                #[cfg(feature = "std")]
                (None, None) => std::print!("{}", String::from_utf8_lossy(bytes)),
                #[cfg(not(feature = "std"))]
                (None, None) => {}
            }
            true
        });
        self.line.drain(..len);
        self.is_flushed = false;
        if is_taken == Ok(true) { Ok(()) } else { Err(ErrorKind::Other) }
    }

    #[cold]
    fn flush_all(&mut self) -> Result<(), ErrorKind> {
        if !self.line.is_empty() {
            self.pass_on(self.line.len())?;
        }
        self.is_flushed = true;
        let is_done = match (&mut self.own, self.shared) {
            (Some(Printer::Writer(writer)), _) => without_unwinding(|| writer.finish()) == Ok(true),
            #[cfg(feature = "std")]
            (None, None) => std::io::Write::flush(&mut std::io::stdout()).is_ok(),
            _ => true,
        };
        if is_done { Ok(()) } else { Err(ErrorKind::Other) }
    }
}

impl ErrorType for Output<'_> {
    type Error = ErrorKind;
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        let bytes = &bytes[..bytes.len().min(LONGEST_LINE)];
        let taken = memchr::memchr(b'\n', bytes).map_or(bytes, |end| &bytes[..=end]);
        self.line.extend_from_slice(taken);
        if taken.ends_with(b"\n") {
            self.pass_on(self.line.len())?;
        } else if self.line.len() >= LONGEST_LINE {
            let unfinished = self.line.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
            self.pass_on(self.line.len() - unfinished)?;
        }
        Ok(taken.len())
    }

    #[inline]
    fn flush(&mut self) -> Result<(), ErrorKind> {
        if self.is_flushed && self.line.is_empty() { Ok(()) } else { self.flush_all() }
    }
}
