//! `ubasic lsp`, spoken to as an editor does. In a text, `‸` marks the cursor.

mod capabilities;
mod diagnostics;
mod disk;
mod hardiness;
mod help;
mod includers;
mod navigation;

use std::{
    collections::BTreeMap,
    io::{BufReader, Write},
    path::Path,
    process::{Child, ChildStdout, Stdio},
};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::Desk;

const MILL: &str = include_str!("../../../../tests/fixtures/manifest-2.txt");

struct Editor {
    desk: Desk,
    server: Child,
    answers: BufReader<ChildStdout>,
    /// By the files' names.
    texts: BTreeMap<String, String>,
    diagnostics: BTreeMap<String, Value>,
    /// The parameters of all that the server has sent by itself.
    unasked: Vec<Value>,
    cursor: Value,
    capabilities: Value,
    version: i32,
}

/// The position at the end of `text`.
fn position(text: &str) -> Value {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    json!({ "line": text.matches('\n').count(), "character": text.rsplit('\n').next().unwrap().encode_utf16().count() })
}

fn offset(text: &str, wanted: &Value) -> usize {
    let mut offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    offsets
        .find(|&offset| {
            !(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
                && position(&text[..offset]) == *wanted
        })
        .unwrap_or_else(|| panic!("{wanted} is not in {text}"))
}

/// Those of an editor that can use all that the server has.
fn abilities() -> Value {
    let (formats, kinds) = (json!(["markdown", "plaintext"]), json!({ "valueSet": Vec::from_iter(1..=25) }));
    json!({
        "workspace": { "workspaceEdit": { "documentChanges": true }, "didChangeWatchedFiles": { "dynamicRegistration": true } },
        "textDocument": {
            "hover": { "contentFormat": formats },
            "completion": { "completionItem": { "documentationFormat": formats }, "completionItemKind": kinds },
            "signatureHelp": {
                "signatureInformation": { "documentationFormat": formats, "parameterInformation": { "labelOffsetSupport": true } },
            },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "versionSupport": true, "tagSupport": { "valueSet": [1, 2] } },
        },
    })
}

fn uri_of(path: &Path) -> String {
    let path = path.display().to_string().replace('\\', "/");
    let escaped = path.trim_start_matches('/').replace(':', "%3A").replace(' ', "%20").replace('ü', "%C3%BC");
    format!("file:///{escaped}")
}

/// Of what this server sends, the protocol allows `null` only as a whole result, and as the version of a closed file.
fn assert_no_null_within(value: &Value) {
    let fields = value.as_object().into_iter().flatten().filter(|(key, _)| *key != "textDocument");
    for inner in fields.map(|(_, field)| field).chain(value.as_array().into_iter().flatten()) {
        assert!(!inner.is_null(), "{value}");
        assert_no_null_within(inner);
    }
}

impl Editor {
    fn with(files: &[(&str, &str)]) -> Self {
        Self::start(Desk::with(files), files, "", json!({ "capabilities": abilities() }))
    }

