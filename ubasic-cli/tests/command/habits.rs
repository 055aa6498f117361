//! What people type out of habit from other interpreters.

use crate::Desk;

#[test]
fn a_file_alone_is_run() {
    let desk =
        Desk::with(&[("p.bas", "#!/usr/bin/env ubasic\nprint 32767 + 1"), ("tool", "print 1"), ("words", "print 2")]);
    desk.run("p.bas").prints("32768\n");
    desk.run("tool").prints("1\n");
    desk.run("./words").prints("2\n");
    desk.run("--int 16 --stream p.bas --max-steps 99").prints("-32768\n");
    desk.typing("--store kept", "1 end\nsave a").prints("");
    assert_eq!(desk.get("kept/a.bas"), "1 end\n");
    assert!(desk.run("words").output.contains("gosub"));
    desk.run("none.bas").fails(2, "cannot read none.bas");
    desk.run("chek p.bas").fails(2, "'check'");
    desk.run("check --stream p.bas").fails(2, "ubasic check");
}

#[test]
#[cfg(unix)]
fn a_script_can_be_a_command() {
    use std::{fs, os::unix::fs::PermissionsExt, path::Path, process::Command};
    let desk = Desk::with(&[("hello", "#!/usr/bin/env ubasic\nprint 42\n")]);
    fs::set_permissions(desk.path("hello"), fs::Permissions::from_mode(0o755)).unwrap();
    let folder = Path::new(env!("CARGO_BIN_EXE_ubasic")).parent().unwrap();
    // A copy, since a file that any thread of this process has just written may still be busy.
    let start = "cp hello copy && ./copy";
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", start]).current_dir(desk.path("")).env("PATH", format!("{}:/usr/bin:/bin", folder.display()));
    assert_eq!(shell.output().unwrap().stdout, b"42\n");
}

#[test]
fn a_dash_is_standard_input() {
    let desk = Desk::with(&[("u.bas", "print 2 : return")]);
    ["run -", "run - --stream", "-"].iter().for_each(|run| desk.typing(run, "print 1\ngosub \"u\"").prints("1\n2\n"));
    desk.typing("run -", "input a").fails(1, "error 31");
    desk.typing("check -", "print )").fails(1, "-:1:7");
}

#[test]
fn the_shell_loads_a_file_and_saves_it_back() {
    for (file, options) in [("p.bas", ""), ("in/p.bas", ""), ("in/tool", ""), ("in/p.bas", "--store kept")] {
        let desk = Desk::with(&[(file, "10 gosub \"lib/a\"\r\n")]);
        for folder in ["", "in/"] {
            desk.put(&format!("{folder}lib/a.bas"), "gosub \"b\" : gosub \"/lib/B.bas\" : return");
            desk.put(&format!("{folder}lib/b.bas"), format!("read a : print a; \"{folder}\" : return : data 1, 2"));
        }
        let ran = desk.typing(&format!("shell {file} {options}"), "run\n20 end\nsave\n30 end\nsave\n");
        ran.prints(&format!("1{0}\n2{0}\n", if file.contains('/') { "in/" } else { "" }));
        assert_eq!((ran.errors.as_str(), desk.get(file).as_str()), ("", "10 gosub \"lib/a\"\n20 end\n30 end\n"));
    }
    Desk::with(&[]).run("shell none.bas").fails(2, "cannot read none.bas");
}

#[test]
fn three_words_leave_the_shell() {
    for (dialect, word) in [("classic", "quit"), ("classic", " exit "), ("tiny", "BYE"), ("pahl", "exit")] {
        Desk::with(&[])
            .typing(&format!("shell --dialect {dialect}"), &format!("print 1\n{word}\nprint 2"))
            .prints("1\n");
    }
    Desk::with(&[]).typing("shell", "1 do\n2 exit\n3 loop\nrun\ndo : exit : loop : print 1").prints("1\n");
}

#[test]
fn renum_changes_references_and_warns_of_computed_ones() {
    let typed = |lines: &str| Desk::with(&[]).typing("shell", &lines.replace('|', "\n"));
    typed("1 gosub 3|2 end|3 print 7 : return|renum|list|run").prints("10 gosub 30\n20 end\n30 print 7 : return\n7\n");
    for command in ["renum 100, 5", "RENUM 100 5", "renum100 , 5"] {
        typed(&format!("1 goto 2|2 end|{command}|list")).prints("100 goto 105\n105 end\n");
    }
    let ran = typed("1 goto a|renum ,5|list");
    assert_eq!(ran.errors, "warning: this line number is computed, and is not changed\n10 goto a\n");
    for (command, complaint) in [("renum x", "renum [first]"), ("renum 1, 0", "at least 1"), ("renum", "no line 10")] {
        let ran = typed(&format!("1 goto 10|{command}|list"));
        assert!(ran.output == "1 goto 10\n" && ran.errors.contains(complaint), "{ran:?}");
    }
}

#[test]
fn auto_numbers_what_is_piped_in() {
    let ran = Desk::with(&[])
        .typing("shell", "auto\na=1\na=)\nb=2\n\nauto\nc=3\n\nauto 5,2\nd=4\ne=5\n\nlist\nedit 20\nedit 21");
    ran.prints("5 d=4\n7 e=5\n10 a=1\n20 b=2\n30 c=3\n20 b=2\n");
    assert!(ran.errors.contains("20 a=)") && ran.errors.contains("no line 21"), "{ran:?}");
}

#[test]
fn help_knows_the_shells_own_commands() {
    let help = Desk::with(&[]).typing("shell", "help\nhelp renum\nhelp exit").output;
    assert!(
        ["auto edit", "renum [first]", "leaves the shell", "innermost loop"].iter().all(|part| help.contains(part))
    );
}
