//! The words of pahlbasic's controller, and the example programs.

use std::fs;

use crate::{Desk, Ran, repository};

const RUN: &str = "run p.bas --dialect pahl --virtual-time --scenario s --store store";

/// `|` ends a line, here and in the tables.
fn desk(script: &str, scenario: &str) -> Desk {
    let script: String = (1..).zip(script.split('|')).map(|(number, line)| format!("{number}0 {line}\n")).collect();
    let other = "10 ? pgm : ? A : ? $1 : write 7\n";
    Desk::with(&[("p.bas", &script), ("s", &scenario.replace('|', "\n")), ("store/other.bas", other)])
}

/// The log's lines that have `part`, with the time in whole tenths of a second.
fn log(ran: &Ran, part: &str) -> String {
    ran.errors
        .lines()
        .filter(|line| line.contains(part))
        .map(|line| format!("{}{}|", line[..10].trim_start_matches("00:00:"), &line[12..]))
        .collect()
}

/// A script, its scenario, what it prints, and its log.
const CASES: &[[&str; 4]] = &[
    [
        "set rel 1 : tgl rel2 : rset rel1 : rel3 = 5 : rel4 = rel3 : ? rel1; : ? rel2; : ? rel4",
        "",
        "011|",
        "00.0 rel1 1|00.0 rel2 1|00.0 rel1 0|00.0 rel3 1|00.0 rel4 1|",
    ],
    [
        "imp rel1 : pulse = 5 : set rel2 : imp rel2 : wait 20",
        "",
        "",
        "00.0 rel1 1|00.0 rel2 1|00.0 rel2 0|00.5 rel2 1|01.0 rel1 0|",
    ],
    ["blk rel1 : wait 12 : rset rel1 : wait 20", "", "", "00.0 rel1 1|00.5 rel1 0|01.0 rel1 1|01.2 rel1 0|"],
    [
        "pwm1 = 100.9 : inc pwm2 : ? pwm1.2 : set rel1 : clear : ? pwm1",
        "",
        "1|0|",
        "00.0 pwm1 100|00.0 pwm2 1|00.0 rel1 1|00.0 rel1 0|00.0 pwm1 0|00.0 pwm2 0|",
    ],
    ["sound : sound 2000, 100", "", "", "00.0 sound 500|00.1 sound 0|00.1 sound 2000|01.1 sound 0|"],
    [
        "? dig1; : ? dig2; : ? dig3; : ? dig4 : ? ad1 + ad2 : ? ad3",
        "0 dig2 1|0 dig4 1|0 ad1 1|0 ad2 2|0 ad3 1023",
        "0101|3|1023|",
        "",
    ],
    [
        "? count : count = 10 : wait 20 : ? count : ? pulse : ? freq : ? temp",
        "0 count 3|1 count 2|1 pulse 2s|0 freq 50|0 temp -3.5",
        "3|12|450|50|-3.5|",
        "",
    ],
    [
        "lcd 1 : ? \"a\" : locate 4, 19 : ? 123; : wait 10 : cls : lcd 0 : ? 1",
        "",
        "1|",
        "00.0 lcd1 \"a\"|00.0 lcd4 \"                  12\"|01.0 lcd1 \"\"|01.0 lcd4 \"\"|",
    ],
    ["locate 2, 3 : ? 7", "", "", "00.0 lcd2 \"  7\"|"],
    ["on key gosub 30|goto 20|? key; : ? key : return", "1 key esc|2 end", "270|", ""],
    [
        "on key gosub 30|if key + (time * 0) = 0 then goto 20 else end|? key : return",
        "1 key esc esc|2 end",
        "27|27|",
        "",
    ],
    ["on key gosub 30|wait 20 : end|? key : return", "1 key esc", "27|", ""],
    [
        "write chr 13 : write \"a\" : write chr 65 : ? dptr : read A : read $1 : read $2 : ? A; : ? $1; : ? $2; : ? dptr",
        "",
        "10|13aA10|",
        "",
    ],
    ["? key : wait 20 : ? chr key : ? key", "1 key 7", "0|7|0|", ""],
    ["inkey A, 1 : ? A + time", "1 key 7", "8|", "01.0 lcd1 \"7\"|"],
    [
        "inkey $1, 2, 1 : ? $1",
        "1 key +- return",
        "+|",
        "01.0 sound 2000|01.0 lcd1 \"+\"|01.0 sound 0|01.2 sound 2000|01.2 sound 0|01.4 sound 2000|",
    ],
    ["locate 1, 20 : inkey A : lcd 0 : ? A", "1 key 45 return", "4|", "01.0 lcd1 \"                   4\"|"],
    ["? buf; : ? get : get A : ? A : ? buf : ? get : get A : input B : ? B", "1 type ab|2 type 5", "00|97|2|98|5|", ""],
    ["on time 2 gosub 30|goto 20|? time : time = 0 : return", "5 end", "2|2|", ""],
    [
        "on dig1 gosub 30 : on dig 2, 0 gosub 40|goto 20|? 1; : return|? 2; : return",
        "1 dig1 1|2 dig2 1|3 dig2 0|4 dig1 0|5 dig1 1|6 end",
        "121",
        "",
    ],
    [
        "on key gosub 30 : on buf gosub 40|goto 20|? \"esc\" : return|? get : return",
        "1 key 1 esc|2 type x|3 end",
        "esc|120|13|",
        "",
    ],
    [
        "hour = 23 : min = 59 : sec = 58 : ? clock : wait 30 : ? clock : ? hour + min + sec",
        "",
        "23:59:58|00:00:01|1|",
        "",
    ],
    ["day = 9 : mon = 3 : year = 2024 : dow = 6 : ? date : ? dow$ : ? year", "", "Sa, 09.03.2024|Sa|24|", ""],
    [
        "? sync : wait 20 : ? sync : ? clock : ? date : wait 20 : ? sync : sync = 0 : min = 1",
        "1 radio 2026-12-20 07:30 7|3 radio 2026-12-20 07:31 7",
        "0|1|07:30:01|So, 20.12.2026|2|",
        "",
    ],
    [
        "write 1.5 : write \"ab\" : write 9 : ? dptr : read A : read $1 : ? dptr : read pwm1 : ? A; : ? $1",
        "",
        "11|7|1.5ab|",
        "00.0 pwm1 9|",
    ],
    ["write 1 : write 2 : restore 1, 4 : write 3 : restore 0, 4 : read A : ? A : read A : ? A", "", "3|0|", ""],
    ["write # A * 2|read $1 : A = 4 : ? val $1", "", "8|", ""],
    ["write 1 : open \"other\" : ? dnr : read A : ? A : close : ? dnr : read A : ? A", "", "1|0|0|1|", ""],
    ["? pgm : A = 5 : $1 = \"kept\" : load pgm + 1|? 0", "", "0|1|5|kept|", ""],
    ["debug : ? free", "", "8174|", ""],
];

