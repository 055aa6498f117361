//! `cargo xtask package`: installs the command and uses the library from outside the checkout.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::{
    copies::{CRATES, cargo, write_crate},
    toolchain::{output_of, root},
};

pub fn check() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let (folder, url) = (outside.path(), format!("file://{}", root().display()));
    install(folder, &["--locked", "--git", &url, "ubasic-cli"])?;
    depend(folder, &format!("git = {url:?}"))?;
    println!("from git, the last commit installs and can be depended on");

    unpack(folder)?;
    install(folder, &["--path", "ubasic-cli"])?;
    depend(folder, "version = \"*\"")?;
    println!("the packages install and can be depended on");
    Ok(())
}

/// Unpacks each crate into `folder`, and makes cargo there take those in place of published ones.
fn unpack(folder: &Path) -> Result<()> {
    let names = CRATES.iter().flat_map(|name| ["-p", name]);
    output_of(cargo(root()).args(["package", "--no-verify", "--allow-dirty"]).args(names))?;
    let manifest = fs::read_to_string(root().join("Cargo.toml"))?;
    let version = manifest.lines().find_map(|line| line.strip_prefix("version = ")).context("there is no version")?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for name in CRATES {
        let archive = root().join(format!("target/outside/package/{name}-{}.crate", version.trim_matches('"')));
        fs::create_dir(folder.join(name))?;
        output_of(
            Command::new("tar").arg("-xzmf").arg(archive).arg("--strip-components=1").current_dir(folder.join(name)),
        )?;
        patches += &format!("{name} = {{ path = {:?} }}\n", folder.join(name));
    }
    fs::create_dir(folder.join(".cargo"))?;
    Ok(fs::write(folder.join(".cargo/config.toml"), patches)?)
}

fn install(folder: &Path, origin: &[&str]) -> Result<()> {
    output_of(cargo(folder).args(["install", "--debug", "--force", "--root", "installed"]).args(origin))?;
    fs::write(folder.join("answer.bas"), "print 6 * 7")?;
    let printed =
        output_of(Command::new(folder.join("installed/bin/ubasic")).current_dir(folder).args(["run", "answer.bas"]))?;
    ensure!(printed == "42\n", "the installed command printed {printed:?}");
    Ok(())
}

/// Runs the README's example in a crate whose only dependency is `ubasic`.
fn depend(folder: &Path, origin: &str) -> Result<()> {
    let readme = fs::read_to_string(root().join("README.md"))?;
    let example = readme.split("```").find_map(|block| block.strip_prefix("rust")).context("there is no example")?;
    let host = tempfile::tempdir_in(folder)?;
    let manifest = format!("[package]\nname = \"host\"\nedition = \"2024\"\n[dependencies]\nubasic = {{ {origin} }}\n");
    write_crate(host.path(), &manifest, &format!("#![allow(unused_variables)]{example}"))?;
    output_of(cargo(host.path()).arg("run")).map(drop)
}
