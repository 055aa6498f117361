//! `cargo xtask size`: what the presets and the features take on an ATmega328P.

use std::fs;

use anyhow::{Result, bail, ensure};

use crate::{firmware::Firmware, gate::with_slack, harness, slot, toolchain::root};

struct Preset {
    name: &'static str,
    features: &'static str,
    /// The budgets, and the goal that the flash budget is a step toward.
    flash: usize,
    flash_goal: usize,
    ram: usize,
    c_interpreter: &'static str,
    benchmarks: &'static [&'static str],
    /// What the VM takes from the script's memory for itself.
    accounts: usize,
    /// Scripts that fail or nest to the limit, and the RAM that they may take: the budget, or else what was reached, with slack.
    deepest: (&'static [&'static str], usize),
}

/// An error at run time compiles the script again, below the interpreter's frame.
const FAILING: &str = "1 for i=1 to 2:gosub 2+0\n2 print -32768,call(\"half\",9);tab(1):print 1/0";

const FAILING_IN_A_CALL: &str = "option modern\nsub f(a()): redim preserve a(3, 1): print -32768, half(9) ^ 3: a(4, 0) = 1: end sub\ndim b(1, 2): f b()";

const PRESETS: [Preset; 3] = [
    Preset {
        name: "VM-only",
        features: "image",
        flash: with_slack(5040) as usize,
        flash_goal: 3072,
        ram: 300,
        c_interpreter: "5,346 flash",
        benchmarks: &["gcd", "gosub", "loops"],
        accounts: 0,
        deepest: (&[FAILING], 300),
    },
    Preset {
        name: "on-chip compiler",
        features: "compile ubasic/arrays ubasic/data input",
        flash: with_slack(12_156) as usize,
        flash_goal: 7466,
        ram: 450,
        c_interpreter: "7,466 flash, about 455 RAM",
        benchmarks: &["gcd", "gosub", "loops", "sieve", "sort"],
        accounts: 0,
        deepest: (
            &[FAILING, "1 dim a(2):read b:input c:data 1\n2 if a=0 and b=1 then print 1+2*(3+4*a(call(\"half\",-9)))"],
            with_slack(525) as usize,
        ),
    },
    Preset {
        name: "VM-only, modern",
        features: "modern ubasic/arrays",
        flash: 8192,
        flash_goal: 8192,
        ram: 400,
        c_interpreter: "has no procedures",
        benchmarks: &["modern/chip"],
        accounts: 16,
        deepest: (&[FAILING_IN_A_CALL], 400),
    },
];

/// The features of the library that fit on the chip, beyond those of the compiler preset.
const FEATURES: &[&str] = &[
    "abs",
    "not",
    "rem",
    "rand",
    "hex-bin",
    "optional-line-numbers",
    "bare-names",
    "host-variables",
    "subprograms",
    "push-pop",
    "peek-poke",
    "element-loops",
    "string-arguments",
    "special-arguments",
    "statement-syntax",
    "state",
    "groups",
    "suspend",
    "events",
    "lenient-text",
    "error-texts",
    "fast",
];

/// The most flash that `avr-assembly` may add to the firmware of the benchmarks.
const ASSEMBLY_BUDGET: usize = 600;

/// The features that the compiler preset has, and that can be taken away.
const IN_PRESET: &[&str] =
    &["ubasic/arrays", "ubasic/data", "input", "call", "ubasic/print", "ubasic/xor", "ubasic/shifts"];

fn flash_of(firmware: &Firmware) -> usize {
    firmware.flash.len() - slot::SCRIPT_FLASH
}

