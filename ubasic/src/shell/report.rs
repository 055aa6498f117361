//! Shows errors and pauses at their place in the text.

use embedded_io::Write;

use super::{Shell, ShellHost, listing};
use crate::{
    error::{Error, ErrorKind},
    flash::rom,
    number::Arithmetic,
    output,
    source::text::ends_line,
};

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// Writes the error that [`enter`](Self::enter) or [`run`](Self::run) has just given, and its
    /// line with a caret under the place.
    pub fn report(&self, error: &Error, output: &mut impl Write) -> Result<(), ErrorKind> {
        if error.kind() != ErrorKind::Break || self.script.dialect.grammar().break_is_error {
            output::constant(output, rom!("error "))?;
            output::unsigned(output, error.number().into())?;
            if cfg!(feature = "error-texts") {
                output::constant(output, rom!(": "))?;
                error.cause.text().try_for_each(|byte| output::byte(output, byte))?;
            }
        } else {
            output::constant(output, rom!("break"))?;
        }
        if !error.detail().is_empty() {
            output::constant(output, rom!(": "))?;
            output::bytes(output, error.detail().as_bytes())?;
        }
        #[cfg(feature = "alloc")]
        if self.is_modern() {
            return self.report_place(error, output);
        }
        if let Some(label) = error.position.label() {
            output::constant(output, rom!(" in line "))?;
            output::unsigned(output, label)?;
        }
        if let name @ [_, ..] = error.program.bytes() {
            output::constant(output, rom!(" in "))?;
            output::bytes(output, name)?;
        }
        output::byte(output, b'\n')?;
        self.point(output)
    }

    pub(super) fn point(&self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let text = self.text();
        let Some(before) = self.pointer.and_then(|offset| text.get(..offset)) else { return Ok(()) };
        let start = before.iter().rposition(|&byte| ends_line(byte)).map_or(0, |end| end + 1);
        listing::write_line(text, start, output)?;
        for &byte in before.get(start..).unwrap_or_default().iter().filter(|&byte| byte & 0xc0 != 0x80) {
            output::byte(output, if byte == b'\t' { byte } else { b' ' })?;
        }
        output::constant(output, rom!("^\n"))
    }
}
