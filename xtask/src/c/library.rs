//! `cargo xtask c-library`: the library for a C program on a chip, with all that its link needs.

use std::{collections::BTreeSet, fs, path::Path, process::Command};

use anyhow::{Context, Result, bail, ensure};
use object::{Object, ObjectSymbol, read::archive::ArchiveFile};

use crate::toolchain::{CrossCrate, HARNESS, cross_target, output_of, root};

/// That of the firmware examples.
const PROFILE: &str = r#"opt-level="z" lto=true panic="abort" codegen-units=1"#;

struct Chip {
    triple: String,
    /// Of an AVR.
    mcu: Option<String>,
}

impl Chip {
    fn named(name: &str) -> Result<Self> {
        let name = name.to_ascii_lowercase();
        let (triple, mcu) = match name.as_str() {
            "avr" | "avr-none" => ("avr-none", Some("atmega328p")),
            mcu if mcu.starts_with("atmega") || mcu.starts_with("at90") => ("avr-none", Some(mcu)),
            "cortex-m0" | "cortex-m0plus" => ("thumbv6m-none-eabi", None),
            "cortex-m3" => ("thumbv7m-none-eabi", None),
            "cortex-m4" | "cortex-m7" => ("thumbv7em-none-eabi", None),
            triple if triple.starts_with("thumbv") && triple.contains("-none-") => (triple, None),
            _ => bail!(
                "`{name}` is no chip that this knows: give an AVR as in `-mmcu`, such as atmega328p; cortex-m0, -m3, -m4 or -m7; or a \
                 target such as thumbv7em-none-eabihf. For a PC, run `cargo build --release -p ubasic-c`"
            ),
        };
        Ok(Self { triple: triple.to_owned(), mcu: mcu.map(str::to_owned) })
    }

    /// Cargo for this chip, with the flags of the firmware examples, so that they share one build of `core`.
    fn cargo(&self, tool: &str, subcommand: &str) -> Result<Command> {
        let mut example = CrossCrate::at(if self.mcu.is_some() { HARNESS } else { "examples/firmware/cortex-m0" })?;
        if let Some(mcu) = &self.mcu {
            example.code_flags.iter_mut().for_each(|flag| *flag = flag.replace("atmega328p", mcu));
        }
        let mut cargo = example.tool(tool)?;
        cargo.args([subcommand, "--quiet", "--release", "--target", &self.triple]);
        cargo.args(PROFILE.split_whitespace().map(|setting| format!("--config=profile.release.{setting}")));
        Ok(cargo)
    }
}

fn manifest_in(folder: &Path) -> Result<toml::Table> {
    let text =
        fs::read_to_string(folder.join("Cargo.toml")).with_context(|| format!("{} is no crate", folder.display()))?;
    Ok(text.parse()?)
}

fn features_of(name: &str) -> Result<toml::Table> {
    manifest_in(&root().join(name))?
        .get("features")
        .and_then(toml::Value::as_table)
        .cloned()
        .context("it has no features")
}

/// These features and all that they bring, each with the crate that has it.
fn all_features(wanted: &str) -> Result<Vec<String>> {
    let (of_c, of_rust) = (features_of("ubasic-c")?, features_of("ubasic")?);
    let (mut unread, mut all) =
        (Vec::from_iter(wanted.split([',', ' ']).filter(|name| !name.is_empty())), BTreeSet::new());
    while let Some(name) = unread.pop() {
        let name = name.trim_start_matches("ubasic/");
        ensure!(
            name != "std" && name != "alloc",
            "a chip has neither `std` nor `alloc`; for modern images, give `procedures`"
        );
        ensure!(
            of_c.contains_key(name) || of_rust.contains_key(name),
            "there is no feature `{name}`; docs/features.md lists them"
        );
        if all.insert(name) {
            let lists = [&of_c, &of_rust].into_iter().filter_map(|table| table.get(name)?.as_array());
            unread.extend(lists.flatten().filter_map(toml::Value::as_str).filter(|name| !name.starts_with("dep:")));
        }
    }
    ensure!(
        ["compiler", "images", "procedures"].iter().any(|way| all.contains(way)),
        "no script could run: give `classic`, `compiler`, `streaming`, `images` or `procedures` too"
    );
    if !all.contains("original") && !all.contains("handles") {
        all.extend(all.contains("compiler").then_some("original").into_iter().chain(["handles"]));
    }
    Ok(all
        .iter()
        .map(|&name| format!("{}/{name}", if of_c.contains_key(name) { "ubasic-c" } else { "ubasic" }))
        .collect())
}

