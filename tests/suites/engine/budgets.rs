use std::time::Duration;

use ubasic::{Budget, Error, ErrorKind, Limits};

use crate::{Engine, said, script, world};

const GREEDY: &str = r#"
    dim kept$, big(0)
    sub spin(count)
      for i = 1 to count: next
    end sub
    sub stubborn
      do
        try
          do: slow: loop
        catch
        end try
      loop
    end sub
    sub slow
    end sub
    sub double(times)
      kept$ = "x"
      for i = 1 to times: kept$ += kept$: next
    end sub
    sub grow(last)
      redim big(last)
    end sub
    function deep(n)
      if n > 0 then deep = 1 + deep(n - 1)
    end function"#;

#[test]
fn each_call_has_its_own_fuel() -> Result<(), Error> {
    let (mut script, world) =
        (Engine::new().budget(Budget::new().fuel(30_000)).compile(GREEDY)?.instantiate(), &mut world());
    (0..10).try_for_each(|_| script.call(world, "spin", (29_000,)))?;
    let error = script.call::<()>(world, "spin", (31_000,)).unwrap_err();
    assert_eq!(
        (error.kind(), error.line(), error.calls()[0].procedure.as_str()),
        (ErrorKind::StepLimit, Some(4), "spin")
    );
    assert_eq!(said(script.call::<()>(world, "stubborn", ())), "44: step limit reached: the call has spent its fuel");
    script.set_budget(Budget::new().fuel(0));
    assert_eq!(script.call::<()>(world, "slow", ()).unwrap_err().number(), 44);
    script.set_budget(Budget::new());
    script.call(world, "spin", (100_000,))
}

#[test]
fn a_deadline_ends_a_loop_that_catches_everything() {
    let mut script = script(GREEDY);
    script.set_budget(Budget::new().time(Duration::from_millis(5)));
    assert_eq!(said(script.call::<()>(&mut world(), "stubborn", ())), "63: time limit reached");
}

#[test]
fn a_deadline_is_seen_after_each_word() -> Result<(), Error> {
    let engine = Engine::new().function("doze", || std::thread::sleep(Duration::from_millis(20)));
    let mut script = engine
        .budget(Budget::new().time(Duration::from_millis(10)))
        .compile("do\ntry\nn += 1: doze\ncatch\nend try\nloop")?
        .instantiate();
    assert_eq!(script.run(&mut world()).unwrap_err().kind(), ErrorKind::TimeLimit);
    assert!(script.get::<i32>("n")? <= 1);
    Ok(())
}

#[test]
fn memory_grows_up_to_the_limit() -> Result<(), Error> {
    let (mut script, world) = (script(GREEDY), &mut world());
    script.set_budget(Budget::new().memory(1 << 20));
    script.call::<()>(world, "grow", (120_000,))?;
    assert_eq!(said(script.call::<()>(world, "double", (18,))), "16: out of memory: the script may have 1048576 bytes");
    script.call::<()>(world, "grow", (1,))?;
    script.call::<()>(world, "double", (18,))?;
    assert_eq!(script.call::<()>(world, "grow", (1e15,)).unwrap_err().number(), 16);
    assert_eq!(script.call::<i32>(world, "deep", (40_000,)).unwrap_err().number(), 10);
    script.set_budget(Budget::new());
    assert_eq!(script.call::<i32>(world, "deep", (40_000,))?, 40_000);
    assert_eq!(script.get::<String>("kept$")?.len(), 1 << 18);
    Ok(())
}

#[test]
fn a_lowered_limit_loses_nothing() -> Result<(), Error> {
    let (mut script, world) = (script(GREEDY), &mut world());
    script.call::<()>(world, "double", (17,))?;
    for too_little in [100_000, 0] {
        script.set_budget(Budget::new().memory(too_little));
        assert_eq!(script.call::<()>(world, "slow", ()).unwrap_err().number(), 16);
    }
    script.set_budget(Budget::new().memory(220_000));
    script.call::<()>(world, "slow", ())?;
    assert_eq!(script.get::<String>("kept$")?, "x".repeat(1 << 17));
    Ok(())
}

