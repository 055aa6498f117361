//! The BASIC examples of the docs: a block marked `basic` or `basic DIALECT`, and the `text` block after it. In the
//! modern dialect an `input` block may stand between them, and the text ends with the error, if there is one.

use std::{env, fs, path::PathBuf};

use crate::{Desk, repository};

/// `cargo xtask promises` runs these tests on the release's pages.
fn checkout() -> PathBuf {
    env::var_os("UBASIC_DOCS").map_or_else(|| repository().into(), PathBuf::from)
}

#[test]
fn basic_examples_print_what_the_docs_show() {
    let pages = checkout().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut count = 0;
    for page in pages.chain([checkout().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks: Vec<(&str, &str)> =
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
        for (index, (mark, script)) in blocks.iter().enumerate() {
            let Some(dialect) = mark.strip_prefix("basic").map(str::trim) else { continue };
            let dialect = if dialect.is_empty() { "classic" } else { dialect };
            let (input, shown) = match blocks[index + 1] {
                ("input", input) => (input, blocks[index + 2]),
                shown => ("", shown),
            };
            let (is_modern, desk) = (dialect == "modern", Desk::with(&[("main.bas", script)]));
            let seed = if is_modern { "--seed 1" } else { "" };
            let ran = desk.typing(&format!("run main.bas --virtual-time --dialect {dialect} {seed}"), input);
            let printed = ran.output + if is_modern { &ran.errors } else { "" };
            assert_eq!(("text", printed.as_str()), shown, "{}: {}", page.display(), ran.errors);
            count += 1;
        }
    }
    assert!(count >= 8);
}

#[test]
fn the_classic_example_finds_primes() {
    let script = fs::read_to_string(checkout().join("examples/scripts/primes.bas")).unwrap();
    let output = Desk::with(&[("p.bas", &script)]).run("run p.bas").output;
    assert!(output.split_whitespace().collect::<Vec<_>>().join(" ").contains("2 3 5 7 11 13 17 19 23 29"), "{output}");
}

#[test]
fn the_example_scripts_have_no_mistakes() {
    let controller = ["door-lock", "logger", "thermostat"].map(|name| (format!("controller/{name}"), "pahl"));
    for (name, dialect) in controller.into_iter().chain([("scripts/blink".to_owned(), "classic")]) {
        let script = fs::read_to_string(checkout().join(format!("examples/{name}.bas"))).unwrap();
        let checked = Desk::with(&[("p.bas", &script)]).run(&format!("check p.bas --dialect {dialect}"));
        assert_eq!(checked.errors, "", "{name}");
    }
}
