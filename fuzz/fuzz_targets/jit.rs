//! Native code against the VM. The first byte chooses the dialect and the number type, and the next four are a seed. A text
//! may follow. Without one that compiles, the seed makes up a program.
#![no_main]

use ubasic_jit::Jit;
use ubasic_jit_tests::{KINDS, Kind};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[choice, seed @ ..], text)) = bytes.split_first_chunk::<5>() else { return };
    let (kind, seed, jit) =
        (KINDS[usize::from(choice / 2) % KINDS.len()], u32::from_le_bytes(seed).into(), Jit::eager());
    let compare = if choice % 2 == 0 { Kind::compare } else { Kind::compare_damaged };
    if compare(&kind, text, seed, &jit).is_err() || text.is_empty() {
        compare(&kind, kind.program(seed).as_bytes(), seed, &jit).expect("a generated program compiles");
    }
    assert_eq!(jit.refusal(), None);
});
