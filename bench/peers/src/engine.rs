//! An `Engine`'s calls, formulas and instances. Each peer compiles once, and shares all that it can between instances.

use std::{hint::black_box, time::Instant};

use anyhow::{Result, anyhow, ensure};
use mlua::{Function, Lua, Table};
use rhai::{CallFnOptions, Scope};
use ubasic::Engine;

use crate::counting::live_bytes;

const ROUNDS: usize = 15;
const CALLS: usize = 200_000;
const INSTANCES: usize = 10_000;

/// One script in each language: its globals, and a function `hit` that gives 100.
struct Creature {
    basic: &'static str,
    lua: &'static str,
    rhai: &'static str,
}

const EMPTY: Creature = Creature {
    basic: "function hit(damage, factor)\n return damage * factor + 98\n end function",
    lua: "function hit(damage, factor) return damage * factor + 98 end",
    rhai: "fn hit(damage, factor) { damage * factor + 98.0 }",
};

const WITH_WORD: Creature = Creature {
    basic: "function hit(damage, factor)\n return scaled(damage, factor) + 98\n end function",
    lua: "function hit(damage, factor) return scaled(damage, factor) + 98 end",
    rhai: "fn hit(damage, factor) { scaled(damage, factor) + 98.0 }",
};

const WITH_JOIN: Creature = Creature {
    basic: "dim name$ = \"grey wolf\"\n function hit(damage, factor)\n return len(name$ + \"!\") + 90\n end function",
    lua: "local name = 'grey wolf'; function hit(damage, factor) return #(name .. '!') + 90 end",
    rhai: r#"let name = "grey wolf"; fn hit(damage, factor) { (name + "!").len + 90.0 }"#,
};

const PLAIN: Creature = Creature {
    basic: "dim health = 100, armour = 2, hits = 0
        function hit(damage, factor)
          hits += 1: health -= damage * factor - armour
          return health
        end function",
    lua: "local health, armour, hits = 100.0, 2.0, 0.0
        function hit(damage, factor) hits = hits + 1; health = health - (damage * factor - armour); return health end",
    rhai: "let health = 100.0; let armour = 2.0; let hits = 0.0;
        fn hit(damage, factor) { hits += 1.0; health -= damage * factor - armour; health }",
};

const WITH_OBJECTS: Creature = Creature {
    basic: r#"dim health = 100, name$ = "grey wolf", wounds(7)
        function hit(damage, factor)
          wounds(3) = damage: health -= damage * factor - 2
          return health
        end function
        function called$(): return name$: end function"#,
    lua: r#"local health, name, wounds = 100.0, "grey wolf", {0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0}
        function hit(damage, factor) wounds[4] = damage; health = health - (damage * factor - 2); return health end
        function called() return name end"#,
    rhai: r#"let health = 100.0; let name = "grey wolf"; let wounds = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        fn hit(damage, factor) { wounds[3] = damage; health -= damage * factor - 2.0; health }
        fn called() { name }"#,
};

fn scaled(value: f64, factor: f64) -> f64 {
    black_box(value * factor)
}

pub fn table() -> Result<()> {
    println!("\n| measure | `Engine` | mlua | Rhai | of the better one's |\n| --- | --- | --- | --- | --- |");
    let ([call, ..], plain, with_objects) = (creatures(&EMPTY)?, creatures(&PLAIN)?, creatures(&WITH_OBJECTS)?);
    row("calling a function of two numbers, ns", call);
    row("calling one that calls the host, ns", creatures(&WITH_WORD)?[0]);
    row("calling one that makes a string, ns", creatures(&WITH_JOIN)?[0]);
    row("evaluating a formula, ns", formulas()?);
    for (script, [call, making, memory]) in
        [("three numbers", plain), ("a number, a string and an array", with_objects)]
    {
        row(&format!("with {script}: making an instance, ns"), making);
        row("an idle one, bytes", memory);
        row("a call that changes them, ns", call);
    }
    Ok(())
}

fn row(measure: &str, [ours, lua, rhai]: [f64; 3]) {
    println!("| {measure} | {ours:.0} | {lua:.0} | {rhai:.0} | {:.2} |", ours / lua.min(rhai));
}

/// The nanoseconds of one step in each one's fastest round. They take turns, so that a busy machine slows all alike.
fn nanos(steps: usize, mut rounds: [&mut dyn FnMut() -> Result<()>; 3]) -> Result<[f64; 3]> {
    let mut best = [f64::MAX; 3];
    for _ in 0..ROUNDS {
        for (round, best) in rounds.iter_mut().zip(&mut best) {
            let start = Instant::now();
            round()?;
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / steps as f64);
        }
    }
    Ok(best)
}

/// Each step must give what `wanted` says.
fn repeat<T: PartialEq>(wanted: impl Fn(usize) -> T, mut step: impl FnMut(usize) -> Result<T>) -> Result<()> {
    (0..CALLS).try_for_each(|index| {
        ensure!(step(black_box(index))? == wanted(index), "a wrong result");
        Ok(())
    })
}

