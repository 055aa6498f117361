//! `ubasic check`.

use std::path::Path;

use anyhow::Result;
use ubasic::tools::ImageFile;

use crate::{
    arguments::{CheckFormat, CheckOptions, LanguageOptions},
    files,
    language::{Language, with_number},
    reporting::{Diagnostic, Outcome, hints},
    world::World,
};

pub fn check(language: &LanguageOptions, options: &CheckOptions) -> Result<Outcome> {
    let (mut all, mut unreadable) = (Vec::new(), None);
    for path in &options.files {
        match Language::beside(path, language, options.host.path()).and_then(|usual| check_file(&usual, path)) {
            Ok(diagnostics) => all.extend(diagnostics),
            Err(error) => unreadable = unreadable.or(Some(error)),
        }
    }
    match options.format {
        CheckFormat::Text => all.iter().for_each(|diagnostic| _ = diagnostic.report()),
        CheckFormat::Json => {
            files::print(format!("{:#}\n", all.iter().map(Diagnostic::to_json).collect::<serde_json::Value>()))?
        }
    }
    unreadable
        .map_or(Ok(if all.iter().any(Diagnostic::is_error) { Outcome::ScriptError } else { Outcome::Success }), Err)
}

fn check_file(language: &Language, path: &Path) -> Result<Vec<Diagnostic>> {
    let bytes = files::read_script(path)?;
    if ImageFile::is_recognised(&bytes) {
        return Ok(check_image(language, &bytes)
            .err()
            .iter()
            .map(|error| Diagnostic::without_source(error, path))
            .collect());
    }
    let (language, mut folder) = language.open(path, &bytes)?;
    Ok(hints::diagnose_all(language.check(&mut folder), &language, &mut folder))
}

/// Whether the image would load: on the host of the manifest, or else here.
fn check_image(language: &Language, bytes: &[u8]) -> Result<(), ubasic::Error> {
    let image = ImageFile::new(bytes)?;
    if let Some(manifest) = &language.manifest {
        return image.check_for(manifest);
    }
    let language = Language::exactly(image.dialect(), image.number());
    with_number!(language, N => language.builder::<N>(&mut World::default()).load(bytes, &mut language.memory_for(0)).map(drop))
}
