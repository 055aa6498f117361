//! `--encoding`, its key in `ubasic.toml`, and bytes that do not decode.

use std::fs;

use crate::Desk;

/// It prints `Größe`, in code page 437 or 850.
const DOS: &[u8] = b"10 rem f\x81r alle\r\n20 print \"Gr\x94\xe1e\"\r\n\x1a";
const COMPLAINT: &str = "p.bas: line 2 has the byte 0x94, which is not UTF-8; say how it was saved, with --encoding";

fn desk_with(script: &[u8]) -> Desk {
    let desk = Desk::with(&[]);
    desk.put("p.bas", script);
    desk
}

fn bytes(desk: &Desk, name: &str) -> Vec<u8> {
    fs::read(desk.path(name)).unwrap()
}

#[test]
fn each_command_refuses_what_does_not_decode_and_names_the_line_and_the_option() {
    let desk = desk_with(DOS);
    for command in ["run", "run --stream", "check", "fmt", "fmt --check", "compile -o p.ubc", "disasm", "shell"] {
        let ran = desk.run(&format!("{command} p.bas"));
        ran.fails(2, COMPLAINT);
        assert_eq!(ran.output, "");
    }
    desk.typing("shell", "load \"p\"\nrun\n").fails(0, COMPLAINT);
    desk.typing("shell", "10 gosub \"p\"\nrun\n").fails(0, COMPLAINT);
    for (main, dialect) in [("gosub \"p\"", "classic"), ("include \"p\"", "modern")] {
        desk.put("main.bas", main);
        desk.run(&format!("run main.bas --dialect {dialect}")).fails(1, COMPLAINT);
        desk.run(&format!("fmt p.bas --dialect {dialect}")).fails(2, COMPLAINT);
    }
    assert_eq!(bytes(&desk, "p.bas"), DOS);
}

#[test]
fn each_command_takes_the_option_or_the_key() {
    for (option, settings) in [("--encoding CP437", "encoding = 'utf-16'"), ("", "encoding = 'ibm850'")] {
        let desk = desk_with(DOS);
        desk.put("ubasic.toml", settings);
        let typing = |command: &str, input| desk.typing(&format!("{command} {option}"), input);
        typing("check p.bas", "").prints("");
        typing("compile p.bas -o p.ubc", "").prints("");
        for command in ["p.bas", "run p.bas --stream", "run p.ubc", "shell p.bas"] {
            typing(command, "run\n").prints("Größe\n");
        }
        typing("shell", "load \"p\"\nrun\n").prints("Größe\n");
        for listed in ["p.bas", "p.ubc"] {
            assert!(typing(&format!("disasm {listed}"), "").output.contains("20 print \"Größe\""));
        }
        desk.put("main.bas", "gosub \"part\"");
        desk.put("part.bas", b"print \"\x8e\" : return");
        typing("main.bas", "").prints("Ä\n");
        typing("shell main.bas", "run\n").prints("Ä\n");
    }
}

#[test]
fn each_encoding_gives_its_own_characters() {
    for (encoding, string, printed) in [
        ("windows-1252", &b"5\x80\xfc"[..], "5€ü"),
        ("cp437", b"\x9b\xc9\xcd", "¢╔═"),
        ("cp932", b"\x93\xfa\x96\x7b", "日本"),
        ("850", b"\x9b", "ø"),
        ("cp866", b"\x84\xa0", "Да"),
        ("macintosh", b"\x9a", "ö"),
        // Its second byte is a backslash in ASCII.
        ("shift_jis", b"\x95\x5c", "表"),
    ] {
        let desk = desk_with(&[b"PRINT   \"", string, b"\""].concat());
        desk.run(&format!("fmt p.bas --encoding {encoding}")).prints("");
        assert_eq!(bytes(&desk, "p.bas"), [b"print \"", string, b"\""].concat());
        desk.run(&format!("p.bas --encoding {encoding}")).prints(&format!("{printed}\n"));
    }
    desk_with(b"print \"\xd5\"").run("p.bas --encoding cp857").fails(2, "the byte 0xd5, which is not cp857");
    for unknown in ["dos", "cp999", "utf-32", "iso-2022-kr"] {
        desk_with(DOS)
            .run(&format!("p.bas --encoding {unknown}"))
            .fails(2, &format!("there is no encoding `{unknown}`"));
    }
}

#[test]
fn a_mark_wins_and_each_file_has_the_key_of_its_own_folder() {
    let desk = Desk::with(&[
        ("main.bas", "option modern\nprint \"ö\"\ninclude \"old/part\"\ninclude \"old/marked\""),
        ("old/ubasic.toml", "encoding = 'cp850'"),
        ("old/marked.bas", "\u{feff}print \"ä\""),
    ]);
    desk.put("old/part.bas", b"print \"\x81\"");
    desk.run("main.bas").prints("ö\nü\nä\n");
    desk.put("old/marked.bas", b"\xef\xbb\xbfprint \"\x81\"");
    desk.run("main.bas").fails(1, "byte-order mark wins over --encoding");
}

#[test]
fn nothing_is_guessed() {
    let utf16: Vec<u8> = "print \"ö\"".encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk_with(&utf16).run("p.bas").fails(2, "line 1 has a zero byte");
    desk_with(&utf16).run("p.bas --encoding utf-16le").prints("ö\n");
    let utf32: Vec<u8> = "\u{feff}print 1".chars().flat_map(|next| u32::from(next).to_le_bytes()).collect();
    desk_with(&utf32).run("p.bas").fails(2, "if it is UTF-32, save it as UTF-8");
    desk_with(&["print \"Größe\", \"".as_bytes(), b"\xe9\""].concat()).run("p.bas").fails(2, "the byte 0xe9");
}

