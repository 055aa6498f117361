//! The BASIC examples of the docs: a block marked `basic` or `basic DIALECT`, and the `text` block after it.

use std::fs;

use crate::{Desk, repository};

#[test]
fn basic_examples_print_what_the_docs_show() {
    let pages = repository().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([repository().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks: Vec<(&str, &str)> =
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
        for (index, (mark, script)) in blocks.iter().enumerate() {
            let Some(dialect) = mark.strip_prefix("basic").map(str::trim) else { continue };
            let dialect = if dialect.is_empty() { "classic" } else { dialect };
            let ran = Desk::with(&[("p.bas", script)]).run(&format!("run p.bas --virtual-time --dialect {dialect}"));
            assert_eq!(("text", ran.output.as_str()), blocks[index + 1], "{}: {}", page.display(), ran.errors);
            count += 1;
        }
    }
    assert!(count >= 8);
}

#[test]
fn the_readmes_script_finds_primes() {
    let script = fs::read_to_string(repository().join("examples/scripts/primes.bas")).unwrap();
    let output = Desk::with(&[("p.bas", &script)]).run("run p.bas").output;
    assert!(output.split_whitespace().collect::<Vec<_>>().join(" ").contains("2 3 5 7 11 13 17 19 23 29"), "{output}");
}
