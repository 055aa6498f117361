//! Formatting, as `ubasic fmt` does it.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::commands::lsp::{lines::Lines, reading::File, workspace::Workspace};

/// One for each line that changes, so that the editor's cursor and marks stay. A script with a mistake gets none.
pub fn edits(workspace: &Workspace<'_>, file: File<'_>) -> Value {
    let (reading, main) = (file.reading, &file.reading.programs[0]);
    let mut folder =
        reading.language.folder(&main.path, Rc::clone(&main.lines.text)).preferring(&workspace.open_texts());
    let formatted = reading.trouble.is_none().then(|| reading.language.format(&mut folder, file.number).ok());
    let Some(new) = formatted.flatten().map(|text| Lines::new(text.into())) else { return json!([]) };
    let changed = (0..new.count()).filter(|&line| new.line(line) != file.lines.line(line));
    changed
        .map(|line| json!({ "range": file.lines.range(&file.lines.span(line)), "newText": new.line(line) }))
        .collect()
}
