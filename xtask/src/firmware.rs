//! Builds AVR firmware and reads its ELF file.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSection, ObjectSymbol, SymbolKind};

use crate::{
    fuses, slot,
    toolchain::{CrossCrate, HARNESS, cross_target, output_of, root},
};

#[derive(Clone)]
pub struct Symbol {
    pub name: String,
    pub address: u64,
    pub size: u64,
}

#[derive(Clone)]
pub struct Firmware {
    pub chip: &'static str,
    /// The crystal of its board.
    pub hertz: u64,
    pub flash: Vec<u8>,
    pub static_ram: usize,
    /// What it has told the linker that its stack needs.
    pub reserved_stack: Option<usize>,
    /// What is in flash, largest first.
    pub symbols: Vec<Symbol>,
}

impl Firmware {
    pub fn build(firmware: &CrossCrate, chip: &'static str, features: &str) -> Result<Self> {
        output_of(&mut firmware.build(features)?)?;
        Self::read(&cross_target().join(format!("avr-none/release/{}.elf", firmware.name())), chip)
    }

    pub fn harness(features: &str) -> Result<Self> {
        Self::build(&CrossCrate::at(HARNESS)?, "atmega328p", features)
    }

    /// A harness that is too large for the ATmega328P. The ATmega1284P has the registers that it uses in the same places.
    pub fn large_harness(features: &str) -> Result<Self> {
        let mut harness = CrossCrate::at(HARNESS)?;
        harness.code_flags.iter_mut().for_each(|flag| *flag = flag.replace("atmega328p", "atmega1284p"));
        harness.link_flags.push("-Clink-arg=-Wl,--defsym=__TEXT_REGION_LENGTH__=128k".to_owned());
        Self::build(&harness, "atmega1284p", features)
    }

    pub fn example(name: &str, chip: &'static str, features: &str) -> Result<Self> {
        let folder = root().join("examples/firmware").join(name);
        fuses::check(&fs::read_to_string(folder.join("src/main.rs"))?, chip)?;
        let firmware = Self::build(&CrossCrate::at(folder)?, chip, features)?;
        ensure!(firmware.reserved_stack.is_some(), "it reserves no stack");
        Ok(firmware)
    }

    pub fn read(path: &Path, chip: &'static str) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let elf = object::File::parse(&*bytes)?;
        let contents =
            |name: &str| elf.section_by_name(name).and_then(|section| section.data().ok()).unwrap_or_default();
        let size = |name: &str| elf.section_by_name(name).map_or(0, |section| section.size() as usize);
        let in_flash = elf
            .symbols()
            .filter(|symbol| symbol.size() > 0 && symbol.kind() != SymbolKind::File && symbol.address() < 0x80_0000);
        let mut symbols: Vec<Symbol> = in_flash
            .map(|symbol| Symbol {
                name: format!("{:#}", rustc_demangle::demangle(symbol.name().unwrap_or_default())),
                address: symbol.address(),
                size: symbol.size(),
            })
            .collect();
        symbols.sort_by_key(|symbol| std::cmp::Reverse(symbol.size));
        let flash = [contents(".text"), contents(".data")].concat();
        let static_ram = size(".data") + size(".bss") + size(".noinit");
        let reserved_stack = elf.symbol_by_name("ubasic_stack_bytes").map(|symbol| symbol.address() as usize);
        Ok(Self { chip, hertz: 16_000_000, flash, static_ram, reserved_stack, symbols })
    }

    pub fn has_symbol(&self, part_of_name: &str) -> bool {
        self.symbols.iter().any(|symbol| symbol.name.contains(part_of_name))
    }

    /// A piece of the panic machinery or of `core::fmt`, if one is linked.
    pub fn unwanted_symbol(&self) -> Option<&str> {
        let is_unwanted = |name: &&str| {
            ["panic", "core::fmt", "begin_unwind", "_fail"]
                .iter()
                .any(|part| name.contains(part) && !name.contains("ubasic::"))
        };
        self.symbols.iter().map(|symbol| symbol.name.as_str()).find(is_unwanted)
    }

    /// The harness with a script or an image in its slot.
    pub fn with_script(&self, script: &[u8]) -> Result<Self> {
        ensure!(
            script.len() < slot::SCRIPT_FLASH,
            "the harness has room for {} bytes of script",
            slot::SCRIPT_FLASH - 1
        );
        let mut patched = self.clone();
        let start = self
            .flash
            .windows(slot::SCRIPT_FLASH)
            .position(|window| window == slot::BLANK)
            .context("this is no harness")?;
        let room = &mut patched.flash[start..][..slot::SCRIPT_FLASH];
        room.fill(0);
        room[..script.len()].copy_from_slice(script);
        Ok(patched)
    }
}
