//! Renames a name or a line number, unless that would change what a script does.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
    rc::Rc,
};

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use ubasic::tools::{Token, TokenKind};

use super::{
    Cursor, is_in_name,
    navigation::{readings_around, uses},
};
use crate::{
    commands::lsp::{
        reading::{File, Program, Reading},
        uri,
        workspace::Workspace,
    },
    files::cannot_read,
};

/// By real path: each file, and where the name starts and ends in it.
type Places<'r> = BTreeMap<&'r Path, (&'r Program, BTreeSet<(usize, usize)>)>;

fn renamable(Cursor { file, offset }: Cursor<'_>) -> Result<&Token> {
    if let Some(trouble) = &file.reading.trouble {
        bail!("{trouble}");
    }
    let token = file.token_at(offset).context("there is no name here")?;
    let written = file.reading.text_of(token);
    match token.kind {
        TokenKind::Name(symbol) if file.reading.symbols[symbol].is_computed => {
            bail!("the script may also reach `{written}` by a number that it computes")
        }
        TokenKind::Name(_) => Ok(token),
        TokenKind::HostWord => bail!("`{written}` is the host's, and only the host can rename it"),
        _ => bail!("only the script's own names and line numbers can be renamed"),
    }
}

pub fn prepare(cursor: Cursor<'_>) -> Result<Value> {
    renamable(cursor).map(|token| json!(cursor.file.lines.range(&token.range)))
}

pub fn rename(workspace: &mut Workspace<'_>, cursor: Cursor<'_>, new: &str) -> Result<Value> {
    let (token, origin) = (renamable(cursor)?, cursor.file.reading);
    let old = origin.text_of(token);
    ensure!(!new.is_empty() && new.chars().all(is_in_name), "a name has only letters, digits and `_`");
    ensure!(old.contains('$') == new.contains('$'), "the name of a string has a `$`, and no other has");
    if let Some(other) = line_in_the_way(cursor.file, token, new) {
        bail!("lines run in the order of their numbers, and line {other} is in the way");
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
    let mut check = || {
        for (program, ranges) in places.values() {
            ensure_all_users_known(workspace, program)?;
            workspace.ensure_editable(program, ranges.iter(), new)?;
        }
        ensure_harmless(workspace, &places, new)
    };
    check().with_context(|| format!("`{old}` cannot become `{new}`"))?;
    Ok(workspace_edit(workspace, &places, new))
}

/// With versions, an editor refuses the edits if its text has changed meanwhile.
fn workspace_edit(workspace: &Workspace<'_>, places: &Places<'_>, new: &str) -> Value {
    let mut changes = Vec::new();
    for (program, ranges) in places.values() {
        let edit =
            |&(start, end): &(usize, usize)| json!({ "range": program.lines.range(&(start..end)), "newText": new });
        let mut documents =
            Vec::from_iter(workspace.documents_of(program).map(|(uri, open)| (uri.clone(), open.version)));
        if documents.is_empty() {
            documents.push((uri::of_path(&program.path), None));
        }
        changes.extend(documents.into_iter().map(|document| (document, Value::from_iter(ranges.iter().map(edit)))));
    }
    let changes = changes.into_iter();
    Value::from_iter([if workspace.client.has_versioned_edits {
        let versioned = |((uri, version), edits): ((String, Option<i32>), Value)| {
            Value::from_iter([("textDocument", json!({ "uri": uri, "version": version })), ("edits", edits)])
        };
        ("documentChanges", changes.map(versioned).collect::<Value>())
    } else {
        ("changes", changes.map(|((uri, _), edits)| (uri, edits)).collect())
    }])
}

fn line_in_the_way(file: File<'_>, token: &Token, new: &str) -> Option<u64> {
    let number_of = |token: &Token| file.reading.text_of(token).parse::<u64>().ok();
    let (old, new) =
        number_of(token).zip(new.parse::<u64>().ok()).filter(|_| file.reading.language.traits().sorts_lines)?;
    let others = file.tokens.iter().filter(|other| other.kind != token.kind && file.reading.is_definition(other));
    others.filter_map(number_of).find(|other| (old.min(new)..=old.max(new)).contains(other))
}

/// A script that has the program, and that cannot be read as a whole, may use the name unseen.
fn ensure_all_users_known(workspace: &mut Workspace<'_>, program: &Program) -> Result<()> {
    let found = workspace.includers_of(&program.path);
    if let Some(doubt) = found.doubt {
        bail!("another script may use it: {doubt}");
    }
    for main in found.mains {
        let reading = workspace.reading(&main).with_context(|| cannot_read(&main))?;
        if let Some(cause) = reading.trouble.as_ref().or(reading.unreadable.as_ref()) {
            bail!("{} may use it: {cause}", main.display());
        }
    }
    Ok(())
}

/// Reads each script that would change, as it would then be. Each token must be what it was, and name the same.
fn ensure_harmless(workspace: &mut Workspace<'_>, places: &Places<'_>, new: &str) -> Result<()> {
    let (mut texts, mut affected) = (workspace.open.clone(), Vec::<Rc<Reading>>::new());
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
    for before in affected {
        if let Some(cause) = &before.unreadable {
            bail!("another file may use it: {cause}");
        }
        let main = &before.programs[0].path;
        let after = workspace.read(main, &texts).with_context(|| cannot_read(main))?;
        let is_old = |message: &&String| before.diagnostics.iter().any(|diagnostic| diagnostic.message == **message);
        let complaint = after.diagnostics.iter().map(|diagnostic| &diagnostic.message).min_by_key(is_old);
        if let Some(complaint) = complaint.filter(|_| after.diagnostics.len() > before.diagnostics.len()) {
            bail!("{complaint}");
        }
        let is_alike = after.tokens.iter().map(|token| token.kind).eq(before.tokens.iter().map(|token| token.kind));
        ensure!(is_alike, "that is taken, or would change what the script does");
    }
    Ok(())
}
