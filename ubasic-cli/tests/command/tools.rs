//! `run`, `check`, `compile`, `disasm`, `words` and `shell` in a pipe.

use crate::Desk;

#[test]
fn an_error_shows_its_place() {
    let ran = Desk::with(&[("p.bas", "print 1\n20 a = 2 : print a / 0\n")]).run("run p.bas");
    assert_eq!((ran.status, ran.output.as_str()), (1, "1\n"));
    assert!(ran.errors.starts_with("error 24: division by zero\n --> p.bas:2:12\n"), "{}", ran.errors);
    assert!(ran.errors.contains("2 | 20 a = 2 : print a / 0\n  |            ^"), "{}", ran.errors);
}

#[test]
fn usage_and_file_errors_have_status_2() {
    let desk = Desk::with(&[("p.bas", "end")]);
    desk.run("run none.bas").fails(2, "cannot read none.bas");
    desk.run("run p.bas --dialect pahl --int 16").fails(2, "leave out --int");
    desk.run("run p.bas --panel").fails(2, "--dialect pahl");
    desk.run("run p.bas --panel --dialect pahl").fails(2, "needs a terminal");
    desk.run("compile p.bas -o p.bas").fails(2, "p.bas");
}

#[test]
fn hints_name_the_likely_cause() {
    for (script, hint) in [
        ("10 prnit 1", "did you mean `print`?"),
        ("fro i = 1 to 2", "did you mean `for`?"),
        ("if a = 1 thn end", "did you mean `then`?"),
        ("a = epek(1)", "did you mean `epeek`?"),
        ("stop", "has `end` instead"),
        ("a = int(7 / 2)", "all numbers are whole"),
        ("total = 3", "name is one letter"),
        ("print total", "`option modern`"),
        ("dim prices(3)", "`option modern`"),
        ("format = 2 : print format", "`option modern`"),
        ("while a < 3\nprint b c d e +", "`option modern`"),
        ("function twice(n)\nreturn 2 * n", "`option modern`"),
        ("if a = 1 then\nprint a\nend if\na = 0", "`option modern`"),
        ("print \"ü\" ' For another host.\nwalk north", "a remark starts with `rem`"),
        ("10 pwm1 = 100", "--dialect pahl"),
        ("10 count = 0 : set rel 1\n20 print temp", "--dialect pahl"),
        ("10 print \u{201c}a\u{201d}", "typographic"),
        ("10 inc A : ? A", "--dialect pahl"),
        ("10 PRINT \"a\" : 1 ^ 2\n20 CHAR 65", "--dialect tiny"),
    ] {
        Desk::with(&[("p.bas", script)]).run("run p.bas").fails(1, hint);
    }
}

#[test]
fn no_hint_is_far_fetched() {
    for script in [
        "a = speed + 1",
        "text = 1",
        "a = sin(1)",
        "a = rest",
        "count = 1\nprint count",
        "10 count = 1\n20 print count",
        "print time",
        "10 print 1\nprint sqr(2)",
        "10 print Ae",
    ] {
        let ran = Desk::with(&[("p.bas", script)]).run("run p.bas");
        assert!(
            ran.status == 1 && !ran.errors.contains("did you mean") && !ran.errors.contains("--dialect"),
            "{ran:?}"
        );
    }
    Desk::with(&[("p.bas", "10 Set rel 1 : inc A\n20 PRINT 1")])
        .run("check p.bas --dialect pahl")
        .fails(1, "lower case here: `print`");
    Desk::with(&[("p.bas", "10 ON dig1 gosub 10")]).run("check p.bas --dialect pahl").fails(1, "lower case here: `on`");
}

#[test]
fn an_image_holds_its_subprograms_dialect_and_width() {
    let desk =
        Desk::with(&[("p.bas", "a = 32767 : gosub \"lib/next\" : print a"), ("lib/Next.bas", "a = a + 1 : return")]);
    desk.run("compile p.bas -o p.ubc --int 16").prints("");
    std::fs::remove_dir_all(desk.path("lib")).unwrap();
    desk.run("run p.ubc").prints("-32768\n");
    assert!(desk.run("disasm p.ubc").output.contains("gosub \"lib/next\""));
}

#[test]
fn subprograms_stay_below_the_scripts_folder() {
    Desk::with(&[("in/p.bas", "gosub \"../out\""), ("out.bas", "return")]).run("run in/p.bas").fails(1, "error 13");
}

