//! Errors and warnings, for people and for tools.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::Path,
};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};
use ubasic::{CallSite, Error, tools::Warning};

use super::Outcome;
use crate::{encoding::for_display, files::Folder};

/// Tells the user something on standard error.
pub fn note(text: impl Display) {
    _ = writeln!(io::stderr(), "note: {text}");
}

pub fn warn(text: impl Display) {
    _ = writeln!(io::stderr(), "warning: {text}");
}

/// For what keeps a command from its work.
pub fn fail(error: &anyhow::Error) {
    _ = writeln!(io::stderr(), "error: {error:#}");
}

pub struct Diagnostic {
    /// The error's number, or the warning's name.
    pub code: Result<String, u8>,
    pub message: String,
    pub file: String,
    pub place: Option<(u32, u32)>,
    /// The column after what is at fault, if that is known.
    pub end_column: Option<u32>,
    source_line: Option<Excerpt>,
    pub help: Option<String>,
    calls: Vec<CallSite>,
}

/// A line, or the part of a long one that is around a column. Showing it takes time by its length, for each mistake.
struct Excerpt {
    text: String,
    /// How many columns are missing at its start.
    skipped: usize,
}

impl Excerpt {
    /// More characters than any terminal shows.
    const MARGIN: usize = 500;

    fn new(line: &str, column: usize) -> Self {
        let (skipped, mut characters) = (column.saturating_sub(Self::MARGIN), line.chars());
        skipped.checked_sub(1).and_then(|last| characters.nth(last));
        Self { text: for_display(&String::from_iter(characters.take(2 * Self::MARGIN))), skipped }
    }

    fn offset(&self, column: u32) -> usize {
        let index = (column as usize).saturating_sub(self.skipped + 1);
        self.text.char_indices().nth(index).map_or(self.text.len(), |(offset, _)| offset)
    }
}

impl Diagnostic {
    /// An error of a script whose text is not at hand, or of `file` as a whole.
    pub fn without_source(error: &Error, file: &Path) -> Self {
        let message = error.message().to_string();
        let place = error.line().zip(error.column());
        let file = if place.is_some() {
            file.with_file_name(error.program()).display().to_string()
        } else {
            file.display().to_string()
        };
        let (end_column, help, calls) = (error.end_column(), error.help().map(str::to_owned), error.calls().to_vec());
        Self { code: Err(error.number()), message, file, place, end_column, source_line: None, help, calls }
    }

    pub fn of_error(error: &Error, folder: &Folder) -> Self {
        let mut diagnostic = Self::without_source(error, &folder.main().path).in_script(folder, error.program());
        for call in &mut diagnostic.calls {
            call.program =
                folder.named(&call.program).map_or(call.program.clone(), |script| script.path.display().to_string());
        }
        diagnostic
    }

    pub fn of_warning(warning: Warning, folder: &Folder) -> Self {
        let (code, place) = (Ok(warning.kind.to_string()), Some((warning.line, warning.column)));
        let (message, file) = (warning.message, String::new());
        Self {
            code,
            message,
            file,
            place,
            end_column: warning.end_column,
            source_line: None,
            help: None,
            calls: Vec::new(),
        }
        .in_script(folder, &warning.program)
    }

    fn in_script(mut self, folder: &Folder, name: &str) -> Self {
        let Some(script) = folder.named(name) else { return self };
        self.file = script.path.display().to_string();
        self.with_text(Some(&script.text))
    }

    /// Takes the line that it is about from the program's text.
    pub fn with_text(self, text: Option<impl AsRef<str>>) -> Self {
        let source_line = self.place.zip(text).and_then(|((line, column), text)| {
            Some(Excerpt::new(text.as_ref().lines().nth(line as usize - 1)?, column as usize))
        });
        Self { source_line, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.code.is_err()
    }

    /// Writes it to standard error.
    pub fn report(&self) -> Outcome {
        let is_styled = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        _ = writeln!(io::stderr(), "{}", self.render(&if is_styled { Renderer::styled() } else { Renderer::plain() }));
        if self.is_error() { Outcome::ScriptError } else { Outcome::Success }
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match &self.code {
            Ok(name) => Level::WARNING.with_name(format!("warning {name}")),
            Err(number) => Level::ERROR.with_name(format!("error {number}")),
        };
        let group = Group::with_title(level.primary_title(&self.message));
        let group = match (self.place, &self.source_line) {
            (Some((line, column)), Some(excerpt)) => {
                let span = excerpt.offset(column)..excerpt.offset(self.end_column.unwrap_or(column.saturating_add(1)));
                let snippet = Snippet::source(&excerpt.text).path(&self.file).line_start(line as usize);
                group.element(snippet.annotation(AnnotationKind::Primary.span(span)))
            }
            (Some((line, column)), None) => {
                group.element(Origin::path(&self.file).line(line as usize).char_column(column as usize))
            }
            (None, _) => group.element(Origin::path(&self.file)),
        };
        let group = group.elements(self.calls.iter().map(|call| Level::NOTE.message(call.to_string())));
        let rendered = renderer.render(&[group.elements(self.help.iter().map(|help| Level::HELP.message(help)))]);
        let Some(((line, column), excerpt)) = self.place.zip(self.source_line.as_ref()) else { return rendered };
        // The renderer counts the column from the excerpt's start.
        let place = |column: usize| format!("{}:{line}:{column}", self.file);
        rendered.replacen(&place(column as usize - excerpt.skipped), &place(column as usize), 1)
    }

    pub fn to_json(&self) -> Value {
        json!({
            "severity": if self.is_error() { "error" } else { "warning" },
            "number": self.code.as_ref().err(),
            "name": self.code.as_ref().ok(),
            "message": self.message,
            "file": self.file,
            "line": self.place.map(|(line, _)| line),
            "column": self.place.map(|(_, column)| column),
            "end_column": self.end_column,
            "help": self.help,
        })
    }
}
