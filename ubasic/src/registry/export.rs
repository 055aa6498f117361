//! Writes the manifest of a host. docs/manifest-format.md specifies it.

use embedded_io::Write;

use super::{Entry, Vocabulary};
use crate::{
    error::ErrorKind,
    feature::{EXTERNAL_WORDS, Feature, SMALL_CHIP},
    flash::{Rom, rom},
    number::NumberKind,
    output,
};

impl Vocabulary<'_> {
    pub fn export(self, dialect: u8, number: NumberKind, sink: &mut impl Write) -> Result<(), ErrorKind> {
        let features = self.features() & Feature::AT_RUN_TIME;
        // More readers know version 1, so it stays wherever it can say all.
        let needs_version_2 = !SMALL_CHIP
            && self.entries().any(|(_, entry)| {
                entry.suits_state() && (entry.is_variant.get() == Some(true) || entry.details().peek() != 0)
            });
        output::constant(
            sink,
            if needs_version_2 { rom!("ubasic-manifest 2\ndialect ") } else { rom!("ubasic-manifest 1\ndialect ") },
        )?;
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
                about.until(b'\n').try_for_each(|byte| output::byte(sink, byte))?;
            }
            if needs_version_2 {
                entry.export_further_lines(sink)?;
            }
        }
        output::constant(sink, rom!("\nend\n"))
    }
}

impl<'a> Entry<'a> {
    /// The lines of its doc comment after the first paragraph.
    fn details(&self) -> Rom<'a> {
        self.about.get().map_or(rom!(""), |about| about.past(b'\n'))
    }

    fn export_further_lines(&self, sink: &mut impl Write) -> Result<(), ErrorKind> {
        if self.is_variant.get() == Some(true) {
            output::constant(sink, rom!("\nvariant"))?;
        }
        let mut rest = self.details();
        while rest.peek() != 0 {
            output::constant(sink, if rest.peek() == b'\n' { rom!("\ndoc") } else { rom!("\ndoc ") })?;
            rest.until(b'\n').try_for_each(|byte| output::byte(sink, byte))?;
            rest = rest.past(b'\n');
        }
        Ok(())
    }
}
