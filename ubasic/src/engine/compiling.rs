//! From a text in any dialect to [`Code`], or to all its mistakes.

use alloc::{collections::BTreeMap, sync::Arc, vec, vec::Vec};

use super::{
    Setup,
    code::{Code, Host, Origin},
    describing::Description,
    symbols::{Symbols, by_name},
    texts::{Recorder, Texts},
};
use crate::{
    bytecode::{Instruction, Op},
    compiler::{self, Dialect, Settings, survey::Survey},
    error::{Error, ErrorKind},
    image::{self, LineTable, Translation},
    interpreter::groups::check_groups,
    modern::{
        Assembly, Numbers, chooses_modern,
        footprint::too_large,
        hosted::{self, Hosted},
    },
    number::{Arithmetic, Excess, Scalar},
    registry::{Vocabulary, added::Additions, is_name_byte},
    source::{Source, erased::Erased},
};

/// More would only hide the first.
const MOST_MISTAKES: usize = 100;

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
    let survey = Survey::of::<N>(
        source,
        settings,
        settings.compile_memory / 2,
        #[cfg(feature = "tools")]
        None,
        &mut |_, _, _| {},
    );
    let len = survey.code_len.saturating_add(survey.numbered_lines * compiler::labels::ENTRY);
    // The text may have taken the other half. The code is there as it is made, as an image, and as that grows.
    if survey.room <= len.saturating_mul(5) {
        return Err(vec![Error::detailed(ErrorKind::OutOfMemory, too_large(settings.compile_memory))]);
    }
    let mistakes = survey.mistakes(MOST_MISTAKES).into_iter().map(|(_, error)| error);
    let mistakes = Vec::from_iter(mistakes.chain(survey.failure).take(MOST_MISTAKES));
    if !mistakes.is_empty() {
        return Err(mistakes);
    }

    // After the code come the table of line numbers, and then the imports.
    let (mut scratch, mut image) = (vec![0; len + 1024], Bytes(Vec::new()));
    let written = image::write::<N, _>(source, settings, &mut scratch, LineTable::Keep, &mut image);
    let translation =
        written.and_then(|()| Translation::link(image.0, N::KIND, &mut settings)).map_err(|error| vec![error])?;
    let lines = survey.labels.range(..(1, 0)).map(|(&(_, label), &(_, address))| (label, address)).collect();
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
