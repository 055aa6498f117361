//! What a script prints, on its way to the output.

use bytemuck::Pod;
use embedded_io::{ErrorKind as IoError, ErrorType, Write};

use crate::{
    error::ErrorKind,
    feature::SMALL_CHIP,
    number::{Arithmetic, Scalar},
    output,
    program::Instructions,
    vm::{Environment, Machine, reading::take_payload},
};

/// The most spaces that one `tab` writes, which bounds the work of one instruction.
const WIDEST_TAB: usize = 32_767;
const COLUMN_WIDTH: u8 = 10;
const FORM_FEED: u8 = 12;

/// Evaluates `$print` with `$sink` as where the machine's text goes. Without devices that is the output itself, so
/// that a chip links no second copy of what writes to it.
macro_rules! printing {
    ($environment:expr, $output:ident, |$sink:ident| $print:expr) => {
        if $crate::feature::Feature::DEVICES.is_on() {
            let $sink =
                &mut $crate::vm::operations::print::Printer { environment: &mut $environment, output: &mut *$output };
            $print
        } else {
            let $sink = &mut *$output;
            $print
        }
    };
}
pub(in crate::vm) use printing;

pub(in crate::vm) struct Printer<'p, 'm, S, W> {
    pub environment: &'p mut Environment<'m, S>,
    pub output: &'p mut W,
}

impl<S, W> ErrorType for Printer<'_, '_, S, W> {
    type Error = IoError;
}

impl<S, W: Write> Write for Printer<'_, '_, S, W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<usize, IoError> {
        let (Some(devices), Some(&byte)) =
            (self.environment.devices.as_mut().filter(|devices| devices.is_used), bytes.first())
        else {
            return self.output.write(bytes).map_err(|_| IoError::Other);
        };
        devices.column = match byte {
            b'\n' | b'\r' | FORM_FEED => 0,
            // The bytes that continue a UTF-8 character take no column.
            0x80..0xc0 => devices.column,
            _ => (devices.column + 1) % COLUMN_WIDTH,
        };
        if !(devices.divert)(self.environment.state, byte) {
            output::byte(self.output, byte).map_err(|_| IoError::Other)?;
        }
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), IoError> {
        self.output.flush().map_err(|_| IoError::Other)
    }
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(in crate::vm) fn print_text(
        &mut self,
        program: &mut impl Instructions,
        output: &mut impl Write,
    ) -> Result<(), ErrorKind> {
        let mut len = usize::from(self.current.cd);
        self.charge_memory(len);
        while len > 0 {
            if SMALL_CHIP {
                let byte = program.payload(self.address)?;
                (self.address, len) = (self.address.wrapping_add(1), len - 1);
                self.print_byte(byte, output)?;
            } else {
                let mut chunk = [0; 32];
                let filled = chunk.get_mut(..len.min(32)).unwrap_or_default();
                take_payload(program, &mut self.address, filled)?;
                printing!(self.environment, output, |sink| output::bytes(sink, filled))?;
                len -= filled.len();
            }
        }
        Ok(())
    }

    pub(super) fn print_byte(&mut self, byte: u8, output: &mut impl Write) -> Result<(), ErrorKind> {
        printing!(self.environment, output, |sink| output::byte(sink, byte))
    }

    pub(super) fn print_number(&mut self, number: A::Number, output: &mut impl Write) -> Result<(), ErrorKind> {
        printing!(self.environment, output, |sink| number.print(sink))
    }

    pub(in crate::vm) fn tab(&mut self, count: A::Number, output: &mut impl Write) -> Result<(), ErrorKind> {
        let count = if count < A::Number::ZERO { 0 } else { count.to_index() };
        self.charge(count);
        if count > WIDEST_TAB {
            return Err(ErrorKind::BadValue);
        }
        (0..count).try_for_each(|_| self.print_byte(b' ', output))
    }

    pub(super) fn next_column(&mut self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let column = self.environment.devices.as_ref().map_or(0, |devices| devices.column);
        (column..COLUMN_WIDTH).try_for_each(|_| self.print_byte(b' ', output))
    }
}
