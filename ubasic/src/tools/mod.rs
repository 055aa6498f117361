//! For programs that work on scripts without running them, such as the `ubasic` command and build scripts.

mod analysis;
mod check;
mod finding;
mod format;
mod image_file;
#[cfg(all(test, feature = "full"))]
mod instruction_set;
mod listing;
mod manifest;
mod renumber;

use std::vec::Vec;

pub use analysis::Analysis;
pub use finding::Finding;
pub use image_file::ImageFile;
pub use manifest::{Manifest, ManifestError};

#[cfg(feature = "alloc")]
use crate::modern::{Compilation, Numbers};
use crate::{
    compiler::Transcript,
    error::{Error, ErrorKind},
    interpreter::Builder,
    number::Arithmetic,
    source::{Source, erased::Erased},
};
pub use crate::{
    error::{Warning, WarningKind},
    number::NumberKind,
    spelling::closest_word,
    tokens::{Symbol, SymbolKind, Token, TokenKind},
};

impl<'m, A: Arithmetic, S: 'static> Builder<'m, A, S> {
    /// Makes [`check`](Self::check), [`write_image`](Self::write_image) and [`words`](Self::words)
    /// use another host's words and features in place of this one's.
    pub fn host(mut self, manifest: &'m Manifest) -> Self {
        self.vocabulary.foreign = Some(&manifest.host);
        self
    }

    /// The mistakes in a script and in the programs that it names, and warnings about what may not
    /// do as its author thinks. It stops after 100 mistakes.
    pub fn check(&self, mut source: impl Source) -> Vec<Finding> {
        #[cfg(feature = "alloc")]
        match self.modern_settings(&mut source) {
            Ok(Some(settings)) => {
                return finding::findings(&Compilation::new(&mut source, &settings, Numbers::of::<A>()));
            }
            Ok(None) => {}
            Err(error) => return std::vec![Finding::Error(error)],
        }
        match self.check_dialect().and_then(|()| self.settings()) {
            Ok(settings) => check::check::<A::Number>(&mut Erased(&mut source), settings, None),
            Err(error) => std::vec![Finding::Error(error)],
        }
    }

    /// What [`check`](Self::check) finds, and what each token of the script is and refers to: all that an editor needs.
    ///
    /// ```
    /// use ubasic::{Builder, tools::TokenKind};
    ///
    /// let analysis = Builder::<i32>::new().analyse("10 goto 10");
    /// let [number, _, target] = &analysis.tokens[..] else { panic!() };
    /// assert_eq!((number.kind, target.kind), (TokenKind::Name(0), TokenKind::Name(0)));
    /// assert_eq!((analysis.symbols[0].definition, target.range.clone()), (0, 8..10));
    /// ```
    pub fn analyse(&self, mut source: impl Source) -> Analysis {
        self.analysis(&mut Erased(&mut source))
            .unwrap_or_else(|error| Analysis { findings: std::vec![Finding::Error(error)], ..Analysis::default() })
    }

    fn analysis(&self, source: &mut Erased<'_>) -> Result<Analysis, Error> {
        #[cfg(feature = "alloc")]
        if let Some(settings) = self.modern_settings(source)? {
            let (compilation, reading) = Compilation::with_reading(source, &settings, Numbers::of::<A>());
            return Ok(Analysis::new(finding::findings(&compilation), reading));
        }
        let (settings, mut transcript) = (self.check_dialect().and_then(|()| self.settings())?, Transcript::default());
        let findings = check::check::<A::Number>(source, settings, Some(&mut transcript));
        Ok(Analysis::new(findings, analysis::reading::<A::Number>(source, settings, transcript)))
    }

    /// The text of a program with the usual indentation, spacing and case of keywords. Remarks and line ends stay.
    ///
    /// `program` is 0 for the script itself, or the source's number of one that it names. A mistake in any is an error.
    ///
    /// ```
    /// let formatted = ubasic::Builder::<i32>::new().format("10 FORi=1TO3\n20 PRINT-i\n30 NEXT", 0)?;
    /// assert_eq!(formatted, b"10 for i = 1 to 3\n20   print -i\n30 next");
    /// # Ok::<(), ubasic::Error>(())
    /// ```
    pub fn format(&self, mut source: impl Source, program: u8) -> Result<Vec<u8>, Error> {
        let source = &mut Erased(&mut source);
        let settings = core::cfg_select! {
            feature = "alloc" => self.modern_settings(source)?.map_or_else(|| self.settings(), Ok)?,
            _ => self.settings()?,
        };
        format::format(source, program, &settings, &|source| self.analyse(source))
    }

    /// The program with its numbered lines counted from `first` in steps of `step`, and with each
    /// reference to them changed; and a warning for each that cannot be, such as a computed one.
    ///
    /// A mistake in the text is an error, since it may hide a reference.
    pub fn renumber(&self, program: &[u8], first: u32, step: u32) -> Result<(Vec<u8>, Vec<Warning>), Error> {
        if self.dialect.grammar().has_frames {
            return Err(Error::detailed(
                ErrorKind::FeatureOff,
                "a modern program is not renumbered; its labels can be names",
            ));
        }
        renumber::renumber::<A::Number>(program, self.settings()?, first, step)
    }
}
