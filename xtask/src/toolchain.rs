//! Finds a Rust that can build `core` for other targets: rustup's nightly with `rust-src`, or Debian's.

use std::{
    env,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::OnceLock,
};

use anyhow::{Context, Result, ensure};

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the xtask is in a folder of the repository")
}

/// Runs a command and gives what it printed.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot start {command:?}"))?;
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(output.status.success(), "{:?} failed\n{printed}", command.get_program());
    Ok(printed)
}

fn sysroot(rustc: &[&str]) -> Option<PathBuf> {
    let output = Command::new(rustc[0])
        .args(&rustc[1..])
        .args(["--print", "sysroot"])
        .env("RUSTUP_AUTO_INSTALL", "0")
        .output()
        .ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}

/// The folder that holds `cargo` and `rustc`.
fn cross_toolchain() -> Result<&'static Path> {
    static FOUND: OnceLock<Option<PathBuf>> = OnceLock::new();
    let candidates: [&[&str]; 3] = [&["rustup", "run", "nightly", "rustc"], &["/usr/bin/rustc"], &["rustc"]];
    let has_source = |sysroot: &PathBuf| sysroot.join("lib/rustlib/src/rust/library/core").exists();
    let found = FOUND
        .get_or_init(|| candidates.into_iter().filter_map(sysroot).find(has_source).map(|sysroot| sysroot.join("bin")));
    found.as_deref().context(
        "no Rust with its library source: run `rustup toolchain install nightly --component rust-src`, or .ci/install",
    )
}

/// `cargo` for the crate in `folder`, whose own `.cargo/config.toml` names the target.
pub fn cross_cargo(folder: &Path) -> Result<Command> {
    let tools = cross_toolchain()?;
    // Debian's Rust has no `rust-lld`; rustup's has.
    let linkers = sysroot(&["rustc"]).and_then(|sysroot| sysroot.join("lib/rustlib").read_dir().ok());
    let linkers = linkers.into_iter().flatten().flatten().map(|target| target.path().join("bin"));
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([tools.to_owned()].into_iter().chain(env::split_paths(&inherited)).chain(linkers))?;
    let mut cargo = Command::new(tools.join("cargo"));
    cargo.current_dir(folder).env("PATH", path).env("RUSTC", tools.join("rustc")).env("RUSTC_BOOTSTRAP", "1");
    // The host's `cargo` has set these for itself.
    cargo.env_remove("RUSTFLAGS").env_remove("CARGO").env_remove("LD_LIBRARY_PATH");
    // rustc logs a warning for each flag that an old avr-gcc does not know.
    cargo.env("CARGO_TARGET_DIR", cross_target()).env("RUSTC_LOG", "error");
    Ok(cargo)
}

/// All firmware shares one target folder, so that `core` is built once for each chip.
pub fn cross_target() -> PathBuf {
    root().join("target/cross")
}

/// Lints the code that only builds for other targets.
pub fn clippy() -> Result<()> {
    let examples = root().join("examples/firmware").read_dir()?.flatten().map(|entry| (entry.path(), ""));
    let others = [("examples/wasm", ""), ("xtask/harness", "image call"), ("xtask/harness", "stream extras")];
    for (folder, features) in examples.chain(others.map(|(folder, features)| (root().join(folder), features))) {
        let cargo = cross_cargo(&folder)?;
        // Cargo would look in its home first, and find rustup's clippy there.
        let mut lint = Command::new(cross_toolchain()?.join("cargo-clippy"));
        lint.current_dir(&folder).envs(cargo.get_envs().filter_map(|(name, value)| Some((name, value?))));
        lint.env("CARGO", cargo.get_program()).env_remove("RUSTFLAGS").env_remove("LD_LIBRARY_PATH");
        output_of(lint.args(["clippy", "--quiet", "--release", "--features", features, "--", "--deny", "warnings"]))?;
    }
    Ok(())
}

/// Builds the `ubasic` command as users do, and gives its file.
pub fn release_command() -> Result<PathBuf> {
    output_of(Command::new("cargo").current_dir(root()).args(["build", "--quiet", "--release"]))?;
    Ok(root().join("target/release/ubasic"))
}
