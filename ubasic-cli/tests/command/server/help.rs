//! Hover, completion, signature help and colours.

use serde_json::{Value, json};

use super::Editor;

const HOSTED: &str = "host = 'mill'";
const AREA: &str =
    "' Multiplies\nrem two lengths.\nfunction Area(width, sides())\n  inner = width\n  return ‸\nend function\n";

fn with_area(text: &str) -> String {
    AREA.replace('‸', "1") + text
}

#[test]
fn hover_has_the_doc_comment_of_a_word_and_the_remarks_of_a_name() {
    for (settings, text, expected) in [
        (
            HOSTED,
            "print \"😀\"; GRI‸ND(1)",
            "```basic\ngrind(grain [, grade])\n```\nA function of the host.\n\nGrinds so much grain, and gives the flour.\n\nBoth are in **kilograms**:",
        ),
        (
            HOSTED,
            "run  wheel‸ for 5 minutes",
            "```basic\nrun wheel for time minutes [then order]\n```\nA statement of the host.",
        ),
        (
            HOSTED,
            "a = stop‸: stop",
            "```basic\nstop\n```\nA read-only variable of the host.\n\nLets the wheel run out.",
        ),
        (HOSTED, "print ‸len(\"\")", "```basic\nlen(text$)\n```\nThe length in bytes."),
        (
            HOSTED,
            &with_area("print ar‸ea(1, "),
            "```basic\nfunction Area(width, sides())\n```\n\n\nMultiplies\ntwo lengths.",
        ),
        (HOSTED, &AREA.replace('‸', "inner‸"), "```basic\ninner = width\n```\nA variable of `Area`."),
        (
            HOSTED,
            "const K = 3 ' Keys.\nprint k‸",
            "```basic\nconst K = 3\n```\nA constant of the whole script.\n\nKeys.",
        ),
        ("", "gosub 2‸0\n10 rem Blinks.\n20 out(b, 5) = 1", "```basic\n20 out(b, 5) = 1\n```\n\n\nBlinks."),
        (
            "",
            "a = call(\"a‸dc\", 1)",
            "```basic\nadc(channel)\n```\nA function of the host.\n\nReads an analogue input.",
        ),
        ("dialect = 'tiny'", "10 ch‸ar 65", "```basic\nCHAR value\n```\nWrites one byte."),
        ("dialect = 'pahl'", "10 print lg‸(2)", "```basic\nlg(number)\n```\nThe natural logarithm."),
    ] {
        let hover = Editor::of(settings, text).ask("hover");
        assert!(
            hover["contents"]["value"].as_str().is_some_and(|shown| shown.starts_with(expected)),
            "{text}: {hover}"
        );
    }
    let mut editor = Editor::of(HOSTED, "print \"😀\"; fee‸(1) ' fee");
    let hover = editor.ask("hover");
    assert_eq!(editor.text_in("a.bas", &hover["range"]), "fee");
    assert_eq!(editor.retype("a.bas", "print \"f‸ee\"").ask("hover"), Value::Null);
}

