//! `cargo xtask promises`: what was written for the release still works, unless CHANGELOG.md names the break; and what
//! any release has stored still opens.

mod changelog;
mod examples;
mod findings;
#[path = "../../../ubasic-cli/tests/command/pages.rs"]
mod pages;
mod snapshots;

use std::{
    fs,
    path::Path,
    process::{Command, ExitStatus, Stdio},
};

use anyhow::{Context, Result, ensure};

use crate::{
    copies::git,
    toolchain::{output_of, root},
};

pub const FIRST_RELEASE: &str = "ad7dce6";

pub fn check() -> Result<()> {
    let commit = fs::read_to_string(root().join(".ci/released"))?;
    let (commit, folder) = (commit.trim(), tempfile::tempdir()?);
    let release = folder.path();
    export(commit, release).context("this needs the released commit, which a shallow clone lacks")?;
    fixtures(commit)?;
    let breaks = [snapshots::breaks(release)?, findings::breaks(release)?, examples::breaks(release)?].concat();
    changelog::ensure_named(&fs::read_to_string(root().join("CHANGELOG.md"))?, &breaks)?;
    println!("CHANGELOG.md names all that breaks");
    Ok(())
}

/// Runs a command that may fail, and gives how it has ended and what it has printed.
fn outcome_of(command: &mut Command) -> Result<(ExitStatus, String)> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    Ok((output.status, String::from_utf8_lossy(&output.stdout).into_owned()))
}

pub fn export(commit: &str, folder: &Path) -> Result<()> {
    let archive = folder.join("release.tar");
    git(&["archive", "--output", &archive.to_string_lossy(), commit])?;
    // With the commit's times, cargo would take what it has built of an earlier copy for fresh.
    output_of(Command::new("tar").current_dir(folder).arg("-xmf").arg(archive)).map(drop)
}

/// Those of every release, and no changelog excuses a change. The tests open them, and check their content.
fn fixtures(release: &str) -> Result<()> {
    let changes =
        |since| git(&["diff", "--diff-filter=a", "--no-renames", "--name-only", since, "--", "tests/fixtures"]);
    let changed = changes(FIRST_RELEASE)? + &changes(release)?;
    ensure!(changed.trim().is_empty(), "a released fixture is never changed or removed, but these were:\n{changed}");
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
