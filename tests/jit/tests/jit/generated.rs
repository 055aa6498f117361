//! Generated programs and damaged images. `UBASIC_SEEDS=1000` makes a long search of it.

use ubasic::{Dialect, Error};
use ubasic_jit::Jit;
use ubasic_jit_tests::{KINDS, Kind};

fn assert_all_kinds(compare: fn(&Kind, &[u8], u64, &Jit) -> Result<(), Error>, first_seed: u64) {
    let (seeds, jit) = (std::env::var("UBASIC_SEEDS").map_or(3, |count| count.parse().unwrap()), Jit::eager());
    for (kind, seed) in KINDS.iter().cycle().zip(first_seed..).take(seeds * KINDS.len()) {
        let program = kind.program(seed);
        compare(kind, program.as_bytes(), seed, &jit).unwrap_or_else(|error| panic!("{}", error.render()));
    }
    assert_eq!(jit.refusal(), None);
    let mean = jit.native_fuel() / (seeds * KINDS.len()) as u64;
    assert!(mean > 3000, "a program has spent only {mean} natively");
}

#[test]
fn programs() {
    assert_all_kinds(Kind::compare, 0);
}

/// Damage can make the main program use a register as a global too, or a procedure's frame cover it.
#[test]
fn damaged_images_with_globals() {
    let text = "option modern\ndim g, h\nsub small()\ng += h\nend sub\nsub large()\nfor k = 1 to 3 : h = g - k : small : next\nend sub\n\
                do\nfor i = 1 to 9 : g += 1 : h += g : small : g -= h : next\nlarge : print g; h\nloop";
    let (kind, jit) = (KINDS.iter().find(|kind| kind.dialect == Dialect::Modern).unwrap(), Jit::eager());
    (0..120).for_each(|seed| kind.compare_damaged(text.as_bytes(), seed, &jit).unwrap());
    assert!(jit.native_fuel() > 100_000, "they have spent only {} natively", jit.native_fuel());
}

#[test]
fn damaged_images() {
    assert_all_kinds(Kind::compare_damaged, 1 << 32);
}
