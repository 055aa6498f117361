//! For programs that work on scripts without running them, such as the `ubasic` command and build scripts.

mod check;
mod disassemble;
mod manifest;

pub use check::{Finding, Warning, WarningKind};
pub use disassemble::ImageFile;
pub use manifest::{Manifest, ManifestError};

pub use crate::number::NumberKind;
use crate::{Arithmetic, Builder, Source};

impl<'m, A: Arithmetic, S: 'static> Builder<'m, A, S> {
    /// Makes [`check`](Self::check), [`write_image`](Self::write_image) and [`words`](Self::words)
    /// use another host's words and features in place of this one's.
    pub fn host(mut self, manifest: &'m Manifest) -> Self {
        self.vocabulary.manifest = Some(manifest);
        self
    }

    /// The mistakes in a script and in the programs that it names, and warnings about what may not
    /// do as its author thinks. It stops after 100 mistakes.
    pub fn check(&self, mut source: impl Source) -> std::vec::Vec<Finding> {
        match self.settings() {
            Ok(settings) => check::check::<A::Number, _>(&mut source, settings),
            Err(error) => std::vec![Finding::Error(error)],
        }
    }
}
