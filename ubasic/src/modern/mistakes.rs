//! What is wrong with a text, or doubtful.

use alloc::{string::String, vec::Vec};

use super::{
    headroom::{Headroom, Step},
    text::{Span, Text},
};
use crate::{
    compiler::Dialect,
    error::{Error, ErrorKind, Note, Warning, WarningKind},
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

#[derive(Default)]
pub(crate) struct Mistakes {
    pub list: Vec<Mistake>,
    /// What is allowed, and often not meant.
    doubts: Vec<(WarningKind, Span, String)>,
    /// Whether the text has passed a limit, so that it is not read to its end.
    pub is_fatal: bool,
    /// It is there while the heap may run out.
    pub(super) headroom: Option<Headroom>,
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

    pub(super) fn watches_heap(&self) -> bool {
        self.headroom.is_some()
    }

    /// Whether the work may go on. If the heap is too full for that, this is the last mistake.
    #[inline]
    pub(super) fn has_room_for(&mut self, step: Step, span: Span) -> bool {
        let has_room = self.headroom.as_ref().is_none_or(|headroom| !self.is_fatal && headroom.allows(step));
        if !has_room {
            self.run_out(span);
        }
        has_room
    }

    #[cold]
    fn run_out(&mut self, span: Span) {
        self.add(ErrorKind::OutOfMemory, span, "the heap has no room to compile this", "make the program shorter");
        self.is_fatal = true;
    }

    pub fn doubt(&mut self, kind: WarningKind, span: Span, message: String) {
        if self.doubts.len() < MOST {
            self.doubts.push((kind, span, message));
        }
    }

    /// In the order of the text. There are none beside a mistake, which may be their cause.
    pub fn warnings(&self, text: &Text) -> Vec<Warning> {
        let mut doubts = Vec::from_iter(self.doubts.iter().filter(|_| self.list.is_empty()));
        doubts.sort_by_key(|(_, span, _)| span.start);
        let warning = |&(kind, span, ref message): &(WarningKind, Span, String)| {
            let (position, program) = (text.position(span), text.files[text.file_of(span)].name.clone());
            let end_column = Some(position.column().saturating_add(text.width(span) as u32));
            Warning {
                kind,
                message: message.clone(),
                program,
                line: position.line,
                column: position.column(),
                end_column,
            }
        };
        doubts.into_iter().map(warning).collect()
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
