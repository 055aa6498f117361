use ubasic::{Dialect, Error, Status};

use crate::{Engine, Script, World, asynchronous::block_on, capture, ran, script, world};

const OLD: &str = r#"
    dim count = 1, name$ = "old", gone = 3, shape(1), list(4), grid(1, 1)
    sub work
      count += 1: name$ += "+": grid(1, 0) = 6: shape(1) = 2
      redim preserve list(1): list(1) = 8
    end sub
    function value()
      return count
    end function"#;

const NEW: &str = r#"
    dim count = 100, name$ = "new", added = 5, shape(1, 1), list(4), grid(2, 0)
    const GONE = 9
    function value()
      copy$ = name$: copy$ += "?"
      return count * added
    end function"#;

#[test]
fn globals_of_the_same_name_and_type_are_kept() -> Result<(), Error> {
    let (mut script, world) = (script(OLD), &mut world());
    let value = script.module().procedure("value")?;
    script.call::<()>(world, "work", ())?;
    script.reload(world, &Engine::new().compile(NEW)?)?;
    assert_eq!(
        (script.call::<i32>(world, &value, ())?, script.get::<String>("name$")?, script.get::<i32>("gone")?),
        (10, "old+".into(), 9)
    );
    let arrays = ["shape", "list", "grid"].map(|name| script.get::<Vec<i32>>(name).unwrap());
    assert_eq!(arrays, [vec![0; 4], vec![0, 8], vec![0, 6, 0]]);
    Ok(())
}

#[test]
fn a_text_that_fails_leaves_the_old_one_running() -> Result<(), Error> {
    let (mut script, world) = (script(OLD), &mut world());
    script.start(world, "work", ())?;
    script.resume(world, 1)?;
    let before = script.save();
    assert!(Engine::new().compile("function (").is_err());
    assert_eq!(
        script.reload(world, &Engine::new().compile("dim count = 7\nerror \"broken\"")?).unwrap_err().number(),
        52
    );
    assert_eq!(script.save(), before);
    assert_eq!((script.resume(world, 100)?, script.get::<String>("name$")?), (Status::Finished, "old+".into()));
    Ok(())
}

#[test]
fn an_endless_main_program_starts_again_with_its_variables() -> Result<(), Error> {
    let (mut script, world) = (script("do: n += 1: nap 1: loop"), &mut world());
    (0..3).try_for_each(|_| script.resume(world, 100).map(drop))?;
    script.reload(world, &Engine::new().compile("do: n += 10: nap 2: loop")?)?;
    assert_eq!((script.resume(world, 100)?, script.get::<i32>("n")?), (Status::Sleeping { millis: 2 }, 13));
    Ok(())
}

#[test]
fn computed_constants_are_the_new_texts() -> Result<(), Error> {
    let mut script = ran("const ROOT = sqr(4)");
    script.reload(&mut world(), &Engine::new().compile("const ROOT = sqr(9)")?)?;
    assert_eq!(script.get::<i32>("root")?, 3);
    Ok(())
}

#[test]
fn an_old_dialect_keeps_all_its_letters() -> Result<(), Error> {
    let (engine, world) = (Engine::new().dialect(Dialect::Classic), &mut world());
    let mut script = engine.compile("dim a(2): a(1) = 4: b = 5: c$ = \"six\"")?.instantiate();
    script.run(world)?;
    script.reload(world, &engine.compile("end\n10 d = a(1) + b + len(c$): return")?)?;
    script.call::<()>(world, 10, ())?;
    assert_eq!(script.get::<i32>("d")?, 12);
    Ok(())
}

fn reload(script: &mut Script, world: &mut World, text: &str) -> Result<(), Error> {
    script.reload(world, &Engine::new().compile(text)?)
}

