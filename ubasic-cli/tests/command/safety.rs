//! No ordinary slip destroys a file.

use std::fs;

use crate::Desk;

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
