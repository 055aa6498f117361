//! From a text in any dialect to [`Code`], or to all its mistakes.

use alloc::{collections::BTreeMap, string::String, sync::Arc, vec, vec::Vec};

use super::{
    Setup,
    code::{Code, Host, Origin},
    describing::Description,
    symbols::{Symbols, by_name},
    texts::{Recorder, Texts},
};
use crate::{
    bytecode::{Instruction, Op},
    compiler::{self, Compiler, Dialect, Event, Observer, Settings},
    error::{Error, ErrorKind, Note, Position},
    image::{self, LineTable, Translation},
    interpreter::groups::check_groups,
    modern::{
        Assembly, Numbers, chooses_modern,
        footprint::too_large,
        hosted::{self, Hosted},
    },
    number::{Arithmetic, Excess, Scalar},
    registry::{Vocabulary, added::Additions, is_name_byte},
    source::{Source, erased::Erased, text::Scanner},
};

pub(super) fn program<A: Arithmetic, S: 'static>(setup: &Setup, source: &mut dyn Source) -> Result<Code, Error> {
    let mut host = Host::new(setup, Vocabulary::new::<S>(), A::EXCESS)?;
    let mut recorder = Recorder::new(source, host.settings().compile_memory)?;
    if chooses_modern(&mut recorder, host.settings().vocabulary)? {
        host.dialect = Dialect::Modern;
    }
    host.choose_words()?;
    if host.dialect.grammar().has_frames {
        let hosted = hosted::compile(&mut recorder, &host.settings(), Numbers::of::<A>());
        return with_frames(host, recorder.texts, hosted, Numbers::of::<A>());
    }
    let flat = flat::<A::Number>(&mut Erased(&mut recorder), host.settings());
    let (translation, symbols) = flat.map_err(|mistakes| recorder.texts.explain_all(mistakes))?;
    let (fingerprint, texts) = (recorder.texts.fingerprint(), recorder.texts);
    Ok(Code::new(
        Arc::new(Origin { host, texts, fingerprint, extents: Vec::new(), files: Vec::new(), warnings: Vec::new() }),
        translation,
        symbols,
    ))
}

pub(super) fn formula<A: Arithmetic, S: 'static>(
    setup: &Setup,
    mut text: &str,
    inputs: &[&str],
) -> Result<Code, Error> {
    let mut host = Host::new(setup, Vocabulary::new::<S>(), A::EXCESS)?;
    (host.dialect, host.setup.limits) = (Dialect::Modern, setup.limits.gosub_depth(0));
    host.choose_words()?;
    let mut programs = [("formula", &mut text)];
    let mut source = crate::source::Bundle::new(&mut programs);
    let mut recorder = Recorder::new(&mut source, host.settings().compile_memory)?;
    let hosted = hosted::compile_formula(&mut recorder, inputs, &host.settings(), Numbers::of::<A>());
    with_frames(host, recorder.texts, hosted, Numbers::of::<A>())
}

impl Host {
    pub fn new(setup: &Setup, vocabulary: Vocabulary<'static>, excess: Excess) -> Result<Self, Error> {
        let is_name = |name: &str| {
            let stem = name.strip_suffix('$').unwrap_or(name);
            stem.starts_with(|first: char| first.is_ascii_alphabetic())
                && stem.bytes().all(|byte| byte != b'$' && is_name_byte(byte.to_ascii_lowercase()))
        };
        if let Some(word) = setup.words.iter().find(|word| !is_name(&word.name)) {
            let mut error =
                Error::detailed(ErrorKind::Syntax, format_args!("the host's word `{}` has no BASIC name", word.name));
            error.report().help = "a name is an ASCII letter, then letters, digits and `_`, and may end in `$`".into();
            return Err(error);
        }
        check_groups(&setup.groups)?;
        let mut additions = Additions::new(setup.words.clone());
        for Description { name, about } in &setup.descriptions {
            additions.describe(name, about).ok_or_else(|| {
                Error::detailed(ErrorKind::UnknownFunction, format_args!("`{name}` is described, but not added"))
            })?;
        }
        Ok(Self { setup: setup.clone(), dialect: setup.dialect, additions, vocabulary, excess })
    }

