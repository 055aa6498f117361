//! Tells the editor of errors and warnings.

use std::{collections::BTreeMap, ops::Range};

use lsp_server::Notification;
use serde_json::{Value, json};
use ubasic::Dialect;

use super::{client::Client, reading::File, views::View, workspace::Workspace};
use crate::reporting::Diagnostic;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
/// The tag with which an editor fades a text.
const UNNECESSARY: u64 = 1;

/// What the editor was last told, by URI: the version of the document if it is open, and its diagnostics.
#[derive(Default)]
pub struct Published(BTreeMap<String, (Option<i32>, Vec<Value>)>);

impl Published {
    /// What the editor must be told, of its documents and of the programs that they name.
    pub fn update(&mut self, workspace: &mut Workspace<'_>) -> Vec<Notification> {
        let mut current = BTreeMap::new();
        for (uri, version) in
            Vec::from_iter(workspace.documents.iter().map(|(uri, document)| (uri.clone(), document.version)))
        {
            let Some((reading, own)) = workspace.reading_of(&uri) else { continue };
            for file in (0..reading.programs.len()).map(|number| reading.file_numbered(number as u8)) {
                if file.number == own || found_in(file).next().is_some() {
                    let view = workspace.view(file.program);
                    let diagnostics = diagnostics_in(file, &view, &workspace.client);
                    match file.number == own {
                        true => _ = current.insert(uri.clone(), (version, diagnostics)),
                        false => _ = current.entry(view.uri).or_insert((None, diagnostics)),
                    }
                }
            }
        }
        let nothing = (None, Vec::new());
        let gone = self.0.keys().filter(|uri| !current.contains_key(*uri)).map(|uri| (uri, &nothing));
        let changed = current.iter().filter(|&(uri, news)| self.0.get(uri) != Some(news));
        let notifications = Vec::from_iter(changed.chain(gone).map(|(uri, (version, diagnostics))| {
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = version.filter(|_| workspace.client.has_diagnostic_versions) {
                params["version"] = version.into();
            }
            Notification { method: "textDocument/publishDiagnostics".into(), params }
        }));
        self.0 = current;
        notifications
    }
}

fn found_in(file: File<'_>) -> impl Iterator<Item = &Diagnostic> {
    let path = file.program.path.display().to_string();
    file.reading.diagnostics.iter().filter(move |diagnostic| diagnostic.file == path)
}

fn diagnostics_in(file: File<'_>, view: &View<'_>, client: &Client) -> Vec<Value> {
    // With the wrong dialect or words, every line would seem to have a mistake.
    if let Some(trouble) = &file.reading.trouble {
        let range = view.range(&file.lines.span(0));
        return vec![json!({ "range": range, "severity": ERROR, "source": "ubasic", "message": trouble })];
    }
    let tell = |diagnostic: &Diagnostic| {
        let help = diagnostic.help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
        let (severity, code) = match &diagnostic.code {
            Ok(name) => (WARNING, json!(name)),
            Err(number) => (ERROR, json!(number)),
        };
        let (range, message) = (view.range(&bytes_of(diagnostic, file)), format!("{}{help}", diagnostic.message));
        let mut told =
            json!({ "range": range, "severity": severity, "code": code, "source": "ubasic", "message": message });
        if code == "never-read" && client.diagnostic_tags.contains(&UNNECESSARY) {
            told["tags"] = json!([UNNECESSARY]);
        }
        told
    };
    found_in(file).map(tell).collect()
}

/// The old dialects tell only where a mistake starts, so there it is one token.
fn bytes_of(diagnostic: &Diagnostic, file: File<'_>) -> Range<usize> {
    let (line, column) = diagnostic.place.unwrap_or((1, 1));
    let is_mark_uncounted =
        line == 1 && file.reading.language.dialect == Dialect::Modern && file.lines.text.starts_with('\u{feff}');
    let offset = |column: u32| file.lines.offset_of_column(line, column.saturating_add(is_mark_uncounted.into()));
    let start = offset(column);
    let token = file.tokens_before(start + 1).last().filter(|token| token.range.contains(&start));
    let end = diagnostic.end_column.map(offset).or(token.map(|token| token.range.end));
    start..end.unwrap_or_else(|| offset(column.saturating_add(1)))
}
