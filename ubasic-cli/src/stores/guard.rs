//! Stands between a slip at the prompt and the user's work.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use ubasic::ErrorKind;

use super::backup;
use crate::{reporting::note, terminal::Prompt};

/// What the store has done to the shell's program since that was last asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    /// It was loaded or saved, and is as in its file.
    Filed,
    /// Its file was removed.
    Unfiled,
}

#[derive(Default)]
pub struct Guard {
    /// At a terminal, where it asks.
    pub prompt: Option<Prompt>,
    pub has_unsaved_changes: bool,
    pub change: Option<Change>,
    /// Whether the last refusal was the user's own, and so needs no message.
    pub was_declined: bool,
    /// The files that the program was loaded from or saved to, and what they held then.
    own_files: HashMap<PathBuf, Vec<u8>>,
}

impl Guard {
    /// The program is now another, and owns no file.
    pub fn disown(&mut self) {
        self.own_files.clear();
    }

    /// The program has just been loaded from this file, or saved to it.
    pub fn own(&mut self, file: Option<PathBuf>) {
        self.own_files.extend(file.and_then(|file| Some((file.clone(), fs::read(file).ok()?))));
        (self.change, self.has_unsaved_changes) = (Some(Change::Filed), false);
    }

    pub fn before_discarding(&mut self, deed: &str) -> Result<(), ErrorKind> {
        if self.has_unsaved_changes { self.ask("the program has unsaved changes", deed) } else { Ok(()) }
    }

    /// A program may replace its own file, unless something else has changed that.
    pub fn before_replacing(&mut self, store: &Path, file: &Path, program: &[u8]) -> Result<(), ErrorKind> {
        let (old, own) = (fs::read(file).ok(), self.own_files.get(file));
        if !file.exists() || old.as_ref().is_some_and(|old| old == program || Some(old) == own) {
            return Ok(());
        }
        let fact = if own.is_some() { "has changed since it was loaded or saved" } else { "exists" };
        self.ask(&format!("{} {fact}", file.display()), "replace it")?;
        back_up(store, &[file.to_owned()], "the old ")
    }

    pub fn before_removing(&mut self, store: &Path, program: &Path) -> Result<(), ErrorKind> {
        let files = [program.to_owned(), program.with_extension("dat")].into_iter().filter(|file| file.exists());
        let files: Vec<PathBuf> = files.collect();
        if !files.is_empty() {
            self.ask(&format!("this removes {}", listed(&files)), "go on")?;
            back_up(store, &files, "")?;
        }
        if self.own_files.remove(program).is_some() {
            self.change = Some(Change::Unfiled);
        }
        Ok(())
    }

    /// In a pipe nobody can answer, and the command goes on.
    fn ask(&mut self, warning: &str, deed: &str) -> Result<(), ErrorKind> {
        self.was_declined = self.prompt.as_ref().is_some_and(|prompt| prompt.confirm(warning, deed) != Some(true));
        if self.was_declined { Err(ErrorKind::Break) } else { Ok(()) }
    }
}

/// Without a copy, nothing is replaced or removed.
fn back_up(store: &Path, files: &[PathBuf], adjective: &str) -> Result<(), ErrorKind> {
    match backup::keep(store, files) {
        Ok(copies) => note(format_args!("kept {adjective}{} as {}", listed(files), listed(&copies))),
        Err(error) => {
            note(format_args!("cannot keep a copy of {}, so nothing is changed: {error}", listed(files)));
            return Err(ErrorKind::OutputFailed);
        }
    }
    Ok(())
}

fn listed(files: &[PathBuf]) -> String {
    files.iter().map(|file| file.display().to_string()).collect::<Vec<_>>().join(" and ")
}
