//! No procedure runs on variables that the main program has not set.

use std::{
    pin::pin,
    task::{Context, Waker},
};

use ubasic::{Budget, Error, Status};

use crate::{Engine, World, said, script, world};

const PRICES: &str = r#"
    dim fee = spend(1)
    tries += 1
    dim paid = spend(5), minimum = 100
    function passes(price)
      return price >= minimum
    end function
    function version()
      return 2
    end function"#;

fn with_gold(gold: i64) -> World {
    World { gold, ..world() }
}

#[test]
fn one_that_has_failed_in_a_call_starts_afresh_in_the_next() -> Result<(), Error> {
    let mut script = script(PRICES);
    for _ in 0..2 {
        assert_eq!(script.call::<bool>(&mut with_gold(1), "passes", (1,)).unwrap_err().number(), 30);
    }
    let mut restored = script.module().restore(&script.save())?;
    for script in [&mut script, &mut restored] {
        assert_eq!((script.call(&mut with_gold(6), "passes", (1,))?, script.get("tries")?), (false, 1));
    }
    Ok(())
}

#[test]
fn so_does_one_that_has_spent_its_budget() -> Result<(), Error> {
    let mut script = script("for i = 1 to 100: sum += i: next\ndim all = sum\nfunction f(): return all: end function");
    script.set_budget(Budget::new().fuel(50));
    assert_eq!(script.call::<i32>(&mut world(), "f", ()).unwrap_err().number(), 44);
    script.set_budget(Budget::new());
    assert_eq!(script.call::<i32>(&mut world(), "f", ())?, 5050);
    Ok(())
}

#[test]
fn so_does_one_whose_future_is_dropped() -> Result<(), Error> {
    let mut script = script(&PRICES.replace("spend(5)", "len(fetch$(\"a\"))"));
    let (context, world) = (&mut Context::from_waker(Waker::noop()), &mut with_gold(9));
    assert!(pin!(script.call_async::<bool>(world, "passes", (1,))).poll(context).is_pending());
    assert!(!crate::asynchronous::block_on(script.call_async::<bool>(world, "passes", (1,)))?);
    assert_eq!(script.get::<i32>("tries")?, 1);
    Ok(())
}

#[test]
fn after_a_run_that_has_failed_a_call_says_why_it_cannot_be() -> Result<(), Error> {
    let mut script = script(PRICES);
    script.run(&mut with_gold(1)).unwrap_err();
    let error = script.call::<bool>(&mut with_gold(9), "passes", (1,)).unwrap_err();
    assert_eq!(
        error.to_string().lines().collect::<Vec<_>>(),
        [
            "error 65: the main program has not finished: it has stopped here, and the `dim` of `minimum` has not run to its end, \
             at line 4, column 5",
            "  help: run it again first, with `Script::run`; or take the script to a mended text, with `Script::reload`"
        ]
    );
    assert_eq!(script.start(&mut with_gold(9), "version", ()).unwrap_err().number(), 65);
    script.run(&mut with_gold(9))?;
    assert!(!script.call::<bool>(&mut world(), "passes", (1,))?);
    Ok(())
}

#[test]
fn a_paused_one_admits_the_procedures_whose_dims_have_run() -> Result<(), Error> {
    let (mut script, world) = (script(&PRICES.replace("tries += 1", "nap 1")), &mut with_gold(9));
    assert_eq!(script.resume(world, 100)?, Status::Sleeping { millis: 1 });
    assert_eq!(script.call::<i32>(world, "version", ())?, 2);
    assert!(
        said(script.call::<bool>(world, "passes", (1,)))
            .starts_with("65: the main program has not finished: it is paused")
    );
    let mut cancelled = script.module().restore(&script.save())?;
    cancelled.cancel();
    assert_eq!(cancelled.call::<bool>(world, "passes", (1,)).unwrap_err().number(), 65);
    script.resume(world, 100)?;
    assert!(script.call::<bool>(world, "passes", (100,))?);
    Ok(())
}

#[test]
fn start_leaves_it_to_the_slices() -> Result<(), Error> {
    let text = "dim sum\nfor i = 1 to 1000: sum += i: next\nfunction f$(s$): return s$ + str$(sum): end function";
    let (mut script, world, mut slices) = (script(text), &mut world(), 0);
    script.start(world, "f$", ("=",))?;
    assert_eq!((script.get::<i32>("sum")?, script.is_paused()), (0, true));
    while script.resume(world, 100)? == Status::Running {
        script = script.module().restore(&script.save())?;
        slices += 1;
    }
    assert_eq!((script.result::<String>()?, slices >= 19), ("=500500".into(), true));

    let mut endless = crate::script("sub f\nend sub\ndo: loop");
    endless.start(world, "f", ())?;
    assert_eq!(endless.resume(world, 100)?, Status::Running);
    Ok(())
}

#[test]
fn a_call_that_waits_for_it_is_given_up_with_it() -> Result<(), Error> {
    let mut script = script(PRICES);
    script.start(&mut world(), "passes", (1,))?;
    assert_eq!(script.resume(&mut with_gold(1), 100).unwrap_err().number(), 30);
    assert!(!script.is_paused() && script.result::<bool>().is_err());
    Ok(())
}

const SETTINGS: &str = r#"
    dim rate = spend(1), name$ = "none", prices(0), plain
    dim twice = 2 * rate
    last = spend(1)
    function all$()
      return name$ + str$(twice) + str$(ubound(prices)) + str$(plain)
    end function"#;

#[test]
fn what_the_host_sets_stands_in_place_of_the_first_value() -> Result<(), Error> {
    let prepared = || {
        let mut script = script(SETTINGS);
        script.set("rate", 4)?;
        script.set("name$", "Ada")?;
        script.set("prices", [1, 2, 3])?;
        script.set("plain", 7).map(|()| script)
    };
    let (mut called, mut ran, mut sliced, mut retried) = (prepared()?, prepared()?, prepared()?, prepared()?);
    let (mut restored, mut reloaded) = (called.module().restore(&called.save())?, prepared()?);
    ran.run(&mut with_gold(1))?;
    while sliced.resume(&mut with_gold(1), 1)? != Status::Finished {}
    retried.call::<String>(&mut world(), "all$", ()).unwrap_err();
    reloaded.reload(&mut world(), &Engine::new().compile(SETTINGS.replace("none", "any").as_str())?)?;
    for script in [&mut called, &mut ran, &mut sliced, &mut retried, &mut restored, &mut reloaded] {
        assert_eq!(script.call::<String>(&mut with_gold(1), "all$", ())?, "Ada827");
    }
    ran.run(&mut with_gold(6))?;
    assert_eq!(ran.call::<String>(&mut world(), "all$", ())?, "none1007");
    Ok(())
}

#[test]
fn instances_draw_other_numbers_unless_they_have_a_seed() -> Result<(), Error> {
    let module = Engine::new().compile("function f(): return rand(1000000000): end function")?;
    let draw = |seed: Option<u32>| {
        let mut script = module.instantiate();
        seed.into_iter().for_each(|seed| script.seed(seed));
        [(); 2].map(|()| script.call::<i64>(&mut world(), "f", ()).unwrap())
    };
    assert!(draw(None) != draw(None) && draw(Some(3)) == draw(Some(3)) && draw(Some(3)) != draw(Some(4)));
    Ok(())
}
