//! The conformance suite on the chip, against the PC's snapshots.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use ubasic::{Arithmetic, Builder, Bundle};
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

/// Gives how many scripts ran on the chip. `greeting` is sent before each script's input.
fn suite(firmware: &Firmware, folder: &str, greeting: &str, mode: Mode, bits: u8) -> Result<usize> {
    let cases: Vec<Case> = cases(root(), folder).into_iter().filter(|case| case.runs_at(bits)).collect();
    let (mut runs, mut differences) = (0, Vec::new());
    for case in &cases {
        let script = match (mode, bits) {
            (Mode::Image, 16) => image::<i16>(case),
            (Mode::Image, _) => image::<i32>(case),
            _ => Ok(case.script.clone().into_bytes()),
        };
        // The PC refuses to make an image of a script with a mistake, so the chip never sees it.
        let Ok(script) = script else { continue };
        runs += 1;
        let output = harness::run(firmware, &script, format!("{greeting}{}\0\0", case.input).as_bytes())
            .map_or_else(|error| error.to_string(), |run| run.output);
        let wanted = expected(root(), folder, case);
        if output != wanted {
            differences.push(format!("{}: {output:?} instead of {wanted:?}", case.name));
        }
    }
    ensure!(differences.is_empty(), "{folder}, {mode:?}, {bits} bits:\n{}", differences.join("\n"));
    Ok(runs)
}

fn image<A: Arithmetic>(case: &Case) -> Result<Vec<u8>, ubasic::Error> {
    let mut hardware = Hardware::new(SimulatedBoard::new(), host::ACCESS);
    let builder = Builder::<A>::with_state(&mut hardware).limits(host::LIMITS);
    harness::image(&builder, Bundle::new(&mut host::programs(Text::Main(&case.script))))
}
