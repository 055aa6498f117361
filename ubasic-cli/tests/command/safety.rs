//! No ordinary slip destroys a file.

use std::{fs, path::MAIN_SEPARATOR};

use crate::{Desk, repository};

#[test]
fn an_option_refuses_a_file_of_another_kind() {
    let desk = Desk::with(&[("p.bas", "epoke(0) = 1")]);
    desk.run("compile p.bas -o image").prints("");
    desk.run("run p.bas --trace trace --eeprom eeprom").prints("");
    let utf16: Vec<u8> = "\u{feff}print 1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others: [(&str, &[u8]); 7] = [
        ("other.bas", b"print 1\0\0"),
        ("notes", "Größe".as_bytes()),
        ("latin", b"gr\xfc\xdfe dich"),
        ("wide", &utf16),
        ("full", &b"note\n".repeat(205)[..1024]),
        ("notes.bin", b"a\nb\n"),
        ("logo.png", b"\x89PNG\0\0"),
    ];
    others.iter().for_each(|(name, bytes)| desk.put(name, bytes));
    for (command, own) in
        [("run p.bas --trace", "trace"), ("run p.bas --eeprom", "eeprom"), ("compile p.bas -o", "image")]
    {
        for name in others.map(|(name, _)| name).into_iter().chain(["p.bas", "trace", "eeprom", "image"]) {
            let before = fs::read(desk.path(name)).unwrap();
            let ran = desk.run(&format!("{command} {name}"));
            if name == own {
                assert_eq!((ran.status, ran.errors.as_str()), (0, ""));
            } else {
                ran.fails(2, name);
                assert_eq!(fs::read(desk.path(name)).unwrap(), before, "{command} {name}");
            }
        }
    }
    desk.run("shell --trace new --eeprom ./new").fails(2, "both name new");
}

#[test]
fn an_eeprom_may_hold_anything() {
    let desk = Desk::with(&[("fill.bas", "for i = 0 to 1023 : epoke(i) = 65 : next"), ("p.bas", "print epeek(1)")]);
    desk.run("run fill.bas --eeprom letters").prints("");
    desk.put("seed", [0, 65, 2]);
    desk.put("seed.bin", "AA");
    ["letters", "seed", "seed.bin"]
        .iter()
        .for_each(|name| desk.run(&format!("run p.bas --eeprom {name}")).prints("65\n"));
}

const FILES: [(&str, &str); 4] =
    [("old.bas", "1 rem old\n"), ("main.bas", "1 rem main\n"), ("main.dat", "data"), ("_.bas", "1 rem unnamed\n")];

/// The names in the folder of copies, each with its content.
fn copies(desk: &Desk) -> Vec<String> {
    let entries = desk.path("ubasic-backup").read_dir().into_iter().flatten().map(|entry| entry.unwrap());
    let shown = |name: String| format!("{name} {}", desk.get(&format!("ubasic-backup{MAIN_SEPARATOR}{name}")).trim());
    let mut copies: Vec<String> = entries.map(|entry| shown(entry.file_name().into_string().unwrap())).collect();
    copies.sort();
    copies
}

#[test]
fn in_a_pipe_what_is_replaced_or_removed_is_kept() {
    for (lines, kept) in [
        ("1 end|save old", &["old.bas 1 rem old"][..]),
        ("1 end|save OLD", &["old.bas 1 rem old"]),
        ("1 end|save", &["_.bas 1 rem unnamed"]),
        ("save 0", &["_.bas 1 rem unnamed"]),
        ("load old|new|1 end|save old", &["old.bas 1 rem old"]),
        ("load old|1|new|1 end|save old", &["old.bas 1 rem old"]),
        ("load old|load main|save old", &["old.bas 1 rem old"]),
        ("1 end|save old|new|2 end|save old", &["old.2.bas 1 end", "old.bas 1 rem old"]),
        ("del main", &["main.bas 1 rem main", "main.dat data"]),
        ("del 1|del 2", &["main.bas 1 rem main", "main.dat data", "old.bas 1 rem old"]),
        ("load old|2 end|save|save new|3 end|save old|save new", &[]),
        ("1 rem old|save old", &[]),
    ] {
        let desk = Desk::with(&FILES);
        let ran = desk.typing("shell", &lines.replace('|', "\n"));
        ran.prints("");
        assert_eq!(copies(&desk), kept, "{lines}");
        let names = kept.iter().map(|copy| copy.split(' ').next().unwrap());
        assert!(
            names.into_iter().all(|name| ran.errors.contains(&format!("ubasic-backup{MAIN_SEPARATOR}{name}"))),
            "{ran:?}"
        );
        assert_eq!(ran.errors.is_empty(), kept.is_empty(), "{ran:?}");
    }
}

#[test]
fn without_a_copy_nothing_is_replaced_or_removed() {
    let desk = Desk::with(&FILES);
    desk.put("ubasic-backup", "a file in the folder's place");
    let ran = desk.typing("shell", "1 end\nsave old\ndel main\n");
    assert_eq!(ran.errors.matches("cannot keep a copy").count(), 2, "{ran:?}");
    FILES.iter().for_each(|(name, text)| assert_eq!(desk.get(name), *text));
}

#[test]
fn a_save_that_keeps_nothing_or_is_refused_says_why() {
    let desk = Desk::with(&[]);
    assert!(desk.typing("shell --dialect pahl", "1 end\nsave \"a\"\n").errors.contains("without --store"));
    assert!(desk.typing("shell", "1 end\nsave con\n").errors.contains("no device such as con"));
    assert_eq!(desk.path("").read_dir().unwrap().count(), 0);
}

const COUNTER: &str = "10 read A : ? A : write A + 1";

#[test]
fn each_script_has_its_own_data_area() {
    let desk = Desk::with(&[("a.bas", COUNTER), ("b.bas", COUNTER), ("sub/a.bas", COUNTER)]);
    desk.run("compile a.bas -o a.ubc --dialect pahl").prints("");
    for (script, count) in
        [("a.bas", 0), ("a.bas", 1), ("b.bas", 0), ("sub/a.bas", 0), ("./sub/../a.bas", 2), ("a.ubc", 3), ("b.bas", 1)]
    {
        desk.run(&format!("run {script} --dialect pahl --store store")).prints(&format!("{count}\n"));
    }
    desk.typing("shell a.bas --dialect pahl --store store", "run\nnew\nread A\n? A").prints("4\n0\n");
}

/// The fixture is never written again: every release must find this area.
#[test]
fn a_script_finds_its_area_or_else_starts_from_the_shared_one() {
    let desk = Desk::with(&[("log.bas", COUNTER), ("other.bas", COUNTER)]);
    for name in ["_.dat", "ubasic-data/log-7aba5a3f/_.dat"] {
        let fixture = repository().join("tests/fixtures/script-areas-1").join(name);
        desk.put(&format!("store/{name}"), fs::read(fixture).unwrap());
    }
    for (script, count) in [("log", 7), ("other", 3), ("other", 4), ("log", 8)] {
        desk.run(&format!("run {script}.bas --dialect pahl --store store")).prints(&format!("{count}\n"));
    }
    desk.typing("shell --dialect pahl --store store", "read A\n? A").prints("3\n");
}
