use ubasic::{Budget, Error, Status};

use crate::{Engine, TooDear, capture, said, script, world};

const WALKER: &str = r#"
    dim steps, alarms
    function walk$(goal)
      trail$ = "from"
      while steps < goal
        steps = steps + 1: trail$ += "."
      wend
      return trail$
    end function
    function alarm(level)
      noise$ = "ring" + str$(level)
      alarms += 10 / level
      return steps
    end function"#;

#[test]
fn a_call_goes_on_slice_by_slice() -> Result<(), Error> {
    let (mut script, world) = (script(WALKER), &mut world());
    script.start(world, "walk$", (40,))?;
    assert_eq!((script.is_paused(), script.get::<i32>("steps")?), (true, 0));
    assert_eq!(said(script.result::<String>()), "37: access not allowed: the call has not finished");
    let slices = std::iter::repeat_with(|| script.resume(world, 10).unwrap())
        .take_while(|&status| status == Status::Running)
        .count();
    assert!((20..40).contains(&slices), "{slices}");
    assert_eq!(
        (script.is_paused(), script.resume(world, 10)?, script.result::<String>()?.len()),
        (false, Status::Finished, 44)
    );
    assert_eq!(said(script.result::<f64>()), "22: wrong type: the result is a string, and not a number");
    Ok(())
}

#[test]
fn a_pause_never_splits_a_statement() -> Result<(), Error> {
    for fuel in 1..12 {
        let (mut script, world) = (script(WALKER), &mut world());
        script.start(world, "walk$", (1000,))?;
        (0..5).try_for_each(|_| script.resume(world, fuel).map(drop))?;
        script.set("steps", 500)?;
        script.resume(world, 20)?;
        assert!(script.get::<i32>("steps")? > 500, "with {fuel}");
    }
    Ok(())
}

#[test]
fn other_calls_leave_a_paused_one_as_it_is() -> Result<(), Error> {
    let (mut script, world) = (script(WALKER), &mut world());
    script.start(world, "walk$", (30,))?;
    let mut pauses = 0;
    while script.resume(world, 7)? == Status::Running {
        assert_eq!(script.call::<i32>(world, "alarm", (10,))?, script.get("steps")?);
        let error = script.call::<i32>(world, "alarm", (0,)).unwrap_err();
        assert_eq!(
            Vec::from_iter(error.calls().iter().map(ToString::to_string)),
            ["in `alarm`, called from outside the program"]
        );
        pauses += 1;
    }
    assert_eq!((script.result::<String>()?, script.get::<i32>("alarms")?), (format!("from{}", ".".repeat(30)), pauses));
    Ok(())
}

#[test]
fn a_paused_try_does_not_catch_another_calls_error() -> Result<(), Error> {
    let (mut script, world) = (
        script(
            "try\ngosub doze\ncatch\nnote \"caught\"\nend try\nend\ndoze: nap 1: return\nsub fail\nerror \"no\"\nend sub",
        ),
        &mut world(),
    );
    assert_eq!(script.resume(world, 100)?, Status::Sleeping { millis: 1 });
    assert_eq!(script.call::<()>(world, "fail", ()).unwrap_err().number(), 52);
    assert_eq!((script.resume(world, 100)?, world.log.len()), (Status::Finished, 0));
    Ok(())
}

#[test]
fn the_main_program_waits_for_words_and_input() -> Result<(), Error> {
    let text = "input n: input name$\nprint n + ask(); name$; ask$(\"what?\")\ntry\nx = ask()\ncatch\nprint err$\nend try\nprint ask()";
    let (mut script, world) = (script(text), &mut world());
    let printed = capture(&mut script);
    assert_eq!(
        said(script.resume_with(world, 1, 100)),
        "55: there is nothing to continue: the script waits for no answer"
    );
    assert_eq!(
        [script.resume(world, 100)?, script.resume(world, 100)?, script.resume_with(world, 1.5, 100)?],
        [Status::NeedsInput; 3]
    );
    assert_eq!([script.resume_with(world, "Ada", 100)?, script.resume(world, 100)?], [Status::Waiting; 2]);
    assert_eq!(
        said(script.resume_with(world, "two", 100)),
        "22: wrong type: the script waits for another type of answer"
    );
    script.resume_with(world, 2, 100)?;
    script.resume_with(world, "!".repeat(100_000), 10_000)?;
    script.resume_with(world, Err::<i32, _>(TooDear(3)), 10_000)?;
    world.gold = 8;
    assert!(script.retry() && !script.retry());
    assert_eq!(script.resume(world, 100)?, Status::Finished);
    assert_eq!(printed(), format!("? \n? \n3.5Ada{}\n3 coins are missing\n8\n", "!".repeat(100_000)));
    Ok(())
}

