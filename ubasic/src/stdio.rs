//! Adapters for `std::io`, and the simplest way to run a script.

use std::io;

use crate::{
    error::{Error, ErrorKind},
    interpreter::{Builder, Status},
    limits::Limits,
};

/// A `std::io` reader or writer as the `embedded-io` one that an interpreter takes.
///
/// ```
/// let mut output = ubasic::FromStd(std::io::stdout());
/// ```
#[derive(Debug)]
pub struct FromStd<T>(pub T);

impl<T> embedded_io::ErrorType for FromStd<T> {
    type Error = io::Error;
}

impl<T: io::Write> embedded_io::Write for FromStd<T> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<T: io::Read> embedded_io::Read for FromStd<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

/// Runs a script to its end, on standard input and output.
///
/// One that starts with `option modern` computes with `f64`, and has 64 MiB for its data. Any other is classic, with
/// 32-bit numbers, room for a million array elements, and 64 KiB for `peek` and `poke`. For anything else, and for host
/// functions that suspend the script, use a [`Builder`](crate::Builder).
#[cfg(feature = "compiler")]
// Two whole interpreters hang on this, and so they are built only for a host that calls it.
#[inline]
pub fn run(script: &str) -> Result<(), Error> {
    const ARRAY_BYTES: usize = 4 << 20;
    /// No character compiles to more than this.
    const CODE_BYTES_PER_CHARACTER: usize = 32;

    #[cfg(feature = "alloc")]
    if Builder::<f64>::new().modern_settings(&mut { script })?.is_some() {
        let limits = Limits::PC.nesting(u8::MAX).gosub_depth(10_000);
        return run_with::<f64>(limits, script, &mut std::vec![0; 64 << 20]);
    }
    run_with::<i32>(Limits::PC, script, &mut std::vec![0; ARRAY_BYTES + script.len() * CODE_BYTES_PER_CHARACTER])
}

#[cfg(feature = "compiler")]
fn run_with<A: crate::number::Arithmetic>(limits: Limits, script: &str, memory: &mut [u8]) -> Result<(), Error> {
    let builder = Builder::<A>::new().limits(limits);
    #[cfg(feature = "input")]
    let builder = builder.terminal_echoes(io::IsTerminal::is_terminal(&io::stdin()));
    #[cfg(feature = "peek-poke")]
    let mut window = std::vec![0; 1 << 16];
    #[cfg(feature = "peek-poke")]
    let builder = builder.memory_window(&mut window);
    let mut interpreter = builder.compile(script, memory)?;
    let mut output = FromStd(crate::console::Console::new(io::stdout()));
    loop {
        match interpreter.run(&mut output, usize::MAX)? {
            Status::Finished => return Ok(()),
            Status::Running | Status::Paused => {}
            Status::NeedsInput => _ = interpreter.read_input(&mut FromStd(io::stdin())),
            Status::Sleeping { millis } => std::thread::sleep(core::time::Duration::from_millis(millis.into())),
            Status::Waiting => {
                interpreter.machine.detail.set("it has suspended the script, which `ubasic::run` cannot resume");
                return Err(interpreter.abort(ErrorKind::HostFailed));
            }
        }
    }
}
