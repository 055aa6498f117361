//! Tells the editor of errors and warnings.

use std::collections::BTreeMap;

use lsp_server::Notification;
use serde_json::{Value, json};
use ubasic::Dialect;

use super::{lines::Range, reading::File, workspace::Workspace};
use crate::reporting::Diagnostic;

const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// What the editor was last told, by URI.
#[derive(Default)]
pub struct Published(BTreeMap<String, Value>);

impl Published {
    /// What the editor must be told, of its documents and of the programs that they name.
    pub fn update(&mut self, workspace: &mut Workspace<'_>) -> Vec<Notification> {
        if !std::mem::take(&mut workspace.has_news) {
            return Vec::new();
        }
        let mut current = BTreeMap::new();
        for (uri, version) in
            Vec::from_iter(workspace.documents.iter().map(|(uri, document)| (uri.clone(), document.version)))
        {
            let Some((reading, own)) = workspace.reading_of(&uri) else { continue };
            for file in (0..reading.programs.len()).map(|number| reading.file_numbered(number as u8)) {
                let (diagnostics, named) = (diagnostics_in(file), workspace.uri_of(file.program));
                if file.number == own {
                    current.insert(uri.clone(), json!({ "uri": uri, "version": version, "diagnostics": diagnostics }));
                } else if !diagnostics.is_empty() {
                    current.entry(named.clone()).or_insert(json!({ "uri": named, "diagnostics": diagnostics }));
                }
            }
        }
        let gone =
            self.0.keys().filter(|uri| !current.contains_key(*uri)).map(|uri| json!({ "uri": uri, "diagnostics": [] }));
        let changed = current.iter().filter(|&(uri, news)| self.0.get(uri) != Some(news)).map(|(_, news)| news.clone());
        let notify = |params| Notification { method: "textDocument/publishDiagnostics".into(), params };
        let notifications = changed.chain(gone).map(notify).collect();
        self.0 = current;
        notifications
    }
}

fn diagnostics_in(file: File<'_>) -> Vec<Value> {
    // With the wrong dialect or words, every line would seem to have a mistake.
    if let Some(trouble) = &file.reading.trouble {
        return vec![
            json!({ "range": file.lines.range(&file.lines.span(0)), "severity": ERROR, "source": "ubasic", "message": trouble }),
        ];
    }
    let path = file.program.path.display().to_string();
    let own = file.reading.diagnostics.iter().filter(|diagnostic| diagnostic.file == path);
    own.map(|diagnostic| {
        let help = diagnostic.help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
        let (severity, code) = match &diagnostic.code {
            Ok(name) => (WARNING, json!(name)),
            Err(number) => (ERROR, json!(number)),
        };
        let message = format!("{}{help}", diagnostic.message);
        json!({ "range": range(diagnostic, file), "severity": severity, "code": code, "source": "ubasic", "message": message })
    })
    .collect()
}

/// The old dialects tell only where a mistake starts, so there it is one token.
fn range(diagnostic: &Diagnostic, file: File<'_>) -> Range {
    let (line, column) = diagnostic.place.unwrap_or((1, 1));
    let is_mark_uncounted =
        line == 1 && file.reading.language.dialect == Dialect::Modern && file.lines.text.starts_with('\u{feff}');
    let offset = |column: u32| file.lines.offset_of_column(line, column.saturating_add(is_mark_uncounted.into()));
    let start = offset(column);
    let token = file.tokens_before(start + 1).last().filter(|token| token.range.contains(&start));
    let end = diagnostic.end_column.map(offset).or(token.map(|token| token.range.end));
    file.lines.range(&(start..end.unwrap_or_else(|| offset(column.saturating_add(1)))))
}
