//! The short form of an error, for devices.

use embedded_io::Write;

use crate::{
    error::{Error, ErrorKind},
    flash::rom,
};

impl Error {
    /// Writes `error N at sourceline: L (B?) in program NAME`, then `: ` and the meaning if the
    /// `error-texts` feature is on, then a line end. Unlike `Display`, this links no `core::fmt`.
    pub fn write_terse(&self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let mut form = rom!("error # at sourceline: # (#?) in program ");
        let mut numbers = (self.number().into(), self.position.line, self.position.label_or_zero);
        while let byte @ 1.. = form.take() {
            if byte == b'#' {
                super::unsigned(output, numbers.0)?;
                numbers = (numbers.1, numbers.2, 0);
            } else {
                super::byte(output, byte)?;
            }
        }
        match self.program.bytes() {
            [] => super::constant(output, rom!("main"))?,
            name => super::bytes(output, name)?,
        }
        if cfg!(feature = "error-texts") {
            super::constant(output, rom!(": "))?;
            self.cause.text().try_for_each(|byte| super::byte(output, byte))?;
        }
        if let Some(Some(feature)) = self.detail.feature.get() {
            super::constant(output, rom!(": "))?;
            feature.name().try_for_each(|byte| super::byte(output, byte))?;
        }
        super::byte(output, b'\n')
    }
}
