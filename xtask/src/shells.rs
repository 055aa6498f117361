//! The shell firmware, used through its serial port.

use anyhow::{Context, Result, ensure};

use crate::{firmware::Firmware, simulator::Simulator};

/// More than the receiver's interrupt puts on the stack.
const INTERRUPT_FRAME: usize = 16;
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
    integer_shell("classic", &["a=", "if a=0 and ", "if a=0 and a=", "out(b,1)="], "")
}

pub fn tiny() -> Result<String> {
    integer_shell("tiny", &["a=", "if a=", "print ", "out(b,1)=", "input a\r"], "y\r")
}

/// After each of `leads` comes an expression that nests too deep, while the stack is watched.
fn integer_shell(dialect: &str, leads: &[&str], confirmation: &str) -> Result<String> {
    let firmware = Firmware::example("shell", "atmega328p", dialect)?;
    ensure!(firmware.unwanted_symbol().is_none(), "it links {:?}", firmware.unwanted_symbol());
    let mut chip = Simulator::new(&firmware)?;
    reset(&mut chip, "768 bytes free\r\n>")?;
    for (lead, opening) in leads.iter().flat_map(|lead| {
        ["(", "-(a|a+a*", "adc(-", "in(b,a+a*", "a|a+a*adc(", "a+a*-adc(-"].map(|opening| (lead, opening))
    }) {
        // An answer to `input` is one level deep already.
        let levels = if lead.starts_with("input") { 3 } else { 4 };
        converse(&mut chip, &[(&format!("{lead}{}a\r", opening.repeat(levels)), "error 26")])?;
    }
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
    let spare = chip.spare_ram();
    reset(&mut chip, "\n42\r\n")?;
    strains(&mut chip, confirmation)?;
    let spare = spare.min(chip.spare_ram());
    ensure!(spare >= INTERRUPT_FRAME, "only {spare} bytes of RAM are left for an interrupt");
    let flash = firmware.flash.len();
    ensure!(flash <= FLASH_BUDGET, "it takes {flash} bytes of flash, and the budget is {FLASH_BUDGET}");
    Ok(format!("{flash} bytes of flash of {FLASH_BUDGET}, 768 for the program, {spare} of RAM never used"))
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
