//! Between offsets in a text and the protocol's positions, whose columns count units of an encoding.

use std::{ops, rc::Rc};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// UTF-16 if the editor has it: other servers count in that, and an editor may not cope with two ways in one text.
    pub fn among<'a>(offered: impl Iterator<Item = &'a str>) -> Self {
        let named = |name| [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.name() == name);
        offered.filter_map(named).min_by_key(|&unit| unit != Self::Utf16).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn count_in(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

pub struct Lines {
    pub text: Rc<str>,
    pub unit: Unit,
    starts: Vec<usize>,
    /// The end of each character outside ASCII, and how many more bytes than units the text has up to there. With this,
    /// the many tokens of a very long line take no quadratic time.
    excess: Vec<(usize, usize)>,
}

impl Lines {
    pub fn new(text: Rc<str>, unit: Unit) -> Self {
        let (mut starts, mut excess, mut sum) = (vec![0], Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            if character == '\n' || character == '\r' && !text[offset..].starts_with("\r\n") {
                starts.push(offset + 1);
            } else if !character.is_ascii() {
                sum += character.len_utf8() - unit.count_in(character);
                excess.push((offset + character.len_utf8(), sum));
            }
        }
        Self { text, unit, starts, excess }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// Without its end. A line past the last is empty.
    pub fn span(&self, line: usize) -> ops::Range<usize> {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(self.text.len());
        let (start, next) = (start_of(line), start_of(line.saturating_add(1)));
        start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    pub fn line(&self, line: usize) -> &str {
        &self.text[self.span(line)]
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// A position past the end of its line is that end, and one within a character is before that.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let (span, mut units) = (self.span(line), 0);
        let mut characters = self.text[span.clone()].char_indices();
        let found = characters.find(|(_, next)| {
            units += self.unit.count_in(*next);
            units > character
        });
        found.map_or(span.end, |(offset, _)| span.start + offset)
    }

    /// The same for a line and a column of a diagnostic, which count characters from 1.
    pub fn offset_of_column(&self, line: u32, column: u32) -> usize {
        let span = self.span((line as usize).saturating_sub(1));
        let found = self.text[span.clone()].char_indices().nth((column as usize).saturating_sub(1));
        found.map_or(span.end, |(offset, _)| span.start + offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let units = |offset: usize| {
            let before = &self.excess[..self.excess.partition_point(|&(end, _)| end <= offset)];
            offset - before.last().map_or(0, |&(_, excess)| excess)
        };
        let line = self.line_of(offset);
        Position { line, character: units(self.text.floor_char_boundary(offset)) - units(self.starts[line]) }
    }

    pub fn range(&self, bytes: &ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }
}
