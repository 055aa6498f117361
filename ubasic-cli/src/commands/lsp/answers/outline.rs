//! The outline of a file.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};
use ubasic::tools::{SymbolKind, TokenKind};

use super::hover::About;
use crate::commands::lsp::{reading::File, workspace::Workspace};

/// The protocol's numbers for the kinds of symbols.
const FUNCTION: u8 = 12;
const VARIABLE: u8 = 13;
const CONSTANT: u8 = 14;
const ARRAY: u8 = 18;
const KEY: u8 = 20;

/// A procedure holds its own names. Of the line numbers, it has only those that something leads to.
pub fn outline(workspace: &Workspace<'_>, file: File<'_>) -> Value {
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
    defined.retain(|&symbol| reading.symbols[symbol].kind != SymbolKind::Parameter);

    let kind_of = |index: usize| {
        let kind = match reading.symbols[index].kind {
            SymbolKind::Sub | SymbolKind::Function => FUNCTION,
            SymbolKind::Constant => CONSTANT,
            SymbolKind::Array => ARRAY,
            SymbolKind::Label => KEY,
            _ => VARIABLE,
        };
        workspace.client.symbol_kinds.known_or(kind, VARIABLE)
    };
    match workspace.client.has_nested_symbols {
        true => nested(file, &defined, kind_of),
        false => flat(file, &defined, kind_of, &workspace.view(file.program).uri),
    }
}

fn nested(file: File<'_>, defined: &[usize], kind_of: impl Fn(usize) -> u8) -> Value {
    // A procedure's name comes before all that it holds.
    let (reading, mut children) = (file.reading, HashMap::<Option<usize>, Vec<Value>>::new());
    for &index in defined.iter().rev() {
        let (symbol, kind) = (&reading.symbols[index], kind_of(index));
        let (range, name) = (file.lines.range(&symbol.extent), file.lines.range(&reading.definition(index).range));
        let mut entry = json!({ "name": reading.name_of(index), "kind": kind, "range": range, "selectionRange": name });
        if matches!(symbol.kind, SymbolKind::Sub | SymbolKind::Function | SymbolKind::Label) {
            entry["detail"] = About::symbol(reading, index).head.into();
        }
        if let Some(own) = children.remove(&Some(index)) {
            entry["children"] = own.into_iter().rev().collect();
        }
        children.entry(symbol.procedure).or_default().push(entry);
    }
    children.remove(&None).into_iter().flatten().rev().collect()
}

fn flat(file: File<'_>, defined: &[usize], kind_of: impl Fn(usize) -> u8, uri: &str) -> Value {
    let entry = |&index: &usize| {
        let (symbol, name) = (&file.reading.symbols[index], file.reading.name_of(index));
        let mut entry = json!({ "name": name, "kind": kind_of(index), "location": { "uri": uri, "range": file.lines.range(&symbol.extent) } });
        if let Some(procedure) = symbol.procedure {
            entry["containerName"] = file.reading.name_of(procedure).into();
        }
        entry
    };
    defined.iter().map(entry).collect()
}
