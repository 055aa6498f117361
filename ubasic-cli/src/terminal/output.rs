//! Where the script's text goes.

use std::io::{self, BufWriter, Write};

use anyhow::{Context, Result};
use ubasic::embedded_io;

/// Buffered output, which keeps the cause of a failure.
pub struct Output {
    buffer: BufWriter<Box<dyn Write>>,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new(sink: impl Write + 'static) -> Self {
        Self { buffer: BufWriter::with_capacity(1 << 16, Box::new(sink)), failure: None }
    }

    pub fn flush_all(&mut self) -> Result<()> {
        self.failure.take().map_or_else(|| self.buffer.flush(), Err).context("cannot write the output")
    }

    fn keep(&mut self, result: io::Result<()>) -> Result<(), embedded_io::ErrorKind> {
        result.map_err(|error| self.failure.insert(error).kind().into())
    }
}

impl embedded_io::ErrorType for Output {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        let written = self.buffer.write_all(bytes);
        self.keep(written).map(|()| bytes.len())
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        let flushed = self.buffer.flush();
        self.keep(flushed)
    }
}
