//! The shell, its terminal and the debugger's hook.

mod heap;
mod upload;

use std::ops::ControlFlow;

use embedded_io::Write;
use ubasic::{
    Arithmetic, Builder, Dialect, ErrorKind, Sleep, Status, basic_statement,
    shell::{LineEnd, ShellHost, Terminal, Typed},
    store::FolderStore,
};
use ubasic_tests::memory;

struct Computer {
    store: FolderStore,
    is_locked: bool,
}

impl ShellHost for Computer {
    type Store = FolderStore;

    fn store(&mut self) -> Result<&mut FolderStore, ErrorKind> {
        Ok(&mut self.store)
    }

    fn command(&mut self, line: &[u8], output: &mut impl Write) -> Option<Result<(), ErrorKind>> {
        self.is_locked |= line == b"lock";
        (line == b"lock").then(|| output.write_all(b"locked\n").map_err(|_| ErrorKind::OutputFailed))
    }

    fn is_break_locked(&self) -> bool {
        self.is_locked
    }
}

/// Rests a while.
#[basic_statement]
fn nap(millis: u32) -> Sleep {
    Sleep(millis)
}

/// Types the lines, which `|` separates, into a shell with 100 bytes for the program. `^C` is the break key.
fn typed_in<A: Arithmetic>(dialect: Dialect, folder: &std::path::Path, lines: &str) -> String {
    let mut computer = Computer { store: FolderStore::open(folder).unwrap(), is_locked: false };
    let (mut text, mut memory, mut screen) = ([0xa5; 187], memory(), Vec::new());
    let mut shell = Builder::<A>::with_state(&mut computer).dialect(dialect).shell(&mut text, &mut memory).unwrap();
    for line in [None].into_iter().chain(lines.split('|').map(Some)) {
        let mut outcome = match line {
            None => shell.autostart(),
            Some("^C") => {
                shell.interrupt();
                Ok(())
            }
            Some(line) => shell.enter(line.as_bytes(), &mut screen),
        };
        for _ in 0..50 {
            match outcome.clone().and_then(|()| shell.run(&mut screen, 7)) {
                Ok(Status::Running) => continue,
                status => outcome = status.map(drop),
            }
            break;
        }
        outcome.or_else(|error| shell.report(&error, &mut screen)).unwrap();
    }
    String::from_utf8(screen).unwrap()
}

fn typed(lines: &str) -> String {
    typed_in::<i32>(Dialect::Classic, tempfile::tempdir().unwrap().path(), lines)
}

#[test]
fn lines_are_stored_replaced_and_deleted_as_typed() {
    assert_eq!(typed("30 PRINT  3|10 rem|20 a=1|10 print 1|20|list|run"), "10 print 1\n30 PRINT  3\n1\n3\n");
}

#[test]
fn list_takes_ranges() {
    assert_eq!(typed("1 end|2 end|3 end|list 2|list 2-|list -1|list 1-2").replace(" end\n", ""), "223112");
}

#[test]
fn a_mistake_is_pointed_at_and_changes_nothing() {
    assert_eq!(
        typed("10 print 1|10 print 1 +* 2|list"),
        "error 1: syntax error: expected a number, a variable or a function\n10 print 1 +* 2\n            ^\n10 print 1\n"
    );
}

#[test]
fn a_full_memory_loses_nothing_and_still_runs_lines() {
    let long = format!("10 rem {}", "x".repeat(92));
    let wanted = format!("0 bytes free\nerror 16: out of memory\n{long}\n5\n100 bytes free\n");
    assert_eq!(typed(&format!("{long}|free|20 end|list|print {:>74}|10|free", 5)), wanted);
}

#[test]
fn run_clears_and_goto_does_not() {
    assert_eq!(typed("10 print a|a=4|goto 10|run|a=5|clear|goto 10|a=6|new|print a|list"), "4\n0\n0\n0\n");
}

#[test]
fn a_break_keeps_loops_and_calls() {
    let screen =
        typed("1 for i=1 to 2:gosub 3:print i:next i|2 end|3 if a=0 then goto 3|4 return|run|^C|print 1/0|a=1|cont");
    assert!(screen.starts_with("break in line 3\n") && screen.ends_with("^\n1\n2\n"), "{screen}");
}

#[test]
fn a_break_ends_wait_and_input() {
    assert_eq!(typed("1 nap 9:input a:print a+b|run|^C|b=1|cont|^C|cont|5").matches("break in line 1").count(), 2);
    assert!(typed("1 input a:print a+b|run|^C|b=1|cont|5").ends_with("? \n6\n"));
}

