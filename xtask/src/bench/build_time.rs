//! `cargo xtask bench build`: how long the README's commands take from nothing.

use std::{path::Path, process::Command, time::Instant};

use anyhow::Result;

use crate::{
    copies::write_crate,
    toolchain::{output_of, root},
};

/// An empty program with clap, which makes times from different machines comparable.
const YARDSTICK: &str = r#"
    package = { name = "yardstick", edition = "2024" }
    dependencies.clap = { version = "4", features = ["derive"] }"#;

/// Without the time for downloads.
fn seconds(folder: &Path, arguments: &str) -> Result<f64> {
    let target = tempfile::tempdir()?;
    let cargo = |arguments: &str| {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", target.path());
        output_of(cargo.arg("--quiet").args(arguments.split(' ')))
    };
    cargo("fetch")?;
    let start = Instant::now();
    cargo(arguments).map(|_| start.elapsed().as_secs_f64())
}

pub fn run() -> Result<()> {
    let yardstick = tempfile::tempdir()?;
    write_crate(yardstick.path(), YARDSTICK, "fn main() {}")?;
    // Before and after, since the machine's speed drifts.
    let before = seconds(yardstick.path(), "build --release")?;
    let command = seconds(root(), "run -- run examples/scripts/maze.bas")?;
    let optimised = seconds(root(), "build --release")?;
    let unit = before.midpoint(seconds(yardstick.path(), "build --release")?);
    println!("| from nothing | seconds | target |\n| --- | --- | --- |");
    println!("| an empty crate with clap's `derive`, `--release` | {unit:.1} | |");
    println!("| `cargo run` | {command:.0}, or {:.1} times that | 6 times |", command / unit);
    println!(
        "| `cargo build --release`, as `cargo install` does | {optimised:.0}, or {:.1} times that | |",
        optimised / unit
    );
    println!("| `cargo test --workspace` | {:.0} | 240 |\n", seconds(root(), "test --workspace")?);
    Ok(())
}