#[test]
fn each_word_does_what_the_manual_says() {
    let outcomes = CASES
        .iter()
        .map(|&[script, scenario, output, changes]| (script, desk(script, scenario).run(RUN), output, changes));
    let wrong: Vec<_> = outcomes
        .filter(|(_, ran, output, changes)| {
            ran.status != 0 || ran.output.replace('\n', "|") != *output || log(ran, "") != *changes
        })
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_word_has_a_case() {
    let manifest = Desk::with(&[]).run("words --dialect pahl --format manifest").output;
    let names: Vec<&str> = manifest.lines().filter_map(|line| line.strip_prefix("word ")?.split(':').next()).collect();
    let untested: Vec<_> =
        names.iter().filter(|name| !CASES.iter().any(|[script, ..]| script.contains(**name))).collect();
    assert!(names.len() > 50 && untested.is_empty(), "{untested:?}");
}

#[test]
fn wrong_uses_are_errors() {
    for (script, error) in [
        ("wait 10 : hour = 1", "error 10: dcf77 active"),
        ("set rel 5", "error 13: bad argument"),
        ("pwm1 = 256", "error 13"),
        ("dig1 = 1", "error 13"),
        ("locate 5, 1", "error 13"),
        ("restore 1, 8190 : write 1", "error 14: out of memory"),
        ("load \"none\"", "error 18: prog not found"),
        ("open 9", "error 18"),
        ("inkey A", "error 131"),
        ("get A", "error 131"),
    ] {
        desk(script, "0 radio 2026-01-01 00:00 4|0.5 radio 2026-01-01 00:01 4").run(RUN).fails(1, error);
    }
    desk("end", "1 dig1 1|2x dig1 0").run(RUN).fails(2, "s, line 2: `2x` is no time");
    desk("end", "1 ad1 2000").run(RUN).fails(2, "from 0 to 1023");
}

#[test]
fn without_a_store_data_lasts_for_one_run() {
    let desk = desk("read A : ? A : write 5 : restore : read A : ? A", "");
    (0..2).for_each(|_| desk.run("run p.bas --dialect pahl").prints("0\n5\n"));
}

/// The fixture is never written again: every release must read it.
#[test]
fn each_kind_of_stored_value_is_read() {
    let desk = desk("read A : read $1 : read $2 : read B : read $3 : ? A; : ? $1; : ? $2; : ? B; : ? $3; : ? dptr", "");
    desk.put("store/_.dat", fs::read(repository().join("tests/fixtures/data-area-1.dat")).unwrap());
    desk.run(RUN).prints("1.5okx13A17\n");
}

#[test]
fn the_shell_chains_and_starts_programs() {
    let (desk, shell) = (desk("", ""), "shell --dialect pahl --store store");
    desk.typing(shell, "10 A = 3 : load \"other\"\nsave \"first\", 1\nrun\n").prints("1\n3\n\n");
    desk.typing(shell, "read B\n? B\nrestore\nread B\n? pgm\n").prints("1\n3\n\n7\n1\n");
}

fn example(name: &str) -> Desk {
    let read = |extension| {
        fs::read_to_string(repository().join("examples/controller").join(name).with_extension(extension)).unwrap()
    };
    Desk::with(&[("p.bas", &read("bas")), ("s", &read("scenario"))])
}

#[test]
fn the_thermostat_has_hysteresis() {
    let ran = example("thermostat").run(RUN);
    let switches: Vec<_> = ran
        .errors
        .lines()
        .filter(|line| line.contains("rel1"))
        .map(|line| format!("{}{}", &line[..5], &line[12..]))
        .collect();
    assert_eq!(switches, ["01:00 rel1 1", "02:00 rel1 0", "23:30 rel1 1"]);
}

#[test]
fn the_door_opens_only_for_the_code() {
    let ran = example("door-lock").run(RUN);
    assert_eq!(log(&ran, "rel1"), "02.2 rel1 1|05.2 rel1 0|00:01:20.8 rel1 1|00:01:23.8 rel1 0|");
    assert_eq!(log(&ran, "Locked"), "14.7 lcd1 \"Locked\"|");
}

#[test]
fn the_logger_survives_a_restart() {
    let desk = example("logger");
    desk.run(RUN).prints("0 values so far\n1         18.5\n2         21\n");
    desk.run(RUN).prints("2 values so far\n1         18.5\n2         21\n3         18.5\n4         21\n");
}