#[test]
fn cont_goes_on_after_end_but_not_after_an_error_or_an_edit() {
    assert_eq!(typed("1 end:print 1|2 end|3 print 2|run|cont|cont"), "1\n2\n");
    for lines in ["cont", "1 print 1/0|2 end|run|cont", "1 end|2 end|run|3 end|cont", "1 a=1|run|cont"] {
        assert!(typed(lines).contains("error 55"), "{lines}");
    }
}

#[test]
fn a_call_from_an_old_prompt_line_returns_to_the_prompt() {
    assert_eq!(typed("1 end|2 return|gosub 1:print 9|print 1:print 2|cont"), "1\n2\n");
}

#[test]
fn hosts_add_commands_and_lock_the_break_key() {
    assert_eq!(typed("lock|1 input a:print a|run|^C|7"), "locked\n? \n7\n");
}

#[test]
fn stepping_tracing_and_breakpoints() {
    assert_eq!(typed("1 a=1:print a|step|step|step"), "1 a=1:print a\n  ^\n1 a=1:print a\n      ^\n1\n");
    assert_eq!(typed("1 goto 3|2 end|3 a=1:print a|trace|run"), "trace on\n[1][3]1\n");
    assert_eq!(
        typed("1 for i=1 to 3|2 print i|3 next i|break 2|run|cont|break|cont"),
        "2 print i\n  ^\n1\n2 print i\n  ^\n2\n3\n"
    );
}

#[test]
fn programs_are_saved_listed_started_and_removed() {
    let folder = tempfile::tempdir().unwrap();
    let typed = |lines| typed_in::<i32>(Dialect::Classic, folder.path(), lines);
    assert_eq!(typed("1 print 1|save one|1 print 2|save \"and two\", 1|dir"), "1  one\n2* and two\n");
    assert_eq!(std::fs::read(folder.path().join("one.bas")).unwrap(), b"1 print 1\n");
    assert_eq!(typed("run ONE|1 print 3|save|new|load 1|list|del 2|dir"), "2\n1\n1 print 3\n1  one\n");
    std::fs::write(folder.path().join("big.bas"), "rem".repeat(50)).unwrap();
    assert_eq!(typed("1 end|load big|load none|list"), "error 16: out of memory\nerror 46: program not found\n1 end\n");
}

#[test]
fn a_loaded_program_may_be_out_of_order() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.bas"), "30 PRINT 3\r\n10 PRINT 1\r\n20 PRINT 2").unwrap();
    assert_eq!(
        typed_in::<i32>(Dialect::Tiny, folder.path(), "LOAD p|PRINT 0|10 PRINT 4|40 PRINT 5|RUN"),
        "0\n4\n2\n3\n5\n"
    );
}

#[test]
fn of_two_lines_with_one_number_only_that_which_counts_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.bas"), "10 print 1\n20 print 2\n10 print 3\n").unwrap();
    let typed = |dialect, lines| typed_in::<i32>(dialect, folder.path(), lines);
    assert_eq!(typed(Dialect::Classic, "load p|10 print 4|list"), "10 print 4\n20 print 2\n10 print 3\n");
    assert_eq!(typed(Dialect::Classic, "load p|10|list"), "20 print 2\n10 print 3\n");
    assert_eq!(typed(Dialect::Tiny, "load p|10 print 4|list|run"), "10 print 1\n20 print 2\n10 print 4\n4\n2\n");
}

#[test]
fn lines_typed_in_any_order_end_up_as_in_a_map() {
    for seed in 0..100 {
        let (mut random, mut model) = (fastrand::Rng::with_seed(seed), std::collections::BTreeMap::new());
        let mut line = || {
            let (label, value) = (random.u8(1..10), random.u8(..));
            let line = if value % 4 == 0 { format!("{label}") } else { format!("{label} a={value}") };
            model.insert(label, if value % 4 == 0 { String::new() } else { format!("{line}\n") });
            line + "|"
        };
        let lines: String = (0..30).map(|_| line()).collect();
        assert_eq!(typed(&format!("{lines}list")), model.into_values().collect::<String>(), "{lines}");
    }
}

