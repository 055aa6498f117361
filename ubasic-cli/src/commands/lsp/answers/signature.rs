//! Signature help: the call that the cursor is in, and the argument that it is at. The line is being typed and so has a
//! mistake, which is why this goes by the tokens alone.

use std::ops::Range;

use serde_json::{Value, json};
use ubasic::{
    WordKind,
    tools::{SymbolKind, Token, TokenKind},
};

use super::{
    Cursor,
    hover::{About, words_of},
};
use crate::commands::lsp::{
    client::Client,
    reading::{File, Reading},
};

/// No more tokens before the cursor are looked at.
const LONGEST_STATEMENT: usize = 1000;

struct Signature {
    label: String,
    parameters: Vec<Range<usize>>,
    doc: String,
}

pub fn help(client: &Client, Cursor { file, offset }: Cursor<'_>) -> Option<Value> {
    let statement = statement_before(file, offset)?;
    let (signature, arguments) = open_call(file.reading, statement, offset)?;
    let units = |end: usize| signature.label[..end].encode_utf16().count();
    let parameters = signature.parameters.iter().map(|bytes| match client.has_label_offsets {
        true => json!({ "label": [units(bytes.start), units(bytes.end)] }),
        false => json!({ "label": signature.label[bytes.clone()] }),
    });
    let mut shown = json!({ "label": signature.label, "parameters": Vec::from_iter(parameters) });
    client.signature_markup.document(&mut shown, &signature.doc);
    let active = signature.active_parameter(arguments.iter().map(|token| file.reading.text_of(token)));
    Some(json!({ "signatures": [shown], "activeSignature": 0, "activeParameter": active }))
}

/// The tokens of the statement up to the cursor, unless that is in a remark.
fn statement_before(file: File<'_>, offset: usize) -> Option<&[Token]> {
    let (before, line) = (file.tokens_before(offset), |offset| file.lines.line_of(offset));
    if before.last().is_some_and(|last| last.kind == TokenKind::Remark && line(last.range.start) == line(offset)) {
        return None;
    }
    let (mut start, mut next) = (before.len(), offset);
    for (index, token) in before.iter().enumerate().rev().take(LONGEST_STATEMENT) {
        let written = file.reading.text_of(token);
        let may_be_continued = token.kind == TokenKind::Remark || matches!(written, "_" | "," | "(");
        if written == ":" || line(token.range.start) != line(next) && !may_be_continued {
            break;
        }
        if token.kind != TokenKind::Remark {
            (start, next) = (index, token.range.start);
        }
    }
    let statement = &before[start..];
    let is_label = |token: &Token| matches!(token.kind, TokenKind::Name(name) if file.reading.symbols[name].kind == SymbolKind::Label);
    let mut statement = &statement[statement.first().is_some_and(is_label).into()..];
    // A host's statement may have these words in its syntax.
    let starts_branch =
        |token: &Token| ["then", "else"].iter().any(|word| file.reading.text_of(token).eq_ignore_ascii_case(word));
    let is_of_host = |first: &Token, word: &Token| {
        let word = format!("{} ", file.reading.text_of(word).to_ascii_lowercase());
        first.kind == TokenKind::HostWord && words_of(file.reading, first).any(|own| own.signature.contains(&word))
    };
    while let Some(end) = statement.iter().position(|token| starts_branch(token) && !is_of_host(&statement[0], token)) {
        statement = &statement[end + 1..];
    }
    Some(statement)
}

/// The innermost call that is still open, and the tokens after its name.
fn open_call<'t>(reading: &Reading, statement: &'t [Token], offset: usize) -> Option<(Signature, &'t [Token])> {
    // How many brackets that are closed before the cursor stand around the token, and whether one has just been left.
    let (mut depth, mut is_before_closed) = (0usize, false);
    for (index, token) in statement.iter().enumerate().rev() {
        let (written, was_before_closed) = (reading.text_of(token), is_before_closed);
        is_before_closed = matches!(written, "(" | "[") && depth > 0;
        depth = depth.saturating_sub(is_before_closed.into()) + usize::from(matches!(written, ")" | "]"));
        let (after, is_first) = (&statement[index + 1..], index == 0);
        if depth > 0 || token.range.end >= offset || was_before_closed && !is_first {
            continue;
        }
        let Some(signature) = Signature::of(reading, token) else { continue };
        let is_whole_call = was_before_closed
            && signature.label.ends_with(')')
            && after.last().is_some_and(|last| reading.text_of(last) == ")");
        let has_bracket = after.first().is_some_and(|next| reading.text_of(next) == "(");
        // Only a statement, and a function of the host's, can do without parentheses.
        if !is_whole_call && (has_bracket || is_first || token.kind == TokenKind::HostWord) {
            return Some((signature, after));
        }
    }
    None
}

impl Signature {
    fn of(reading: &Reading, token: &Token) -> Option<Self> {
        let signature = match token.kind {
            TokenKind::Name(symbol) if !reading.is_definition(token) => {
                matches!(reading.symbols[symbol].kind, SymbolKind::Sub | SymbolKind::Function).then_some(())?;
                let About { head, parameters, remarks } = About::symbol(reading, symbol);
                Self { label: head, parameters, doc: remarks }
            }
            _ => {
                let mut words = words_of(reading, token);
                let word = words.find(|word| {
                    word.is_built_in_function() || matches!(word.kind, WordKind::Function | WordKind::Statement)
                })?;
                Self { label: word.signature.clone(), parameters: word.parameters.clone(), doc: word.doc.clone() }
            }
        };
        (!signature.parameters.is_empty()).then_some(signature)
    }

    /// Each comma or keyword that has been typed leads to the next parameter that the signature has one before.
    fn active_parameter<'t>(&self, typed: impl Iterator<Item = &'t str>) -> usize {
        let (mut typed, mut active, mut depth) = (typed.peekable(), 0, 0usize);
        let mut is_in_list = typed.next_if_eq(&"(").is_some();
        for written in typed {
            match written {
                "(" | "[" => depth += 1,
                ")" if depth == 0 && std::mem::take(&mut is_in_list) => {}
                ")" | "]" => depth = depth.saturating_sub(1),
                _ if depth == 0 => {
                    let leads_to = |&next: &usize| {
                        let between = &self.label[self.parameters[next - 1].end..self.parameters[next].start];
                        between.split([' ', '[', ']', '(', ')']).any(|part| part.eq_ignore_ascii_case(written))
                    };
                    active = (active + 1..self.parameters.len()).find(leads_to).unwrap_or(active);
                }
                _ => {}
            }
        }
        active
    }
}
