//! Image format 2.

use ubasic::{
    Builder, Bundle, Dialect, ErrorKind, Limits, Status,
    tools::{ImageFile, Manifest},
};
use ubasic_tests::{finish, forged, image, memory};

use crate::{World, builder};

const FIXTURE: &[u8] = include_bytes!("../../fixtures/image-2.ubc");

const SECOND_EDITION: &[u8] = include_bytes!("../../fixtures/image-2-second-edition.ubc");

#[test]
fn the_version_2_fixtures_run() {
    [FIXTURE, SECOND_EDITION].into_iter().for_each(check_fixture);
}

/// Each result is one that the same text no longer gives. image-2-first-edition.bas has that text.
#[test]
fn the_first_edition_runs_as_it_did() {
    let stored = include_bytes!("../../fixtures/image-2-first-edition.ubc");
    for size in [3000, 30_000] {
        let run = finish(Builder::<f64>::new().limits(Limits::CHIP).load(stored, &mut vec![0; size]), "abc\n");
        let printed = "? \n42 7 0 0 4 1152921504606847000 18446744073709552000\n85 51 52\n3 1 1\n";
        assert_eq!((run.output.as_str(), run.error), (printed, None));
    }
}

fn check_fixture(image: &[u8]) {
    let mut world = World::default();
    let run = finish(Builder::<f64>::with_state(&mut world).load(image, &mut memory()), "6\nAda\n");
    let printed =
        "n? \n? \nHI! 12 27 40000 -2 5  120\n1.5 1 2 5 2 7 3 24 3 2\n12=>434912\nAixbcbx!FF\n010\n52 caught\n";
    assert_eq!((run.output.as_str(), world.log, world.handlers.len()), (printed, vec!["abab".into()], 1));
    let error = run.error.unwrap();
    assert_eq!(
        error.to_string(),
        "error 24: division by zero, at line 6, column 3 in part\n  in `ratio`, called at image-2:41"
    );
}

/// A change in the compiler may change these bytes. Then compare with a new file, and keep loading the old one.
#[test]
fn the_same_source_gives_the_same_bytes_on_either_registry() {
    let mut programs = [
        ("image-2", include_str!("../../fixtures/image-2.bas")),
        ("part", include_str!("../../fixtures/image-2-part.bas")),
    ];
    let made = image(&builder::<f64>(&mut World::default()), Bundle::new(&mut programs)).unwrap();
    assert_eq!(made, SECOND_EDITION);
}

#[test]
fn only_the_modern_dialect_writes_format_2() {
    for dialect in [Dialect::Classic, Dialect::Tiny, Dialect::Pahl, Dialect::Modern] {
        let made = image(&Builder::<f32>::new().dialect(dialect), "10 print 1").unwrap();
        assert_eq!(made[4], if dialect == Dialect::Modern { 2 } else { 1 }, "{dialect}");
    }
}

#[test]
fn damage_is_refused() {
    let (world, memory) = (&mut World::default(), &mut memory());
    for offset in 5..FIXTURE.len() {
        let mut changed = FIXTURE.to_vec();
        changed[offset] ^= 1 << (offset % 8);
        for image in [&changed, &FIXTURE[..offset]] {
            assert_eq!(
                builder::<f64>(world).load(image, memory).unwrap_err().kind(),
                ErrorKind::ImageDamaged,
                "{offset}"
            );
        }
    }
}

/// With less memory, the plain inner loop runs in place of the threaded one.
fn runs(image: &[u8]) -> bool {
    _ = ImageFile::new(image).map(|file| file.disassemble(|_, _| None));
    [3000, 30_000].into_iter().all(|size| {
        let (world, memory) = (&mut World::default(), &mut vec![0x5a; size]);
        let Ok(mut script) = builder::<f64>(world).limits(Limits::CHIP).load(image, memory) else { return false };
        for _ in 0..6 {
            if script.run(&mut [0; 256].as_mut_slice(), 300) == Ok(Status::NeedsInput) {
                script.input("3");
            }
        }
        true
    })
}

