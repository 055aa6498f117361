//! `ubasic disasm`.

use std::collections::HashMap;

use anyhow::Result;
use ubasic::{LineTable, tools::ImageFile};

use super::compile::image_of;
use crate::{
    arguments::{DisasmOptions, LanguageOptions},
    files,
    language::Language,
    reporting::{Diagnostic, Outcome},
    scripts::source_beside,
};

pub fn disassemble(language: &LanguageOptions, options: &DisasmOptions) -> Result<Outcome> {
    let (path, mut bytes, mut folder) = (&options.file, files::read_script(&options.file)?, None);
    if !ImageFile::is_recognised(&bytes) {
        let (language, opened) = Language::beside(path, language, options.host.path())?.open(path, &bytes)?;
        let Some(image) = image_of(&language, folder.insert(opened), LineTable::Keep) else {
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
        None => source_beside(path, program, language.encoding),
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