fn completions(settings: &str, text: &str) -> Vec<String> {
    let list = Editor::of(settings, text).ask("completion");
    list["items"].as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn completion_offers_what_can_stand_there() {
    let inside = format!("{AREA}dim shared_one\nown = 1\nagain: print");
    for (settings, text, offered, absent) in [
        (HOSTED, &*inside, "Area width sides inner shared_one grind owner$ while mid$", "own again adc"),
        (HOSTED, &with_area("own = 1\nprint ow‸"), "Area own owner$", "width inner ow"),
        (HOSTED, "newname‸ = 1", "print", "newname"),
        (HOSTED, "again: a = 1\ngoto ‸", "again", "a print"),
        ("", "10 a = 1\n20 gosub ‸", "10 20", "a"),
        ("", "10 a = call(\"‸", "adc epeek", "print a"),
        ("dialect = 'tiny'", "10 PR‸", "PRINT PEEKB", "LIST while"),
        ("dialect = 'pahl'", "10 let A = 1 : ‸", "inc lcd A", "adc list"),
    ] {
        let list = completions(settings, text);
        assert!(offered.split(' ').all(|name| list.contains(&name.into())), "{text}: {list:?}");
        assert!(!absent.split(' ').any(|name| list.contains(&name.into())), "{text}: {list:?}");
    }
    for text in ["print \"gr‸\"", "print \"gr‸", "print ' gr‸", "rem ‸", "print 1‸"] {
        assert_eq!(completions(HOSTED, text), [""; 0], "{text}");
    }
    let list = Editor::of(HOSTED, "‸").ask("completion");
    let fee = list["items"].as_array().unwrap().iter().find(|item| item["label"] == "fee").unwrap();
    assert_eq!(fee["detail"], "fee(sacks [, name$])");
    assert_eq!(fee["documentation"]["value"], "What the miller keeps.\n\nFriends pay the same.");
}

#[test]
fn a_completion_replaces_what_has_been_typed_of_it() {
    for (settings, text, label, expected) in [
        (HOSTED, "name$ = \"\": print name$‸", "name$", "name$ = \"\": print name$"),
        (HOSTED, "print name$‸", "abs", "print abs"),
        (HOSTED, "größe = 1: print \"😀\"; grö‸ + 1", "größe", "größe = 1: print \"😀\"; größe + 1"),
        (HOSTED, "print 1 +‸", "abs", "print 1 +abs"),
        (HOSTED, "RUN  wh‸", "run wheel for", "RUN  wheel for"),
        (HOSTED, "rerun: ru‸", "run wheel for", "rerun: run wheel for"),
        ("", "10 print a$le‸", "len", "10 print a$len"),
        ("", "10 a = call(\"ad‸\")", "adc", "10 a = call(\"adc\")"),
        ("", "100 gosub 1‸", "100", "100 gosub 100"),
        ("dialect = 'pahl'", "10 input $1\n20 print $‸", "$1", "10 input $1\n20 print $1"),
    ] {
        let mut editor = Editor::of(settings, text);
        let list = editor.ask("completion");
        let item = list["items"].as_array().unwrap().iter().find(|item| item["label"] == label).expect(text);
        assert_eq!(editor.edited("a.bas", &json!([item["textEdit"]])), expected);
    }
}

#[test]
fn signature_help_marks_the_parameter_at_the_cursor() {
    for (settings, text, expected) in [
        (HOSTED, "print grind(‸", "grain"),
        (HOSTED, "print grind(max(1, 2), ‸)", "grade"),
        (HOSTED, "print grind(fee(1, \"a,‸", "name$"),
        (HOSTED, "print grind(fee(1, \"\")‸", "grain"),
        (HOSTED, "dim a(1, 1)\nprint fee(a(1, ‸", "sacks"),
        (HOSTED, "print mid$(\"\", ' Why.\n  1,\n  ‸", "count"),
        (HOSTED, "print max(1, 2, 3, ‸", "c"),
        (HOSTED, "10 if 1 then log \"\", ‸", "number"),
        (HOSTED, "run wheel for 5 minutes then ‸", "order"),
        (HOSTED, &with_area("x = 1: print area(1, ‸"), "sides"),
        (HOSTED, "sub grüße(ä, ö)\nend sub\ngrüße (1 + 2) * 3, ‸", "ö"),
        (HOSTED, "print grind(1) + ‸", ""),
        (HOSTED, "log(\"\") ‸", ""),
        (HOSTED, "print grind(1 ' and ‸", ""),
        (HOSTED, "log \"\"\n‸", ""),
        (HOSTED, "sub mine(a, ‸", ""),
        ("", "10 out(\"b\", ‸", "pin"),
        ("", "10 out(\"b\", 5) = ‸", "level"),
        ("", "10 a = in(b, ‸ : print", "pin"),
        ("dialect = 'pahl'", "10 print sin(‸", "radians"),
    ] {
        let help = Editor::of(settings, text).ask("signatureHelp");
        let marked = help["activeParameter"].as_u64().map_or(String::new(), |active| {
            let signature = &help["signatures"][0];
            let [start, end] =
                [0, 1].map(|end| signature["parameters"][active as usize]["label"][end].as_u64().unwrap() as usize);
            String::from_utf16(&Vec::from_iter(signature["label"].as_str().unwrap().encode_utf16())[start..end])
                .unwrap()
        });
        assert_eq!(marked, expected, "{text}: {help}");
    }
}

#[test]
fn colours_tell_the_hosts_words_from_the_scripts() {
    let text = "const Ä = 1\nsub s(p) ' 😀\n  l: print \"😀\"; fee(p + ä, owner$)\nend sub";
    let mut editor = Editor::of(HOSTED, text);
    let (data, legend) =
        (editor.ask("semanticTokens/full")["data"].take(), &editor.capabilities["semanticTokensProvider"]["legend"]);
    let numbers: Vec<usize> = data.as_array().unwrap().iter().map(|number| number.as_u64().unwrap() as usize).collect();
    let (mut line, mut column) = (0, 0);
    let shown = numbers.as_chunks().0.iter().map(|&[down, right, len, kind, modifiers]| {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().skip(column).take(len).collect();
        let modifiers = (0..3).filter(|bit| modifiers >> bit & 1 != 0).map(|bit| &legend["tokenModifiers"][bit]);
        let names = [&legend["tokenTypes"][kind]].into_iter().chain(modifiers).map(|name| name.as_str().unwrap());
        format!("{}={}", String::from_utf16(&units).unwrap(), Vec::from_iter(names).join("."))
    });
    assert_eq!(
        Vec::from_iter(shown).join(" "),
        "const=keyword Ä=variable.declaration.readonly 1=number sub=keyword s=function.declaration p=parameter.declaration \
         ' 😀=comment l=label.declaration print=keyword \"😀\"=string fee=function.defaultLibrary p=parameter \
         ä=variable.readonly owner$=variable.readonly.defaultLibrary end=keyword sub=keyword"
    );
}
