//! Where the command keeps programs and data.

mod area;
mod backup;
mod guard;
mod memory;

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use area::ScriptArea;
pub use backup::BACKUP_FOLDER;
pub use guard::{Change, Guard};
use ubasic::{
    Dialect, ErrorKind,
    store::{DeviceStore, FolderStore, LONGEST_NAME, Store},
};

use crate::{
    encoding::for_display,
    files::{self, folder_of},
    language::Language,
    reporting::note,
};

/// Stands for the file of a program that has none yet. No program can have this name.
const NEW_FILE: &str = ".bas";

enum Medium {
    Folder(PathBuf, FolderStore),
    Memory(DeviceStore<memory::Memory>),
    /// Why the folder is no store.
    Unusable(ErrorKind),
}

/// A store that loses nothing without a word.
pub struct DesktopStore {
    medium: Medium,
    pub guard: Guard,
    /// What the files of its programs are read and written with.
    pub language: Language,
    /// It stands in for the area of program 0 while a script runs that is not in the store.
    script_area: Option<ScriptArea>,
}

impl DesktopStore {
    fn new(medium: Medium, language: &Language) -> Self {
        Self { medium, guard: Guard::default(), language: language.clone(), script_area: None }
    }

    /// The folder of `--store`, which is made if it is not there.
    pub fn chosen(path: &Path, language: &Language) -> Result<Self> {
        let context = || format!("cannot use {} as a store", path.display());
        fs::create_dir_all(path).with_context(context)?;
        let mut store = Self::in_folder(path, language);
        store.inner().with_context(context)?;
        Ok(store)
    }

    /// If the folder is no store, each use says so. An empty path is the current folder.
    pub fn in_folder(path: &Path, language: &Language) -> Self {
        let opened = FolderStore::open(if path.as_os_str().is_empty() { Path::new(".") } else { path });
        Self::new(opened.map_or_else(Medium::Unusable, |store| Medium::Folder(path.to_owned(), store)), language)
    }

    pub fn in_memory(language: &Language) -> Self {
        Self::new(Medium::Memory(memory::store()), language)
    }

    pub fn absent() -> Self {
        Self::new(Medium::Unusable(ErrorKind::NoDevice), &Language::usual(Dialect::Classic))
    }

    /// The store itself, past the guard.
    pub fn inner(&mut self) -> Result<&mut dyn Store, ErrorKind> {
        match &mut self.medium {
            Medium::Folder(_, store) => Ok(store),
            Medium::Memory(store) => Ok(store),
            Medium::Unusable(kind) => Err(*kind),
        }
    }

    fn folder(&self) -> Option<&Path> {
        if let Medium::Folder(folder, _) = &self.medium { Some(folder) } else { None }
    }

    /// The store's folder, and in it the file of a program.
    fn file(&self, number: u8) -> Option<(PathBuf, PathBuf)> {
        let Medium::Folder(folder, store) = &self.medium else { return None };
        Some((folder.clone(), folder.join(store.path(number).ok()?.file_name()?)))
    }

    /// Whether programs are saved that will be gone when the command ends.
    pub fn has_volatile_programs(&mut self) -> bool {
        let Medium::Memory(store) = &mut self.medium else { return false };
        (0..=store.highest().unwrap_or(0)).any(|number| store.size(number).is_ok())
    }

    /// The number of the program that is this very file.
    pub fn number_of_file(&mut self, file: &Path) -> Option<u8> {
        let number = self.find(file.file_name()?.as_encoded_bytes()).ok()?;
        (fs::canonicalize(self.file(number)?.1).ok()? == fs::canonicalize(file).ok()?).then_some(number)
    }

    /// The number under which a script runs: that of the stored program of its name, or else 0, with an
    /// area of its own.
    pub fn admit_script(&mut self, file: &Path) -> u8 {
        self.find(file.file_stem().unwrap_or_default().as_encoded_bytes()).unwrap_or_else(|_| {
            self.adopt_area_of(file);
            0
        })
    }

    pub fn adopt_area_of(&mut self, script: &Path) {
        self.script_area = self.folder().and_then(|store| ScriptArea::of(script, store));
    }

    /// The program is now another, with no file and no area of its own.
    pub fn forget_program(&mut self) {
        self.guard.disown();
        self.script_area = None;
    }

    /// The name and the text of a stored program.
    pub fn program(&mut self, number: u8) -> Result<(String, String)> {
        let name = String::from_utf8_lossy(self.name(number, &mut [0; LONGEST_NAME])?).into_owned();
        // A byte of the file becomes one character at most.
        let mut text = vec![0; self.size(number)?.saturating_mul(char::MAX.len_utf8())];
        let len = self.load(number, &mut text).with_context(|| format!("cannot load {name}"))?;
        Ok((name, for_display(&String::from_utf8_lossy(&text[..len]))))
    }

