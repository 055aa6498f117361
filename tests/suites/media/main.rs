//! Scripts and images on media.

mod card;
mod fat;

use std::{cell::Cell, io::Write};

use ubasic::{Builder, ErrorKind, Limits, Medium, Paged, Source, StorageRange};
use ubasic_tests::{MODES, Mode, finish, image, memory, run, transcript};

const SCRIPT: &str =
    "10 for i = 1 to 3\n20 read a : gosub 99 + 1\n30 next i\n40 end\n100 print \"a=\"; a\n110 return\ndata 5, 6, 7\n";
const OUTPUT: &str = "a=5\na=6\na=7\n";

fn script_image() -> Vec<u8> {
    image(&Builder::<i32>::new(), SCRIPT).unwrap()
}

/// Runs the script and its image from the medium that `open` makes of their bytes.
fn assert_runs<S: Source>(open: impl Fn(&[u8]) -> S) {
    for mode in MODES {
        assert_eq!(run(Builder::<i32>::new(), mode, open(SCRIPT.as_bytes()), "").output, OUTPUT);
    }
    assert_eq!(finish(Builder::<i32>::new().load(open(&script_image()), &mut memory()), "").output, OUTPUT);
}

#[test]
fn a_file() {
    assert_runs(|bytes| {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        Paged::<_, 7>::new(file)
    });
}

struct Eeprom(Vec<u8>);

impl embedded_storage::ReadStorage for Eeprom {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        bytes.copy_from_slice(self.0.get(offset as usize..offset as usize + bytes.len()).ok_or(())?);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

#[test]
fn a_storage_device_with_erased_cells_around() {
    assert_runs(|bytes| {
        Paged::<_, 16>::new(StorageRange::new(Eeprom([&[0xff; 9], bytes, &[0xff; 30]].concat()), 9, bytes.len() + 30))
    });
}

/// Counts its reads, and fails those in a range.
struct Flaky<'a> {
    bytes: &'a [u8],
    reads: &'a Cell<usize>,
    failing: std::ops::Range<usize>,
}

impl Medium for Flaky<'_> {
    fn read_at(&mut self, offset: usize, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        if self.failing.contains(&self.reads.replace(self.reads.get() + 1)) {
            return Err(ErrorKind::ReadFailed);
        }
        Ok(std::io::Read::read(&mut self.bytes.get(offset..).unwrap_or_default(), buffer).unwrap())
    }
}

#[test]
fn no_failing_read_passes_for_the_end() {
    let image = script_image();
    for (mode, is_stored_image) in MODES.map(|mode| (mode, false)).into_iter().chain([(Mode::Image, true)]) {
        let attempt = |failing| {
            let reads = Cell::new(0);
            let source = Paged::<_, 8>::new(Flaky {
                bytes: if is_stored_image { &image } else { SCRIPT.as_bytes() },
                reads: &reads,
                failing,
            });
            let run = match is_stored_image {
                true => finish(Builder::<i32>::new().load(source, &mut memory()), ""),
                false => run(Builder::<i32>::new(), mode, source, ""),
            };
            (run, reads.get())
        };
        for first in 0..attempt(0..0).1 {
            let (lasting, reads) = attempt(first..usize::MAX);
            assert!(reads - first <= 12, "{mode:?} from read {first}: {} reads have failed", reads - first);
            assert_eq!(
                lasting.error.map(|error| error.kind()),
                Some(ErrorKind::ReadFailed),
                "{mode:?} from read {first}"
            );
            // A read that fails once may be repeated with success.
            let passing = attempt(first..first + 1).0;
            let outcome = passing.error.map(|error| error.kind()).ok_or(passing.output);
            assert!(
                outcome == Ok(ErrorKind::ReadFailed) || outcome == Err(OUTPUT.to_owned()),
                "{mode:?} at read {first}: {outcome:?}"
            );
        }
    }
}

#[test]
fn a_megabyte_streams_in_the_memory_of_ten_lines() {
    const LIMITS: Limits = Limits::CHIP.temporaries(6);
    const MEMORY: usize = LIMITS.streaming_overhead::<i16>();
    // Half of this is the bounds of arrays and strings, in 64-bit words. An AVR needs about 350 bytes.
    const { assert!(MEMORY < 1200) };
    for lines in [10, 100_000] {
        let text = format!("gosub 9\n{}print a\nend\n9 a = 1 : return", "a = a xor 3\n".repeat(lines));
        assert_eq!(finish(Builder::<i16>::new().limits(LIMITS).stream(text, &mut [0; MEMORY]), "").output, "1\n");
    }
}