#[test]
fn a_path_starts_at_the_caller_or_at_the_main_scripts_folder() {
    let desk = Desk::with(&[
        ("in/p.bas", "gosub \"/Lib/a.bas\""),
        ("in/lib/a.bas", "gosub \"b\" : gosub \"/b\" : gosub \"../b\" : gosub \"\\lib\\b\" : return"),
        ("in/lib/b.bas", "print 1; : return"),
        ("in/b.bas", "read a : print a; : return : data 2, 3"),
        ("in/out.bas", "gosub \"/../p\""),
    ]);
    desk.run("compile in/p.bas -o p.ubc").prints("");
    ["run in/p.bas", "run in/p.bas --stream", "run p.ubc"].iter().for_each(|command| desk.run(command).prints("1231"));
    desk.run("run in/out.bas").fails(1, "must be in the folder of the main script");
}

#[test]
fn a_manifest_stands_in_for_the_host() {
    let desk = Desk::with(&[
        ("p.bas", "print half(4)"),
        ("host", "ubasic-manifest 1\ndialect 1\nnumber 1\nfeatures 4095\nword half:FNN\nend\n"),
    ]);
    desk.run("check p.bas").fails(1, "half");
    desk.run("compile p.bas -o p.ubc --host host").prints("");
    desk.run("run p.ubc").fails(1, "error 42");
}

#[test]
fn check_warns_about_what_silently_goes_wrong() {
    for (options, script, line) in [
        ("", "10 end\n10 end", 2),
        ("--int 16", "a = 40000", 1),
        ("", "if a = 1 or a = 2 and b = 3 then end", 1),
        ("--dialect pahl", "10 ? 1 + 2 * 3", 1),
        ("", "rem\nprint a(1)", 2),
        ("", "10 gosub 30\n20 print 1\n30 return", 3),
    ] {
        let ran = Desk::with(&[("p.bas", script)]).run(&format!("check p.bas --format json {options}"));
        let findings: serde_json::Value = serde_json::from_str(&ran.output).unwrap();
        assert!(
            ran.status == 0 && findings[0]["severity"] == "warning" && findings[0]["line"] == line,
            "{script}: {ran:?}"
        );
    }
}

#[test]
fn check_reports_every_mistake() {
    let ran = Desk::with(&[("p.bas", "print )\nend\ngoto 9\nprint (")]).run("check p.bas");
    assert_eq!((ran.status, ran.errors.matches(" --> p.bas:").count()), (1, 3), "{}", ran.errors);
}

#[test]
fn the_board_has_inputs_an_eeprom_and_a_trace() {
    let script = "epoke(0) = (epeek(0) + 1) & 255 : dir(\"b\", 5) = 1 : wait 5000 : out(\"b\", 5) = 1 : print epeek(0), in(\"d\", 2), adc(1)";
    let (desk, options) = (
        Desk::with(&[("p.bas", script)]),
        "run p.bas --eeprom e.bin --pin d2=1 --adc 1=77 --trace t.vcd --virtual-time",
    );
    desk.run(options).prints("0 1 77\n");
    desk.run(options).prints("1 1 77\n");
    assert!(std::fs::read_to_string(desk.path("t.vcd")).unwrap().contains("#5000000\n1"));
}

#[test]
fn words_and_completions_are_listed() {
    let desk = Desk::with(&[]);
    assert!(desk.run("words").output.contains("adc(channel)"));
    assert!(desk.run("words --dialect pahl").output.contains("set rel"));
    assert!(desk.run("completions bash").output.contains("--scenario"));
}

#[test]
fn the_shell_is_plain_in_a_pipe() {
    let desk = Desk::with(&[]);
    let ran = desk.typing("", "10 input a\r\n20 print a * 2\r\nprint )\r\nrun\r\n21\r\nsave twice");
    ran.prints("? \n42\n");
    assert!(ran.errors.starts_with("error 1: "));
    desk.typing("run twice.bas", "4").prints("? \n8\n");
}

/// `cargo xtask chips upload` has the rest, which needs a board.
#[test]
fn an_upload_that_cannot_begin_says_why() {
    let desk = Desk::with(&[("a.bas", "print 1"), ("empty.bas", " \n"), ("bare.bas", "#!/bin/ubasic\n")]);
    desk.run("upload a.bas --port nowhere").fails(2, "cannot open nowhere");
    // Windows looks for a port among its devices, and not in a folder.
    desk.run("monitor --port a.bas").fails(2, if cfg!(windows) { "cannot open a.bas" } else { "Is it a serial port" });
    desk.run("upload empty.bas --port nowhere").fails(2, "empty.bas is empty");
    desk.run("upload bare.bas --port nowhere").fails(2, "bare.bas is empty");
    desk.run("upload b.bas --port nowhere").fails(2, "b.bas");
    desk.run("upload a.bas").fails(2, "--port");
    desk.run("upload a.bas --port nowhere --baud 0").fails(2, "--baud");
    desk.run("upload a.bas --port nowhere --name größer").fails(2, "ASCII");
    assert_eq!(desk.get("a.bas"), "print 1");
}
