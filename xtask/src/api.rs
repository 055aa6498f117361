//! `cargo xtask api`: the public items and features, against the snapshots.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::toolchain::{CrossCrate, HARNESS, cross_target, output_of, root};

pub const LIBRARIES: [&str; 5] = ["ubasic", "ubasic-avr", "ubasic-plc", "ubasic-c", "ubasic-jit"];

/// rustdoc's JSON is unstable.
const AS_JSON: [&str; 4] = ["rustdoc", "--quiet", "-Zunstable-options", "--output-format=json"];

/// With this, the crates of avr-device's generator need not be built again.
const AS_FIRMWARE: &str = "--config=profile.release.lto=true";

pub fn check(accepts: bool) -> Result<()> {
    let mut listings = vec![("ubasic-avr-chips", chip_modules()?), ("ubasic-h", header()?)];
    for name in LIBRARIES {
        listings.push((name, listing(name)?));
    }
    let mut changes = Vec::new();
    for (name, lines) in listings {
        let path = root().join(format!("snapshots/api/{name}.txt"));
        if accepts {
            fs::write(&path, lines.join("\n") + "\n")?;
        }
        let snapshot = fs::read_to_string(&path)?;
        let known: Vec<String> = snapshot.lines().map(str::to_owned).collect();
        changes.extend(known.iter().filter(|line| !lines.contains(line)).map(|line| format!("- {line}")));
        changes.extend(lines.iter().filter(|line| !known.contains(line)).map(|line| format!("+ {line}")));
    }
    ensure!(
        changes.is_empty(),
        "the API has changed. Pass --accept, and name each lost line's item in CHANGELOG.md\n{}",
        changes.join("\n")
    );
    println!("the public API is as in the snapshots");
    Ok(())
}

fn items(folder: &Path, name: &str) -> Result<Vec<String>> {
    let json = folder.join(format!("doc/{}.json", name.replace('-', "_")));
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).omit_auto_trait_impls(true);
    Ok(api.omit_auto_derived_impls(true).build()?.items().map(ToString::to_string).collect())
}

/// The features and the items on a PC.
fn listing(name: &str) -> Result<Vec<String>> {
    let (mut cargo, target) = (Command::new("cargo"), root().join("target/api"));
    cargo.current_dir(root()).env("RUSTC_BOOTSTRAP", "1").env("CARGO_TARGET_DIR", &target);
    output_of(cargo.args(AS_JSON).args(["--all-features", "-p", name]))?;
    let manifest = fs::read_to_string(root().join(name).join("Cargo.toml"))?;
    let table =
        manifest.lines().skip_while(|&line| line != "[features]").skip(1).take_while(|line| !line.starts_with('['));
    let features = table.filter_map(|line| line.split_once(" = [")).map(|(feature, _)| format!("feature {feature}"));
    Ok(features.chain(items(&target, name)?).collect())
}

/// The macros, constants, fields and functions of ubasic.h, a line each, whatever its layout.
fn header() -> Result<Vec<String>> {
    let text = fs::read_to_string(root().join("ubasic-c/include/ubasic.h"))?.replace("\\\n", " ");
    let text: String = text.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect();
    let (directives, code): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with('#'));
    let macros = directives
        .iter()
        .filter(|line| line.starts_with("#define"))
        .filter_map(|line| line.split_inclusive(')').next());
    let code = code.join(" ");
    let declarations =
        code.split([';', '{', '}']).flat_map(|part| part.split(|next| next == ',' && part.contains('=')));
    let lines = macros.chain(declarations).map(|part| Vec::from_iter(part.split_whitespace()).join(" "));
    Ok(lines.filter(|line| line.contains([' ', '_']) && line != "typedef struct").collect())
}

/// The modules that exist only when the target is an AVR.
fn chip_modules() -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for chip in ["atmega328p", "atmega1284p"] {
        let mut cargo = CrossCrate::at(HARNESS)?.tool("cargo")?;
        cargo
            .env("RUSTDOCFLAGS", "-Ctarget-cpu=atmega328p")
            .args(AS_JSON)
            .arg(AS_FIRMWARE)
            .args(["--release", "--manifest-path"]);
        output_of(cargo.arg(root().join("ubasic-avr/Cargo.toml")).arg(format!("--features={chip},buffered-serial")))?;
        // `__` starts the names that the interrupt attribute makes.
        let is_of_chip = |line: &String| line.contains(chip) && !line.contains("::__");
        lines.extend(items(&cross_target().join("avr-none"), "ubasic-avr")?.into_iter().filter(is_of_chip));
    }
    Ok(lines)
}