/// The arguments for cargo that build the crate in `folder` with these features.
fn crate_arguments(folder: &Path, features: &str) -> Result<[String; 3]> {
    let (manifest, features) = (folder.join("Cargo.toml"), all_features(features)?.join(","));
    Ok([
        format!("--manifest-path={}", manifest.display()),
        "--no-default-features".to_owned(),
        format!("--features={features}"),
    ])
}

/// Builds ubasic-c into `folder`, or in its place `own`, a crate with words that depends on it.
pub fn build(target: &str, features: &str, own: Option<&Path>, folder: &Path) -> Result<()> {
    let (chip, source) = (Chip::named(target)?, own.map_or(Ok(root().join("ubasic-c")), std::path::absolute)?);
    let manifest = manifest_in(&source)?;
    let name = ["lib", "package"]
        .iter()
        .find_map(|table| manifest.get(*table)?.get("name")?.as_str())
        .context("the crate has no name")?;
    // Beside an `rlib` there would be no link-time optimisation. For AVR, rustc can make invalid code without a word.
    let options = ["--lib", "--crate-type=staticlib", "--", "-Zverify-llvm-ir"];
    output_of(chip.cargo("cargo", "rustc")?.args(crate_arguments(&source, features)?).args(options))?;
    let library = cross_target().join(&chip.triple).join(format!("release/lib{}.a", name.replace('-', "_")));
    let library = if chip.mcu.is_some() { without_builtins(&library)? } else { fs::read(library)? };

    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    update(&folder.join("libubasic_c.a"), &library)?;
    for header in root().join("ubasic-c/include").read_dir()? {
        let header = header?;
        update(&folder.join(header.file_name()), &fs::read(header.path())?)?;
    }
    let scripts = match chip.mcu {
        Some(_) => ["ubasic-c/linker/avr.x", "ubasic/linker/avr.x", "ubasic/linker/check-avr.x"].as_slice(),
        None => &["ubasic-c/linker/any.x", "ubasic/linker/any.x", "ubasic/linker/check.x"],
    };
    let texts = scripts.iter().map(|script| fs::read_to_string(root().join(script)));
    update(&folder.join("ubasic.x"), texts.collect::<Result<Vec<_>, _>>()?.join("\n").as_bytes())
}

/// Lints the code that only builds for chips, with much and with little.
pub fn clippy() -> Result<()> {
    const MUCH: &str = "classic media procedures pahl tiny peek-poke suspend state error-texts i32";
    for (target, features) in [("avr", MUCH), ("atmega1284p", "images"), ("avr", "original"), ("cortex-m0", MUCH)] {
        let mut lint = Chip::named(target)?.cargo("cargo-clippy", "clippy")?;
        output_of(lint.args(crate_arguments(&root().join("ubasic-c"), features)?).args(["--", "--deny", "warnings"]))?;
    }
    Ok(())
}

/// Leaves a file's time as it is unless it changes, for `make`.
fn update(path: &Path, content: &[u8]) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

/// Rust's library brings its own `sin`, `__muldi3` and so on, and the linker would take them for C's too. On AVR they do not fit
/// C: its `double` has 32 bits, and its helpers keep other registers. So they get names of their own.
fn without_builtins(library: &Path) -> Result<Vec<u8>> {
    /// These are the same for both, and avr-libc's and libgcc's are much smaller.
    const SHARED: [&str; 10] = [
        "abort",
        "memcmp",
        "memcpy",
        "memmove",
        "memset",
        "strlen",
        "__divmodsi4",
        "__udivmodhi4",
        "__udivmodqi4",
        "__udivmodsi4",
    ];
    let (bytes, changed) = (fs::read(library)?, tempfile::NamedTempFile::new()?);
    let mut objcopy = Command::new("avr-objcopy");
    for member in ArchiveFile::parse(&*bytes)?
        .members()
        .flatten()
        .filter(|member| member.name().starts_with(b"compiler_builtins"))
    {
        // In the archive it need not be aligned.
        let object = member.data(&*bytes)?.to_vec();
        for symbol in
            object::File::parse(&*object)?.symbols().filter(|symbol| symbol.is_weak() && !symbol.is_undefined())
        {
            match symbol.name()? {
                name if SHARED.contains(&name) => objcopy.arg(format!("--localize-symbol={name}")),
                name => objcopy.arg(format!("--redefine-sym={name}=ubasic_rust_{name}")),
            };
        }
    }
    output_of(objcopy.arg("--enable-deterministic-archives").arg(library).arg(changed.path()))?;
    Ok(fs::read(changed.path())?)
}
