//! Stepping, with the place and the variables.

use ubasic::{Arithmetic, Dialect, Engine, Script, Status};

use crate::{World, world};

fn shown<A: Arithmetic>(script: &Script<A, World>) -> String {
    let place = script.place().map_or("-".into(), |place| format!("{}.{}", place.line, place.column));
    let variables = script.variables().into_iter();
    variables.fold(place, |all, one| format!("{all} {}{}={}", if one.is_local { "." } else { "" }, one.name, one.value))
}

/// What is shown before each statement, and at the end.
fn steps<A: Arithmetic>(dialect: Dialect, text: &str) -> Vec<String> {
    let mut script = Engine::<A, World>::new().dialect(dialect).compile(text).unwrap().instantiate();
    let (mut status, mut all) = (script.resume(&mut world(), 0).unwrap(), vec![shown(&script)]);
    while status != Status::Finished {
        status = match status {
            Status::NeedsInput => script.resume_with(&mut world(), "7", 0),
            _ => script.resume(&mut world(), 1),
        }
        .unwrap();
        all.push(shown(&script));
    }
    all
}

#[test]
fn a_step_is_one_statement_and_shows_the_paused_procedure() {
    let text = "function Twice(n)\n  half$ = \"x\": return 2 * n\nend function\nn = 1.5\nn = twice(n + 1): input n";
    assert_eq!(
        steps::<f64>(Dialect::Modern, text),
        [
            "4.1 n=0",
            "5.1 n=1.5",
            "2.3 .n=2.5 .half$=\"\" n=1.5",
            "2.16 .n=2.5 .half$=\"x\" n=1.5",
            "5.19 n=5",
            "5.19 n=5",
            "- n=7"
        ]
    );
}

#[test]
fn the_old_dialects_show_their_own_names() {
    assert_eq!(
        steps::<i32>(Dialect::Classic, "10 dim a(2) : b$ = \"x\"\n20 end"),
        ["1.4", "1.15 a(1)=0, 0", "2.4 a(1)=0, 0 b$=\"x\"", "- a(1)=0, 0 b$=\"x\""]
    );
    assert_eq!(steps::<f32>(Dialect::Pahl, "20 $1 = \"x\"\n10 C = 0.5"), ["2.4", "1.4 C=0.5", "- $1=\"x\" C=0.5"]);
}

#[test]
fn long_values_are_cut_short_and_hidden_variables_left_out() {
    let mut script = crate::ran("dim grid(4, 5), names$(1)\nfor i = 1 to 201: text$ += \"a\": next");
    script.set("names$", ["a", "b"]).unwrap();
    let expected =
        format!("- grid(4, 5)={}... i=202 names$(1)=\"a\", \"b\" text$=\"{}...\"", "0, ".repeat(20), "a".repeat(200));
    assert_eq!(shown(&script), expected);
    script.set("text$", format!("a{}", "ö".repeat(100))).unwrap();
    assert!(shown(&script).ends_with("öö...\""));
}