#[test]
fn only_a_remark_of_the_scripts_own_dialect_may_have_any_bytes() {
    for (dialect, sound, unsound) in [
        ("classic", &b"#!/\xfc\nrem \xfc\nprint 1 : rem \xe2\x82"[..], &b"rem \xfc\nprint \"rem \xfc\""[..]),
        ("classic", b"gosub \"part\" : rem \xfc", b"rem\nprint 1 ' \xfc"),
        ("tiny", b"10 REM \xfc\n20 PRINT 1", b"10 REM\n20 PRINT \"\xfc\""),
        ("pahl", b"10 print 1 ' \xfc", b"10 ' \xfc\n20 data f\xfcr"),
        ("classic", b"' \xfc\noption modern\nprint 1 ' \xfc\nrem \xfc", b"option modern\nremainder\xfc = 1"),
        ("modern", b"print 1 ' \"\xfc", b"' \xfc\nprint \"' \xfc\""),
    ] {
        let desk = desk_with(sound);
        desk.put("part.bas", b"print 1 : return : rem \xfc");
        desk.run(&format!("p.bas --dialect {dialect}")).prints("1\n");
        desk.put("p.bas", unsound);
        desk.run(&format!("p.bas --dialect {dialect}")).fails(2, "line 2 has the byte 0xfc");
    }
    desk_with("print \"\u{fffd}\"".as_bytes()).run("p.bas").prints("\u{fffd}\n");
    desk_with(b"print ( : rem \xfc").run("p.bas").fails(1, "error 1");
}

#[test]
fn fmt_keeps_the_bytes_of_a_remark_in_a_part_of_a_script() {
    let desk = Desk::with(&[("main.bas", "option modern\ninclude \"p\"")]);
    desk.put("p.bas", b"PRINT 1+1'f\x81r \xf0\x9f\r\n");
    desk.run("fmt .").prints("");
    assert_eq!(bytes(&desk, "p.bas"), b"print 1 + 1 'f\x81r \xf0\x9f\r\n");
}

#[test]
fn the_shell_saves_a_file_as_it_was_saved() {
    let utf16 = |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes));
    for (option, old, new) in [
        ("--encoding cp850", b"1 print \"\x94\"\n".to_vec(), b"10 print \"\x94\"\n".to_vec()),
        ("", b"1 rem \x94\n2 rem \x81\n".into(), b"10 rem \x94\n20 rem \x81\n".into()),
        ("--encoding cp850", "\u{feff}1 rem ö\n".into(), "\u{feff}10 rem ö\n".into()),
        ("", utf16("1 rem ö\n"), utf16("10 rem ö\n")),
    ] {
        // The second is a file that the store has no number for.
        for name in ["p.bas", "p.txt"] {
            let desk = Desk::with(&[]);
            desk.put(name, &old);
            desk.typing(&format!("shell {name} {option}"), "renum\nsave\n").prints("");
            assert_eq!(bytes(&desk, name), new, "{name}");
        }
    }
}

#[test]
fn the_shell_saves_a_new_file_so_that_it_loads_again() {
    let desk = Desk::with(&[("dos/ubasic.toml", "encoding = 'cp437'")]);
    desk.typing("shell --store dos", "10 print \"ö\"\nsave \"plain\"\n").prints("");
    assert_eq!(bytes(&desk, "dos/plain.bas"), b"10 print \"\x94\"\n");
    let saved = desk.typing("shell --store dos", "10 print \"ö€\"\nsave \"euro\"\n");
    saved.fails(0, "cp437 cannot hold this text, so it is saved as UTF-8 with a byte-order mark");
    desk.typing("shell --store dos", "run \"plain\"\nrun \"euro\"\n").prints("ö\nö€\n");
}

#[test]
fn a_pipe_is_decoded_as_a_file_is() {
    let desk = desk_with(b"10 rem \x81\n20 print \"\x94\"\nrun\n");
    let piped = |command| desk.command(command).stdin(fs::File::open(desk.path("p.bas")).unwrap()).output().unwrap();
    assert_eq!(piped("shell --encoding cp850").stdout, "ö\n".as_bytes());
    for command in ["shell", "run -"] {
        assert!(String::from_utf8_lossy(&piped(command).stderr).contains("line 2 has the byte 0x94"), "{command}");
    }
}

#[test]
fn a_chained_program_loads_whole() {
    let desk = Desk::with(&[("store/ubasic.toml", "encoding = 'cp437'"), ("p.bas", "10 load 1")]);
    desk.put("store/next.bas", [b"10 ' ", &[0xcd; 70][..], b"\n20 print \"\x94\""].concat());
    desk.run("p.bas --dialect pahl --store store").prints("ö\n");
}

#[test]
fn a_scenario_has_remarks_and_an_encoding_too() {
    let desk = Desk::with(&[("p.bas", "10 input $1 : print $1")]);
    let run = |option: &str| desk.run(&format!("p.bas --dialect pahl --scenario s --virtual-time {option}"));
    desk.put("s", b"# T\x81r\n0 dig1 1 # T\x81r\n1s type #\x94\n");
    run("").fails(2, "s: line 3 has the byte 0x94");
    assert!(run("--encoding cp850").output.ends_with("#ö\n"));
}
