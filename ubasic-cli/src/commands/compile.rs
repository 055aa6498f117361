//! `ubasic compile`.

use std::fs;

use anyhow::{Result, ensure};
use ubasic::{
    LineTable,
    tools::{ImageFile, NumberKind},
};

use crate::{
    arguments::{CompileOptions, LanguageOptions},
    files::{self, Folder, Kind, ensure_replaceable},
    language::{Language, with_number},
    reporting::{Outcome, hints, note, warn},
    world::World,
};

pub fn compile(language: &LanguageOptions, options: &CompileOptions) -> Result<Outcome> {
    if options.virtual_time {
        warn("an image does not hold --virtual-time; give it to `run`");
    }
    let path = &options.file;
    let (usual, bytes) = (Language::beside(path, language, options.host.path())?, files::read_script(path)?);
    ensure!(!ImageFile::is_recognised(&bytes), "{} is an image already", path.display());
    let (language, mut folder) = usual.open(path, &bytes)?;
    let Some(image) = image_of(&language, &mut folder, if options.strip { LineTable::Strip } else { LineTable::Keep })
    else {
        return Ok(Outcome::ScriptError);
    };
    let is_source = fs::canonicalize(&options.output).is_ok_and(|output| folder.holds(&output));
    ensure!(!is_source, "the image would overwrite its source, {}", options.output.display());
    ensure_replaceable(&options.output, Kind::Image)?;
    files::replace(&options.output, &image)?;
    // Wide numbers are for a PC, which has memory enough.
    let is_for_chip = language.manifest.is_some() || !matches!(language.number, NumberKind::I64 | NumberKind::F64);
    if let Some(needs) = ImageFile::new(&image)?.needs().filter(|_| is_for_chip) {
        note(format_args!("the image has {} bytes, and {needs}", image.len()));
    }
    Ok(Outcome::Success)
}

/// Compiles, or reports why not.
pub fn image_of(language: &Language, folder: &mut Folder, lines: LineTable) -> Option<Vec<u8>> {
    let (mut image, mut scratch) = (Vec::new(), language.memory_for(folder.main().text.len()));
    let written = with_number!(language, N => language.builder::<N>(&mut World::default()).write_image(&mut *folder, &mut scratch, lines, &mut image));
    written.map(|()| image).map_err(|error| hints::diagnose(&error, language, folder).report()).ok()
}
