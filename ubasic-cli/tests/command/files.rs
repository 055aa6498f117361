//! Files as people save them.

use crate::Desk;

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (bytes, dos) = (text.as_bytes(), text.replace('\n', "\r\n"));
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    vec![
        ("mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(u16::to_le_bytes, &format!("\u{feff}{dos}"))),
        ("UTF-16BE", utf16(u16::to_be_bytes, &format!("\u{feff}{text}"))),
        ("UTF-16 and one byte of end mark", [utf16(u16::to_le_bytes, &format!("\u{feff}{dos}")), vec![0x1a]].concat()),
        ("CR", text.replace('\n', "\r").into()),
        ("DOS end mark", format!("{dos}\x1a").into()),
        ("zeros", [bytes, &[0; 9]].concat()),
        ("erased EEPROM", [bytes, &[0xff; 9]].concat()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("no last newline", text.trim_end().into()),
        ("#!", format!("#!/usr/bin/env ubasic\n{text}").into()),
    ]
}

#[test]
fn scripts_give_the_clean_files_result() {
    for (dialect, script) in [
        ("classic", "10 rem für\n20 print \"5€ü\"\n30 print 6 * 7\n"),
        ("tiny", "10 REM für\n30 PRINT 6 * 7\n20 PRINT \"5€ü\"\n"),
        ("pahl", "10 ' für\n20 ? \"5€ü\"\n30 ? 6 * 7\n"),
    ] {
        for (variant, bytes) in variants(script) {
            let desk = Desk::with(&[]);
            desk.put("p.bas", bytes);
            desk.run(&format!("compile p.bas -o p.ubc --dialect {dialect}")).prints("");
            for command in ["run p.bas", "run p.bas --stream", "run p.ubc", "shell --store ."] {
                let ran = desk.typing(&format!("{command} --dialect {dialect}"), "load \"p\"\nrun\n");
                assert_eq!(ran.output, "5€ü\n42\n", "{variant}, {dialect}, {command}: {}", ran.errors);
            }
        }
    }
}

#[test]
fn scenarios_give_the_clean_files_result() {
    for (variant, bytes) in variants("# Küche\n0 temp 21,5\n1s dig2 1 # Tür\n") {
        let desk = Desk::with(&[("p.bas", "10 wait 20 : ? temp + dig2")]);
        desk.put("s", bytes);
        let ran = desk.run("run p.bas --dialect pahl --scenario s --virtual-time");
        assert_eq!(ran.output, "22.5\n", "{variant}: {}", ran.errors);
    }
}
