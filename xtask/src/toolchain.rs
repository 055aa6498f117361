//! Finds a Rust that can build `core` for other targets: rustup's nightly with `rust-src`, or Debian's.

use std::{
    env, fs,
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

/// Its folder `bin` holds `cargo` and `rustc`.
pub fn cross_sysroot() -> Result<&'static Path> {
    static FOUND: OnceLock<Option<PathBuf>> = OnceLock::new();
    let candidates: [&[&str]; 3] = [&["rustup", "run", "nightly", "rustc"], &["/usr/bin/rustc"], &["rustc"]];
    let has_source = |sysroot: &PathBuf| sysroot.join("lib/rustlib/src/rust/library/core").exists();
    let found = FOUND.get_or_init(|| candidates.into_iter().filter_map(sysroot).find(has_source));
    found.as_deref().context(
        "no Rust with its library source: run `rustup toolchain install nightly --component rust-src`, or .ci/install",
    )
}

/// The folders that may have `rust-lld`. Debian's Rust has none; rustup's has.
fn rust_linkers() -> impl Iterator<Item = PathBuf> {
    let targets = sysroot(&["rustc"]).and_then(|sysroot| sysroot.join("lib/rustlib").read_dir().ok());
    targets.into_iter().flatten().flatten().map(|target| target.path().join("bin"))
}

/// The flags that make `cc` use each linker that is at hand.
pub fn host_linkers() -> Vec<String> {
    let lld = rust_linkers().map(|folder| folder.join("gcc-ld")).find(|folder| folder.exists());
    let lld = lld.map(|folder| format!("-B{} -fuse-ld=lld", folder.display()));
    ["-fuse-ld=bfd", "-fuse-ld=gold"].map(str::to_owned).into_iter().chain(lld).collect()
}

/// One of the programs of the Rust that has its library source.
pub fn cross_tool(name: &str) -> Result<Command> {
    let (tools, inherited) = (cross_sysroot()?.join("bin"), env::var_os("PATH").unwrap_or_default());
    let path = env::join_paths([tools.clone()].into_iter().chain(env::split_paths(&inherited)).chain(rust_linkers()))?;
    let mut tool = Command::new(tools.join(name));
    tool.env("PATH", path).env("RUSTC", tools.join("rustc")).env("RUSTC_BOOTSTRAP", "1");
    // The host's `cargo` has set these for itself.
    tool.env("CARGO", tools.join("cargo")).env_remove("LD_LIBRARY_PATH");
    Ok(tool)
}

pub const HARNESS: &str = "xtask/harness";

/// A crate for another target, which its own `.cargo/config.toml` names.
pub struct CrossCrate {
    folder: PathBuf,
    /// Its `rustflags` that shape code. The others are given only to the last step, so that all crates for
    /// one chip share one build of `core`.
    pub code_flags: Vec<String>,
    pub link_flags: Vec<String>,
}

impl CrossCrate {
    /// `folder` may be relative to the repository.
    pub fn at(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = root().join(folder);
        let config: toml::Table = fs::read_to_string(folder.join(".cargo/config.toml"))?.parse()?;
        let targets = config.get("target").and_then(toml::Value::as_table).into_iter().flat_map(toml::Table::values);
        let flags = targets.filter_map(|target| target.get("rustflags")?.as_array()).flatten();
        let (link_flags, code_flags) =
            flags.filter_map(|flag| Some(flag.as_str()?.to_owned())).partition(|flag| flag.contains("link-arg"));
        Ok(Self { folder, code_flags, link_flags })
    }

    /// One of the toolchain's programs, set up for this crate.
    pub fn tool(&self, name: &str) -> Result<Command> {
        let mut tool = cross_tool(name)?;
        tool.current_dir(&self.folder);
        tool.env("CARGO_TARGET_DIR", cross_target()).env("CARGO_ENCODED_RUSTFLAGS", self.code_flags.join("\x1f"));
        // rustc logs a warning for each flag that an old avr-gcc does not know.
        tool.env("RUSTC_LOG", "error");
        Ok(tool)
    }

    /// The command that builds it with these features in place of its default ones.
    pub fn build(&self, features: &str) -> Result<Command> {
        self.rustc(&["--no-default-features", "--features", features])
    }

    /// Builds it with its default features.
    pub fn build_as_it_is(&self) -> Result<()> {
        output_of(&mut self.rustc(&[])?).map(drop)
    }

    fn rustc(&self, options: &[&str]) -> Result<Command> {
        let mut cargo = self.tool("cargo")?;
        cargo.args(["rustc", "--quiet", "--release"]).args(options).arg("--").args(&self.link_flags);
        Ok(cargo)
    }

    /// The name of its folder, which its program has too.
    pub fn name(&self) -> String {
        self.folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// All firmware shares one target folder, so that `core` is built once for each chip.
pub fn cross_target() -> PathBuf {
    root().join("target/cross")
}

/// The folders of the firmware examples in a checkout.
pub fn firmware_examples(checkout: &Path) -> Result<Vec<PathBuf>> {
    let entries = checkout.join("examples/firmware").read_dir()?.flatten().map(|entry| entry.path());
    Ok(entries.filter(|folder| folder.join("Cargo.toml").exists()).collect())
}

/// Builds the `ubasic` command as users do, and gives a copy that a build with other features leaves alone.
pub fn release_command(features: &str) -> Result<PathBuf> {
    output_of(Command::new("cargo").current_dir(root()).args([
        "build",
        "--quiet",
        "--release",
        "--features",
        features,
    ]))?;
    let copy = root().join(format!("target/release/ubasic-with-{features}"));
    fs::copy(root().join("target/release/ubasic"), &copy)?;
    Ok(copy)
}
