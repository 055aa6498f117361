use ubasic::{Dialect, Error, Status};

use crate::{Engine, ran, script, world};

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
