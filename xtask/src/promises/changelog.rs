//! Holds what has broken against what CHANGELOG.md names.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

#[derive(Clone, Debug)]
pub struct Break {
    /// What the changelog must have in backticks.
    pub name: String,
    /// What holds it and is gone as a whole, such as the type of a method. To name one of these is enough.
    pub removed_owners: Vec<String>,
    /// How the check has seen it.
    pub evidence: String,
}

impl Break {
    pub fn new(name: impl Into<String>, evidence: impl Into<String>) -> Self {
        Self { name: name.into(), removed_owners: Vec::new(), evidence: evidence.into() }
    }

    /// cargo-semver-checks gives only the end of some paths, which the changelog has whole.
    fn is_named_by(&self, written: &str) -> bool {
        let is_meant =
            |name: &String| written.strip_suffix(name).is_some_and(|start| start.is_empty() || start.ends_with("::"));
        is_meant(&self.name) || self.removed_owners.iter().any(is_meant)
    }
}

pub fn ensure_named(changelog: &str, breaks: &[Break]) -> Result<()> {
    let names = names_in(changelog);
    let mut unnamed = BTreeMap::<&str, String>::new();
    for broken in breaks.iter().filter(|broken| !names.iter().any(|name| broken.is_named_by(name))) {
        unnamed.entry(&broken.name).or_default().extend(broken.evidence.lines().map(|line| format!("\n    {line}")));
    }
    ensure!(
        unnamed.is_empty(),
        "these break what was written for the release. Mend each; or, if users gain by it, write its name as it is here, \
         with the upgrade step, under `### Breaking changes` of `## Unreleased` in CHANGELOG.md:{}",
        String::from_iter(unnamed.iter().map(|(name, evidence)| format!("\n`{name}`{evidence}")))
    );
    Ok(())
}

/// What stands in backticks among the breaking changes that are not released yet. A name may run over a line's end.
fn names_in(changelog: &str) -> Vec<String> {
    let unreleased = changelog.lines().skip_while(|&line| line != "## Unreleased").skip(1);
    let breaking =
        unreleased.take_while(|line| !line.starts_with("## ")).skip_while(|&line| line != "### Breaking changes");
    let section = Vec::from_iter(breaking.skip(1).take_while(|line| !line.starts_with("### "))).join("\n");
    let prose = String::from_iter(section.split("```").step_by(2));
    prose.split('`').skip(1).step_by(2).map(|name| Vec::from_iter(name.split_whitespace()).join(" ")).collect()
}

#[cfg(test)]
mod tests {
    use super::{Break, ensure_named};

    const CHANGELOG: &str = "# Changelog\n## Unreleased\n### Breaking changes\n\
        - `ubasic::Script::start` is gone, and ubasic::Script::stop too.\n```rust\n`in_code`\n```\n\
        - `docs/a.md#loops\n  (2)` and `ubasic::Watch` differ.\n### Fixed\n- `ubasic::Script::reload`\n\
        ## 0.1.0\n### Breaking changes\n- `ubasic::run`\n";

    fn passes(name: &str) -> bool {
        ensure_named(CHANGELOG, &[Break::new(name, "")]).is_ok()
    }

    #[test]
    fn only_that_very_name_counts() {
        assert!(["ubasic::Script::start", "Script::start", "docs/a.md#loops (2)"].into_iter().all(passes));
        for other in ["ubasic::Script", "ubasic::Script::start_at", "tart", "docs/a.md#loops", "ubasic::Watch::line"] {
            assert!(!passes(other), "{other}");
        }
    }

    #[test]
    fn only_backticks_among_the_unreleased_breaking_changes_count() {
        for elsewhere in ["ubasic::Script::stop", "in_code", "ubasic::Script::reload", "ubasic::run"] {
            assert!(!passes(elsewhere), "{elsewhere}");
        }
        let only_released = CHANGELOG.replacen("### Breaking changes", "### Added", 1);
        assert!(ensure_named(&only_released, &[Break::new("ubasic::run", "")]).is_err());
    }

    #[test]
    fn a_removed_type_stands_for_its_members() {
        let member = Break { removed_owners: vec!["ubasic::Watch".into()], ..Break::new("ubasic::Watch::line", "") };
        assert!(ensure_named(CHANGELOG, &[member]).is_ok());
    }

    #[test]
    fn the_complaint_has_what_to_write_for_each_unnamed_break() {
        let breaks = [Break::new("b", "why"), Break::new("Script::start", "named"), Break::new("a", "one\ntwo")];
        let complaint = ensure_named(CHANGELOG, &breaks).unwrap_err().to_string();
        assert!(complaint.ends_with("CHANGELOG.md:\n`a`\n    one\n    two\n`b`\n    why"), "{complaint}");
    }
}
