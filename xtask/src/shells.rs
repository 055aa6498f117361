//! The shell firmware, used through its serial port.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::{
    copies::copy_example, deepest, firmware::Firmware, layouts::ensure_link_fails, simulator::Simulator,
    toolchain::CrossCrate,
};

const NESTING: usize = 3;
const FLASH_BUDGET: usize = 31 << 10;

/// Resets the chip, and gives what it prints up to `text`.
fn reset(chip: &mut Simulator, text: &str) -> Result<String> {
    chip.power_cycle()?;
    chip.run_until(text, 500)
}

fn converse(chip: &mut Simulator, exchanges: &[(&str, &str)]) -> Result<()> {
    for (typed, answer) in exchanges {
        chip.send(typed);
        chip.run_until(answer, 8000).with_context(|| format!("after typing {typed:?}"))?;
    }
    Ok(())
}

pub fn classic() -> Result<String> {
    integer_shell("classic", &[("a=", 0), ("if a=0 and ", 0), ("if a=0 or a=", 0), ("a(1)=", 0), ("out(b,1)=", 1)], "")
}

pub fn tiny() -> Result<String> {
    integer_shell(
        "tiny",
        &[("a=", 0), ("if a=", 0), ("print ", 0), ("poke 1,", 0), ("out(b,1)=", 1), ("input a\r", 1)],
        "y\r",
    )
}

/// A word with a static of its own either has room, or the firmware does not link.
pub fn with_statics() -> Result<String> {
    let parent = tempfile::tempdir()?;
    let copy = copy_example("shell", parent.path())?;
    let main = fs::read_to_string(copy.join("src/main.rs"))?;
    let with_static = |bytes: usize| {
        let atomic = "core::sync::atomic::AtomicU8";
        let word = format!(
            "static LOG: [{atomic}; {bytes}] = [const {{ {atomic}::new(0) }}; _];
            #[ubasic::basic_call] fn note(place: u8, value: u8) -> u8 {{
                let (slot, order) = (&LOG[usize::from(place) % {bytes}], core::sync::atomic::Ordering::Relaxed);
                (slot.load(order), slot.store(value, order)).0
            }}"
        );
        fs::write(copy.join("src/main.rs"), format!("{main}{word}"))?;
        CrossCrate::at(&copy)
    };
    ensure_link_fails(with_static(100)?.build("tiny")?, "too little RAM for the stack")?;
    let mut chip = Simulator::new(&Firmware::build(&with_static(32)?, "atmega328p", "tiny")?)?;
    chip.run_until(">", 500)?;
    deepest::lines(&[("if a=", 0)], NESTING).iter().try_for_each(|line| deepest::upload(&mut chip, line).map(drop))?;
    converse(&mut chip, &[("a = note(31, 42)\rprint note(31, 0)\r", "\n42\r\n")])?;
    Ok("32 more bytes work, and 100 do not link".to_owned())
}

/// Has each line compiled in each way, and gives the margin of RAM.
fn compile_deepest(firmware: &Firmware, leads: &[(&str, usize)]) -> Result<usize> {
    let mut chip = Simulator::new(firmware)?;
    chip.run_until(">", 500)?;
    for line in deepest::lines(leads, NESTING) {
        converse(&mut chip, &[(&format!("{line}\r"), "error ")])?;
        if !line.contains('\r') {
            let answer = deepest::upload(&mut chip, &line)?;
            ensure!(answer.ends_with(" 1\r\n"), "uploading {line} gives {answer}");
        }
    }
    // To find the place of an error in a run, its line is compiled again.
    let failing = "1 print a+a*adc(a+a*adc(a+a*adc(1/a)))\rrun\r";
    converse(&mut chip, &[(failing, "error 24 in line 1")])?;
    deepest::margin(&chip, firmware)
}

