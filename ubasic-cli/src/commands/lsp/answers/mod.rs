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
    client::Client,
    protocol::{Pointed, Refusal, Whole, parameters},
    reading::File,
    workspace::Workspace,
};

pub fn capabilities(client: &Client) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": client.unit.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "completionProvider": {},
        "hoverProvider": true,
        "signatureHelpProvider": { "triggerCharacters": ["(", ",", " "] },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": if client.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) },
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": colours::legend(client), "full": true },
        "documentFormattingProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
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
    type OfFile = fn(&Workspace<'_>, File<'_>) -> Result<Value, Refusal>;
    type AtCursor = fn(&mut Workspace<'_>, Cursor<'_>, &Pointed) -> Result<Option<Value>, Refusal>;

    let of_file = |workspace: &mut Workspace<'_>, params, answer: OfFile| {
        let reading = workspace.reading_of(&parameters::<Whole>(params)?.text_document.uri);
        reading.map_or(Ok(Value::Null), |(reading, number)| answer(workspace, reading.file_numbered(number)))
    };
    let at_cursor = |workspace: &mut Workspace<'_>, params, answer: AtCursor| {
        let pointed: Pointed = parameters(params)?;
        let Some((reading, number)) = workspace.reading_of(&pointed.text_document.uri) else { return Ok(Value::Null) };
        let file = reading.file_numbered(number);
        Ok(answer(workspace, Cursor { file, offset: file.lines.offset(pointed.position) }, &pointed)?
            .unwrap_or_default())
    };
    let request = method.strip_prefix("textDocument/").unwrap_or_default();
    workspace.is_thorough = matches!(request, "references" | "rename");
    let answer = match request {
        "documentSymbol" => of_file(workspace, params, |workspace, file| Ok(outline::outline(workspace, file))),
        "semanticTokens/full" => {
            of_file(workspace, params, |workspace, file| Ok(colours::colours(&workspace.client, file)))
        }
        "formatting" => of_file(workspace, params, formatting::edits),
        "completion" => at_cursor(workspace, params, |workspace, cursor, _| {
            Ok(Some(completion::completions(&workspace.client, cursor)))
        }),
        "hover" => at_cursor(workspace, params, |workspace, cursor, _| Ok(hover::hover(&workspace.client, cursor))),
        "signatureHelp" => {
            at_cursor(workspace, params, |workspace, cursor, _| Ok(signature::help(&workspace.client, cursor)))
        }
        "definition" => {
            at_cursor(workspace, params, |workspace, cursor, _| Ok(navigation::definition(workspace, cursor)))
        }
        "references" => at_cursor(workspace, params, |workspace, cursor, pointed| {
            Ok(navigation::references(workspace, cursor, pointed.wants_declaration()))
        }),
        "documentHighlight" => at_cursor(workspace, params, |_, cursor, _| Ok(navigation::highlights(cursor))),
        "prepareRename" => at_cursor(workspace, params, |_, cursor, _| Ok(Some(rename::prepare(cursor)?))),
        "rename" => at_cursor(workspace, params, |workspace, cursor, pointed| {
            Ok(Some(rename::rename(workspace, cursor, pointed.new_name.trim())?))
        }),
        _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no {method}"))),
    };
    workspace.is_thorough = false;
    answer
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}
