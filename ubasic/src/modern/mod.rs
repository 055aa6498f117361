//! The front end of the modern dialect: from text through a tree to code with frames.
//!
//! `lexer`, `parser`, `resolver` and `generator` each take what the one before has made. None stops at a mistake, and
//! none knows the number type but through [`Numbers`].

pub(crate) mod footprint;
mod functions;
mod generator;
pub(crate) mod headroom;
mod host;
#[cfg(engine)]
pub(crate) mod hosted;
mod keywords;
mod lexer;
mod loading;
mod mistakes;
mod names;
mod notes;
mod numbers;
mod option;
#[cfg(engine)]
pub(crate) mod outline;
mod parser;
pub(crate) mod prompt;
mod resolved;
mod resolver;
mod spelling;
mod text;
mod token;
mod tree;

use alloc::vec::Vec;

#[cfg(engine)]
pub(crate) use generator::Landmarks;
use generator::Runner;
pub(crate) use generator::{Assembly, Origin, Pins};
use keywords::{Description, Keyword, SOFT_KEYWORDS};
use loading::Loaded;
pub(crate) use loading::PROMPT_NAME;
pub(crate) use numbers::Numbers;
pub(crate) use option::{chooses_modern, has_option};

use crate::{compiler::Settings, error::Error, source::Source};

/// Whatever the limits say, a script may nest so deep, and no deeper. Unoptimised, a level takes up to 2 KiB of stack.
const NESTING: core::ops::RangeInclusive<usize> = 16..=112;

/// A text, and all that is known of it.
pub(crate) struct Compilation {
    pub loaded: Loaded,
    assembly: Assembly,
}

fn nesting(settings: &Settings<'_>) -> usize {
    usize::from(settings.nesting).clamp(*NESTING.start(), *NESTING.end())
}

impl Compilation {
    pub fn new(source: &mut dyn Source, settings: &Settings<'_>, numbers: Numbers) -> Self {
        let mut loaded = Loaded::new(source, None, settings);
        let parsed = parser::parse(&mut loaded, false, nesting(settings));
        let program = resolver::resolve(&mut loaded, &parsed, numbers, None);
        drop(parsed);
        Self::generated(loaded, &program, settings, numbers)
    }

    /// The same, and what each token is.
    #[cfg(feature = "tools")]
    pub fn with_reading(
        source: &mut dyn Source,
        settings: &Settings<'_>,
        numbers: Numbers,
    ) -> (Self, crate::tokens::Reading) {
        let mut loaded = Loaded::new(source, None, settings);
        loaded.notes.0 = Some(Vec::new());
        let parsed = parser::parse(&mut loaded, false, nesting(settings));
        let (program, reading) = resolver::resolve_and_name(&mut loaded, &parsed, numbers);
        (Self::generated(loaded, &program, settings, numbers), reading)
    }

    fn generated(mut loaded: Loaded, program: &resolved::Program, settings: &Settings<'_>, numbers: Numbers) -> Self {
        let assembly =
            generator::generate(&mut loaded, program, numbers, settings.vocabulary.features(), Runner::Interpreter);
        Self::sorted(loaded, assembly)
    }

    fn sorted(mut loaded: Loaded, assembly: Assembly) -> Self {
        loaded.mistakes.list.sort_by_key(|mistake| mistake.span.start);
        Self { loaded, assembly }
    }

    /// In the order of the text.
    pub fn errors(&self) -> impl Iterator<Item = Error> {
        self.loaded.mistakes.list.iter().map(|mistake| mistake.to_error(&self.loaded.text))
    }

    #[cfg(feature = "tools")]
    pub fn warnings(&self) -> Vec<crate::error::Warning> {
        self.assembly.warnings.clone()
    }

    /// The code, or the first mistake.
    pub fn assembly(&self) -> Result<&Assembly, Error> {
        let newer_host = self.assembly.needs.newer_host.iter().map(|mistake| mistake.to_error(&self.loaded.text));
        self.errors().chain(newer_host).next().map_or(Ok(&self.assembly), Err)
    }
}

/// The keywords and the built-in functions, by name.
pub(crate) fn descriptions() -> Vec<Description> {
    let functions = functions::FUNCTIONS.iter().map(|function| function.description);
    let mut all: Vec<Description> =
        Keyword::DESCRIPTIONS.iter().chain(SOFT_KEYWORDS).copied().chain(functions).collect();
    all.sort_unstable();
    all
}