    /// An added word hides the registered ones of its name. So that each type of state can have its own methods, a word
    /// for another stays only to say so to a script that uses it, and only if it is in nothing's way.
    pub fn choose_words(&mut self) -> Result<(), Error> {
        let (vocabulary, mut by_name) = (self.settings().vocabulary, BTreeMap::<Vec<u8>, Vec<_>>::new());
        for (index, entry) in vocabulary.entries() {
            let rank = match (self.additions.word(index), entry.suits_state()) {
                (Some(_), _) => Rank::Added,
                (None, true) => Rank::Suited,
                (None, false) => Rank::Unsuited,
            };
            by_name.entry(entry.name().collect()).or_default().push((index, rank, entry.is_core_keyword(self.dialect)));
        }
        let mut hidden = Vec::new();
        for twins in by_name.values() {
            let best = twins.iter().map(|&(_, rank, _)| rank).min();
            for (position, &(index, rank, is_keyword)) in twins.iter().enumerate() {
                hidden.extend(
                    (Some(rank) > best || rank == Rank::Unsuited && (is_keyword || position > 0)).then_some(index),
                );
            }
        }
        hidden.sort_unstable();
        self.additions.hidden = hidden;
        self.settings().vocabulary.validate(self.dialect).map_err(|mut clash| {
            clash.report().help = "give the host's word another `name`, or a `prefix` to an enum that has it".into();
            clash
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Added,
    Suited,
    Unsuited,
}

fn with_frames(host: Host, texts: Texts, hosted: Result<Hosted, Vec<Error>>, numbers: Numbers) -> Result<Code, Error> {
    let Hosted { assembly, mut procedures, mut globals, sections, draws, mut extents, files } =
        hosted.map_err(|mistakes| texts.explain_all(mistakes))?;
    let translation = Translation::new(&assembly, numbers.kind, &host.settings(), LineTable::Keep);
    procedures.sort_by(|first, second| by_name(&first.name, &second.name));
    globals.sort_by(|first, second| by_name(&first.name, &second.name));
    extents.sort_unstable();
    let Assembly { data, main_len, exit, top_level_starts: mut section_starts, landmarks, mut warnings, .. } = assembly;
    warnings.iter_mut().for_each(|warning| warning.program = texts.whole_name(&warning.program).into());
    section_starts.truncate(sections.len());
    let symbols = Symbols {
        procedures,
        globals,
        lines: Vec::new(),
        data,
        main_len,
        sections,
        section_starts,
        landmarks,
        draws,
        exit,
    };
    Ok(Code::new(
        Arc::new(Origin { host, fingerprint: texts.fingerprint(), texts, extents, files, warnings }),
        translation,
        symbols,
    ))
}

/// Compiles dry first, which goes on after a mistake, and tells how long the code is.
fn flat<N: Scalar>(source: &mut Erased<'_>, mut settings: Settings<'_>) -> Result<(Translation, Symbols), Vec<Error>> {
    let mut survey = Survey {
        dialect: settings.dialect,
        programs: Vec::new(),
        labels: BTreeMap::new(),
        jumps: Vec::new(),
        mistakes: Vec::new(),
        lines: 0,
        room: settings.compile_memory / 2,
    };
    let mut compiler = Compiler::<N, _>::new(source, settings, None);
    compiler.report_to(&mut survey);
    compiler.all_programs();
    let (len, failure, detail, offset) =
        (compiler.code.len, compiler.lexer.text.failure, compiler.lexer.detail, compiler.lexer.start);
    let last = failure.map(|kind| {
        let mut error = Error::new(settings.dialect.cause(kind), detail);
        compiler::locate_offset(&mut Scanner::new(source), offset, &mut error);
        error
    });
    // The text may have taken the other half. The code is there as it is made, as an image, and as that grows.
    if survey.room <= len.saturating_add(survey.lines * compiler::labels::ENTRY).saturating_mul(5) {
        return Err(vec![Error::detailed(ErrorKind::OutOfMemory, too_large(settings.compile_memory))]);
    }
    let mistakes = survey.all_mistakes(last);
    if !mistakes.is_empty() {
        return Err(mistakes);
    }

    // After the code come the table of line numbers, and then the imports.
    let (mut scratch, mut image) = (vec![0; len + survey.lines * compiler::labels::ENTRY + 1024], Bytes(Vec::new()));
    let written = image::write::<N, _>(source, settings, &mut scratch, LineTable::Keep, &mut image);
    let translation =
        written.and_then(|()| Translation::link(image.0, N::KIND, &mut settings)).map_err(|error| vec![error])?;
    let lines = survey.labels.range(..(1, 0)).map(|(&(_, label), &address)| (label, address)).collect();
    let exit = end_of_main(translation.code());
    Ok((translation, Symbols { lines, exit, ..Symbols::default() }))
}

fn end_of_main(code: &[u8]) -> usize {
    let mut address = 0;
    while let Some(instruction) = Instruction::at(code, address).filter(|found| found.op() != Op::END_OF_PROGRAM) {
        address = instruction.following(address);
    }
    address
}

/// `embedded-io` writes to a `Vec` only with a feature that would reach every other user of that crate.
pub(super) struct Bytes(pub Vec<u8>);

impl embedded_io::ErrorType for Bytes {
    type Error = core::convert::Infallible;
}

impl embedded_io::Write for Bytes {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// What a dry run of the single-pass compiler meets. Programs are numbered in the order they are met.
struct Survey {
    dialect: Dialect,
    programs: Vec<String>,
    labels: BTreeMap<(usize, u32), usize>,
    jumps: Vec<(usize, Position, u32)>,
    mistakes: Vec<(usize, Position, Error)>,
    lines: usize,
    /// The bytes that it may still take.
    room: usize,
}

/// More would only hide the first.
const MOST_MISTAKES: usize = 100;
/// The most that noting a line, a jump or a mistake takes, with the entry that it leads to in the image's line table.
const BYTES_FOR_AN_EVENT: usize = 512;

impl Observer for Survey {
    fn observe(&mut self, event: Event<'_>, position: Position, name: &str) {
        let program = self.programs.len().saturating_sub(1);
        let is_noted = matches!(event, Event::Label(..) | Event::Jump { .. } | Event::Statement { .. });
        self.room = self.room.saturating_sub(if is_noted { BYTES_FOR_AN_EVENT } else { 0 });
        match event {
            _ if self.room == 0 => {}
            Event::Program => self.programs.push(name.into()),
            Event::Label(label, address) => {
                self.labels.entry((program, label)).or_insert(address);
                self.lines += 1;
            }
            Event::Jump { label, .. } => self.jumps.push((program, position, label)),
            Event::Mistake(error) if self.mistakes.len() < MOST_MISTAKES => {
                self.mistakes.push((program, position, error.clone()))
            }
            _ => {}
        }
    }
}

impl Survey {
    /// If the compiler gave up with `last`, it has not seen every line.
    fn all_mistakes(&mut self, last: Option<Error>) -> Vec<Error> {
        let is_astray = |&&(program, _, label): &&(usize, Position, u32)| {
            last.is_none() && !self.labels.contains_key(&(program, label))
        };
        for &(program, position, label) in self.jumps.iter().filter(is_astray).take(MOST_MISTAKES) {
            self.mistakes.push((
                program,
                position,
                Error::detailed(ErrorKind::UnknownLine, format_args!("there is no line {label}")),
            ));
        }
        self.mistakes.sort_by_key(|&(program, position, _)| (program, position.line, position.column()));
        self.mistakes.dedup();
        let placed = self.mistakes.drain(..).map(|(program, position, error)| {
            let mut error = self.dialect.reworded(error);
            (error.position, error.program) = (position, Note::of(self.programs[program].bytes()));
            error
        });
        placed.chain(last).take(MOST_MISTAKES).collect()
    }
}
