//! `cargo xtask clippy`.

use anyhow::Result;

use crate::{
    c,
    toolchain::{CrossCrate, HARNESS, firmware_examples, output_of, root},
    twins,
};

/// Lints the code that only builds for other targets.
pub fn clippy() -> Result<()> {
    let examples = firmware_examples(root())?.into_iter().map(|folder| (folder, ""));
    let others = [
        ("examples/wasm", ""),
        ("examples/c/atmega328p/twin", ""),
        (HARNESS, "image call"),
        (HARNESS, "modern call"),
        (HARNESS, "stream extras"),
        (twins::FOLDER, "extras"),
    ];
    for (folder, features) in examples.chain(others.map(|(folder, features)| (folder.into(), features))) {
        // `cargo clippy` would look in cargo's home first, and find rustup's clippy there.
        let mut lint = CrossCrate::at(folder)?.tool("cargo-clippy")?;
        output_of(lint.args(["clippy", "--quiet", "--release", "--features", features, "--", "--deny", "warnings"]))?;
    }
    c::library::clippy()
}
