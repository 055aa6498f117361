//! `ubasic.toml`.

use std::fs;

use crate::{Desk, repository};

const MILL: &str = include_str!("../../../tests/fixtures/manifest-2.txt");

#[test]
fn the_fixture_gives_all_three_settings() {
    let fixture = |name| fs::read_to_string(repository().join("tests/fixtures").join(name)).unwrap();
    let desk = Desk::with(&[
        ("manifest-2.txt", MILL),
        ("scripts/ubasic.toml", &fixture("settings-1/ubasic.toml")),
        ("scripts/deep/good.bas", "fori=1to2: print grind(i): next"),
        ("scripts/deep/large.bas", "a = 100000"),
    ]);
    desk.run("check scripts/deep/good.bas").prints("");
    desk.run("check scripts/deep/large.bas").fails(1, "does not fit 16 bits");
}

#[test]
fn every_command_reads_it() {
    let desk =
        Desk::with(&[("ubasic.toml", "dialect = 'modern'\nnumber = 'i16'"), ("a.bas", "big = 32767\nprint big + 1")]);
    desk.run("a.bas").prints("-32768\n");
    desk.typing("run -", "half = 7 / 2: print half").prints("3\n");
    desk.run("check a.bas").prints("");
    desk.run("compile a.bas -o a.ubc").prints("");
    desk.run("run a.ubc").prints("-32768\n");
    assert!(desk.run("disasm a.bas").output.contains("big = 32767"));
    assert!(desk.run("words --format manifest").output.contains("dialect 4\nnumber 1\n"));
    desk.typing("shell", "half = 7 / 2\nhalf\n").prints("3\n");
}

#[test]
fn the_nearest_counts_for_each_script_wherever_the_command_starts() {
    let desk = Desk::with(&[
        ("a/ubasic.toml", "dialect = \"modern\""),
        ("a/long.bas", "total = 1.5: print total"),
        ("a/old/ubasic.toml", "dialect = \"tiny\""),
        ("a/old/octal.bas", "10 PRINT 010"),
        ("plain.bas", "print 010"),
    ]);
    desk.run("check a/long.bas a/old/octal.bas plain.bas").prints("");
    desk.run("a/old/octal.bas").prints("8\n");
    desk.run("a/old/../long.bas").prints("1.5\n");
    desk.run("a/old/../../plain.bas").prints("10\n");
}

#[test]
fn flags_and_the_script_win_over_it_and_it_over_its_manifest() {
    let desk = Desk::with(&[
        ("ubasic.toml", "dialect = \"tiny\"\nnumber = \"i16\"\nhost = \"mill\""),
        ("mill", MILL),
        ("other", "ubasic-manifest 1\ndialect 1\nnumber 2\nfeatures 4095\nword half:FNN\nend\n"),
        ("a.bas", "10 print 010 * 10000"),
        ("m.bas", "option modern\nprint 7 / 2"),
    ]);
    desk.run("a.bas").prints("14464\n");
    desk.run("a.bas --number i32").prints("80000\n");
    desk.run("a.bas --dialect classic --int 32").prints("100000\n");
    desk.run("a.bas --dialect pahl").prints("100000\n");
    desk.run("m.bas").prints("3\n");
    desk.typing("check - --host other", "print half(100000)").prints("");
    desk.typing("check - --dialect modern --number f32", "print grind(1.5)").prints("");
    desk.run("compile a.bas -o a.ubc --host other").prints("");
    desk.run("a.ubc").prints("100000\n");
}

#[test]
fn a_manifest_alone_gives_the_dialect_and_the_number_type() {
    let desk = Desk::with(&[("ubasic.toml", "host = \"host/mill\""), ("host/mill", MILL)]);
    desk.typing("check -", "flour = grind(2.5)").prints("");
    desk.typing("run -", "flour = 2.5: print flour").prints("2.5\n");
    desk.typing("run -", "flour = grind(2.5)").fails(1, "needs the words of the host that `ubasic.toml` names");
    desk.typing("run -", "print 1 / (rnd * 0)").fails(1, "division by zero");
}

#[test]
fn a_mistake_in_it_is_named_with_its_line() {
    for (text, complaint) in [
        ("\ndialekt = \"tiny\"", "ubasic.toml:2: there is no key `dialekt`; did you mean `dialect`?"),
        ("Number = \"i16\"", "there is no key `Number`; did you mean `number`?"),
        ("number_type = \"i16\"", "did you mean `number`?"),
        ("manifest = \"m\"", "did you mean `host`?"),
        ("[ubasic]\ndialect = \"tiny\"", ":1: there is no key `ubasic`; the keys are `dialect`, `number`, `host` and"),
        ("dialect = \"qbasic\"", r#"`dialect` is one of "modern", "classic", "tiny", "pahl", not "qbasic""#),
        ("number = 16", r#"`number` is one of "i16", "i32", "i64", "f32", "f64""#),
        ("# mine\n\ndialect = modern", "ubasic.toml:3: "),
        ("encoding = \"dos\"", "ubasic.toml:1: there is no encoding `dos`; write one such as"),
        ("encoding = 850", "`encoding` is a name in quotes"),
        ("charset = \"cp850\"", "did you mean `encoding`?"),
        ("host = true", "`host` is the path of a manifest"),
        ("host = \"gone\"", "ubasic.toml: cannot read "),
        ("host = \"a.bas\"", "a.bas is no manifest: line 1"),
        ("dialect = \"pahl\"\nnumber = \"i16\"", "the pahl dialect is for floating point; leave out `number` in "),
    ] {
        Desk::with(&[("ubasic.toml", text), ("a.bas", "print 1")]).run("check a.bas").fails(2, complaint);
    }
}

#[test]
fn it_may_be_saved_as_windows_does() {
    let desk = Desk::with(&[("a.bas", "print 1.5")]);
    let text = "\u{feff}# Für alle\r\ndialect = \"Modern\"\r\n";
    let latin = b"# F\xfcr alle\r\ndialect = \"modern\" # \xe4\r\n".to_vec();
    for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect(), latin] {
        desk.put("ubasic.toml", bytes);
        desk.run("a.bas").prints("1.5\n");
    }
    desk.put("ubasic.toml", b"\nhost = \"m\xfchle\"");
    desk.run("a.bas").fails(2, "ubasic.toml:2: this line is not UTF-8");
}

#[test]
fn the_examples_of_other_hosts_are_sound_and_formatted() {
    for folder in ["controller", "meadow", "rules"] {
        let folder = repository().join("examples").join(folder);
        let ran = Desk::with(&[]).command("fmt --check").arg(folder).output().unwrap();
        assert!(ran.status.success() && ran.stderr.is_empty(), "{ran:?}");
    }
}
