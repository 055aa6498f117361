//! The part of a state that tells how far the main program has come, and what has come before it.

use alloc::vec::Vec;

use super::{reader::Reader, writer::Writer};
use crate::{
    engine::{
        instance::Instance,
        main_program::{Phase, Queued},
        presets::Preset,
    },
    modern::hosted::{Global, Home},
    number::Arithmetic,
};

impl<A: Arithmetic, S: 'static> Instance<A, S> {
    pub(super) fn write_history(&self, writer: &mut Writer) {
        let symbols = &self.code.symbols;
        writer.count(self.phase as u8);
        writer.count(self.section());
        writer.string(self.lineage().as_ref().map_or(&[], |seal| seal));
        writer.count(self.lacks_records());
        let presets = symbols.globals.iter().filter_map(|global| match global.home {
            Home::Slot(slot) => Some((&global.name, self.preset(slot)?)),
            _ => None,
        });
        writer.list(&Vec::from_iter(presets), |writer, (name, preset)| {
            writer.string(name.as_bytes());
            writer.count(preset.is_pending);
            writer.count(preset.is_from_host);
            writer.count(preset.is_changed);
            writer.list(preset.value.as_slice(), Writer::datum);
        });
        let queued = self.queued().and_then(|Queued { entry, arguments }| {
            Some((symbols.procedures.iter().find(|procedure| procedure.address == entry.address)?, arguments))
        });
        writer.list(queued.as_slice(), |writer, (procedure, arguments)| {
            writer.string(procedure.name.to_ascii_lowercase().as_bytes());
            writer.list(arguments, Writer::datum);
        });
    }

    pub(super) fn read_history(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        self.phase = *Phase::ALL.get(reader.size()?)?;
        self.set_section(reader.size()?.try_into().ok()?);
        let (lineage, lacks_records) = (reader.string()?, reader.flag()?);
        if !lineage.is_empty() || lacks_records {
            let extras = self.extras.get_or_insert_default();
            (extras.lineage, extras.lacks_records) = (lineage.try_into().ok(), lacks_records);
        }
        let code = self.code.clone();
        let presets = reader.list(|reader| {
            let &Global { home: Home::Slot(slot), kind, ref first, .. } = code.symbols.any_global(reader.name()?)?
            else {
                return None;
            };
            let (is_pending, is_from_host, is_changed) = (reader.flag()?, reader.flag()?, reader.flag()?);
            let value = reader.list(Reader::datum)?.pop();
            let replaces_dim = is_from_host && first.as_ref().is_some_and(|first| first.is_dim);
            let fits = value.as_ref().is_none_or(|value| value.kind() == kind);
            fits.then_some(Preset { slot, kind, value, is_pending, is_from_host, replaces_dim, is_changed })
        });
        presets?.into_iter().for_each(|preset| self.add_preset(preset));
        for (name, arguments) in reader.list(|reader| reader.name().zip(reader.list(Reader::datum)))? {
            let entry = code.entry(&name, None, &arguments, None).ok().filter(|_| code.has_frames)?;
            self.queue(Queued { entry, arguments });
        }
        Some(())
    }

    /// Format 1 has no such part. There, a main program that is neither fresh nor paused counts as finished.
    pub(super) fn assume_history(&mut self) {
        if self.phase == Phase::Fresh {
            let set = self.all_variables().into_iter().filter(|(_, value)| !value.is_blank());
            return set.for_each(|(name, value)| self.note_set(&name, value));
        }
        self.extras.get_or_insert_default().lacks_records = self.code.has_frames;
        if let Some(task) = self.paused().filter(|_| self.code.has_frames && self.is_main_paused()) {
            self.set_section(self.section_of(&task.run, false));
            self.phase = Phase::Sliced;
        }
    }
}
