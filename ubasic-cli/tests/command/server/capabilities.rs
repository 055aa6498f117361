//! An editor gets nothing that it has not said it can use.

use serde_json::{Value, json};

use super::{Editor, MILL, abilities};
use crate::Desk;

const TEXT: &str = "const K = 1\nsub show(ä, b)\n  again: idle = K\nend sub\nprint grind(1, ‸2)";

fn editor(capabilities: Value) -> Editor {
    let desk = Desk::with(&[("ubasic.toml", "host = 'mill'"), ("mill", MILL)]);
    let mut editor = Editor::start(desk, &[], "", json!({ "capabilities": capabilities }));
    editor.open("a.bas", TEXT);
    editor
}

fn completion(editor: &mut Editor, label: &str) -> Value {
    let list = editor.retype("a.bas", &TEXT.replace("‸2", "‸")).ask("completion");
    list["items"].as_array().unwrap().iter().find(|item| item["label"] == label).unwrap().clone()
}

#[test]
fn help_is_plain_text_unless_markdown_is_preferred() {
    for formats in [json!([]), json!(["plaintext"]), json!(["plaintext", "markdown"])] {
        let mut editor = editor(json!({ "textDocument": {
            "hover": { "contentFormat": formats },
            "completion": { "completionItem": { "documentationFormat": formats } },
            "signatureHelp": { "signatureInformation": { "documentationFormat": formats } },
        } }));
        let in_signature = editor.ask("signatureHelp")["signatures"][0]["documentation"].take();
        let doc = in_signature.as_str().unwrap();
        assert!(doc.contains("Both are in kilograms:"), "{doc}");
        assert_eq!(completion(&mut editor, "grind")["documentation"], doc);
        let shown = format!("grind(grain [, grade])\nA function of the host.\n\n{doc}");
        assert_eq!(
            editor.retype("a.bas", "print ‸grind(1)").ask("hover")["contents"],
            json!({ "kind": "plaintext", "value": shown })
        );
    }
}

#[test]
fn one_without_capabilities_gets_the_first_version_of_the_protocol() {
    let mut editor = editor(json!({}));
    assert_eq!(editor.capabilities["renameProvider"], true);
    let parameters = editor.ask("signatureHelp")["signatures"][0]["parameters"].take();
    assert_eq!(parameters, json!([{ "label": "grain" }, { "label": "grade" }]));
    let symbols = editor.ask("documentSymbol");
    let shown = symbols.as_array().unwrap().iter().map(|symbol| {
        assert_eq!(symbol["location"]["uri"], editor.uri("a.bas"));
        format!("{}/{}/{}", symbol["name"], symbol["kind"], symbol["containerName"]).replace('"', "")
    });
    assert_eq!(Vec::from_iter(shown), ["K/14/null", "show/12/null", "again/13/show", "idle/13/show"]);
    assert_eq!(completion(&mut editor, "K")["kind"], 6);
    let edit = editor.retype("a.bas", "a‸ = 1").ask_with("rename", json!({ "newName": "b" })).unwrap();
    assert_eq!(Vec::from_iter(edit.as_object().unwrap().keys()), ["changes"]);
    let sent = Value::from(editor.unasked.clone()).to_string();
    assert!(
        sent.contains("never-read") && !["version", "tags", "registrations"].iter().any(|key| sent.contains(key)),
        "{sent}"
    );
}

#[test]
fn one_with_all_gets_all() {
    let mut editor = editor(abilities());
    assert_eq!(editor.capabilities["renameProvider"], json!({ "prepareProvider": true }));
    assert_eq!(completion(&mut editor, "K")["kind"], 21);
    assert_eq!(editor.unasked[0]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    editor.retype("a.bas", &TEXT.replace("idle", "‸idle")).told("a.bas");
    let last = editor.unasked.last().unwrap();
    assert_eq!((&last["version"], &last["diagnostics"][0]["tags"]), (&json!(editor.version), &json!([1])));
    let edit = editor.ask_with("rename", json!({ "newName": "other" })).unwrap();
    assert_eq!(
        edit["documentChanges"][0]["textDocument"],
        json!({ "uri": editor.uri("a.bas"), "version": editor.version })
    );
}

#[test]
fn colours_are_those_that_it_knows() {
    let known = json!({ "tokenTypes": ["class", "number", "variable"], "tokenModifiers": ["readonly"] });
    let mut editor = editor(json!({ "textDocument": { "semanticTokens": known } }));
    let legend = json!({ "tokenTypes": ["variable", "number"], "tokenModifiers": ["readonly"] });
    assert_eq!(editor.capabilities["semanticTokensProvider"]["legend"], legend);
    let data = editor.retype("a.bas", "here: print\nconst K = 12").ask("semanticTokens/full")["data"].take();
    assert_eq!(data, json!([1, 6, 1, 0, 1, 0, 4, 2, 1, 0]));
}

#[test]
fn columns_count_in_an_encoding_that_it_has() {
    for (offered, chosen, start, end) in [
        (json!(["utf-8"]), "utf-8", 14, 18),
        (json!(["ebcdic", "utf-32", "utf-8"]), "utf-32", 11, 14),
        (json!(["utf-8", "utf-16"]), "utf-16", 12, 15),
        (json!([]), "utf-16", 12, 15),
    ] {
        let mut editor = editor(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(editor.capabilities["positionEncoding"], chosen);
        let at = |character: u32| json!({ "line": 0, "character": character });
        let document = editor.retype("a.bas", "print \"😀\";:größ = 1").point("a.bas", "");
        let change =
            json!({ "range": { "start": at(end), "end": at(end + 1 + u32::from(chosen == "utf-8")) }, "text": "" });
        editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
        let range = editor.ask_with("prepareRename", json!({ "position": at(start) }));
        assert_eq!(range, Ok(json!({ "start": at(start), "end": at(end) })), "{chosen}");
    }
}
