//! `cargo xtask c-hosts`: C programs on the PC.

use std::{
    collections::BTreeSet,
    fs,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use ubasic::{Builder, tools::Manifest};

use super::{LIBRARY, archives, compiler};
use crate::{
    checks::{self, Check},
    copies::cargo,
    harness,
    toolchain::{output_of, root},
};

const TESTS: &str = "ubasic-c/tests/c";
const SANITIZED: &str =
    "-Wall -Wextra -Werror -g -fsanitize=address,undefined -fno-sanitize-recover=all -Iubasic-c/include";

const CHECKS: &[(&str, Check)] = &[
    ("the docs' programs", docs),
    ("exported names", exports),
    ("the original's interface", || passes(&test_program("original", "", LIBRARY)?)),
    ("words", words),
    ("handles", handles),
    ("careless calls", || passes(&test_program("careless", "", LIBRARY)?)),
    ("the CMake example", cmake),
    ("words in both languages", mixed),
    ("words in a staticlib", archives::survive),
    ("words in a dylib", archives::in_a_dylib),
    ("two builds in one link", archives::two_builds),
];

pub fn check(only: &str) -> Result<()> {
    output_of(Command::new("cargo").current_dir(root()).args(["build", "--quiet", "--release", "-p", "ubasic-c"]))?;
    checks::run(CHECKS, only)
}

/// `more` is for the compiler too.
fn test_program(name: &str, more: &str, library: &str) -> Result<tempfile::TempPath> {
    let program = tempfile::NamedTempFile::new()?.into_temp_path();
    output_of(&mut compiler(
        &format!("cc -std=c99 -pedantic {SANITIZED} {TESTS}/{name}.c {more} {library} -lm"),
        &program,
    ))?;
    Ok(program)
}

fn passes(program: &Path) -> Result<String> {
    counts(&mut Command::new(program))
}

fn counts(test: &mut Command) -> Result<String> {
    let output = test.stdin(Stdio::null()).output()?;
    let said = String::from_utf8_lossy(&output.stderr);
    let count =
        said.strip_suffix(" passed, 0 failed\n").filter(|count| output.status.success() && !count.contains('\n'));
    Ok(format!("{} checks hold under the sanitizers", count.with_context(|| format!("{}\n{said}", output.status))?))
}

/// Each whole program of the page, with the page's own command. A `text` block right after one is what it prints.
fn docs() -> Result<String> {
    let (page, folder) = (fs::read_to_string(root().join("docs/c.md"))?, tempfile::tempdir()?);
    let (source, program) = (folder.path().join("host.c"), folder.path().join("host"));
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let line = page.lines().find(|line| line.starts_with("cc ")).context("the page has no command")?;
    let line = line.replace("host.c", &source.to_string_lossy());
    let mut count = 0;
    for (index, block) in blocks.iter().enumerate() {
        let Some(text) = block.strip_prefix("c\n").filter(|text| text.contains("int main(")) else { continue };
        let wanted = blocks.get(index + 1).and_then(|next| next.strip_prefix("text\n")).unwrap_or_default();
        fs::write(&source, text)?;
        for flags in ["", "-std=c99 -pedantic -Wall -Wextra -Werror -O2 -flto -Wl,--gc-sections"] {
            output_of(&mut compiler(&format!("{line} {flags}"), &program))?;
            let printed = output_of(&mut Command::new(&program))?;
            ensure!(printed == wanted, "program {} prints {printed:?}", count + 1);
        }
        count += 1;
    }
    ensure!(count > 0, "the page has no program");
    Ok(format!("all {count} build and run"))
}

/// The crate's own test goes from the headers to Rust, and this the other way.
fn exports() -> Result<String> {
    let listed =
        output_of(Command::new("nm").args(["--defined-only", "--extern-only", "--quiet"]).arg(root().join(LIBRARY)))?;
    let names = listed.lines().filter_map(|line| line.split_once(" T ")).map(|(_, name)| name);
    let exported: BTreeSet<&str> = names.filter(|name| name.starts_with("ubasic")).collect();
    let header = output_of(Command::new("cc").args(["-E", "-P"]).arg(root().join("ubasic-c/include/ubasic.h")))?;
    let missing = Vec::from_iter(exported.iter().filter(|name| !header.contains(&format!("{name}("))));
    ensure!(!exported.is_empty() && missing.is_empty(), "the header lacks {missing:?}");
    Ok(format!("the header has all {}", exported.len()))
}

fn words() -> Result<String> {
    let object = tempfile::Builder::new().suffix(".o").tempfile()?.into_temp_path();
    let mut outcome = String::new();
    for language in ["cc -std=c99 -O0", "cc -std=c99 -O2 -funsigned-char -fshort-enums", "c++ -xc++ -std=c++11 -O2"] {
        output_of(&mut compiler(&format!("{language} {SANITIZED} -c {TESTS}/every_word.c"), &object))?;
        let more = format!("{} -Wl,--gc-sections -lstdc++", object.display());
        outcome = passes(&test_program("words", &more, LIBRARY)?).with_context(|| format!("with {language}"))?;
    }
    let shared = tempfile::Builder::new().suffix(".so").tempfile()?.into_temp_path();
    output_of(&mut compiler(&format!("cc -shared -fPIC {SANITIZED} {TESTS}/every_word.c"), &shared))?;
    passes(&test_program("words", &format!("-Wl,--no-as-needed {}", shared.display()), LIBRARY)?)?;
    Ok(format!("{outcome}, as C, as C++ and from a shared library"))
}

fn handles() -> Result<String> {
    const SCRIPT: &str = "\nprint twice(21)\nprint 1 / twice(0)";
    let (program, images) = (test_program("handles", "-pthread", LIBRARY)?, tempfile::tempdir()?);
    let manifest: Manifest = output_of(&mut Command::new(&program))?.parse()?;
    let write = |name: &str, image| fs::write(images.path().join(name).with_extension("ubc"), image);
    write("classic-i32", harness::image(&Builder::<i32>::new().host(&manifest), SCRIPT)?)?;
    write("classic-i16", harness::image(&Builder::<i16>::new().host(&manifest), SCRIPT)?)?;
    write("modern-f64", harness::image(&Builder::<f64>::new().host(&manifest), format!("option modern{SCRIPT}"))?)?;
    counts(Command::new(&program).arg(images.path()))
}

fn cmake() -> Result<String> {
    let (example, build) = (root().join("examples/c/cmake"), tempfile::tempdir()?);
    output_of(
        Command::new("cmake")
            .arg("-DCMAKE_C_FLAGS=-Wall -Wextra -Werror")
            .arg("-S")
            .arg(&example)
            .arg("-B")
            .arg(build.path()),
    )?;
    output_of(Command::new("cmake").arg("--build").arg(build.path()))?;
    let shop = |article| {
        Command::new(build.path().join("shop")).arg(example.join("prices.bas")).args([article, "12"]).output()
    };
    let (sold, refused) = (shop("pears")?, shop("figs")?);
    ensure!(sold.status.success() && sold.stdout == b"12 pears cost 6.25\n", "it gave {sold:?}");
    let is_explained = String::from_utf8_lossy(&refused.stdout).contains("only pears and melons\n --> main:4:3");
    ensure!(!refused.status.success() && is_explained, "it gave {refused:?}");
    Ok("builds and runs".to_owned())
}

/// Without optimisation, each module is an object of its own, and a panic unwinds.
fn mixed() -> Result<String> {
    output_of(cargo(root()).args(["build", "-p", "mixed-host"]))?;
    let outcomes = ["", "-Wl,--gc-sections"]
        .map(|flags| passes(&test_program("mixed", flags, "target/outside/debug/libmixed_host.a")?));
    outcomes.into_iter().try_fold(String::new(), |_, outcome| outcome)
}
