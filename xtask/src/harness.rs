//! Runs scripts on the harness firmware.

use std::collections::HashMap;

use anyhow::Result;
use ubasic::{Arithmetic, Builder, LineTable, Source, tools::Manifest};

use crate::{firmware::Firmware, simulator::Simulator};

/// Far more than any script here needs; a firmware that is lost would run for ever.
const MOST_CYCLES: u64 = 200_000_000;

/// The features that the C interpreter had when it was measured, and those for speed.
pub const BENCHMARKS: &str = "ubasic/arrays ubasic/data input ubasic/fast ubasic/avr-assembly";
pub const WHOLE_LANGUAGE: &str =
    "ubasic/classic input ubasic/fast ubasic/avr-assembly ubasic/lenient-text ubasic/error-texts";
pub const MODERN_WITHOUT_HEAP: &str = "modern ubasic/arrays ubasic/data ubasic/rand input ubasic/error-texts";

#[derive(Clone, Copy, PartialEq, Eq, Debug, clap::ValueEnum)]
pub enum Mode {
    Compile,
    Stream,
    Image,
}

impl Mode {
    /// The harness's features for this mode and `more`.
    pub fn features(self, more: &str) -> String {
        with_basics(&format!("{self:?} {more}").to_lowercase())
    }
}

/// Adds what every preset has: `print`, the bit operators and one host call.
pub fn with_basics(features: &str) -> String {
    format!("{features} call ubasic/print ubasic/xor ubasic/shifts")
}

pub struct Run {
    pub output: String,
    pub cycles: u64,
    pub peak_stack: usize,
}

/// Runs a script or an image from reset to halt.
pub fn run(harness: &Firmware, script: &[u8], input: &[u8]) -> Result<Run> {
    let mut chip = Simulator::undisturbed(&harness.with_script(script)?)?;
    chip.send(input);
    chip.run_to_halt(MOST_CYCLES)?;
    Ok(Run { output: chip.take_text(), cycles: chip.cycles(), peak_stack: chip.peak_stack() })
}

/// The cycles spent in each function, most first.
pub fn profile(harness: &Firmware, script: &[u8]) -> Result<Vec<(u64, String)>> {
    let mut chip = Simulator::undisturbed(&harness.with_script(script)?)?;
    let mut by_address = HashMap::<u64, u64>::new();
    while chip.cycles() < MOST_CYCLES {
        let (address, before) = (chip.program_counter(), chip.cycles());
        if !chip.step()? {
            break;
        }
        *by_address.entry(address.into()).or_default() += chip.cycles() - before;
    }
    let spent = |start: u64, size: u64| (start..start + size).filter_map(|address| by_address.get(&address)).sum();
    let mut functions: Vec<_> =
        harness.symbols.iter().map(|symbol| (spent(symbol.address, symbol.size), symbol.name.clone())).collect();
    functions.retain(|&(cycles, _)| cycles > 0);
    functions.sort_by(|first, second| second.cmp(first));
    Ok(functions)
}

/// Compiles an image for the harness's presets, whose one word is `half`.
pub fn preset_image(script: &[u8]) -> Result<Vec<u8>> {
    let manifest: Manifest = "ubasic-manifest 1\ndialect 1\nnumber 1\nfeatures 16777215\nword half:FNN\nend".parse()?;
    Ok(image(&Builder::<i16>::new().host(&manifest), script)?)
}

pub fn image<A: Arithmetic, S: 'static>(
    builder: &Builder<'_, A, S>,
    script: impl Source,
) -> Result<Vec<u8>, ubasic::Error> {
    let mut image = Vec::new();
    builder.write_image(script, &mut vec![0; 1 << 16], LineTable::Keep, &mut image)?;
    Ok(image)
}
