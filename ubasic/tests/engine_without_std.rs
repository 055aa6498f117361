//! An `Engine` needs only `alloc`. CI runs this with that feature alone, and without the threaded loop.
#![cfg(feature = "alloc")]

use ubasic::{Budget, Dialect, Engine, Error, Status};

#[test]
fn a_script_is_called_paused_saved_and_limited() -> Result<(), Error> {
    let engine = Engine::<i16, i16>::new().function("add", |sum: &mut i16, more: i16| *sum += more);
    let text = "dim all$\nfunction grow(n)\nadd n: all$ += str$(n)\nif n then grow = 1 + grow(n - 1)\nend function";
    let (module, mut sum) = (engine.compile(text)?, 0);
    let mut script = module.instantiate();
    assert_eq!((script.call::<i16>(&mut sum, "grow", (3,))?, script.get::<String>("all$")?), (3, "3210".into()));
    script.start(&mut sum, "grow", (200,))?;
    while script.resume(&mut sum, 50)? == Status::Running {
        script = module.restore(&script.save())?;
    }
    assert_eq!((script.result::<i16>()?, sum), (200, 20_106));
    script.set_budget(Budget::new().memory(2000));
    assert!(matches!(script.call::<i16>(&mut 0, "grow", (200,)).unwrap_err().number(), 10 | 16));

    let engine = engine.function("mix", |a: i16, b: i16, c: i16| a * 100 + b * 10 + c);
    let mut mixer = engine.compile("function f(a)\nreturn a + mix(-a, 2, 3)\nend function")?.instantiate();
    assert_eq!([mixer.call::<i16>(&mut sum, "f", (1,))?, mixer.call(&mut sum, "f", (-1,))?], [-76, 122]);

    assert_eq!(engine.formula("a * 2 + 1", &["a"])?.eval::<i16>(&mut sum, &[20])?, 41);
    let mut classic = engine.dialect(Dialect::Classic).compile("10 dim a(900): a = 7: return")?.instantiate();
    classic.call::<()>(&mut sum, 10, ())?;
    assert_eq!((classic.get::<i16>("a")?, classic.dimensions("a")?), (7, vec![900]));
    Ok(())
}
