//! Renames a name or a line number, unless that would change what a script does.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
    rc::Rc,
};

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use ubasic::tools::{Token, TokenKind};

use super::{
    Cursor,
    navigation::{readings_around, uses},
};
use crate::commands::lsp::{
    protocol::Refusal,
    reading::{File, Program, Reading},
    workspace::Workspace,
};

/// By real path: each file, and where the name starts and ends in it.
type Places<'r> = BTreeMap<&'r Path, (&'r Program, BTreeSet<(usize, usize)>)>;

fn refusal(message: impl Into<String>) -> Refusal {
    Refusal::new(ErrorCode::RequestFailed, message)
}

fn renamable(Cursor { file, offset }: Cursor<'_>) -> Result<&Token, Refusal> {
    let token = file.token_at(offset).ok_or_else(|| refusal("there is no name here"))?;
    let written = file.reading.text_of(token);
    match token.kind {
        TokenKind::Name(symbol) if file.reading.symbols[symbol].is_computed => {
            Err(refusal(format!("the script may also reach `{written}` by a number that it computes")))
        }
        TokenKind::Name(_) => Ok(token),
        TokenKind::HostWord => Err(refusal(format!("`{written}` is the host's, and only the host can rename it"))),
        _ => Err(refusal("only the script's own names and line numbers can be renamed")),
    }
}

pub fn prepare(cursor: Cursor<'_>) -> Result<Value, Refusal> {
    renamable(cursor).map(|token| json!(cursor.file.lines.range(&token.range)))
}

pub fn rename(workspace: &mut Workspace<'_>, cursor: Cursor<'_>, new: &str) -> Result<Value, Refusal> {
    let (token, origin) = (renamable(cursor)?, cursor.file.reading);
    let old = origin.text_of(token);
    if new.is_empty() || !new.chars().all(|next| next.is_alphanumeric() || matches!(next, '_' | '$')) {
        return Err(refusal("a name has only letters, digits and `_`"));
    } else if old.contains('$') != new.contains('$') {
        return Err(refusal("the name of a string has a `$`, and no other has"));
    } else if let Some(other) = line_in_the_way(cursor.file, token, new) {
        return Err(refusal(format!("lines run in the order of their numbers, and line {other} is in the way")));
    }
    let (readings, mut places) = (readings_around(workspace, origin, token), Places::new());
    for reading in &readings {
        for other in uses(reading, origin, token) {
            let program = &reading.programs[usize::from(other.program)];
            places
                .entry(&program.real_path)
                .or_insert((program, BTreeSet::new()))
                .1
                .insert((other.range.start, other.range.end));
        }
    }
    if let Some(complaint) = harm(workspace, &places, new) {
        return Err(refusal(format!("`{old}` cannot become `{new}`: {complaint}")));
    }
    let edits = |(program, ranges): &(&Program, BTreeSet<_>)| {
        let edits =
            ranges.iter().map(|&(start, end)| json!({ "range": program.lines.range(&(start..end)), "newText": new }));
        (workspace.uri_of(program), Value::from_iter(edits))
    };
    Ok(Value::from_iter([("changes", Value::from_iter(places.values().map(edits)))]))
}

fn line_in_the_way(file: File<'_>, token: &Token, new: &str) -> Option<u64> {
    let number_of = |token: &Token| file.reading.text_of(token).parse::<u64>().ok();
    let (old, new) =
        number_of(token).zip(new.parse::<u64>().ok()).filter(|_| file.reading.language.traits().sorts_lines)?;
    let others = file.tokens.iter().filter(|other| other.kind != token.kind && file.reading.is_definition(other));
    others.filter_map(number_of).find(|other| (old.min(new)..=old.max(new)).contains(other))
}

/// Reads each script that would change, as it would then be. Each token must be what it was, and name the same.
fn harm(workspace: &mut Workspace<'_>, places: &Places<'_>, new: &str) -> Option<String> {
    let (mut texts, mut affected) = (workspace.open_texts(), Vec::<Rc<Reading>>::new());
    for (program, ranges) in places.values() {
        let (old, mut text, mut read) = (&program.lines.text, String::new(), 0);
        for &(start, end) in ranges {
            text.extend([&old[read..start], new]);
            read = end;
        }
        texts.insert(program.real_path.clone(), (text + &old[read..]).into());
        affected.extend(workspace.readings_with(&program.path, &program.real_path));
    }
    affected.sort_by_key(Rc::as_ptr);
    affected.dedup_by_key(|reading| Rc::as_ptr(reading));
    affected.iter().find_map(|before| {
        let after = workspace.read(&before.programs[0].path, &texts)?;
        let is_old = |message: &String| before.diagnostics.iter().any(|diagnostic| diagnostic.message == *message);
        if after.diagnostics.len() > before.diagnostics.len() {
            return after.diagnostics.into_iter().map(|diagnostic| diagnostic.message).min_by_key(is_old);
        }
        let is_alike = after.tokens.iter().map(|token| token.kind).eq(before.tokens.iter().map(|token| token.kind));
        (!is_alike).then(|| "that is taken, or would change what the script does".to_owned())
    })
}
