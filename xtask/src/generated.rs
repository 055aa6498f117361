//! Generated modern programs on the chip, against the evaluator of the PC's tests.

#[path = "../../tests/suites/evaluated/evaluator.rs"]
mod evaluator;
#[path = "../../tests/suites/evaluated/plan.rs"]
mod plan;
#[path = "../../tests/suites/evaluated/tree.rs"]
mod tree;

use anyhow::{Result, ensure};
use ubasic::{Builder, LineTable};

use crate::{firmware::Firmware, harness, slot};

const PROGRAMS: usize = 300;

/// No PC runs the code that a firmware without a heap has for its arrays.
pub fn without_a_heap() -> Result<String> {
    let (firmware, mut runs) = (Firmware::harness(&harness::with_basics(harness::MODERN_WITHOUT_HEAP))?, 0);
    for seed in 0.. {
        let (program, mut image) = (plan::Planner::program(seed, false, 2), Vec::new());
        Builder::<i16>::new().write_image(program.to_string().as_str(), &mut [], LineTable::Strip, &mut image)?;
        let expected = evaluator::Evaluator::run(&program, Some(16)).filter(|_| image.len() < slot::SCRIPT_FLASH);
        let Some((printed, error)) = expected else { continue };
        let output = harness::run(&firmware, &image, b"")?.output;
        let (before, after) = output.split_once("error ").unwrap_or((&output, ""));
        let number = after.split(|byte: char| !byte.is_ascii_digit()).next().and_then(|digits| digits.parse().ok());
        ensure!(
            (before.trim_end(), number) == (printed.trim_end(), error),
            "{output:?} instead of {printed:?}, {error:?}:\n{program}"
        );
        runs += 1;
        if runs == PROGRAMS {
            break;
        }
    }
    Ok(format!("{runs} programs"))
}
