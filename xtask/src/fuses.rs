//! The fuses that an example states, against what a real board needs. A new chip's are wrong in each point.

use anyhow::{Context, Result, ensure};

/// `source` must have avrdude's options for the three fuses. A bit that is 0 is programmed.
pub fn check(source: &str, chip: &str) -> Result<()> {
    let fuse = |name: &str| {
        let digits = source.split_once(&format!("-U {name}:w:0x")).and_then(|(_, rest)| rest.get(..2));
        Ok::<_, anyhow::Error>(u8::from_str_radix(
            digits.with_context(|| format!("it does not state its {name}"))?,
            16,
        )?)
    };
    let (low, high, extended) = (fuse("lfuse")?, fuse("hfuse")?, fuse("efuse")?);
    let second_bit = if chip == "atmega328p" { "debugWIRE takes the reset pin" } else { "JTAG takes PC2 to PC5" };
    let rules = [
        (low & 0x80 != 0, "the clock is divided by 8"),
        (matches!(low & 0x0e, 0x06 | 0x0e), "the clock is no crystal of more than 8 MHz"),
        (chip != "atmega1284p" || low & 0x0e == 0x06, "the crystal is not at full swing, and RXD can disturb it"),
        (high & 0xa0 == 0x80, "a programmer no longer reaches the chip"),
        (high & 0x40 != 0, second_bit),
        (high & 0x10 != 0, "the watchdog is always on"),
        (high & 0x08 == 0, "flashing erases the EEPROM"),
        (high & 0x01 != 0, "a reset starts a bootloader"),
        (extended & 0x07 == 0x04, "there is no reset at 4.3 V, so a falling supply can corrupt the EEPROM"),
    ];
    rules.into_iter().try_for_each(|(holds, fault)| {
        ensure!(holds, "with its fuses, {fault}");
        Ok(())
    })
}
