//! `cargo xtask chips`: firmware, checked from outside the chip.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{
    c,
    checks::{self, Check},
    conformance,
    copies::{copy_files, edit_manifest, use_checkout},
    examples,
    firmware::Firmware,
    generated,
    harness::{self, Mode},
    layouts, modern_shell, pahl, sd_card, shells,
    toolchain::{CrossCrate, cross_target, firmware_examples, output_of, root},
    twins, uploads,
};

const CHECKS: &[(&str, Check)] = &[
    ("classic conformance", conformance::classic),
    ("tiny and extras conformance", conformance::extras),
    ("modern conformance", conformance::modern),
    ("float conformance", conformance::floats),
    ("modern generated programs", generated::without_a_heap),
    ("assembly conformance", conformance::assembly),
    ("assembly against the portable loop", twins::check),
    ("assembly division", twins::division),
    ("deep nesting", deep_nesting),
    ("image firmware", examples::image),
    ("modern firmware", examples::modern),
    ("compiler firmware", examples::compiler),
    ("loader firmware", uploads::loader),
    ("upload after the first loader", uploads::first_loader),
    ("upload to a shell", uploads::shell),
    ("upload to a modern shell", modern_shell::check),
    ("upload as the docs tell", uploads::walkthrough),
    ("monitor", uploads::monitor),
    ("classic shell firmware", shells::classic),
    ("tiny shell firmware", shells::tiny),
    ("a shell with more statics", shells::with_statics),
    ("pahl shell firmware", pahl::shell),
    ("pahl-devices", pahl::devices),
    ("sd-card", sd_card::check),
    ("Cortex-M0 firmware", layouts::cortex_m0),
    ("RISC-V firmware", layouts::risc_v),
    ("AVR layouts", layouts::avr),
    ("own layouts", layouts::own_layouts),
    ("ESP-IDF layout", layouts::esp_idf),
    ("C example on the ATmega328P", c::chips::atmega328p),
    ("C hardware words", c::chips::hardware_words),
    ("C image", c::chips::image),
    ("C words past 64 KiB", c::chips::large_avr),
    ("C on the Cortex-M0", c::chips::cortex_m0),
    ("WebAssembly", wasm),
    ("examples copied out", copied_out),
];

pub fn check(only: &str) -> Result<()> {
    checks::run(CHECKS, only)
}

/// However deep a script nests, the stack stays where it is at the limit.
fn deep_nesting() -> Result<String> {
    let classic = deepest_stack(&Firmware::harness(&Mode::Compile.features(harness::WHOLE_LANGUAGE))?, b"")?;
    let extras = deepest_stack(&Firmware::large_harness(&Mode::Compile.features("extras"))?, b"c")?;
    Ok(format!(
        "error 26, with at most {classic} bytes of stack, or {extras} with the extras, the lent memory included"
    ))
}

fn deepest_stack(firmware: &Firmware, greeting: &[u8]) -> Result<usize> {
    let mut peak = 0;
    for opening in ["(", "-(1+2*", "a(", "abs(", "half ", "call(\"half\",", "(a=1 or ", "1:if a=0 then a="] {
        let [shallow, deep] = [8, 1000 / opening.len()]
            .map(|depth| harness::run(firmware, format!("a={}", opening.repeat(depth)).as_bytes(), greeting));
        let (shallow, deep) = (shallow?, deep?);
        ensure!(
            deep.output.starts_with("error 26 ") && deep.peak_stack == shallow.peak_stack,
            "{opening} gives {}",
            deep.output
        );
        peak = peak.max(deep.peak_stack);
    }
    Ok(peak)
}

fn wasm() -> Result<String> {
    let folder = root().join("examples/wasm");
    CrossCrate::at(&folder)?.build_as_it_is()?;
    let module = cross_target().join("wasm32-unknown-unknown/release/wasm.wasm");
    let printed = output_of(Command::new("node").arg(folder.join("run.mjs")).arg(module)).context("this needs node")?;
    ensure!(printed == "27 42\n", "it printed {printed:?}");
    Ok("runs under node".to_owned())
}

/// Outside the workspace, each must bring all that it needs.
fn copied_out() -> Result<String> {
    let examples = firmware_examples(root())?;
    for example in &examples {
        let copy = tempfile::tempdir()?;
        copy_files(&example.strip_prefix(root())?.to_string_lossy(), copy.path())?;
        edit_manifest(copy.path(), use_checkout)?;
        CrossCrate::at(copy.path())?.build_as_it_is()?;
    }
    Ok(format!("all {} build", examples.len()))
}
