//! Scripts on an SD card.

use std::cell::Cell;

use embedded_sdmmc::{
    Block, BlockCount, BlockDevice, BlockIdx, RawDirectory, TimeSource, Timestamp, VolumeIdx, VolumeManager,
};
use fatfs::FatType;
use ubasic::{Builder, Card, ErrorKind, Paged, Reader};
use ubasic_tests::{MODES, Mode, finish, memory, run};

use crate::{OUTPUT, SCRIPT, fat, script_image};

struct Device {
    bytes: Vec<u8>,
    /// It is pulled out after so many.
    reads_left: Cell<usize>,
}

impl BlockDevice for Device {
    type Error = ErrorKind;

    fn read(&self, blocks: &mut [Block], start: BlockIdx) -> Result<(), ErrorKind> {
        self.reads_left.set(self.reads_left.get().checked_sub(1).ok_or(ErrorKind::NoDevice)?);
        let stored = self.bytes[start.0 as usize * Block::LEN..].chunks(Block::LEN);
        blocks.iter_mut().zip(stored).for_each(|(block, bytes)| block.copy_from_slice(bytes));
        Ok(())
    }

    fn write(&self, _: &[Block], _: BlockIdx) -> Result<(), ErrorKind> {
        panic!("running a script has written to the card")
    }

    fn num_blocks(&self) -> Result<BlockCount, ErrorKind> {
        Ok(BlockCount((self.bytes.len() / Block::LEN) as u32))
    }
}

struct NoClock;

impl TimeSource for NoClock {
    fn get_timestamp(&self) -> Timestamp {
        Timestamp::from_fat(0, 0)
    }
}

type Volumes<const FILES: usize> = VolumeManager<Device, NoClock, 3, FILES, 1>;

fn mount<const FILES: usize>(
    kind: FatType,
    files: &[(impl AsRef<str>, impl AsRef<[u8]>)],
) -> (Volumes<FILES>, RawDirectory) {
    let device = Device { bytes: fat::card(kind, files).unwrap(), reads_left: Cell::new(usize::MAX) };
    let volumes = VolumeManager::new_with_limits(device, NoClock, 0);
    let root = volumes.open_root_dir(volumes.open_raw_volume(VolumeIdx(0)).unwrap()).unwrap();
    (volumes, root)
}

#[test]
fn one_file_is_a_reader() {
    let long = SCRIPT.replace("40 end\n", &format!("40 end\n{}", "rem across clusters\n".repeat(200)));
    let (volumes, root) = mount::<1>(FatType::Fat16, &[("MAIN.BAS", long.as_bytes()), ("MAIN.UBC", &script_image())]);
    let root = root.to_directory(&volumes);
    let open = |name: &str| {
        Paged::<_, 64>::new(Reader::new(root.open_file_in_dir(name, embedded_sdmmc::Mode::ReadOnly).unwrap()))
    };
    for mode in MODES {
        assert_eq!(run(Builder::<i32>::new(), mode, open("MAIN.BAS"), "").output, OUTPUT);
    }
    assert_eq!(finish(Builder::<i32>::new().load(open("MAIN.UBC"), &mut memory()), "").output, OUTPUT);
}

const TREE: &[(&str, &str)] = &[
    (
        "Main.bas",
        "for i = 1 to 2 : gosub \"Sub Routines/a long name\" : next\ngosub \"UP1\" : gosub \"subrou~1/ALONGN~1\"",
    ),
    ("sub routines/A Long Name.BAS", "print \"a\"; : gosub \"deep/er/b.bas\" : gosub \"../c\" : return"),
    ("sub routines/deep/er/b.bas", "print \"b\"; : gosub \"/c\" : gosub \"c\" : return"),
    ("sub routines/deep/er/c", "print \"e\"; : return"),
    ("c", "print \"the one with .bas comes first\" : return"),
    ("c.bas", "print \"c\"; : return"),
    ("up1/up1.bas", "print \"a folder is no program\" : return"),
    ("UP1.BAS", "\u{feff}print \"u\";\r\nreturn\r\n"),
];
const TREE_OUTPUT: &str = "abcecabcecuabcec";

fn runs_the_tree<const FILES: usize>(kind: FatType) {
    let (volumes, root) = mount::<FILES>(kind, TREE);
    for mode in MODES {
        assert_eq!(
            run(Builder::<i32>::new(), mode, Card::new(&volumes, root, "main").unwrap(), "").output,
            TREE_OUTPUT
        );
    }
    // Every handle is free again.
    let file = volumes.open_file_in_dir(root, "c.bas", embedded_sdmmc::Mode::ReadOnly).unwrap();
    volumes.close_file(file).unwrap();
    assert!((0..2).all(|_| volumes.open_dir(root, "up1").is_ok()));
}

#[test]
fn gosub_leads_across_files_and_folders() {
    runs_the_tree::<1>(FatType::Fat16);
    runs_the_tree::<8>(FatType::Fat32);
}

#[test]
fn what_is_not_there_is_named() {
    let files = [("a.bas", "gosub \"lib/b\""), ("lib/b.bas", "print 1\ngosub \"a\""), ("out.bas", "gosub \"../a\"")];
    let (volumes, root) = mount::<2>(FatType::Fat16, &files);
    for main in ["", "b", "lib", "a.bas/b", "../a"] {
        assert_eq!(Card::new(&volumes, root, main).err(), Some(ErrorKind::UnknownProgram), "{main}");
    }
    for (mode, (main, program, line)) in
        MODES.into_iter().flat_map(|mode| [("a", "lib/b", 2), ("out", "out", 1)].map(|case| (mode, case)))
    {
        let error = run(Builder::<i32>::new(), mode, Card::new(&volumes, root, main).unwrap(), "").error.unwrap();
        assert_eq!((error.kind(), error.program(), error.line()), (ErrorKind::UnknownSubprogram, program, Some(line)));
    }
}

#[test]
fn a_seventeenth_program_is_refused() {
    let files: Vec<_> =
        (0..17).map(|number| (format!("p{number}"), format!("print {number}; : gosub \"p{}\"", number + 1))).collect();
    let (volumes, root) = mount::<4>(FatType::Fat16, &files);
    let ran = run(Builder::<i32>::new(), Mode::Streamed, Card::new(&volumes, root, "p0").unwrap(), "");
    let error = ran.error.unwrap();
    assert_eq!((error.kind(), error.program()), (ErrorKind::OutOfMemory, "p15"));
}

#[test]
fn a_card_that_is_pulled_out_at_any_read_is_error_33() {
    let (volumes, root) = mount::<2>(FatType::Fat16, TREE);
    for mode in MODES {
        let pulled_after = |reads: usize| {
            volumes.device(|device| device.reads_left.set(reads));
            let ran = run(Builder::<i32>::new(), mode, Card::new(&volumes, root, "main")?, "");
            assert!(TREE_OUTPUT.starts_with(&ran.output));
            ran.error.map_or(Ok(ran.output), |error| Err(error.kind()))
        };
        let (failures, outcome) =
            (0..).map(pulled_after).enumerate().find(|(_, outcome)| *outcome != Err(ErrorKind::ReadFailed)).unwrap();
        assert_eq!((outcome.as_deref(), failures > 20), (Ok(TREE_OUTPUT), true), "after {failures} reads");
    }
}
