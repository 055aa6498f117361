//! Nothing that an editor sends ends the server.

use std::io::Write;

use fastrand::Rng;
use serde_json::{Value, json};

use super::Editor;
use crate::repository;

const REQUESTS: &str = "hover completion signatureHelp definition references documentHighlight prepareRename rename \
                        documentSymbol semanticTokens/full formatting";

/// Only renaming may be refused.
fn ask_all(editor: &mut Editor, further: Value) {
    for method in REQUESTS.split(' ') {
        let answer = editor.ask_with(method, further.clone());
        assert!(answer.is_ok() || method.ends_with("ename"), "{method}: {answer:?}");
    }
}

/// `UBASIC_SEEDS=1000` makes a long search of it.
#[test]
fn damaged_scripts_get_every_answer_at_any_place() {
    const JUNK: &[&str] = &[
        "",
        "(",
        ")",
        ",",
        "\"",
        "'",
        "ü",
        "😀",
        "\r",
        "\n",
        " _\n",
        "\0",
        "\x1a",
        "\u{feff}",
        "\u{a0}",
        "sub ",
        "include \"a\"",
    ];
    let seeds = std::env::var("UBASIC_SEEDS").map_or(25, |count| count.parse().unwrap());
    for (dialect, example) in [
        ("modern", "scripts/maze"),
        ("classic", "scripts/wall-follower"),
        ("tiny", "scripts/primes"),
        ("pahl", "controller/logger"),
    ] {
        let script = std::fs::read_to_string(repository().join(format!("examples/{example}.bas"))).unwrap();
        let mut editor = Editor::of(&format!("dialect = '{dialect}'"), "");
        editor.desk.put("a.bas", "");
        for random in &mut Vec::from_iter((0..seeds).map(Rng::with_seed)) {
            let mut characters: Vec<char> = script.chars().collect();
            for _ in 0..random.u8(..8) {
                let start = random.usize(..=characters.len());
                characters.splice(
                    start..characters.len().min(start + random.usize(..9)),
                    random.choice(JUNK).unwrap().chars(),
                );
            }
            characters.insert(random.usize(..=characters.len()), '‸');
            ask_all(editor.retype("a.bas", &String::from_iter(characters)), json!({ "newName": "z" }));
            ask_all(
                &mut editor,
                json!({ "position": { "line": random.u32(..30), "character": random.u32(..) >> random.u8(..32) } }),
            );
        }
    }
}

#[test]
fn huge_scripts_are_answered_or_declined() {
    let mut editor = Editor::of("", "");
    for unit in ["(", "if 1 then\n", "ä + ", "a = 1:", "for i = 1 to 2\n", "\"", "sub s(", "\n"] {
        for start in ["", "option modern\n"] {
            ask_all(editor.retype("a.bas", &format!("{start}{}‸", unit.repeat(8_000))), json!({ "newName": "z" }));
        }
    }
    ask_all(editor.retype("a.bas", &"print 1\n".repeat(600_000)), json!({}));
    assert_eq!(editor.diagnostics["a.bas"][0]["message"], "this script has more than 4 MiB; `ubasic check` reads it");
}

#[test]
fn text_that_is_no_unicode_is_mended_and_other_junk_passed_over() {
    let mut editor = Editor::of("dialect = 'modern'", "");
    let document = editor.point("a.bas", "print \"?\u{fffd}😀\\ud800\"; wrong");
    let start = format!(
        r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{{"uri":{},"text":"print \""#,
        document["uri"]
    );
    editor.send_bytes(&[start.as_bytes(), b"\xe4", br#"\ud83d\ud83d\ude00\\ud800\"; wrong"}}}"#].concat());
    for junk in [&b"{"[..], b"[]", br#"{"method":"textDocument/didChange","params":7}"#, br#"{"id":5,"result":null}"#] {
        editor.send_bytes(junk);
    }
    assert!(matches!(&editor.told("a.bas")[..], [one] if one.starts_with("wrong | 20")));
    assert!(editor.request("textDocument/hover", json!({})).unwrap_err().starts_with("-32602: missing field"));
    assert_eq!(editor.ask_with("hover", json!({ "textDocument": { "uri": "file:///closed.bas" } })), Ok(Value::Null));
}

#[test]
fn a_wrong_length_costs_only_its_own_message() {
    let mut editor = Editor::of("", "print 1");
    let input = editor.server.stdin.as_mut().unwrap();
    input.write_all(b"Content-Length: many\r\n\r\n{}Content-Length: 2\r\n\r\n{\"a\": 1}").unwrap();
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    let mut input = editor.server.stdin.take().unwrap();
    write!(input, "Content-Length: {}\r\n\r\n{{}}", u64::MAX).unwrap();
    drop(input);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn it_ends_as_the_protocol_says() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::of("", "");
        if shuts_down {
            assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
            assert!(editor.ask_with("hover", json!({})).unwrap_err().starts_with("-32600"));
        }
        editor.notify("exit", Value::Null);
        assert_eq!(editor.server.wait().unwrap().code(), Some(status));
    }
    let mut editor = Editor::of("", "");
    drop(editor.server.stdin.take());
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}
