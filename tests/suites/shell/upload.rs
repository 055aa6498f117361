//! The firmware's side of an upload, as docs/upload.md has it.

use ubasic::{
    Builder, Dialect, ErrorKind, Status,
    shell::{Shell, ShellHost, Terminal, Typed},
    store::{FolderStore, Store},
    tools::Manifest,
    upload::Request,
};
use ubasic_tests::memory;

use crate::heap::{usual_program, with_heap};

struct Computer(FolderStore);

impl ShellHost for Computer {
    type Store = FolderStore;

    fn store(&mut self) -> Result<&mut FolderStore, ErrorKind> {
        Ok(&mut self.0)
    }
}

type Board<'m> = Shell<'m, i32, Computer>;

/// It has room for 100 bytes.
fn with_board(dialect: Dialect, test: impl FnOnce(&mut Board<'_>)) {
    let folder = tempfile::tempdir().unwrap();
    let (mut computer, mut text, mut memory) =
        (Computer(FolderStore::open(folder.path()).unwrap()), [b'x'; 187], memory());
    test(&mut Builder::with_state(&mut computer).dialect(dialect).shell(&mut text, &mut memory).unwrap());
}

fn hex(bytes: impl AsRef<[u8]>) -> String {
    bytes.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn checksum(text: &str) -> String {
    hex(crc32fast::hash(text.as_bytes()).to_le_bytes())
}

/// Gives all that the board prints, with `=` for the start of the answer.
fn ask(board: &mut Board<'_>, request: &str) -> String {
    let (sum, mut output) = (checksum(request), Vec::new());
    board.serve(Request::parse(format!("{request}{sum}").as_bytes()).unwrap(), &mut output).unwrap();
    while board.run(&mut output, 1000).unwrap() == Status::Running {}
    String::from_utf8(output).unwrap().replace(&format!("#={sum}"), "=")
}

fn write(board: &mut Board<'_>, offset: u16, piece: &str) -> String {
    ask(board, &format!("#W{}{}", hex(offset.to_le_bytes()), hex(piece)))
}

fn about(board: &mut Board<'_>, letter: char, program: &str, name: &str) -> String {
    ask(board, &format!("#{letter}{}{}{name}", hex((program.len() as u16).to_le_bytes()), checksum(program)))
}

fn upload(board: &mut Board<'_>, program: &str, name: &str) -> String {
    assert_eq!(write(board, 0, program), "= 0 0\n");
    about(board, 'S', program, name)
}

#[test]
fn the_example_of_the_docs_holds() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/upload.md")).unwrap();
    let lines: Vec<&str> = page
        .lines()
        .filter(|line| line.starts_with('#') && !line.starts_with("# ") && !line.starts_with("##"))
        .collect();
    assert_eq!(lines.len(), 8);
    with_board(Dialect::Classic, |board| {
        for exchange in lines.chunks(2) {
            let mut output = Vec::new();
            board.serve(Request::parse(exchange[0].as_bytes()).unwrap(), &mut output).unwrap();
            assert_eq!(String::from_utf8(output).unwrap(), format!("{}\n", exchange[1]));
        }
        assert_eq!(board.program(), b"print 7\n");
    });
}

#[test]
fn a_program_is_stored_verified_and_started() {
    for (dialect, program) in
        [(Dialect::Classic, "10 a = 6\nprint a * 7"), (Dialect::Modern, "if 1 then\nprint 42\nend if\n")]
    {
        with_board(dialect, |board| {
            let greeting = ask(board, "#H");
            assert_eq!(
                greeting.strip_prefix("ubasic-upload 1 100 2\n").unwrap().parse::<Manifest>().unwrap().dialect(),
                dialect
            );
            // Pieces may come twice, and in any order.
            for piece in [10..program.len(), 0..10, 0..10] {
                assert_eq!(write(board, piece.start as u16, &program[piece]), "= 0 0\n");
            }
            assert_eq!([about(board, 'S', program, ""), about(board, 'V', program, "")], ["= 0 0\n"; 2]);
            assert_eq!(upload(board, "print 1\n", "other"), "= 0 0\n");
            assert_eq!(
                [about(board, 'V', "print 1\n", "OTHER"), about(board, 'V', "print 1\n", "")],
                ["= 0 0\n", "= 39 0\n"]
            );
            assert_eq!(ask(board, "#R"), "= 0 0\n42\n");
        });
    }
}

#[test]
fn what_is_refused_leaves_the_stored_program() {
    with_board(Dialect::Classic, |board| {
        upload(board, "print 1\n", "");
        assert_eq!(upload(board, "print 2\n\nprint )\n", ""), "= 1 3\n");
        assert_eq!(about(board, 'S', "print 3\n", ""), "= 39 0\n");
        assert_eq!(about(board, 'S', &"x".repeat(101), ""), "= 39 0\n");
        assert_eq!(
            [write(board, 99, "a"), write(board, 99, "ab"), write(board, u16::MAX, "a")],
            ["= 0 0\n", "= 16 0\n", "= 16 0\n"]
        );
        assert_eq!([ask(board, "#S"), ask(board, "#Q")], ["= 5 0\n"; 2]);
        assert_eq!(board.program(), b"");
        assert_eq!(board.interpreter().state_mut().0.autostart(), Ok(Some(0)));
        assert_eq!(ask(board, "#R"), "= 0 0\n1\n");
    });
}

#[test]
fn a_greeting_leaves_a_typed_program() {
    with_board(Dialect::Classic, |board| {
        board.enter(b"10 print 5", &mut Vec::new()).unwrap();
        ask(board, "#H");
        assert_eq!(board.program(), b"10 print 5\n");
    });
}

#[test]
fn a_modern_text_is_checked_before_it_is_stored() {
    with_board(Dialect::Modern, |board| {
        upload(board, "print 1\n", "");
        assert_eq!(upload(board, "x = 2\nprint y(x)\n", ""), "= 6 2\n");
        assert_eq!(upload(board, "include \"lib\"\ngreet\n", ""), "= 13 1\n");
        assert_eq!(upload(board, "dim a(100000000)\n", ""), "= 16 0\n");
        assert_eq!(ask(board, "#R"), "= 0 0\n1\n");
        assert_eq!(upload(board, "sub greet\nprint total\nend sub\n", "lib"), "= 0 0\n");
        assert_eq!(upload(board, "dim total = 2, a(100)\ninclude \"lib\"\ngreet\n", ""), "= 0 0\n");
        assert_eq!(ask(board, "#R"), "= 0 0\n2\n");
    });
}

#[test]
fn a_modern_text_that_the_heap_has_no_room_for_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (mut computer, mut text, mut memory) =
        (Computer(FolderStore::open(folder.path()).unwrap()), [0; 8192], memory());
    let mut board = Builder::with_state(&mut computer).dialect(Dialect::Modern).shell(&mut text, &mut memory).unwrap();
    upload(&mut board, "print 1\n", "");
    let long = usual_program(200);
    write(&mut board, 0, &long);
    assert!(with_heap(64 << 10, || about(&mut board, 'S', &long, "")).starts_with("= 16 "));
    assert_eq!(with_heap(64 << 10, || ask(&mut board, "#R")), "= 0 0\n1\n");
    assert_eq!(upload(&mut board, &long, ""), "= 0 0\n");
    assert_eq!(with_heap(64 << 10, || board.autostart().map_err(|error| error.kind())), Err(ErrorKind::OutOfMemory));
}

