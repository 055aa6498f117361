//! What an error can say where there is a heap.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::{Error, KEPT_DETAIL, Note};

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Report {
    /// In place of the error's own, unless it is empty.
    pub detail: String,
    pub help: String,
    /// How many characters are at fault.
    pub width: u32,
    pub calls: Vec<CallSite>,
    #[cfg(engine)]
    pub context: super::context::Context,
}

/// A call of a procedure that was open when an error came. It displays as a line of a report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSite {
    /// The procedure that was called. It is empty in an entry that stands for many calls that are left out.
    pub procedure: String,
    /// The program that has the call, as [`Error::program`] names it.
    pub program: String,
    /// The line of the call, counted from 1; or 0 for a handler that the host has started.
    pub line: u32,
    /// How many calls in a row this stands for.
    pub count: u32,
}

impl fmt::Display for CallSite {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { procedure, program, line, count } = self;
        match (procedure.is_empty(), line, count) {
            (true, ..) => write!(formatter, "and {count} more calls"),
            (_, 0, _) => write!(formatter, "in `{procedure}`, called from outside the program"),
            (.., 1) => write!(formatter, "in `{procedure}`, called at {program}:{line}"),
            _ => write!(formatter, "in `{procedure}`, called {count} times at {program}:{line}"),
        }
    }
}

impl Error {
    /// The column after the last character at fault: for a mistake in the text of a modern script, and for the statement
    /// that has failed in one of an [`Engine`](crate::Engine).
    pub fn end_column(&self) -> Option<u32> {
        Some(self.column()? + self.report.as_ref().map(|report| report.width).filter(|&width| width > 0)?)
    }

    /// What to write instead, for a mistake in the text of a modern script.
    pub fn help(&self) -> Option<&str> {
        self.report.as_ref().map(|report| report.help.as_str()).filter(|help| !help.is_empty())
    }

    /// The calls of procedures that led to an error at run time, the innermost first.
    pub fn calls(&self) -> &[CallSite] {
        self.report.as_ref().map_or(&[], |report| &report.calls)
    }

    #[cfg(engine)]
    pub(super) fn context(&self) -> Option<&super::context::Context> {
        self.report.as_ref().map(|report| &report.context)
    }

    pub(crate) fn report(&mut self) -> &mut Report {
        self.report.get_or_insert_default()
    }

    /// Allocates only for a text that the error cannot hold itself.
    pub(crate) fn set_long_detail(&mut self, text: &str) {
        self.detail.text = Note::of(text.bytes());
        if text.len() > KEPT_DETAIL || self.report.is_some() {
            self.report().detail = text.into();
        }
    }

    /// The help and the calls, each after a line end.
    pub(crate) fn further_lines(&self) -> impl fmt::Display {
        fmt::from_fn(|formatter| {
            self.help().into_iter().try_for_each(|help| write!(formatter, "\n  help: {help}"))?;
            self.calls().iter().try_for_each(|call| write!(formatter, "\n  {call}"))
        })
    }
}
