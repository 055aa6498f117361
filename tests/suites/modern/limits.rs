//! Large scripts run, and those past a limit get an error.

#[path = "../../stack/src/nesting.rs"]
mod nesting;

use std::thread;

use ubasic::{Builder, Limits, Status, tools::Finding};
use ubasic_tests::finish;

use crate::{World, builder};

/// What it prints, and its error, on a small stack.
fn outcome(script: String, memory: usize) -> String {
    let run = move || {
        let (world, memory) = (&mut World::default(), &mut vec![0; memory]);
        let ran = finish(builder::<f64>(world).compile(&script, memory), "");
        ran.output + &ran.error.map(|error| error.to_string()).unwrap_or_default()
    };
    thread::Builder::new().stack_size(nesting::STACK).spawn(run).unwrap().join().unwrap()
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn nesting_meets_its_limit_on_a_small_stack() {
    nesting::assert_bounded();
}

#[test]
fn long_lists_are_no_nesting() {
    for (first, further, last, printed) in [
        ("a = 1: print a", " + a", "", "30001"),
        ("a = 1: print a", " and a", "", "1"),
        ("a$ = \"x\": print len(a$", " + a$", ")", "30001"),
        ("print max(1", ", 2", ")", "2"),
        ("a = 0", ": a += 1", ": print a", "30000"),
        ("a = 0: if a then\n", "elseif a then\n", "else\nprint 1\nend if", "1"),
        ("select case 0\n", "case 1\n", "case else: print 1\nend select", "1"),
    ] {
        assert_eq!(
            outcome(format!("{first}{}{last}", further.repeat(30_000)), 1 << 20),
            format!("{printed}\n"),
            "{further}"
        );
    }
}

#[test]
fn ten_thousand_globals_and_procedures() {
    let globals = numbered(10_000, |n| format!("dim g{n} = {n}, a{n}(1)\n"));
    let chain =
        numbered(10_000, |n| format!("function f{n}(): a{n}(1) = g{n}: return a{n}(1) + f{}(): end function\n", n + 1));
    assert_eq!(
        outcome(format!("{globals}{chain}function f10000(): return 0: end function\nprint f0()"), 4 << 20),
        "49995000\n"
    );
}

#[test]
fn strings_of_a_megabyte_and_memory_by_content() {
    assert_eq!(
        outcome("for i = 1 to 100000: a$ += \"0123456789\": next: print len(a$ + a$)".into(), 8 << 20),
        "2000000\n"
    );
    let short = "dim names$(9999): for i = 0 to 9999: names$(i) = \"n\" + str$(i): next: print names$(9999)";
    assert_eq!(outcome(short.into(), 600_000), "n9999\n");
    assert!(outcome("a$ = \"x\": do: a$ += a$: loop".into(), 1 << 20).starts_with("error 16"));
    assert!(outcome("a$ = \"x\": do: a$ += a$: loop".into(), 80 << 20).starts_with("error 21"));
}

#[test]
fn a_script_goes_on_after_it_has_run_out_of_memory() {
    let script = "sub hoard: dim kept$(999): for i = 0 to 999: kept$(i) = repeat$(\"x\", 50) + str$(i): next: end sub
        for n = 1 to 3: try: hoard: catch: print err;: end try: next: dim large(2000): print \" room\"";
    assert_eq!(outcome(script.into(), 40_000), "161616 room\n");
}

#[test]
fn each_stated_limit_gives_its_error() {
    for (script, message) in [
        ("print 1\n".repeat(2_100_000), "the text is longer than the limit of 16 MiB"),
        (
            format!("sub wide\n{}end sub", numbered(201, |n| format!("v{n} = 1\n"))),
            "`wide` has more than 200 variables",
        ),
        (format!("say \"a\"{}", ", \"a\"".repeat(300)), "this statement holds too many values at once"),
        ("dim a(1, 1, 1, 1, 1)".into(), "an array has at most 4 dimensions"),
    ] {
        let outcome = outcome(script, 1 << 16);
        assert!(outcome.starts_with("error 26") && outcome.contains(message), "{outcome}");
    }
}

#[test]
fn a_check_stops_after_a_hundred_mistakes() {
    for line in ["a == 1\n", "print unknown\n", "next\n", "\"text\"\n", "goto nowhere\n"] {
        let findings = builder::<f64>(&mut World::default()).check(line.repeat(5000).as_str());
        assert_eq!(findings.iter().filter(|finding| matches!(finding, Finding::Error(_))).count(), 100, "{line}");
    }
}

#[test]
fn any_amount_of_memory_gives_the_result_or_an_error() {
    let text = "option modern\ndim a$(3)\nfunction f$(n): if n then return str$(n) + f$(n - 1)\nend function
        for i = 0 to 3: a$(i) = f$(i * 3): next: print a$(3); a$(1)";
    let finishes = |spare: usize| {
        let (mut memory, mut output) = (vec![0xa5; Limits::CHIP.overhead::<i16>() + spare], Vec::new());
        let script = Builder::<i16>::new().limits(Limits::CHIP).compile(text, &mut memory);
        match script.and_then(|mut script| script.run(&mut output, 10_000)) {
            Ok(status) => {
                assert_eq!((status, output.as_slice()), (Status::Finished, &b"987654321321\n"[..]), "{spare}")
            }
            Err(error) => assert!([10, 16].contains(&error.number()), "{spare}: {error}"),
        }
        output.ends_with(b"\n")
    };
    let outcomes: Vec<bool> = (0..2000).step_by(3).map(finishes).collect();
    assert!(!outcomes[0] && outcomes[500..].iter().all(|&has_finished| has_finished));
}
