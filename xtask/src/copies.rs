//! Copies of crates outside the checkout, which still use the checkout's libraries.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::Result;

use crate::toolchain::{output_of, root};

/// The crates that are published, each after those that it needs.
pub const CRATES: [&str; 7] =
    ["ubasic-macros", "ubasic", "ubasic-avr", "ubasic-plc", "ubasic-c", "ubasic-jit", "ubasic-cli"];

/// All builds outside share one target folder, so each dependency is built once.
pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", root().join("target/outside")).arg("--quiet");
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

pub fn git(arguments: &[&str]) -> Result<String> {
    output_of(Command::new("git").current_dir(root()).args(arguments))
}

/// Copies the checkout's files in `folder` to `copy`, but for those that git ignores.
pub fn copy_files(folder: &str, copy: &Path) -> Result<()> {
    for file in git(&["ls-files", "--cached", "--others", "--exclude-standard", folder])?.lines() {
        let (original, copied) = (root().join(file), copy.join(Path::new(file).strip_prefix(folder)?));
        if original.exists() {
            fs::create_dir_all(copied.parent().unwrap_or(copy))?;
            fs::copy(original, copied)?;
        }
    }
    Ok(())
}

/// Copies a firmware example into `parent`, and gives its folder there.
pub fn copy_example(name: &str, parent: &Path) -> Result<PathBuf> {
    let copy = parent.join(name);
    copy_files(&format!("examples/firmware/{name}"), &copy)?;
    edit_manifest(&copy, use_checkout).map(|()| copy)
}

/// Makes `folder` a crate whose program is one file.
pub fn write_crate(folder: &Path, manifest: &str, main: &str) -> Result<()> {
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::create_dir(folder.join("src"))?;
    Ok(fs::write(folder.join("src/main.rs"), main)?)
}

/// Makes `folder` a library of one file. `dependencies` are lines of its manifest.
pub fn write_library(folder: &Path, name: &str, dependencies: &str, text: &str) -> Result<()> {
    fs::create_dir_all(folder.join("src"))?;
    fs::write(
        folder.join("Cargo.toml"),
        format!("[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}"),
    )?;
    Ok(fs::write(folder.join("src/lib.rs"), text)?)
}

pub fn edit_manifest(folder: &Path, edit: impl FnOnce(&mut toml::Table)) -> Result<()> {
    let path = folder.join("Cargo.toml");
    let mut manifest: toml::Table = fs::read_to_string(&path)?.parse()?;
    edit(&mut manifest);
    Ok(fs::write(path, manifest.to_string())?)
}

pub fn set_members(manifest: &mut toml::Table, members: &[&str]) {
    if let Some(workspace) = manifest.get_mut("workspace").and_then(toml::Value::as_table_mut) {
        workspace.remove("default-members");
        workspace.insert("members".to_owned(), members.to_vec().into());
    }
}

/// Points each path to one of our crates at the checkout, as someone does who has copied an example out.
pub fn use_checkout(table: &mut toml::Table) {
    for (key, value) in table {
        match value {
            toml::Value::Table(inner) => use_checkout(inner),
            toml::Value::String(path) if key == "path" => {
                if let Some(name) = path.rsplit('/').next().filter(|name| CRATES.contains(name)) {
                    *path = root().join(name).display().to_string();
                }
            }
            _ => {}
        }
    }
}
