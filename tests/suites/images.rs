//! The image format, and what loading refuses.

use std::sync::atomic::AtomicI16;

use ubasic::{
    Builder, Bundle, ErrorKind, Limits, LineTable, Status, basic_call, basic_statement, basic_var,
    tools::{ImageFile, Manifest},
};
use ubasic_tests::{finish, forged, image, memory};

#[basic_call]
fn twice(number: i16) -> i16 {
    number.wrapping_mul(2)
}

#[basic_statement]
fn note(_text: &str, _values: &mut [i16]) {}

#[basic_var]
static GAUGE: AtomicI16 = AtomicI16::new(0);

const FIXTURE: &[u8] = include_bytes!("../fixtures/image-1.ubc");

fn sample() -> Vec<u8> {
    let mut programs =
        [("image-1", include_str!("../fixtures/image-1.bas")), ("fail", "print \"in fail\"\n7 print 1 / z")];
    image(&Builder::<i16>::new(), Bundle::new(&mut programs)).unwrap()
}

fn refusal(image: &[u8]) -> ubasic::Error {
    Builder::<i16>::new().load(image, &mut memory()).unwrap_err()
}

#[test]
fn the_version_1_fixture_runs() {
    let run = finish(Builder::<i16>::new().seed(1).load(FIXTURE, &mut memory()), "6\n");
    assert_eq!(run.output, "n? \n12 3 1 4\n5 -6 8 14 6 24 3 7\n-7  42\nsub\n7\nin fail\n");
    assert_eq!(
        run.error.unwrap().to_string(),
        "error 24: division by zero, at line 2, column 3 (BASIC line 7) in fail"
    );
}

/// A change in the compiler may change these bytes. Then compare with a new file, and keep loading the old one.
#[test]
fn the_same_source_gives_the_same_bytes_on_either_registry() {
    assert_eq!(sample(), FIXTURE);
}

#[test]
fn the_checksum_is_crc_32() {
    assert_eq!(forged(FIXTURE, |_| {}), FIXTURE);
}

#[test]
fn padding_after_an_image_is_ignored() {
    assert!(Builder::<i16>::new().load([FIXTURE, &[0xff; 99]].concat(), &mut memory()).is_ok());
}

#[test]
fn every_truncation_is_refused() {
    for len in 0..FIXTURE.len() {
        assert_eq!(
            refusal(&FIXTURE[..len]).kind(),
            if len < 4 { ErrorKind::NotAnImage } else { ErrorKind::ImageDamaged },
            "{len}"
        );
    }
}

#[test]
fn every_change_of_one_byte_is_refused() {
    let (mut image, mut memory) = (FIXTURE.to_vec(), memory());
    for (offset, difference) in
        (0..FIXTURE.len()).flat_map(|offset| (1..=255).map(move |difference| (offset, difference)))
    {
        image[offset] ^= difference;
        let wanted = match offset {
            0..4 => ErrorKind::NotAnImage,
            4 if image[4] > 2 => ErrorKind::ImageTooNew,
            _ => ErrorKind::ImageDamaged,
        };
        assert_eq!(
            Builder::<i16>::new().load(&image, &mut memory).unwrap_err().kind(),
            wanted,
            "{offset} ^ {difference}"
        );
        image[offset] ^= difference;
    }
}

/// Runs an image between two guard areas, and tells whether it got as far as running.
fn survives(image: &[u8]) -> bool {
    let mut memory = [0x5a; 1024];
    if let Ok(file) = ImageFile::new(image) {
        file.disassemble(|_, _| None);
    }
    let limits = Limits::CHIP.temporaries(8);
    let has_run = Builder::<i16>::new().limits(limits).load(image, &mut memory[64..960]).is_ok_and(|mut script| {
        for _ in 0..4 {
            if script.run(&mut [0; 256].as_mut_slice(), 200) == Ok(Status::NeedsInput) {
                script.input("3");
            }
        }
        true
    });
    assert!(memory[..64].iter().chain(&memory[960..]).all(|&byte| byte == 0x5a));
    has_run
}

#[test]
fn any_code_with_a_right_checksum_is_harmless() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut have_run = 0;
    for offset in 0..FIXTURE.len() - 4 {
        for value in [0, 0xff, FIXTURE[offset].wrapping_add(1), FIXTURE[offset] ^ 0x20, random.u8(..), random.u8(..64)]
        {
            have_run += usize::from(survives(&forged(FIXTURE, |body| body[offset] = value)));
        }
    }
    let code = 24..24 + ImageFile::new(FIXTURE).unwrap().code_len();
    for _ in 0..2000 {
        let mut byte = || if random.bool() { random.u8(..) } else { random.u8(..6) };
        assert!(survives(&forged(FIXTURE, |body| body[code.clone()].fill_with(&mut byte))));
    }
    assert!(have_run > FIXTURE.len() * 4);
}

