//! The SD card firmware, with FAT images behind a simulated card.

use std::fs;

use anyhow::{Result, ensure};
use fatfs::FatType;

use crate::{devices::SdCard, fat, firmware::Firmware, simulator::Simulator, toolchain::root};

fn swap(chip: &mut Simulator, image: Vec<u8>) -> Result<()> {
    chip.device::<SdCard>().insert(Vec::new());
    chip.run_for(2000)?;
    chip.take_text();
    chip.device::<SdCard>().insert(image);
    Ok(())
}

pub fn check() -> Result<String> {
    let firmware = Firmware::example("sd-card", "atmega1284p", "")?;
    let mut chip = Simulator::new(&firmware)?;
    chip.attach(SdCard::default());
    chip.run_until("error 49 ", 5000)?;

    let names = ["main.bas", "lib/blink.bas", "lib/text/announcer.bas"];
    let read = |name| Ok((name, fs::read(root().join("examples/firmware/sd-card/card").join(name))?));
    let example = names.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    for kind in [FatType::Fat16, FatType::Fat32] {
        swap(&mut chip, fat::card(kind, &example)?)?;
        chip.run_until("round 1\n", 5000)?;
        ensure!(chip.run_to(200, |chip| chip.drives_high('b', 0))?, "the LED stays off");
        chip.run_until("round 2\nround 3\ndone\n", 3000)?;
    }

    // It is longer than the RAM, and comes from Windows.
    let long = format!(
        "10 gosub \"Sub Folder/up1\"\r\n{}print a : if a < 3000 then goto 10\r\n",
        "a = a + 1 : rem counts\r\n".repeat(1000)
    );
    let files = [("MAIN.BAS", long.as_str()), ("sub folder/UP1.BAS", "\u{feff}print \"up\"; : return")];
    swap(&mut chip, fat::card(FatType::Fat16, &files)?)?;
    chip.run_until("up1000\nup2000\nup3000\n", 20_000)?;

    // It is pulled out between two reads, and in the middle of one.
    for bytes in [1, 300] {
        swap(&mut chip, fat::card(FatType::Fat16, &files)?)?;
        chip.run_until("up1000\n", 10_000)?;
        chip.device::<SdCard>().bytes_left = Some(bytes);
        let printed = chip.run_until("cannot read\n", 1500)?;
        ensure!(printed.trim_start_matches("up").starts_with("error 33 "), "without its card, it prints {printed:?}");
    }

    for (image, error) in [
        (fat::card(FatType::Fat16, &[("other.bas", "print 1")])?, "error 46 "),
        (fat::card(FatType::Fat16, &[("main.bas", "print 1\ngosub \"gone\"")])?, "1\nerror 13 at sourceline: 2 "),
        (fat::card(FatType::Fat16, &[("main.bas", "rem\n".repeat(17_000))])?, "error 16 "),
        (vec![0; 1 << 16], "error 33 "),
    ] {
        swap(&mut chip, image)?;
        chip.run_until(error, 5000)?;
    }
    Ok(format!(
        "{} bytes of flash, {} of RAM never used; FAT16, FAT32, and a card that is pulled out",
        firmware.flash.len(),
        chip.spare_ram()
    ))
}
