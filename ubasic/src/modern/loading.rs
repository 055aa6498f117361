//! Reads a script and the files that it includes, and lexes them.

use alloc::{collections::BTreeMap, format, vec::Vec};

use super::{
    footprint::{Footprint, LONGEST_TEXT},
    headroom::{Headroom, Step, is_free},
    host::Host,
    keywords::Keyword,
    lexer::{Lexer, Tokens, unquoted},
    mistakes::Mistakes,
    names::Names,
    notes::Notes,
    text::{Span, Text},
    token::{Kind, Token},
};
use crate::{
    compiler::Settings,
    error::{Error, ErrorKind},
    source::Source,
};

/// What errors call the text that was typed at a prompt.
pub(crate) const PROMPT_NAME: &str = "(prompt)";

/// What the parser starts from.
pub(crate) struct Loaded {
    pub text: Text,
    pub names: Names,
    pub host: Host,
    /// Of each file.
    pub tokens: Vec<Tokens>,
    /// The file that the string after an `include` names.
    pub included: BTreeMap<Span, usize>,
    pub mistakes: Mistakes,
    pub notes: Notes,
    footprint: Footprint,
}

impl Loaded {
    /// The main program is file 0. What was typed at a prompt is file 1, and includes what the main program would.
    pub fn new(source: &mut dyn Source, typed: Option<&[u8]>, settings: &Settings<'_>) -> Self {
        Self::with_mistakes(source, typed, settings, Mistakes::default())
    }

    /// The same, but a lack of heap is a mistake, here and in the later steps. It must have room for the words and the texts.
    pub fn watching_heap(source: &mut dyn Source, typed: Option<&[u8]>, settings: &Settings<'_>) -> Self {
        let mut mistakes = Mistakes::default();
        mistakes.headroom = Some(Headroom::default());
        let mut loaded = Self::with_mistakes(source, typed, settings, mistakes);
        let Self { tokens, text, footprint, mistakes, .. } = &mut loaded;
        let files = Vec::from_iter(tokens.iter().map(|file| &file.list[..]));
        mistakes.headroom = (!is_free(footprint.bytes())).then(|| Headroom::of(&files, text.len(), footprint.names()));
        loaded
    }

    /// Gives the first mistake, if there is no room for a further step.
    pub(super) fn ensure_room_for(&mut self, step: Step) -> Result<(), Error> {
        let has_room = self.mistakes.has_room_for(step, Span::default());
        let first = self.mistakes.list.iter().filter(|_| !has_room).min_by_key(|mistake| mistake.span.start);
        first.map_or(Ok(()), |mistake| Err(mistake.to_error(&self.text)))
    }

    fn with_mistakes(
        source: &mut dyn Source,
        typed: Option<&[u8]>,
        settings: &Settings<'_>,
        mistakes: Mistakes,
    ) -> Self {
        let mut names = Names::new();
        let (host, text) = (Host::new(settings.vocabulary, &mut names), Text::default());
        let mut loaded = Self {
            footprint: Footprint::new(settings.compile_memory, host.words.len()),
            text,
            names,
            host,
            tokens: Vec::new(),
            included: BTreeMap::new(),
            mistakes,
            notes: Notes::default(),
        };
        let mut programs = alloc::vec![0];
        loaded.add_file(source, 0, None);
        if let Some(typed) = typed {
            loaded.text.add(PROMPT_NAME, 0, &typed[..typed.len().min(LONGEST_TEXT)]);
            programs.push(0);
        }
        while let file = loaded.tokens.len()
            && file < programs.len()
        {
            let tokens = Lexer::new(&loaded.text, file, &loaded.host, &mut loaded.names, &mut loaded.mistakes)
                .all(&mut loaded.footprint);
            let is_include =
                |pair: &&[Token; 2]| pair.map(|token| token.kind) == [Keyword::Include.into(), Kind::String];
            for [_, name] in tokens.list.array_windows().filter(is_include) {
                loaded.include(source, &mut programs, file, name.span);
            }
            loaded.tokens.push(tokens);
        }
        _ = source.select(0);
        loaded
    }

    /// `programs` has the source's number of each file.
    fn include(&mut self, source: &mut dyn Source, programs: &mut Vec<u8>, file: usize, name: Span) {
        if self.mistakes.is_full() {
            return;
        }
        let quoted = self.text.quote(name);
        match source.select(programs[file]).and_then(|()| source.find(&unquoted(self.text.bytes(name)))) {
            Ok(program) => {
                let known = programs.iter().position(|&known| known == program);
                self.included.insert(name, known.unwrap_or(programs.len()));
                if known.is_none() {
                    programs.push(program);
                    self.add_file(source, program, Some(name));
                }
            }
            Err(kind @ ErrorKind::NoSubprograms) => {
                self.mistakes.add(
                    kind,
                    name,
                    format!("this host has no file {quoted}, nor any other"),
                    "put its text here",
                );
            }
            Err(kind @ ErrorKind::OutOfMemory) => {
                self.mistakes.add(kind, name, format!("there is no room for {quoted}"), "")
            }
            Err(kind) => self.mistakes.add(kind, name, format!("{quoted} is not found"), ""),
        }
    }

    /// A file that cannot be read is empty. `named_at` is where it is included.
    fn add_file(&mut self, source: &mut dyn Source, program: u8, named_at: Option<Span>) {
        let room = LONGEST_TEXT.saturating_sub(self.text.len());
        let most = room.min(self.footprint.room_for_text());
        let read = source.select(program).and_then(|()| read(source, most + 1));
        let file = self.text.add(
            source.name(),
            program,
            read.as_deref().ok().filter(|bytes| bytes.len() <= most).unwrap_or_default(),
        );
        let span = named_at.unwrap_or(self.text.files[file].span);
        match read {
            Ok(bytes) if bytes.len() <= room => self.footprint.add_text(bytes.len(), span, &mut self.mistakes),
            Ok(_) => {
                let message = format!("the text is longer than the limit of {} MiB", LONGEST_TEXT >> 20);
                self.mistakes.give_up(span, message, "keep large data out of the script, and let the host give it");
            }
            Err(kind) => {
                self.mistakes.add(kind, span, "", "");
                self.mistakes.is_fatal = true;
            }
        }
    }
}

/// Up to `most` bytes of the selected program. As in C, a zero ends it.
fn read(source: &mut dyn Source, most: usize) -> Result<Vec<u8>, ErrorKind> {
    let mut bytes = Vec::new();
    while bytes.len() < most {
        match source.byte(bytes.len()) {
            Ok(0) | Err(ErrorKind::EndOfInput) => break,
            byte => bytes.push(byte?),
        }
    }
    Ok(bytes)
}
