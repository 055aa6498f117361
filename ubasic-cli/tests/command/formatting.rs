//! `ubasic fmt`. The library's tests have the layout itself.

use std::fs;

use crate::{Desk, repository};

const ROUGH: &str = "FOR i=1 TO 2\nPRINT \"Größe €\";i REM à\u{a0}ß\nNEXT\n";
const NEAT: &str = "for i = 1 to 2\n  print \"Größe €\"; i rem à\u{a0}ß\nnext\n";

#[test]
fn check_lists_what_would_change_and_changes_nothing() {
    let desk = Desk::with(&[("neat.bas", NEAT), ("rough.bas", "a = 1\nb=2\n")]);
    let checked = desk.run("fmt --check neat.bas rough.bas");
    assert_eq!((checked.status, checked.output.as_str()), (1, "rough.bas:2: not formatted\n"));
    assert_eq!(desk.get("rough.bas"), "a = 1\nb=2\n");
    desk.run("fmt neat.bas rough.bas").prints("");
    desk.run("fmt --check .").prints("");
    desk.typing("fmt -", ROUGH).prints(NEAT);
    desk.typing("fmt -", NEAT).prints(NEAT);
    desk.typing("fmt --check -", NEAT).prints("");
}

#[test]
fn the_encoding_the_line_ends_and_what_follows_the_text_stay() {
    type Saver = fn(&str) -> Vec<u8>;
    let savers: [(&str, Saver); 9] = [
        ("cp850", |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into()),
        ("utf-8", |text| text.replace('\n', "\r").into()),
        ("utf-8", |text| text.replacen('\n', "\r\r\n", 1).trim_end().into()),
        ("latin1", |text| [&encoding_rs::WINDOWS_1252.encode(text).0[..], b"\x1a  junk\xff"].concat()),
        ("utf-8", |text| text.split('à').map(str::as_bytes).collect::<Vec<_>>().join(&b"\xe0\xe2\x82 \xff"[..])),
        ("utf-8", |text| [text.as_bytes(), &[0xff; 9]].concat()),
        ("utf-8", |text| format!("\u{feff}{text}rem 😀\r\n").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("utf-16le", |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("cp858", |text| oem_cp::encode_string_lossy(text, &oem_cp::code_table::ENCODING_TABLE_CP858)),
    ];
    let desk = Desk::with(&[]);
    for (encoding, save) in savers {
        desk.put("a.bas", save(&ROUGH.replace("i=1", "i\u{a0}\t=1")));
        desk.run(&format!("fmt a.bas --encoding {encoding}")).prints("");
        assert_eq!(fs::read(desk.path("a.bas")).unwrap(), save(NEAT));
    }
}

#[test]
fn a_file_with_a_mistake_is_left_alone_and_the_others_are_done() {
    let desk = Desk::with(&[("a.bas", "a=1\nprint (\n"), ("b.bas", ROUGH), ("c.bas", "a=1")]);
    desk.run("fmt a.bas b.bas").fails(1, "a.bas:2:");
    assert_eq!((desk.get("a.bas").as_str(), desk.get("b.bas").as_str()), ("a=1\nprint (\n", NEAT));
    desk.run("compile b.bas -o b.ubc").prints("");
    let refused = desk.run("fmt b.ubc gone.bas c.bas");
    refused.fails(2, "b.ubc is an image");
    refused.fails(2, "cannot read gone.bas");
    assert_eq!(desk.get("c.bas"), "a = 1");
}

#[test]
fn a_folder_is_searched_and_each_part_is_read_as_its_script_reads_it() {
    let desk = Desk::with(&[
        ("p/main.bas", "option modern\ndim remainder\ninclude \"lib/part\""),
        ("p/lib/PART.BAS", "remainder=1\ninclude \"deep\""),
        ("p/lib/deep.bas", "SUB s\nremainder+=1\nEND SUB"),
        ("p/old/ubasic.toml", "dialect = 'tiny'"),
        ("p/old/a.bas", "10 print 1"),
        ("p/old/ubasic-backup/a.bas", "a=1"),
        ("p/.hidden/a.bas", "a=1"),
        ("p/notes.txt", "a=1"),
    ]);
    desk.run("fmt p/lib/deep.bas").prints("");
    assert_eq!(desk.get("p/lib/deep.bas"), "sub s\n  remainder += 1\nend sub");
    desk.run("fmt p").prints("");
    let texts = ["lib/PART.BAS", "old/a.bas", "old/ubasic-backup/a.bas", ".hidden/a.bas", "notes.txt"];
    assert_eq!(
        texts.map(|name| desk.get(&format!("p/{name}"))),
        ["remainder = 1\ninclude \"deep\"", "10 PRINT 1", "a=1", "a=1", "a=1"]
    );
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_with_its_mode_and_behind_its_link() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let desk = Desk::with(&[("real.bas", ROUGH), ("locked.bas", ROUGH)]);
    fs::set_permissions(desk.path("real.bas"), PermissionsExt::from_mode(0o750)).unwrap();
    fs::set_permissions(desk.path("locked.bas"), PermissionsExt::from_mode(0o444)).unwrap();
    symlink("real.bas", desk.path("link.bas")).unwrap();
    let (reader, inode) =
        (fs::File::open(desk.path("real.bas")).unwrap(), || fs::metadata(desk.path("real.bas")).unwrap().ino());
    desk.run("fmt link.bas").prints("");
    assert_eq!((std::io::read_to_string(&reader).unwrap().as_str(), desk.get("real.bas").as_str()), (ROUGH, NEAT));
    assert_eq!(fs::metadata(desk.path("real.bas")).unwrap().mode() & 0o777, 0o750);
    assert!(desk.path("link.bas").is_symlink());

    let before = inode();
    desk.run("fmt real.bas locked.bas").fails(2, "locked.bas is read-only");
    assert_eq!((inode(), desk.get("locked.bas").as_str()), (before, ROUGH));
    assert_eq!(desk.path("").read_dir().unwrap().count(), 3);
}

#[test]
fn the_modern_examples_are_formatted() {
    let folder = repository().join("examples/scripts");
    let scripts = ["four-in-a-row", "life", "mandelbrot", "maze"].map(|name| folder.join(name).with_extension("bas"));
    let checked = Desk::with(&[]).command("fmt --check").args(scripts).output().unwrap();
    assert_eq!((checked.status.code(), String::from_utf8_lossy(&checked.stdout)), (Some(0), "".into()));
}

#[test]
fn the_manual_shows_what_it_does() {
    let page = fs::read_to_string(repository().join("docs/tools.md")).unwrap();
    let block = |mark: &str| page.split("```").find_map(|block| block.strip_prefix(mark)).unwrap();
    assert_eq!(Desk::with(&[]).typing("fmt -", block("before\n")).output, block("after\n"));
}

#[test]
fn a_controllers_input_keeps_its_number() {
    let ran = Desk::with(&[]).typing("fmt - --dialect pahl", "10 on dig1 gosub10:set rel1:set rel  2:wait5");
    assert_eq!(ran.output, "10 on dig1 gosub 10 : set rel1 : set rel 2 : wait 5");
}
