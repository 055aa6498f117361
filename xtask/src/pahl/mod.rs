//! pahlbasic's controller: its firmware on a board with all devices, and on a bare chip.

mod devices;
mod scripts;
mod shell;
mod storage;

use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
pub use shell::check as shell;

use crate::{
    deepest,
    devices::{Dcf77, Ds18s20, Hd44780, Ladder, Signals, SpiEeprom},
    firmware::Firmware,
    simulator::{Simulator, pin},
};

const FLASH_BUDGET: usize = 96 << 10;
const FREQUENCY: usize = pin('d', 2);
const COUNTER: usize = pin('d', 3);

fn firmware() -> Result<&'static Firmware> {
    static BUILT: OnceLock<Firmware> = OnceLock::new();
    if let Some(firmware) = BUILT.get() {
        return Ok(firmware);
    }
    let firmware = Firmware::example("pahl", "atmega1284p", "")?;
    Ok(BUILT.get_or_init(|| Firmware { hertz: 14_745_600, ..firmware }))
}

/// A board at its prompt.
struct Bench(Simulator);

impl Bench {
    /// Every pin floats.
    fn bare() -> Result<Self> {
        let mut bench = Self(Simulator::new(firmware()?)?);
        bench.0.run_until(">", 500)?;
        Ok(bench)
    }

    fn whole() -> Result<Self> {
        let (mut chip, mut signals) = (Simulator::new(firmware()?)?, Signals::default());
        // The manual has unused inputs tied to ground.
        for input in (0..3).chain(4..8).map(|bit| pin('a', bit)).chain([FREQUENCY, COUNTER]) {
            signals.pulse(input, 0.0, [0.0; 2], 0);
        }
        chip.attach(signals);
        chip.attach(Hd44780::default());
        chip.attach(Ladder::as_documented()?);
        chip.attach(Ds18s20::at(43));
        chip.attach(Dcf77::default());
        chip.attach(SpiEeprom::default());
        chip.run_until("8192 bytes free\r\n>", 1500)?;
        Ok(Self(chip))
    }

    /// Types a line, and gives what comes up to the next prompt, on one line.
    fn enter(&mut self, line: &str) -> Result<String> {
        self.0.send(format!("{line}\r"));
        let context = || format!("after typing {line:?}");
        self.0.run_until("\r\n", 500).with_context(context)?;
        let mut answer = String::new();
        while !(answer == ">" || answer.ends_with("\n>")) {
            answer += &self.0.run_until(">", 30_000).with_context(context)?;
        }
        Ok(answer.trim_end_matches('>').trim_end().replace("\r\n", " "))
    }

    /// Of an error, only the start is compared.
    fn expect(&mut self, exchanges: &[(&str, &str)]) -> Result<()> {
        exchanges.iter().try_for_each(|&(line, wanted)| {
            let answer = self.enter(line)?;
            let is_alike = answer == wanted || wanted.starts_with("error") && answer.starts_with(&format!("{wanted}:"));
            ensure!(is_alike, "{line:?} gives {answer:?} instead of {wanted:?}");
            Ok(())
        })
    }

    /// With no flow control, as the manual has it.
    fn paste(&mut self, text: &str) -> Result<()> {
        let usual = self.0.pc().bytes_after_xoff.take();
        self.0.send(format!("{text}? 6 * 111\r"));
        let printed = self.0.run_until("666\r\n>", 2000 + 2 * text.len() as u64)?;
        ensure!(!printed.contains("error"), "pasting gives {printed:?}");
        self.0.pc().bytes_after_xoff = usual;
        Ok(())
    }

    fn press(&mut self, keys: &str) -> Result<()> {
        let now = self.0.micros();
        let end = self.0.device::<Ladder>().press(keys, now)?;
        self.0.run_for((end - now) as u64 / 1000)
    }

    fn shows(&mut self, wanted: &str) -> Result<()> {
        let shown = self.0.device::<Hd44780>().shown();
        ensure!(shown == wanted, "the display shows {shown:?} instead of {wanted:?}");
        Ok(())
    }

    fn restart(&mut self, wanted: &str) -> Result<String> {
        self.0.power_cycle()?;
        self.0.run_until(wanted, 3000)
    }
}

/// Each gives an error if it fails.
type Part = (&'static str, fn() -> Result<()>);

fn run_parts(parts: &[Part]) -> Result<String> {
    let failures: Vec<_> =
        parts.iter().filter_map(|&(name, part)| Some(format!("{name}: {:#}", part().err()?))).collect();
    ensure!(failures.is_empty(), "{}", failures.join("\n"));
    Ok(parts.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", "))
}

pub fn devices() -> Result<String> {
    let flash = firmware()?.flash.len();
    ensure!(flash < FLASH_BUDGET, "it takes {flash} bytes of flash, and the budget is {FLASH_BUDGET}");
    ensure!(firmware()?.unwanted_symbol().is_none(), "it links {:?}", firmware()?.unwanted_symbol());
    let parts = run_parts(&[
        ("missing devices", devices::missing),
        ("display", devices::display),
        ("keypad", devices::keypad),
        ("thermometer", devices::thermometer),
        ("radio clock", devices::radio_clock),
        ("outputs", devices::outputs),
        ("inputs", devices::inputs),
        ("25LC1024", storage::programs_and_data),
        ("its faults", storage::faults),
        ("programs in the chip", storage::in_the_chip),
        ("thermostat", scripts::thermostat),
        ("door lock", scripts::door_lock),
        ("logger", scripts::logger),
    ])?;
    let mut bench = Bench::whole()?;
    bench.expect(&[("$1 = # 1 + (sqr(sqr(sqr(256))))", ""), ("? val $1", "3")])?;
    deepest::upload(&mut bench.0, &format!("? {}", "1+sqr(".repeat(11)))?;
    bench.0.run_until(">", 100)?;
    bench.expect(&[(&format!("$1 = # {}2", "1+sqr(".repeat(11)), ""), ("? val $1", "error 14")])?;
    let margin = deepest::margin(&bench.0, firmware()?)?;
    Ok(format!("{flash} bytes of flash of {FLASH_BUDGET}, a margin of {margin} in the RAM; {parts}"))
}
