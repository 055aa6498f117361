//! What the modern shell shows: the program, procedures, and the places of errors.

use alloc::string::String;
use core::ops::RangeInclusive;

use embedded_io::Write;

use super::line_number;
use crate::{
    error::{Error, ErrorKind, Line},
    modern::{PROMPT_NAME, prompt},
    number::Arithmetic,
    output,
    shell::{Shell, ShellHost},
};

/// With any kind of line end.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let whole = text.split_inclusive(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    whole.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}

impl<A: Arithmetic, S: ShellHost + 'static> Shell<'_, A, S> {
    /// With its indentation. A line goes by its number if it has one, and else by its place in the text.
    pub(in crate::shell) fn list_modern(
        &self,
        wanted: RangeInclusive<Line>,
        output: &mut impl Write,
    ) -> Result<(), ErrorKind> {
        let is_wanted = |&(line, place): &(&[u8], Line)| {
            wanted.contains(&line_number(line.trim_ascii()).map_or(place, |(label, _)| label))
        };
        lines(self.program()).zip(1..).filter(is_wanted).try_for_each(|(line, _)| {
            output::bytes(output, line)?;
            output::byte(output, b'\n')
        })
    }

    /// Gives `None` unless the program has a procedure of that name.
    pub(in crate::shell) fn help_on_procedure(
        &mut self,
        name: &[u8],
        output: &mut impl Write,
    ) -> Option<Result<(), ErrorKind>> {
        if let refused @ Err(_) = self.ensure_heap(&[]) {
            return Some(refused);
        }
        self.console.program = self.program().into();
        let settings = self.script.program.settings;
        let (head, remarks) = prompt::describe(&mut self.programs(), name, &settings)?;
        let (indent, end) = if remarks.is_empty() { ("", "") } else { ("    ", "\n") };
        Some(output::formatted(output, format_args!("{head}\n{indent}{remarks}{end}")))
    }

    /// What [`report`](Self::report) writes after the message.
    pub(in crate::shell) fn report_place(&self, error: &Error, output: &mut impl Write) -> Result<(), ErrorKind> {
        match (error.basic_line().or(error.line()), error.program.as_str()) {
            (None, _) | (_, PROMPT_NAME) => output::byte(output, b'\n')?,
            (Some(line), "") => output::formatted(output, format_args!(" in line {line}\n"))?,
            (Some(line), program) => output::formatted(output, format_args!(" in line {line} in {program}\n"))?,
        }
        self.point_at(error, output)?;
        error.help().into_iter().try_for_each(|help| output::formatted(output, format_args!("help: {help}\n")))?;
        error.calls().iter().try_for_each(|call| match call.program.as_str() {
            PROMPT_NAME if !call.procedure.is_empty() => {
                output::formatted(output, format_args!("in `{}`\n", call.procedure))
            }
            _ => output::formatted(output, format_args!("{call}\n")),
        })
    }

    /// Writes the line of `error`, and marks its place.
    pub(super) fn point_at(&self, error: &Error, output: &mut impl Write) -> Result<(), ErrorKind> {
        let text = match error.program.as_str() {
            "" => Some(&self.console.program),
            PROMPT_NAME => Some(&self.console.typed),
            start => self.console.included.iter().find(|file| file.path.starts_with(start)).map(|file| &file.text),
        };
        let line = text.zip(error.line()).and_then(|(text, line)| lines(text).nth(line as usize - 1));
        let Some((line, column)) = line.map(String::from_utf8_lossy).zip(error.column()) else { return Ok(()) };
        let blanks: String =
            line.chars().take(column as usize - 1).map(|before| if before == '\t' { before } else { ' ' }).collect();
        let marks = "^".repeat(error.end_column().map_or(1, |end| (end - column) as usize));
        output::formatted(output, format_args!("{line}\n{blanks}{marks}\n"))
    }
}
