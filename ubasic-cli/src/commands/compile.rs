//! `ubasic compile`.

use std::fs;

use anyhow::{Result, ensure};
use ubasic::{LineTable, tools::ImageFile};

use crate::{
    arguments::{CompileOptions, LanguageOptions},
    files::{self, Folder, Kind, ensure_replaceable},
    language::{Language, memory_for, with_number},
    reporting::{Outcome, hints, warn},
    world::World,
};

pub fn compile(language: &LanguageOptions, options: &CompileOptions) -> Result<Outcome> {
    if options.virtual_time {
        warn("an image does not hold --virtual-time; give it to `run`");
    }
    let (language, path, bytes) =
        (Language::for_host(language, &options.host)?, &options.file, files::read_script(&options.file)?);
    ensure!(!ImageFile::is_recognised(&bytes), "{} is an image already", path.display());
    let mut folder = Folder::new(path, files::text_of(path, &bytes)?);
    let Some(image) = image_of(&language, &mut folder, if options.strip { LineTable::Strip } else { LineTable::Keep })
    else {
        return Ok(Outcome::ScriptError);
    };
    let is_source = fs::canonicalize(&options.output).is_ok_and(|output| folder.holds(&output));
    ensure!(!is_source, "the image would overwrite its source, {}", options.output.display());
    ensure_replaceable(&options.output, Kind::Image)?;
    files::replace(&options.output, &image)?;
    Ok(Outcome::Success)
}

/// Compiles, or reports why not.
pub fn image_of(language: &Language, folder: &mut Folder, lines: LineTable) -> Option<Vec<u8>> {
    let (mut image, mut scratch) = (Vec::new(), memory_for(folder.main().text.len()));
    let written = with_number!(language, N => language.builder::<N>(&mut World::default()).write_image(&mut *folder, &mut scratch, lines, &mut image));
    written.map(|()| image).map_err(|error| hints::diagnose(&error, language, folder).report()).ok()
}
