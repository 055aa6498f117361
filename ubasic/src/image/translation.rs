//! Puts what the modern front end has made into an image of format 2.

use alloc::vec::Vec;

use super::{FRAMED, Image, LineEntry, LineTable, MAGIC, field};
use crate::{
    bytecode::framed::FIRST_ADDRESS,
    checksum::Checksum,
    compiler::Settings,
    error::{Position, Warning},
    modern::{Assembly, Origin},
    number::NumberKind,
    program::Seal,
};

/// An image, linked to the words that it was compiled for.
#[derive(Clone)]
pub(crate) struct Translation {
    pub bytes: Vec<u8>,
    imports: Vec<u16>,
    /// About the text that it was made from.
    pub warnings: Vec<Warning>,
}

impl Translation {
    pub fn new(assembly: &Assembly, number: NumberKind, settings: &Settings<'_>, lines: LineTable) -> Self {
        let Assembly { code, imports, layout, needs, .. } = assembly;
        let [features @ .., _] = needs.features.to_le_bytes();
        let fields = [FRAMED, settings.dialect.code(), number as u8, layout.largest_frame, 0];
        let mut bytes: Vec<u8> = MAGIC.into_iter().chain(fields).chain(features).collect();
        bytes.resize(field::CODE + FIRST_ADDRESS, 0);
        set(&mut bytes, field::GLOBALS, layout.globals);
        set(&mut bytes, field::SLOTS, needs.slots);
        set(&mut bytes, field::ELEMENTS, needs.elements);
        set(&mut bytes, field::CATCH_TABLE, layout.catch_table.get().unwrap_or(0));
        bytes.extend(code.iter().skip(FIRST_ADDRESS));

        start_part(&mut bytes, field::IMPORTS);
        bytes.extend((imports.len() as u16).to_le_bytes());
        for entry in imports.iter().filter_map(|&word| settings.vocabulary.entry(word)) {
            bytes.extend(entry.spelling().bytes().chain([0]));
        }

        start_part(&mut bytes, field::LINES);
        for (address, origin) in assembly.origins.iter().filter(|_| lines == LineTable::Keep) {
            let (position, name) = match origin {
                Origin::Statement(position) => (*position, None),
                Origin::Program(name) => (Position::default(), Some(name)),
                Origin::Procedure(name) => (Position::PROCEDURE, Some(name)),
            };
            LineEntry { address: *address, position }.encode(|byte| bytes.push(byte));
            bytes.extend(name.into_iter().flat_map(|name| name.bytes().filter(|&byte| byte != 0).chain([0])));
        }

        start_part(&mut bytes, field::CHECKSUM);
        bytes.extend(Checksum::START.with_all(&bytes).bytes());
        Self { bytes, imports: imports.clone(), warnings: assembly.warnings.clone() }
    }

    /// Checks an image of either format, and links it. `settings` get its dialect.
    #[cfg(engine)]
    pub fn link(bytes: Vec<u8>, number: NumberKind, settings: &mut Settings<'_>) -> Result<Self, crate::error::Error> {
        // Each import takes more than two bytes of the image.
        let mut imports = alloc::vec![0u16; bytes.len().min(1 << 17) / 2];
        let arena = &mut crate::memory::Arena { free: bytemuck::cast_slice_mut(&mut imports) };
        let imports = Image::load(bytes.as_slice(), (number, [0; 2]), settings, arena)?.imports.into();
        Ok(Self { bytes, imports, warnings: Vec::new() })
    }

    /// Whether its code makes strings, or passes anything but numbers to words.
    #[cfg(engine)]
    pub fn has_strings(&self) -> bool {
        use crate::feature::Feature::{Events, SpecialArguments, StringArguments, Strings};
        let needs =
            self.bytes[field::FEATURES..field::IMPORTS].iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
        needs & (Strings.bit() | StringArguments.bit() | SpecialArguments.bit() | Events.bit()) != 0
    }

    /// From address 0 on.
    #[cfg(engine)]
    #[inline]
    pub fn code(&self) -> &[u8] {
        self.bytes.get(field::CODE..).unwrap_or_default()
    }

    #[cfg(engine)]
    pub fn replace(&mut self, address: usize, instruction: crate::bytecode::Instruction) {
        let place = self.bytes.get_mut(field::CODE + address..).and_then(<[u8]>::first_chunk_mut);
        place.into_iter().for_each(|bytes| instruction.write(bytes));
    }

    /// How many elements the arrays of numbers have that each run makes.
    pub fn certain_elements(&self) -> usize {
        self.bytes[field::ELEMENTS..].first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
    }

    /// Puts `seal` in place of the checksum, so that handlers hold for all code that is made with one program.
    pub fn seal_with(&mut self, seal: Seal) {
        self.bytes.last_chunk_mut().into_iter().for_each(|checksum| *checksum = seal.0);
    }

    #[inline]
    pub fn image(&self) -> Image<'_, &[u8]> {
        Image::linked(&self.bytes, &self.imports)
    }
}

fn set(bytes: &mut [u8], field: usize, value: usize) {
    bytes[field..][..4].copy_from_slice(&u32::try_from(value).unwrap_or(u32::MAX).to_le_bytes());
}

/// Makes `field` point to the end.
fn start_part(bytes: &mut [u8], field: usize) {
    set(bytes, field, bytes.len());
}
