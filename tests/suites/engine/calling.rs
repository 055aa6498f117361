use ubasic::{Error, FromStd, Module};

use crate::{Engine, Script, World, capture, ran, said, script, world};

const SHAPES: &str = r#"
    function Area(width, height)
      return width * height
    end function
    function greet$(name$, times)
      for i = 1 to times: greet$ += "hi " + name$ + ";": next
    end function
    function total(values())
      for i = 0 to ubound(values): total += values(i): next
    end function
    function longest$(words$())
      for i = 0 to ubound(words$)
        if len(words$(i)) > len(longest$) then longest$ = words$(i)
      next
    end function
    sub nothing
    end sub"#;

#[test]
fn arguments_and_results_are_converted() -> Result<(), Error> {
    let (mut script, world) = (script(SHAPES), &mut world());
    assert_eq!(script.call::<f64>(world, "area", (1.5, 3))?, 4.5);
    assert_eq!(script.call::<u8>(world, "AREA", (true, 7u64))?, 7);
    assert!(!script.call::<bool>(world, String::from("area"), &[0.0, 9.0][..])?);
    assert_eq!(script.call::<String>(world, "greet$", ("Zoë", 2))?, "hi Zoë;hi Zoë;");
    assert_eq!(script.call::<String>(world, "greet$", ('x', 0))?, "");
    assert_eq!(script.call::<i32>(world, "total", ([1, 2, 3],))?, 6);
    assert_eq!(script.call::<i32>(world, "total", (&vec![0.5; 10_000],))?, 5000);
    assert_eq!(script.call::<String>(world, "longest$", (["a", "ccc", ""],))?, "ccc");
    script.call::<()>(world, "area", (1, 2))?;
    script.call(world, "nothing", ())
}

#[test]
fn a_call_that_does_not_fit_says_how() {
    let (mut script, world) = (ran(SHAPES), &mut world());
    assert_eq!(
        said(script.call::<f64>(world, "area", (1,))),
        "7: wrong arguments: `function Area(width, height)` is given 1 argument"
    );
    assert_eq!(
        said(script.call::<f64>(world, "area", (1, "2"))),
        "22: wrong type: `function Area(width, height)` is given a string for `height`"
    );
    assert_eq!(
        said(script.call::<f64>(world, "total", (1,))),
        "22: wrong type: `function total(values())` is given a number for `values`"
    );
    assert_eq!(
        said(script.call::<String>(world, "area", (1, 2))),
        "22: wrong type: `function Area(width, height)` does not give a string"
    );
    assert_eq!(
        said(script.call::<f64>(world, "nothing", ())),
        "22: wrong type: `sub nothing()` does not give a number"
    );
    assert_eq!(said(script.call::<i32>(world, "area", (0.5, 3))), "28: value out of range: 1.5 does not fit i32");
    assert_eq!(
        said(script.call::<f64>(world, "area", (f64::NAN, 3))),
        "28: value out of range: NaN does not fit the script's numbers"
    );
    assert_eq!(
        said(script.call::<()>(world, 10, ())),
        "18: unknown label: the host calls a modern script's procedures, not its lines"
    );
    let error = script.call::<f64>(world, "aera", (1, 2)).unwrap_err();
    assert_eq!(
        (error.number(), error.detail(), error.help()),
        (6, "the script has no procedure `aera`", Some("did you mean `area`?"))
    );
}

#[test]
fn procedures_are_listed_and_looked_up_once() -> Result<(), Error> {
    let module = Engine::new().compile(SHAPES)?;
    let listed: Vec<String> = module.procedures().map(|procedure| procedure.to_string()).collect();
    assert_eq!(listed[..2], ["function Area(width, height)", "function greet$(name$, times)"]);
    assert_eq!(listed.len(), 5);
    let area = module.procedure("area")?;
    assert_eq!(
        (area.name(), area.is_function(), Vec::from_iter(area.parameters())),
        ("Area", true, vec!["width", "height"])
    );
    assert_eq!(module.instantiate().call::<f64>(&mut world(), &area, (2, 3))?, 6.0);
    let mut other = script("sub aaa\nend sub\nfunction area(a, b)\nreturn a + b\nend function");
    assert_eq!(other.call::<f64>(&mut world(), &area, (2, 3))?, 5.0);
    Ok(())
}

