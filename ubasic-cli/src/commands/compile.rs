//! `ubasic compile` and `ubasic disasm`.

use std::{collections::HashMap, fs, path::Path};

use anyhow::{Result, ensure};
use ubasic::{LineTable, tools::ImageFile};

use crate::{
    Outcome,
    arguments::{CompileOptions, DisasmOptions, LanguageOptions},
    diagnostic::{Diagnostic, warn},
    files,
    folder::{Folder, find_program, folder_of},
    hints,
    kinds::{Kind, ensure_replaceable},
    language::{Language, memory_for, with_number},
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
fn image_of(language: &Language, folder: &mut Folder, lines: LineTable) -> Option<Vec<u8>> {
    let (mut image, mut scratch) = (Vec::new(), memory_for(folder.main().text.len()));
    let written = with_number!(language, N => language.builder::<N>(&mut World::default()).write_image(&mut *folder, &mut scratch, lines, &mut image));
    written.map(|()| image).map_err(|error| hints::diagnose(&error, language, folder).report()).ok()
}

pub fn disassemble(language: &LanguageOptions, options: &DisasmOptions) -> Result<Outcome> {
    let (path, mut bytes, mut folder) = (&options.file, files::read_script(&options.file)?, None);
    if !ImageFile::is_recognised(&bytes) {
        let folder = folder.insert(Folder::new(path, files::text_of(path, &bytes)?));
        let Some(image) = image_of(&Language::for_host(language, &options.host)?, folder, LineTable::Keep) else {
            return Ok(Outcome::ScriptError);
        };
        bytes = image;
    }
    let image = match ImageFile::new(&bytes) {
        Ok(image) => image,
        Err(error) => return Ok(Diagnostic::without_source(&error, path).report()),
    };
    let text_of = |program: &str| match &folder {
        Some(folder) => folder.named(program).map(|script| script.text.to_string()),
        None => source_beside(path, program),
    };
    let mut lines = HashMap::<String, Vec<String>>::new();
    files::print(image.disassemble(|program, line| {
        let lines = lines
            .entry(program.to_owned())
            .or_insert_with(|| text_of(program).unwrap_or_default().lines().map(str::to_owned).collect());
        lines.get(line as usize - 1).cloned()
    }))
}

/// The text of a program that an image names, if it is beside the image and has not changed since.
pub fn source_beside(image: &Path, program: &str) -> Option<String> {
    let path = find_program(folder_of(image), folder_of(image), program).ok()?;
    let modified = |path: &Path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    (modified(&path)? <= modified(image)?).then(|| files::read_text(&path).ok())?
}