#[test]
fn a_program_that_an_upload_has_only_stopped_goes_on() {
    for dialect in [Dialect::Classic, Dialect::Modern] {
        for (is_broken, typed, wanted) in
            [(true, "", "7\n"), (true, "#Hdamaged", "7\n"), (true, "b = 1", ""), (false, "", "6\n7\n")]
        {
            with_board(dialect, |board| {
                let mut output = Vec::new();
                board.set_program(b"a = 6 : print a\nfor i = 1 to 500 : next i\nprint a + 1\n").unwrap();
                board.enter(b"run", &mut output).unwrap();
                assert_eq!(board.run(&mut output, 100), Ok(Status::Running));
                if is_broken && board.interrupt() {
                    while board.run(&mut output, 100).is_ok() {}
                }
                if !typed.is_empty() && board.enter(typed.as_bytes(), &mut output).is_ok() {
                    board.run(&mut output, 100).unwrap();
                }
                ask(board, "#H");
                assert_eq!(board.is_uploading(), !wanted.is_empty());
                assert_eq!(ask(board, "#R"), format!("= 0 0\n{wanted}"), "{dialect} {typed}");
                assert!(!board.is_uploading());
            });
        }
    }
}

#[test]
fn a_line_that_is_typed_after_a_cut_finds_the_stored_program() {
    with_board(Dialect::Classic, |board| {
        upload(board, "10 print 1\n", "");
        write(board, 0, "10 print 2");
        assert!(board.enter(b"#Wdamaged", &mut Vec::new()).is_err() && board.is_uploading());
        board.enter(b"20 print 3", &mut Vec::new()).unwrap();
        assert_eq!((board.program(), board.is_uploading()), (&b"10 print 1\n20 print 3\n"[..], false));
    });
}

#[test]
fn a_damaged_line_is_no_request() {
    let line = format!("#W00004142{}", checksum("#W00004142")).into_bytes();
    assert!(Request::parse(&line).is_some());
    for (index, bit) in (0..line.len()).flat_map(|index| (0..8).map(move |bit| (index, bit))) {
        let mut damaged = line.clone();
        damaged[index] ^= 1 << bit;
        assert!(Request::parse(&damaged).is_none(), "bit {bit} of byte {index}");
        assert!(Request::parse(&line[..index]).is_none());
    }
}

#[test]
fn a_terminal_drops_a_line_that_has_lost_bytes() {
    let (mut terminal, mut line) = (Terminal::new(Vec::new()), [0; 8]);
    let mut typed =
        |keys: &[u8]| keys.iter().fold(String::new(), |_, &key| format!("{:?}", terminal.feed(key, &mut line)));
    assert_eq!([typed(b"1\x180\r"), typed(b"\x18\r")], [(); 2].map(|()| format!("{:?}", Some(Typed::Damaged))));
    assert_eq!(typed(b"10\r"), format!("{:?}", Some(Typed::Line(b"10"))));
}