#[test]
fn the_main_program_runs_once_before_the_first_call() -> Result<(), Error> {
    let mut script = script("dim count = 10\nnote \"main\"\nfunction more()\ncount += 1\nreturn count\nend function");
    let mut world = world();
    assert_eq!([script.call::<i32>(&mut world, "more", ())?, script.call(&mut world, "more", ())?], [11, 12]);
    assert_eq!(world.log, ["main"]);
    script.run(&mut world)?;
    assert_eq!((script.call::<i32>(&mut world, "more", ())?, world.log.len()), (11, 2));
    Ok(())
}

#[test]
fn instances_share_nothing_and_go_to_other_threads() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Engine, Module<f64, World>, Script, ubasic::Formula<f64, World>, ubasic::Procedure, Error)>();
    is_shareable::<ubasic::Script<f64, std::rc::Rc<u8>>>();

    let module = Engine::new().compile("dim all$\nsub add(n)\nall$ += str$(n)\nend sub").unwrap();
    let threads = (0..4).map(|number| {
        let mut script = module.instantiate();
        std::thread::spawn(move || {
            (0..500).for_each(|_| script.call(&mut world(), "add", (number,)).unwrap());
            script
        })
    });
    for (number, thread) in Vec::from_iter(threads).into_iter().enumerate() {
        assert_eq!(thread.join().unwrap().get::<String>("all$").unwrap(), number.to_string().repeat(500));
    }
}

#[test]
fn a_word_can_call_another_script_that_the_state_holds() -> Result<(), Error> {
    let inner = std::sync::Mutex::new(ran("dim seen$\nfunction twice(n)\nseen$ += \"x\"\nreturn 2 * n\nend function"));
    let engine = Engine::new()
        .function("twice", move |world: &mut World, n: f64| inner.lock().unwrap().call::<f64>(world, "twice", (n,)));
    let mut outer = engine
        .compile("function f(n)\ns$ = \"kept\"\nreturn n + twice(n) + twice(1) + len(s$)\nend function")?
        .instantiate();
    assert_eq!([outer.call::<i32>(&mut world(), "f", (10,))?, outer.call(&mut world(), "f", (20,))?], [36, 66]);
    Ok(())
}

#[test]
fn a_short_call_that_grows_long_keeps_its_frames() -> Result<(), Error> {
    let mut script = ran(
        "dim calls\nfunction sum(n)\ncalls += 1\nif n = 0 then return spend(0)\nreturn n + sum(n - 1)\nend function",
    );
    for (depth, calls) in [(0, 1), (5, 7), (70, 78), (5000, 5079)] {
        assert_eq!(script.call::<i64>(&mut world(), "sum", (depth,))?, depth * (depth + 1) / 2);
        assert_eq!(script.get::<i64>("calls")?, calls);
    }
    Ok(())
}

#[test]
fn data_and_random_numbers_go_on_from_call_to_call() -> Result<(), Error> {
    let text = "data 5, 6\nfunction datum()\nread n\nreturn n\nend function\nfunction dice()\nreturn rand(1000000)\nend function";
    let ([mut first, mut second, mut third], world) = ([(); 3].map(|()| script(text)), &mut world());
    assert_eq!(
        [first.call::<i32>(world, "datum", ())?, first.call(world, "datum", ())?, second.call(world, "datum", ())?],
        [5, 6, 5]
    );
    first.seed(1);
    second.seed(1);
    third.seed(2);
    let mut throws = |script: &mut Script| [(); 2].map(|()| script.call::<i32>(world, "dice", ()).unwrap());
    let [first, second, third] = [&mut first, &mut second, &mut third].map(&mut throws);
    assert!(first == second && first != third && first[0] != first[1]);
    Ok(())
}

#[test]
fn a_handler_is_called_by_its_own_program_only() -> Result<(), Error> {
    let (mut own, mut world) = (script("sub ring\nnote \"rung\"\nend sub\nsubscribe ring"), world());
    own.run(&mut world)?;
    let handler = world.handlers[0];
    own.call::<()>(&mut world, handler, ())?;
    assert_eq!(world.log, ["rung"]);
    assert_eq!(
        said(script("").call::<()>(&mut world, handler, ())),
        "18: unknown label: the handler is another program's"
    );
    Ok(())
}

