//! `ubasic lsp`, spoken to as an editor does. In a text, `‸` marks the cursor.

mod diagnostics;
mod hardiness;
mod help;
mod navigation;

use std::{
    collections::BTreeMap,
    io::{BufReader, Write},
    process::{Child, ChildStdout, Stdio},
};

use lsp_server::{Message, Notification, Request};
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

impl Editor {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Desk::with(files);
        let mut server = desk.command("lsp --stdio").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (answers, texts) = (
            BufReader::new(server.stdout.take().unwrap()),
            files.iter().map(|&(name, text)| (name.into(), text.into())),
        );
        let (diagnostics, cursor, capabilities) = Default::default();
        let mut editor =
            Self { desk, server, answers, texts: texts.collect(), diagnostics, cursor, capabilities, version: 0 };
        let started = editor.request("initialize", json!({ "rootUri": editor.uri(""), "capabilities": {} }));
        editor.capabilities = started.unwrap()["capabilities"].take();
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
        format!("file://{}", self.desk.path(name).display()).replace(' ', "%20").replace('ü', "%C3%BC")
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
        loop {
            match Message::read(&mut self.answers).unwrap().expect("the server goes on") {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| format!("{}: {}", error.code, error.message));
                }
                Message::Notification(mut told) => {
                    self.diagnostics.insert(self.name(&told.params["uri"]), told.params["diagnostics"].take());
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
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
