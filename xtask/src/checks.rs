//! Runs a list of named checks.

use anyhow::{Result, ensure};

/// It gives a few words on what it saw.
pub type Check = fn() -> Result<String>;

/// Those whose name has the text `only`.
pub fn run(checks: &[(&str, Check)], only: &str) -> Result<()> {
    let mut outcomes = [0, 0];
    for (name, check) in checks.iter().filter(|(name, _)| name.contains(only)) {
        let outcome = check();
        outcomes[usize::from(outcome.is_err())] += 1;
        println!("{name}: {}", outcome.unwrap_or_else(|error| format!("FAILED: {error:#}")));
    }
    let [passed, failed] = outcomes;
    println!("{passed} passed, {failed} failed");
    ensure!(passed > 0 && failed == 0, "the checks have failed");
    Ok(())
}
