//! `cargo xtask bench`: speed beside the peers. docs/performance.md has the method and the figures.

mod build_time;
mod chart;
mod chip;
mod editor;
mod growth;
mod pc;
mod waits;

use std::{fs, process::Command, time::Instant};

use anyhow::{Result, ensure};

use crate::toolchain::{output_of, root};

struct Program {
    name: &'static str,
    checksum: &'static str,
    /// Enough for about half a second of Lua.
    repetitions: u32,
    /// The cycles of uBasic-avr revision 64, where it was measured.
    c_cycles: Option<u64>,
    /// Our cycles: in assembly, portable and streamed. More than the slack above them is a regression.
    gates: [u64; 3],
}

#[rustfmt::skip]
const PROGRAMS: &[Program] = &[
    Program { name: "gcd", checksum: "1198", repetitions: 15_000, c_cycles: Some(23_088_494), gates: [533_672, 956_255, 5_751_988] },
    Program { name: "gosub", checksum: "1650", repetitions: 10_000, c_cycles: Some(21_169_141), gates: [433_703, 787_174, 5_298_329] },
    Program { name: "loops", checksum: "10000", repetitions: 15_000, c_cycles: Some(24_082_581), gates: [492_274, 955_328, 3_938_696] },
    Program { name: "sieve", checksum: "46", repetitions: 60_000, c_cycles: Some(7_049_282), gates: [209_552, 344_052, 1_835_336] },
    Program { name: "sort", checksum: "10300", repetitions: 12_000, c_cycles: Some(20_102_289), gates: [639_812, 1_184_794, 4_146_975] },
    Program { name: "collatz", checksum: "124", repetitions: 2_000, c_cycles: None, gates: [3_714_928, 7_429_398, 29_180_190] },
    Program { name: "matrix", checksum: "5200", repetitions: 60_000, c_cycles: None, gates: [245_539, 403_340, 774_875] },
    Program { name: "states", checksum: "1002", repetitions: 15_000, c_cycles: None, gates: [355_132, 905_119, 1_527_656] },
];

const ROUNDS: usize = 9;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Part {
    /// The command beside Lua and LuaJIT
    Pc,
    /// The same for the modern dialect
    Modern,
    /// Exact cycles beside the C interpreter, which fail if they have grown
    Chip,
    /// What `--jit` costs short scripts, and very long ones
    Waits,
    /// Host calls and starts beside mlua and Rhai; fuel and growth
    Embedded,
    /// A long script beside a short one: streamed, in the shell, and compiling the modern dialect
    Growth,
    /// How long the language server takes over 5,000 lines
    Editor,
    /// The README's commands from nothing, beside an empty crate
    Build,
}

pub fn run(only: Option<Part>) -> Result<()> {
    let (is_wanted, mut panels) = (|part| only.is_none_or(|only| only == part), Vec::new());
    for (part, measure) in [(Part::Pc, pc::classic as fn() -> _), (Part::Modern, pc::modern), (Part::Chip, chip::run)] {
        panels.extend(is_wanted(part).then(measure).transpose()?);
    }
    if only.is_none() {
        chart::draw(&panels)?;
    }
    let others = [
        (Part::Waits, waits::run as fn() -> Result<()>),
        (Part::Embedded, embedded),
        (Part::Growth, || growth::run().and_then(|()| growth::compiling())),
        (Part::Editor, editor::run),
        (Part::Build, build_time::run),
    ];
    others.into_iter().filter(|&(part, _)| is_wanted(part)).try_for_each(|(_, measure)| measure())
}

impl Program {
    fn text(&self) -> Result<String> {
        Ok(fs::read_to_string(root().join(format!("bench/{}.bas", self.name)))?)
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// In milliseconds. Taking turns spreads a busy moment of the machine over all the commands.
pub fn best_times<const N: usize>(mut commands: [Command; N], checksum: &str) -> Result<[f64; N]> {
    let mut best = [f64::MAX; N];
    for turn in (0..N).cycle().take(ROUNDS * N) {
        let (printed, time) = timed(&mut commands[turn])?;
        best[turn] = best[turn].min(time);
        ensure!(printed.trim() == checksum, "{:?} printed {printed:?} instead of {checksum}", commands[turn]);
    }
    Ok(best)
}

/// What a command prints, and its milliseconds.
fn timed(command: &mut Command) -> Result<(String, f64)> {
    let start = Instant::now();
    Ok((output_of(command)?, start.elapsed().as_secs_f64() * 1000.0))
}

fn embedded() -> Result<()> {
    let mut cargo = Command::new("cargo");
    println!("{}", output_of(cargo.current_dir(root().join("bench/peers")).args(["run", "--quiet", "--release"]))?);
    Ok(())
}
