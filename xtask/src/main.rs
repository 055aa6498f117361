//! The project's chores. Everything on a chip runs in a simulator.
#![allow(dead_code)]

mod firmware;
mod harness;
mod simulator;
#[path = "../harness/src/slot.rs"]
mod slot;
mod toolchain;

use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use firmware::Firmware;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run a script at 16 bits on a simulated ATmega328P, and print its output and the cycles it took.
    ChipRun {
        file: PathBuf,
        #[arg(long, value_enum, default_value = "compile")]
        mode: Mode,
        /// Also list the cycles spent in each function.
        #[arg(long)]
        profile: bool,
    },
    Sym { features: String },
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, ValueEnum)]
enum Mode {
    Compile,
    Stream,
    Image,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::ChipRun { file, mode, profile } => {
            let script = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
            chip_run(script, mode, profile)
        }
        Task::Sym { features } => {
            let f = Firmware::harness(&features)?;
            for s in &f.symbols { println!("{:6} {}", s.size, s.name); }
            println!("flash {} static {}", f.flash.len() - slot::SCRIPT_FLASH, f.static_ram);
            Ok(())
        }
    }
}

fn chip_run(script: Vec<u8>, mode: Mode, profile: bool) -> Result<()> {
    let (features, script) = match mode {
        Mode::Compile => (harness::FAST, script),
        Mode::Stream => (harness::STREAMING, script),
        Mode::Image => (harness::VM_ONLY, harness::preset_image(&script)?),
    };
    let firmware = Firmware::harness(features)?;
    let run = harness::run(&firmware, &script, b"")?;
    println!("{}cycles: {} stack {}", run.output, run.cycles, run.peak_stack + firmware.static_ram - slot::SCRIPT_MEMORY);
    if profile {
        harness::profile(&firmware, &script)?.iter().for_each(|(cycles, function)| println!("{cycles:10}  {function}"));
    }
    Ok(())
}
