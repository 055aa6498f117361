//! `cargo xtask stack`: the machine stack that a run takes on a PC, with each mix of profiles.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::toolchain::{output_of, root};

const BUDGET: usize = 32 << 10;

/// The optimisation levels of the library, and for each those of the host's own crate.
const MIXES: [(&str, &[&str]); 4] =
    [("0", &["0", "3"]), ("1", &["0", "1"]), ("2", &["0", "1", "2", "\"z\""]), ("\"s\"", &["0"])];

pub fn check() -> Result<()> {
    let mut deepest = 0;
    println!("| library | host | compiled | streamed | image | modern image |\n|{}", " --- |".repeat(6));
    for (library, host) in MIXES.iter().flat_map(|(library, hosts)| hosts.iter().map(move |host| (library, host))) {
        let mut cargo = Command::new("cargo");
        cargo.current_dir(root()).env("CARGO_TARGET_DIR", root().join("target/stack"));
        cargo.args(["run", "--quiet", "-p", "stack-probe"]);
        for (package, level) in [("ubasic", library), ("stack-probe", host)] {
            cargo.arg("--config").arg(format!("profile.dev.package.{package}.opt-level={level}"));
        }
        let printed = output_of(&mut cargo)?;
        println!("| {library} | {host} | {} |", printed.trim().replace(' ', " | "));
        for depth in printed.split_whitespace() {
            deepest = deepest.max(depth.parse()?);
        }
    }
    ensure!((1..BUDGET).contains(&deepest), "a run takes {deepest} bytes of stack, and the budget is {BUDGET}");
    Ok(())
}
