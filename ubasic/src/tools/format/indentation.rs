//! How many steps each line is indented.

use std::vec::Vec;

use super::Line;
use crate::tokens::{Level, Part, Symbol, SymbolKind, Token, TokenKind};

/// What a continued line is indented by, so that it stands apart from a block's body.
const CONTINUED: usize = 2;

#[derive(Clone, Copy)]
struct Code {
    /// That of the line, and that of the statements around it.
    depth: usize,
    level: Level,
    margin: usize,
}

pub(super) fn depths(lines: &[Line<'_>], symbols: &[Symbol]) -> Vec<usize> {
    let mut statement = Level { depth: 0, part: Part::Body };
    let code = |line: &Line<'_>| {
        let (first, mut others) = (line.code().next()?, line.code().skip(1));
        statement = first.layout.level.unwrap_or(statement);
        let is_label = matches!(first.kind, TokenKind::Name(symbol) if symbols[symbol].kind == SymbolKind::Label);
        let depth = match (first.layout.level, usize::from(statement.depth)) {
            (None, depth) if line.bytes(first) == b")" => depth,
            (None, depth) => depth + CONTINUED,
            (_, depth) if is_label && others.nth(1).is_none() => depth.saturating_sub(1),
            (_, depth) => depth,
        };
        let part = first.layout.level.map_or(Part::Body, |level| level.part);
        Some(Code { depth, level: Level { part, ..statement }, margin: line.margin() })
    };
    let code: Vec<Option<Code>> = lines.iter().map(code).collect();

    let (mut depths, mut above) = (Vec::new(), None);
    for (index, own) in code.into_iter().enumerate() {
        let Some(own) = own else { continue };
        depths.extend(lines[depths.len()..index].iter().map(|remark| remark_depth(remark, above, own)));
        depths.push(own.depth);
        above = Some(own);
    }
    depths.resize(lines.len(), 0);
    depths
}

/// A remark goes with the code below it. Above the end of a block it is the last of the body; and above `else` or `case`
/// too, if it was indented so or the body has nothing else.
fn remark_depth(remark: &Line<'_>, above: Option<Code>, below: Code) -> usize {
    let (before, follows_branch) =
        above.map_or((0, false), |above| (above.level.depth.into(), above.level.part == Part::Branch));
    match below.level.part {
        Part::Body => below.depth,
        Part::Branch if remark.margin() <= below.margin && before != below.depth => below.depth,
        Part::Branch => below.depth + 1,
        Part::End => (before + usize::from(follows_branch)).max(below.depth + 1),
    }
}

impl Line<'_> {
    fn code(&self) -> impl Iterator<Item = &Token> {
        self.tokens[self.numbering..].iter().filter(|token| token.kind != TokenKind::Remark)
    }

    fn bytes(&self, token: &Token) -> &[u8] {
        &self.text[token.range.start - self.start..token.range.end - self.start]
    }

    /// How many blanks it was indented by. One after its number does not count.
    fn margin(&self) -> usize {
        let from = self.tokens[..self.numbering].last().map_or(self.start, |number| number.range.end + 1);
        self.tokens.get(self.numbering).map_or(0, |first| first.range.start.saturating_sub(from))
    }
}