/// After each of `leads` come expressions that nest to the limit.
fn integer_shell(dialect: &str, leads: &[(&str, usize)], confirmation: &str) -> Result<String> {
    let firmware = Firmware::example("shell", "atmega328p", dialect)?;
    ensure!(firmware.unwanted_symbol().is_none(), "it links {:?}", firmware.unwanted_symbol());
    let mut chip = Simulator::new(&firmware)?;
    reset(&mut chip, "768 bytes free\r\n>")?;
    let long: String = (1..=32).map(|line| format!("{} b = b + {line:3} * 1 + 0\r", 100 + line)).collect();
    converse(
        &mut chip,
        &[
            (&format!("{long}print \"pasted\"\r"), "\npasted\r\n"),
            ("list\r", &long.replace('\r', "\r\n")),
            ("1 rem one line too many for the memory\r", "error 16"),
            ("run\rprint b\r", "\n528\r\n"),
            (&format!("new\r{confirmation}free\r"), "768 bytes free"),
            (
                "10 dir(\"b\", 5) = 1\r20 out(\"b\", 5) = 1\r30 print 6*9\x087\r40 a = a + 1\r50 goto 40\rrun\r",
                "\n42\r\n",
            ),
            ("\x03", "break in line"),
            ("a = 0\r50 wait 30000\r60 input c\r70 print a + c\rgoto 40\r", "goto 40\r\n"),
        ],
    )?;
    ensure!(chip.drives_high('b', 5), "the pin is not driven");
    chip.run_for(50)?;
    converse(&mut chip, &[("\x03", "break in line 60"), ("cont\r", "cont\r\n")])?;
    chip.run_for(50)?;
    converse(
        &mut chip,
        &[("\x03", "break in line 60"), ("a = 100\rcont\r11\r", "\n111\r\n"), ("save 1\rprint 5\r", "\n5\r\n")],
    )?;
    let margin = compile_deepest(&firmware, leads)?.min(deepest::margin(&chip, &firmware)?);
    reset(&mut chip, "\n42\r\n")?;
    strains(&mut chip, confirmation)?;
    let margin = margin.min(deepest::margin(&chip, &firmware)?);
    let flash = firmware.flash.len();
    ensure!(flash <= FLASH_BUDGET, "it takes {flash} bytes of flash, and the budget is {FLASH_BUDGET}");
    Ok(format!("{flash} bytes of flash of {FLASH_BUDGET}, 768 for the program, a margin of {margin} in the RAM"))
}

/// Input that comes while the shell is busy is kept, or its loss is reported. No line is stored with a hole in it.
fn strains(chip: &mut Simulator, confirmation: &str) -> Result<()> {
    let lines =
        |numbers: std::ops::Range<u32>| numbers.map(|line| format!("{line} b = b + {line}\r")).collect::<String>();
    let (start, listed) = (format!("\x03del 0\rnew\r{confirmation}"), |text: &str| text.replace('\r', "\r\n"));
    for (bytes_after_xoff, pause) in [(Some(40), "save 0\r"), (None, "")] {
        converse(chip, &[(&format!("{start}free\r"), "768 bytes free")])?;
        chip.pc().bytes_after_xoff = bytes_after_xoff;
        converse(chip, &[(&format!("{}{pause}{}print 6*111\r", lines(100..120), lines(120..145)), "666")])?;
        converse(chip, &[("list\r", &listed(&lines(100..145)))])?;
    }
    // With no flow control at all, a save takes longer than the buffer lasts.
    converse(chip, &[(&format!("{start}free\r"), "768 bytes free")])?;
    converse(chip, &[(&format!("{}save 0\r{}", lines(200..220), lines(220..245)), "error 33")])?;
    chip.run_for(500)?;
    converse(chip, &[("\rlist\r", "list\r\n")])?;
    let listing = chip.run_until(">", 2000)?;
    let is_whole =
        listing.trim_end_matches('>').lines().all(|line| listed(&lines(200..245)).lines().any(|typed| typed == line));
    ensure!(is_whole && listing.starts_with(&listed(&lines(200..220))), "after a loss, it lists {listing:?}");
    Ok(())
}
