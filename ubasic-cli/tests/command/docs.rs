//! The BASIC examples of the docs: a block marked `basic` or `basic DIALECT`, and the `text` block after it. In the
//! modern dialect an `input` block may stand between them, and the text ends with the error, if there is one.

use std::{env, fs, path::PathBuf};

use crate::{Desk, pages::blocks, repository};

/// `cargo xtask promises` runs these tests on the release's pages.
fn checkout() -> PathBuf {
    env::var_os("UBASIC_DOCS").map_or_else(|| repository().into(), PathBuf::from)
}

/// Each fault is an example's name and what is wrong with it. `cargo xtask promises` reads the names from this message.
#[track_caller]
fn assert_none_broken(faults: impl IntoIterator<Item = (String, String)>) {
    let list: String = faults.into_iter().map(|(name, fault)| format!("\nbroken example: {name}\n  {fault}")).collect();
    assert!(list.is_empty(), "{list}");
}

#[test]
fn basic_examples_print_what_the_docs_show() {
    let files = checkout().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let pages = files.map(|file| format!("docs/{}", file.display())).filter(|page| page.ends_with(".md"));
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages.chain(["README.md".to_owned()]) {
        let text = fs::read_to_string(checkout().join(&page)).unwrap();
        let blocks = blocks(&page, &text);
        for (index, script) in blocks.iter().enumerate() {
            let Some(dialect) = script.mark.strip_prefix("basic").map(str::trim) else { continue };
            let dialect = if dialect.is_empty() { "classic" } else { dialect };
            let (input, shown) = match &blocks[index + 1] {
                input if input.mark == "input" => (input.text, &blocks[index + 2]),
                shown => ("", shown),
            };
            let (is_modern, desk) = (dialect == "modern", Desk::with(&[("main.bas", script.text)]));
            let seed = if is_modern { "--seed 1" } else { "" };
            let ran = desk.typing(&format!("run main.bas --virtual-time --dialect {dialect} {seed}"), input);
            let printed = ran.output.clone() + if is_modern { &ran.errors } else { "" };
            if (shown.mark, shown.text) != ("text", &printed) {
                faults.push((script.name.clone().unwrap(), format!("the page shows {:?}, not {ran:?}", shown.text)));
            }
            count += 1;
        }
    }
    assert!(count >= 8);
    assert_none_broken(faults);
}

#[test]
fn the_classic_example_finds_primes() {
    let name = "examples/scripts/primes.bas";
    let script = fs::read_to_string(checkout().join(name)).unwrap();
    let output = Desk::with(&[("p.bas", &script)]).run("run p.bas").output;
    let has_primes = output.split_whitespace().collect::<Vec<_>>().join(" ").contains("2 3 5 7 11 13 17 19 23 29");
    assert_none_broken((!has_primes).then(|| (name.to_owned(), output)));
}

#[test]
fn the_example_scripts_have_no_mistakes() {
    let controller = ["door-lock", "logger", "thermostat"].map(|name| (format!("controller/{name}"), "pahl"));
    let scripts = controller.into_iter().chain([("scripts/blink".to_owned(), "classic")]);
    assert_none_broken(scripts.filter_map(|(name, dialect)| {
        let name = format!("examples/{name}.bas");
        let script = fs::read_to_string(checkout().join(&name)).unwrap();
        let checked = Desk::with(&[("p.bas", &script)]).run(&format!("check p.bas --dialect {dialect}"));
        (!checked.errors.is_empty()).then_some((name, checked.errors))
    }));
}
