//! Formatting, as `ubasic fmt` does it.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::commands::lsp::{lines::Lines, protocol::Refusal, reading::File, workspace::Workspace};

/// One for each line that changes, so that the editor's cursor and marks stay. A script with a mistake gets none.
pub fn edits(workspace: &Workspace<'_>, file: File<'_>) -> Result<Value, Refusal> {
    workspace.ensure_lines_agree(file.program, &file.lines.text)?;
    let (reading, main) = (file.reading, &file.reading.programs[0]);
    let mut folder = reading.language.folder(&main.path, Rc::clone(&main.lines.text)).preferring(&workspace.open);
    let formatted = reading.trouble.is_none().then(|| reading.language.format(&mut folder, file.number).ok());
    let Some(new) = formatted.flatten().map(|text| Lines::new(text.into(), file.lines.unit)) else {
        return Ok(json!([]));
    };
    let changed = (0..new.count()).filter(|&line| new.line(line) != file.lines.line(line));
    Ok(changed
        .map(|line| json!({ "range": file.lines.range(&file.lines.span(line)), "newText": new.line(line) }))
        .collect())
}
