//! `cargo xtask bench`: speed beside the peers. docs/performance.md has the method and the figures.

use std::{fs, process::Command, time::Instant};

use anyhow::{Result, ensure};

use crate::{
    build_time,
    firmware::Firmware,
    gate::with_slack,
    growth,
    harness::{self, Mode},
    toolchain::{output_of, release_command, root},
};

struct Program {
    name: &'static str,
    checksum: &'static str,
    /// Enough for about half a second of Lua.
    repetitions: u32,
    /// The cycles of uBasic-avr revision 64, where it was measured.
    c_cycles: Option<u64>,
    /// Our cycles, compiled and streamed. More than the slack above them is a regression.
    gates: [u64; 2],
}

#[rustfmt::skip]
const PROGRAMS: &[Program] = &[
    Program { name: "gcd", checksum: "1198", repetitions: 15_000, c_cycles: Some(23_088_494), gates: [956_255, 5_751_988] },
    Program { name: "gosub", checksum: "1650", repetitions: 10_000, c_cycles: Some(21_169_141), gates: [787_174, 5_298_329] },
    Program { name: "loops", checksum: "10000", repetitions: 15_000, c_cycles: Some(24_082_581), gates: [955_328, 3_938_696] },
    Program { name: "sieve", checksum: "46", repetitions: 60_000, c_cycles: Some(7_049_282), gates: [344_052, 1_835_336] },
    Program { name: "sort", checksum: "10300", repetitions: 12_000, c_cycles: Some(20_102_289), gates: [1_184_794, 4_146_975] },
    Program { name: "collatz", checksum: "124", repetitions: 2_000, c_cycles: None, gates: [7_429_398, 29_180_190] },
    Program { name: "matrix", checksum: "5200", repetitions: 60_000, c_cycles: None, gates: [403_340, 774_875] },
    Program { name: "states", checksum: "1002", repetitions: 15_000, c_cycles: None, gates: [905_119, 1_527_656] },
];

/// Those in bench/modern, with their checksums.
const MODERN: &[(&str, &str)] = &[
    ("fibonacci", "9227465"),
    ("bodies", "-160472"),
    ("spectral", "1274224115"),
    ("sieve", "9592"),
    ("quicksort", "161917788"),
    ("strings", "5955760"),
];

/// Those of bench/modern/chip.bas, on a firmware without a heap.
const MODERN_CYCLES: u64 = 1_875_718;

const ROUNDS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Part {
    /// The command beside Lua and LuaJIT
    Pc,
    /// The modern dialect beside Lua, and how its compiler's time grows
    Modern,
    /// Exact cycles beside the C interpreter, which fail if they have grown
    Chip,
    /// Host calls and starts beside mlua and Rhai; fuel and growth
    Embedded,
    /// A long script beside a short one, streamed and in the shell
    Growth,
    /// The README's commands from nothing, beside an empty crate
    Build,
}

pub fn run(only: Option<Part>) -> Result<()> {
    let parts = [
        (Part::Pc, pc as fn() -> Result<()>),
        (Part::Modern, || modern().and_then(|()| growth::compiling())),
        (Part::Embedded, embedded),
        (Part::Growth, growth::run),
        (Part::Chip, chip),
        (Part::Build, build_time::run),
    ];
    parts.into_iter().filter(|&(part, _)| only.is_none_or(|only| only == part)).try_for_each(|(_, measure)| measure())
}

impl Program {
    fn text(&self) -> Result<String> {
        Ok(fs::read_to_string(root().join(format!("bench/{}.bas", self.name)))?)
    }

