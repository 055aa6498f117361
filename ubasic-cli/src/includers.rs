//! Finds the scripts that a file is a part of. Read alone, it would lack their dialect and their names.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use crate::{
    arguments::LanguageOptions,
    files::{self, OpenTexts, folder_of},
    language::Language,
    scripts::current_text,
    settings::Settings,
};

/// Of the scripts in one folder, in bytes. No more of them are read.
const MOST_READ: u64 = 8 << 20;

/// A script, and the real paths of the programs that it names, directly or not.
struct Includer {
    path: PathBuf,
    real_path: PathBuf,
    parts: Vec<PathBuf>,
}

/// It remembers each folder that it has read.
#[derive(Default)]
pub struct Includers(HashMap<PathBuf, Vec<Includer>>);

/// Where and how [`Includers`] looks.
pub struct Search<'a> {
    /// It goes up to the highest of these that the file is in, or to its `ubasic.toml`.
    pub roots: &'a [PathBuf],
    pub options: &'a LanguageOptions,
    pub host: Option<&'a Path>,
    pub open: &'a OpenTexts,
}

impl Includers {
    /// The outermost scripts that name `file`, whose path is absolute. A script can name only what is in its own folder
    /// or below, so they are beside the file or above it.
    pub fn of(&mut self, file: &Path, search: &Search<'_>) -> Vec<PathBuf> {
        let Ok(real_path) = fs::canonicalize(file) else { return Vec::new() };
        let settings = Settings::path_for(file);
        let is_within = |folder: &&Path| {
            search.roots.iter().any(|root| folder.starts_with(root))
                || settings.as_ref().is_some_and(|settings| folder.starts_with(folder_of(settings)))
        };
        let folders: Vec<&Path> =
            [folder_of(file)].into_iter().chain(folder_of(file).ancestors().skip(1).take_while(is_within)).collect();
        for folder in &folders {
            self.0.entry(folder.into()).or_insert_with(|| includers_in(folder, search));
        }
        let all = || folders.iter().flat_map(|&folder| &self.0[folder]);
        let names = |outer: &Includer, inner: &Path| outer.parts.iter().any(|part| part == inner);
        // Of two that name each other, neither is the outer one.
        let is_outermost =
            |inner: &Includer| !all().any(|outer| names(outer, &inner.real_path) && !names(inner, &outer.real_path));
        let is_named_back =
            |outer: &Includer| all().any(|own| own.real_path == real_path && names(own, &outer.real_path));
        let outer = all().filter(|outer| names(outer, &real_path) && is_outermost(outer) && !is_named_back(outer));
        outer.map(|outer| outer.path.clone()).collect()
    }
}

fn includers_in(folder: &Path, search: &Search<'_>) -> Vec<Includer> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| files::is_script(path)).collect();
    paths.sort();
    let mut left = MOST_READ;
    let includer = |path: PathBuf| {
        left = left.checked_sub(fs::metadata(&path).ok()?.len())?;
        let real_path = fs::canonicalize(&path).ok()?;
        let text = current_text(&path, &real_path, search.open, search.options.encoding)
            .filter(|text| may_name_others(text))?;
        let language = Language::beside(&path, search.options, search.host).ok()?.for_script(&text);
        let mut folder = language.lenient_folder(&path, text).preferring(search.open);
        language.check(&mut folder);
        let parts = folder.others().iter().filter_map(|other| other.real_path.clone()).collect();
        Some(Includer { path, real_path, parts })
    };
    paths.into_iter().filter_map(includer).collect()
}

/// A quick look, which spares most scripts a check.
fn may_name_others(text: &str) -> bool {
    let ends_in = |before: &str, word: &str| {
        before
            .trim_end()
            .as_bytes()
            .rchunks(word.len())
            .next()
            .is_some_and(|end| end.eq_ignore_ascii_case(word.as_bytes()))
    };
    text.split('"').any(|before| ends_in(before, "include") || ends_in(before, "gosub"))
}
