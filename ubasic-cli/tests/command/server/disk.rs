//! Files that change behind the editor's back. Not every editor tells of that, and this one never does.

use std::{fs, thread, time::Duration};

use serde_json::json;

use super::{
    Editor, MILL,
    navigation::{references, renamed},
};

const MAIN: &str = "option modern\ninclude \"lib\"\nprint total(3)";
const LIB: &str = "function total(n)\nif n then return total(n-1)\nend function";

/// The server reads a file that has only just changed again and again. After this, it goes by the file's stamp.
fn let_files_age(editor: &mut Editor) {
    thread::sleep(Duration::from_millis(150));
    editor.told("main.bas");
}

fn with_main_open(others: &[(&str, &str)]) -> Editor {
    let mut editor = Editor::with(&[&[("main.bas", MAIN)], others].concat());
    let_files_age(editor.open("main.bas", &MAIN.replace("total", "‸total")));
    editor
}

#[test]
fn each_answer_has_the_text_that_an_included_file_has_now() {
    for (round, method) in ["rename", "references", "definition", "hover"].into_iter().enumerate() {
        let mut editor = with_main_open(&[("lib.bas", LIB)]);
        editor.desk.run("fmt lib.bas").prints("");
        let text = format!("{}' Adds up.\n{}", "\n".repeat(round), editor.desk.get("lib.bas"));
        editor.save("lib.bas", &text);
        match method {
            "rename" => assert_eq!(renamed(&mut editor, "sum").unwrap()[0], text.replace("total", "sum")),
            "references" => assert_eq!(references(&mut editor, true)[..2], ["lib.bas:2:total", "lib.bas:3:total"]),
            "definition" => assert_eq!(editor.ask(method)["range"]["start"], json!({ "line": 3, "character": 9 })),
            _ => assert!(editor.ask(method)["contents"]["value"].as_str().unwrap().ends_with("Adds up.")),
        }
    }
}

#[test]
#[cfg(unix)]
fn a_change_is_seen_that_keeps_the_size_and_the_time() {
    let mut editor = with_main_open(&[("lib.bas", LIB)]);
    let file = fs::File::open(editor.desk.path("lib.bas")).unwrap();
    let time = file.metadata().unwrap().modified().unwrap();
    editor.save("lib.bas", &LIB.replace("total", "count"));
    file.set_modified(time).unwrap();
    assert!(editor.told("main.bas")[0].starts_with("total | "));
}

#[test]
fn an_included_file_may_come_and_go() {
    let mut editor = with_main_open(&[]);
    assert!(editor.told("main.bas")[0].contains("there is no"));
    for (name, bytes, complaint) in [
        ("lib", &b"print \"\xff\""[..], Some("is not UTF-8")),
        ("lib", LIB.as_bytes(), None),
        ("LIB.bas", b"include \"deep/er\"", Some("`total`")),
        ("deep/other.bas", b"", Some("`total`")),
        ("deep/er.bas", LIB.as_bytes(), None),
    ] {
        editor.desk.put(name, bytes);
        let told = editor.told("main.bas");
        assert!(complaint.map_or(told.is_empty(), |part| told[0].contains(part)), "{name}: {told:?}");
        let_files_age(&mut editor);
    }
    fs::remove_dir_all(editor.desk.path("deep")).unwrap();
    assert!(editor.told("main.bas")[0].contains("`total`"));
}

#[test]
fn an_includer_may_come_change_and_go() {
    let mut editor = with_main_open(&[("lib.bas", LIB), ("other.bas", "print 1")]);
    assert_eq!(references(&mut editor, false), ["lib.bas:1:total", "main.bas:2:total"]);
    editor.save("other.bas", MAIN);
    editor.save("third.bas", MAIN);
    assert_eq!(references(&mut editor, false)[2..], ["other.bas:2:total", "third.bas:2:total"]);
    let_files_age(&mut editor);
    fs::remove_file(editor.desk.path("other.bas")).unwrap();
    editor.save("third.bas", "option modern\nprint total(3)");
    assert_eq!(references(&mut editor, false).len(), 2);
}

#[test]
fn the_settings_and_the_manifest_may_come_change_and_go() {
    let mut editor = Editor::with(&[("mill", MILL)]);
    editor.open("in/main.bas", "print grind(1)");
    for (name, text, is_sound) in [
        ("ubasic.toml", "host = 'mill'", true),
        ("mill", &MILL.replace("grind", "crush"), false),
        ("in/other", MILL, false),
        ("in/ubasic.toml", "host = 'other'", true),
        ("in/ubasic.toml", "host = 'later'", false),
        ("in/later", MILL, true),
    ] {
        let_files_age(&mut editor);
        editor.save(name, text);
        assert_eq!(editor.told("in/main.bas").is_empty(), is_sound, "{name}: {text:.20}");
    }
    let_files_age(&mut editor);
    fs::remove_file(editor.desk.path("in/ubasic.toml")).unwrap();
    assert!(!editor.told("in/main.bas").is_empty());
}

#[test]
fn a_closed_file_is_read_anew_when_its_own_encoding_changes() {
    let mut editor = Editor::with(&[]);
    editor.desk.put("old/part.bas", b"dim gr\x94\xe1e = 1");
    let_files_age(editor.open("main.bas", "option modern\ninclude \"old/part\"\nprint größe"));
    assert!(editor.told("main.bas")[0].contains("which is not UTF-8"));
    editor.save("old/ubasic.toml", "encoding = 'cp850'");
    assert_eq!(editor.told("main.bas"), [""; 0]);
    let_files_age(&mut editor);
    editor.save("old/ubasic.toml", "encoding = 'utf-8'");
    assert!(editor.told("main.bas")[0].contains("which is not UTF-8"));
}

#[test]
fn diagnostics_follow_the_disk_while_the_editor_is_silent() {
    let mut editor = with_main_open(&[("lib.bas", LIB)]);
    editor.save("lib.bas", "");
    while editor.diagnostics["main.bas"] == json!([]) {
        editor.receive();
    }
    assert!(editor.told("main.bas")[0].starts_with("total | "));
}
