//! What embedding costs beside mlua and Rhai: host calls, starts, and an `Engine`'s work. Also running on fuel, and growth.

mod counting;
mod engine;

use std::{hint::black_box, time::Instant};

use anyhow::{Result, anyhow, ensure};
use ubasic::{Builder, Status, basic_call};

const ROUNDS: usize = 7;
const CALLS: i32 = 2_000_000;
const STARTS: usize = 200;

#[basic_call]
fn mix(first: i32, second: i32) -> i32 {
    black_box(first ^ second)
}

fn main() -> Result<()> {
    println!("| measure | ubasic | mlua | Rhai |\n| --- | --- | --- | --- |");
    host_calls()?;
    starts()?;
    engine::table()?;
    fuel()?;
    growth()
}

/// The seconds of the fastest round. Every round must give `wanted`.
fn fastest(wanted: i32, mut round: impl FnMut() -> Result<i32>) -> Result<f64> {
    (0..ROUNDS).try_fold(f64::MAX, |best, _| {
        let (start, result) = (Instant::now(), round()?);
        ensure!(result == wanted, "a round gave {result} instead of {wanted}");
        Ok(best.min(start.elapsed().as_secs_f64()))
    })
}

/// Each of these three makes an interpreter, compiles a script, runs it and gives its `s`.
fn basic(text: &str, memory: &mut [u8], fuel: usize) -> Result<i32> {
    let mut script = Builder::<i32>::new().compile(text, memory)?;
    let mut output = Vec::new();
    while script.run(&mut output, black_box(fuel))? == Status::Running {}
    Ok(script.variable('s').unwrap_or(0))
}

fn lua(text: &str) -> Result<i32> {
    let lua = mlua::Lua::new_with(mlua::StdLib::NONE, mlua::LuaOptions::default())?;
    lua.globals().set("mix", lua.create_function(|_, (first, second)| Ok(mix(first, second)))?)?;
    Ok(lua.load(format!("local s, mix = 0, mix\n{text}\nreturn s")).eval()?)
}

fn rhai(text: &str) -> Result<i32> {
    let mut engine = rhai::Engine::new_raw();
    rhai::packages::Package::register_into_engine(&rhai::packages::BasicIteratorPackage::new(), &mut engine);
    engine.register_fn("mix", mix).eval(&format!("let s = 0;\n{text}\ns")).map_err(|error| anyhow!("{error}"))
}

fn host_calls() -> Result<()> {
    let (wanted, mut memory) = ((1..=CALLS).fold(0, mix), vec![0; 1 << 14]);
    let seconds = [
        fastest(wanted, || basic(&format!("for i = 1 to {CALLS} : s = mix(s, i) : next"), &mut memory, usize::MAX))?,
        fastest(wanted, || lua(&format!("for i = 1, {CALLS} do s = mix(s, i) end")))?,
        fastest(wanted, || rhai(&format!("for i in 1..={CALLS} {{ s = mix(s, i); }}")))?,
    ];
    let [ours, lua, rhai] = seconds.map(|seconds| seconds * 1e9 / f64::from(CALLS));
    println!("| a two-argument host call with its loop, ns | {ours:.1} | {lua:.1} | {rhai:.1} |");
    Ok(())
}

/// The first statement ends each script, so all that is timed comes before it.
fn starts() -> Result<()> {
    let script = |first: &str, line: fn(usize) -> String| {
        (1..100).map(line).fold(first.to_owned(), |text, line| format!("{text}\n{line}"))
    };
    let in_basic = script("end", |n| format!("{n} if s > {n} then s = mix(s, {n}) * 3 + 1"));
    let in_lua = script("do return 0 end", |n| format!("if s > {n} then s = mix(s, {n}) * 3 + 1 end"));
    let in_rhai = script("if s == 0 { return 0; }", |n| format!("if s > {n} {{ s = mix(s, {n}) * 3 + 1; }}"));
    let micros = |start: &dyn Fn() -> Result<i32>| {
        fastest(0, || (0..STARTS).map(|_| start()).sum()).map(|seconds| seconds * 1e6 / STARTS as f64)
    };
    let ours = micros(&|| basic(&in_basic, &mut vec![0; 1 << 14], usize::MAX))?;
    let (lua, rhai) = (micros(&|| lua(&in_lua))?, micros(&|| rhai(&in_rhai))?);
    println!("| from 100 lines of source to the first statement, µs | {ours:.0} | {lua:.0} | {rhai:.0} |");
    Ok(())
}

fn fuel() -> Result<()> {
    let (text, mut memory) = (include_str!("../../loops.bas").replacen("n=1", "n=10000", 1), vec![0; 1 << 14]);
    let [free, sliced] = [usize::MAX, 10_000].map(|fuel| fastest(10_000, || basic(&text, &mut memory, fuel)));
    println!("\nOn 10,000 units of fuel a slice, `loops` takes {:.2} of the time of running freely.", sliced? / free?);
    Ok(())
}

/// A script whose first line jumps 100,000 times to the subroutine in its last.
fn long_script(lines: usize, target: &str) -> String {
    let body: String =
        (2..lines).map(|n| format!("{n} if s < 0 then s = s * 3 + {} : goto {}\n", n % 100, lines + 1 - n)).collect();
    format!("1 t = {lines} : for i = 1 to 100000 : gosub {target} : next : end\n{body}{lines} s = s + 1 : return")
}

fn growth() -> Result<()> {
    println!(
        "\n| lines | compiling, ms | memory, KiB | constant `gosub`, ns | computed `gosub`, ns |\n|{}",
        " --- |".repeat(5)
    );
    for lines in [10_000, 100_000] {
        let (computed, mut memory) = (long_script(lines, "t"), vec![0; lines * 100]);
        let compiling = fastest(0, || Ok(Builder::<i32>::new().compile(&computed, &mut memory).map(|_| 0)?))? * 1e3;
        let sizes: Vec<usize> = (0..memory.len() >> 10).collect();
        let least =
            sizes.partition_point(|size| Builder::<i32>::new().compile(&computed, &mut memory[..size << 10]).is_err());
        let [constant, computed] =
            [long_script(lines, &lines.to_string()), computed].map(|text| nanos_per_jump(&text, &mut memory));
        println!("| {lines} | {compiling:.1} | {least} | {:.0} | {:.0} |", constant?, computed?);
    }
    Ok(())
}

fn nanos_per_jump(text: &str, memory: &mut [u8]) -> Result<f64> {
    (0..ROUNDS).try_fold(f64::MAX, |best, _| {
        let (mut script, start) = (Builder::<i32>::new().compile(text, memory)?, Instant::now());
        script.run(&mut Vec::new(), usize::MAX)?;
        ensure!(script.variable('s') == Some(100_000), "the jumps went astray");
        Ok(best.min(start.elapsed().as_secs_f64() * 1e9 / 100_000.0))
    })
}
