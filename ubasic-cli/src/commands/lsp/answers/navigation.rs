//! Definitions and references.

use std::{collections::BTreeSet, rc::Rc};

use serde_json::{Value, json};
use ubasic::tools::{Token, TokenKind};

use super::Cursor;
use crate::commands::lsp::{
    lines::Range,
    reading::{Program, Reading},
    workspace::Workspace,
};

pub fn definition(workspace: &Workspace<'_>, Cursor { file, offset }: Cursor<'_>) -> Option<Value> {
    let (program, bytes) = match file.token_at(offset)?.kind {
        TokenKind::Name(symbol) => {
            (file.reading.definition(symbol).program, file.reading.definition(symbol).range.clone())
        }
        TokenKind::Program(program) => (program, 0..0),
        _ => return None,
    };
    let view = workspace.view(&file.reading.programs[usize::from(program)]);
    Some(json!({ "uri": view.uri, "range": view.range(&bytes) }))
}

pub fn references(workspace: &mut Workspace<'_>, cursor: Cursor<'_>, wants_declaration: bool) -> Option<Value> {
    let (token, mut found) = (cursor.file.token_at(cursor.offset)?, BTreeSet::<(String, Range)>::new());
    for reading in readings_around(workspace, cursor.file.reading, token) {
        let views = Vec::from_iter(reading.programs.iter().map(|program| workspace.view(program)));
        for other in uses(&reading, cursor.file.reading, token)
            .filter(|other| wants_declaration || !reading.is_definition(other))
        {
            let view = &views[usize::from(other.program)];
            found.insert((view.uri.clone(), view.range(&other.range)));
        }
    }
    Some(found.into_iter().map(|(uri, range)| json!({ "uri": uri, "range": range })).collect())
}

pub fn highlights(Cursor { file, offset }: Cursor<'_>) -> Option<Value> {
    let own = uses(file.reading, file.reading, file.token_at(offset)?).filter(|other| other.program == file.number);
    Some(own.map(|other| json!({ "range": file.lines.range(&other.range) })).collect())
}

/// The program in which what `token` names is defined, or else its own.
fn home<'r>(reading: &'r Reading, token: &Token) -> &'r Program {
    let number = match token.kind {
        TokenKind::Name(symbol) => reading.definition(symbol).program,
        TokenKind::Program(program) => program,
        _ => token.program,
    };
    &reading.programs[usize::from(number)]
}

/// All that may use what `token` of `origin` names: a file can be a part of several scripts.
pub fn readings_around(workspace: &mut Workspace<'_>, origin: &Reading, token: &Token) -> Vec<Rc<Reading>> {
    let (home, main) = (home(origin, token), &origin.programs[0]);
    let mut readings: Vec<_> = workspace.readings_with(&home.path, &home.real_path).collect();
    // Of two scripts that name each other, neither is found from the other.
    if !readings.iter().any(|reading| reading.programs[0].real_path == main.real_path) {
        readings.extend(workspace.readings_with(&main.path, &main.real_path));
    }
    readings
}

/// The tokens of `reading` that name the same as `token` of `origin`.
pub fn uses<'r>(reading: &'r Reading, origin: &'r Reading, token: &Token) -> impl Iterator<Item = &'r Token> + use<'r> {
    let file = reading.file(&home(origin, token).real_path);
    let kind = match token.kind {
        TokenKind::Name(symbol) => {
            let same = file.and_then(|file| file.token_at(origin.definition(symbol).range.start));
            same.map(|same| same.kind).filter(|kind| matches!(kind, TokenKind::Name(_)))
        }
        TokenKind::Program(_) => file.map(|file| TokenKind::Program(file.number)),
        TokenKind::HostWord => Some(TokenKind::HostWord),
        _ => None,
    };
    let word = origin.text_of(token).trim_matches('"');
    reading.tokens.iter().filter(move |other| {
        Some(other.kind) == kind
            && (other.kind != TokenKind::HostWord
                || reading.text_of(other).trim_matches('"').eq_ignore_ascii_case(word))
    })
}
