//! One file for each kind of request.

mod colours;
mod completion;
mod formatting;
mod hover;
mod navigation;
mod outline;
mod rename;
mod signature;

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::{
    protocol::{Pointed, Refusal, Whole, parameters},
    reading::File,
    workspace::Workspace,
};

pub fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "completionProvider": {},
        "hoverProvider": true,
        "signatureHelpProvider": { "triggerCharacters": ["(", ",", " "] },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": colours::legend(), "full": true },
        "documentFormattingProvider": true,
    })
}

/// Where a request points.
#[derive(Clone, Copy)]
struct Cursor<'r> {
    file: File<'r>,
    offset: usize,
}

/// Of a document that is not open, the answer is `null`.
pub fn answer(workspace: &mut Workspace<'_>, method: &str, params: Value) -> Result<Value, Refusal> {
    type OfFile = fn(&Workspace<'_>, File<'_>) -> Value;
    type AtCursor = fn(&mut Workspace<'_>, Cursor<'_>, &Pointed) -> Result<Option<Value>, Refusal>;

    let of_file = |workspace: &mut Workspace<'_>, params, answer: OfFile| {
        let reading = workspace.reading_of(&parameters::<Whole>(params)?.text_document.uri);
        Ok(reading.map_or(Value::Null, |(reading, number)| answer(workspace, reading.file_numbered(number))))
    };
    let at_cursor = |workspace: &mut Workspace<'_>, params, answer: AtCursor| {
        let pointed: Pointed = parameters(params)?;
        let Some((reading, number)) = workspace.reading_of(&pointed.text_document.uri) else { return Ok(Value::Null) };
        let file = reading.file_numbered(number);
        Ok(answer(workspace, Cursor { file, offset: file.lines.offset(pointed.position) }, &pointed)?
            .unwrap_or_default())
    };
    match method.strip_prefix("textDocument/").unwrap_or_default() {
        "documentSymbol" => of_file(workspace, params, |_, file| outline::outline(file)),
        "semanticTokens/full" => of_file(workspace, params, |_, file| colours::colours(file)),
        "formatting" => of_file(workspace, params, formatting::edits),
        "completion" => at_cursor(workspace, params, |_, cursor, _| Ok(Some(completion::completions(cursor)))),
        "hover" => at_cursor(workspace, params, |_, cursor, _| Ok(hover::hover(cursor))),
        "signatureHelp" => at_cursor(workspace, params, |_, cursor, _| Ok(signature::help(cursor))),
        "definition" => {
            at_cursor(workspace, params, |workspace, cursor, _| Ok(navigation::definition(workspace, cursor)))
        }
        "references" => at_cursor(workspace, params, |workspace, cursor, pointed| {
            Ok(navigation::references(workspace, cursor, pointed.wants_declaration()))
        }),
        "documentHighlight" => at_cursor(workspace, params, |_, cursor, _| Ok(navigation::highlights(cursor))),
        "prepareRename" => at_cursor(workspace, params, |_, cursor, _| rename::prepare(cursor).map(Some)),
        "rename" => at_cursor(workspace, params, |workspace, cursor, pointed| {
            rename::rename(workspace, cursor, pointed.new_name.trim()).map(Some)
        }),
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no {method}"))),
    }
}

fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}
