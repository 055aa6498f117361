//! Firmware in C, on simulated chips.

use std::{fs, path::Path, process::Command};

use anyhow::{Result, ensure};
use ubasic::{Builder, tools::Manifest};

use super::{compiler, library};
use crate::{
    copies::write_library,
    examples,
    firmware::Firmware,
    fuses, harness,
    layouts::{ensure_link_fails, run_in_qemu},
    simulator::Simulator,
    toolchain::{CrossCrate, output_of, root},
};

/// How much more flash the example may take than its twin in Rust.
const ALLOWANCE: usize = 1024;
const AVR: &str = "-DF_CPU=16000000UL -Os -Wall -Wextra -Werror -mrelax -Wl,--gc-sections";

fn make(example: &str, build: &Path) -> Result<()> {
    let mut make = Command::new("make");
    output_of(make.current_dir(root().join("examples/c").join(example)).arg(format!("BUILD={}", build.display())))
        .map(drop)
}

fn counts_presses(firmware: &Firmware) -> Result<()> {
    let mut chip = Simulator::new(firmware)?;
    chip.run_until("ready\n", 100)?;
    for press in 1..=2 {
        chip.drive_pin('d', 2, true);
        chip.run_for(30)?;
        ensure!(!chip.drives_high('b', 5), "the LED is on while the button is up");
        chip.drive_pin('d', 2, false);
        chip.run_until(&format!("press {press} scores {press}0\n"), 100)?;
        ensure!(chip.drives_high('b', 5), "the LED is off while the button is down");
    }
    Ok(())
}

pub fn atmega328p() -> Result<String> {
    let build = tempfile::tempdir()?;
    fuses::check(&fs::read_to_string(root().join("examples/c/atmega328p/main.c"))?, "atmega328p")?;
    make("atmega328p", build.path())?;
    let in_c = Firmware::read(&build.path().join("firmware.elf"), "atmega328p")?;
    let in_rust = Firmware::build(&CrossCrate::at("examples/c/atmega328p/twin")?, "atmega328p", "")?;
    [&in_c, &in_rust].into_iter().try_for_each(counts_presses)?;
    ensure!(in_c.unwanted_symbol().is_none(), "it links {:?}", in_c.unwanted_symbol());
    let (size, twin) = (in_c.flash.len(), in_rust.flash.len());
    let figures = format!("{size} bytes and {} of static RAM, against {twin} of its twin in Rust", in_c.static_ram);
    ensure!(size <= twin + ALLOWANCE, "{figures}: more than {ALLOWANCE} larger");
    Ok(figures)
}

pub fn cortex_m0() -> Result<String> {
    let build = tempfile::tempdir()?;
    make("cortex-m0", build.path())?;
    let program = build.path().join("firmware.elf");
    run_on_cortex_m0(&program, "red 1 at 200\ngreen 1 at 250\nred 2 at 400\ngreen 2 at 500\nred 3 at 600\n")?;

    with_a_word_in_rust("cortex-m0", "classic strings float", build.path())?;
    let line = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -Wall -Wextra -Werror -nostartfiles -Wl,--gc-sections,-z,noexecstack \
        -Texamples/c/cortex-m0/microbit.ld examples/c/cortex-m0/start.c ubasic-c/tests/c/cortex_mixed.c";
    output_of(linked(line, build.path()).arg(build.path().join("ubasic.x")))?;
    run_on_cortex_m0(&program, "1250 mV\nerror 28 at sourceline: 3 (0?) in program main\n")?;
    Ok("the example, and words in both languages, run under QEMU".to_owned())
}

/// Its console is QEMU's own, which would else be the standard error.
fn run_on_cortex_m0(program: &Path, wanted: &str) -> Result<()> {
    run_in_qemu(
        "arm -M microbit -serial none -monitor none -chardev stdio,id=console -semihosting-config chardev=console",
        program,
        wanted,
    )
}

/// Builds the library into `folder`, with `millivolts`.
fn with_a_word_in_rust(target: &str, features: &str, folder: &Path) -> Result<()> {
    let needs = |name| format!("{name} = {{ path = {:?}, default-features = false }}\n", root().join(name));
    let word = "#![no_std]\nuse ubasic_c as _;\n#[ubasic::basic_call] fn millivolts(reading: u16) -> u32 { u32::from(reading) * 5000 / 1024 }";
    write_library(&folder.join("words"), "words", &(needs("ubasic") + &needs("ubasic-c")), word)?;
    library::build(target, features, Some(&folder.join("words")), folder)
}

/// The link of firmware.elf with the library in `folder`, which still lacks ubasic.x.
fn linked(line: &str, folder: &Path) -> Command {
    let mut link = compiler(line, &folder.join("firmware.elf"));
    link.arg("-I").arg(folder).arg(folder.join("libubasic_c.a"));
    link
}

/// The same for a test program, with `script` in its flash.
fn avr_test(line: &str, script: &[u8], folder: &Path) -> Result<Command> {
    fs::write(folder.join("script"), script)?;
    let mut link = linked(&format!("{line} -xnone {AVR}"), folder);
    link.arg(format!("-DSCRIPT={:?}", folder.join("script")));
    Ok(link)
}

