//! Names that cannot be told apart. CI runs this on both registry back ends.

use ubasic::{Builder, Engine, WordKind, basic_call, basic_statement, basic_var};
use ubasic_tests::transcript_with;

#[basic_call(group = "twins", name = "zeta")]
fn first_zeta() {}
#[basic_call(group = "twins", name = "beta")]
fn first_beta() {}
#[basic_var(group = "twins", name = "BETA")]
const SECOND_BETA: u8 = 1;
#[basic_call(group = "twins", name = "zeta")]
fn second_zeta() {}

#[basic_call(group = "keyword")]
fn print() {}
#[basic_statement(group = "phrase", syntax = "for ever")]
fn for_ever() {}

#[basic_call(group = "letters", name = "a")]
fn function_a() -> u8 {
    1
}
#[basic_var(group = "letters", name = "a")]
const VARIABLE_A: u8 = 2;

/// How a message names the line of this file that starts with `definition`.
fn place_of(definition: &str) -> String {
    let index = include_str!("clashes.rs").lines().position(|line| line.trim_start().starts_with(definition));
    format!("at {}:{}", file!(), index.unwrap() + 1)
}

#[test]
fn the_first_twins_in_the_alphabet_are_named_with_their_lines() {
    let (first, second) = (place_of("fn first_beta"), place_of("const SECOND_BETA"));
    let detail = format!("`beta` is registered twice, {first} and {second}");
    assert_eq!(transcript_with("", || (), &["twins"]), format!("error 35: name clash: {detail}"));
    assert_eq!(Engine::<f64>::new().groups(&["twins"]).compile("").err().unwrap().detail(), detail);
}

#[derive(ubasic::FromBasic)]
#[basic(group = "triplets")]
enum Valve {
    Open,
}

struct Door;

#[basic_call(group = "triplets")]
impl Door {
    fn open(&mut self) {}
}

#[basic_statement(group = "triplets", name = "open")]
fn open_window() {}

#[test]
fn a_variant_and_a_method_have_their_own_lines() {
    let places = ["Open,", "fn open(", "fn open_window"].map(place_of).join(" and ");
    let clash = format!("error 35: name clash: `open` is registered 3 times, {places}");
    assert_eq!(transcript_with("", || Door, &["triplets"]), clash);
}

#[test]
fn a_keyword_is_named_with_its_dialect_and_the_words_line() {
    let clash = |name: &str, dialect: &str, definition: &str| {
        let place = place_of(definition);
        format!("`{name}` is a keyword of the {dialect} dialect; register the word {place} under another name")
    };
    assert!(transcript_with("", || (), &["keyword"]).ends_with(&clash("print", "classic", "fn print")));
    assert!(transcript_with("", || (), &["phrase"]).ends_with(&clash("for ever", "classic", "fn for_ever")));

    let closure = Engine::<f64>::new().function("if", || 1);
    let awaited = Engine::<f64>::new().async_function("if", || async {});
    let value = Engine::<f64>::new().value("if", 1);
    for (engine, definition) in [(closure, "let closure"), (awaited, "let awaited"), (value, "let value")] {
        assert_eq!(engine.compile("").err().unwrap().detail(), clash("if", "modern", definition));
    }
}

#[test]
fn a_group_that_no_word_has_is_refused() {
    let misspelt = "error 6: unknown function: no word is in the group `leters`\n  help: did you mean `letters`?";
    assert_eq!(transcript_with("print 1", || (), &["extras", "leters"]), misspelt);
    let engine = Engine::<f64>::new().groups(&["leters"]);
    assert_eq!(engine.compile("").err().unwrap().to_string(), misspelt);
    assert_eq!(engine.formula("1", &[]).err().unwrap().to_string(), misspelt);
    assert_eq!(engine.manifest().unwrap_err().to_string(), misspelt);

    let image = ubasic_tests::image(&Builder::<i32>::new(), "print 1").unwrap();
    let refusal = |group| Builder::<i32>::new().groups(&[group]).load(&image[..], &mut [0; 8192]).err().unwrap();
    assert_eq!(refusal("Twins").help(), Some("did you mean `twins`?"));
    let all = "the groups are `extras`, `keyword`, `letters`, `other`, `phrase`, `triplets`, `twins`";
    assert_eq!((refusal("motors").help(), refusal("").help()), (Some(all), Some(all)));
}

#[test]
fn one_letter_may_be_a_function_and_a_variable_as_in_the_c_tables() {
    assert_eq!(transcript_with(r#"print a, call("a"), vpeek("a")"#, || (), &["letters"]), "0 1 2\n");
}

#[basic_statement(group = "extras")]
fn exit(code: &mut i32) {
    *code = 3;
}
#[basic_var(group = "extras")]
const ERR: u8 = 4;
#[basic_call(group = "extras")]
fn len(number: i32) -> i32 {
    number + 1
}
#[basic_call(group = "extras")]
fn abs(_: i32) -> i32 {
    6
}
#[basic_statement(group = "extras", syntax = "loop over {number}")]
fn loop_over(number: &mut i32) {
    *number = 7;
}

#[test]
fn a_keyword_outside_the_core_gives_way() {
    let run = |script| transcript_with(script, || (), &["extras"]);
    assert_eq!(run("exit a : loop over b : print a, ERR, len(4), abs(1), b, call(\"len\", 7)"), "3 4 5 6 7 8\n");
    assert_eq!(run("on err gosub 9 : do : a = 1 / 0 : loop until 1 = 1 : end\n9 print err, erl : return"), "4 0\n");
    assert_eq!(transcript_with("do : exit : loop : print err, len(\"ab\"), abs(-1)", || (), &[]), "0 2 1\n");
}

#[test]
fn a_keyword_that_has_given_way_is_not_listed() {
    let builder = Builder::<i32>::new().groups(&["extras"]);
    let kinds: Vec<_> = builder.words().filter(|word| word.name == "exit").map(|word| word.kind).collect();
    assert_eq!(kinds, [WordKind::Statement]);
}

struct Other;

#[basic_statement(group = "other", name = "restore")]
fn restore_other(_: &mut Other) {}

#[test]
fn a_word_for_another_state_takes_no_keyword() {
    assert_eq!(transcript_with("read a : restore : read b : print b : data 5, 6", || (), &["other"]), "5\n");
    assert_eq!(transcript_with("read a : restore : read b : print b : data 5, 6", || Other, &["other"]), "6\n");
}
