//! `ubasic fmt`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use ubasic::tools::ImageFile;

use crate::{
    arguments::{FormatOptions, LanguageOptions},
    files::{self, Decoded, OpenTexts, cannot_read},
    includers::{Includers, Search},
    language::Language,
    reporting::{Diagnostic, Outcome, fail, hints, note},
    settings::encoding_for,
    stores::BACKUP_FOLDER,
};

struct Formatter<'a> {
    search: Search<'a>,
    includers: Includers,
    only_checks: bool,
}

pub fn format(language: &LanguageOptions, options: &FormatOptions) -> Result<Outcome> {
    let roots: Vec<PathBuf> = [&".".into()].into_iter().chain(&options.paths).flat_map(fs::canonicalize).collect();
    let (host, open) = (options.host.path(), &OpenTexts::default());
    let search = Search { roots: &roots, goes_above_project: false, options: language, host, open };
    let mut formatter = Formatter { search, includers: Includers::default(), only_checks: options.check };
    let (mut outcome, mut failure) = (Outcome::Success, None);
    for path in &options.paths {
        let scripts = if path.is_dir() { scripts_in(path)? } else { vec![path.clone()] };
        if scripts.is_empty() {
            note(format_args!("{} has no .bas files", path.display()));
        }
        for script in scripts {
            match formatter.file(&script) {
                Ok(Outcome::Success) => {}
                Ok(other) => outcome = other,
                Err(error) => failure.replace(error).iter().for_each(fail),
            }
        }
    }
    failure.map_or(Ok(outcome), Err)
}

/// Links, hidden folders and the shell's copies are left out.
fn scripts_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut scripts = Vec::new();
    for entry in entries.with_context(|| format!("cannot read {}", folder.display()))? {
        let (name, path, kind) = (entry.file_name(), entry.path(), entry.file_type()?);
        if name.as_encoded_bytes().starts_with(b".") || name == BACKUP_FOLDER {
            continue;
        } else if kind.is_dir() {
            scripts.extend(scripts_in(&path)?);
        } else if kind.is_file() && files::is_named_as_script(&path) {
            scripts.push(path);
        }
    }
    scripts.sort();
    Ok(scripts)
}

impl Formatter<'_> {
    fn file(&mut self, path: &Path) -> Result<Outcome> {
        let (bytes, is_piped) = (files::read_script(path)?, files::is_standard_input(path));
        ensure!(!ImageFile::is_recognised(&bytes), "{} is an image, and has no text to format", path.display());
        let encoding = encoding_for(path, self.search.options.encoding)?;
        let decoded = files::decode(&bytes, encoding).with_context(|| cannot_read(path))?;
        let old = decoded.text.clone();
        let new = match self.formatted(path, decoded)? {
            Ok(new) => new,
            Err(mistake) => {
                mistake.report();
                note(format_args!("{} is left as it is", path.display()));
                return Ok(Outcome::ScriptError);
            }
        };
        let encoded = || {
            files::encode_like(&bytes, encoding, &old, &new)
                .with_context(|| format!("cannot format {}", path.display()))
        };
        let first_change = old.split('\n').zip(new.split('\n')).position(|(old, new)| old != new);
        match first_change {
            Some(index) if self.only_checks => {
                files::print(format!("{}:{}: not formatted\n", path.display(), index + 1))?;
                return Ok(Outcome::ScriptError);
            }
            _ if is_piped && !self.only_checks => files::print(encoded()?)?,
            Some(_) => {
                ensure!(!fs::metadata(path)?.permissions().readonly(), "{} is read-only", path.display());
                files::replace(path, &encoded()?)?;
            }
            None => {}
        }
        Ok(Outcome::Success)
    }

    /// A part of other scripts is read as the first of them reads it.
    fn formatted(&mut self, path: &Path, decoded: Decoded) -> Result<Result<String, Diagnostic>> {
        let real_path = fs::canonicalize(path).ok().filter(|_| !files::is_standard_input(path));
        let outer = real_path.as_ref().and_then(|_| self.includers.of(path, &self.search).mains.into_iter().next());
        let (main, options) = (outer.as_deref().unwrap_or(path), self.search.options);
        let main_text = match &outer {
            Some(outer) => files::read_text(outer, encoding_for(outer, options.encoding)?)?.text,
            None => decoded.text.clone(),
        };
        let language = Language::beside(main, options, self.search.host)?.for_script(&main_text);
        language.accept(path, decoded).with_context(|| cannot_read(path))?;
        let mut folder = language.lenient_folder(main, main_text);
        if real_path.as_ref().is_some_and(|path| !folder.holds(path)) {
            language.check(&mut folder);
        }
        let program = real_path.map_or(Some(0), |path| folder.number_of(&path));
        let program = program.with_context(|| format!("{} has changed meanwhile", folder.main().path.display()))?;
        Ok(language.format(&mut folder, program).map_err(|error| hints::diagnose(&error, &language, &mut folder)))
    }
}
