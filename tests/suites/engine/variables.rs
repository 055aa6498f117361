use ubasic::{Budget, Error, Limits};

use crate::{Engine, capture, ran, said, script, world};

const TEXT: &str = r#"
    const LIMIT = 3, TITLE$ = "Keep", ROOT = sqr(16)
    dim Speed = 2.5, name$ = "fox", list(2), grid(1, 2), words$(1)
    grid(1, 0) = 7: words$(1) = "last"
    for plain = 1 to LIMIT: next
    sub show
      print speed; name$; ubound(list); list(ubound(list)); grid(0, 2); words$(0)
    end sub"#;

#[test]
fn globals_constants_and_arrays_are_read() -> Result<(), Error> {
    let script = ran(TEXT);
    assert_eq!(
        (script.get::<f64>("SPEED")?, script.get::<String>("name$")?, script.get::<u8>("plain")?),
        (2.5, "fox".into(), 4)
    );
    assert_eq!(
        (script.get::<i32>("limit")?, script.get::<String>("title$")?, script.get::<i32>("root")?),
        (3, "Keep".into(), 4)
    );
    assert_eq!((script.get::<Vec<i32>>("grid")?, script.dimensions("grid")?), (vec![0, 0, 0, 7, 0, 0], vec![2, 3]));
    assert_eq!(
        (script.get::<Vec<String>>("words$")?, script.dimensions("words$")?),
        (vec![String::new(), "last".into()], vec![2])
    );
    let names = ["grid", "limit", "list", "name$", "plain", "root", "speed", "title$", "words$"];
    assert_eq!(Vec::from_iter(script.module().globals()), names);
    Ok(())
}

#[test]
fn the_script_sees_what_is_written() -> Result<(), Error> {
    let mut script = ran(TEXT);
    let printed = capture(&mut script);
    script.set("speed", 9)?;
    script.set("name$", "-owl-")?;
    script.set("list", vec![1; 5000])?;
    script.array_mut("list")?[4999] = 8.0;
    script.set("grid", [1, 2, 3, 4, 5, 6])?;
    script.set("words$", ["one", "two", "three"])?;
    script.call::<()>(&mut world(), "show", ())?;
    assert_eq!(printed(), "9-owl-499983one\n");
    script.set("list", [0.5])?;
    script.array_mut("list")?[0] *= 3.0;
    script.call::<()>(&mut world(), "show", ())?;
    assert_eq!(printed(), "9-owl-01.53one\n");
    script.set("list", Vec::<f64>::new())?;
    assert_eq!((script.get::<Vec<f64>>("list")?, script.dimensions("list")?), (vec![], vec![0]));
    Ok(())
}

#[test]
fn an_empty_list_is_an_array_without_elements() -> Result<(), Error> {
    let text = "dim list(3), names$(3)
        function sum(values())\n for i = 0 to ubound(values): sum += values(i): next\nend function
        function first(values())\n return values(0)\nend function
        function second(values())\n return ubound(values, 2)\nend function
        function corner(values())\n return values(0, 0)\nend function
        sub push(values(), x)\n redim preserve values(ubound(values) + 1): values(ubound(values)) = x\nend sub
        function grown\n push list(), 7: return sum(list) + ubound(names$)\nend function";
    let (mut script, world, none) = (script(text), &mut world(), [0.0; 0]);
    assert_eq!(script.call::<i32>(world, "sum", (none,))?, 0);
    for name in ["first", "second", "corner"] {
        let error = said(script.call::<i32>(world, name, (none,)));
        assert_eq!(error, "15: index outside the array: the array is an empty list");
    }
    script.set("list", none)?;
    script.set("names$", [""; 0])?;
    let module = script.module();
    let mut idle = module.restore(&script.save())?;
    idle.reload(world, &Engine::new().compile(format!("{text}\n' changed").as_str())?)?;
    script.start(world, "sum", (none,))?;
    let mut paused = module.restore(&script.save())?;
    paused.resume(world, 100)?;
    assert_eq!(paused.result::<i32>()?, 0);
    for mut script in [script, idle, paused] {
        assert_eq!(script.call::<i32>(world, "grown", ())?, 6);
        assert_eq!(script.get::<Vec<i32>>("list")?, [7]);
    }
    Ok(())
}

#[test]
fn a_value_set_before_the_run_is_its_input() -> Result<(), Error> {
    let mut script = script("dim given, given$\nanswer$ = given$ + str$(given * 2)");
    script.set("given", 21)?;
    script.set("given$", "it is ")?;
    script.run(&mut world())?;
    assert_eq!(script.get::<String>("answer$")?, "it is 42");
    Ok(())
}

#[test]
fn a_wrong_name_or_type_is_an_error() {
    assert_eq!(
        said(script(TEXT).set("grid", [0; 6])),
        "15: index outside the array: `grid` has no shape until its `dim` has run"
    );
    let mut script = ran(TEXT);
    assert_eq!(script.get::<f64>("sped").unwrap_err().help(), Some("did you mean `speed`?"));
    assert_eq!(said(script.get::<f64>("plain limit")), "20: unknown variable: the script has no global `plain limit`");
    assert_eq!(said(script.get::<f64>("name$")), "22: wrong type: `name$` is a string, and not a number");
    assert_eq!(said(script.set("list", 1)), "22: wrong type: `list` is an array of numbers, and not a number");
    assert_eq!(
        said(script.array_mut("words$")),
        "22: wrong type: `words$` is an array of strings, and not an array of numbers"
    );
    assert_eq!(said(script.set("root", 1)), "37: access not allowed: `root` is a constant");
    assert_eq!(said(script.set("grid", [1, 2])), "15: index outside the array: `grid` has 6 elements, and is given 2");
    assert_eq!(
        said(script.set("speed", f64::INFINITY)),
        "28: value out of range: inf does not fit the script's numbers"
    );
}

#[test]
fn a_value_beyond_the_limits_changes_nothing() -> Result<(), Error> {
    let engine = Engine::new().budget(Budget::new().memory(50_000)).limits(Limits::PC.array_space(100));
    let mut script = engine.compile(TEXT)?.instantiate();
    script.run(&mut world())?;
    assert_eq!(said(script.set("name$", "x".repeat(60_000))), "16: out of memory: the script may have 50000 bytes");
    assert_eq!(script.set("list", vec![0; 93]).unwrap_err().number(), 16);
    assert_eq!((script.get::<String>("name$")?, script.dimensions("list")?), ("fox".into(), vec![3]));
    (0..50).try_for_each(|round| script.set("list", vec![0; 92 - round % 2]))
}

#[test]
fn one_string_in_many_places_cannot_fill_the_hosts_memory() -> Result<(), Error> {
    let text = "dim all$(9999), s$ = \"x\"\nfor i = 1 to 20: s$ += s$: next\nfor i = 0 to 9999: all$(i) = s$: next";
    let mut script = ran(text);
    assert_eq!(script.get::<Vec<String>>("all$").unwrap_err().number(), 16);
    let saved = script.save();
    assert!(saved.len() < 3 << 20);
    script.restore(&saved)?;
    script.reload(&mut world(), &script.module())
}
