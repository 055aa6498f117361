//! The modern shell.

use ubasic::{Builder, Dialect, ErrorKind, Status, shell::ShellHost, store::FolderStore};

struct Computer(FolderStore);

impl ShellHost for Computer {
    type Store = FolderStore;

    fn store(&mut self) -> Result<&mut FolderStore, ErrorKind> {
        Ok(&mut self.0)
    }
}

/// Types the lines, which `|` separates. `^C` is the break key, and a `.` stands for each line that asks for another.
fn typed(lines: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (mut computer, mut screen) = (Computer(FolderStore::open(folder.path()).unwrap()), Vec::new());
    let (mut text, mut memory) = ([0xa5; 600], vec![0xa5; 1 << 17]);
    let mut shell =
        Builder::<f64>::with_state(&mut computer).dialect(Dialect::Modern).shell(&mut text, &mut memory).unwrap();
    for line in lines.split('|') {
        let mut outcome =
            if line == "^C" { Ok(_ = shell.interrupt()) } else { shell.enter(line.as_bytes(), &mut screen) };
        for _ in 0..50 {
            match outcome.clone().and_then(|()| shell.run(&mut screen, 20)) {
                Ok(Status::Running) => continue,
                status => outcome = status.map(drop),
            }
            break;
        }
        outcome.or_else(|error| shell.report(&error, &mut screen)).unwrap();
        screen.extend(shell.is_continued().then_some(b'.'));
    }
    String::from_utf8(screen).unwrap()
}

macro_rules! sessions {
    ($($name:ident: $lines:literal => $screen:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(typed($lines), $screen);
        }
    )*};
}

sessions! {
    a_bare_expression_prints_its_value: r#"1 + 2|7|x = 4|x|x * .5|-x|(x)|"a" + "b"|sqr(x)|x > 3 and not 0"# => "3\n7\n4\n2\n-4\n4\nab\n2\n1\n",
    variables_and_arrays_last: r#"n = 2|t$ = "a"|dim v(2)|v(1) = 5|t$ += "b"|u$ = t$|t$ += "c"|print n; t$; u$; v(1)"# => "2abcab5\n",
    a_block_takes_several_lines: "for i = 1 to 2|if i = 2 then|print i|end if|next|i" => "....2\n3\n",
    a_parenthesis_or_an_underscore_continues: "max(1,|5)|1 + _|2" => ".5\n.3\n",
    definitions_last_and_are_replaced: "function f(n)|return n + 1|end function|f(1)|function f(n): return n * 10: end function|f(2)|list"
        => "..2\n20\noption modern\nfunction f(n): return n * 10: end function\n",
    a_procedure_may_call_one_that_comes_later: "sub a: b: end sub|sub b: print 1: end sub|a" => "1\n",
    procedures_see_globals_and_constants: "const K = 3|dim total = 1|sub add: total += K: end sub|add|add|total" => "7\n",
    a_wrong_line_leaves_its_block_open: "for i = 1 to 2|print i ==|print i|next"
        => ".error 1: syntax error: there is no `==`\nprint i ==\n        ^^\nhelp: to compare, write `=`\n..1\n2\n",
    the_break_key_drops_an_open_block: "while true|^C|5" => ".5\n",
    an_error_keeps_the_variables: "x = 3|print 1 / 0|x" => "error 24: division by zero\nprint 1 / 0\n^\n3\n",
    numbered_lines_make_a_program: "20 print twice(n)|10 n = 4|function twice(v): return 2 * v: end function|run|n|20|run" => "8\n4\n",
    a_program_is_saved_and_loaded: r#"sub hi: print "hi": end sub|save "p"|new|load "p"|hi"# => "hi\n",
    stop_shows_the_locals_and_cont_goes_on: "sub work(n)|own = n * 2|stop|print own|end sub|10 work 4|run|own|own += 1|cont" => "....8\n9\n",
    a_breakpoint_and_steps: "10 for i = 1 to 2|20 print i|30 next|break 30|run|i|step|cont"
        => "1\n30 next\n   ^\n1\n20 print i\n   ^\n2\n30 next\n   ^\n",
    the_break_key_stops_a_run: "10 do: n += 1: loop|run|^C|n > 5" => "break in line 10\n10 do: n += 1: loop\n       ^\n1\n",
    input_takes_the_next_line: "input n|6|n * 7" => "? \n42\n",
    no_jump_enters_the_program: "10 print 1|goto 10"
        => "error 18: unknown label: `10` is in the program, and no jump enters that\ngoto 10\n     ^^\nhelp: start it with `run`, or call a procedure\n",
    a_commands_word_can_be_a_variable: "list = 2|list += 1|print list|list * 2|LIST - 1" => "3\n6\n2\n",
    without_such_a_variable_it_is_the_command: "10 print 1|20 print 2|list -10" => "option modern\n10 print 1\n",
    an_error_names_its_procedure: "sub f: print 1 / 0: end sub|f" => "error 24: division by zero in line 2\nsub f: print 1 / 0: end sub\n       ^\nin `f`\n",
}

#[test]
fn a_first_line_that_does_not_fit_leaves_the_program_empty() {
    let folder = tempfile::tempdir().unwrap();
    let (mut computer, mut text, mut memory) =
        (Computer(FolderStore::open(folder.path()).unwrap()), [0; 120], vec![0; 1 << 16]);
    let mut shell =
        Builder::<f64>::with_state(&mut computer).dialect(Dialect::Modern).shell(&mut text, &mut memory).unwrap();
    let refusal = shell.enter(format!("10 print {:100}", 1).as_bytes(), &mut Vec::new()).unwrap_err();
    assert_eq!((refusal.kind(), shell.program()), (ErrorKind::OutOfMemory, &b""[..]));
    shell.enter(b"10 print 1", &mut Vec::new()).unwrap();
    assert_eq!(shell.program(), b"option modern\n10 print 1\n");
}
