//! The example firmware that runs one script.

use anyhow::{Result, ensure};

use crate::{firmware::Firmware, simulator::Simulator};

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

pub fn modern() -> Result<String> {
    let firmware = Firmware::example("modern", "atmega328p", "")?;
    let mut chip = Simulator::new(&firmware)?;
    let (gaps, text) = (led_gaps(&mut chip)?, chip.take_text());
    // The script polls, so a change is late by up to one round of its loop: 0.7 ms, and 0.9 more if the other lamp changes too.
    let is_on_the_beat = |count: usize| gaps[..count].iter().map(|gap| gap - 250.0).sum::<f64>().abs() < 1.6;
    ensure!(gaps.len() == 3 && (1..=3).all(is_on_the_beat), "the LED changed after {gaps:?} ms");
    ensure!(["waited 200\n", "waited 201\n"].contains(&text.as_str()), "it printed {text:?}");
    Ok(format!("{} bytes, blinks every {:.2} ms", firmware.flash.len(), gaps[0]))
}

pub fn image() -> Result<String> {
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

pub fn compiler() -> Result<String> {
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
