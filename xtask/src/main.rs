//! The project's chores. Everything on a chip runs in a simulator.

mod api;
mod bench;
mod c;
mod cable;
#[path = "../../tests/conformance/cases.rs"]
mod cases;
mod checks;
mod chips;
mod conformance;
mod copies;
mod deepest;
mod devices;
mod examples;
#[path = "../../tests/suites/media/fat.rs"]
mod fat;
mod firmware;
mod fuses;
mod gate;
mod generated;
mod harness;
#[path = "../../tests/conformance/host.rs"]
mod host;
mod layouts;
mod lints;
mod modern_shell;
mod new_dialect;
mod package;
mod pahl;
mod promises;
mod sd_card;
mod shells;
mod simulator;
mod size;
#[path = "../harness/src/slot.rs"]
mod slot;
mod stack;
mod systems;
#[path = "../../tests/suites/board/telegram.rs"]
mod telegram;
mod toolchain;
mod twins;
mod uploads;

use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use clap::Parser;

use firmware::Firmware;
use harness::Mode;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run a script at 16 bits on a simulated ATmega328P, and print its output and the cycles it took
    ChipRun {
        file: PathBuf,
        #[arg(long, value_enum, default_value = "compile")]
        mode: Mode,
        /// Also list the cycles spent in each function
        #[arg(long)]
        profile: bool,
    },
    /// Run the conformance suite and the example firmware on simulated chips, and the WebAssembly example
    Chips {
        /// Only the checks whose name has this text
        only: Option<String>,
    },
    /// Build libubasic_c.a for a chip, and put it in a folder with its headers and its linker script
    CLibrary {
        /// An AVR as in `-mmcu`, cortex-m0 to cortex-m7, or a Rust target such as thumbv7em-none-eabihf
        target: String,
        /// Those of docs/features.md, and a number type in place of `int`, between commas or blanks
        #[arg(default_value = "classic")]
        features: Vec<String>,
        /// In place of target/c-library/TARGET
        #[arg(long, short, value_name = "FOLDER")]
        output: Option<PathBuf>,
        /// Build this crate of words in Rust into it, which depends on ubasic and ubasic-c without their default features
        #[arg(long, value_name = "FOLDER")]
        with: Option<PathBuf>,
    },
    /// Build and run the C tests under the sanitizers, the CMake example, and hosts with words in both languages
    CHosts {
        /// Only the checks whose name has this text
        only: Option<String>,
    },
    /// Print the flash and RAM of each preset and what each feature adds, and fail over budget
    Size {
        /// Instead, list the symbols of the harness with these features
        #[arg(long, value_name = "FEATURES")]
        symbols: Option<String>,
        /// Leave out the features, which take minutes
        #[arg(long, conflicts_with = "symbols")]
        presets: bool,
    },
    /// Print the machine stack that a run takes on a PC with each mix of profiles, and fail over budget
    Stack,
    /// Run tests as a Windows build under Wine, and native code on other processors under QEMU
    Systems {
        /// Only the checks whose name has this text
        only: Option<String>,
    },
    /// Compare speed with Lua, LuaJIT, mlua, Rhai and the C interpreter
    Bench {
        /// Only this part
        only: Option<bench::Part>,
    },
    /// Run clippy on the firmware, for its own targets
    Clippy,
    /// Compare the public API with its snapshots
    Api {
        /// Write the snapshots anew
        #[arg(long)]
        accept: bool,
    },
    /// Install the command and depend on the library, from git and from their packages
    Package,
    /// Check the release's API, examples, docs and fixtures against today's crates and CHANGELOG.md
    Promises,
    /// Add the dialect of docs/new-dialect.md to a copy of the library, and run its example
    NewDialect,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::ChipRun { file, mode, profile } => {
            chip_run(&fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?, mode, profile)
        }
        Task::Chips { only } => chips::check(only.as_deref().unwrap_or_default()),
        Task::CLibrary { target, features, output, with } => {
            let folder = output.unwrap_or_else(|| toolchain::root().join("target/c-library").join(&target));
            c::library::build(&target, &features.join(","), with.as_deref(), &folder)?;
            println!("{} has libubasic_c.a, its headers and ubasic.x", folder.display());
            Ok(())
        }
        Task::CHosts { only } => c::hosts::check(only.as_deref().unwrap_or_default()),
        Task::Size { symbols: Some(features), .. } => size::list_symbols(&features),
        Task::Size { presets, .. } => size::check(presets),
        Task::Stack => stack::check(),
        Task::Systems { only } => systems::check(only.as_deref().unwrap_or_default()),
        Task::Bench { only } => bench::run(only),
        Task::Clippy => lints::clippy(),
        Task::Api { accept } => api::check(accept),
        Task::Promises => promises::check(),
        Task::NewDialect => new_dialect::check(),
        Task::Package => package::check(),
    }
}

/// A script that keeps to the words of the benchmarks runs on their firmware, so that the cycles are theirs.
fn chip_run(script: &[u8], mode: Mode, profile: bool) -> Result<()> {
    let script = if mode == Mode::Image { harness::preset_image(script)? } else { script.to_owned() };
    let mut firmware = Firmware::harness(&mode.features(harness::BENCHMARKS))?;
    let mut run = harness::run(&firmware, &script, b"")?;
    if run.output.contains("error 29 at") || run.output.contains("error 1 at") {
        firmware = Firmware::harness(&mode.features(harness::WHOLE_LANGUAGE))?;
        run = harness::run(&firmware, &script, b"")?;
    }
    println!(
        "{}{}cycles: {}",
        run.output,
        if run.output.is_empty() || run.output.ends_with('\n') { "" } else { "\n" },
        run.cycles
    );
    if profile {
        harness::profile(&firmware, &script)?.iter().for_each(|(cycles, function)| println!("{cycles:10}  {function}"));
    }
    anyhow::ensure!(!run.output.contains(" at sourceline: "), "the script has failed");
    Ok(())
}
