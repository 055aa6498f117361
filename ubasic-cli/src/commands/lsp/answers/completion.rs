//! The words and names that can stand at the cursor. The editor picks those that fit what has been typed.

use serde_json::{Value, json};
use ubasic::{
    WordKind,
    tools::{Symbol, SymbolKind, Token, TokenKind},
};

use super::{Cursor, hover::About, is_in_name};
use crate::commands::lsp::{client::Client, words::Word};

/// Of a script's own names. If it has more, the editor is told to ask again after each key.
const MOST_NAMES: usize = 500;

/// The protocol's numbers for the kinds of items.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;
const REFERENCE: u8 = 18;
const CONSTANT: u8 = 21;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Nothing,
    Labels,
    /// In the quotes of `call` and its like.
    HostWords,
    Anything,
}

pub fn completions(client: &Client, cursor @ Cursor { file, offset }: Cursor<'_>) -> Value {
    let (reading, typed) = (file.reading, typed_word(cursor));
    let wanted = wanted(cursor, offset - typed.len());
    let is_around = |symbol: &Symbol| {
        matches!(symbol.kind, SymbolKind::Sub | SymbolKind::Function)
            && reading.tokens[symbol.definition].program == file.number
            && (symbol.extent.start + 1..=symbol.extent.end).contains(&offset)
    };
    let procedure = reading.symbols.iter().position(is_around);
    let can_stand = |&index: &usize| {
        let (symbol, definition) = (&reading.symbols[index], reading.definition(index));
        let is_label = symbol.kind == SymbolKind::Label;
        let is_seen =
            symbol.is_global || symbol.procedure == procedure && (!is_label || definition.program == file.number);
        let is_being_typed = definition.program == file.number
            && definition.range.contains(&(offset - typed.len()))
            && !typed.is_empty();
        is_seen && !is_being_typed && wanted == if is_label { Wanted::Labels } else { Wanted::Anything }
    };
    let mut names: Vec<usize> = (0..reading.symbols.len()).filter(can_stand).collect();
    let is_incomplete = names.len() > MOST_NAMES;
    if is_incomplete {
        let typed = typed.to_lowercase();
        names.retain(|&index| reading.name_of(index).to_lowercase().starts_with(&typed));
        names.truncate(MOST_NAMES);
    }
    // Of two with one name, the inner one comes first, and hides the other.
    names.sort_by_cached_key(|&index| (reading.name_of(index).to_lowercase(), reading.symbols[index].is_global));
    names.dedup_by_key(|index| reading.name_of(*index).to_lowercase());
    let before = &file.lines.text[file.lines.span(file.lines.line_of(offset)).start..offset - typed.len()];
    let range = json!(file.lines.range(&(offset - typed.len()..offset)));
    let item = |name: &str, kind: u8, detail: &str, doc: &str| {
        let (kind, missing) = (client.completion_kinds.known_or(kind, VARIABLE), missing_words(name, before));
        let mut item = json!({ "label": name, "kind": kind, "detail": detail });
        item["textEdit"] = Value::from_iter([("range", range.clone()), ("newText", missing.into())]);
        if missing != name {
            item["filterText"] = missing.into();
        }
        client.completion_markup.document(&mut item, doc);
        item
    };
    let of_word = |word: &Word| item(&word.name, kind_of(word), &word.signature, &word.doc);
    let of_name = |index: usize| {
        let kind = match reading.symbols[index].kind {
            SymbolKind::Sub | SymbolKind::Function => FUNCTION,
            SymbolKind::Constant => CONSTANT,
            SymbolKind::Label => REFERENCE,
            _ => VARIABLE,
        };
        let about = About::symbol(reading, index);
        item(reading.name_of(index), kind, &about.head, &about.remarks)
    };
    let is_wanted =
        |word: &&Word| wanted == Wanted::Anything || wanted == Wanted::HostWords && word.kind != WordKind::Keyword;
    let words = reading.words().list.iter().filter(is_wanted).map(of_word);
    let items: Value = names.into_iter().map(of_name).chain(words).collect();
    Value::from_iter([("isIncomplete", is_incomplete.into()), ("items", items)])
}

fn kind_of(word: &Word) -> u8 {
    match word.kind {
        WordKind::Keyword if !word.is_built_in_function() => KEYWORD,
        WordKind::Variable { writable: false, .. } => CONSTANT,
        WordKind::Variable { .. } => VARIABLE,
        _ => FUNCTION,
    }
}

/// What is left of a name with several words, whose first ones may be the last of `before`.
fn missing_words<'n>(name: &'n str, before: &str) -> &'n str {
    let is_typed = |words: &str| {
        let mut typed = before.trim_end().rsplit(|next| !is_in_name(next)).filter(|word| !word.is_empty());
        before.trim_end().ends_with(is_in_name)
            && words.rsplit(' ').all(|word| typed.next().is_some_and(|typed| typed.eq_ignore_ascii_case(word)))
    };
    name.rmatch_indices(' ').find(|&(end, _)| is_typed(&name[..end])).map_or(name, |(end, _)| &name[end + 1..])
}

/// What a completion replaces. Editors have their own ideas of a word, which may lack the `$` or the letters beyond ASCII.
fn typed_word(Cursor { file, offset }: Cursor<'_>) -> &str {
    let before = &file.lines.text[..offset];
    let word = &before[before.trim_end_matches(is_in_name).len()..];
    // A `$` ends a name, unless it starts one, as in pahl's `$1`.
    let ended = word.match_indices('$').map(|(at, _)| at + 1).rfind(|end| (2..word.len()).contains(end));
    &word[ended.unwrap_or(0)..]
}

/// `start` is where the word at the cursor starts.
fn wanted(Cursor { file, offset }: Cursor<'_>, start: usize) -> Wanted {
    let written = |token: &Token| file.reading.text_of(token).to_ascii_lowercase();
    let line = file.tokens_of_line(file.lines.line_of(offset));
    let before = &line[..line.partition_point(|token| token.range.start < start)];
    let is_inside = |last: &Token| {
        let text = file.reading.text_of(last);
        let is_closed = text.len() > 1 && text.ends_with('"');
        text.starts_with('"') && (offset < last.range.end || !is_closed)
    };
    match before {
        [.., last] if last.kind == TokenKind::Remark => Wanted::Nothing,
        [.., word, _, last] if is_inside(last) && matches!(&*written(word), "call" | "vpeek" | "vpoke") => {
            Wanted::HostWords
        }
        [.., last] if is_inside(last) => Wanted::Nothing,
        [.., last] if matches!(&*written(last), "goto" | "gosub" | "restore") => Wanted::Labels,
        // A line's number is being typed.
        _ if file.lines.text[start..offset].starts_with(|first: char| first.is_ascii_digit()) => Wanted::Nothing,
        _ => Wanted::Anything,
    }
}
