//! Names that cannot be told apart. CI runs this on both registry back ends.

use ubasic::{Builder, WordKind, basic_call, basic_statement, basic_var};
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

#[test]
fn the_first_twin_in_the_alphabet_is_named() {
    assert_eq!(transcript_with("", || (), &["twins"]), "error 35: name clash: `beta` is registered twice");
}

#[test]
fn a_keyword_is_named() {
    assert!(transcript_with("", || (), &["keyword"]).contains("`print` is a keyword"));
    assert!(transcript_with("", || (), &["phrase"]).contains("`for ever` is a keyword"));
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