#[test]
fn a_plain_call_cannot_wait() {
    for (text, message) in [
        ("x = ask()", "30: host function failed: it has paused the script, which needs `Script::resume`"),
        ("nap 5", "30: host function failed: it has paused the script, which needs `Script::resume`"),
        ("input x", "31: end of input: `input` needs `Script::resume`"),
    ] {
        let mut script = script(text);
        let _quiet = capture(&mut script);
        assert_eq!((said(script.run(&mut world())).as_str(), script.is_paused()), (message, false));
    }
}

#[test]
fn a_paused_call_can_be_given_up_or_replaced() -> Result<(), Error> {
    let (mut script, world) = (script(WALKER), &mut world());
    script.start(world, "walk$", (1000,))?;
    script.resume(world, 100)?;
    script.cancel();
    assert_eq!((script.is_paused(), script.resume(world, 100)?), (false, Status::Finished));
    script.start(world, "walk$", (1000,))?;
    script.start(world, "walk$", (0,))?;
    assert_eq!((script.resume(world, 100)?, script.result::<String>()?), (Status::Finished, "from".into()));
    Ok(())
}

#[test]
fn each_resumption_has_the_whole_budget() -> Result<(), Error> {
    let (mut script, world) = (script("do: n += 1: loop"), &mut world());
    script.set_budget(Budget::new().fuel(500));
    assert!((0..10).all(|_| script.resume(world, 400) == Ok(Status::Running)));
    assert_eq!((script.resume(world, usize::MAX).unwrap_err().number(), script.is_paused()), (44, false));
    Ok(())
}

#[test]
fn an_error_for_an_answer_fails_the_script_at_its_input() -> Result<(), Error> {
    let (mut script, world) = (script("print 1\ninput n"), &mut world());
    _ = capture(&mut script);
    assert_eq!(script.resume(world, 100)?, Status::NeedsInput);
    let error = script.resume_with(world, Err::<&str, _>(ubasic::ErrorKind::EndOfInput), 100).unwrap_err();
    assert_eq!((error.number(), error.line(), script.is_paused()), (31, Some(2), false));
    Ok(())
}

#[test]
fn a_line_of_input_may_be_as_long_as_the_budget_allows() -> Result<(), Error> {
    for (len, outcome) in [(1000, Ok(1000)), (16_000, Ok(16_000)), (900_000, Ok(900_000)), (1_100_000, Err(16))] {
        let mut script = Engine::new().on_print(|_| {}).compile("input s$\nn = len(s$)")?.instantiate();
        script.set_budget(ubasic::Budget::new().memory(1 << 20));
        script.resume(&mut world(), 100)?;
        let answered = script.resume_with(&mut world(), "a".repeat(len), usize::MAX);
        assert_eq!(answered.and_then(|_| script.get::<usize>("n")).map_err(|error| error.number()), outcome);
    }
    Ok(())
}

#[test]
fn only_a_terminal_is_asked_again_for_a_number() -> Result<(), Error> {
    for (is_terminal, outcome) in [(true, Ok(Status::NeedsInput)), (false, Err(22))] {
        let mut script = Engine::new().terminal_echoes(is_terminal).compile("input \"Age? \"; n")?.instantiate();
        let printed = crate::capture(&mut script);
        script.resume(&mut world(), 100)?;
        assert_eq!(script.resume_with(&mut world(), "12,50", 100).map_err(|error| error.number()), outcome);
        if is_terminal {
            script.restore(&script.save())?;
            script.resume_with(&mut world(), "12.5", 100)?;
            assert_eq!((printed().as_str(), script.get("n")?), ("Age? Please type a number.\nAge? ", 12.5));
        }
    }
    Ok(())
}
