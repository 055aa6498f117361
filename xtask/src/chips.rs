//! `cargo xtask chips`: firmware, checked from outside the chip.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{
    c,
    checks::{self, Check},
    conformance,
    copies::{copy_files, edit_manifest, use_checkout},
    firmware::Firmware,
    generated,
    harness::{self, Mode},
    layouts, pahl, sd_card, shells,
    simulator::Simulator,
    toolchain::{CrossCrate, cross_target, firmware_examples, output_of, root},
    twins, uploads,
};

const CHECKS: &[(&str, Check)] = &[
    ("classic conformance", conformance::classic),
    ("tiny and extras conformance", conformance::extras),
    ("modern conformance", conformance::modern),
    ("float conformance", conformance::floats),
    ("modern generated programs", generated::without_a_heap),
    ("assembly conformance", conformance::assembly),
    ("assembly against the portable loop", twins::check),
    ("assembly division", twins::division),
    ("deep nesting", deep_nesting),
    ("image firmware", image),
    ("modern firmware", modern),
    ("compiler firmware", compiler),
    ("loader firmware", uploads::loader),
    ("upload after the first loader", uploads::first_loader),
    ("upload to a shell", uploads::shell),
    ("upload as the docs tell", uploads::walkthrough),
    ("monitor", uploads::monitor),
    ("classic shell firmware", shells::classic),
    ("tiny shell firmware", shells::tiny),
    ("a shell with more statics", shells::with_statics),
    ("pahl shell firmware", pahl::shell),
    ("pahl-devices", pahl::devices),
    ("sd-card", sd_card::check),
    ("Cortex-M0 firmware", layouts::cortex_m0),
    ("RISC-V firmware", layouts::risc_v),
    ("AVR layouts", layouts::avr),
    ("own layouts", layouts::own_layouts),
    ("ESP-IDF layout", layouts::esp_idf),
    ("C example on the ATmega328P", c::chips::atmega328p),
    ("C hardware words", c::chips::hardware_words),
    ("C image", c::chips::image),
    ("C words past 64 KiB", c::chips::large_avr),
    ("C on the Cortex-M0", c::chips::cortex_m0),
    ("WebAssembly", wasm),
    ("examples copied out", copied_out),
];

pub fn check(only: &str) -> Result<()> {
    checks::run(CHECKS, only)
}

/// However deep a script nests, the stack stays where it is at the limit.
fn deep_nesting() -> Result<String> {
    let classic = deepest_stack(&Firmware::harness(&Mode::Compile.features(harness::WHOLE_LANGUAGE))?, b"")?;
    let extras = deepest_stack(&Firmware::large_harness(&Mode::Compile.features("extras"))?, b"c")?;
    Ok(format!(
        "error 26, with at most {classic} bytes of stack, or {extras} with the extras, the lent memory included"
    ))
}

fn deepest_stack(firmware: &Firmware, greeting: &[u8]) -> Result<usize> {
    let mut peak = 0;
    for opening in ["(", "-(1+2*", "a(", "abs(", "half ", "call(\"half\",", "(a=1 or ", "1:if a=0 then a="] {
        let [shallow, deep] = [8, 1000 / opening.len()]
            .map(|depth| harness::run(firmware, format!("a={}", opening.repeat(depth)).as_bytes(), greeting));
        let (shallow, deep) = (shallow?, deep?);
        ensure!(
            deep.output.starts_with("error 26 ") && deep.peak_stack == shallow.peak_stack,
            "{opening} gives {}",
            deep.output
        );
        peak = peak.max(deep.peak_stack);
    }
    Ok(peak)
}

/// The milliseconds between the changes of the LED, within two seconds.
fn led_gaps(chip: &mut Simulator) -> Result<Vec<f64>> {
    let mut edges = Vec::new();
    while chip.micros() < 2e6 && chip.step()? {
        if chip.drives_high('b', 5) == (edges.len() % 2 == 0) {
            edges.push(chip.micros() / 1000.0);
        }
    }
    Ok(edges.windows(2).map(|pair| pair[1] - pair[0]).collect())
}

