//! Errors and warnings, and what they depend on.

use serde_json::json;

use super::{Editor, MILL};

#[test]
fn each_dialect_has_its_errors_and_warnings_at_their_place() {
    for (dialect, text, expected) in [
        (
            "modern",
            "größe = 1\r\nprint \"😀ü\"; grösse\r",
            "grösse | 20 | unknown variable: `grösse`\nhelp: did you mean `größe`?",
        ),
        ("modern", "\u{feff}sub s: n = 1: end sub", "n | \"never-read\" | `n` is never read"),
        (
            "classic",
            "rem ü\rprint \"😀\" : prnt 1",
            "prnt | 5 | unknown statement: `prnt`\nhelp: did you mean `print`?",
        ),
        ("classic", "print \"ä😀\", 😀", "😀 | 1 | "),
        ("tiny", "10 PRINT 1\n10 GOTO 10", "10 | \"duplicate-line\" | line 2 has the same number"),
        ("pahl", "10 print \"😀\" : goto 20", "goto | "),
    ] {
        let told = Editor::of(&format!("dialect = '{dialect}'"), text).told("a.bas");
        assert!(told.len() == 1 && told[0].starts_with(expected), "{told:?}");
    }
}

#[test]
fn they_follow_each_key() {
    let mut editor = Editor::of("dialect = 'modern'", "print \"😀\"; 1\r\nprint 2");
    assert_eq!(editor.told("a.bas"), [""; 0]);
    let change = |from: [u32; 2], to: [u32; 2], text: &str| {
        let [start, end] = [from, to].map(|[line, character]| json!({ "line": line, "character": character }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    let changes = [change([0, 12], [0, 999], "ä"), change([1, 7], [9, 0], "\nb = 1"), change([0, 13], [0, 13], "h")];
    let document = editor.point("a.bas", "print \"😀\"; äh\r\nprint 2\nb = 1");
    editor.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    assert!(matches!(&editor.told("a.bas")[..], [one] if one.starts_with("äh | 20")));

    editor.notify("textDocument/didClose", json!({ "textDocument": document }));
    assert_eq!(editor.told("a.bas"), [""; 0]);
}

#[test]
fn the_settings_and_the_manifest_are_read_again() {
    let mut editor = Editor::of("hots = 'mill'", "print grind(1)");
    assert!(editor.told("a.bas")[0].ends_with("ubasic.toml:1: there is no key `hots`; did you mean `host`?"));
    editor.desk.put("ubasic.toml", "host = 'mill'");
    assert_eq!(editor.retype("a.bas", "print grind(2)").told("a.bas"), [""; 0]);
    editor.desk.put("mill", MILL.replace("grind", "crush"));
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(editor.told("a.bas")[0].starts_with("grind | 6 | unknown function"));
}

#[test]
fn an_included_file_is_read_as_a_part_of_its_script() {
    let (main, part) =
        ("option modern\ndim total\ninclude \"für uns/part\"\nadd 1", "sub add(n)\n  total += n\nend sub");
    let mut editor = Editor::with(&[("main.bas", main), ("für uns/part.bas", part)]);
    assert_eq!(editor.open("für uns/part.bas", part).told("für uns/part.bas"), [""; 0]);

    // The script is not open, and the part is not saved.
    editor.retype("für uns/part.bas", &part.replace("(n)", "(n, m)"));
    assert!(editor.told("main.bas")[0].starts_with("add 1 | 7 | "));
    assert_eq!(editor.retype("für uns/part.bas", part).told("main.bas"), [""; 0]);
}

#[test]
fn a_document_that_is_no_file_has_the_settings_of_the_folder() {
    let mut editor = Editor::of("dialect = 'modern'", "");
    let document = json!({ "uri": "untitled:Untitled-1", "version": 1, "text": "total = 1\nprint totl" });
    editor.texts.insert("untitled:Untitled-1".into(), "total = 1\nprint totl".into());
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert!(matches!(&editor.told("untitled:Untitled-1")[..], [one] if one.ends_with("did you mean `total`?")));
}

#[test]
fn formatting_changes_only_the_lines_that_need_it_and_none_beside_a_mistake() {
    let mut editor = Editor::of("dialect = 'modern'", "IF 1 THEN\r\nPRINT \"😀\" ;1\r\nend if");
    let edits = editor.ask("formatting");
    assert_eq!(edits.as_array().unwrap().len(), 2);
    assert_eq!(editor.edited("a.bas", &edits), "if 1 then\r\n  print \"😀\"; 1\r\nend if");
    assert_eq!(editor.retype("a.bas", "IF 1 THEN").ask("formatting"), json!([]));
}

#[test]
fn a_closed_file_is_read_in_its_encoding() {
    let main = "option modern\ninclude \"part\"\nprint größe";
    let mut editor = Editor::with(&[("main.bas", main)]);
    editor.desk.put("part.bas", b"' f\x81r alle\ndim gr\x94\xe1e = 1");
    let told = editor.open("main.bas", main).told("main.bas");
    assert!(told[0].contains("part.bas: line 2 has the byte 0x94, which is not UTF-8"), "{told:?}");
    editor.desk.put("ubasic.toml", "encoding = 'cp850'");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.told("main.bas"), [""; 0]);
}
