//! Each kind of word, from inside procedures too.

use ubasic::{Builder, Dialect, Receiver, Rest, Value, basic_call, basic_statement, basic_var};
use ubasic_tests::{Mode, run};

use crate::{World, transcript};

#[basic_call(name = "repeat$")]
fn repeat(text: &str, count: usize) -> String {
    text.repeat(count)
}

#[basic_statement]
fn say<'a>(world: &mut World, texts: Rest<'a, &'a str>) {
    world.log.push(texts.collect::<Vec<_>>().join("+"));
}

#[test]
fn strings_of_any_length_go_both_ways() {
    let script = r#"long$ = repeat$("ab", 500): print len(repeat$(long$ + "c", 3)): say "a", right$(long$, 3), """#;
    assert_eq!(transcript::<f64>(script), "3003\na+bab+");
    assert_eq!(transcript::<i16>(script), "3003\na+bab+");
    assert!(transcript::<f64>(r#"print repeat$("ab", 1000000)"#).starts_with("error 16"));
}

#[basic_call]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

#[basic_statement]
fn spell(label: &str, bytes: &mut [i16]) {
    bytes.iter_mut().zip(label.bytes()).for_each(|(slot, byte)| *slot = byte.into());
}

#[test]
fn arrays_are_slices() {
    let script = "function norm(v()): dim own(1, 1): own(1, 0) = 10: return dot(v(), v) + dot(own, v()): end function
        dim a(2): a(0) = .5: a(2) = 2: print norm(a())";
    assert_eq!(transcript::<f64>(script), "24.25\n");
    assert_eq!(transcript::<i16>(r#"dim a(2), b(0): spell "A" + "BCD", a(): print a(0), a(2), b(0)"#), "65 67 0\n");
    assert!(transcript::<i32>("dim a(1): print dot(a, a)").contains("an array of another number type"));
}

#[basic_statement(syntax = "move {from} to {to} [at {speed}]")]
fn travel(world: &mut World, from: i32, to: i64, speed: Option<f64>) {
    world.log.push(format!("{from} {to} {speed:?}"));
}

#[basic_statement(syntax = "set rel {relay}")]
fn set_relay(world: &mut World, relay: u8) {
    world.log.push(format!("relay {relay}"));
}

#[test]
fn syntax_of_the_hosts_own() {
    let script = "sub go(far): move 1 to far * 2 at .1: end sub\ngo 2 ^ 40: MOVE -1 TO 0: set rel 3";
    assert_eq!(transcript::<f64>(script), "1 2199023255552 Some(0.1)|-1 0 None|relay 3");
    assert!(transcript::<f64>("move 1, 2").contains("expected `to`, and found `,`"));
    assert_eq!(transcript::<f64>("sub move(n): print n: end sub\nmove 4: set = 2: print set"), "4\n2\n");
}

#[basic_statement]
fn split(number: i32, tens: &mut i32, ones: &mut i32) {
    (*tens, *ones) = (number / 10, number % 10);
}

#[basic_statement]
fn obtain(variable: Receiver) -> Value<i32, &'static str> {
    if variable.takes_text() { Value::Text("text") } else { Value::Number(7) }
}

#[test]
fn variables_to_write_to() {
    let script = "dim shared_one, a(2), names$(1)
        sub fill: split 42, shared_one, a(2): split 17, own, a(own): obtain names$(1): print own;: end sub
        fill: obtain n: obtain t$: print shared_one; a(0); a(2); n; t$; names$(1)";
    assert_eq!(transcript::<i32>(script), "14727texttext\n");
}

#[basic_var(set = set_title, name = "title$")]
fn title(world: &mut World) -> String {
    world.log.concat()
}

fn set_title(world: &mut World, title: &str) {
    world.log = vec![title.into()];
}

#[basic_var]
const HUGE: i64 = 1 << 53;

#[test]
fn variables_of_the_hosts() {
    assert_eq!(transcript::<i64>(r#"title$ = "a": title$ += "b": print title$, huge + 1"#), "ab 9007199254740993\nab");
    assert!(transcript::<i32>("print huge").starts_with("error 28"));
}

#[basic_call]
fn refuse(reason: &str) -> Result<(), String> {
    Err(reason.into())
}

#[test]
fn a_words_failure_is_caught_with_its_text() {
    assert_eq!(transcript::<f64>(r#"try: refuse "jammed": catch: print err, err$: end try"#), "30 jammed\n");
}

#[basic_call(group = "clashing", name = "swap")]
fn hosts_swap(number: i32) -> i32 {
    -number
}

#[basic_call(group = "clashing", name = "min")]
fn hosts_min(seconds: i32) -> i32 {
    seconds / 60
}

#[test]
fn keywords_and_built_in_functions_give_way_to_the_hosts_words() {
    let builder = Builder::<i32>::new().dialect(Dialect::Modern).groups(&["clashing"]);
    assert_eq!(run(builder, Mode::Compiled, "print swap(2), min(180)", "").output, "-2 3\n");
}

#[basic_statement(group = "option")]
fn option(_kind: i32) {}

#[basic_var(group = "option")]
const MODERN: i32 = 1;

#[test]
fn a_classic_script_keeps_a_hosts_word_called_option() {
    let ran = run(Builder::<i32>::new().groups(&["option"]), Mode::Compiled, "option modern\nprint 7 % 4", "");
    assert_eq!((ran.output.as_str(), ran.error), ("3\n", None));
}