    fn check(&self, printed: &str) -> Result<()> {
        ensure!(printed.trim() == self.checksum, "{} printed {printed:?} instead of {}", self.name, self.checksum);
        Ok(())
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// In milliseconds. Taking turns spreads a busy moment of the machine over all the commands.
pub fn best_times<const N: usize>(mut commands: [Command; N], checksum: &str) -> Result<[f64; N]> {
    let mut best = [f64::MAX; N];
    for turn in (0..N).cycle().take(ROUNDS * N) {
        let start = Instant::now();
        let printed = output_of(&mut commands[turn])?;
        best[turn] = best[turn].min(start.elapsed().as_secs_f64() * 1000.0);
        ensure!(printed.trim() == checksum, "{:?} printed {printed:?} instead of {checksum}", commands[turn]);
    }
    Ok(best)
}

fn modern() -> Result<()> {
    let (ubasic, mut ratios) = (release_command()?, Vec::new());
    println!("| program | ubasic, ms | lua5.4, ms | of Lua's time |\n|{}", " --- |".repeat(4));
    for (name, checksum) in MODERN {
        let mut commands = [ubasic.clone(), "lua5.4".into()].map(Command::new);
        commands[0].arg("run").arg(root().join(format!("bench/modern/{name}.bas")));
        commands[1].arg(root().join(format!("bench/modern/{name}.lua")));
        let [ours, lua] = best_times(commands, checksum)?;
        println!("| {name} | {ours:.0} | {lua:.0} | {:.2} |", ours / lua);
        ratios.push(ours / lua);
    }
    println!(
        "Geometric mean: {:.2} of Lua's time. Targets: that below 1, and each below 1.25.\n",
        geometric_mean(&ratios)
    );
    Ok(())
}

fn pc() -> Result<()> {
    let ubasic = release_command()?;
    let (script, mut ratios) = (root().join("target/bench.bas"), Vec::new());
    println!("| program | ubasic, ms | lua5.4, ms | luajit -joff, ms | of Lua's time | of LuaJIT's |");
    println!("|{}", " --- |".repeat(6));
    for program in PROGRAMS {
        let (count, twin) = (program.repetitions.to_string(), root().join(format!("bench/{}.lua", program.name)));
        fs::write(&script, program.text()?.replacen("n=1", &format!("n={count}"), 1))?;
        let mut commands = [ubasic.clone(), "lua5.4".into(), "luajit".into()].map(Command::new);
        commands[0].arg("run").arg(&script);
        commands[1].arg(&twin).arg(&count);
        commands[2].arg("-joff").arg(&twin).arg(&count);
        let [ours, lua, luajit] = best_times(commands, program.checksum)?;
        let (of_lua, of_luajit) = (ours / lua, ours / luajit);
        println!("| {} | {ours:.0} | {lua:.0} | {luajit:.0} | {of_lua:.2} | {of_luajit:.2} |", program.name);
        ratios.push(of_luajit);
    }
    println!(
        "Geometric mean: {:.2} of LuaJIT's time. Targets: that, and each of Lua's, below 1.\n",
        geometric_mean(&ratios)
    );
    Ok(())
}

fn embedded() -> Result<()> {
    let mut cargo = Command::new("cargo");
    println!("{}", output_of(cargo.current_dir(root().join("bench/peers")).args(["run", "--quiet", "--release"]))?);
    Ok(())
}

fn chip() -> Result<()> {
    let firmware = |mode: Mode| Firmware::harness(&mode.features(harness::BENCHMARKS));
    let (compiling, streaming) = (firmware(Mode::Compile)?, firmware(Mode::Stream)?);
    let (mut gains, mut grown) = (Vec::new(), Vec::new());
    println!("| program | C cycles | compiled | times fewer | streamed | times fewer |\n|{}", " --- |".repeat(6));
    for program in PROGRAMS {
        let cycles = |firmware: &Firmware| -> Result<u64> {
            let run = harness::run(firmware, program.text()?.as_bytes(), b"")?;
            program.check(&run.output).map(|()| run.cycles)
        };
        let (name, compiled, streamed) = (program.name, cycles(&compiling)?, cycles(&streaming)?);
        if let Some(c_cycles) = program.c_cycles {
            let [gain, streamed_gain] = [compiled, streamed].map(|ours| c_cycles as f64 / ours as f64);
            println!("| {name} | {c_cycles} | {compiled} | {gain:.1} | {streamed} | {streamed_gain:.1} |");
            gains.push(gain);
        } else {
            println!("| {name} | | {compiled} | | {streamed} | |");
        }
        let most = program.gates.map(with_slack);
        if compiled > most[0] || streamed > most[1] {
            grown.push(format!("{name} may take at most {most:?} cycles"));
        }
    }
    println!(
        "Geometric mean, compiled: {:.1} times fewer. Targets: 25, and 15 on each; streamed, over 1.",
        geometric_mean(&gains)
    );
    let (cycles, gate) = (modern_cycles()?, with_slack(MODERN_CYCLES));
    println!("modern/chip: {} cycles without a heap, and {} with `fast`.", cycles[0], cycles[1]);
    grown.extend((cycles[0] > gate).then(|| format!("modern/chip may take at most {gate} cycles")));
    ensure!(grown.is_empty(), "{}", grown.join("\n"));
    Ok(())
}

fn modern_cycles() -> Result<[u64; 2]> {
    let image = harness::preset_image(&fs::read(root().join("bench/modern/chip.bas"))?)?;
    let cycles = |more: &str| -> Result<u64> {
        let run = harness::run(
            &Firmware::harness(&harness::with_basics(&format!("modern ubasic/arrays {more}")))?,
            &image,
            b"",
        )?;
        ensure!(run.output.trim() == "7229", "modern/chip printed {:?}", run.output);
        Ok(run.cycles)
    };
    Ok([cycles("")?, cycles("ubasic/fast")?])
}
