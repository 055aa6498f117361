//! `cargo xtask promises`: what was written for the release still works, and what it has stored still opens.

use std::{collections::BTreeSet, fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::{
    api,
    copies::{CRATES, cargo, edit_manifest, git, set_members, use_checkout},
    toolchain::{CrossCrate, firmware_examples, output_of, root},
};

pub const FIRST_RELEASE: &str = "ad7dce6";

pub fn check() -> Result<()> {
    let commit = fs::read_to_string(root().join(".ci/released"))?;
    let (commit, folder) = (commit.trim(), tempfile::tempdir()?);
    let release = folder.path();
    export(commit, release).context("this needs the released commit, which a shallow clone lacks")?;
    fixtures(commit)?;
    snapshots(commit)?;
    semver(release)?;
    hosts_and_docs(release)?;
    firmware(release)
}

pub fn export(commit: &str, folder: &Path) -> Result<()> {
    let archive = folder.join("release.tar");
    git(&["archive", "--output", &archive.to_string_lossy(), commit])?;
    output_of(Command::new("tar").current_dir(folder).arg("-xf").arg(archive)).map(drop)
}

/// The tests open them, and check their content.
fn fixtures(release: &str) -> Result<()> {
    let changes = |command, range: &str| {
        git(&[command, "--diff-filter=a", "--no-renames", "--name-only", "--format=", range, "--", "tests/fixtures"])
    };
    let changed = changes("log", &format!("{release}..HEAD"))? + &changes("diff", "HEAD")?;
    ensure!(changed.trim().is_empty(), "a fixture is never changed or removed, but these were:\n{changed}");
    let mut count = 0;
    for entry in root().join("tests/fixtures").read_dir()? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let users =
            git(&["grep", "--untracked", "-lF", &name, "--", "tests/suites", "*/tests/*.rs", "playground/test"]);
        users.with_context(|| format!("no test opens the fixture {name}"))?;
        count += 1;
    }
    println!("{count} fixtures are untouched, and a test opens each");
    Ok(())
}

/// `cargo xtask api` and the command's tests keep the snapshots true. One that the release lacks counts from its first day.
fn snapshots(release: &str) -> Result<()> {
    let files_in = |commit| git(&["ls-tree", "--name-only", commit, "snapshots/api/"]);
    let (released, committed) = (files_in(release)?, files_in("HEAD")?);
    for name in released.lines().chain(committed.lines()).collect::<BTreeSet<_>>() {
        let first = git(&["log", "-1", "--diff-filter=A", "--format=%H", "--", name])?;
        let commit = if released.lines().any(|file| file == name) { release } else { first.trim() };
        let old = git(&["show", &format!("{commit}:{name}")])?;
        let new = fs::read_to_string(root().join(name)).unwrap_or_default();
        let lost: Vec<&str> = old.lines().filter(|line| !new.lines().any(|kept| kept == *line)).collect();
        ensure!(lost.is_empty(), "{name} has lost these lines:\n{}", lost.join("\n"));
    }
    println!("the API's snapshots have only grown");
    Ok(())
}

fn semver(release: &Path) -> Result<()> {
    let mut checks = Command::new("cargo");
    checks.current_dir(root()).args(["semver-checks", "--quiet", "--all-features", "--release-type", "minor"]);
    // It would build the dependencies anew for each crate, and for each release.
    checks.env("CARGO_BUILD_BUILD_DIR", root().join("target/semver-checks/build"));
    checks
        .args(api::LIBRARIES.iter().filter(|name| release.join(name).exists()).flat_map(|name| ["-p", name]))
        .arg("--baseline-root")
        .arg(release);
    output_of(&mut checks).context("the API breaks, or cargo-semver-checks is missing; .ci/install has it")?;
    println!("cargo-semver-checks finds no break");
    Ok(())
}

/// The release's own tests of its example hosts and of its Rust examples, and today's test of its BASIC ones.
fn hosts_and_docs(release: &Path) -> Result<()> {
    CRATES.iter().map(|name| release.join(name)).filter(|folder| folder.exists()).try_for_each(fs::remove_dir_all)?;
    edit_manifest(release, |manifest| {
        set_members(manifest, &["examples", "tests"]);
        use_checkout(manifest);
        manifest.remove("profile");
    })?;
    let hosts = passed(cargo(release).args(["test", "-p", "ubasic-examples"]))?;
    let in_rust = passed(cargo(release).args(["test", "-p", "ubasic-tests", "--doc"]))?;
    // As `cargo test --workspace` has built it.
    let in_basic = ["test", "--quiet", "--workspace", "--test", "command", "docs::"];
    passed(Command::new("cargo").current_dir(root()).env("UBASIC_DOCS", release).args(in_basic))?;
    println!("the release's {hosts} hosts, {in_rust} examples in Rust and those in BASIC give what they gave");
    Ok(())
}

/// Runs tests, and gives how many there were.
fn passed(tests: &mut Command) -> Result<usize> {
    let printed = output_of(tests)?;
    let counts = printed.lines().filter_map(|line| line.strip_prefix("test result: ok. ")?.split(' ').next());
    let count = counts.map(str::parse::<usize>).sum::<Result<usize, _>>()?;
    ensure!(count > 0, "{tests:?} has run no test");
    Ok(count)
}

/// Linking shows that each still fits its chip.
fn firmware(release: &Path) -> Result<()> {
    let folders = [firmware_examples(release)?, vec![release.join("examples/wasm")]].concat();
    for folder in &folders {
        edit_manifest(folder, use_checkout)?;
        CrossCrate::at(folder)?.build_as_it_is()?;
    }
    println!("the release's {} examples for other targets build", folders.len());
    Ok(())
}
