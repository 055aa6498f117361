//! Programs and data areas, in the 25LC1024 and in the chip.

use std::fs;

use anyhow::{Result, ensure};

use super::Bench;
use crate::{devices::SpiEeprom, toolchain::root};

pub fn programs_and_data() -> Result<()> {
    let mut bench = Bench::whole()?;
    let long: String = (1..=400).map(|line| format!("{line} A = A + {line}\r")).collect();
    bench.paste(&format!("{long}500 ? A\r"))?;
    bench.expect(&[
        ("save \"sum\"", ""),
        ("save 0", "error 14"),
        ("new", ""),
        ("10 read $1 : read A : ? $1 : ? A", ""),
    ])?;
    // The string and the number each lie across the end of a page.
    bench.expect(&[
        ("save \"log\", 1", ""),
        ("restore 1, 250 : write \"over the end\" : restore 1, 510 : write 1.5", ""),
    ])?;
    bench.expect(&[("10 restore 0, 250 : read $1 : restore 0, 510 : read A : ? $1 : ? A", ""), ("save", "")])?;
    let area = &bench.0.device::<SpiEeprom>().bytes[(64 + 2 * 8) << 10..];
    ensure!(
        &area[250..263] == b"over the end\0" && area[510..514] == 1.5f32.to_le_bytes(),
        "the data is not where the format has it"
    );
    bench.restart("over the end\r\n1.5\r\n>")?;
    bench.expect(&[
        ("dir", "1  sum 2* log"),
        ("run \"sum\"", "80200"),
        ("open \"log\" : restore 0, 510 : read B : ? B", "1.5"),
    ])?;
    bench.expect(&[
        ("close : restore 1, 8188 : write 1 : write 2", "error 14"),
        ("new", ""),
        ("10 ? 7", ""),
        ("save 1", ""),
    ])?;
    bench.restart("7\r\n>")?;
    bench.expect(&[
        ("dir", "0*  1  sum 2  log"),
        ("del \"log\"", ""),
        ("save \"next\", 1", ""),
        ("dir", "0   1  sum 2* next"),
    ])?;
    bench.expect(&[("restore 0, 510 : read A : ? A", "0"), ("restore : write 5", "")])?;
    let writes = bench.0.device::<SpiEeprom>().writes;
    bench.expect(&[("restore : write 5", "")])?;
    ensure!(bench.0.device::<SpiEeprom>().writes == writes, "the same bytes have been written again");
    Ok(())
}

pub fn faults() -> Result<()> {
    let mut bench = Bench::whole()?;
    bench.expect(&[("10 ? 1", ""), ("save \"a\"", ""), ("10 ? 2", "")])?;
    let before = bench.0.device::<SpiEeprom>().bytes.clone();
    bench.0.device::<SpiEeprom>().is_protected = true;
    bench.expect(&[("save", "error 132"), ("write 1", "error 132")])?;
    bench.0.device::<SpiEeprom>().is_protected = false;
    bench.0.device::<SpiEeprom>().is_unplugged = true;
    bench.expect(&[("write 1", "error 17"), ("run \"a\"", "error 18")])?;
    bench.0.device::<SpiEeprom>().is_unplugged = false;
    // The power fails after each of the writes of a save.
    for writes in 1..=4 {
        bench.0.device::<SpiEeprom>().bytes.clone_from(&before);
        bench.0.device::<SpiEeprom>().writes = 0;
        bench.0.send("10 ? 2\rsave \"a\"\r");
        while bench.0.device::<SpiEeprom>().writes < writes && bench.0.micros() < 5e6 {
            bench.0.run_for(1)?;
        }
        bench.restart(">")?;
        bench.expect(&[("run \"a\"", "1")])?;
    }
    // The original's files are not this store's.
    bench.0.device::<SpiEeprom>().bytes.fill(b'p');
    bench.expect(&[("save \"b\"", "error 147"), ("write 1", "error 147"), ("save 0", "")])?;
    ensure!(bench.0.device::<SpiEeprom>().bytes.iter().all(|&byte| byte == b'p'), "other data has been overwritten");
    bench.expect(&[("format ext", ""), ("save \"b\"", ""), ("dir", "0   1  b"), ("read A : ? A", "0")])
}

/// What a board has stored while it had no 25LC1024 stays where it is.
pub fn in_the_chip() -> Result<()> {
    let mut bench = Bench::whole()?;
    let fixture = fs::read(root().join("tests/fixtures/device-store-1.bin"))?;
    let len = fixture.len().min(bench.0.eeprom().len());
    bench.0.eeprom()[..len].copy_from_slice(&fixture[..len]);
    bench.expect(&[
        ("dir", "0   1* Log"),
        ("run 0", "0"),
        ("save \"new\", 1", ""),
        ("dir", "0   1  Log 9* new"),
        ("write 3 : ? pgm", "9"),
    ])?;
    bench.restart("0\r\n>")?;
    bench.expect(&[
        ("read A : ? A", "3"),
        ("load \"log\"", ""),
        ("write 4", "error 17"),
        ("20 ? 5", ""),
        ("save", ""),
    ])?;
    bench.0.device::<SpiEeprom>().is_unplugged = true;
    bench.expect(&[("save \"more\"", ""), ("dir", "0   1  Log 2  more")])
}