#[test]
fn the_line_cache_saves_searching() {
    let text = format!("{}10 a = a + 1\n20 if a < 50 goto 10\nprint a", "rem filler\n".repeat(100));
    let reads = [0, 1].map(|entries| {
        let reads = Cell::new(0);
        let source = Paged::<_, 64>::new(Flaky { bytes: text.as_bytes(), reads: &reads, failing: 0..0 });
        assert_eq!(
            run(Builder::<i32>::new().limits(Limits::PC.line_cache(entries)), Mode::Streamed, source, "").output,
            "50\n"
        );
        reads.get()
    });
    assert!(reads[0] > 5 * reads[1], "{reads:?}");
}

#[test]
fn a_loop_that_fits_the_line_space_is_read_once() {
    let reads = [5, 500].map(|passes| {
        let (text, reads) = (format!("for i = 1 to {passes:3}\na = a + 1\nb = b + 2\nnext\nprint b / a"), Cell::new(0));
        let source = Paged::<_, 4>::new(Flaky { bytes: text.as_bytes(), reads: &reads, failing: 0..0 });
        assert_eq!(run(Builder::<i32>::new(), Mode::Streamed, source, "").output, "2\n");
        reads.get()
    });
    assert_eq!(reads[0], reads[1]);
}

#[test]
fn kept_lines_give_way_to_a_long_one() {
    let text = "for i = 1 to 2\na = a + 1\nread b\nprint a, b, a + b\nnext\nend\nprint )\nprint 1, 2 : data 5, 6, 7";
    for space in 70..300 {
        let run = run(Builder::<i32>::new().limits(Limits::PC.line_space(space)), Mode::Streamed, text, "");
        assert_eq!((run.output.as_str(), run.error), ("1 5 6\n2 6 8\n", None), "in {space} bytes");
    }
}

#[test]
fn a_streamed_line_that_is_not_reached_may_be_wrong() {
    let run = run(Builder::<i32>::new(), Mode::Streamed, "read a : print a : goto 9\nprint )\n9 end\ndata 4", "");
    assert_eq!((run.output.as_str(), run.error), ("4\n", None));
}

#[test]
fn a_line_beyond_the_line_space_is_error_16() {
    let run = run(Builder::<i32>::new().limits(Limits::PC.line_space(20)), Mode::Streamed, "a = 1\nprint 1, 2, 3", "");
    assert_eq!(run.error.map(|error| (error.number(), error.line())), Some((16, Some(2))));
}

#[test]
fn a_source_without_a_loader_gives_error_14() {
    assert!(transcript("gosub \"other\"").starts_with("error 14"));
}

#[test]
fn texts_as_people_save_them() {
    let clean = "10 a = 1\n20 rem ÿ\n30 print a + 1\n40 print 1 / b";
    let latin1: Vec<u8> = clean.replace(' ', "\u{a0}").chars().map(|next| next as u8).collect();
    let forms = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', " \r"),
        clean.replace(' ', "\t\u{a0}"),
    ];
    let ends: [&[u8]; 5] = [b"", b"\n", b"\x1ajunk\nprint )", b"\0\0old text\nprint )", b"\xff\xff\xff"];
    for text in
        forms.map(String::into_bytes).iter().chain([&latin1]).flat_map(|form| ends.map(|end| [form, end].concat()))
    {
        for mode in MODES {
            let run = run(Builder::<i32>::new(), mode, &text, "");
            let place = run.error.map(|error| (error.number(), error.line(), error.basic_line()));
            assert_eq!((run.output.as_str(), place), ("2\n", Some((24, Some(4), Some(40)))), "{text:?}");
        }
    }
    assert_eq!(transcript("#!/usr/bin/env ubasic\nprint 1"), "1\n");
    for utf16 in [b"\xff\xfep\0", b"\xfe\xff\0p"] {
        assert!(run(Builder::<i32>::new(), Mode::Compiled, utf16, "").error.unwrap().detail().contains("UTF-16"));
    }
}
