//! Writes the manifest of a host. docs/image-format.md specifies it.

use embedded_io::Write;

use super::Vocabulary;
use crate::{
    error::ErrorKind,
    feature::{EXTERNAL_WORDS, Feature},
    flash::rom,
    number::NumberKind,
    output,
};

impl Vocabulary<'_> {
    pub fn export(self, dialect: u8, number: NumberKind, sink: &mut impl Write) -> Result<(), ErrorKind> {
        let features = self.features() & Feature::AT_RUN_TIME;
        output::constant(sink, rom!("ubasic-manifest 1\ndialect "))?;
        output::unsigned(sink, dialect.into())?;
        output::constant(sink, rom!("\nnumber "))?;
        output::unsigned(sink, (number as u8).into())?;
        output::constant(sink, rom!("\nfeatures "))?;
        output::unsigned_32(sink, features)?;
        let entries = core::cfg_select! {
            // Sorting would take a kilobyte, and a reader does not need it.
            target_arch = "avr" => self.entries().map(|(_, entry)| entry).filter(|entry| !entry.is_void()),
            _ => self.sorted(),
        };
        for entry in entries.filter(|entry| entry.suits_state()) {
            output::constant(sink, rom!("\nword "))?;
            match EXTERNAL_WORDS {
                true => entry.spelling().bytes().try_for_each(|byte| output::byte(sink, byte))?,
                false => output::constant(sink, entry.descriptor)?,
            }
            if let Some(about) = entry.about.get() {
                output::byte(sink, b'\t')?;
                output::constant(sink, about)?;
            }
        }
        output::constant(sink, rom!("\nend\n"))
    }
}
