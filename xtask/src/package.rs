//! `cargo xtask package`: installs the command and uses the libraries from outside the checkout.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::{
    copies::{CRATES, cargo, write_crate, write_library},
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

fn depend(folder: &Path, origin: &str) -> Result<()> {
    run_example(folder, "README.md", &format!("ubasic = {{ {origin} }}"))?;
    run_example(folder, "docs/jit.md", &format!("ubasic = {{ {origin} }}\nubasic-jit = {{ {origin} }}"))?;
    link_from_c(folder, origin)
}

/// The first block of a page that is in this language.
fn example(page: &str, language: &str) -> Result<String> {
    let text = fs::read_to_string(root().join(page))?;
    let block = text.split("```").find_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    block.map(str::to_owned).with_context(|| format!("{page} has no example"))
}

fn run_example(folder: &Path, page: &str, dependencies: &str) -> Result<()> {
    let host = tempfile::tempdir_in(folder)?;
    let manifest = format!("[package]\nname = \"host\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n");
    write_crate(host.path(), &manifest, &format!("#![allow(unused_variables)]\n{}", example(page, "rust")?))?;
    output_of(cargo(host.path()).arg("run")).map(drop)
}

/// With the header that has come with the crate.
fn link_from_c(folder: &Path, origin: &str) -> Result<()> {
    let host = tempfile::tempdir_in(folder)?;
    let dependency = format!("ubasic-c = {{ {origin} }}\n[lib]\ncrate-type = ['staticlib']");
    write_library(host.path(), "for_c", &dependency, "use ubasic_c as _;")?;
    let built = output_of(cargo(host.path()).args(["build", "--message-format", "json-render-diagnostics"]))?;
    let messages: Vec<Value> = built.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    let path = |name: &str, pointer: &str| {
        let artifact = messages.iter().find(|message| message["target"]["name"] == name);
        artifact.and_then(|artifact| artifact.pointer(pointer)?.as_str()).context("cargo has not built the library")
    };
    let headers = Path::new(path("ubasic_c", "/manifest_path")?).with_file_name("include");
    fs::write(host.path().join("host.c"), example("docs/c.md", "c")?)?;
    let inputs = ["host.c", path("for_c", "/filenames/0")?, "-lm"];
    output_of(Command::new("cc").current_dir(&host).arg("-I").arg(headers).args(inputs))?;
    output_of(&mut Command::new(host.path().join("a.out"))).map(drop)
}
