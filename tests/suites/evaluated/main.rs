//! Generated modern programs must do what a plain evaluator of their trees does.

mod evaluator;
mod plan;
mod tree;

use evaluator::Evaluator;
use plan::Planner;
use ubasic::{Arithmetic, Builder, Limits, Status};
use ubasic_tests::image;

/// `UBASIC_SEEDS=100000` makes a long search of it.
fn seeds() -> u64 {
    std::env::var("UBASIC_SEEDS").map_or(300, |count| count.parse().unwrap())
}

/// With little memory, garbage is collected all the time, and the VM takes its other inner loop.
fn run<A: Arithmetic>(script: &str, spare_memory: usize, fuel: usize) -> (String, Option<u8>) {
    let image = image(&Builder::<A>::new(), script).unwrap_or_else(|error| panic!("{error} in\n{script}"));
    let (mut memory, mut output) = (vec![0xa5; Limits::PC.overhead::<i64>() + spare_memory], Vec::new());
    let mut running = Builder::<A>::new().load(image, &mut memory).unwrap();
    let error = loop {
        match running.run(&mut output, fuel) {
            Ok(Status::Running) => {}
            outcome => break outcome.err().map(|error| error.number()),
        }
    };
    (String::from_utf8(output).unwrap(), error)
}

fn assert_agrees<A: Arithmetic>(bits: Option<u32>) {
    let (mut compared, mut finished) = (0, 0);
    for seed in 0..seeds() {
        let program = Planner::program(seed, seed % 4 != 0, 3 + seed as usize % 5);
        let Some(expected) = Evaluator::run(&program, bits) else { continue };
        let script = program.to_string();
        for (memory, fuel) in [(1 << 17, usize::MAX), (7000, 1 + seed as usize % 7)] {
            assert_eq!(run::<A>(&script, memory, fuel), expected, "seed {seed}, {memory} bytes:\n{script}");
        }
        (compared, finished) = (compared + 1, finished + u64::from(expected.1.is_none()));
    }
    assert!(compared * 2 > seeds() && finished * 2 > compared, "{compared} were compared, and {finished} ended well");
}

#[test]
fn sixteen_bits() {
    assert_agrees::<i16>(Some(16));
}

#[test]
fn thirty_two_bits() {
    assert_agrees::<i32>(Some(32));
}

#[test]
fn floats() {
    assert_agrees::<f64>(None);
}