#[test]
fn subprograms_come_from_the_store() {
    let folder = tempfile::tempdir().unwrap();
    let put = |name, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let typed = |lines| typed_in::<i32>(Dialect::Classic, folder.path(), lines);
    put("u.bas", "read a:print a:return:data 7,8");
    put("v.bas", "gosub\"/U.bas\":return");
    put("w.bas", "1 end\n2 print 1/0");
    put("big.bas", &"rem\n".repeat(30));
    assert_eq!(typed("1 gosub \"u\"|run|run"), "7\n7\n");
    assert_eq!(typed("gosub \"u\"|gosub \"v\""), "7\n8\n");
    assert_eq!(
        typed("1 gosub \"w\"|break 2|run|cont"),
        "error 24: division by zero in line 2 in w\n2 print 1/0\n  ^\n"
    );
    assert!(typed("1 print 1|2 gosub \"none\"|run").starts_with("1\nerror 13: unknown subprogram: `none` in line 2\n"));
    assert!(typed("gosub \"../u\"").starts_with("error 13"));
    assert!(typed("1 gosub \"big\"|run|list").starts_with("error 16: out of memory: `big` in line 1\n"));
    assert_eq!(typed("1 print 5:return|save x|gosub \"x\"|1 print 6:return|save|gosub \"x\""), "5\n6\n");
}

#[test]
fn err_and_erl_tell_of_an_error_that_has_stopped_the_program() {
    let typed = |lines| typed_in::<f32>(Dialect::Pahl, tempfile::tempdir().unwrap().path(), lines);
    assert!(typed("10 ? 1|20 ? 1/0|run|? erl|? err|? err|? erl").ends_with("^\n20\n13\n0\n20\n"));
    assert!(typed("10 err = 5|run|? err|? )|? err").ends_with("^\n2\n"));
    assert!(typed("10 ? err|? 1/0|run").ends_with("^\n0\n"));
}

#[test]
fn tiny_asks_before_new() {
    let screen =
        typed_in::<i32>(Dialect::Tiny, tempfile::tempdir().unwrap().path(), "1 END|NEW|n|LIST|NEW|Y|LIST|MEMORY");
    assert_eq!(screen.replace("erase the program? (y/n)\n", "?"), "?1 END\n?100 bytes free\n");
}

#[test]
fn pahl_has_its_own_errors() {
    for (lines, error) in [
        ("return", "error 1: illegal direct"),
        ("cont", "error 12: can't continue"),
        ("save 1", "error 16: no program"),
        ("load \"x\"", "error 18: prog not found"),
        ("1 goto 1|run|^C", "error 20: user break in line 1"),
    ] {
        assert!(
            typed_in::<f32>(Dialect::Pahl, tempfile::tempdir().unwrap().path(), lines).starts_with(error),
            "{lines}"
        );
    }
}

#[test]
fn help_comes_from_the_registry() {
    assert_eq!(typed("help NAP"), "nap millis\n    Rests a while.\n");
    assert!(typed("help").split_whitespace().any(|word| word == "nap"));
}

fn edited(terminal: &mut Terminal<Vec<u8>>, keys: &[u8]) -> Vec<String> {
    let mut line = [0; 8];
    let shown = |typed: Typed<'_>| match typed {
        Typed::Line(line) => String::from_utf8_lossy(line).into_owned(),
        other => format!("{other:?}"),
    };
    keys.iter().filter_map(|&key| terminal.feed(key, &mut line).map(shown)).collect()
}

#[test]
fn the_terminal_edits_lines() {
    let keys = b"ab\x08c\x7f\x7f\x7fd\r\nac\x1b[Db\x1b[C\x1b[Cd\nabc\x1bOD\x1b[D\x1b[3~\x1b[A\r123456789\rx\x03\r";
    assert_eq!(edited(&mut Terminal::new(Vec::new()), keys), ["d", "abcd", "ac", "TooLong", "Break", ""]);
}

#[test]
fn echo_and_line_ends_are_configurable() {
    for (echoes, line_end, wanted) in
        [(true, LineEnd::CrLf, "a\r\nb\r\n"), (true, LineEnd::Cr, "a\rb\r"), (false, LineEnd::Lf, "b\n")]
    {
        let mut terminal = Terminal::new(Vec::new());
        (terminal.echoes, terminal.line_end) = (echoes, line_end);
        edited(&mut terminal, b"a\r");
        terminal.write_all(b"b\n").unwrap();
        assert_eq!(terminal.output, wanted.as_bytes());
    }
}

#[test]
fn the_hook_sees_each_statement_of_a_compiled_script_once() {
    let (mut memory, mut seen, mut pauses) = (memory(), Vec::new(), 0);
    let mut script = Builder::<i32>::new().compile("for i = 1 to 2\n a = i : next i", &mut memory).unwrap();
    let mut hook = |place: ubasic::Place, _: &mut Vec<u8>| {
        seen.push((place.line, place.column));
        if place.line == 2 && place.starts_line { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    while script.run_hooked(&mut Vec::new(), 100, &mut hook).unwrap() == Status::Paused {
        assert_eq!(script.variable('a'), Some(pauses));
        pauses += 1;
    }
    assert_eq!((pauses, seen), (2, vec![(1, 1), (2, 2), (2, 10), (2, 2), (2, 10)]));
}
