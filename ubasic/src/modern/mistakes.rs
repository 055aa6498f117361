//! What is wrong with a text, or doubtful.

use alloc::{string::String, vec::Vec};

use super::text::{Span, Text};
use crate::{
    compiler::Dialect,
    error::{Error, ErrorKind, Note},
};

/// More would only hide the first.
const MOST: usize = 100;

#[derive(Clone)]
pub(crate) struct Mistake {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    /// What to write instead.
    pub help: String,
}

/// What is allowed, and often not meant.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    ChainedComparison,
    NotShared,
    NoResult,
    QuotedRemark,
}

#[derive(Default)]
pub(crate) struct Mistakes {
    pub list: Vec<Mistake>,
    pub doubts: Vec<(Doubt, Span, String)>,
    /// Whether the text has passed a limit, so that it is not read to its end.
    pub is_fatal: bool,
}

impl Mistakes {
    pub fn is_full(&self) -> bool {
        self.is_fatal || self.list.len() >= MOST
    }

    pub fn add(&mut self, kind: ErrorKind, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if !self.is_full() {
            self.list.push(Mistake { kind, span, message: message.into(), help: help.into() });
        }
    }

    pub fn give_up(&mut self, span: Span, message: String, help: &str) {
        self.add(ErrorKind::TooComplex, span, message, help);
        self.is_fatal = true;
    }

    pub fn doubt(&mut self, doubt: Doubt, span: Span, message: String) {
        if self.doubts.len() < MOST {
            self.doubts.push((doubt, span, message));
        }
    }
}

impl Mistake {
    pub fn to_error(&self, text: &Text) -> Error {
        let mut error = Dialect::Modern.reworded(self.kind.into());
        error.position = text.position(self.span);
        error.program = Note::of(text.files[text.file_of(self.span)].name.bytes());
        error.set_long_detail(&self.message);
        (error.report().help, error.report().width) = (self.help.clone(), text.width(self.span).max(1) as u32);
        error
    }
}
