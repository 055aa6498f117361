//! The registry on other chips and in other layouts: it works, or the link fails.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSection};

use crate::{
    copies::write_crate,
    toolchain::{CrossCrate, HARNESS, cross_target, output_of, root},
};

const RISC_V: &str = "examples/firmware/risc-v";

/// `program` may be relative to the folder of cross builds.
pub fn run_in_qemu(machine: &str, program: impl AsRef<Path>, wanted: &str) -> Result<()> {
    let qemu = format!("20 qemu-system-{machine} -nographic -semihosting-config enable=on,target=native -kernel");
    let printed = output_of(Command::new("timeout").args(qemu.split(' ')).arg(cross_target().join(program)))?;
    ensure!(printed == wanted, "it printed {printed:?}");
    Ok(())
}

pub fn cortex_m0() -> Result<String> {
    CrossCrate::at("examples/firmware/cortex-m0")?.build_as_it_is()?;
    run_in_qemu("arm -M microbit", "thumbv6m-none-eabi/release/cortex-m0", "sum of 10 cubes: 3025\n")?;
    Ok("runs under QEMU".to_owned())
}

fn run_risc_v(firmware: &CrossCrate) -> Result<()> {
    firmware.build_as_it_is()?;
    run_in_qemu("riscv32 -M sifive_e", "riscv32imc-unknown-none-elf/release/risc-v", "bits set up to 100: 319\n")
}

pub fn risc_v() -> Result<String> {
    run_risc_v(&CrossCrate::at(RISC_V)?).map(|()| "runs under QEMU".to_owned())
}

fn without_our_script(folder: &str) -> Result<CrossCrate> {
    let mut firmware = CrossCrate::at(folder)?;
    firmware.link_flags.retain(|flag| !flag.contains("ubasic.x"));
    Ok(firmware)
}

pub fn ensure_link_fails(mut build: Command, wanted: &str) -> Result<()> {
    let output = build.output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(!output.status.success() && complaint.contains(wanted), "it linked, or failed otherwise: {complaint}");
    Ok(())
}

pub fn own_layouts() -> Result<String> {
    const START: &str = "ubasic_needs_link_arg_T_ubasic_x";
    let between = |content: &str| format!(".words : ALIGN(4) {{ {START} = .; {content} {START}_end = .; }} > ROM");
    let discard = "/DISCARD/ : { *(linkme_*) }";
    let layouts = [
        (".words : { INCLUDE ubasic-words.x } > ROM".to_owned(), None),
        (between("*(linkme_UBASIC_WORDS)"), None),
        (".words : { KEEP(*(linkme_UBASIC_WORDS)) } > ROM".to_owned(), Some(START)),
        (between("KEEP(*(linkme_WORDS))"), Some("this layout drops ubasic's words")),
        (format!("{discard} .words : {{ INCLUDE ubasic-words.x }} > ROM"), Some("ubasic_words_anchor")),
    ];
    let folder = tempfile::tempdir()?;
    for (number, (layout, complaint)) in layouts.iter().enumerate() {
        let (mut firmware, script) = (without_our_script(RISC_V)?, folder.path().join(format!("{number}.x")));
        fs::write(&script, format!("SECTIONS {{ {layout} }} INSERT AFTER .rodata;"))?;
        firmware.link_flags.push(format!("-Clink-arg=-T{}", script.display()));
        match complaint {
            None => run_risc_v(&firmware),
            Some(complaint) => ensure_link_fails(firmware.build("")?, complaint),
        }
        .with_context(|| format!("with {layout}"))?;
    }
    Ok("two work, and three that would lose the words do not link".to_owned())
}

pub fn avr() -> Result<String> {
    ensure_link_fails(without_our_script(HARNESS)?.build("image call")?, "ubasic_needs_link_arg_l_colon_ubasic_x")?;
    let (mut harness, folder) = (CrossCrate::at(HARNESS)?, tempfile::tempdir()?);
    let table = folder.path().join("table.s");
    fs::write(&table, ".section .progmem.data, \"a\"\n.globl table\ntable: .skip 65536\n")?;
    let flags = [&table.to_string_lossy(), "-Wl,-utable,--defsym=__TEXT_REGION_LENGTH__=128k"];
    harness.link_flags.extend(flags.map(|flag| format!("-Clink-arg={flag}")));
    ensure_link_fails(harness.build("image call")?, "where lpm cannot read them")?;
    Ok("no link without the script, or with constants past 64 KiB".to_owned())
}

/// ESP-IDF itself is not at hand, so this looks for what its start-up code runs.
pub fn esp_idf() -> Result<String> {
    const TARGET: &str = "riscv32imc-esp-espidf";
    let folder = tempfile::tempdir()?;
    let manifest = format!(
        "[package]\nname = 'esp'\nedition = '2024'\nautobins = false\n[lib]\npath = 'src/main.rs'\n[dependencies]\n\
         ubasic = {{ path = {:?}, default-features = false, features = ['classic'] }}",
        root().join("ubasic")
    );
    let words = "#![no_std] #[ubasic::basic_call] fn one() -> u8 { 1 } #[ubasic::basic_call] fn two() -> u8 { 2 }";
    write_crate(folder.path(), &manifest, words)?;
    fs::create_dir(folder.path().join(".cargo"))?;
    fs::write(
        folder.path().join(".cargo/config.toml"),
        format!("build.target = '{TARGET}'\nunstable.build-std = ['core']\nprofile.release.opt-level = 0"),
    )?;
    let (mut library, object) = (CrossCrate::at(folder.path())?, folder.path().join("esp.o"));
    library.link_flags.extend([format!("--emit=obj={}", object.display()), "-Ccodegen-units=1".to_owned()]);
    library.build_as_it_is()?;
    let bytes = fs::read(object)?;
    let file = object::File::parse(&*bytes)?;
    let size: u64 = file.sections().filter(|section| section.name() == Ok(".init_array")).map(|list| list.size()).sum();
    ensure!(size == 8, "two words have {size} bytes of constructors");
    Ok("builds, with a constructor for each word".to_owned())
}