    /// In the folder `root`, with these parameters for `initialize`.
    fn start(desk: Desk, files: &[(&str, &str)], root: &str, mut params: Value) -> Self {
        let mut server = desk.command("lsp --stdio").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        let texts = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
        let (diagnostics, unasked, cursor, capabilities) = Default::default();
        let mut editor = Self { desk, server, answers, texts, diagnostics, unasked, cursor, capabilities, version: 0 };
        params["rootUri"] = editor.uri(root).into();
        editor.capabilities = editor.request("initialize", params).unwrap()["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// With `a.bas` open, in a project with this `ubasic.toml` and with the manifest `mill`.
    fn of(settings: &str, text: &str) -> Self {
        let mut editor = Self::with(&[("ubasic.toml", settings), ("mill", MILL)]);
        editor.open("a.bas", text);
        editor
    }

    fn uri(&self, name: &str) -> String {
        uri_of(&self.desk.path(name))
    }

    fn name(&self, uri: &Value) -> String {
        let uri = uri.as_str().unwrap();
        uri.strip_prefix(&self.uri("")).unwrap_or(uri).replace("%20", " ").replace("%C3%BC", "ü")
    }

    fn send_bytes(&mut self, body: &[u8]) {
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// Gives the result, or the error's code and message.
    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        let response = std::iter::repeat_with(|| self.receive()).flatten().next().unwrap();
        let result = response.response_result.map_err(|error| format!("{}: {}", error.code, error.message));
        result.inspect(assert_no_null_within)
    }

    /// Takes one message, and gives it if it is a response.
    fn receive(&mut self) -> Option<Response> {
        let params = match Message::read(&mut self.answers).unwrap().expect("the server goes on") {
            Message::Response(response) => return Some(response),
            Message::Notification(told) => {
                self.diagnostics.insert(self.name(&told.params["uri"]), told.params["diagnostics"].clone());
                told.params
            }
            Message::Request(request) => request.params,
        };
        assert_no_null_within(&params);
        self.unasked.push(params);
        None
    }

    /// Changes a file behind the editor's back.
    fn save(&mut self, name: &str, text: &str) {
        self.desk.put(name, text);
        self.texts.insert(name.into(), text.into());
    }

    /// Takes the cursor's mark out of `text`, and gives the document.
    fn point(&mut self, name: &str, text: &str) -> Value {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version, "languageId": "basic", "text": text.replace('‸', "") });
        self.cursor =
            json!({ "textDocument": { "uri": self.uri(name) }, "position": position(text.split('‸').next().unwrap()) });
        self.texts.insert(name.into(), text.replace('‸', ""));
        document
    }

    fn open(&mut self, name: &str, text: &str) -> &mut Self {
        let document = self.point(name, text);
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self
    }

    fn retype(&mut self, name: &str, text: &str) -> &mut Self {
        let document = self.point(name, text);
        self.notify(
            "textDocument/didChange",
            json!({ "contentChanges": [{ "text": document["text"] }], "textDocument": document }),
        );
        self
    }

    fn ask_with(&mut self, method: &str, further: Value) -> Result<Value, String> {
        let mut params = self.cursor.clone();
        params.as_object_mut().unwrap().extend(further.as_object().unwrap().clone());
        self.request(&format!("textDocument/{method}"), params)
    }

    fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, json!({})).unwrap()
    }

    fn text_in(&self, name: &str, range: &Value) -> &str {
        let text = &self.texts[name];
        &text[offset(text, &range["start"])..offset(text, &range["end"])]
    }

    /// Of each diagnostic of a file: the text that it marks, its code and its message.
    fn told(&mut self, name: &str) -> Vec<String> {
        self.request("nothing", Value::Null).unwrap_err();
        let list = self.diagnostics.get(name).map_or(&[][..], |list| list.as_array().unwrap());
        let told = |one: &Value| {
            format!("{} | {} | {}", self.text_in(name, &one["range"]), one["code"], one["message"].as_str().unwrap())
        };
        list.iter().map(told).collect()
    }

    /// By the files' names, their texts after a renaming; or the refusal.
    fn changes(&mut self, new: &str) -> Result<BTreeMap<String, String>, String> {
        let edit = self.ask_with("rename", json!({ "newName": new }))?;
        let plain = edit["changes"].as_object().into_iter().flatten().map(|(uri, edits)| (json!(uri), edits));
        let versioned = edit["documentChanges"].as_array().into_iter().flatten();
        let all = plain.chain(versioned.map(|change| (change["textDocument"]["uri"].clone(), &change["edits"])));
        Ok(all.map(|(uri, edits)| (self.name(&uri), self.edited(&self.name(&uri), edits))).collect())
    }

    /// The text of a file after `edits`.
    fn edited(&self, name: &str, edits: &Value) -> String {
        let (old, mut new) = (&self.texts[name], self.texts[name].clone());
        for edit in edits.as_array().unwrap().iter().rev() {
            let range = offset(old, &edit["range"]["start"])..offset(old, &edit["range"]["end"]);
            new.replace_range(range, edit["newText"].as_str().unwrap());
        }
        new
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
