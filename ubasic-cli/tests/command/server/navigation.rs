//! Definitions, references, renaming and the outline.

use serde_json::{Value, json};

use super::Editor;

const MODERN: &str = "dialect = 'modern'";

/// Two scripts that share a part, which is open.
fn shared_part(cursor_before: &str) -> Editor {
    let part = "sub add(n)\r\n  total += n\r\nend sub";
    let mut editor = Editor::with(&[
        ("one.bas", "option modern\ndim total\ninclude \"lib/part\"\nprint \"😀\";: add 1"),
        ("two.bas", "option modern\ninclude \"LIB/part.bas\"\ndim total, n\nADD n"),
        ("lib/part.bas", part),
    ]);
    editor.open("lib/part.bas", &part.replacen(cursor_before, &format!("‸{cursor_before}"), 1));
    editor
}

fn place(editor: &Editor, location: &Value) -> String {
    let (name, range) = (editor.name(&location["uri"]), &location["range"]);
    format!("{name}:{}:{}", range["start"]["line"], editor.text_in(&name, range))
}

pub fn references(editor: &mut Editor, with_declaration: bool) -> Vec<String> {
    let found =
        editor.ask_with("references", json!({ "context": { "includeDeclaration": with_declaration } })).unwrap();
    found.as_array().unwrap().iter().map(|location| place(editor, location)).collect()
}

/// The texts that change, or the refusal.
pub fn renamed(editor: &mut Editor, new: &str) -> Result<Vec<String>, String> {
    editor.changes(new).map(|texts| texts.into_values().collect())
}

#[test]
fn a_definition_is_found_for_names_labels_lines_and_files() {
    for (settings, text, expected) in [
        (MODERN, "n = 1\nsub s(N)\n  print \"😀\"; ‸n\nend sub", "a.bas:1:N"),
        (MODERN, "goto Über‸\nprint\nüber: print", "a.bas:2:über"),
        (MODERN, "include \"pa‸rt\"", "part.bas:0:"),
        (MODERN, "include \"part\"\nprint a‸", "part.bas:1:a"),
        ("", "10 ifa=1then3‸0\n20 a=1\n30 end", "a.bas:2:30"),
        ("", "gosub \"part‸\"", "part.bas:0:"),
        ("dialect = 'tiny'", "20 GOTO ‸10\n10 END", "a.bas:1:10"),
        ("dialect = 'pahl'", "10 print $1‸\n20 input $1", "a.bas:1:$1"),
    ] {
        let mut editor = Editor::with(&[("ubasic.toml", settings), ("part.bas", "rem\na = 1")]);
        let found = editor.open("a.bas", text).ask("definition");
        assert_eq!(place(&editor, &found), expected);
    }
    assert_eq!(Editor::of(MODERN, "pri‸nt 1").ask("definition"), Value::Null);
}

#[test]
fn references_reach_every_script_that_has_the_file() {
    assert_eq!(references(&mut shared_part("add"), true), ["lib/part.bas:0:add", "one.bas:3:add", "two.bas:3:ADD"]);
    assert_eq!(references(&mut shared_part("n)"), false), ["lib/part.bas:1:n"]);
    let mut editor = shared_part("add");
    editor.open("one.bas", &editor.texts["one.bas"].replace("lib/", "lib/‸"));
    assert_eq!(references(&mut editor, true), ["one.bas:2:\"lib/part\"", "two.bas:1:\"LIB/part.bas\""]);

    let mut editor = Editor::of("", "1‸0 wait 10 : gosub 10\n20 if a then 10 else call(\"wait\", 1)");
    assert_eq!(references(&mut editor, false), ["a.bas:0:10", "a.bas:1:10"]);
    assert_eq!(editor.ask("documentHighlight").as_array().unwrap().len(), 3);
    editor.retype("a.bas", &editor.texts["a.bas"].replacen("wait", "wait‸", 1));
    assert_eq!(references(&mut editor, true), ["a.bas:0:wait", "a.bas:1:\"wait\""]);
}

