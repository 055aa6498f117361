//! What is past a limit ends in a clear error.

use crate::Desk;

#[test]
fn hostile_scripts_get_an_error() {
    let nested = format!("10 print {}1{}", "(".repeat(100_000), ")".repeat(100_000));
    let chained = format!("10 {}print 1", "if 1 = 1 then ".repeat(100_000));
    for (dialect, number) in [("classic", 26), ("tiny", 26), ("pahl", 14)] {
        for (script, mode) in [(&nested, ""), (&nested, "--stream"), (&chained, ""), (&chained, "--stream")] {
            let ran = Desk::with(&[("p.bas", script)]).run(&format!("run p.bas --dialect {dialect} {mode}"));
            ran.fails(1, &format!("error {number}:"));
            assert!(ran.errors.len() < 1000);
        }
    }
    for (script, error) in [
        ("dim a(2000000000)", "error 16"),
        ("1 gosub 1", "error 10"),
        ("1 goto 1", "error 44"),
        ("option modern\ndim a$(3000000)\ndo: try: redim b(100000000): catch: end try: loop", "error 44"),
        ("input a", "error 31"),
    ] {
        Desk::with(&[("p.bas", script)]).run("run p.bas --max-steps 100000").fails(1, error);
    }
}

#[test]
fn mistakes_far_into_a_long_line_have_their_columns() {
    let script = format!("option modern\n{}{}", "ä=1:".repeat(20_000), "y=z:".repeat(20_000));
    let ran = Desk::with(&[("p.bas", &script)]).run("check p.bas");
    ran.fails(1, " --> p.bas:2:80003\n");
    let [.., shown, marker] = Vec::from_iter(ran.errors.lines().take(5))[..] else { panic!("{ran:?}") };
    assert_eq!(shown.chars().nth(marker.find('^').unwrap()), Some('z'));
}

#[test]
fn a_file_of_100_megabytes_is_refused_unread() {
    let desk = Desk::with(&[]);
    std::fs::File::create(desk.path("p.bas")).unwrap().set_len(100 << 20).unwrap();
    desk.run("run p.bas").fails(2, "limit of 32 MiB");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (desk, (reader, writer)) = (Desk::with(&[("p.bas", "1 print 1 : goto 1")]), std::io::pipe().unwrap());
    drop(reader);
    let ended = desk.command("run p.bas").stdout(writer).output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty(), "{ended:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let desk = Desk::with(&[("p.bas", "print 1")]);
    let ended = desk.command("run p.bas").stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert!(
        ended.status.code() == Some(2) && String::from_utf8_lossy(&ended.stderr).contains("cannot write the output")
    );
    desk.run("compile p.bas -o /dev/full").fails(2, "cannot write /dev/full");
}
