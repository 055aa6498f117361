//! The inner loop in assembly, against the portable one on the same chip.

#[path = "../../tests/generators/damage.rs"]
mod damage;
#[path = "../../tests/generators/restless.rs"]
mod restless;

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};

use crate::{
    firmware::Firmware,
    harness::{self, Mode},
    slot,
    toolchain::CrossCrate,
};

pub const FOLDER: &str = "xtask/twins";
const BUILDS: [&str; 3] = ["", "extras", "events"];
/// For each build, unless the variable of this name asks for more. Each runs as it is, and damaged in two ways.
const PROGRAMS: usize = 60;
/// What the assembly can fail with, and the end of the fuel.
const ERRORS: [&str; 9] = ["10", "11", "12", "15", "18", "24", "25", "33", "44"];

pub fn check() -> Result<String> {
    let count = std::env::var("PROGRAMS").map_or(Ok(PROGRAMS), |count| count.parse())?;
    let mut errors = BTreeSet::new();
    for features in BUILDS {
        let firmware = Firmware::build(&CrossCrate::at(FOLDER)?, "atmega328p", features)?;
        for name in ["run_in_ram", "run_in_flash"] {
            ensure!(firmware.has_symbol(name), "the firmware lacks {name}");
        }
        let texts = (0..).map(|seed| (seed, restless::Restless::program(seed, 9, features == "extras")));
        let images = texts.map(|(seed, text)| Ok((seed, harness::preset_image(text.as_bytes())?, text)));
        let fitting =
            images.filter(|made: &Result<_>| !matches!(made, Ok((_, image, _)) if image.len() >= slot::SCRIPT_FLASH));
        for made in fitting.take(count) {
            let (seed, image, text) = made?;
            for (way, image) in
                [damage::damaged(&image, seed), damage::damaged(&image, !seed), image].iter().enumerate()
            {
                errors.extend(compare(&firmware, image).with_context(|| format!("seed {seed}, way {way}:\n{text}"))?);
            }
        }
    }
    ensure!(ERRORS.iter().all(|&error| errors.contains(error)), "the programs have ended only in {errors:?}");
    let programs = count * BUILDS.len();
    Ok(format!("{} programs and {} damaged images, from RAM and from flash", programs, 2 * programs))
}

/// The assembly divides in one of three ways, by the sizes of both numbers. Random programs seldom meet their borders.
pub fn division() -> Result<String> {
    const SWEEP: &[u8] = b"1 for i = -600 to 600 : d = i : gosub 3 : d = i * 54 : gosub 3 : next i\n2 print s : end\n\
        3 if d = 0 then return\n4 for n = -32767 - 1 to 32767 step 2621 : gosub 6 : next n\n\
        5 for k = -1 to 1 : n = d * 256 + k : gosub 6 : n = d + k : gosub 6 : next k : return\n\
        6 s = (s * 31 + n / d) * 31 + n % d : return";
    let divisors = (-600..=600).flat_map(|index: i16| [index, index * 54]).filter(|&divisor| divisor != 0);
    let pairs = Vec::from_iter(divisors.flat_map(|divisor| {
        let near = (-1..=1).flat_map(move |by| [divisor.wrapping_mul(256).wrapping_add(by), divisor + by]);
        (i16::MIN..=i16::MAX).step_by(2621).chain(near).map(move |dividend| (dividend, divisor))
    }));
    let results = pairs.iter().flat_map(|&(left, right)| [left.wrapping_div(right), left.wrapping_rem(right)]);
    let checksum = results.fold(0i16, |sum, result| sum.wrapping_mul(31).wrapping_add(result));
    let output = harness::run(&Firmware::harness(&Mode::Compile.features(harness::BENCHMARKS))?, SWEEP, b"")?.output;
    ensure!(output.trim() == checksum.to_string(), "the checksum is {output:?}, and not {checksum}");
    Ok(format!("{} pairs", pairs.len()))
}

/// Gives the number of the error that the image ends in.
fn compare(firmware: &Firmware, image: &[u8]) -> Result<Option<String>> {
    let output = harness::run(firmware, image, b"")?.output;
    let [portable, from_flash, from_ram, interrupts] = output.lines().collect::<Vec<_>>()[..] else {
        bail!("{output}")
    };
    ensure!(portable == from_flash && portable == from_ram, "the loops differ:\n{output}");
    ensure!(interrupts != "0000 ", "no interrupt has come");
    Ok(portable.split_once("error ").and_then(|(_, rest)| rest.split(' ').next()).map(str::to_owned))
}
