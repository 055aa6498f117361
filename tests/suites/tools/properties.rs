//! Seeded property tests, on the conformance scripts and on generated programs, each typed carelessly in many ways.

use std::path::Path;

use fastrand::Rng;
use ubasic::{
    Arithmetic, Builder, Dialect, LineTable,
    tools::{Finding, TokenKind},
};
use ubasic_tests::memory;

use crate::{builder, cases::cases, plan::Planner, restless::Restless};

/// `UBASIC_SEEDS=100` makes a long search of it.
fn seeds() -> u64 {
    std::env::var("UBASIC_SEEDS").map_or(4, |count| count.parse().unwrap())
}

fn scripts(dialect: Dialect) -> Vec<String> {
    let written = cases(Path::new(".."), &dialect.to_string()).into_iter().map(|case| case.script);
    let generated = (0..40).filter_map(|seed| match dialect {
        Dialect::Modern => Some(Planner::program(seed, true, 4).to_string()),
        Dialect::Classic => Some(Restless::program(seed, 12, true)),
        _ => None,
    });
    written.chain(generated).collect()
}

/// With other blanks, case and line ends. That may well change what it means.
fn retyped(script: &str, random: &mut Rng) -> String {
    let (rarity, ending) = (random.u8(2..40), ["\n", "\r\n", "  \n\t"][random.usize(..3)]);
    let retype = |next: char| match (next, random.u8(..rarity)) {
        ('\n', _) => ending.into(),
        (' ', 0) => String::new(),
        (' ', 1) => " \t ".into(),
        ('(' | ')' | ',' | '-' | '+' | ':' | ';', 0 | 1) => format!(" {next} "),
        (_, 0) => next.to_ascii_uppercase().into(),
        _ => next.into(),
    };
    script.chars().map(retype).collect()
}

fn bytecode<A: Arithmetic>(builder: &Builder<'_, A>, text: &[u8]) -> Option<Vec<u8>> {
    let mut image = Vec::new();
    builder.write_image(text, &mut memory(), LineTable::Strip, &mut image).ok().map(|()| image)
}

fn remarks<A: Arithmetic>(builder: &Builder<'_, A>, text: &[u8]) -> Vec<Vec<u8>> {
    let remarks = builder.analyse(text).tokens.into_iter().filter(|token| token.kind == TokenKind::Remark);
    let without_word = |remark: &[u8]| remark[if remark[0] | 0x20 == b'r' { 3 } else { 0 }..].trim_ascii_end().to_vec();
    remarks.map(|token| without_word(&text[token.range])).collect()
}

fn assert_formatting_is_safe<A: Arithmetic>(dialect: Dialect) {
    let (builder, scripts, mut changed) = (builder::<A>(dialect), scripts(dialect), 0);
    for (script, seed) in scripts.iter().flat_map(|script| (0..seeds()).map(move |seed| (script, seed))) {
        let text =
            if seed == 0 { script.clone() } else { retyped(script, &mut Rng::with_seed(seed + script.len() as u64)) };
        let Some(code) = bytecode(&builder, text.as_bytes()) else { continue };
        let once = builder.format(&*text, 0).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        let context = format!("\n{text}\n-- gives --\n{}", String::from_utf8_lossy(&once));
        assert!(bytecode(&builder, &once) == Some(code), "the bytecode differs:{context}");
        assert!(builder.format(&once, 0).as_ref() == Ok(&once), "a second run changes it:{context}");
        assert!(remarks(&builder, &once) == remarks(&builder, text.as_bytes()), "a remark differs:{context}");
        changed += usize::from(once != text.as_bytes());
    }
    assert!(changed > scripts.len() / 2, "only {changed} texts were changed");
}

#[test]
fn formatting_changes_no_bytecode_and_a_second_run_nothing() {
    assert_formatting_is_safe::<i32>(Dialect::Classic);
    assert_formatting_is_safe::<i32>(Dialect::Tiny);
    assert_formatting_is_safe::<f32>(Dialect::Pahl);
    assert_formatting_is_safe::<f64>(Dialect::Modern);
}

fn assert_analysis_is_whole<A: Arithmetic>(dialect: Dialect) {
    let (builder, random) = (builder::<A>(dialect), &mut Rng::with_seed(1));
    for script in scripts(dialect).iter().flat_map(|script| (0..seeds()).map(move |_| script)) {
        let mut characters: Vec<char> = script.chars().collect();
        for _ in 0..random.u8(..4) {
            let start = random.usize(..=characters.len());
            let junk = random.choice(["", "(", "\"", "ü", "😀", "\n", " _", "end ", "9", "'"]).unwrap();
            characters.splice(start..characters.len().min(start + random.usize(..6)), junk.chars());
        }
        let text = String::from_iter(characters);
        let analysis = builder.analyse(&*text);
        assert_eq!(analysis.findings, builder.check(&*text), "{text}");
        let (mut read, mut between) = (0, String::new());
        for token in &analysis.tokens {
            assert!(
                !token.range.is_empty() && !text[token.range.clone()].contains(['\r', '\n']),
                "{token:?} in\n{text}"
            );
            between += &text[read..token.range.start];
            read = token.range.end;
        }
        let is_sound = !analysis.findings.iter().any(|finding| matches!(finding, Finding::Error(_)));
        assert!(
            !is_sound || between.trim_matches(|blank: char| blank.is_whitespace() || blank == '\u{feff}').is_empty(),
            "{between:?} in\n{text}"
        );
        for (index, symbol) in analysis.symbols.iter().enumerate() {
            assert_eq!(analysis.tokens[symbol.definition].kind, TokenKind::Name(index), "{text}");
        }
    }
}

#[test]
fn every_text_has_its_tokens_in_order_and_each_name_its_definition() {
    assert_analysis_is_whole::<i32>(Dialect::Classic);
    assert_analysis_is_whole::<i32>(Dialect::Tiny);
    assert_analysis_is_whole::<f32>(Dialect::Pahl);
    assert_analysis_is_whole::<f64>(Dialect::Modern);
}