#[test]
fn an_edited_first_value_is_taken_unless_the_variable_has_changed() -> Result<(), Error> {
    let text = |value: &str| {
        format!(
            "const K = {value}\ndim kp = {value}, hits = {value}, by_host = {value}, derived = 2 * kp, named = K\n\
             dim name$ = \"{value}\"\nplain = {value}\nsub hit: hits += 1: end sub"
        )
    };
    for [old, new] in [["8", "3"], ["sqr(64)", "sqr(9)"]] {
        let (mut script, world) = (ran(&text(old)), &mut world());
        script.call::<()>(world, "hit", ())?;
        script.set("by_host", 20)?;
        reload(&mut script, world, &text(new))?;
        let values =
            ["kp", "hits", "by_host", "derived", "named", "plain"].map(|name| script.get::<i32>(name).unwrap());
        assert_eq!((values, script.get::<String>("name$")?), ([3, 9, 20, 16, 3, 3], new.into()));
    }
    Ok(())
}

#[test]
fn a_first_value_is_computed_again_only_if_its_text_has_changed() -> Result<(), Error> {
    let (mut script, world) = (script("dim guard = spend(1)\nother = spend(1)"), &mut World { gold: 10, ..world() });
    script.run(world)?;
    for text in ["' remark\ndim extra, GUARD=spend( 1 )\nother = spend(1)", "other = spend(1)\ndim guard = spend(1)"] {
        script = script.module().restore(&script.save())?;
        reload(&mut script, world, text)?;
        assert_eq!((script.get("guard")?, script.get("other")?, world.gold), (9, 8, 8));
    }
    reload(&mut script, world, "other = spend(1)\ndim guard = spend(2)")?;
    assert_eq!((script.get("guard")?, world.gold), (6, 6));
    Ok(())
}

#[test]
fn an_array_takes_its_new_size_unless_it_has_been_resized() -> Result<(), Error> {
    let text = |size| {
        format!(
            "const N = {size}\ndim list(N), names$(N), own(N)\nsub fill\nlist(4) = 7: names$(1) = \"a\": redim own(2)\nend sub"
        )
    };
    for [old, new] in [["2 * 2", "4 * 4"], ["2 ^ 2", "2 ^ 4"], ["max(4, 1)", "max(16, 1)"], ["4", "len(\"ab\") * 8"]] {
        let (mut script, world) = (script(&text(old)), &mut world());
        script.call::<()>(world, "fill", ())?;
        reload(&mut script, world, &text(new))?;
        assert_eq!(["list", "names$", "own"].map(|name| script.dimensions(name).unwrap()), [[17], [17], [3]]);
        assert_eq!(script.get::<Vec<i32>>("list")?[4], 7);
        reload(&mut script, world, &text("1"))?;
        assert_eq!(script.get::<Vec<String>>("names$")?, ["", "a"]);
    }
    Ok(())
}

#[test]
fn a_paused_loop_keeps_all_that_a_finished_program_does() -> Result<(), Error> {
    let text = |gain: i32, before: &str, head: &str| {
        format!(
            "dim gain = {gain}, gold = 0, stock({gain}), guard = spend(1)\n{before}\n{head}\n\
             gold += gain: stock(1) += 1: nap 1\nloop"
        )
    };
    for (before, head) in
        [("", "do"), ("nap 9", "do"), ("", "do while gold < 1000"), ("note \"up\"", "do until gold < 0")]
    {
        let (mut script, world) = (script(&text(2, "", head)), &mut World { gold: 10, ..world() });
        (0..3).try_for_each(|_| script.resume(world, 100).map(drop))?;
        reload(&mut script, world, &text(3, before, head))?;
        assert_eq!((script.get("gold")?, script.resume(world, 100)?), (6, Status::Sleeping { millis: 1 }));
        assert_eq!((script.get("gold")?, script.get("stock")?, world.gold), (9, vec![0, 4, 0, 0], 9));
    }
    Ok(())
}

#[test]
fn the_waits_that_have_passed_are_left_out() -> Result<(), Error> {
    let text = "dim n\nnap 1\nprint \"a\";\nnap 2\nprint \"b\";\nnap 3\nsub count: n += 1: end sub";
    let (mut script, world) = (script(text), &mut world());
    let printed = capture(&mut script);
    (0..2).try_for_each(|_| script.resume(world, 100).map(drop))?;
    script.call::<()>(world, "count", ())?;
    reload(&mut script, world, &text.replace("\"b\"", "\"c\""))?;
    let statuses = [(); 2].map(|()| script.resume(world, 100).unwrap());
    assert_eq!(statuses, [Status::Sleeping { millis: 3 }, Status::Finished]);
    assert_eq!(printed(), "aac");
    reload(&mut script, world, text)?;
    assert_eq!((script.is_paused(), script.get("n")?), (false, 1));
    Ok(())
}