#[test]
fn a_function_that_ends_the_script_has_no_result() -> Result<(), Error> {
    let mut script = script("function quit()\nend\nend function");
    let error = script.call::<f64>(&mut world(), "quit", ()).unwrap_err();
    assert_eq!((error.number(), error.line()), (57, Some(2)));
    assert!(script.call::<f64>(&mut world(), "quit", ()).is_err());
    script.call(&mut world(), "quit", ())
}

#[test]
fn a_closure_gets_whole_lines_and_what_is_left() -> Result<(), Error> {
    let (sender, lines) = std::sync::mpsc::channel();
    let engine = Engine::new().on_print(move |text| sender.send(text.to_owned()).unwrap());
    let mut script = engine.compile("print 1; \"ä\"; 2\nprint\nprint \"open\";")?.instantiate();
    script.run(&mut world())?;
    assert_eq!(Vec::from_iter(lines.try_iter()), ["1ä2\n", "\n", "open"]);
    let own = capture(&mut script);
    script.run(&mut world())?;
    assert_eq!((own().as_str(), lines.try_iter().count()), ("1ä2\n\nopen", 0));
    Ok(())
}

#[test]
fn an_endless_line_comes_in_pieces_of_whole_characters() -> Result<(), Error> {
    let (mut script, (sender, pieces)) =
        (script("print \"x\";\nfor i = 1 to 50000: print \"€\";: next"), std::sync::mpsc::channel());
    script.on_print(move |text| sender.send(text.to_owned()).unwrap());
    script.run(&mut world())?;
    let pieces = Vec::from_iter(pieces.try_iter());
    assert_eq!((pieces.len(), pieces.concat()), (3, format!("x{}", "€".repeat(50_000))));
    Ok(())
}

#[test]
fn a_writer_is_flushed_and_its_failure_is_error_32() -> Result<(), Error> {
    let (file, mut script) = (tempfile::NamedTempFile::new().unwrap(), script("print \"kept\";"));
    script.print_to(FromStd(std::io::BufWriter::new(file.reopen().unwrap())));
    script.run(&mut world())?;
    assert_eq!(std::fs::read(file.path()).unwrap(), b"kept");
    script.print_to(FromStd(std::io::Cursor::new([0; 2])));
    assert_eq!(script.run(&mut world()).unwrap_err().number(), 32);
    script.on_print(|_| panic!("no paper"));
    assert_eq!(script.run(&mut world()).unwrap_err().number(), 32);
    Ok(())
}

#[test]
fn each_word_of_a_short_call_runs_once_however_it_ends() -> Result<(), Error> {
    let text = "dim n\nfunction f(amount, how)\nn += 1: left = spend(1)\ntry\nleft = spend(amount)\ncatch\nleft = -err\nend try\nif how = 1 then nap 1\nif how = 2 then x = spend(1000)\nif how = 3 then note str$(left)\nreturn left\nend function";
    let (mut script, world) = (ran(text), &mut World { gold: 100, ..world() });
    assert_eq!(
        [script.call::<i32>(world, "f", (9, 0))?, script.call(world, "f", (500, 0))?, script.call(world, "f", (1, 3))?],
        [90, -30, 87]
    );
    assert_eq!(script.call::<i32>(world, "f", (1, 1)).unwrap_err().line(), Some(9));
    let error = script.call::<i32>(world, "f", (1, 2)).unwrap_err();
    assert_eq!(
        (error.line(), std::error::Error::source(&error).unwrap().to_string()),
        (Some(10), "917 coins are missing".into())
    );
    assert_eq!((world.gold, world.log.len(), script.get::<i32>("n")?), (83, 1, 5));
    Ok(())
}

#[test]
fn a_value_is_an_argument_whose_type_only_the_run_knows() {
    use ubasic::Value::{self, Number, Text};

    let text = "dim kept$\nfunction size(text$, factor)\n return len(text$ + kept$) * factor\nend function";
    let (mut script, world) = (script(text), &mut world());
    let arguments: [Value<f64, &[u8]>; 2] = [Text(b"\xff\xfe"), Number(1.5)];
    assert_eq!(script.call::<f64>(world, "size", &arguments[..]), Ok(3.0));
    script.set("kept$", arguments[0]).unwrap();
    assert_eq!(script.call::<f64>(world, "size", (arguments[0], 2)), Ok(8.0));
    assert_eq!(script.call::<f64>(world, "size", (arguments[1], 2)).unwrap_err().number(), 22);
}
