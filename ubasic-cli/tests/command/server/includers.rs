//! A new name reaches every script that has the file, at the right place, or it is refused.

use serde_json::json;

use super::{
    Editor, abilities,
    navigation::{references, renamed},
    uri_of,
};
use crate::Desk;

const MAIN: &str = "option modern\ninclude \"lib/part\"\nprint total(3)\n";
const PART: &str = "function total(n)\n  return n\nend function\n";

fn with_part_open(others: &[(&str, &str)]) -> Editor {
    let mut editor = Editor::with(&[&[("lib/part.bas", PART)], others].concat());
    editor.open("lib/part.bas", &PART.replace("total", "‸total"));
    editor
}

/// The files in which `total` is renamed. Each must be right.
fn reached(editor: &mut Editor) -> Vec<String> {
    let changes = editor.changes("sum").unwrap();
    changes.iter().for_each(|(name, text)| assert_eq!(*text, editor.texts[name].replace("total", "sum"), "{name}"));
    changes.into_keys().collect()
}

#[test]
fn an_includer_may_have_any_name_but_a_page_or_a_backup_is_none() {
    let (plain, page) = (MAIN.replace("option modern\n", ""), format!("# How to\n\n```\n{MAIN}```\n"));
    let (with_typo, of_python) = (format!("prnt 1 1\n{plain}"), format!("#!/bin/python\nimport a.b as c\n{plain}"));
    let mut editor = with_part_open(&[
        ("ubasic.toml", "dialect = 'modern'"),
        ("tool", &with_typo),
        ("run.cgi", &format!("#!/usr/bin/env ubasic\n{with_typo}")),
        ("game.txt", &plain),
        ("continued.bas", &MAIN.replace("include", "include _ ' Why not?\n")),
        ("README.md", &page),
        ("make.py", &of_python),
        ("tool~", MAIN),
        (".tool.swp", MAIN),
        ("old.bas.orig", MAIN),
    ]);
    assert_eq!(reached(&mut editor), ["continued.bas", "game.txt", "lib/part.bas", "run.cgi", "tool"]);
}

#[test]
fn an_open_includer_counts_as_it_is_typed_and_before_it_is_saved() {
    let mut editor = with_part_open(&[("main.bas", MAIN), ("notes.md", "# Notes")]);
    editor.open("notes.md", "option modern\n").open("new", MAIN);
    assert_eq!(editor.told("lib/part.bas"), [""; 0]);
    editor.retype("notes.md", MAIN).retype("lib/part.bas", &PART.replace("total", "‸total"));
    assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas", "new", "notes.md"]);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("notes.md") } }));
    assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas", "new"]);
}

#[test]
fn an_includer_is_found_behind_any_amount_of_scripts() {
    let filler = format!("' {}\n", "-".repeat(3 << 20));
    let mut editor = with_part_open(&[("a.bas", &filler), ("b.bas", &filler), ("c.bas", &filler), ("main.bas", MAIN)]);
    editor.save("longer.bas", &format!("{MAIN}{filler}"));
    assert_eq!(editor.told("lib/part.bas"), [""; 0]);
    assert_eq!(references(&mut editor, false), ["longer.bas:2:total", "main.bas:2:total"]);
}

#[test]
fn an_includer_is_found_above_the_editors_folder() {
    let files = [("main.bas", MAIN), ("lib/part.bas", PART)];
    let mut editor = Editor::start(Desk::with(&files), &files, "lib", json!({ "capabilities": abilities() }));
    editor.open("lib/part.bas", &PART.replace("total", "‸total"));
    assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas"]);

    // Only a part of the project decides how a file is read.
    assert!(!editor.told("lib/part.bas").is_empty());
    let event = json!({ "added": [{ "uri": uri_of(&editor.desk.path("")), "name": "" }], "removed": [] });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(editor.told("lib/part.bas"), [""; 0]);
}