    /// The text of a program's file. An error kind cannot say what is wrong with it, so a note does.
    pub fn text_of(&self, file: &Path) -> Result<String, ErrorKind> {
        files::read(file).and_then(|bytes| self.language.text_of(file, &bytes)).map_err(|error| {
            note(format_args!("{error:#}"));
            ErrorKind::ReadFailed
        })
    }

    fn bytes_for(&self, file: &Path, program: &[u8]) -> Result<Vec<u8>, ErrorKind> {
        self.language.bytes_for(file, &String::from_utf8_lossy(program)).map_err(failed_write)
    }

    /// Saves to a file that the store has no number for.
    pub fn save_as_file(&mut self, file: &Path, program: &[u8]) -> Result<(), ErrorKind> {
        let bytes = self.bytes_for(file, program)?;
        self.guard.before_replacing(folder_of(file), file, &bytes)?;
        files::replace(file, &bytes).map_err(failed_write)?;
        self.guard.own(Some(file.to_owned()));
        Ok(())
    }
}

fn failed_write(error: anyhow::Error) -> ErrorKind {
    note(format_args!("{error:#}"));
    ErrorKind::OutputFailed
}

impl Store for DesktopStore {
    fn highest(&mut self) -> Result<u8, ErrorKind> {
        self.inner()?.highest()
    }

    fn name<'b>(&mut self, number: u8, buffer: &'b mut [u8; LONGEST_NAME]) -> Result<&'b [u8], ErrorKind> {
        self.inner()?.name(number, buffer)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.inner()?.find(name)
    }

    fn size(&mut self, number: u8) -> Result<usize, ErrorKind> {
        self.inner()?.size(number)
    }

    fn load(&mut self, number: u8, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        self.size(number)?;
        self.guard.before_discarding("load another")?;
        let len = match self.file(number) {
            Some((_, file)) => {
                let text = self.text_of(&file)?;
                buffer.get_mut(..text.len()).ok_or(ErrorKind::OutOfMemory)?.copy_from_slice(text.as_bytes());
                text.len()
            }
            None => self.inner()?.load(number, buffer)?,
        };
        self.forget_program();
        self.guard.own(self.file(number).map(|(_, file)| file));
        Ok(len)
    }

    fn save(&mut self, name: &[u8], program: &[u8]) -> Result<u8, ErrorKind> {
        let old = self.find(name).ok().and_then(|number| self.file(number));
        let bytes = match (&old, self.folder()) {
            (Some((_, file)), _) => self.bytes_for(file, program)?,
            (None, Some(folder)) => self.bytes_for(&folder.join(NEW_FILE), program)?,
            (None, None) => program.to_vec(),
        };
        if let Some((folder, file)) = old {
            self.guard.before_replacing(&folder, &file, &bytes)?;
        }
        let saved = self.inner()?.save(name, &bytes);
        match (saved, &self.medium) {
            (Ok(_), Medium::Memory(_)) => note("without --store, this is kept only until the shell ends"),
            (Err(ErrorKind::AccessDenied), _) => note(
                "a name must work on every system: no / \\ : < > \" | ? *, no dot at either end, and no device such as con",
            ),
            _ => {}
        }
        saved.inspect(|&number| self.guard.own(self.file(number).map(|(_, file)| file)))
    }

    fn remove(&mut self, number: u8) -> Result<(), ErrorKind> {
        if let Some((folder, file)) = self.file(number) {
            self.guard.before_removing(&folder, &file)?;
        }
        self.inner()?.remove(number)
    }

    fn autostart(&mut self) -> Result<Option<u8>, ErrorKind> {
        self.inner()?.autostart()
    }

    fn set_autostart(&mut self, number: Option<u8>) -> Result<(), ErrorKind> {
        self.inner()?.set_autostart(number)
    }

    fn read_data(&mut self, number: u8, offset: usize, buffer: &mut [u8]) -> Result<(), ErrorKind> {
        match self.script_area.as_mut().and_then(|area| area.store.as_mut()).filter(|_| number == 0) {
            Some(own) => own.read_data(0, offset, buffer),
            None => self.inner()?.read_data(number, offset, buffer),
        }
    }

    fn write_data(&mut self, number: u8, offset: usize, bytes: &[u8]) -> Result<(), ErrorKind> {
        match self.script_area.as_mut().filter(|_| number == 0) {
            Some(area) => area.for_writing().map_err(failed_write)?.write_data(0, offset, bytes),
            None => self.inner()?.write_data(number, offset, bytes),
        }
    }
}
