//! All that an editor needs to know of a script.

mod levels;
mod lines;
mod single_pass;

use std::vec::Vec;

pub(super) use single_pass::reading;

use super::Finding;
use crate::tokens::{Reading, Symbol, Token};

/// What [`Builder::analyse`](crate::Builder::analyse) knows of a script and of the programs that it names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Analysis {
    /// What [`Builder::check`](crate::Builder::check) gives.
    pub findings: Vec<Finding>,
    /// Those of each program are together, in the order of its text. The main program's come first.
    pub tokens: Vec<Token>,
    /// What the names among the tokens stand for.
    pub symbols: Vec<Symbol>,
}

impl Analysis {
    pub(super) fn new(findings: Vec<Finding>, Reading { tokens, symbols }: Reading) -> Self {
        Self { findings, tokens, symbols }
    }
}
