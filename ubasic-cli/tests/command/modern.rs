//! The modern dialect in each command, and its example programs.

use std::fs;

use crate::{Desk, Ran, repository};

const AREA: &str = "option modern\ninclude \"lib/shapes\"\nprint area(3, 5) / 2\n";
const SHAPES: &str = "function area(width, height)\n  return width * height\nend function\n";

fn desk() -> Desk {
    Desk::with(&[("main.bas", AREA), ("lib/shapes.bas", SHAPES)])
}

#[test]
fn the_option_chooses_it_for_every_command() {
    let desk = desk();
    for command in ["main.bas", "run main.bas --stream", "run main.bas --dialect modern --number f32"] {
        desk.run(command).prints("7.5\n");
    }
    desk.run("run main.bas --number i64").prints("7\n");
    desk.run("run main.bas --int 16").prints("7\n");
    desk.run("check main.bas").prints("");
    desk.run("compile main.bas -o main.ubc").prints("");
    desk.run("main.ubc").prints("7.5\n");
    let listing = desk.run("disasm main.bas").output;
    assert!(["enter", "return width * height", "leave"].iter().all(|part| listing.contains(part)), "{listing}");
    desk.typing("shell main.bas", "run\narea(2, 2)\n").prints("7.5\n4\n");
}

#[test]
fn compiling_for_a_chip_says_what_the_image_needs() {
    let compiled = desk().run("compile main.bas --number i16 -o main.ubc");
    assert!(compiled.errors.contains("bytes of memory on an AVR") && compiled.status == 0, "{compiled:?}");
}

#[test]
fn an_error_in_an_included_file_shows_its_line_and_its_calls() {
    let desk = desk();
    desk.put("lib/shapes.bas", SHAPES.replace("width * height", "width / (height - 5)"));
    for part in ["shapes.bas:2:3", "return width / (height - 5)", "in `area`", "main.bas:3"] {
        desk.run("main.bas").fails(1, part);
    }
}

#[test]
fn json_has_the_span_and_the_help() {
    let checked =
        Desk::with(&[("p.bas", "option modern\ngröße = 1: print \"ä\"; grösse")]).run("check p.bas --format json");
    let found: serde_json::Value = serde_json::from_str(&checked.output).unwrap();
    assert_eq!(["line", "column", "end_column"].map(|key| found[0][key].as_u64()), [2, 23, 29].map(Some));
}

#[test]
fn the_reference_has_every_word() {
    let (words, page) = (
        Desk::with(&[]).run("words --dialect modern").output,
        fs::read_to_string(repository().join("docs/modern.md")).unwrap(),
    );
    let code: String = page.split('`').skip(1).step_by(2).flat_map(|code| [code, " "]).collect();
    let known: Vec<&str> = code.split(|letter: char| !letter.is_alphanumeric() && letter != '$').collect();
    for word in ubasic::Builder::<f64>::new().dialect(ubasic::Dialect::Modern).words() {
        assert!(known.contains(&word.name) && words.contains(word.signature), "{}", word.name);
    }
    assert!(words.contains("millis"));
}

#[test]
fn the_clock_runs_in_virtual_time_too() {
    let desk =
        Desk::with(&[("p.bas", "option modern\nwait 250: print millis\nwhile millis < 300: wend: print millis")]);
    desk.run("run p.bas --virtual-time").prints("250\n300\n");
}

#[test]
fn the_limit_on_steps_cannot_be_caught() {
    let desk = Desk::with(&[("p.bas", "option modern\ndo: try: do: loop: catch: print 1: end try: loop")]);
    let ran = desk.run("run p.bas --max-steps 1000");
    ran.fails(1, "error 44");
    assert_eq!(ran.output, "");
}

#[test]
fn a_program_of_the_shell_is_saved_so_that_it_runs_by_itself() {
    let desk = Desk::with(&[]);
    let typed = desk
        .typing("", "option modern\nfunction twice(n)\nreturn 2 * n\nend function\n10 print twice(.25)\nsave \"p\"\n");
    typed.prints("");
    desk.run("p.bas").prints("0.5\n");
}

fn example(name: &str, input: &str) -> Ran {
    let desk = Desk::with(&[(
        "p.bas",
        &fs::read_to_string(repository().join(format!("examples/scripts/{name}.bas"))).unwrap(),
    )]);
    assert_eq!(desk.run("check p.bas").errors, "", "{name}");
    let ran = desk.typing("run p.bas --virtual-time --seed 3", input);
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""), "{name}");
    ran
}

#[test]
fn the_examples_run() {
    let maze = example("maze", "").output;
    assert!(
        maze.lines().nth(1).unwrap().starts_with("██··") && maze.lines().nth(13).unwrap().ends_with("··██"),
        "{maze}"
    );
    let set = example("mandelbrot", "").output;
    assert!(set.lines().eq(set.lines().rev()) && set.contains("@@@@"), "{set}");
    assert_eq!(example("life", "").output.matches("\x1b[H").count(), 150);
    assert!(example("four-in-a-row", "1\nx\n9\n1\n1\n2\n2\n7\n7\n7\n6\n6\n6\n").output.ends_with("I win.\n"));
}

#[test]
fn a_run_shows_the_warnings_on_standard_error() {
    let desk = Desk::with(&[("p.bas", "option modern\nsub pay(n)\n  tip = n / 10\nend sub\npay 5: print 1")]);
    for command in ["run p.bas", "run p.bas --stream"] {
        let ran = desk.run(command);
        ran.prints("1\n");
        assert_eq!(ran.errors, desk.run("check p.bas").errors);
        assert!(ran.errors.starts_with("warning never-read: `tip` is never read\n --> p.bas:3:3"), "{ran:?}");
    }
}

#[test]
fn each_run_draws_other_numbers_unless_it_has_a_seed() {
    let draws = "print rand(1000000000), rnd";
    let desk = Desk::with(&[("new.bas", &format!("option modern\n{draws}")), ("old.bas", "print rand(30000)")]);
    desk.run("compile new.bas -o new.ubc").prints("");
    let differ = |command| desk.run(command).output != desk.run(command).output;
    let commands = ["new.bas", "new.ubc", "run new.bas --seed 3", "run new.ubc --seed 3", "old.bas"];
    assert_eq!(commands.map(differ), [true, true, false, false, false]);
}

#[test]
fn a_host_of_the_first_edition_gets_no_image_that_it_would_misread() {
    let desk = Desk::with(&[("p.bas", "option modern\nx = 5.5\nprint x mod 2"), ("q.bas", "option modern\nprint 1")]);
    desk.put("mill.txt", fs::read(repository().join("tests/fixtures/manifest-2.txt")).unwrap());
    desk.run("check p.bas --host mill.txt").prints("");
    desk.run("compile q.bas --host mill.txt -o q.ubc").prints("");
    desk.run("compile p.bas --host mill.txt -o p.ubc")
        .fails(1, "error 29: not in this build: the host is too old for `mod`");
}

#[test]
fn what_is_read_only_to_be_passed_over_gets_no_warning() {
    let text = "option modern\ndata 1\nsub pause\n  input \"Enter?\"; dummy$\n  read skipped\nend sub\npause";
    assert_eq!(Desk::with(&[("p.bas", text)]).run("check p.bas").errors, "");
}

#[test]
fn a_wrong_answer_that_is_caught_is_quoted() {
    let desk = Desk::with(&[("p.bas", "option modern\ntry\n  input n\ncatch\n  print err$\nend try")]);
    desk.typing("run p.bas", "12,50\n").prints("? \nthe answer \"12,50\" is no number\n");
}
