//! What cargo-semver-checks finds. It sees breaks that lose no line of a snapshot, such as a type that is no longer `Send`.

use std::{path::Path, process::Command};

use anyhow::{Result, ensure};

use super::{changelog::Break, outcome_of, snapshots::removed_items};
use crate::{api, toolchain::root};

/// What its messages put before the name of an item.
const KINDS: &str =
    "associated constant enum field function macro method mod proc static struct supertrait trait type union variant";

/// Any other means that it has not done all its work.
const STATUS_WITH_FINDINGS: i32 = 100;

pub fn breaks(release: &Path) -> Result<Vec<Break>> {
    let mut checks = Command::new("cargo");
    checks.current_dir(root()).args([
        "semver-checks",
        "--quiet",
        "--color",
        "never",
        "--all-features",
        "--release-type",
        "minor",
    ]);
    // It would build the dependencies anew for each crate, and for each release.
    checks.env("CARGO_BUILD_BUILD_DIR", root().join("target/semver-checks/build"));
    checks
        .args(api::LIBRARIES.iter().filter(|name| release.join(name).exists()).flat_map(|name| ["-p", name]))
        .arg("--baseline-root")
        .arg(release);
    let (status, report) = outcome_of(&mut checks)?;
    let mut breaks = breaks_in(&report);
    ensure!(
        status.success() || status.code() == Some(STATUS_WITH_FINDINGS) && !breaks.is_empty(),
        "cargo-semver-checks has failed, or is missing; .ci/install has it\n{report}"
    );
    let removed = removed_items(release)?;
    for broken in &mut breaks {
        let owner = broken.name.rsplit_once("::").map_or(broken.name.as_str(), |(owner, _)| owner);
        let is_owner = |item: &&String| *item == owner || item.ends_with(&format!("::{owner}"));
        broken.removed_owners = removed.iter().filter(is_owner).cloned().collect();
    }
    println!("cargo-semver-checks has {} findings", breaks.len());
    Ok(breaks)
}

fn breaks_in(report: &str) -> Vec<Break> {
    let failures = report.split("\n--- ").filter_map(|section| section.strip_prefix("failure "));
    let breaks = failures.flat_map(|section| {
        let (lint, findings) = (section.split(':').next().unwrap_or_default(), section.split("Failed in:\n").nth(1));
        let findings = findings.unwrap_or(lint).lines().take_while(|line| !line.is_empty()).map(str::trim);
        findings.map(move |finding| Break::new(item_of(finding), format!("{lint}: {finding}")))
    });
    breaks.collect()
}

/// As much of the item's path as a finding has.
fn item_of(finding: &str) -> String {
    let words = Vec::from_iter(finding.split([' ', ',']).skip_while(|word| KINDS.split(' ').any(|kind| kind == *word)));
    let path = match words[..] {
        ["feature", name, ..] => return format!("feature {name}"),
        [member, "of" | "in", "struct" | "trait" | "variant", owner, ..] => format!("{owner}::{member}"),
        [item, ..] => item.to_owned(),
        [] => finding.to_owned(),
    };
    Vec::from_iter(path.split(|next: char| !next.is_alphanumeric() && next != '_').filter(|part| !part.is_empty()))
        .join("::")
}

#[cfg(test)]
mod tests {
    use super::{breaks_in, item_of};

    #[test]
    fn a_finding_is_named_by_its_item() {
        for (finding, name) in [
            ("FolderStore::decoding, previously in file /a/folder.rs:41", "FolderStore::decoding"),
            ("struct ubasic::Watch, previously in file /a.rs:1", "ubasic::Watch"),
            ("field line of struct CallSite, previously in file /a.rs:1", "CallSite::line"),
            ("field CallSite.line in /a.rs:1", "CallSite::line"),
            ("variant Status:Paused in /a.rs:1", "Status::Paused"),
            ("trait method <ubasic::Source>::byte in file /a.rs:1", "ubasic::Source::byte"),
            ("type Script is no longer Send, in /a.rs:1", "Script"),
            ("feature tiny in the package's Cargo.toml", "feature tiny"),
        ] {
            assert_eq!(item_of(finding), name);
        }
    }

    #[test]
    fn each_finding_of_each_failure_is_a_break() {
        let report = "\n--- failure a_lint: what ---\n\nDescription:\nWhy.\n\nFailed in:\n  A::b in /a\n  A::c in /a\n\n\
            --- warning another: what ---\n\nFailed in:\n  B in /a\n\n--- failure unlisted: what ---\n";
        assert_eq!(
            Vec::from_iter(breaks_in(report).into_iter().map(|broken| broken.name)),
            ["A::b", "A::c", "unlisted"]
        );
    }
}
