//! What a script prints, on its way to the output.

use embedded_io::{ErrorKind, ErrorType, Write};

use super::Environment;
use crate::output;

/// What pahlbasic's `print` and `clear` need from the host.
pub(crate) struct Devices<S> {
    /// Takes a byte for a display, or gives false to leave it to the output.
    pub divert: fn(&mut S, u8) -> bool,
    pub clear: fn(&mut S),
    /// How far the output is past the last tenth column.
    pub column: u8,
    /// Other dialects print without looking at each byte.
    pub is_used: bool,
}

pub(super) struct Printer<'p, 'm, S, W> {
    environment: &'p mut Environment<'m, S>,
    output: &'p mut W,
}

impl<'p, 'm, S, W> Printer<'p, 'm, S, W> {
    #[inline(always)]
    pub fn new(environment: &'p mut Environment<'m, S>, output: &'p mut W) -> Self {
        Self { environment, output }
    }
}

impl<S, W> ErrorType for Printer<'_, '_, S, W> {
    type Error = ErrorKind;
}

impl<S, W: Write> Write for Printer<'_, '_, S, W> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        let (Some(devices), Some(&byte)) =
            (self.environment.devices.as_mut().filter(|devices| devices.is_used), bytes.first())
        else {
            return self.output.write(bytes).map_err(|_| ErrorKind::Other);
        };
        devices.column = match byte {
            b'\n' | b'\r' | 12 => 0,
            // The bytes that continue a UTF-8 character take no column.
            0x80..0xc0 => devices.column,
            _ => (devices.column + 1) % 10,
        };
        if !(devices.divert)(self.environment.state, byte) {
            output::byte(self.output, byte).map_err(|_| ErrorKind::Other)?;
        }
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        self.output.flush().map_err(|_| ErrorKind::Other)
    }
}

/// Evaluates to a `&mut` of where a machine's text goes. Without the pahl dialect that is the output itself.
#[cfg(feature = "pahl")]
macro_rules! printer {
    ($machine:ident, $output:ident) => {
        &mut $crate::vm::printer::Printer::new(&mut $machine.environment, &mut *$output)
    };
}

#[cfg(not(feature = "pahl"))]
macro_rules! printer {
    ($machine:ident, $output:ident) => {
        &mut *$output
    };
}

pub(super) use printer;