pub fn check(only_presets: bool) -> Result<()> {
    let mut faults = presets()?;
    if !only_presets {
        faults.extend(features()?);
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// Prints their table, and gives what is wrong.
fn presets() -> Result<Vec<String>> {
    let mut faults = Vec::new();
    println!(
        "| preset | flash | budget | goal | static RAM | peak stack | at worst | RAM budget | the C interpreter |"
    );
    println!("|{}", " --- |".repeat(9));
    for preset in &PRESETS {
        let firmware = Firmware::harness(&harness::with_basics(preset.features))?;
        let texts = preset.benchmarks.iter().map(|name| fs::read_to_string(root().join(format!("bench/{name}.bas"))));
        let usual = peak_stack(preset, &firmware, &texts.collect::<Result<Vec<_>, _>>()?)?;
        let worst = peak_stack(preset, &firmware, preset.deepest.0)?.max(usual);
        let Preset { name, flash: budget, flash_goal, ram, c_interpreter, .. } = *preset;
        let (flash, fixed) = (flash_of(&firmware), firmware.static_ram);
        println!(
            "| {name} | {flash} | {budget} | {flash_goal} | {fixed} | {usual} | {worst} | {ram} | {c_interpreter} |"
        );
        let is_over = flash > budget || fixed + usual > ram || fixed + worst > preset.deepest.1;
        faults.extend(is_over.then(|| format!("{name} is over budget")));
        faults.extend(firmware.unwanted_symbol().map(|symbol| format!("{name} links {symbol}")));
    }
    Ok(faults)
}

/// The same for each feature.
fn features() -> Result<Vec<String>> {
    let (all, mut faults) = (harness::with_basics(PRESETS[1].features), Vec::new());
    let base = Firmware::harness(&all)?;
    println!("\n| feature | flash | static RAM |\n| --- | --- | --- |");
    let show = |name: &str, with: &Firmware, without: &Firmware| {
        println!(
            "| {name} | {:+} | {:+} |",
            with.flash.len() as isize - without.flash.len() as isize,
            with.static_ram as isize - without.static_ram as isize
        );
    };
    for feature in IN_PRESET {
        let others: Vec<&str> = all.split(' ').filter(|other| other != feature).collect();
        show(feature.trim_start_matches("ubasic/"), &base, &Firmware::harness(&others.join(" "))?);
    }
    for feature in FEATURES {
        let firmware = Firmware::harness(&format!("{all} ubasic/{feature}"))?;
        show(feature, &firmware, &base);
        faults.extend(firmware.unwanted_symbol().map(|symbol| format!("{feature} links {symbol}")));
    }
    let fast = format!("{all} ubasic/fast");
    let (without, with) = (Firmware::harness(&fast)?, Firmware::harness(&format!("{fast} ubasic/avr-assembly"))?);
    show("avr-assembly, with fast", &with, &without);
    let is_over = with.flash.len() > without.flash.len() + ASSEMBLY_BUDGET;
    faults.extend(is_over.then(|| format!("avr-assembly may add at most {ASSEMBLY_BUDGET} bytes")));
    Ok(faults)
}

/// It includes the variables and the VM's stacks, which are lent from the stack, but not the room for the script.
fn peak_stack(preset: &Preset, firmware: &Firmware, scripts: &[impl AsRef<[u8]>]) -> Result<usize> {
    let mut peak = 0;
    for script in scripts {
        let script = script.as_ref().to_vec();
        let run = harness::run(
            firmware,
            &if preset.features.contains("compile") { script } else { harness::preset_image(&script)? },
            b"1\n",
        )?;
        if run.output.contains("error")
            && !run.output.contains("error 24 at sourceline: 2")
            && !run.output.contains("error 15 at sourceline: 2")
        {
            bail!("a script for measuring the stack gave {}", run.output);
        }
        peak = peak.max(run.peak_stack);
    }
    Ok(peak + preset.accounts - slot::SCRIPT_MEMORY)
}

pub fn list_symbols(features: &str) -> Result<()> {
    let firmware = Firmware::harness(&harness::with_basics(features))?;
    firmware.symbols.iter().for_each(|symbol| println!("{:6} {}", symbol.size, symbol.name));
    println!("{} bytes of flash without the script, and {} of static RAM", flash_of(&firmware), firmware.static_ram);
    Ok(())
}