fn modern() -> Result<String> {
    let firmware = Firmware::example("modern", "atmega328p", "")?;
    let mut chip = Simulator::new(&firmware)?;
    let (gaps, text) = (led_gaps(&mut chip)?, chip.take_text());
    // The script polls, so a change is late by up to one round of its loop: 0.7 ms, and 0.9 more if the other lamp changes too.
    let is_on_the_beat = |count: usize| gaps[..count].iter().map(|gap| gap - 250.0).sum::<f64>().abs() < 1.6;
    ensure!(gaps.len() == 3 && (1..=3).all(is_on_the_beat), "the LED changed after {gaps:?} ms");
    ensure!(["waited 200\n", "waited 201\n"].contains(&text.as_str()), "it printed {text:?}");
    Ok(format!("{} bytes, blinks every {:.2} ms", firmware.flash.len(), gaps[0]))
}

fn image() -> Result<String> {
    let firmware = Firmware::example("image", "atmega328p", "")?;
    let compiler = firmware
        .symbols
        .iter()
        .find(|symbol| symbol.name.contains("ubasic::compiler") || symbol.name.contains("keyword"));
    ensure!(compiler.is_none(), "it links the compiler");
    let mut chip = Simulator::new(&firmware)?;
    let gaps = led_gaps(&mut chip)?;
    ensure!(
        gaps.len() == 5 && gaps.iter().all(|gap| (250.0..250.5).contains(gap)),
        "the LED changed after {gaps:?} ms"
    );
    // The interpreter has flushed, and the firmware has halted right after.
    ensure!(!chip.is_sending(), "`flush` has returned before the last byte had left");
    ensure!(chip.take_text() == "done\n", "it did not finish");
    Ok(format!("{} bytes, blinks every {:.2} ms", firmware.flash.len(), gaps[0]))
}

fn compiler() -> Result<String> {
    pins_adc_and_eeprom(&Firmware::example("compiler", "atmega328p", "")?)
}

/// For firmware with the script of the `compiler` example.
pub fn pins_adc_and_eeprom(firmware: &Firmware) -> Result<String> {
    let mut chip = Simulator::new(firmware)?;
    chip.run_until("start 0\n", 100)?;
    chip.power_cycle()?;
    chip.run_until("start 1\n", 100)?;
    ensure!(chip.eeprom()[..2] == [1, 0xff], "the EEPROM does not hold the count");
    for (press, millivolts, wanted) in [(1, 2500, 2495), (2, 1000, 996)] {
        chip.drive_pin('d', 2, true);
        chip.set_analogue(0, millivolts);
        chip.run_for(30)?;
        ensure!(!chip.drives_high('b', 5), "the LED is on while the button is up");
        chip.drive_pin('d', 2, false);
        chip.run_until(&format!("press {press} at {wanted} mV\n"), 100)?;
        ensure!(chip.drives_high('b', 5), "the LED is off while the button is down");
    }
    Ok(format!("{} bytes; pins, ADC and EEPROM work", firmware.flash.len()))
}

fn wasm() -> Result<String> {
    let folder = root().join("examples/wasm");
    CrossCrate::at(&folder)?.build_as_it_is()?;
    let module = cross_target().join("wasm32-unknown-unknown/release/wasm.wasm");
    let printed = output_of(Command::new("node").arg(folder.join("run.mjs")).arg(module)).context("this needs node")?;
    ensure!(printed == "27 42\n", "it printed {printed:?}");
    Ok("runs under node".to_owned())
}

/// Outside the workspace, each must bring all that it needs.
fn copied_out() -> Result<String> {
    let examples = firmware_examples(root())?;
    for example in &examples {
        let copy = tempfile::tempdir()?;
        copy_files(&example.strip_prefix(root())?.to_string_lossy(), copy.path())?;
        edit_manifest(copy.path(), use_checkout)?;
        CrossCrate::at(copy.path())?.build_as_it_is()?;
    }
    Ok(format!("all {} build", examples.len()))
}
