//! The documents that the editor has open, and their readings.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
    rc::Rc,
};

use ubasic::Dialect;

use super::{
    client::Client,
    lines::Lines,
    protocol::{Changed, Named},
    reading::{Program, Reading},
    uri,
};
use crate::{
    arguments::LanguageOptions,
    files::{self, Look, OpenTexts},
    includers::{Found, Includers, Search, name_the_same},
    language::Language,
    scripts::current_text,
    settings::Settings,
};

/// In bytes. A larger script would keep the editor waiting for seconds after each key.
const LARGEST: usize = 4 << 20;

pub struct Document {
    pub version: Option<i32>,
    path: PathBuf,
    real_path: PathBuf,
    pub text: Rc<str>,
}

pub struct Workspace<'a> {
    pub options: &'a LanguageOptions,
    host: Option<&'a Path>,
    pub client: Client,
    pub roots: Vec<PathBuf>,
    /// Whether the answer that is being made must miss no script, not even one above the project.
    pub is_thorough: bool,
    /// By their URIs.
    pub documents: BTreeMap<String, Document>,
    /// Through a link, two documents can be one file. This has the text of the one that was last asked about.
    pub open: OpenTexts,
    /// By the paths of their main scripts. One is made when it is needed, and dropped when what it was made from changes.
    readings: HashMap<PathBuf, Rc<Reading>>,
    includers: Includers,
}

impl<'a> Workspace<'a> {
    pub fn new(options: &'a LanguageOptions, host: Option<&'a Path>) -> Self {
        let (client, roots, documents, open, readings, includers) = Default::default();
        Self { options, host, client, roots, is_thorough: false, documents, open, readings, includers }
    }

    pub fn open(&mut self, Named { uri, version, text }: Named) {
        // One that is no file has the settings of the first folder.
        let unsaved = || self.roots.first().cloned().unwrap_or_default().join(uri.replace(['/', '\\'], "_"));
        let path = uri::to_path(&uri).unwrap_or_else(unsaved);
        let real_path = files::real_path(&path);
        self.documents.insert(uri, Document { version, real_path: real_path.clone(), path, text: text.into() });
        self.note_opened_or_closed(&real_path);
    }

    pub fn change(&mut self, Changed { text_document, content_changes }: Changed) {
        let Some(document) = self.documents.get_mut(&text_document.uri) else { return };
        for change in content_changes {
            let Some(range) = change.range else {
                document.text = change.text.into();
                continue;
            };
            let lines = Lines::new(Rc::clone(&document.text), self.client.unit);
            let (start, end) = (lines.offset(range.start.min(range.end)), lines.offset(range.start.max(range.end)));
            document.text = [&lines.text[..start], &change.text, &lines.text[end..]].concat().into();
        }
        document.version = text_document.version;
        self.use_text_of(&text_document.uri);
    }

    pub fn close(&mut self, uri: &str) {
        if let Some(closed) = self.documents.remove(uri) {
            self.note_opened_or_closed(&closed.real_path);
        }
    }

    fn note_opened_or_closed(&mut self, real_path: &Path) {
        match self.documents.values().find(|document| document.real_path == real_path) {
            Some(document) => self.open.insert(real_path.to_owned(), Rc::clone(&document.text)),
            None => self.open.remove(real_path),
        };
        // A reading that could not decode the file does not have it, and changes too.
        self.readings.clear();
        self.includers.forget(real_path);
    }

    fn use_text_of(&mut self, uri: &str) -> Option<&Document> {
        let document @ Document { real_path, text, .. } = self.documents.get(uri)?;
        if let Some(old) = self.open.insert(real_path.clone(), Rc::clone(text)).filter(|old| old != text) {
            self.readings.retain(|_, reading| reading.file(real_path).is_none());
            if !name_the_same(&old, text) {
                self.includers.forget(real_path);
            }
        }
        Some(document)
    }

    /// Drops what was made from files that have changed, come or gone. Not every editor tells of those.
    pub fn look_at_disk(&mut self) {
        let mut moved = Vec::new();
        for document in self.documents.values_mut() {
            let real_path = files::real_path(&document.path);
            if real_path != document.real_path {
                moved.extend([std::mem::replace(&mut document.real_path, real_path.clone()), real_path]);
            }
        }
        moved.iter().for_each(|real_path| self.note_opened_or_closed(real_path));
        let mut look = Look::default();
        self.readings.retain(|_, reading| reading.stamps.are_current(&mut look));
        self.includers.look_again();
    }

    /// With their URIs.
    pub fn documents_of(&self, program: &Program) -> impl Iterator<Item = (&String, &Document)> {
        self.documents.iter().filter(|(_, document)| document.real_path == program.real_path)
    }

    /// The reading that answers for a document, and the document's number in it.
    pub fn reading_of(&mut self, uri: &str) -> Option<(Rc<Reading>, u8)> {
        let (path, real_path) = self.use_text_of(uri).map(|open| (open.path.clone(), open.real_path.clone()))?;
        let reading = self.readings_with(&path, &real_path).next()?;
        let number = reading.file(&real_path)?.number;
        Some((reading, number))
    }

    pub fn includers_of(&mut self, path: &Path) -> Found {
        let Self { options, host, roots, open, is_thorough, includers, .. } = self;
        includers.of(path, &Search { roots, goes_above_project: *is_thorough, options, host: *host, open })
    }

    /// Those of the scripts that a file is a part of, or else its own.
    pub fn readings_with(&mut self, path: &Path, real_path: &Path) -> impl Iterator<Item = Rc<Reading>> {
        let (mut mains, mut own) = (self.includers_of(path).mains.into_iter(), Some(path));
        std::iter::from_fn(move || {
            let outer =
                mains.by_ref().filter_map(|main| self.reading(&main)).find(|outer| outer.file(real_path).is_some());
            match (outer, own.take()) {
                (None, Some(path)) => self.reading(path),
                (outer, _) => outer,
            }
        })
    }

    pub fn reading(&mut self, main: &Path) -> Option<Rc<Reading>> {
        if !self.readings.contains_key(main) {
            self.readings.insert(main.to_owned(), Rc::new(self.read(main, &self.open)?));
        }
        self.readings.get(main).cloned()
    }

    /// A new reading, with these texts in place of their files.
    pub fn read(&self, main: &Path, open: &OpenTexts) -> Option<Reading> {
        let mut stamps = Settings::stamps(main, self.host);
        stamps.add([main.to_owned()]);
        let text = current_text(main, &files::real_path(main), open, self.options.encoding)?;
        let (usual, trouble) = match Language::beside(main, self.options, self.host) {
            Ok(_) if text.len() > LARGEST => {
                (None, Some(format!("this script has more than {} MiB; `ubasic check` reads it", LARGEST >> 20)))
            }
            Ok(language) => (Some(language), None),
            Err(error) => (None, Some(format!("{error:#}"))),
        };
        let usual =
            usual.unwrap_or_else(|| Language::usual(self.options.dialect.map_or(Dialect::Classic, Dialect::from)));
        let text = if text.len() > LARGEST { "".into() } else { text };
        let language = usual.for_script(&text);
        Some(Reading::new(language.folder(main, text).preferring(open), language, trouble, stamps, self.client.unit))
    }
}
