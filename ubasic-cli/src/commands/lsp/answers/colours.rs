//! Semantic tokens.

use serde_json::{Value, json};
use ubasic::{
    WordKind,
    tools::{SymbolKind, Token, TokenKind},
};

use crate::commands::lsp::{
    client::Client,
    lines::{Position, Range},
    reading::{File, Reading},
};

/// In the order of [`TYPES`].
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Function,
    Variable,
    Parameter,
    Label,
    Number,
    String,
    Comment,
}

const TYPES: [&str; 8] = ["keyword", "function", "variable", "parameter", "label", "number", "string", "comment"];
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];

const DECLARATION: usize = 1;
const READ_ONLY: usize = 2;
const NOT_THE_SCRIPTS: usize = 4;

/// The places in `names` of those that the editor knows. Only they are in the legend.
fn known(client: &Client, names: &[&str]) -> Vec<usize> {
    let is_known = |name: &str| client.token_names.as_ref().is_none_or(|known| known.iter().any(|other| other == name));
    (0..names.len()).filter(|&index| is_known(names[index])).collect()
}

pub fn legend(client: &Client) -> Value {
    let listed = |names: &[&str]| Value::from_iter(known(client, names).into_iter().map(|index| names[index]));
    json!({ "tokenTypes": listed(&TYPES), "tokenModifiers": listed(&MODIFIERS) })
}

pub fn colours(client: &Client, file: File<'_>) -> Value {
    let (types, bits) = (known(client, &TYPES), known(client, &MODIFIERS));
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in file.tokens {
        let Some((colour, modifiers)) = colour(token, file.reading) else { continue };
        let Some(colour) = types.iter().position(|&known| known == colour as usize) else { continue };
        let modifiers = bits.iter().enumerate().map(|(place, bit)| (modifiers >> bit & 1) << place).sum();
        let Range { start, end } = file.lines.range(&token.range);
        let column = start.character - if start.line == last.line { last.character } else { 0 };
        data.extend(
            [start.line - last.line, column, end.character - start.character, colour, modifiers].map(Value::from),
        );
        last = start;
    }
    // `json!` would copy the list.
    Value::from_iter([("data", data)])
}

fn colour(token: &Token, reading: &Reading) -> Option<(Colour, usize)> {
    Some(match token.kind {
        TokenKind::Keyword => (Colour::Keyword, 0),
        TokenKind::BuiltIn => (Colour::Function, NOT_THE_SCRIPTS),
        TokenKind::HostWord => match reading.words().named(reading.text_of(token)).last()?.kind {
            WordKind::Variable { writable, .. } => {
                (Colour::Variable, NOT_THE_SCRIPTS | if writable { 0 } else { READ_ONLY })
            }
            _ => (Colour::Function, NOT_THE_SCRIPTS),
        },
        TokenKind::Name(symbol) => {
            let modifiers = if reading.is_definition(token) { DECLARATION } else { 0 };
            match reading.symbols[symbol].kind {
                SymbolKind::Sub | SymbolKind::Function => (Colour::Function, modifiers),
                SymbolKind::Parameter => (Colour::Parameter, modifiers),
                SymbolKind::Label => (Colour::Label, modifiers),
                SymbolKind::Constant => (Colour::Variable, modifiers | READ_ONLY),
                _ => (Colour::Variable, modifiers),
            }
        }
        TokenKind::Number => (Colour::Number, 0),
        TokenKind::StringLiteral | TokenKind::Program(_) => (Colour::String, 0),
        TokenKind::Remark => (Colour::Comment, 0),
        _ => return None,
    })
}
