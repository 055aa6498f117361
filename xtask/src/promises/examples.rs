//! The release's examples against today's crates: its hosts, the Rust and the BASIC of its docs, and its firmware.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use super::{changelog::Break, outcome_of, pages};
use crate::{
    copies::{CRATES, cargo, edit_manifest, set_members, use_checkout},
    toolchain::{CrossCrate, firmware_examples, root},
};

/// The folder and the name of each crate whose doc tests are pages of the docs.
const WITH_PAGES: [(&str, &str); 2] = [("tests", "ubasic-tests"), ("tests/jit", "ubasic-jit-tests")];
const COMPILER_SAYS: &str = "it does not build; the compiler's message is above";

pub fn breaks(release: &Path) -> Result<Vec<Break>> {
    CRATES.iter().map(|name| release.join(name)).filter(|folder| folder.exists()).try_for_each(fs::remove_dir_all)?;
    edit_manifest(release, |manifest| {
        set_members(manifest, &["examples", "tests", "tests/jit"]);
        use_checkout(manifest);
        manifest.remove("profile");
    })?;
    Ok([hosts(release)?, in_rust(release)?, in_basic(release)?, firmware(release)?].concat())
}

struct Failure {
    test: String,
    output: String,
}

/// Runs tests, and gives those that fail, or `None` if they do not build.
fn failures_of(tests: &mut Command) -> Result<Option<Vec<Failure>>> {
    let (status, printed) = outcome_of(tests.env("RUST_BACKTRACE", "0"))?;
    if !status.success() && printed.trim().is_empty() {
        return Ok(None);
    }
    let failures = failures_in(&printed);
    ensure!(status.success() == failures.is_empty(), "{tests:?} has failed without naming a test\n{printed}");
    let has_run = |line: &str| line.starts_with("running ") && line != "running 0 tests";
    ensure!(printed.lines().any(has_run), "{tests:?} has run no test");
    Ok(Some(failures))
}

fn failures_in(printed: &str) -> Vec<Failure> {
    let reports = printed.split("\n---- ").skip(1).filter_map(|report| report.split_once(" stdout ----\n"));
    let without_summary = |output: &str| output.split("\nfailures:\n").next().unwrap_or_default().trim().to_owned();
    reports.map(|(test, output)| Failure { test: test.to_owned(), output: without_summary(output) }).collect()
}

/// The names of a folder's Rust files, without `.rs`.
fn rust_files(folder: &Path) -> Result<Vec<String>> {
    let names = folder.read_dir()?.flatten().map(|entry| entry.file_name().display().to_string());
    Ok(names.filter_map(|name| name.strip_suffix(".rs").map(str::to_owned)).collect())
}

/// Each must build, and pass the release's own tests.
fn hosts(release: &Path) -> Result<Vec<Break>> {
    let (hosts, mut breaks) = (rust_files(&release.join("examples/hosts"))?, Vec::new());
    for host in &hosts {
        if !outcome_of(cargo(release).args(["build", "-p", "ubasic-examples", "--bin", host]))?.0.success() {
            let file = format!("examples/hosts/{host}.rs");
            // Cargo runs no test while any host does not build.
            fs::write(release.join(&file), "fn main() {}")?;
            breaks.push(Break::new(file, COMPILER_SAYS));
        }
    }
    for suite in rust_files(&release.join("examples/tests"))? {
        let file = format!("examples/tests/{suite}.rs");
        let failures = failures_of(cargo(release).args(["test", "-p", "ubasic-examples", "--test", &suite]))?;
        let failures = failures.with_context(|| format!("the release's {file} does not build"))?;
        breaks
            .extend(failures.into_iter().map(|failure| Break::new(format!("{file} {}", failure.test), failure.output)));
    }
    println!("the release's {} hosts have {} faults", hosts.len(), breaks.len());
    Ok(breaks)
}

/// Each example becomes the doc comment of an item of its own, so that a failure tells which it is.
fn in_rust(release: &Path) -> Result<Vec<Break>> {
    let (mut count, mut breaks) = (0, Vec::new());
    for (folder, package) in WITH_PAGES {
        let (library, mut names) = (release.join(folder).join("src/lib.rs"), Vec::new());
        let mut items = "//! The examples of the docs.\n".to_owned();
        for included in fs::read_to_string(&library)?.split("#[doc = include_str!(\"").skip(1) {
            let page = included.split('"').next().unwrap_or_default().trim_start_matches("../");
            let text = fs::read_to_string(release.join(page))?;
            for block in pages::blocks(page, &text).into_iter().filter(|block| block.mark.starts_with("rust")) {
                let doc = format!("```{}\n{}```", block.mark, block.text);
                items += &format!("#[doc = {doc:?}]\npub struct Example{};\n", names.len());
                names.push(block.name.context("an example has a name")?);
            }
        }
        fs::write(&library, items)?;
        let failures = failures_of(cargo(release).args(["test", "-p", package, "--doc"]))?;
        for Failure { test, output } in failures.with_context(|| format!("{package} does not build"))? {
            let index = test.split(' ').find_map(|word| word.strip_prefix("Example")?.parse::<usize>().ok());
            let name = index.and_then(|index| names.get(index)).with_context(|| format!("{test} is no example"))?;
            breaks.push(Break::new(name, output));
        }
        count += names.len();
    }
    println!("of the release's {count} examples in Rust, {} fail", breaks.len());
    Ok(breaks)
}

/// Today's tests of the command run them, as `cargo test --workspace` has built those.
fn in_basic(release: &Path) -> Result<Vec<Break>> {
    let mut tests = Command::new("cargo");
    tests.current_dir(root()).env("UBASIC_DOCS", release).args([
        "test",
        "--quiet",
        "--workspace",
        "--test",
        "command",
        "docs::",
    ]);
    let mut breaks = Vec::new();
    for Failure { test, output } in failures_of(&mut tests)?.context("the command's tests do not build")? {
        let named = Vec::from_iter(
            output.split("\nbroken example: ").skip(1).map(|fault| fault.split_once('\n').unwrap_or((fault, ""))),
        );
        ensure!(!named.is_empty(), "{test} has failed without naming an example\n{output}");
        breaks.extend(named.into_iter().map(|(name, fault)| Break::new(name, fault.trim())));
    }
    println!("of the release's examples in BASIC, {} fail", breaks.len());
    Ok(breaks)
}

/// Linking shows that each still fits its chip.
fn firmware(release: &Path) -> Result<Vec<Break>> {
    let (folders, mut breaks) =
        ([firmware_examples(release)?, vec![release.join("examples/wasm")]].concat(), Vec::new());
    // The firmware is one workspace, and cargo reads all its manifests for each.
    for folder in &folders {
        edit_manifest(folder, |manifest| {
            use_checkout(manifest);
            // They share a target folder with today's examples, and cargo would take one's build for the other's.
            if let Some(package) = manifest.get_mut("package").and_then(toml::Value::as_table_mut) {
                package.insert("version".into(), "0.0.0-released".into());
            }
        })?;
    }
    for folder in &folders {
        if let Err(error) = CrossCrate::at(folder)?.build_as_it_is() {
            let evidence = format!("{COMPILER_SAYS}: {error:#}");
            breaks.push(Break::new(folder.strip_prefix(release)?.display().to_string(), evidence));
        }
    }
    println!("of the release's {} examples for other targets, {} do not build", folders.len(), breaks.len());
    Ok(breaks)
}