#[test]
fn values_that_were_never_set_do_not_replace_the_new_ones() -> Result<(), Error> {
    let text = |cost| format!("dim early = 1, paid = spend({cost}), rate = 1.2, list(2)\nlist(1) = 5\nlimit = 9");
    let (mut script, world) = (script(&text(1)), &mut world());
    script.run(world).unwrap_err();
    reload(&mut script, world, &text(0))?;
    assert_eq!((script.get("early")?, script.get("rate")?, script.get("limit")?), (1, 1.2, 9));
    assert_eq!(script.get::<Vec<i32>>("list")?, [0, 5, 0]);
    Ok(())
}

#[test]
fn a_handler_lives_as_long_as_its_sub() -> Result<(), Error> {
    let text = "dim n\nsubscribe tick\nsub tick\nn += 1\nend sub";
    let (mut script, world) = (script(text), &mut world());
    script.run(world)?;
    reload(&mut script, world, &format!("sub other: n = 0: end sub\n{}", text.replace("+= 1", "+= 2")))?;
    let handler = world.handlers[0];
    assert_eq!(world.handlers, [handler; 2]);
    script = script.module().restore(&script.save())?;
    script.call::<()>(world, handler, ())?;
    assert_eq!(script.get::<i32>("n")?, 2);
    reload(&mut script, world, "dim n\nsub tock\nn = 9\nend sub")?;
    assert!(script.call::<()>(world, handler, ()).is_err() && script.get::<i32>("n")? == 2);
    Ok(())
}

#[test]
fn read_goes_on_at_the_same_datum() -> Result<(), Error> {
    let text = |data| format!("data {data}\nread first\nfunction datum()\nread datum\nend function");
    for (data, next) in
        [("1, 2, 3, 4", 3), ("0, 1, 2, 3, 4", 3), ("1, 2, 30, 4", 30), ("2, 3, 4", 3), ("1, 2, 3, 4, 5", 3)]
    {
        let (mut script, world) = (script(&text("1, 2, 3, 4")), &mut world());
        assert_eq!(script.call::<i32>(world, "datum", ())?, 2);
        reload(&mut script, world, &text(data))?;
        assert_eq!(script.call::<i32>(world, "datum", ())?, next, "{data}");
    }
    Ok(())
}

#[test]
fn an_old_dialect_keeps_its_handlers_and_its_place_in_the_data() -> Result<(), Error> {
    let (engine, world) = (Engine::new().dialect(Dialect::Classic), &mut world());
    let text = "read a: subscribe 10: end\n10 read b: return\ndata 1, 2, 3";
    let mut script = engine.compile(text)?.instantiate();
    script.run(world)?;
    script.reload(world, &engine.compile(format!("c = 1: d = 2\n{text}").as_str())?)?;
    let handler = world.handlers[0];
    script.call::<()>(world, handler, ())?;
    assert_eq!(script.get::<i32>("b")?, 2);
    Ok(())
}

#[test]
fn a_new_first_value_may_be_awaited() -> Result<(), Error> {
    let (mut script, world) = (ran("dim n = 1\nn += 1"), &mut world());
    let module = Engine::new().compile("dim n = 1, page$ = fetch$(\"a\", 2)")?;
    assert!(crate::said(script.reload(world, &module)).ends_with("needs `Script::reload_async`"));
    block_on(script.reload_async(world, &module))?;
    assert_eq!((script.get("n")?, script.get::<String>("page$")?), (2, "aa".into()));
    Ok(())
}

#[test]
fn a_changed_value_stays_one_when_it_meets_a_first_value() -> Result<(), Error> {
    let text = |gold| format!("dim gold = {gold}\nsub pay: gold -= 5: end sub");
    let (mut script, world) = (script(&text("10")), &mut world());
    script.call::<()>(world, "pay", ())?;
    for gold in ["5", "5", "100", "sqr(25)", "10"] {
        reload(&mut script, world, &text(gold))?;
        script = script.module().restore(&script.save())?;
        assert_eq!(script.get::<i32>("gold")?, 5, "{gold}");
    }
    Ok(())
}

