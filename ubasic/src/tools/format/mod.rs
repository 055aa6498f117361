//! Lays a script out: its indentation, the blanks between its tokens, and the case of its keywords. Every line stays a
//! line, so errors and line tables keep their numbers.

mod indentation;
mod spacing;

use std::vec::Vec;

use indentation::depths;
use spacing::Style;

use super::{Analysis, Finding};
use crate::{
    compiler::Settings,
    error::{Error, ErrorKind},
    source::{Source, erased::Erased},
    tokens::{Token, TokenKind},
};

const STEP: usize = 2;

struct Line<'a> {
    /// Where it starts in the program.
    start: usize,
    /// Without its end, which is `ending`.
    text: &'a [u8],
    ending: &'a [u8],
    tokens: &'a [Token],
    /// How many of them are its number, and a colon after that.
    numbering: usize,
}

pub(super) fn format(
    source: &mut Erased<'_>,
    program: u8,
    settings: &Settings<'_>,
    analyse: &dyn Fn(&mut Erased<'_>) -> Analysis,
) -> Result<Vec<u8>, Error> {
    let analysis = without_errors(analyse(source))?;
    let text = read(source, program)?;
    let (lines, style) = (lines(&text, tokens_of(&analysis, program)), Style::new(settings, &text, &analysis.symbols));
    let mut formatted = Vec::with_capacity(text.len());
    for (line, depth) in lines.iter().zip(depths(&lines, &analysis.symbols)) {
        style.write(line, depth * STEP, &mut formatted);
    }

    // Blanks can carry meaning, and a line can become too long. A second reading is cheaper than a lost program.
    if formatted != text {
        let mut changed = Changed { source, program, text: &formatted, is_selected: program == 0 };
        let again = without_errors(analyse(&mut Erased(&mut changed)));
        let is_alike = |again: Analysis| {
            let (old, new) = (tokens_of(&analysis, program), tokens_of(&again, program));
            let is_same =
                |(old, new): (&Token, &Token)| old.kind == new.kind && wording(old, &text).eq(wording(new, &formatted));
            old.len() == new.len() && old.iter().zip(new).all(is_same)
        };
        if !again.is_ok_and(is_alike) {
            return Err(Error::detailed(ErrorKind::TooComplex, "laid out anew, the text would read differently"));
        }
    }
    Ok(formatted)
}

fn without_errors(analysis: Analysis) -> Result<Analysis, Error> {
    match analysis.findings.iter().find(|finding| matches!(finding, Finding::Error(_))) {
        Some(Finding::Error(error)) => Err(error.clone()),
        _ => Ok(analysis),
    }
}

/// All of it, even what follows a mark that ends the text.
fn read(source: &mut Erased<'_>, program: u8) -> Result<Vec<u8>, ErrorKind> {
    source.select(program)?;
    let bytes =
        (0..).map(|offset| source.byte(offset)).take_while(|byte| *byte != Err(ErrorKind::EndOfInput)).collect();
    source.select(0).and(bytes)
}

fn tokens_of(analysis: &Analysis, program: u8) -> &[Token] {
    let mut programs = analysis.tokens.chunk_by(|first, next| first.program == next.program);
    programs.find(|tokens| tokens[0].program == program).unwrap_or_default()
}

/// A token's text, but for what formatting may change of it.
fn wording(token: &Token, text: &[u8]) -> impl Iterator<Item = u8> {
    text[token.range.clone()].iter().filter(|byte| byte.is_ascii_graphic()).map(u8::to_ascii_lowercase)
}

fn lines<'a>(whole: &'a [u8], mut later: &'a [Token]) -> Vec<Line<'a>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < whole.len() {
        let len = whole[start..].iter().take_while(|byte| !b"\r\n".contains(byte)).count();
        let (text, rest) = whole[start..].split_at(len);
        let ending = &rest[..if rest.starts_with(b"\r\n") { 2 } else { rest.len().min(1) }];
        let tokens;
        (tokens, later) = later.split_at(later.iter().take_while(|token| token.range.start < start + len).count());
        let is_number =
            |token: &Token| matches!(token.kind, TokenKind::Name(_)) && whole[token.range.start].is_ascii_digit();
        let numbering = match tokens {
            [number, colon, ..] if is_number(number) && whole[colon.range.clone()] == *b":" => 2,
            _ => tokens.first().is_some_and(is_number).into(),
        };
        lines.push(Line { start, text, ending, tokens, numbering });
        start += len + ending.len();
    }
    lines
}

/// A source with another text for one of its programs.
struct Changed<'a, 's> {
    source: &'a mut Erased<'s>,
    program: u8,
    text: &'a [u8],
    is_selected: bool,
}

impl Source for Changed<'_, '_> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        if self.is_selected { self.text.byte(offset) } else { self.source.byte(offset) }
    }

    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        self.source.find(name)
    }

    fn select(&mut self, program: u8) -> Result<(), ErrorKind> {
        self.is_selected = program == self.program;
        self.source.select(program)
    }

    fn name(&self) -> &str {
        self.source.name()
    }
}