fn avr_firmware(line: &str, script: &[u8], folder: &Path) -> Result<Firmware> {
    output_of(avr_test(line, script, folder)?.arg(folder.join("ubasic.x")).arg("-lm"))?;
    Firmware::read(&folder.join("firmware.elf"), "atmega328p")
}

fn printed_by(firmware: &Firmware, typed: &[u8]) -> Result<String> {
    let mut chip = Simulator::new(firmware)?;
    chip.run_for(30)?;
    chip.send(typed);
    chip.run_for(200)?;
    Ok(chip.take_text())
}

pub fn hardware_words() -> Result<String> {
    const LINE: &str = "avr-gcc -mmcu=atmega328p -std=gnu99 ubasic-c/tests/c/avr_hardware.c";
    let build = tempfile::tempdir()?;
    let folder = build.path();
    with_a_word_in_rust("atmega328p", "classic statement-syntax", folder)?;
    let script = fs::read(root().join("examples/firmware/compiler/script.bas"))?;
    examples::pins_adc_and_eeprom(&avr_firmware(LINE, &script, folder)?)?;
    examples::pins_adc_and_eeprom(&avr_firmware(&format!("{LINE} -flto"), &script, folder)?)?;

    let refused =
        ["out(\"c\", 0) = 1", "dir(b, 8) = 1", "a = in(a, 0)", "epoke(1024) = 0", "a = epeek(-1)", "a = adc(4)"];
    for (script, number) in refused.into_iter().zip([3, 3, 3, 3, 3, 2]) {
        let printed = printed_by(&avr_firmware(LINE, script.as_bytes(), folder)?, b"")?;
        ensure!(
            printed == format!("error {number} at sourceline: 1 (0?) in program main\n"),
            "{script} gives {printed:?}"
        );
    }
    // Without `srand`, the first random number of 0 to 30000 is 16807.
    let printed =
        printed_by(&avr_firmware(LINE, b"input a: srand: if rand(30000) <> 16807 then print a", folder)?, b"7\r")?;
    ensure!(printed == "? \n7\n", "`input` and `srand` give {printed:?}");

    ensure_link_fails(avr_test(LINE, b"", folder)?, "ubasic_needs_linker_script_ubasic_x")?;
    let mut without_features =
        avr_test("avr-gcc -mmcu=atmega328p -std=gnu99 ubasic-c/tests/c/avr_image.c", b"", folder)?;
    without_features.arg(folder.join("ubasic.x"));
    ensure_link_fails(without_features, "ubasic_take_string_")?;
    Ok("work beside a word in Rust; no link without the script or a feature".to_owned())
}

pub fn image() -> Result<String> {
    const SCRIPT: &str = "dim v(3): v(2) = 5\nprint product(a, -100), length(\"four\"), last(v), levels[1], own_arithmetic(4)\n30 print product(a, 127)";
    let build = tempfile::tempdir()?;
    let features = "images print arrays host-variables string-arguments special-arguments error-texts";
    library::build("avr-none", features, None, build.path())?;
    for language in ["avr-gcc -std=c99", "avr-g++ -std=c++11 -xc++"] {
        let line = format!("{language} -mmcu=atmega328p ubasic-c/tests/c/avr_image.c");
        let printed = printed_by(&avr_firmware(&line, b"", build.path())?, b"")?;
        let manifest: Manifest = printed.split_inclusive("\nend\n").next().unwrap_or_default().parse()?;
        let image = harness::image(&Builder::<i16>::new().host(&manifest), SCRIPT)?;
        let mut chip = Simulator::new(&avr_firmware(&line, &image, build.path())?)?;
        chip.run_until(
            "end\n-30000 4 5 9 197\nerror 28 at sourceline: 3 (30?) in program main: value out of range\nvalue ou\n",
            500,
        )?;
    }
    Ok("is made from the chip's manifest, and runs through a handle, in C and in C++".to_owned())
}

/// A table pushes the records of the words to where only `elpm` reads.
pub fn large_avr() -> Result<String> {
    let build = tempfile::tempdir()?;
    let (folder, table) = (build.path(), build.path().join("table.s"));
    with_a_word_in_rust("atmega1284p", "original classic statement-syntax", folder)?;
    fs::write(&table, ".section .text.table, \"ax\"\n.globl table\ntable: .skip 60000\n")?;
    let mut link = avr_test(
        "avr-gcc -mmcu=atmega1284p ubasic-c/tests/c/avr_hardware.c",
        b"presses = millivolts(205): print presses",
        folder,
    )?;
    output_of(link.arg(folder.join("ubasic.x")).arg(table).arg("-Wl,-utable"))?;
    let firmware = Firmware::read(&folder.join("firmware.elf"), "atmega1284p")?;
    let printed = printed_by(&firmware, b"")?;
    ensure!(firmware.flash.len() > 1 << 16 && printed == "1000\n", "it printed {printed:?}");
    Ok("are found in both languages".to_owned())
}
