//! Generated programs and damaged images. `UBASIC_SEEDS=1000` makes a long search of it.

use ubasic::Error;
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

#[test]
fn damaged_images() {
    assert_all_kinds(Kind::compare_damaged, 1 << 32);
}
