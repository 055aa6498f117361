//! The controller's shell.

use anyhow::{Result, ensure};

use super::{Bench, run_parts};
use crate::{
    cable::Cable,
    cases::{cases, expected},
    toolchain::root,
};

pub fn check() -> Result<String> {
    let parts = run_parts(&[("a locked program", escape), ("upload", upload), ("mathematics", mathematics)])?;
    Ok(format!("{parts}; {} conformance scripts", conformance()?))
}

const LOCKED: &str = "10 debug : on err gosub 30\r20 ? \"locked\" : wait 1 : goto 20\r30 return 20\rsave 1\r";

fn escape() -> Result<()> {
    let mut bench = Bench::whole()?;
    bench.paste(LOCKED)?;
    bench.restart("locked")?;
    bench.0.send("\x03");
    bench.0.run_for(500)?;
    ensure!(bench.0.take_text().matches("locked").count() >= 4, "the break key is not locked");
    for by_keypad in [false, true] {
        bench.restart("free\r\n")?;
        bench.0.run_for(1000)?;
        if by_keypad {
            bench.press("esc")?
        } else {
            bench.0.send("\x03")
        }
        let printed = bench.0.run_until(">", 1000)?;
        ensure!(printed == ">", "it has printed {printed:?}");
        bench.expect(&[("dir", "0*")])?;
    }
    // On a bare chip with nothing plugged in, noise must not pass for either key.
    let mut bench = Bench::bare()?;
    bench.paste(&LOCKED.replace("debug : ", ""))?;
    bench.0.pc().is_plugged_in = false;
    bench.restart("locked")?;
    bench.0.run_for(3000)?;
    let printed = bench.0.take_text();
    ensure!(printed.matches("locked").count() > 20 && !printed.contains("break"), "with noise it prints {printed:?}");
    Ok(())
}

/// The user presses reset when the command says so.
fn upload() -> Result<()> {
    let mut bench = Bench::whole()?;
    bench.paste(LOCKED)?;
    bench.restart("locked")?;
    let mut cable = Cable::to(bench.0)?;
    cable.resets = false;
    let script = "20 load \"second\"\n10 A = 6\n";
    let ended = cable.upload_with(script, "", &mut |count, bytes, chip| {
        if count == 24 && !bytes.is_empty() { chip.power_cycle() } else { Ok(()) }
    });
    ended?.says(0, &["reset button", "verified"])?;
    cable.upload("10 ? A * 7", "--name second")?.says(0, &["`run \"second\"` starts it"])?;
    cable.chip.send("1 ? \"on\" : wait 1 : goto 1\rrun\r");
    cable.chip.run_until("on\r\non", 1000)?;
    cable.upload("10 ? (", "")?.says(1, &["script.bas:1"])?;
    cable.chip.run_until("on\r\non", 1000)?;
    // The cable is pulled after the greeting.
    cable.chip.send("\x03#H3cac7787\r");
    cable.chip.run_until("#=3cac7787 0 0", 5000)?;
    cable.chip.run_until("on\r\non", 6000)?;
    let mut bench = Bench(cable.chip);
    bench.restart("42\r\n>")?;
    bench.expect(&[("dir", "0*  1  second")])
}

/// An AVR has functions of its own for these.
fn mathematics() -> Result<()> {
    Bench::bare()?.expect(&[
        ("? sin(pi / 6) : ? cos(100) : ? tan((-1)) : ? sin(1000000)", "0.5 0.86232 -1.55741 -0.34999"),
        ("? sqr(2) : ? sqr(0) : ? sqr(1522756) : ? 2 ^ 23 : ? 2 ^ (1 / 12)", "1.41421 0 1234 8388608 1.05946"),
        ("? (-2) ^ 3 : ? 10 ^ (-2) : ? 0 ^ 0 : ? 1.05 ^ 30 : ? 27 ^ (1 / 3)", "-8 0.01 1 4.32194 3"),
        ("? (-8) ^ 0.5", "error 13"),
        ("? 10 ^ 39", "error 19"),
    ])
}

/// Types each script in and runs it. The shell words an error differently, so only its number is compared.
fn conformance() -> Result<usize> {
    let (cases, mut differences) = (cases(root(), "pahl"), Vec::new());
    for case in &cases {
        let Bench(mut chip) = Bench::bare()?;
        let mut printed = String::new();
        for line in case.script.lines() {
            chip.send(format!("{line}\r"));
            chip.run_until("\r\n", 500)?;
            printed += chip.run_until(">", 500)?.trim_end_matches('>');
        }
        if printed.is_empty() {
            chip.send(format!("run\r{}", case.input.replace('\n', "\r")));
            chip.run_until("run\r\n", 500)?;
            printed = chip.run_until(">", 5000)?.trim_end_matches('>').replace("\r\n", "\n");
            printed = case.input.lines().fold(printed, |printed, echo| printed.replacen(&format!("{echo}\n"), "", 1));
        }
        let wanted = expected(root(), "pahl", case);
        let is_alike = match wanted.split_once(" at sourceline") {
            Some((start, _)) => printed.starts_with(&format!("{start}:")),
            None => printed == wanted,
        };
        differences.extend((!is_alike).then(|| format!("{}: {printed:?} instead of {wanted:?}", case.name)));
    }
    ensure!(differences.is_empty(), "{}", differences.join("\n"));
    Ok(cases.len())
}
