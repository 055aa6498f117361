//! Errors, and where in a script they are.

mod cause;
#[cfg(engine)]
mod context;
mod kind;
mod note;
mod position;
#[cfg(feature = "alloc")]
mod report;
#[cfg(any(feature = "alloc", feature = "tools"))]
mod warning;

use core::fmt;

pub(crate) use cause::{Cause, Phrase};
pub use kind::ErrorKind;
pub use note::Detail;
pub(crate) use note::{Ascii, Note, ProgramName};
pub(crate) use position::Line;
pub use position::Position;
#[cfg(feature = "alloc")]
pub use report::CallSite;
#[cfg(any(feature = "alloc", feature = "tools"))]
pub use warning::{Warning, WarningKind};

/// With a heap, the end of the detail gives its place to the pointer to a report, which can hold any length.
const KEPT_DETAIL: usize = if cfg!(feature = "alloc") { 64 } else { note::DETAIL_LEN };

/// Why and where a script was refused or stopped.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) cause: Cause,
    pub(crate) position: Position,
    pub(crate) program: ProgramName,
    pub(crate) detail: Detail<KEPT_DETAIL>,
    #[cfg(feature = "alloc")]
    report: Option<alloc::boxed::Box<report::Report>>,
}

#[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.cause.kind
    }

    /// The number that the script's dialect gives this error.
    pub fn number(&self) -> u8 {
        self.cause.number
    }

    /// The line of the source text, counted from 1. `None` if the error is in no line, or in an
    /// image without a line table.
    pub fn line(&self) -> Option<u32> {
        (self.position.line != 0).then_some(self.position.line.into())
    }

    /// The column in characters, counted from 1: of the mistake for an error in the text, and of
    /// the statement for an error at run time.
    pub fn column(&self) -> Option<u32> {
        self.line().map(|_| self.position.column().into())
    }

    /// The line's BASIC line number, if it has one.
    pub fn basic_line(&self) -> Option<u32> {
        self.position.label().map(Into::into)
    }

    /// The program's name as its [`Source`](crate::Source) gives it, or `main`. Only an `Engine` keeps more than its start.
    pub fn program(&self) -> &str {
        Some(self.program_name()).filter(|name| !name.is_empty()).unwrap_or("main")
    }

    fn program_name(&self) -> &str {
        #[cfg(engine)]
        if let Some(context) = self.context().filter(|context| !context.program.is_empty()) {
            return &context.program;
        }
        self.program.as_str()
    }

    /// What the number means, and then the [`detail`](Self::detail).
    pub fn message(&self) -> impl fmt::Display {
        fmt::from_fn(|formatter| {
            write_after(formatter, "", Ascii(self.cause.text()))?;
            match (self.detail(), self.detail.feature.get().flatten()) {
                ("", Some(feature)) => {
                    write_after(formatter, ": needs the `", Ascii(feature.name()))?;
                    formatter.write_str("` feature")
                }
                ("", None) if self.cause.is_vague() => write_after(formatter, ": ", self.kind()),
                ("", None) => Ok(()),
                (detail, _) => write_after(formatter, ": ", detail),
            }
        })
    }

    /// What else is known, such as what was expected or what a host function said. Empty without
    /// the `error-details` feature, and on AVR.
    pub fn detail(&self) -> &str {
        #[cfg(feature = "alloc")]
        if let Some(report) = self.report.as_ref().filter(|report| !report.detail.is_empty()) {
            return &report.detail;
        }
        self.detail.text.as_str()
    }

    /// An error that is in no line yet.
    pub(crate) fn new(cause: Cause, detail: Detail) -> Self {
        let (position, program) = (Position::default(), Note::EMPTY);
        core::cfg_select! {
            feature = "alloc" => {
                let mut error = Self { cause, position, program, detail: Detail { text: Note::EMPTY, feature: detail.feature }, report: None };
                error.set_long_detail(detail.text.as_str());
                error
            }
            _ => Self { cause, position, program, detail },
        }
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) fn set_cause(&mut self, cause: Cause, detail: Detail) {
        core::cfg_select! {
            feature = "alloc" => *self = Self { position: self.position, program: self.program, ..Self::new(cause, detail) },
            _ => (self.cause, self.detail) = (cause, detail),
        }
    }

    pub(crate) fn detailed(kind: ErrorKind, text: impl fmt::Display) -> Self {
        let mut detail = Detail::NONE;
        detail.set(text);
        Self::new(kind.into(), detail)
    }
}

impl From<ErrorKind> for Error {
    #[inline]
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind.into(), Detail::NONE)
    }
}

/// On AVR, this must do without `write!`: see [`DETAILS`](crate::feature::DETAILS).
fn write_after(formatter: &mut fmt::Formatter<'_>, lead: &str, value: impl fmt::Display) -> fmt::Result {
    formatter.write_str(lead)?;
    if cfg!(target_arch = "avr") { value.fmt(formatter) } else { write!(formatter, "{value}") }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_after(formatter, "error ", self.number())?;
        if cfg!(feature = "error-texts") {
            write_after(formatter, ": ", self.message())?;
        }
        if let (Some(line), Some(column)) = (self.line(), self.column()) {
            write_after(formatter, ", at line ", line)?;
            write_after(formatter, ", column ", column)?;
        }
        if let Some(label) = self.basic_line() {
            write_after(formatter, " (BASIC line ", label)?;
            formatter.write_str(")")?;
        }
        if !self.program_name().is_empty() {
            write_after(formatter, " in ", self.program_name())?;
        }
        #[cfg(feature = "alloc")]
        write!(formatter, "{}", self.further_lines())?;
        Ok(())
    }
}

/// This is what a `main` that returns the error shows. So it is the same as `Display`, or for an error of an `Engine` as
/// its `render`.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(engine)]
        if let Some(render) = self.context().and_then(|context| context.render) {
            return formatter.write_str(&render(self));
        }
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Error {
    #[cfg(engine)]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.context()?.source.as_deref()?)
    }
}

const _: () = assert!(size_of::<Error>() < 128, "see `Cause`");