#[test]
fn a_gate_that_has_been_passed_does_not_hold_the_new_main_program() -> Result<(), Error> {
    for gate in
        ["do until ready: nap 1: loop", "do until ready: loop", "if ask() then ready = 1", "input ready, other", "hold"]
    {
        for ending in ["do: laps += 1: nap 2: loop", ""] {
            let text = |factor: i32| {
                format!(
                    "dim ready, gold\n{gate}\ngold += 100\ndim twice = {factor} * ready\n{ending}\nsub hold\ndo until ready: nap 1: loop\nend sub"
                )
            };
            let (mut script, world) = (script(&text(2)), &mut world());
            script.on_print(|_| {});
            script.set_budget(ubasic::Budget::new().fuel(100_000));
            let status = script.resume(world, 50)?;
            script.set("ready", 1)?;
            match status {
                Status::Waiting => script.resume_with(world, 1, 50)?,
                Status::NeedsInput => script.resume_with(world, "1, 1", 50)?,
                _ => script.resume(world, 50)?,
            };
            reload(&mut script, world, &text(3))?;
            let expected = if ending.is_empty() { Status::Finished } else { Status::Sleeping { millis: 2 } };
            assert_eq!(
                (script.resume(world, 50)?, script.get("gold")?, script.get("twice")?),
                (expected, 100, 3),
                "{gate}"
            );
        }
    }
    Ok(())
}

/// With more variables and procedures, each slot and address is another.
fn padded(text: &str, count: usize) -> String {
    String::from_iter(
        (0..count).map(|index| format!("dim pad{index} = 1\nsub pad_{index}: pad{index} += 1: end sub\n")),
    ) + text
}

#[test]
fn an_unedited_block_goes_on_where_it_was() -> Result<(), Error> {
    let text = r#"
        data 1, 2, 3, 4
        for wave = 1 to 4
          read n
          select case str$(n)
            case "1": note "one": nap 1
            case "2", "3": for j = n to 1 step -n / 2: note str$(j): next
            case else: note "a" + str$(ask())
          end select
          nap 2
        next
        do: k += 1: note "k": nap 3: note "l": loop until k = 2"#;
    for once_at in 0..70 {
        let (mut script, world) = (script(text), &mut world());
        for step in 0.. {
            let status = script.resume(world, 1)?;
            if status == Status::Finished {
                break;
            } else if step == once_at || status == Status::Waiting {
                // The notes of what runs again go to another world.
                reload(&mut script, &mut crate::world(), &padded(text, 1 + step % 3))?;
                world.gold += 7 * i64::from(status == Status::Waiting);
            }
        }
        assert_eq!(world.log.join(" "), "one 2 1 3 1.5 a7 k l k l", "{once_at}");
    }
    Ok(())
}

#[test]
fn an_edited_for_goes_on_with_its_next_pass() -> Result<(), Error> {
    let text = |last: i32, body: &str| {
        format!(
            "const LAST = {last}\nfor wave = 1 to LAST\n{body}\nnext\nnote \"end\"\nsub play(n)\nnote str$(n): nap 1\nend sub"
        )
    };
    let (plain, called, edited) = ("note str$(wave): nap 1", "play wave", "note \"w\" + str$(wave): nap 1");
    for (old, last, new, expected) in [
        (plain, 4, edited, "1 2 w3 w4 end"),
        (plain, 5, plain, "1 2 3 4 5 end"),
        (plain, 3, edited, "1 2 w3 end"),
        (plain, 1, plain, "1 2 end"),
        (plain, 0, plain, "1 2 end"),
        (called, 4, called, "1 2 3 4 end"),
    ] {
        let (mut script, world) = (script(&text(4, old)), &mut world());
        (0..2).try_for_each(|_| script.resume(world, 100).map(drop))?;
        reload(&mut script, world, &padded(&text(last, new), 2))?;
        while script.resume(world, 100)? != Status::Finished {}
        assert_eq!(world.log.join(" "), expected);
    }
    Ok(())
}
