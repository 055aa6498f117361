//! What a check finds.

use crate::error::{Error, Warning};

/// One result of [`Builder::check`](crate::Builder::check).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// The script cannot run.
    Error(Error),
    /// The script runs, but perhaps not as meant.
    Warning(Warning),
}

#[cfg(feature = "alloc")]
pub(super) fn findings(compilation: &crate::modern::Compilation) -> std::vec::Vec<Finding> {
    compilation.errors().map(Finding::Error).chain(compilation.warnings().into_iter().map(Finding::Warning)).collect()
}
