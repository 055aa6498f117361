//! `cargo xtask systems`: the tests on other systems and processors, each in an emulator.

mod windows;

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{
    checks::{self, Check},
    toolchain::{cross_tool, output_of, root},
};

const CHECKS: [(&str, Check); 6] = [
    ("x86-64 without SSE4.1", without_sse41),
    ("AArch64", aarch64),
    ("Windows checkout", windows::checkout),
    ("Windows command", windows::command),
    ("Windows console", windows::console),
    ("Windows library", windows::library),
];

pub fn check(only: &str) -> Result<()> {
    checks::run(&CHECKS, only)
}

/// One for each target, so that two can be built at once.
fn target_folder(target: &str) -> PathBuf {
    root().join("target/systems").join(target)
}

/// Whether the usual Rust has the target's standard library, as after `rustup target add`.
fn is_installed(target: &str) -> Result<bool> {
    let folder = output_of(Command::new("rustc").args(["--print", "target-libdir", "--target", target]))?;
    Ok(Path::new(folder.trim()).exists())
}

/// A command of cargo's for `target`, whose standard library is built too unless it is installed.
fn cargo_for(target: &str, command: &str) -> Result<Command> {
    let is_installed = is_installed(target)?;
    let mut cargo = if is_installed { Command::new("cargo") } else { cross_tool("cargo")? };
    cargo
        .current_dir(root())
        .env("CARGO_TARGET_DIR", target_folder(target))
        .args([command, "--quiet", "--target", target]);
    cargo.args((!is_installed).then_some("-Zbuild-std"));
    // They would double the time in an emulator.
    cargo.args(["--config", "profile.test.debug-assertions=false"]);
    Ok(cargo)
}

/// The variable that holds one of cargo's settings for a target.
fn setting(target: &str, name: &str) -> String {
    format!("CARGO_TARGET_{}_{name}", target.to_uppercase().replace('-', "_"))
}

/// Runs `cargo test`. A filter that has come to match nothing is a failure.
fn count_passed(cargo: &mut Command) -> Result<String> {
    let printed = output_of(cargo)?;
    let counts = printed.split("test result: ok. ").skip(1).map(|rest| rest.split(' ').next()?.parse::<u32>().ok());
    let count: u32 = counts.sum::<Option<_>>().context("the results cannot be read")?;
    ensure!(count > 0, "no test has run");
    Ok(format!("tests passed: {count}"))
}

fn without_sse41() -> Result<String> {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(root()).env(setting("x86_64-unknown-linux-gnu", "RUNNER"), "qemu-x86_64 -cpu qemu64");
    // With the whole workspace, this is the program that the other tests have built.
    count_passed(cargo.args(["test", "--quiet", "--workspace", "--test", "jit", "loops::"]))
}

fn aarch64() -> Result<String> {
    const TARGET: &str = "aarch64-unknown-linux-gnu";
    let mut cargo = cargo_for(TARGET, "test")?;
    cargo.env(setting(TARGET, "LINKER"), "aarch64-linux-gnu-gcc");
    cargo.env(setting(TARGET, "RUNNER"), "qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu");
    count_passed(cargo.args(["-p", "ubasic-jit-tests", "--test", "jit", "conformance::"]))
}