#[test]
fn renaming_is_refused_if_a_script_that_may_use_the_name_cannot_be_read() {
    let too_long = format!("{MAIN}' {}", "-".repeat(4 << 20));
    for (name, bytes, reason) in [
        ("long.bas", too_long.as_bytes(), "long.bas may use it: this script has more than 4 MiB"),
        ("more.bas", b"print \"\xff\"; total(1)", "more.bas: line 1 has the byte 0xff"),
        ("ubasic.toml", b"dialekt = 'modern'", "there is no key `dialekt`"),
    ] {
        let main = format!("{MAIN}include \"more\"");
        let mut editor =
            with_part_open(&[("lib/ubasic.toml", "dialect = 'modern'"), ("main.bas", &main), ("more.bas", "")]);
        editor.desk.put(name, bytes);
        let refusal = renamed(&mut editor, "sum").unwrap_err();
        assert!(refusal.starts_with("-32803: ") && refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn a_closed_file_is_edited_only_where_the_editor_counts_as_the_server_does() {
    for (client, line_end, is_renamed) in
        [("", "\r\n", true), ("", "\r", true), ("", "\r\r\n", false), ("Neovim", "\r\n", true), ("Neovim", "\r", false)]
    {
        let files = [("main.bas", &*MAIN.replace('\n', line_end)), ("lib/part.bas", PART)];
        let mut editor = Editor::start(Desk::with(&files), &files, "", json!({ "clientInfo": { "name": client } }));
        editor.open("lib/part.bas", &PART.replace("total", "‸total"));
        if is_renamed {
            assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas"]);
        } else {
            assert!(renamed(&mut editor, "sum").unwrap_err().contains("give it LF or CR LF"));
        }
        if client.is_empty() {
            assert!(matches!(&references(&mut editor, false)[..], [one] if one.ends_with(":total")));
        } else {
            editor.open("main.bas", &files[0].1.replace("total", "‸total"));
            assert_eq!(
                [renamed(&mut editor, "sum").is_ok(), editor.ask_with("formatting", json!({})).is_ok()],
                [is_renamed; 2]
            );
        }
    }
}

#[test]
fn a_closed_file_in_an_old_encoding_is_edited_only_where_that_does_not_matter() {
    for (line, new, is_renamed) in [
        ("print total(1) ' ü", "sum", true),
        ("print \"ü\"; total(1)", "sum", false),
        ("print total(1)", "größe", false),
    ] {
        let main = format!("{MAIN}{line}");
        let mut editor = with_part_open(&[("ubasic.toml", "encoding = 'latin1'"), ("main.bas", &main)]);
        editor.desk.put("main.bas", encoding_rs::WINDOWS_1252.encode(&main).0);
        match renamed(&mut editor, new) {
            Ok(texts) => assert!(is_renamed && texts[1] == main.replace("total", new)),
            Err(refusal) => assert!(!is_renamed && refusal.ends_with("open it first"), "{refusal}"),
        }
    }
}

#[test]
#[cfg(unix)]
fn no_link_hides_an_includer() {
    for (link, target, root, opened, main) in [
        ("door", "real", "door", "real/lib/part.bas", "real/main.bas"),
        ("door", "real", "real", "door/lib/part.bas", "door/main.bas"),
        ("work/door", "../real", "work", "work/door/lib/part.bas", "work/door/main.bas"),
        ("work/door", "../real/lib", "", "work/door/part.bas", "real/main.bas"),
        ("work/short.bas", "../real/lib/part.bas", "", "work/short.bas", "real/main.bas"),
        ("real/alias.bas", "main.bas", "", "real/lib/part.bas", "real/main.bas"),
    ] {
        let desk = Desk::with(&[("real/main.bas", MAIN), ("real/lib/part.bas", PART), ("work/other.bas", "")]);
        std::os::unix::fs::symlink(target, desk.path(link)).unwrap();
        desk.run(&format!("fmt --check {opened}")).prints("");
        let mut editor = Editor::start(desk, &[(main, MAIN)], root, json!({}));
        assert_eq!(editor.open(opened, &PART.replace("total", "‸total")).told(opened), [""; 0], "{opened}");
        let mut expected = [opened, main];
        expected.sort();
        assert_eq!(reached(&mut editor), expected);
    }
}

#[test]
#[cfg(unix)]
fn a_file_that_is_open_under_two_names_has_the_text_of_each() {
    let mut editor = with_part_open(&[("main.bas", MAIN)]);
    std::os::unix::fs::symlink("lib/part.bas", editor.desk.path("short.bas")).unwrap();
    editor.open("short.bas", &PART.replace("total", "‸total"));
    assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas", "short.bas"]);
    editor.retype("short.bas", "\n\nSUB other\nEND SUB").retype("lib/part.bas", &PART.replace("total", "‸total"));
    assert_eq!(editor.ask("formatting"), json!([]));
    assert!(renamed(&mut editor, "sum").unwrap_err().contains("is open under two names"));
}

#[test]
#[cfg(unix)]
fn a_file_with_a_hard_link_or_without_leave_to_write_is_not_renamed_in() {
    use std::{fs, os::unix::fs::PermissionsExt};
    for linked in ["main.bas", "lib/part.bas"] {
        let mut editor = with_part_open(&[("main.bas", MAIN)]);
        let folder = editor.desk.0.path().to_owned();
        fs::hard_link(folder.join(linked), folder.join("twin.bas")).unwrap();
        assert!(editor.changes("sum").unwrap_err().contains("hard link"));
        fs::remove_file(folder.join("twin.bas")).unwrap();
        assert_eq!(reached(&mut editor), ["lib/part.bas", "main.bas"]);
        fs::set_permissions(folder.join(linked), fs::Permissions::from_mode(0o444)).unwrap();
        assert!(editor.changes("sum").unwrap_err().contains("is read-only"));
    }
}
