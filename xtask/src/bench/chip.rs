//! Exact cycles on the ATmega328P, beside those of the C interpreter.

use std::fs;

use anyhow::{Result, ensure};

use super::{PROGRAMS, chart::Panel, geometric_mean};
use crate::{
    firmware::Firmware,
    gate::with_slack,
    harness::{self, Mode},
    toolchain::root,
};

/// Those of bench/modern/chip.bas, on a firmware without a heap.
const MODERN_CYCLES: u64 = 1_875_718;

pub fn run() -> Result<Panel> {
    let portable = harness::BENCHMARKS.replace("ubasic/avr-assembly", "");
    let builds = [(Mode::Compile, harness::BENCHMARKS), (Mode::Compile, &portable), (Mode::Stream, &portable)];
    let firmwares: Vec<_> =
        builds.iter().map(|(mode, more)| Firmware::harness(&mode.features(more))).collect::<Result<_>>()?;
    let (mut gains, mut grown) = ([const { Vec::new() }; 3], Vec::new());
    println!("| program | C cycles | assembly | times fewer | portable | times fewer | streamed | times fewer |");
    println!("|{}", " --- |".repeat(8));
    for program in PROGRAMS {
        print!("| {} | {} |", program.name, program.c_cycles.map_or(String::new(), |cycles| cycles.to_string()));
        for ((firmware, gate), gains) in firmwares.iter().zip(program.gates.map(with_slack)).zip(&mut gains) {
            let run = harness::run(firmware, program.text()?.as_bytes(), b"")?;
            ensure!(run.output.trim() == program.checksum, "{} printed {:?}", program.name, run.output);
            let gain = program.c_cycles.map(|c_cycles| c_cycles as f64 / run.cycles as f64);
            print!(" {} | {} |", run.cycles, gain.map_or(String::new(), |gain| format!("{gain:.1}")));
            gains.extend(gain);
            grown.extend(
                (run.cycles > gate)
                    .then(|| format!("{} may take at most {gate} cycles, not {}", program.name, run.cycles)),
            );
        }
        println!();
    }
    let [assembly, portable, streamed] = gains.map(|gains| geometric_mean(&gains));
    println!("Geometric means: {assembly:.1}, {portable:.1} and {streamed:.1} times fewer.");
    println!("Targets: in assembly 40, and 25 on each; streamed, over 1.");
    let (cycles, gate) = (modern_cycles()?, with_slack(MODERN_CYCLES));
    println!("modern/chip: {} cycles without a heap, and {} with `fast`.\n", cycles[0], cycles[1]);
    grown.extend((cycles[0] > gate).then(|| format!("modern/chip may take at most {gate} cycles")));
    ensure!(grown.is_empty(), "{}", grown.join("\n"));
    Ok(Panel {
        title: "Classic dialect on a simulated ATmega328P: speed, where the C interpreter has 1",
        bars: vec![
            ("ubasic, assembly", assembly),
            ("ubasic, portable", portable),
            ("ubasic, streamed", streamed),
            ("uBasic-avr in C", 1.0),
        ],
    })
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
