//! The outline of a file.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};
use ubasic::tools::{SymbolKind, TokenKind};

use super::hover::About;
use crate::commands::lsp::reading::File;

/// The protocol's numbers for the kinds of symbols.
const FUNCTION: u8 = 12;
const VARIABLE: u8 = 13;
const CONSTANT: u8 = 14;
const ARRAY: u8 = 18;
const KEY: u8 = 20;

/// A procedure holds its own names. Of the line numbers, it has only those that something leads to.
pub fn outline(file: File<'_>) -> Value {
    let (reading, mut defined, mut used) = (file.reading, Vec::new(), HashSet::new());
    for token in file.tokens {
        match token.kind {
            TokenKind::Name(symbol) if reading.is_definition(token) => defined.push(symbol),
            TokenKind::Name(symbol) => _ = used.insert(symbol),
            _ => {}
        }
    }
    defined.retain(|symbol| {
        used.contains(symbol) || !reading.name_of(*symbol).starts_with(|first: char| first.is_ascii_digit())
    });

    // A procedure's name comes before all that it holds.
    let mut children = HashMap::<Option<usize>, Vec<Value>>::new();
    for &index in defined.iter().rev() {
        let symbol = &reading.symbols[index];
        let kind = match symbol.kind {
            SymbolKind::Parameter => continue,
            SymbolKind::Sub | SymbolKind::Function => FUNCTION,
            SymbolKind::Constant => CONSTANT,
            SymbolKind::Array => ARRAY,
            SymbolKind::Label => KEY,
            _ => VARIABLE,
        };
        let (range, name) = (file.lines.range(&symbol.extent), file.lines.range(&reading.definition(index).range));
        let mut entry = json!({ "name": reading.name_of(index), "kind": kind, "range": range, "selectionRange": name });
        if kind == FUNCTION || kind == KEY {
            entry["detail"] = About::symbol(reading, index).head.into();
        }
        if let Some(own) = children.remove(&Some(index)) {
            entry["children"] = own.into_iter().rev().collect();
        }
        children.entry(symbol.procedure).or_default().push(entry);
    }
    children.remove(&None).into_iter().flatten().rev().collect()
}
