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
    for (&mode, kind) in Mode::value_variants().iter().flat_map(|mode| [(mode, "16"), (mode, "32")]) {
        let firmware =
            Firmware::harness(&mode.features(if kind == "16" { "conformance" } else { "conformance int32" }))?;
        runs += suite(&firmware, "classic", "", mode, kind)?;
    }
    Ok(format!("{runs} runs"))
}

/// The whole classic dialect, and the tiny dialect.
pub fn extras() -> Result<String> {
    let mut runs = 0;
    for (mode, kind, features) in
        [(Mode::Compile, "16", "extras"), (Mode::Stream, "32", "extras int32 ubasic/error-details")]
    {
        let firmware = Firmware::large_harness(&mode.features(features))?;
        for (folder, greeting) in [("classic", "c"), ("extras", "c"), ("tiny", "t")] {
            runs += suite(&firmware, folder, greeting, mode, kind)?;
        }
    }
    Ok(format!("{runs} runs"))
}

/// The same scripts on the inner loop in assembly: all from RAM, and the classic ones from flash too.
pub fn assembly() -> Result<String> {
    let mut runs = 0;
    for (mode, name) in [(Mode::Compile, "run_in_ram"), (Mode::Image, "run_in_flash")] {
        let firmware = Firmware::harness(&mode.features("conformance ubasic/avr-assembly"))?;
        ensure!(firmware.has_symbol(name), "the firmware lacks {name}");
        runs += suite(&firmware, "classic", "", mode, "16")?;
    }
    let firmware = Firmware::large_harness(&Mode::Compile.features("extras ubasic/avr-assembly"))?;
    runs += suite(&firmware, "extras", "c", Mode::Compile, "16")? + suite(&firmware, "tiny", "t", Mode::Compile, "16")?;
    Ok(format!("{runs} runs"))
}

/// Images of format 2: with all that they can use, and with the arrays of a firmware that has no heap.
pub fn modern() -> Result<String> {
    let (mut runs, mut lean_runs) = (0, 0);
    for (kind, width) in [("16", ""), ("32", "int32")] {
        runs += whole_modern(kind, width)?;
        let lean = Firmware::harness(&harness::with_basics(&format!("{} {width}", harness::MODERN_WITHOUT_HEAP)))?;
        ensure!(!lean.has_symbol("Heap"), "the lean firmware has a heap");
        lean_runs += suite(&lean, "modern", "", Mode::Image, kind)?;
    }
    ensure!(lean_runs * 2 > runs, "the lean firmware has run only {lean_runs} scripts");
    Ok(format!("{runs} runs, and {lean_runs} without a heap"))
}

/// On a PC, floats are printed and errors are detailed by `core::fmt`.
pub fn floats() -> Result<String> {
    let runs = whole_modern("f32", "f32 ubasic/error-details")?;
    // No ATmega that the simulator has holds the modern dialect's functions in `f64`.
    let wide = Firmware::large_harness(&Mode::Compile.features("f64"))?;
    ensure!(!wide.has_symbol("core::fmt"), "the firmware for `f64` links core::fmt");
    let printed = harness::run(&wide, b"1 print 1.5, 0-1/3, 0.1+0.2, 1/4000000000", b"")?.output;
    ensure!(printed == "1.5 -0.3333333333333333 0.30000000000000004 2.5e-10\n", "with `f64`, it prints {printed:?}");
    Ok(format!("{runs} runs"))
}

fn whole_modern(kind: &str, features: &str) -> Result<usize> {
    let whole = harness::with_basics(&format!("modern conformance ubasic/strings ubasic/trapping {features}"));
    suite(&Firmware::large_harness(&whole)?, "modern", "", Mode::Image, kind)
}

/// Gives how many scripts ran on the chip. `greeting` is sent before each script's input, and `kind` names the number type.
fn suite(firmware: &Firmware, folder: &str, greeting: &str, mode: Mode, kind: &str) -> Result<usize> {
    ensure!(!firmware.has_symbol("core::fmt"), "the firmware links core::fmt, which prints garbage on AVR");
    let cases: Vec<Case> = cases(root(), folder).into_iter().filter(|case| case.runs_with(kind)).collect();
    let dialect = if folder == "modern" { Dialect::Modern } else { Dialect::Classic };
    let may_refuse = folder == "modern" && firmware.chip == "atmega328p";
    let (mut runs, mut differences) = (0, Vec::new());
    for case in &cases {
        let script = match (mode, kind) {
            (Mode::Image, "16") => image::<i16>(case, dialect),
            (Mode::Image, "f32") => image::<f32>(case, dialect),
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
    ensure!(differences.is_empty(), "{folder}, {mode:?}, {kind}:\n{}", differences.join("\n"));
    Ok(runs)
}

fn image<A: Arithmetic>(case: &Case, dialect: Dialect) -> Result<Vec<u8>, ubasic::Error> {
    let mut hardware = Hardware::new(SimulatedBoard::new(), host::ACCESS);
    let builder = Builder::<A>::with_state(&mut hardware).dialect(dialect).limits(host::LIMITS);
    harness::image(&builder, Bundle::new(&mut host::programs(Text::Main(&case.script))))
}
