//! The conformance suite on the chip, against the PC's snapshots.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use ubasic::{Arithmetic, Builder, Bundle, Dialect};
use ubasic_avr::{Hardware, SimulatedBoard};

use crate::{
    cases::{Case, Text, cases, expected},
    firmware::Firmware,
    harness::{self, Mode},
    host,
    toolchain::root,
};

ubasic_avr::words!(Hardware<SimulatedBoard>);

pub fn classic() -> Result<String> {
    let mut runs = 0;
    for (&mode, bits) in Mode::value_variants().iter().flat_map(|mode| [(mode, 16), (mode, 32)]) {
        let firmware = Firmware::harness(&mode.features(if bits == 16 { "conformance" } else { "conformance int32" }))?;
        runs += suite(&firmware, "classic", "", mode, bits)?;
    }
    Ok(format!("{runs} runs"))
}

/// What the classic dialect has beyond the `classic` feature, and the tiny dialect.
pub fn extras() -> Result<String> {
    let mut runs = 0;
    for (mode, bits, features) in [(Mode::Compile, 16, "extras"), (Mode::Stream, 32, "extras int32")] {
        let firmware = Firmware::large_harness(&mode.features(features))?;
        runs += suite(&firmware, "extras", "c", mode, bits)? + suite(&firmware, "tiny", "t", mode, bits)?;
    }
    Ok(format!("{runs} runs"))
}

/// The same scripts on the inner loop in assembly: all from RAM, and the classic ones from flash too.
pub fn assembly() -> Result<String> {
    let mut runs = 0;
    for (mode, name) in [(Mode::Compile, "run_in_ram"), (Mode::Image, "run_in_flash")] {
        let firmware = Firmware::harness(&mode.features("conformance ubasic/avr-assembly"))?;
        ensure!(firmware.has_symbol(name), "the firmware lacks {name}");
        runs += suite(&firmware, "classic", "", mode, 16)?;
    }
    let firmware = Firmware::large_harness(&Mode::Compile.features("extras ubasic/avr-assembly"))?;
    runs += suite(&firmware, "extras", "c", Mode::Compile, 16)? + suite(&firmware, "tiny", "t", Mode::Compile, 16)?;
    Ok(format!("{runs} runs"))
}

/// Images of format 2: with all that they can use, and with the arrays of a firmware that has no heap.
pub fn modern() -> Result<String> {
    let (mut runs, mut lean_runs) = (0, 0);
    for (bits, width) in [(16, ""), (32, "int32")] {
        let whole = harness::with_basics(&format!("modern conformance ubasic/strings ubasic/trapping {width}"));
        runs += suite(&Firmware::large_harness(&whole)?, "modern", "", Mode::Image, bits)?;
        let lean = Firmware::harness(&harness::with_basics(&format!("{} {width}", harness::MODERN_WITHOUT_HEAP)))?;
        ensure!(!lean.has_symbol("Heap"), "the lean firmware has a heap");
        lean_runs += suite(&lean, "modern", "", Mode::Image, bits)?;
    }
    ensure!(lean_runs * 2 > runs, "the lean firmware has run only {lean_runs} scripts");
    Ok(format!("{runs} runs, and {lean_runs} without a heap"))
}

/// Gives how many scripts ran on the chip. `greeting` is sent before each script's input.
fn suite(firmware: &Firmware, folder: &str, greeting: &str, mode: Mode, bits: u8) -> Result<usize> {
    let cases: Vec<Case> = cases(root(), folder).into_iter().filter(|case| case.runs_with(&bits.to_string())).collect();
    let dialect = if folder == "modern" { Dialect::Modern } else { Dialect::Classic };
    let may_refuse = folder == "modern" && firmware.chip == "atmega328p";
    let (mut runs, mut differences) = (0, Vec::new());
    for case in &cases {
        let script = match (mode, bits) {
            (Mode::Image, 16) => image::<i16>(case, dialect),
            (Mode::Image, _) => image::<i32>(case, dialect),
            _ => Ok(case.script.clone().into_bytes()),
        };
        // The PC refuses to make an image of a script with a mistake, so the chip never sees it.
        let Ok(script) = script else { continue };
        let output = harness::run(firmware, &script, format!("{greeting}{}\0\0", case.input).as_bytes())
            .map_or_else(|error| error.to_string(), |run| run.output);
        // It lacks a feature or a word.
        if may_refuse && ["error 29 ", "error 42 "].iter().any(|refusal| output.starts_with(refusal)) {
            continue;
        }
        runs += 1;
        let wanted = expected(root(), folder, case);
        if output != wanted {
            differences.push(format!("{}: {output:?} instead of {wanted:?}", case.name));
        }
    }
    ensure!(differences.is_empty(), "{folder}, {mode:?}, {bits} bits:\n{}", differences.join("\n"));
    Ok(runs)
}

fn image<A: Arithmetic>(case: &Case, dialect: Dialect) -> Result<Vec<u8>, ubasic::Error> {
    let mut hardware = Hardware::new(SimulatedBoard::new(), host::ACCESS);
    let builder = Builder::<A>::with_state(&mut hardware).dialect(dialect).limits(host::LIMITS);
    harness::image(&builder, Bundle::new(&mut host::programs(Text::Main(&case.script))))
}
