use std::error::Error as _;

use ubasic::{Bundle, Dialect, ErrorKind, basic_call};

use crate::{Engine, TooDear, script, world};

/// It can only be shown.
struct Grumble;

impl std::fmt::Display for Grumble {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("hmpf")
    }
}

#[basic_call]
fn grumble() -> Result<(), Grumble> {
    Err(Grumble)
}

#[basic_call]
fn refuse() -> Result<(), ErrorKind> {
    Err(ErrorKind::HostFailed)
}

#[test]
fn the_hosts_error_comes_back() {
    let error = script("x = spend(7)").run(&mut world()).unwrap_err();
    assert_eq!(
        (error.detail(), error.clone().source().unwrap().downcast_ref()),
        ("7 coins are missing", Some(&TooDear(7)))
    );

    let long = "long ".repeat(50);
    let engine = Engine::new().function("fail", |text: String| {
        Err::<(), Box<dyn std::error::Error + Send + Sync>>(std::io::Error::other(text).into())
    });
    let error = engine.compile(format!("fail \"{long}\"")).unwrap().instantiate().run(&mut world()).unwrap_err();
    assert!(error.source().unwrap().is::<std::io::Error>() && error.detail() == long);
}

#[test]
fn no_other_error_has_a_source() {
    for last in ["grumble", "refuse", "x = 1 / 0"] {
        let error = script(&format!("try\nx = spend(7)\ncatch\nend try\n{last}")).run(&mut world()).unwrap_err();
        assert_eq!((error.line(), error.source().is_none()), (Some(5), true), "{last}");
    }
}

#[test]
fn an_error_of_a_run_shows_its_statement_and_its_calls() {
    let long = "rules/of/a/very/long/path/";
    let (main, part) = (format!("{long}main.bas"), format!("{long}part.bas"));
    let text = format!("include \"{part}\"\r\nfunction outer(n)\r\n  return inner(n)\r\nend function");
    let mut files = [
        (main.as_str(), text.as_str()),
        (part.as_str(), "function inner(n)\n\ts$ = \"日本\": return 1 / n ' why\nend function"),
    ];
    let error = Engine::new()
        .compile(Bundle::new(&mut files))
        .unwrap()
        .instantiate()
        .call::<f64>(&mut world(), "outer", (0,))
        .unwrap_err();
    assert_eq!(
        (error.program(), error.line(), error.column(), error.end_column()),
        (part.as_str(), Some(2), Some(13), Some(25))
    );
    let expected = "\
error 24: division by zero
 --> rules/of/a/very/long/path/part.bas:2:13
  |
2 |     s$ = \"日本\": return 1 / n ' why
  |                  ^^^^^^^^^^^^
  |
  = note: in `inner`, called at rules/of/a/very/long/path/main.bas:3
  = note: in `outer`, called from outside the program";
    assert_eq!((error.render().as_str(), format!("{error:?}").as_str()), (expected, expected));
}

#[test]
fn a_compilation_gives_all_mistakes() {
    let error = Engine::new().compile_named("door.bas", "\u{feff}x = spnd(1)\nname$ = 5\n").unwrap_err();
    let expected = "\
error 6: unknown function: `spnd`
 --> door.bas:1:5
  |
1 | x = spnd(1)
  |     ^^^^
  |
  = help: did you mean `spend`?
error 22: wrong type: `name$` holds a string, and this is a number
 --> door.bas:2:9
  |
2 | name$ = 5
  |         ^
  |
  = help: write `str$(...)` around it, or call the variable `name`";
    assert_eq!((error.mistakes().count(), error.render().as_str()), (2, expected));
}

#[test]
fn so_does_one_in_an_old_dialect() {
    let error = Engine::new().dialect(Dialect::Classic).compile("10 a = (1\n20 goto 99\n30 print 1 +\n").unwrap_err();
    assert_eq!(
        Vec::from_iter(error.mistakes().map(|mistake| (mistake.number(), mistake.basic_line().unwrap()))),
        [(1, 10), (18, 20), (1, 30)]
    );
    assert!(error.render().contains("2 | 20 goto 99\n  |    ^\n"), "{error:?}");
    assert_eq!(Engine::new().dialect(Dialect::Classic).compile("?\n".repeat(500)).unwrap_err().mistakes().count(), 100);
}

#[test]
fn any_line_can_be_shown() {
    let far = format!("x = {}nope{}", "1 + ".repeat(50_000), " + 1".repeat(50_000));
    let shown = Engine::new().compile(far).unwrap_err().render();
    assert!(
        shown.len() < 800
            && shown.contains("main:1:200005")
            && shown.contains("1 + nope + 1")
            && shown.contains(" ^^^^\n"),
        "{shown}"
    );
    for text in [&b"x = \xff\xfe + \xc3"[..], b"x = (", b"\x1b[2J = 1", b"if 1 then\r"] {
        let shown = Engine::new().compile(text).unwrap_err().render();
        assert!(shown.contains('^') && !shown.contains('\x1b'), "{shown}");
    }
}

#[test]
fn the_error_that_answers_a_waiting_word_is_a_source_too() {
    let mut script = script("x = ask()");
    script.resume(&mut world(), 10).unwrap();
    let error = script.resume_with(&mut world(), Err::<i32, _>(TooDear(1)), 10).unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&TooDear(1)));
}

#[test]
fn a_hosts_long_message_is_whole() -> Result<(), ubasic::Error> {
    for len in [79, 80, 81, 5000] {
        let message = "é".repeat(len);
        let engine = Engine::new().function("fail", move || Err::<(), _>("é".repeat(len)));
        let mut script = engine.compile("try\nfail\ncatch\nsaid$ = err$\nend try\nfail")?.instantiate();
        assert!(script.run(&mut world()).unwrap_err().to_string().contains(&message));
        assert_eq!(script.get::<String>("said$")?, message);
    }
    Ok(())
}

#[test]
fn a_whole_number_of_the_hosts_is_never_rounded() -> Result<(), ubasic::Error> {
    for (id, outcome) in [(16_777_216, Ok(())), (16_777_217, Err(28)), (16_777_218, Ok(()))] {
        let engine = ubasic::Engine::<f32>::new().function("id", move || id);
        let mut script =
            engine.compile("dim n\nsub fetch: n = id(): end sub\nsub take(x): n = x: end sub")?.instantiate();
        let outcomes = [script.call(&mut (), "fetch", ()), script.call(&mut (), "take", (id,)), script.set("n", id)];
        assert_eq!(outcomes.map(|outcome| outcome.map_err(|error| error.number())), [outcome; 3]);
    }
    Ok(())
}
