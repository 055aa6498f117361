//! `ubasic disasm`.

use std::collections::HashMap;

use anyhow::Result;
use ubasic::{LineTable, tools::ImageFile};

use super::compile::image_of;
use crate::{
    arguments::{DisasmOptions, LanguageOptions},
    files::{self, Folder, source_beside},
    language::Language,
    reporting::{Diagnostic, Outcome},
};

pub fn disassemble(language: &LanguageOptions, options: &DisasmOptions) -> Result<Outcome> {
    let (path, mut bytes, mut folder) = (&options.file, files::read_script(&options.file)?, None);
    if !ImageFile::is_recognised(&bytes) {
        let folder = folder.insert(Folder::new(path, files::text_of(path, &bytes)?));
        let language = Language::beside(path, language, options.host.path())?.for_script(&folder.main().text);
        let Some(image) = image_of(&language, folder, LineTable::Keep) else {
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
    }))?;
    Ok(Outcome::Success)
}
