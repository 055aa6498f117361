//! The shell and the panel in a pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::Desk;

fn open(desk: &Desk, arguments: &str) -> PtySession {
    let mut command = std::process::Command::new("sh");
    let script = format!("stty rows 24 cols 80; exec \"$0\" {arguments}");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_ubasic")]).current_dir(desk.path("")).env("TERM", "xterm");
    spawn_command(command, Some(20_000)).unwrap()
}

/// Sends keys, and waits for each text in turn.
fn exchange(session: &mut PtySession, keys: &str, texts: &[&str]) {
    session.send(keys).and_then(|_| session.flush()).unwrap();
    texts.iter().for_each(|text| _ = session.exp_string(text).unwrap());
}

#[test]
fn the_shell_completes_recalls_and_breaks() {
    let desk = Desk::with(&[]);
    let shell = &mut open(&desk, "");
    exchange(shell, "", &["classic dialect", "> "]);
    exchange(shell, "pri\t 6*7+epe\t(0)\r", &["297\r\n", "> "]);
    exchange(shell, "\x1b[A+1\r", &["298\r\n", "> "]);
    exchange(
        shell,
        "\x1b[200~1 print 1+110\n2 if a=0 then goto 2\n3 print 2+220:wait 99999:input b:print a*b\x1b[201~\r",
        &["\n", "> "],
    );
    exchange(shell, "run\r", &["111\r\n"]);
    exchange(shell, "\x03", &["break in line 2", "> "]);
    exchange(shell, "a=5\r", &["\n", "> "]);
    exchange(shell, "cont\r", &["222\r\n"]);
    exchange(shell, "\x03", &["break in line 3", "> "]);
    exchange(shell, "cont\r", &["\x1b[?2004h", "? "]);
    exchange(shell, "\x03", &["break in line 3", "> "]);
    exchange(shell, "cont\r", &["\x1b[?2004h", "? "]);
    exchange(shell, "111\r", &["555\r\n", "> "]);
    exchange(shell, "\x04", &["unsaved changes", "leave? (y/n) "]);
    exchange(shell, "\x04", &[]);
    shell.exp_eof().unwrap();
}

/// Types a line, and waits for each text and then for the next prompt.
fn say(session: &mut PtySession, line: &str, texts: &[&str], prompt: &str) {
    exchange(session, &format!("{line}\r"), &[&["\x1b[?2004l"], texts, &["\x1b[?2004h", prompt]].concat());
}

#[test]
fn the_shell_asks_before_it_replaces_or_removes_a_file() {
    let desk = Desk::with(&[("old.bas", "1 rem old\n"), ("old.dat", "data")]);
    let shell = &mut open(&desk, "");
    exchange(shell, "", &["> "]);
    say(shell, "1 end", &[], "> ");
    for (command, warning) in [("save OLD", "old.bas exists"), ("del 1", "removes old.bas and old.dat")] {
        for answer in ["n", ""] {
            say(shell, command, &[warning], "(y/n) ");
            say(shell, answer, &[], "> ");
        }
    }
    assert_eq!([desk.get("old.bas"), desk.get("old.dat")], ["1 rem old\n", "data"]);
    say(shell, "save old", &[], "(y/n) ");
    say(shell, "y", &["ubasic-backup/old.bas"], "> ");
    say(shell, "2 end", &[], "> ");
    say(shell, "save", &[], "> ");
    assert_eq!(desk.get("old.bas"), "1 end\n2 end\n");
    desk.put("old.bas", "1 rem from an editor\n");
    say(shell, "save", &["has changed"], "(y/n) ");
    say(shell, "n", &[], "> ");
    say(shell, "del old", &[], "(y/n) ");
    say(shell, "Y", &[], "> ");
    assert!(!desk.path("old.dat").exists());
    say(shell, "quit", &["unsaved changes"], "(y/n) ");
}

#[test]
fn the_shell_asks_before_it_drops_unsaved_changes() {
    let desk = Desk::with(&[("other.bas", "1 print 6 * 7\n")]);
    let shell = &mut open(&desk, "");
    exchange(shell, "", &["> "]);
    say(shell, "1 print 5 * 7", &[], "> ");
    for command in ["new", "load other", "run other", "bye"] {
        say(shell, command, &["unsaved changes"], "(y/n) ");
        say(shell, "n", &[], "> ");
        say(shell, "run", &["35\r\n"], "> ");
    }
    say(shell, "run other", &[], "(y/n) ");
    say(shell, "y", &["42\r\n"], "> ");
    say(shell, "new", &[], "> ");
    exchange(shell, "exit\r", &[]);
    shell.exp_eof().unwrap();
}

#[test]
fn a_number_is_asked_for_again() {
    let desk = Desk::with(&[("p.bas", "option modern\ninput \"Price? \"; price\nprint price * 2")]);
    let run = &mut open(&desk, "run p.bas");
    exchange(run, "", &["Price? "]);
    exchange(run, "12,50\r", &["Please type a number.", "Price? "]);
    exchange(run, "12.50\r", &["25\r\n"]);
    let shell = &mut open(&desk, "shell p.bas");
    exchange(shell, "", &["> "]);
    say(shell, "run", &[], "Price? ");
    say(shell, "abc", &["Please type a number."], "Price? ");
    say(shell, "21", &["42\r\n"], "> ");
}

#[test]
fn auto_and_edit_offer_a_line() {
    let desk = Desk::with(&[]);
    let shell = &mut open(&desk, "");
    exchange(shell, "", &["> "]);
    say(shell, "auto 100", &[], "> 100 ");
    say(shell, "print 6 *", &["error 1"], "> 100 print 6 *");
    say(shell, " 7", &[], "> 110 ");
    say(shell, "", &[], "> ");
    say(shell, "edit 100", &[], "> 100 print 6 * 7");
    say(shell, "0", &[], "> ");
    say(shell, "run", &["420\r\n"], "> ");
}

#[test]
fn the_panel_shows_outputs_and_takes_keys() {
    let desk = Desk::with(&[(
        "p.bas",
        "10 do : loop until dig2\n20 inkey A : input B : lcd 1 : cls : ? A * B : lcd 0 : ? \"finished\"",
    )]);
    let panel = &mut open(&desk, "run p.bas --dialect pahl --panel");
    exchange(panel, "", &["Display", "running"]);
    exchange(panel, "s 12\r\t303\r", &["3636", "ended"]);
    exchange(panel, "q", &["\x1b[?1049l", "finished"]);
}