#[test]
fn each_refusal_has_its_cause() {
    let replaced = |old: &'static [u8], new: &'static [u8]| {
        let at = FIXTURE.windows(old.len()).position(|window| window == old).unwrap();
        forged(FIXTURE, move |body| body[at..][..new.len()].copy_from_slice(new))
    };
    for (image, cause) in [
        (
            forged(FIXTURE, |body| body[4] = 3),
            "error 40: image from a newer version: its format is 3; this build reads 2",
        ),
        (
            forged(FIXTURE, |body| body[4] = 2),
            "error 41: image made for another number type or dialect: this build lacks its dialect",
        ),
        (
            forged(FIXTURE, |body| body[5] = 99),
            "error 41: image made for another number type or dialect: this build lacks its dialect",
        ),
        (
            forged(FIXTURE, |body| body[6] = 2),
            "error 41: image made for another number type or dialect: this host computes with 16-bit integers",
        ),
        (
            forged(FIXTURE, |body| body[7] = 255),
            "error 26: statement too complex: the image needs more temporaries than the limits give",
        ),
        (
            forged(FIXTURE, |body| body[8] = 27),
            "error 20: unknown variable: the image needs more variables than the limits give",
        ),
        (forged(FIXTURE, |body| body[11] = 0x80), "error 29: not in this build"),
        (replaced(b"twice:", b"twine:"), "error 42: image needs a word that this host lacks: `twine`"),
        (replaced(b"twice:FNN", b"twice:FNS"), "error 43: image needs a word that has changed: `twice`"),
    ] {
        assert_eq!(refusal(&image).to_string(), cause);
    }
}

#[test]
fn a_stripped_image_has_only_error_numbers() {
    let mut image = Vec::new();
    Builder::<i16>::new().write_image("print 1 / 0", &mut memory(), LineTable::Strip, &mut image).unwrap();
    assert_eq!(
        finish(Builder::<i16>::new().load(image, &mut memory()), "").error.unwrap().to_string(),
        "error 24: division by zero"
    );
}

#[test]
fn a_full_sink_and_a_mistake_are_reported() {
    let (builder, mut sink) = (Builder::<i16>::new(), Vec::new());
    let full = builder.write_image("print 1", &mut memory(), LineTable::Keep, &mut [0; 30].as_mut_slice());
    assert_eq!(full.unwrap_err().kind(), ErrorKind::OutputFailed);
    assert_eq!(builder.write_image("print (", &mut memory(), LineTable::Keep, &mut sink).unwrap_err().number(), 1);
    assert!(sink.is_empty());
}

#[test]
fn each_benchmark_is_smaller_than_its_source() {
    for name in ["gcd", "gosub", "loops", "sieve", "sort"] {
        let (source, mut image) = (std::fs::read(format!("../bench/{name}.bas")).unwrap(), Vec::new());
        Builder::<i16>::new().write_image(&source, &mut memory(), LineTable::Strip, &mut image).unwrap();
        assert!(image.len() < source.len(), "{name}: {} bytes from {}", image.len(), source.len());
    }
}

#[test]
fn the_manifest_fixture_compiles_for_its_host() {
    let manifest: Manifest = include_str!("../fixtures/manifest-1.txt").parse().unwrap();
    let mut own = Vec::new();
    Builder::<i16>::new().write_manifest(&mut own).unwrap();
    let own = String::from_utf8(own).unwrap();
    let words =
        |text: &str| text.lines().filter(|line| line.starts_with("word")).map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(words(&own), words(include_str!("../fixtures/manifest-1.txt")));
    let made = image(&Builder::<i16>::new().host(&manifest), "gauge = twice(4) : print twice(21)").unwrap();
    assert_eq!(finish(Builder::<i16>::new().load(made, &mut memory()), "").output, "42\n");
}

#[test]
fn a_manifest_replaces_the_words_and_the_features() {
    let text = "ubasic-manifest 1\r\ndialect 1\r\nnumber 1\r\nfeatures 129\r\nword blink:P-N\r\nend\r\n";
    let manifest: Manifest = text.parse().unwrap();
    let error =
        |script: &str| image(&Builder::<i16>::new().host(&manifest), script).err().map(|error| error.to_string());
    assert_eq!(error("rem fine\nblink abs(0x10)"), None);
    assert!(error("print twice(1)").unwrap().starts_with("error 6"));
    assert!(error("dim a(1)").unwrap().contains("needs the `arrays` feature"));
    assert!(
        ImageFile::new(FIXTURE)
            .unwrap()
            .check_for(&manifest)
            .unwrap_err()
            .detail()
            .contains("needs the `input` feature")
    );
    for (text, complaint) in [
        ("print 1", "line 1: expected `ubasic-manifest 1`"),
        ("ubasic-manifest 3", "line 1: the manifest is from a newer version"),
        (&text.replace("end", ""), "line 6: the manifest is cut short"),
        ("", "line 1: the manifest is cut short"),
        (&text.replace(":P-N", ""), "line 5: expected `word` and a descriptor, or `end`"),
    ] {
        assert_eq!(text.parse::<Manifest>().unwrap_err().to_string(), complaint);
    }
}

/// Fuzzing found that a `*` after no parameter made the compiler loop for ever.
#[test]
fn a_manifest_with_a_malformed_pattern_is_refused() {
    let parse = |pattern: &str| {
        format!("ubasic-manifest 1\ndialect 1\nnumber 1\nfeatures 0\nword note:P-{pattern}\nend").parse::<Manifest>()
    };
    for pattern in ["?*", "C?*?", "*", "N**", "N*N", "N,N"] {
        assert!(parse(pattern).unwrap_err().to_string().contains("descriptor"), "{pattern}");
    }
    assert!(["", "N?N", "N?S*"].into_iter().all(|pattern| parse(pattern).is_ok()));
}
