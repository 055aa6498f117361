//! The files of a script, which are kept for its errors and to tell it from other scripts.

use alloc::{format, string::String, vec::Vec};

use crate::{
    checksum::Fnv,
    error::{Error, ErrorKind, ProgramName},
    modern::footprint::{FOR_A_BYTE, LONGEST_TEXT, too_large},
    source::Source,
};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

struct File {
    /// The source's.
    number: u8,
    name: String,
    /// What the compilers are told: an error has room for only the start of a name, and that may be the same for several.
    alias: String,
    bytes: Vec<u8>,
}

impl File {
    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        let text = self.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.bytes);
        text.split(|&byte| byte == b'\n')
            .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
    }
}

/// The main program comes first.
#[derive(Default)]
pub(super) struct Texts(Vec<File>);

impl Texts {
    fn called(&self, alias: &str) -> Option<&File> {
        self.0.iter().find(|file| file.alias == alias || file.alias.is_empty() && alias == "main")
    }

    pub fn whole_name(&self, alias: &str) -> &str {
        self.called(alias).map_or("", |file| &file.name)
    }

    /// Gives `error` its line's text, and the whole names of files.
    pub fn explain(&self, mut error: Error) -> Error {
        let Some(file) = self.called(error.program.as_str()).or(self.0.first()) else { return error };
        error.set_context(&file.name, error.line().and_then(|line| file.lines().nth(line as usize - 1)));
        for call in &mut error.report().calls {
            if let Some(file) = self.called(&call.program).filter(|file| !file.name.is_empty()) {
                call.program.clone_from(&file.name);
            }
        }
        error
    }

    /// The first of `mistakes`, which holds the others.
    pub fn explain_all(&self, mistakes: Vec<Error>) -> Error {
        let mut explained = mistakes.into_iter().map(|mistake| self.explain(mistake));
        let mut first = explained.next().unwrap_or_else(|| ErrorKind::Syntax.into());
        first.report().context.further = explained.collect();
        first
    }

    /// docs/state-format.md specifies it. Names, line ends and the order in which files are read make no difference.
    pub fn fingerprint(&self) -> u64 {
        let of_file = |file: &File| Fnv::START.with_all(file.lines().flat_map(|line| line.iter().chain(b"\n"))).0;
        let mut hashes: Vec<u64> = self.0.iter().map(of_file).collect();
        hashes.get_mut(1..).unwrap_or_default().sort_unstable();
        hashes.iter().fold(Fnv::START, |all, hash| all.with_all(&hash.to_le_bytes())).0
    }
}

/// Reads each file of a source once, as a whole.
pub(super) struct Recorder<'s> {
    source: &'s mut dyn Source,
    pub texts: Texts,
    selected: usize,
    /// How many more bytes the limit on a compilation's memory allows.
    room: usize,
}

impl<'s> Recorder<'s> {
    pub fn new(source: &'s mut dyn Source, most_bytes: usize) -> Result<Self, Error> {
        let mut recorder = Self { source, texts: Texts::default(), selected: 0, room: most_bytes / FOR_A_BYTE };
        recorder.select(0).map_err(|kind| match kind {
            ErrorKind::TooComplex => {
                Error::detailed(kind, format_args!("the text is longer than the limit of {} MiB", LONGEST_TEXT >> 20))
            }
            ErrorKind::OutOfMemory => Error::detailed(kind, too_large(most_bytes)),
            _ => kind.into(),
        })?;
        Ok(recorder)
    }

    /// As in C, a zero ends it.
    fn read(&mut self, number: u8) -> Result<File, ErrorKind> {
        let mut bytes = Vec::new();
        loop {
            match self.source.byte(bytes.len()) {
                Ok(0) | Err(ErrorKind::EndOfInput) => break,
                _ if bytes.len() == LONGEST_TEXT => return Err(ErrorKind::TooComplex),
                _ if bytes.len() == self.room => return Err(ErrorKind::OutOfMemory),
                byte => bytes.push(byte?),
            }
        }
        self.room -= bytes.len();
        let name = String::from(self.source.name());
        let is_fit = ProgramName::of(name.bytes()).as_str() == name && self.texts.called(&name).is_none();
        let tail = name.ceil_char_boundary(name.len().saturating_sub(size_of::<ProgramName>() - "255:..".len()));
        let alias = if is_fit { name.clone() } else { format!("{number}:..{}", name[tail..].replace('\0', "")) };
        Ok(File { number, name, alias, bytes })
    }
}

impl Source for Recorder<'_> {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.texts.0[self.selected].bytes.get(offset).copied().ok_or(ErrorKind::EndOfInput)
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.source.find(name)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.source.select(program)?;
        self.selected = match self.texts.0.iter().position(|file| file.number == program) {
            Some(known) => known,
            None => {
                let file = self.read(program)?;
                self.texts.0.push(file);
                self.texts.0.len() - 1
            }
        };
        Ok(())
    }

    #[allow(clippy::misnamed_getters, reason = "`explain` puts the name back")]
    fn name(&self) -> &str {
        &self.texts.0[self.selected].alias
    }
}
