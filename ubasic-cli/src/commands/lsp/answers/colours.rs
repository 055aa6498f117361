//! Semantic tokens.

use serde_json::{Value, json};
use ubasic::{
    WordKind,
    tools::{SymbolKind, Token, TokenKind},
};

use crate::commands::lsp::{
    lines::{Position, Range},
    reading::{File, Reading},
};

/// In the order of the legend.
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

const DECLARATION: usize = 1;
const READ_ONLY: usize = 2;
const NOT_THE_SCRIPTS: usize = 4;

pub fn legend() -> Value {
    json!({
        "tokenTypes": ["keyword", "function", "variable", "parameter", "label", "number", "string", "comment"],
        "tokenModifiers": ["declaration", "readonly", "defaultLibrary"],
    })
}

pub fn colours(file: File<'_>) -> Value {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in file.tokens {
        let Some((colour, modifiers)) = colour(token, file.reading) else { continue };
        let Range { start, end } = file.lines.range(&token.range);
        let column = start.character - if start.line == last.line { last.character } else { 0 };
        data.extend(
            [start.line - last.line, column, end.character - start.character, colour as usize, modifiers]
                .map(Value::from),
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