#[test]
fn any_code_with_a_right_checksum_is_harmless() {
    let (mut random, mut have_run) = (fastrand::Rng::with_seed(2), 0);
    for (offset, &byte) in FIXTURE[..FIXTURE.len() - 4].iter().enumerate() {
        for value in [byte.wrapping_add(1), random.u8(..)] {
            have_run += usize::from(runs(&forged(FIXTURE, |body| body[offset] = value)));
        }
    }
    let code = 40..24 + ImageFile::new(FIXTURE).unwrap().code_len();
    for _ in 0..1000 {
        let mut byte = || if random.bool() { random.u8(..64) } else { random.u8(..6) };
        assert!(runs(&forged(FIXTURE, |body| body[code.clone()].fill_with(&mut byte))));
    }
    assert!(have_run > FIXTURE.len());
}

#[test]
fn forged_calls_returns_and_catches_cannot_hold_up_a_run_or_a_step() {
    let (enter_itself, return_to_itself) =
        ([30, 2, 0, 16, 0], [[48, 0, 0, 0, 0], [49, 0, 0, 16, 0], [49, 0, 0, 0, 0], [31, 0, 0, 0, 0]].concat());
    // The table after the call sends its lack of room back to it.
    let catch_itself = [[30, 200, 0, 16, 0], [49, 0, 0, 1, 0], [49, 0, 0, 0, 0], [49, 0, 0, 16, 0]].concat();
    for (code, largest_frame) in [(&enter_itself[..], 0), (&return_to_itself, 0), (&catch_itself, 2)] {
        let image = forged(FIXTURE, |body| {
            body[7] = largest_frame;
            body[36..40].copy_from_slice(&21u32.to_le_bytes());
            body[40..][..code.len()].copy_from_slice(code);
        });
        let (world, memory) = (&mut World::default(), &mut [0; 3000]);
        let mut script = builder::<f64>(world).limits(Limits::CHIP).load(&image, memory).unwrap();
        assert_eq!(script.step(&mut Vec::new()), Ok(Status::Running));
        assert_eq!(script.run(&mut Vec::new(), 100), Ok(Status::Running));
    }
}

#[test]
fn loading_refuses_what_the_compiler_says_will_not_fit() {
    let text = "option modern\ndim a(99), grid(9, 9), names$(4)\nsub fill(n): a(99) = n: grid(9, 9) = n: end sub\nfill 1: print a(99)";
    let made = image(&Builder::<i16>::new(), text).unwrap();
    let needs = ImageFile::new(&made).unwrap().needs().unwrap().to_string();
    assert!(needs.ends_with("with the features print, arrays, strings, procedures"), "{needs}");
    let on_a_pc: usize = needs.split(" on a PC").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    let with = |spare: usize| {
        let memory = &mut vec![0; Limits::CHIP.overhead::<i16>() + spare];
        Builder::<i16>::new().limits(Limits::CHIP).load(&made, memory).map(|script| finish(Ok(script), ""))
    };
    assert_eq!(with(on_a_pc).map(|run| (run.output, run.error)), Ok(("1\n".into(), None)));
    assert_eq!(
        with(on_a_pc - 11).unwrap_err().to_string(),
        "error 16: out of memory: the image needs 10 more bytes than were lent"
    );
}

#[test]
fn a_manifest_refuses_what_its_host_lacks() {
    let host = |features: u32| {
        format!("ubasic-manifest 1\ndialect 4\nnumber 1\nfeatures {features}\nend").parse::<Manifest>().unwrap()
    };
    let error = |manifest: &Manifest, text| {
        image(&Builder::<i16>::new().host(manifest), text).err().map(|error| error.to_string())
    };
    let (old, lean) = (host(1), host(1 | 1 << 22));
    assert!(error(&old, "option modern\nprint 1").unwrap().contains("needs the `procedures` feature"));
    assert_eq!(error(&lean, "option modern\nprint \"text\"; 1"), None);
    assert!(
        error(&lean, "option modern\nprint 1\na$ = \"text\"")
            .unwrap()
            .contains("needs the `strings` feature, at line 3")
    );
}