/// The bytes of one instance among many, each of which has been called.
fn bytes<T>(
    make: impl Fn() -> Result<T>,
    mut hit: impl FnMut(&mut T) -> Result<f64>,
    tidy: impl Fn() -> Result<()>,
) -> Result<f64> {
    tidy()?;
    let (before, mut all) = (live_bytes(), Vec::with_capacity(INSTANCES));
    for _ in 0..INSTANCES {
        all.push(make()?);
        ensure!(all.last_mut().map(&mut hit).transpose()? == Some(100.0), "a wrong result");
    }
    tidy()?;
    Ok(live_bytes().wrapping_sub(before) as f64 / INSTANCES as f64)
}

/// An instance is ready for calls: its main program has run.
fn creatures(text: &Creature) -> Result<[[f64; 3]; 3]> {
    let module = Engine::<f64>::new().function("scaled", scaled).compile(text.basic)?;
    let procedure = module.procedure("hit")?;
    let make_ours = || {
        let mut script = module.instantiate();
        script.run(&mut ())?;
        Ok(script)
    };
    let hit_ours = |script: &mut ubasic::Script| Ok(script.call::<f64>(&mut (), &procedure, black_box((1.0, 2.0)))?);

    // One state for all, and for each an environment of its own, in which the compiled chunk runs.
    let lua = Lua::new();
    let chunk = lua.load(text.lua).into_function()?.dump(true);
    let word = text.lua.contains("scaled").then(|| lua.create_function(|_, (x, y)| Ok(scaled(x, y)))).transpose()?;
    let make_lua = || {
        let environment: Table = lua.create_table()?;
        word.iter().try_for_each(|word| environment.raw_set("scaled", word))?;
        lua.load(&chunk).set_environment(environment.clone()).exec()?;
        Ok((environment.raw_get::<Function>("hit")?, environment))
    };
    let hit_lua = |(hit, _): &mut (Function, Table)| Ok(hit.call::<f64>(black_box((1.0, 2.0)))?);

    // One engine and one tree for all, and for each a scope.
    let mut rhai = rhai::Engine::new();
    rhai.register_fn("scaled", scaled);
    let tree = rhai.compile(text.rhai)?;
    let make_rhai = || {
        let mut scope = Scope::new();
        rhai.run_ast_with_scope(&mut scope, &tree).map_err(|error| anyhow!("{error}"))?;
        Ok(scope)
    };
    let hit_rhai = |scope: &mut Scope| {
        let options = CallFnOptions::new().eval_ast(false);
        rhai.call_fn_with_options::<f64>(options, scope, &tree, "hit", black_box((1.0, 2.0)))
            .map_err(|error| anyhow!("{error}"))
    };

    let (mut script, mut function, mut scope) = (make_ours()?, make_lua()?, make_rhai()?);
    let calls = nanos(
        CALLS,
        [
            &mut || repeat(|_| 100.0, |_| hit_ours(&mut script)),
            &mut || repeat(|_| 100.0, |_| hit_lua(&mut function)),
            &mut || repeat(|_| 100.0, |_| hit_rhai(&mut scope)),
        ],
    )?;
    let making = nanos(
        INSTANCES,
        [
            &mut || (0..INSTANCES).try_for_each(|_| make_ours().map(|made| drop(black_box(made)))),
            &mut || (0..INSTANCES).try_for_each(|_| make_lua().map(|made| drop(black_box(made)))),
            &mut || (0..INSTANCES).try_for_each(|_| make_rhai().map(|made| drop(black_box(made)))),
        ],
    )?;
    let collect = || Ok(lua.gc_collect().and_then(|()| lua.gc_collect())?);
    let memory = [
        bytes(make_ours, hit_ours, || Ok(()))?,
        bytes(make_lua, hit_lua, collect)?,
        bytes(make_rhai, hit_rhai, || Ok(()))?,
    ];
    Ok([calls, making, memory])
}

fn formulas() -> Result<[f64; 3]> {
    let inputs = |index: usize| ((index % 40) as f64, index.is_multiple_of(3));
    let wanted = |index| matches!(inputs(index), (21.0.., false));

    let ours = Engine::<f64>::new().formula("temp > 20.5 and not door", &["temp", "door"])?;
    let lua = Lua::new();
    let function: Function = lua.load("local temp, door = ...; return temp > 20.5 and not door").into_function()?;
    let (rhai, mut scope) = (rhai::Engine::new(), Scope::new());
    let tree = rhai.compile_expression("temp > 20.5 && !door")?;
    nanos(
        CALLS,
        [
            &mut || repeat(wanted, |index| Ok(ours.eval(&mut (), &[inputs(index).0, inputs(index).1.into()])?)),
            &mut || repeat(wanted, |index| Ok(function.call(inputs(index))?)),
            &mut || {
                repeat(wanted, |index| {
                    scope.set_value("temp", inputs(index).0).set_value("door", inputs(index).1);
                    rhai.eval_ast_with_scope(&mut scope, &tree).map_err(|error| anyhow!("{error}"))
                })
            },
        ],
    )
}
