use ubasic::{Budget, Dialect, Error, Module, Status};
use ubasic_tests::forged;

use crate::{Engine, Script, World, capture, ran, said, script, world};

const MODERN: &str = include_str!("../../fixtures/state-1-modern.bas");
const CLASSIC: &str = include_str!("../../fixtures/state-1-classic.bas");

fn module(text: &str) -> Module<f64, World> {
    Engine::new().dialect(Dialect::Classic).memory_window(16).compile(text).unwrap()
}

/// The modern script at rest, and each script where it waits for `ask`.
fn states() -> [(&'static str, Vec<u8>); 3] {
    let (mut modern, mut classic, world) = (module(MODERN).instantiate(), module(CLASSIC).instantiate(), &mut world());
    modern.seed(1);
    modern.run(world).unwrap();
    let idle = modern.save();
    modern.start(world, "quest$", ("Ada", 2)).unwrap();
    assert_eq!([modern.resume(world, 1000).unwrap(), classic.resume(world, 1000).unwrap()], [Status::Waiting; 2]);
    [(MODERN, idle), (MODERN, modern.save()), (CLASSIC, classic.save())]
}

/// Takes a restored script to its end.
fn ending(mut script: Script) -> Result<String, Error> {
    let (printed, world) = (capture(&mut script), &mut world());
    script.set_budget(Budget::new().fuel(10_000).memory(1 << 20));
    if !script.is_paused() {
        script.start(world, "quest$", ("Ada", 2))?;
        script.resume(world, 1000)?;
    }
    script.resume_with(world, 40, 1000)?;
    Ok(printed() + &script.result::<String>().unwrap_or_default())
}

/// The modern script ends with a random number.
fn endings(drawn: u32) -> [String; 3] {
    let modern = format!("caught lost at 0\nAda>>>42 sword,,sword 5 second {drawn}");
    [modern.clone(), modern, "1 <42> 7 9 two 20 200 24\n".into()]
}

/// `saved` are in the order of [`states`].
fn assert_endings(saved: [&[u8]; 3], drawn: u32) -> Result<(), Error> {
    for ((text, saved), expected) in [MODERN, MODERN, CLASSIC].into_iter().zip(saved).zip(endings(drawn)) {
        assert_eq!(ending(module(text).restore(saved)?)?, expected);
    }
    Ok(())
}

#[test]
fn a_state_goes_on_as_the_script_would() -> Result<(), Error> {
    assert_endings(states().each_ref().map(|(_, saved)| saved.as_slice()), 16002)
}

/// Another process has made these.
#[test]
fn format_1_opens() -> Result<(), Error> {
    let fixtures: [&[u8]; 3] = [
        include_bytes!("../../fixtures/state-1-idle.ubs"),
        include_bytes!("../../fixtures/state-1-paused.ubs"),
        include_bytes!("../../fixtures/state-1-classic.ubs"),
    ];
    assert_endings(fixtures, 16807)
}

#[test]
fn format_2_opens() -> Result<(), Error> {
    let fixtures: [&[u8]; 3] = [
        include_bytes!("../../fixtures/state-2-idle.ubs"),
        include_bytes!("../../fixtures/state-2-paused.ubs"),
        include_bytes!("../../fixtures/state-2-classic.ubs"),
    ];
    assert_endings(fixtures, 16002)
}

#[test]
fn a_state_outlives_a_text_that_had_to_be_mended() -> Result<(), Error> {
    let unmended = include_str!("../../fixtures/state-1-unmended.bas");
    let compiled = |text: &str| Engine::new().compile(text);
    assert_eq!(compiled(unmended).unwrap_err().number(), 22);
    let text = unmended.replace("and 1", "& 1");
    let fixtures: [(&[u8], _); 2] = [
        (include_bytes!("../../fixtures/state-1-unmended-paused.ubs"), vec![0, 1, 2, 3]),
        (include_bytes!("../../fixtures/state-1-unmended-idle.ubs"), vec![8, 9, 6, 7]),
    ];
    for (saved, trail) in fixtures {
        let (module, world) = (compiled(&text)?, &mut world());
        assert!(module.restore(saved).unwrap_err().to_string().contains("use `Module::restore_mended`"));
        let mut script = module.restore_mended(saved)?;
        assert_eq!((script.get("guard")?, script.get("trail")?), (40, trail));
        script.reload(world, &module)?;
        while script.resume(world, 100)? != Status::Finished {}
        assert_eq!((script.get("guard")?, script.get("laps")?, script.call(world, "odd", ())?), (40, 9, 0));
        assert_eq!(
            said(compiled(&format!("dim more = 1\n{text}"))?.restore_mended(saved)),
            "64: cannot restore: the state's script has no `more`"
        );
    }
    Ok(())
}

/// As a later release will, this host compiles the text to other code: its word takes the place of a built-in function.
#[test]
fn a_paused_call_brings_its_own_code() -> Result<(), Error> {
    let text = "dim total = abs(-1), name$ = \"n\"\nfunction f()\nreturn abs(-2) + ask() + total\nend function";
    let (mut script, world) = (ran(text), &mut world());
    script.start(world, "f", ())?;
    script.resume(world, 100)?;
    let other = Engine::new().function("abs", |_: f64| 1000).compile(text)?;
    let mut script = other.restore(&script.save())?;
    script.set("total", 5)?;
    script.resume_with(world, 10, 100)?;
    assert_eq!(script.result::<i32>()?, 17);

    world.gold = 10;
    let mut at_rest = other.restore(&script.save())?;
    assert_eq!(
        (at_rest.result::<i32>()?, at_rest.call::<i32>(world, "f", ())?, at_rest.get::<String>("name$")?),
        (17, 1015, "n".into())
    );
    Ok(())
}

#[test]
fn a_paused_call_needs_the_words_that_it_was_compiled_for() -> Result<(), Error> {
    let mut script = Engine::new().function("abs", |x: f64| x).compile("nap abs(1)")?.instantiate();
    script.resume(&mut world(), 100)?;
    assert_eq!(
        said(Engine::new().compile("nap abs(1)")?.restore(&script.save())),
        "42: image needs a word that this host lacks: `abs`"
    );
    Ok(())
}

#[test]
fn what_is_not_this_programs_state_is_refused() {
    let (saved, mut script) = (ran("a = 1\nb = 2").save(), script("a = 1\r\nb = 2"));
    script.restore(&saved).unwrap();
    let refusal = |text: &str, saved: &[u8]| said(Engine::new().compile(text).unwrap().restore(saved));
    assert_eq!(refusal("a = 1\nb = 3", &saved), "64: cannot restore: the state is another program's");
    assert_eq!(said(module("a = 1\nb = 2").restore(&saved)), "64: cannot restore: the state is another program's");
    assert_eq!(refusal("", b"hello"), "64: cannot restore: this is no saved state");
    assert_eq!(
        refusal("", &forged(&saved, |bytes| bytes[4] = 3)),
        "64: cannot restore: the state's format is 3; this build reads up to 2"
    );
    let other_number = forged(&saved, |bytes| bytes[6] = 2);
    assert_eq!(
        said(script.restore(&other_number)),
        "64: cannot restore: the state has another number type than 64-bit floating point"
    );
    assert_eq!(script.get::<i32>("b").unwrap(), 2);
}

#[test]
fn a_damaged_state_is_refused_and_a_forged_one_does_no_harm() {
    for (text, saved) in states() {
        let module = module(text);
        for place in 0..saved.len() {
            let mut damaged = saved.clone();
            damaged[place] ^= 4;
            assert!(
                [&saved[..place], &damaged]
                    .iter()
                    .all(|bytes| module.restore(bytes).is_err_and(|error| error.number() == 64))
            );
        }
        let changes = (0..saved.len() - 4).flat_map(|place| [0, 1, 0x7f, 0xff].map(|byte| (place, byte)));
        let restored =
            changes.filter_map(|(place, byte)| module.restore(&forged(&saved, |bytes| bytes[place] = byte)).ok());
        let endings = restored.map(|script| (script.save(), ending(script)));
        assert!(endings.count() > 100);
    }
}

#[test]
fn a_state_holds_nothing_of_other_scripts() {
    let before = states();
    let secret = "dim s$ = \"secret\"\nfunction f(n)\na = 12345.678: b$ = s$ + s$\nif n > 0 then f = f(n - 1) + spend(0)\nend function";
    ran(secret).call::<()>(&mut world(), "f", (300,)).unwrap();
    assert!(states() == before);

    let mut large = ran("dim big(5000)\nsub show(n)\nif n then print 1 + n * (2 + n * (3 + n))\nnote \"\"\nend sub");
    ran("function f(n)\na = 12345.678: b = a: c = a: d = a: e = a\nend function")
        .call::<()>(&mut world(), "f", (1,))
        .unwrap();
    large.call::<()>(&mut world(), "show", (0,)).unwrap();
    large.start(&mut world(), "show", (0,)).unwrap();
    // A slot is saved in groups of seven bits.
    let groups = [0, 7, 14, 21].map(|shift| (12345.678f64.to_bits() >> shift) as u8 | 0x80);
    assert!(!large.save().windows(4).any(|bytes| bytes == groups));
}

#[test]
fn a_large_state_needs_its_memory() -> Result<(), Error> {
    let (saved, mut script) =
        (ran("dim big(100000)\nbig(100000) = 3").save(), script("dim big(100000)\nbig(100000) = 3"));
    script.set_budget(Budget::new().memory(500_000));
    assert_eq!(said(script.restore(&saved)), "16: out of memory: the script may have 500000 bytes");
    script.set_budget(Budget::new().memory(810_000));
    script.restore(&saved)?;
    assert_eq!(script.array_mut("big")?.last(), Some(&3.0));
    Ok(())
}

#[test]
fn a_state_fits_the_budget_that_its_script_has_filled() {
    let paused = (800..2000).step_by(8).filter(|&bytes| {
        let mut script = script("dim a(100)\nnap 1");
        script.set_budget(Budget::new().memory(bytes));
        script.resume(&mut world(), 1000).is_ok_and(|_| script.restore(&script.save()).map(|()| true).unwrap())
    });
    assert!((100..150).contains(&paused.count()));
}
