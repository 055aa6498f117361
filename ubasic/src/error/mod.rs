//! Errors, and where in a script they are.

mod kind;
mod note;

use core::fmt;

use embedded_io::Write;

pub use kind::ErrorKind;
pub use note::Detail;
pub(crate) use note::{Ascii, Note, ProgramName};

use crate::{Dialect, flash::rom, output};

/// Holds line numbers and columns.
#[cfg(target_pointer_width = "16")]
pub(crate) type Line = u16;
/// Holds line numbers and columns.
#[cfg(not(target_pointer_width = "16"))]
pub(crate) type Line = u32;

/// A place in a script. A `line` of 0 means that it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub(crate) line: Line,
    pub(crate) column: Line,
    pub(crate) label: Option<Line>,
}

/// Why and where a script was refused or stopped.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    number: u8,
    dialect: Dialect,
    pub(crate) position: Position,
    pub(crate) program: ProgramName,
    pub(crate) detail: Detail,
}

#[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The number that the script's dialect gives this error.
    pub fn number(&self) -> u8 {
        self.number
    }

    /// The line of the source text, counted from 1. `None` if the error is in no line, or in an
    /// image without a line table.
    pub fn line(&self) -> Option<u32> {
        (self.position.line != 0).then_some(self.position.line.into())
    }

    /// The column in characters, counted from 1: of the mistake for an error in the text, and of
    /// the statement for an error at run time.
    pub fn column(&self) -> Option<u32> {
        self.line().map(|_| self.position.column.into())
    }

    /// The line's BASIC line number, if it has one.
    pub fn basic_line(&self) -> Option<u32> {
        self.position.label.map(Into::into)
    }

    /// The start of the program's name as its [`Source`](crate::Source) gives it, or `main`.
    pub fn program(&self) -> &str {
        Some(self.program.as_str()).filter(|name| !name.is_empty()).unwrap_or("main")
    }

    /// What the number means, and then the [`detail`](Self::detail).
    pub fn message(&self) -> impl fmt::Display {
        fmt::from_fn(|formatter| {
            write!(formatter, "{}", Ascii(self.text()))?;
            match (self.detail(), self.detail.feature.get().flatten()) {
                ("", Some(feature)) => write!(formatter, ": needs the `{}` feature", Ascii(feature.name())),
                // A dialect with few numbers has one text for many causes.
                ("", None) if self.dialect.error_texts().is_some() && matches!(self.number, 13 | 14) => {
                    write!(formatter, ": {}", self.kind)
                }
                ("", None) => Ok(()),
                (detail, _) => write!(formatter, ": {detail}"),
            }
        })
    }

    /// What else is known, such as what was expected or what a host function said. Empty without
    /// the `error-details` feature.
    pub fn detail(&self) -> &str {
        self.detail.text.as_str()
    }

    /// Writes `error N at sourceline: L (B?) in program NAME`, then `: ` and the meaning if the
    /// `error-texts` feature is on, then a line end. Unlike `Display`, this links no `core::fmt`.
    #[inline(never)]
    pub fn write_terse(&self, output: &mut impl Write) -> Result<(), ErrorKind> {
        let mut form = rom!("error # at sourceline: # (#?) in program ");
        let mut numbers = (self.number().into(), self.position.line, self.position.label.unwrap_or(0));
        while let byte @ 1.. = form.take() {
            if byte == b'#' {
                output::unsigned(output, numbers.0)?;
                numbers = (numbers.1, numbers.2, 0);
            } else {
                output::byte(output, byte)?;
            }
        }
        match self.program.bytes() {
            [] => output::constant(output, rom!("main"))?,
            name => output::bytes(output, name)?,
        }
        if cfg!(feature = "error-texts") {
            output::constant(output, rom!(": "))?;
            self.text().try_for_each(|byte| output::byte(output, byte))?;
        }
        if let Some(Some(feature)) = self.detail.feature.get() {
            output::constant(output, rom!(": "))?;
            feature.name().try_for_each(|byte| output::byte(output, byte))?;
        }
        output::byte(output, b'\n')
    }

    /// An error that is in no line yet.
    #[inline(always)]
    pub(crate) fn new(kind: ErrorKind, dialect: Dialect, detail: Detail) -> Self {
        Self {
            kind,
            number: dialect.error_number(kind),
            dialect,
            position: Position::default(),
            program: Note::EMPTY,
            detail,
        }
    }

    #[inline(always)]
    pub(crate) fn set_cause(&mut self, kind: ErrorKind, dialect: Dialect, detail: Detail) {
        (self.kind, self.number, self.dialect, self.detail) = (kind, dialect.error_number(kind), dialect, detail);
    }

    /// Gives an error that the script raised the number that it chose.
    pub(crate) fn renumber(&mut self, number: u8) {
        self.number = number;
    }

    /// What the number means, in the dialect's words if it has its own.
    pub(crate) fn text(&self) -> impl Iterator<Item = u8> + Clone + use<> {
        match self.dialect.error_texts().filter(|_| cfg!(feature = "error-texts")) {
            Some(texts) if self.number <= 20 => texts.numbered_line(self.number),
            _ => ErrorKind::texts().numbered_line(self.kind.number()),
        }
    }

    #[inline(always)]
    pub(crate) fn detailed(kind: ErrorKind, detail: impl fmt::Display) -> Self {
        let mut error = Self::from(kind);
        error.detail.set(detail);
        error
    }
}

impl From<ErrorKind> for Error {
    #[inline]
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind, Dialect::Classic, Detail::NONE)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "error {}", self.number())?;
        if cfg!(feature = "error-texts") {
            write!(formatter, ": {}", self.message())?;
        }
        if let (Some(line), Some(column)) = (self.line(), self.column()) {
            write!(formatter, ", at line {line}, column {column}")?;
        }
        if let Some(label) = self.basic_line() {
            write!(formatter, " (BASIC line {label})")?;
        }
        match self.program.as_str() {
            "" => Ok(()),
            name => write!(formatter, " in {name}"),
        }
    }
}

/// The same as `Display`, since this is what a `main` that returns the error shows.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl core::error::Error for Error {}
