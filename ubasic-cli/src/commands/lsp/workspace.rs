//! The documents that the editor has open, and their readings.

use std::{
    collections::{BTreeMap, HashMap},
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};

use ubasic::Dialect;

use super::{
    lines::Lines,
    protocol::{Changed, Named},
    reading::{Program, Reading},
    uri,
};
use crate::{
    arguments::LanguageOptions,
    files::OpenTexts,
    includers::{Includers, Search},
    language::Language,
    scripts::current_text,
};

/// In bytes. A larger script would keep the editor waiting for seconds after each key.
const LARGEST: usize = 4 << 20;

pub struct Document {
    pub version: Option<i32>,
    path: PathBuf,
    pub real_path: PathBuf,
    text: Rc<str>,
}

pub struct Workspace<'a> {
    options: &'a LanguageOptions,
    host: Option<&'a Path>,
    pub roots: Vec<PathBuf>,
    /// By their URIs.
    pub documents: BTreeMap<String, Document>,
    /// By the paths of their main scripts. One is made when it is needed, and dropped when one of its texts changes.
    readings: HashMap<PathBuf, Rc<Reading>>,
    includers: Includers,
    /// Whether a diagnostic may have changed since this was last cleared.
    pub has_news: bool,
}

impl<'a> Workspace<'a> {
    pub fn new(options: &'a LanguageOptions, host: Option<&'a Path>) -> Self {
        let (documents, readings, includers) = Default::default();
        Self { options, host, roots: Vec::new(), documents, readings, includers, has_news: false }
    }

    pub fn open(&mut self, Named { uri, version, text }: Named) {
        // One that is no file has the settings of the first folder.
        let unsaved = || self.roots.first().cloned().unwrap_or_default().join(uri.replace(['/', '\\'], "_"));
        let path = uri::to_path(&uri).unwrap_or_else(unsaved);
        self.documents.insert(uri, Document { version, real_path: path.clone(), path, text: text.into() });
        self.forget_files();
    }

    pub fn change(&mut self, Changed { text_document, content_changes }: Changed) {
        let Some(document) = self.documents.get_mut(&text_document.uri) else { return };
        for change in content_changes {
            let Some(range) = change.range else {
                document.text = change.text.into();
                continue;
            };
            let lines = Lines::new(Rc::clone(&document.text));
            let (start, end) = (lines.offset(range.start.min(range.end)), lines.offset(range.start.max(range.end)));
            document.text = [&lines.text[..start], &change.text, &lines.text[end..]].concat().into();
        }
        (document.version, self.has_news) = (text_document.version, true);
        self.readings.retain(|_, reading| reading.file(&document.real_path).is_none());
    }

    pub fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
        self.forget_files();
    }

    /// Any file may have changed, come or gone.
    pub fn forget_files(&mut self) {
        for document in self.documents.values_mut() {
            document.real_path = fs::canonicalize(&document.path).unwrap_or_else(|_| document.path.clone());
        }
        (self.readings, self.includers, self.has_news) = (HashMap::new(), Includers::default(), true);
    }

    pub fn open_texts(&self) -> OpenTexts {
        self.documents.values().map(|document| (document.real_path.clone(), Rc::clone(&document.text))).collect()
    }

    /// The editor's own, if it has the file open.
    pub fn uri_of(&self, program: &Program) -> String {
        let open = self.documents.iter().find(|(_, document)| document.real_path == program.real_path);
        open.map_or_else(|| uri::of_path(&program.path), |(uri, _)| uri.clone())
    }

    /// The reading that answers for a document, and the document's number in it.
    pub fn reading_of(&mut self, uri: &str) -> Option<(Rc<Reading>, u8)> {
        let (path, real_path) =
            self.documents.get(uri).map(|document| (document.path.clone(), document.real_path.clone()))?;
        let reading = self.readings_with(&path, &real_path).next()?;
        let number = reading.file(&real_path)?.number;
        Some((reading, number))
    }

    /// Those of the scripts that a file is a part of, or else its own.
    pub fn readings_with(&mut self, path: &Path, real_path: &Path) -> impl Iterator<Item = Rc<Reading>> {
        let open = self.open_texts();
        let search = Search { roots: &self.roots, options: self.options, host: self.host, open: &open };
        let mut mains = self.includers.of(path, &search).into_iter();
        let mut own = Some(path);
        std::iter::from_fn(move || {
            let outer = mains
                .by_ref()
                .filter_map(|main| self.reading(&main, &open))
                .find(|outer| outer.file(real_path).is_some());
            match (outer, own.take()) {
                (None, Some(path)) => self.reading(path, &open),
                (outer, _) => outer,
            }
        })
    }

    fn reading(&mut self, main: &Path, open: &OpenTexts) -> Option<Rc<Reading>> {
        if !self.readings.contains_key(main) {
            self.readings.insert(main.to_owned(), Rc::new(self.read(main, open)?));
        }
        self.readings.get(main).cloned()
    }

    /// A new reading, with these texts in place of their files.
    pub fn read(&self, main: &Path, open: &OpenTexts) -> Option<Reading> {
        let real_path = fs::canonicalize(main).unwrap_or_else(|_| main.to_owned());
        let text = current_text(main, &real_path, open, self.options.encoding)?;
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
        Some(Reading::new(language.folder(main, text).preferring(open), language, trouble))
    }
}
