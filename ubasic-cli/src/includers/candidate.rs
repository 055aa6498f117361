//! What one file names, if it is a script. A script may have any name, and so its text has to tell.

use std::{
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
    rc::Rc,
};

use anyhow::{Context, Result};
use ubasic::{Dialect, tools::Finding};

use super::Search;
use crate::{
    encoding::Encoding,
    files::{self, Folder, Stamps},
    language::Language,
    reporting::Diagnostic,
    settings::{Settings, encoding_for},
};

/// Of a file without `.bas`, so many bytes are read first, to tell whether the rest is worth it.
const HEAD: u64 = 1 << 10;
/// In bytes. A longer one is taken for a log or for data, unless its head says that it is a script.
const LONGEST_UNMARKED: u64 = 4 << 20;

pub struct Candidate {
    pub path: PathBuf,
    pub real_path: PathBuf,
    /// The real paths of the programs that it names, directly or not.
    pub parts: Vec<PathBuf>,
    /// Why it is not known what this script names.
    pub doubt: Option<String>,
    pub stamps: Stamps,
}

impl Candidate {
    pub fn read(path: PathBuf, search: &Search<'_>) -> Self {
        let mut stamps = Stamps::start();
        stamps.add([path.clone()]);
        let mut own = Self { real_path: files::real_path(&path), path, parts: Vec::new(), doubt: None, stamps };
        own.doubt = own.find_parts(search).err().map(|error| format!("{error:#}"));
        own
    }

    pub fn names(&self, real_path: &Path) -> bool {
        self.parts.iter().any(|part| part == real_path)
    }

    fn find_parts(&mut self, search: &Search<'_>) -> Result<()> {
        let (path, open) = (&self.path, search.open.get(&self.real_path));
        let text = if open.is_some() { open.cloned() } else { saved_text(path, search.options.encoding)? };
        let Some(text) = text.filter(|text| naming_lines(text).next().is_some()) else { return Ok(()) };
        let usual = Language::beside(path, search.options, search.host);
        let language = usual.with_context(|| files::cannot_read(path))?.for_script(&text);
        let mut folder = language.lenient_folder(path, Rc::clone(&text)).preferring(search.open);
        let findings = language.check(&mut folder);
        Settings::stamp_programs(&folder, &mut self.stamps);
        let is_named_otherwise = path.extension().is_some() && !files::is_named_as_script(path);
        if open.is_some() || !is_named_otherwise || is_marked(&text) || starts_soundly(&folder, &findings) {
            self.parts = folder.others().iter().filter_map(|other| other.real_path.clone()).collect();
        }
        Ok(())
    }
}

/// Gives `None` for what is no script. It fails only for a `.bas` file.
fn saved_text(path: &Path, option: Option<Encoding>) -> Result<Option<Rc<str>>> {
    let Some(file) = fs::metadata(path).ok().filter(fs::Metadata::is_file) else { return Ok(None) };
    // A faulty `ubasic.toml` is reported where the script's language is chosen.
    let chosen = encoding_for(path, option).unwrap_or(Encoding::UTF_8);
    let may_be_script = || {
        let mut head = Vec::new();
        File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).ok()?;
        let head = files::decode(&head, chosen).ok()?.text;
        (file.len() <= LONGEST_UNMARKED || is_marked(&head)).then_some(())
    };
    let bytes = match files::is_named_as_script(path) {
        true => Some(files::read(path)?),
        false => may_be_script().and_then(|()| files::read(path).ok()),
    };
    Ok(bytes.and_then(|bytes| files::decode(&bytes, chosen).ok()).map(|decoded| decoded.text.into()))
}

fn is_marked(text: &str) -> bool {
    let runs_ubasic = |line: &str| line.starts_with("#!") && line.contains("ubasic");
    Dialect::chosen_by(text).is_some() || text.lines().next().is_some_and(runs_ubasic)
}

/// This tells a script from a page that quotes one.
fn starts_soundly(folder: &Folder, findings: &[Finding]) -> bool {
    let main = folder.main();
    let first = main.text.lines().position(|line| !line.trim().is_empty() && !line.starts_with("#!")).unwrap_or(0);
    !findings.iter().any(|finding| {
        let Finding::Error(error) = finding else { return false };
        error.line() == Some(first as u32 + 1)
            && Diagnostic::of_error(error, folder).file == main.path.display().to_string()
    })
}

/// A quick look, which spares most scripts a check: the lines that may name a program.
fn naming_lines(text: &str) -> impl Iterator<Item = &str> {
    const WORDS: [&str; 2] = ["include", "gosub"];
    let ends_in_word = |before: &str| {
        let before = before.trim_end().as_bytes();
        WORDS.iter().any(|word| before[before.len().saturating_sub(word.len())..].eq_ignore_ascii_case(word.as_bytes()))
    };
    // A `_` puts the name on the next line.
    let is_continued = |after: &str| after.trim_start().chars().next().is_none_or(|next| next == '\'');
    let may_name = move |line: &&str| {
        let mut marks = line.match_indices(['"', '_']);
        marks.any(|(at, mark)| ends_in_word(&line[..at]) && (mark == "\"" || is_continued(&line[at + 1..])))
    };
    text.split(['\n', '\r']).filter(may_name)
}

/// Whether two texts of a script surely name the same programs.
pub fn name_the_same(old: &str, new: &str) -> bool {
    Dialect::chosen_by(old) == Dialect::chosen_by(new)
        && naming_lines(old).eq(naming_lines(new))
        && naming_lines(new).all(|line| line.contains('"'))
}
