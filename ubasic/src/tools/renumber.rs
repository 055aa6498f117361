//! Gives a program's lines new numbers, and changes each reference to them.

use core::ops::Range;
use std::{
    collections::{BTreeSet, HashMap},
    format,
    string::String,
    vec::Vec,
};

use super::{Warning, WarningKind};
use crate::{
    compiler::{Compiler, Event, Observer, Settings},
    error::{Error, ErrorKind, Line, Position},
    number::Scalar,
    source::{Source, erased::Erased, text::Scanner},
};

/// A subprogram has lines of its own, so whether it exists makes no difference.
struct Alone<'a>(&'a [u8]);

impl Source for Alone<'_> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.0.byte(offset)
    }

    fn find(&mut self, _: &[u8]) -> Result<u8, ErrorKind> {
        Ok(0)
    }
}

#[derive(Default)]
struct References {
    /// The text of each, and the line that it names unless that is computed.
    found: Vec<(Range<usize>, Option<Line>, Position)>,
    uses_of_erl: Vec<Position>,
    mistake: Option<(Error, Position)>,
}

impl Observer for References {
    fn observe(&mut self, event: Event<'_>, position: Position, _: &str) {
        match event {
            Event::LineOperand { start, end, label } => self.found.push((start..end, label, position)),
            Event::ErrorLine => self.uses_of_erl.push(position),
            Event::Mistake(error) => _ = self.mistake.get_or_insert_with(|| (error.clone(), position)),
            _ => {}
        }
    }
}

/// The text and the value of each line's number.
fn labels(mut program: &[u8]) -> Vec<(Range<usize>, Line)> {
    let (mut text, mut labels) = (Scanner::new(&mut program), Vec::new());
    text.seek(0);
    while text.find_word() {
        let start = text.offset;
        labels.extend(text.label().map(|label| (start..text.offset, label)));
        text.skip_line();
    }
    labels
}

pub(super) fn renumber<N: Scalar>(
    program: &[u8],
    settings: Settings<'_>,
    first: u32,
    step: u32,
) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let (mut source, mut references) = (Erased(&mut Alone(program)), References::default());
    let mut compiler = Compiler::<N, _>::new(&mut source, settings, None);
    compiler.report_to(&mut references);
    compiler.all_programs();
    let failure =
        compiler.lexer.text.failure.map(|kind| Error::new(settings.dialect.cause(kind), compiler.lexer.detail));
    if let Some((mut error, position)) = references.mistake.or(failure.map(|error| (error, Position::default()))) {
        error.position = position;
        return Err(error);
    }

    let (labels, sorts_lines) = (labels(program), settings.dialect.grammar().sorts_lines);
    let mut in_order: Vec<Line> = labels.iter().map(|&(_, label)| label).collect();
    if sorts_lines {
        in_order = BTreeSet::from_iter(in_order).into_iter().collect();
    }
    let numbers = new_numbers::<N>(in_order.len(), first, step).map_err(|error| settings.dialect.reworded(error))?;
    // Of two lines with one number, a jump reaches the first.
    let renamed: HashMap<Line, u32> = in_order.into_iter().zip(numbers.iter().copied()).rev().collect();
    let number_of = |index: usize, label| if sorts_lines { renamed[&label] } else { numbers[index] };
    let mut changes: Vec<_> =
        labels.into_iter().enumerate().map(|(index, (text, label))| (text, number_of(index, label))).collect();

    let mut warnings = Vec::new();
    let mut warn = |position: Position, message| {
        let (line, column) = (position.line, position.column());
        warnings.push(Warning {
            kind: WarningKind::NotRenumbered,
            message,
            program: String::new(),
            line,
            column,
            end_column: None,
        });
    };
    for (text, label, position) in references.found {
        match label.map(|label| (label, renamed.get(&label))) {
            Some((_, Some(&number))) => {
                // Blanks, and a remark after an apostrophe, stand before the next token.
                let operand = program[text.clone()].split(|&byte| byte == b'\'').next().unwrap_or_default();
                changes.push((text.start..text.start + operand.trim_ascii_end().len(), number));
            }
            Some((label, None)) if numbers.binary_search(&label).is_ok() => {
                let detail = format_args!("there is no line {label}, and another would get its number");
                let mut error = settings.dialect.reworded(Error::detailed(ErrorKind::UnknownLine, detail));
                error.position = position;
                return Err(error);
            }
            Some((label, None)) => warn(position, format!("there is no line {label}, so this number is not changed")),
            None => warn(position, "this line number is computed, and is not changed".into()),
        }
    }
    for position in references.uses_of_erl {
        warn(position, "a number that `erl` is compared with is not changed".into());
    }
    warnings.sort_by_key(|warning| (warning.line, warning.column));
    Ok((changed(program, changes), warnings))
}

/// A script must be able to write each of them.
fn new_numbers<N: Scalar>(count: usize, first: u32, step: u32) -> Result<Vec<u32>, Error> {
    let highest = if N::IS_WHOLE && size_of::<N>() > 2 { i32::MAX.cast_unsigned() } else { u16::MAX.into() };
    let numbers = core::iter::successors(Some(first), |last| last.checked_add(step).filter(|_| step > 0));
    let numbers: Vec<u32> = numbers.take_while(|&number| number <= highest).take(count).collect();
    match (numbers.len() == count, step) {
        (true, 1..) => Ok(numbers),
        (_, 0) => Err(Error::detailed(ErrorKind::BadValue, "the step must be at least 1")),
        (false, _) => Err(Error::detailed(ErrorKind::NumberTooLarge, format_args!("the highest line is {highest}"))),
    }
}

fn changed(program: &[u8], mut changes: Vec<(Range<usize>, u32)>) -> Vec<u8> {
    changes.sort_by_key(|(text, _)| text.start);
    let (mut result, mut copied) = (Vec::new(), 0);
    for (text, number) in changes {
        result.extend(program.get(copied..text.start).unwrap_or_default());
        result.extend(format!("{number}").bytes());
        copied = text.end;
    }
    result.extend(&program[copied..]);
    result
}
