//! Names that cannot be told apart. CI runs this on both registry back ends.

use ubasic::{basic_call, basic_statement, basic_var};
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
