//! Writes one line.

use std::{collections::HashSet, vec::Vec};

use super::Line;
use crate::{
    compiler::{Grammar, Settings},
    registry::Class,
    tokens::{Symbol, SymbolKind, Token, TokenKind},
};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct Style<'a> {
    grammar: Grammar,
    text: &'a [u8],
    symbols: &'a [Symbol],
    /// These keep their case, as the script's own names do.
    host_variables: HashSet<Vec<u8>>,
}

impl<'a> Style<'a> {
    pub fn new(settings: &Settings<'_>, text: &'a [u8], symbols: &'a [Symbol]) -> Self {
        let variables = settings.vocabulary.entries().filter(|(_, entry)| entry.shape().class() == Class::Variable);
        let host_variables = variables.map(|(_, entry)| entry.name().collect()).collect();
        Self { grammar: settings.dialect.grammar(), text, symbols, host_variables }
    }

    pub fn write(&self, line: &Line<'_>, indentation: usize, output: &mut Vec<u8>) {
        let mark = if line.start == 0 && line.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { &[] };
        output.extend(mark);
        let (line_start, mut read) = (output.len(), line.start + mark.len());
        for (index, token) in line.tokens.iter().enumerate() {
            let gap = &self.text[read..token.range.start];
            let blanks = match index {
                _ if token.layout.is_verbatim => None,
                _ if index < line.numbering => Some(0),
                _ if index == line.numbering => Some(indentation + usize::from(index > 0)),
                // Remarks that were lined up stay so.
                _ if token.kind == TokenKind::Remark && gap != b" " && !gap.is_empty() => {
                    let column = width(&self.text[line.start + mark.len()..token.range.start]);
                    Some(column.saturating_sub(width(&output[line_start..])).max(1))
                }
                _ => Some(self.is_apart(&line.tokens[index - 1], token).into()),
            };
            match blanks {
                Some(count) => output.resize(output.len() + count, b' '),
                None => output.extend(gap),
            }
            self.write_token(token, output);
            read = token.range.end;
        }
        // What is left may be a mark that ends the text, or stand after one.
        let rest = &self.text[read..line.start + line.text.len()];
        output.extend(if rest.iter().all(|byte| b" \t".contains(byte)) { &[] } else { rest });
        output.extend(line.ending);
    }

    fn bytes(&self, token: &Token) -> &'a [u8] {
        &self.text[token.range.clone()]
    }

    fn is_apart(&self, before: &Token, token: &Token) -> bool {
        let mark = |token: &Token| if token.kind == TokenKind::Punctuation { self.bytes(token) } else { &[] };
        let symbol = if let TokenKind::Name(symbol) = before.kind { Some(self.symbols[symbol].kind) } else { None };
        match (mark(before), mark(token)) {
            (_, b"_") => true,
            _ if token.kind == TokenKind::Remark => true,
            (b"(" | b"[", _) | (_, b")" | b"]" | b".") => false,
            _ if before.layout.is_prefix || self.spell_variable(before, token) => false,
            (_, b":") => self.grammar.pads_colons,
            (_, b"," | b";") => before.kind == TokenKind::Keyword && before.layout.level.is_some(),
            (_, b"(" | b"[") => match (before.kind, symbol) {
                // Only the author knows whether `beep (400 + 40)` has a list of arguments, or one in parentheses.
                (TokenKind::HostWord, _) | (_, Some(SymbolKind::Sub | SymbolKind::Function))
                    if before.layout.level.is_some() =>
                {
                    before.range.end < token.range.start
                }
                (kind, _) => {
                    !matches!(kind, TokenKind::Name(_) | TokenKind::BuiltIn | TokenKind::HostWord | TokenKind::Unknown)
                }
            },
            _ => true,
        }
    }

    /// In pahl's `on dig1 gosub`, a word and its argument are written as the variable `dig1` is.
    fn spell_variable(&self, word: &Token, number: &Token) -> bool {
        let last = || self.text[word.range.start..number.range.end].rsplit(|byte| !byte.is_ascii_alphanumeric()).next();
        (number.kind, number.range.start) == (TokenKind::Number, word.range.end)
            && matches!(word.kind, TokenKind::HostWord | TokenKind::Keyword)
            && last().is_some_and(|name| self.host_variables.contains(&name.to_ascii_lowercase()))
    }

    fn write_token(&self, token: &Token, output: &mut Vec<u8>) {
        let written = self.bytes(token);
        let cased = |byte: &u8| {
            if self.grammar.writes_capitals { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() }
        };
        match token.kind {
            _ if token.layout.is_verbatim => output.extend(written),
            TokenKind::Remark => {
                let is_word = |(word, rest): &(&[u8], &[u8])| {
                    word.eq_ignore_ascii_case(b"rem") && !rest.first().is_some_and(u8::is_ascii_alphanumeric)
                };
                let remark = written.trim_ascii_end();
                let (word, rest) = remark.split_at_checked(3).filter(is_word).unwrap_or((&[], remark));
                output.extend(word.iter().map(cased).chain(rest.iter().copied()));
            }
            TokenKind::HostWord
                if written.starts_with(b"\"") || self.host_variables.contains(&written.to_ascii_lowercase()) =>
            {
                output.extend(written)
            }
            TokenKind::Keyword | TokenKind::BuiltIn | TokenKind::HostWord => {
                let words = written.split(|byte| !byte.is_ascii_graphic()).filter(|word| !word.is_empty());
                output.extend(words.collect::<Vec<_>>().join(&b' ').iter().map(cased));
            }
            _ => output.extend(written),
        }
    }
}

/// In characters, with a tab stop at each eighth.
fn width(text: &[u8]) -> usize {
    text.iter().fold(0, |width, &byte| match byte {
        b'\t' => width / 8 * 8 + 8,
        _ => width + usize::from(byte & 0xc0 != 0x80),
    })
}
