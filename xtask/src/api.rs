//! `cargo xtask api`: the public items and features, against the snapshots.

use std::{fs, process::Command};

use anyhow::{Result, ensure};

use crate::toolchain::{output_of, root};

const CRATES: [&str; 3] = ["ubasic", "ubasic-avr", "ubasic-plc"];

pub fn check(accepts: bool) -> Result<()> {
    let mut changes = Vec::new();
    for name in CRATES {
        let (path, lines) = (root().join(format!("snapshots/api/{name}.txt")), listing(name)?);
        if accepts {
            fs::write(&path, lines.join("\n") + "\n")?;
        }
        let snapshot = fs::read_to_string(&path)?;
        let known: Vec<String> = snapshot.lines().map(str::to_owned).collect();
        changes.extend(known.iter().filter(|line| !lines.contains(line)).map(|line| format!("- {line}")));
        changes.extend(lines.iter().filter(|line| !known.contains(line)).map(|line| format!("+ {line}")));
    }
    ensure!(changes.is_empty(), "the API has changed. If no user's code breaks, pass --accept\n{}", changes.join("\n"));
    println!("the public API is as in the snapshots");
    Ok(())
}

fn listing(name: &str) -> Result<Vec<String>> {
    let (mut cargo, target) = (Command::new("cargo"), root().join("target/api"));
    // rustdoc's JSON is unstable.
    cargo.current_dir(root()).env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_DIR", &target);
    output_of(cargo.args([
        "rustdoc",
        "--quiet",
        "--all-features",
        "-p",
        name,
        "-Zunstable-options",
        "--output-format=json",
    ]))?;
    let json = target.join(format!("doc/{}.json", name.replace('-', "_")));
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).omit_auto_trait_impls(true);
    let items = api.omit_auto_derived_impls(true).build()?;

    let manifest = fs::read_to_string(root().join(name).join("Cargo.toml"))?;
    let table =
        manifest.lines().skip_while(|&line| line != "[features]").skip(1).take_while(|line| !line.starts_with('['));
    let features = table.filter_map(|line| line.split_once(" = [")).map(|(feature, _)| format!("feature {feature}"));
    Ok(features.chain(items.items().map(ToString::to_string)).collect())
}
