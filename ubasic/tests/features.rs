//! A word works exactly if its feature is on. CI runs this with each feature alone beside `compiler`.
#![cfg(feature = "compiler")]

use ubasic::{Builder, Error, ErrorKind, Status};

/// Gives `a` after the script has run.
fn run(script: &str) -> Result<i16, Error> {
    let (mut memory, mut screen) = ([0; 16384], [0; 64]);
    let mut script = Builder::<i16>::new().compile(script, &mut memory)?;
    while script.run(&mut screen.as_mut_slice(), 100)? != Status::Finished {
        script.input("7");
    }
    Ok(script.variable('a').unwrap())
}

#[cfg(feature = "call")]
#[ubasic::basic_call]
fn seven() -> u8 {
    7
}

#[cfg(feature = "host-variables")]
#[ubasic::basic_var]
const WEEK: u8 = 7;

macro_rules! cases {
    ($($feature:literal $script:literal)*) => { [$(($feature, cfg!(feature = $feature), $script)),*] };
}

#[test]
fn a_number_is_a_condition_in_the_core() {
    assert_eq!(run("1 if 2 then a = 7\n2 if a - 7 then a = 0"), Ok(7));
}

#[test]
#[cfg(feature = "arrays")]
fn an_element_counts_only_with_its_feature() {
    let counted = run("1 dim b(1) : for b(0) = 1 to 7 : a = a + 1 : next");
    assert_eq!(counted.ok(), cfg!(feature = "element-loops").then_some(7));
}

#[test]
fn the_window_is_closed_unless_granted() {
    let is_denied = run("1 poke 0, 1").is_err_and(|error| error.kind() == ErrorKind::AccessDenied);
    assert_eq!(is_denied, cfg!(feature = "peek-poke"));
}

#[test]
fn the_core_needs_no_other_feature() {
    assert_eq!(run("1 for i = 1 to 3 : gosub 2 : next : end\n2 if i > 0 then a = a * 2 + 1\n3 return"), Ok(7));
}

#[test]
fn a_word_that_is_off_is_refused() {
    let cases = cases! {
        "abs" "1 a = abs(-7)"
        "not" "1 a = not(-8)"
        "xor" "1 a = 5 xor 2"
        "shifts" "1 a = 14 shr 1"
        "call" "1 a = call(\"seven\")"
        "host-variables" "1 a = vpeek(\"week\")"
        "rem" "1 a = 7 : rem"
        "print" "1 a = 7 : print a"
        "rand" "1 a = 7 + rand(0)"
        "input" "1 input a"
        "hex-bin" "1 a = 0x7"
        "arrays" "1 dim b(2) : b(1) = 7 : a = b(1)"
        "data" "1 read a : data 7"
        "optional-line-numbers" "a = 7"
    };
    for (feature, is_on, script) in cases {
        assert_eq!(
            run(script).map_err(|error| error.kind()),
            if is_on { Ok(7) } else { Err(ErrorKind::FeatureOff) },
            "{script}"
        );
        if let Err(error) = run(script) {
            assert_eq!(error.to_string().contains(&format!("`{feature}`")), cfg!(feature = "error-texts"), "{error}");
        }
    }
}

/// A small build does not even know these words, so only `error-details` can name their feature.
#[test]
fn an_extra_that_is_off_is_refused() {
    let cases = cases! {
        "strings" "1 b$ = \"seventy\" : a = len(b$)"
        "do-loop" "1 do : a = a + 1 : loop until a = 7"
        "trapping" "1 on err gosub 2 : a = 1 / a\n2 a = err - 17"
        "push-pop" "1 push 7, 8 : pop b, a"
    };
    for (feature, is_on, script) in cases {
        assert_eq!(run(script).ok(), is_on.then_some(7), "{script}");
        if let Err(error) = run(script) {
            assert_eq!(error.to_string().contains(&format!("`{feature}`")), cfg!(feature = "error-details"), "{error}");
        }
    }
}