#[test]
fn renaming_changes_each_use_and_nothing_else() {
    for (settings, text, new, expected) in [
        (
            MODERN,
            "function f‸(n) ' f\n  F = f(n) + len(\"😀f\")\nend function",
            "größe",
            "function größe(n) ' f\n  größe = größe(n) + len(\"😀f\")\nend function",
        ),
        (MODERN, "for ‸i = 1 to 2: data i: next i\nprint i i", "j", "for j = 1 to 2: data i: next j\nprint j j"),
        (MODERN, "a$‸ = \"\": a = 1", "A$", "A$ = \"\": a = 1"),
        (MODERN, "10 goto 1‸0", "20", "20 goto 20"),
        ("", "10 b‸=1:out(b,b)=1:b$=\"\"", "c", "10 c=1:out(b,c)=1:b$=\"\""),
        ("dialect = 'tiny'", "10 GOTO 20‸\n20 PRINT 20", "15", "10 GOTO 15\n15 PRINT 20"),
    ] {
        assert_eq!(renamed(&mut Editor::of(settings, text), new), Ok(vec![expected.to_owned()]));
    }
    let changed = renamed(&mut shared_part("add"), "plus").unwrap();
    assert_eq!(Vec::from_iter(changed.iter().map(|text| text.matches("plus").count())), [1, 1, 1]);
}

#[test]
fn renaming_is_refused_where_it_would_change_what_a_script_does() {
    for (settings, text, new, reason) in [
        (MODERN, "a‸ = 1: b = 2", "B", "that is taken"),
        (MODERN, "dim g\nsub s\n  l‸ = 1\nend sub", "g", "that is taken"),
        (MODERN, "a‸ = 1", "next", "is a keyword"),
        (MODERN, "a‸ = 1", "two words", "only letters"),
        (MODERN, "a‸ = 1", "2nd", "cannot become"),
        (MODERN, "input a‸$", "a", "the name of a string has a `$`"),
        (MODERN, "wait‸ 1", "sleep", "only the host can rename it"),
        (MODERN, "print 1‸", "a", "only the script's own"),
        ("", "a‸ = 1", "total", "cannot become"),
        ("", "10‸ end\n20 end", "20", "has the number 20 too"),
        ("", "10‸ goto 10 * a", "20", "by a number that it computes"),
        ("dialect = 'tiny'", "10‸ PRINT 1\n20 PRINT 2", "30", "line 20 is in the way"),
        ("dialect = 'pahl'", "10 C‸ = 1 : print A(2)", "Z", "by a number that it computes"),
    ] {
        let refusal = renamed(&mut Editor::of(settings, text), new).unwrap_err();
        assert!(refusal.starts_with("-32803: ") && refusal.contains(reason), "{text}: {refusal}");
    }
    // The other script has a `total` of its own, which the part must go on finding.
    assert!(renamed(&mut shared_part("total"), "sum").unwrap_err().contains("cannot become"));
    let mut editor = Editor::of(MODERN, "print \"😀\";: näme‸ = 1");
    let range = editor.ask("prepareRename");
    assert_eq!(editor.text_in("a.bas", &range), "näme");
}

#[test]
fn the_outline_has_procedures_with_their_names_and_the_lines_that_are_reached() {
    fn shown(symbols: &Value) -> String {
        let show = |symbol: &Value| {
            let children = symbol.get("children").map_or(String::new(), |children| format!("({})", shown(children)));
            format!(
                "{}/{}/{}{children}",
                symbol["name"].as_str().unwrap(),
                symbol["kind"],
                symbol["range"]["end"]["line"]
            )
        };
        Vec::from_iter(symbols.as_array().unwrap().iter().map(show)).join(" ")
    }
    let text = "const K = 1\nlater\nsub later(p)\n  dim a(K)\n  again: v = 1\nend sub\nfunction open";
    assert_eq!(
        shown(&Editor::of(MODERN, text).ask("documentSymbol")),
        "K/14/0 later/12/5(a/18/3 again/20/4 v/13/4) open/12/6"
    );
    assert_eq!(
        shown(&Editor::of("", "10 gosub 30\n20 end\n30 a = 1 : return").ask("documentSymbol")),
        "30/20/2 a/13/2"
    );
}