#[test]
fn every_small_limit_gives_the_result_or_an_error() {
    let outcomes = Vec::from_iter((0..2000).step_by(7).map(|bytes| {
        let (mut script, world) = (script(GREEDY), &mut world());
        script.set_budget(Budget::new().memory(bytes));
        script
            .call::<()>(world, "double", (6,))
            .and_then(|()| script.call::<i32>(world, "deep", (9,)))
            .map_err(|error| error.number())
    }));
    assert!(outcomes.iter().all(|outcome| matches!(outcome, Ok(9) | Err(10 | 16))), "{outcomes:?}");
    assert_eq!((outcomes[0], outcomes[outcomes.len() / 2]), (Err(16), Ok(9)));
}

#[test]
fn the_depth_of_calls_is_limited_on_the_short_way_too() -> Result<(), Error> {
    let (mut script, world) =
        (Engine::new().limits(Limits::PC.call_depth(3)).compile(GREEDY)?.instantiate(), &mut world());
    for _ in 0..2 {
        assert_eq!(script.call::<i32>(world, "deep", (2,))?, 2);
        assert_eq!(script.call::<i32>(world, "deep", (3,)).unwrap_err().number(), 10);
    }
    Ok(())
}

/// How often `body` has run when 200,000 units are spent, which pay for 50 MB. The strings and arrays have 1 MB each.
fn passes(body: &str) -> i32 {
    let text = format!(
        r#"dim passes, s$ = "a", t$, blank$ = " ", digits$ = "1", a(131072), grid(511, 255), texts$(131072)
        for i = 1 to 20: s$ += s$: blank$ += blank$: digits$ += digits$: next
        t$ = left$(s$, 5) + mid$(s$, 6)
        sub own: dim mine(131072): end sub
        sub pair: dim mine$(131072): error "late": end sub
        sub spin
          dim n, r$
          do
            passes += 1
            try
              {body}
            catch
            end try
          loop
        end sub"#
    );
    let engine = Engine::new()
        .on_print(|_| {})
        .function("size", |text: &str| text.len())
        .function("big$", || "x".repeat(1 << 20))
        .function("refuse", || Err::<(), _>("x".repeat(1 << 20)));
    let mut script = engine.compile(text.as_str()).unwrap().instantiate();
    script.run(&mut world()).unwrap();
    script.set_budget(Budget::new().fuel(200_000).memory(16 << 20));
    assert_eq!(script.call::<()>(&mut world(), "spin", ()).unwrap_err().number(), 44, "{body}");
    script.get("passes").unwrap()
}

#[test]
fn bulk_work_is_paid_for_whether_it_fails_or_not() {
    let of_strings = [
        "r$ = s$ + t$",
        "r$ = s$: r$ += \"!\"",
        "n = s$ = t$",
        "n = s$ < t$",
        "select case s$: case t$: end select",
        "n = instr(s$, \"b\")",
        "n = instr(s$, left$(t$, 100) + \"b\")",
        "r$ = left$(s$, 1000000)",
        "r$ = right$(s$, 1000000)",
        "r$ = mid$(s$, 2)",
        "r$ = ucase$(s$)",
        "r$ = lcase$(s$)",
        "r$ = trim$(blank$)",
        "n = val(blank$)",
        "n = val(digits$)",
        "print s$",
        "print tab(1000000)",
        "n = size(s$)",
        "r$ = big$()",
        "refuse",
        "r$ = s$ + s$ + s$ + s$: r$ += r$: r$ += r$: r$ += r$",
    ];
    let of_arrays = [
        "redim a(131072)",
        "redim texts$(131072)",
        "redim preserve a(1): redim preserve a(131072)",
        "redim preserve texts$(1): redim preserve texts$(131072)",
        "redim preserve grid(511, 254): redim preserve grid(511, 255)",
        "own",
        "pair",
        "redim b(100000000)",
        "redim preserve a(100000000)",
    ];
    let unpaid = of_strings
        .into_iter()
        .chain(of_arrays)
        .map(|body| (body, passes(body)))
        .filter(|&(_, count)| !(1..=110).contains(&count));
    assert_eq!(Vec::from_iter(unpaid), []);
    let quick = [
        "n = len(s$) + asc(s$)",
        "r$ = s$",
        "swap r$, t$",
        "r$ = left$(s$, 2)",
        "n = instr(s$, \"a\")",
        "error s$",
        "n = s$ = \"b\"",
    ];
    assert!(quick.map(passes).iter().all(|&count| count > 15_000));
}
