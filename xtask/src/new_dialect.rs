//! `cargo xtask new-dialect`: follows docs/new-dialect.md in a copy of the library.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::{
    copies::{cargo, copy_files, edit_manifest, set_members},
    toolchain::{output_of, root},
};

pub fn check() -> Result<()> {
    let page = fs::read_to_string(root().join("docs/new-dialect.md"))?;
    let blocks: Vec<&str> =
        page.split("```").skip(1).step_by(2).filter_map(|block| Some(block.split_once('\n')?.1)).collect();
    let [definition, line, host, printed] = *blocks.first_chunk().context("the page has fewer than four examples")?;

    let copy = tempfile::tempdir()?;
    let (copy, members) = (copy.path(), ["ubasic", "ubasic-macros"]);
    members.iter().try_for_each(|member| copy_files(member, &copy.join(member)))?;
    for file in ["Cargo.toml", "Cargo.lock"] {
        fs::copy(root().join(file), copy.join(file))?;
    }
    edit_manifest(copy, |manifest| set_members(manifest, &members))?;

    let dialects = copy.join("ubasic/src/compiler/dialects");
    let list = fs::read_to_string(dialects.join("mod.rs"))?;
    let (start, rest) = list.split_once("dialects! {").context("there is no list of dialects")?;
    fs::write(
        dialects.join("mod.rs"),
        format!("{start}dialects! {{{}", rest.replacen("\n}", &format!("\n{line}}}"), 1)),
    )?;
    for (file, text) in [(dialects.join("plain/mod.rs"), definition), (copy.join("ubasic/examples/plain.rs"), host)] {
        fs::create_dir(file.parent().context("the file is in a folder")?)?;
        fs::write(file, text)?;
    }
    let output = output_of(cargo(copy).args(["run", "-p", "ubasic", "--example", "plain"]))?;
    ensure!(output == printed, "the example printed {output:?}");
    println!("a folder and a line make a dialect");
    Ok(())
}
