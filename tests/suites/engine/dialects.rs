//! What differs in the old dialects, and with other numbers.

use ubasic::{Budget, Bundle, Dialect, Error, Status};

use crate::{Engine, Script, capture, said, world};

fn classic(text: &str) -> Script {
    Engine::new().dialect(Dialect::Classic).compile(text).unwrap().instantiate()
}

#[test]
fn a_line_is_called_as_by_gosub() -> Result<(), Error> {
    let (mut script, world) = (
        classic(
            "10 note \"main\": end\n100 s = s + n: a$ = a$ + \"x\": return\n200 rem\n210 s = 0: end\n100 s = 1 / 0",
        ),
        &mut world(),
    );
    script.set("N", 2.5)?;
    script.call::<()>(world, 100, ())?;
    script.call::<()>(world, "100", ())?;
    assert_eq!((script.get::<f64>("s")?, script.get::<String>("a$")?, world.log.len()), (5.0, "xx".into(), 0));
    script.call::<()>(world, 200, ())?;
    assert_eq!(script.get::<f64>("s")?, 0.0);
    assert_eq!(said(script.call::<()>(world, 150, ())), "18: unknown line number: there is no line 150");
    assert_eq!(
        said(script.call::<()>(world, 100, (1,))),
        "7: wrong arguments: a line or a handler takes and gives nothing; use variables"
    );
    assert_eq!(
        said(script.get::<f64>("sum")),
        "20: unknown variable: this dialect's names are one letter, unlike `sum`"
    );
    Ok(())
}

#[test]
fn arrays_are_told_from_variables_by_their_type() -> Result<(), Error> {
    let (mut script, world) = (
        classic("dim a(2): dim c(1): a = 5: c(0) = 3: push 4: end\n9 pop p: print a; a(3); c(0); b$(1); b$; p: return"),
        &mut world(),
    );
    let printed = capture(&mut script);
    script.run(world)?;
    script.set("a", [1, 2, 3, 4])?;
    script.array_mut("a")?[3] += 5.0;
    script.set("b$", ["x", "y"])?;
    script.set("b$", "z")?;
    script.call::<()>(world, 9, ())?;
    assert_eq!(
        (printed().as_str(), script.dimensions("b$")?, script.get::<Vec<String>>("b$")?),
        ("593yz4\n", vec![2], vec!["x".into(), "y".into()])
    );
    assert_eq!(script.set("b$", "x".repeat(256)).unwrap_err().number(), 21);
    Ok(())
}

#[test]
fn arrays_grow_up_to_the_limit_and_only_then_is_the_error_trapped() -> Result<(), Error> {
    let text = "10 on err gosub 90\n20 push 7: dim a(100000): a(99999) = 1: dim b(100000): a$ = \"ok\": pop p: end\n90 e = e + 1: return";
    for (bytes, errors) in [(1 << 21, 0), (1 << 20, 1)] {
        let mut script = classic(text);
        script.set_budget(Budget::new().memory(bytes));
        while script.resume(&mut world(), 1)? == Status::Running {}
        assert_eq!(
            (script.get::<i32>("e")?, script.get::<i32>("p")?, script.get::<String>("a$")?),
            (errors, 7, "ok".into())
        );
    }
    Ok(())
}

#[test]
fn a_call_leaves_the_paused_main_program_its_loops_and_texts() -> Result<(), Error> {
    let text = "subscribe 50: for i = 1 to 2: gosub 20: next: end\n20 a$ = a$ + \"<\" + ask$(\"q\"): return\n50 for j = 1 to 3: b$ = \"other\" + \"!\": return";
    let (mut script, world) = (classic(text), &mut world());
    let mut status = script.resume(world, 1000)?;
    while status == Status::Waiting {
        script.call::<()>(world, world.handlers[0], ())?;
        status = script.resume_with(world, ">", 1000)?;
    }
    assert_eq!((script.get::<String>("a$")?, script.get::<String>("b$")?), ("<><>".into(), "other!".into()));
    Ok(())
}

#[test]
fn subprograms_keep_their_places_in_their_data() -> Result<(), Error> {
    let mut programs = [("main", "end\n10 gosub \"part\": return"), ("part", "10 read a: return\ndata 4, 5")];
    let module = Engine::new().dialect(Dialect::Classic).compile(Bundle::new(&mut programs))?;
    let mut script = module.instantiate();
    script.call::<()>(&mut world(), 10, ())?;
    let mut script = module.restore(&script.save())?;
    script.call::<()>(&mut world(), 10, ())?;
    assert_eq!(script.get::<i32>("a")?, 5);
    Ok(())
}

#[test]
fn tiny_has_a_window_and_pahl_its_own_numbers() -> Result<(), Error> {
    let mut tiny = Engine::new()
        .dialect(Dialect::Tiny)
        .memory_window(8)
        .compile("20 PEEKB 0, B\n30 POKEB 1, B + 1\n10 A = 3")?
        .instantiate();
    tiny.window_mut()[0] = 6;
    tiny.run(&mut world())?;
    assert_eq!((tiny.window_mut()[1], tiny.get::<i32>("A")?), (7, 3));

    let mut pahl = Engine::new().dialect(Dialect::Pahl).compile("10 let $1 = $0\n20 let A = 1 / B")?.instantiate();
    pahl.set("$0", "text")?;
    let error = pahl.run(&mut world()).unwrap_err();
    assert_eq!(
        (pahl.get::<String>("$1")?.as_str(), error.kind(), error.basic_line()),
        ("text", ubasic::ErrorKind::DivisionByZero, Some(20))
    );
    assert_ne!(error.number(), 24);
    Ok(())
}

#[test]
fn option_modern_wins_over_the_engines_dialect() -> Result<(), Error> {
    let mut script = classic("option modern\nfunction one()\nreturn 1\nend function");
    assert_eq!(script.call::<i32>(&mut world(), "one", ())?, 1);
    Ok(())
}
