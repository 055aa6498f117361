//! The keypad of docs/controller.md on PA3: each key puts its resistor between 5 V and the board's 10 kΩ to ground.

use std::{collections::VecDeque, fs};

use anyhow::{Context, Result, ensure};

use crate::{
    simulator::{Device, Micros, Outside, Pins, pin},
    toolchain::root,
};

const CHANNEL: usize = 3;
const PULL_UP_KILOHMS: f64 = 35.0;

pub struct Ladder {
    /// Each key's name and its kilohms.
    keys: Vec<(String, f64)>,
    /// The times at which the resistance changes.
    changes: VecDeque<(Micros, f64)>,
    kilohms: f64,
    presses: u32,
}

impl Ladder {
    /// It reads the table in the docs, so that what they tell people to solder is what is checked.
    pub fn as_documented() -> Result<Self> {
        let page = fs::read_to_string(root().join("docs/controller.md"))?;
        let cell = |cell: &str| {
            let (key, kilohms) = cell.trim().strip_suffix(" kΩ")?.split_once(' ')?;
            Some((key.strip_prefix('`')?.strip_suffix('`')?.to_owned(), kilohms.parse().ok()?))
        };
        let keys: Vec<_> = page.split('|').filter_map(cell).collect();
        ensure!(keys.len() == 20, "the docs have {} keys", keys.len());
        Ok(Self { keys, changes: VecDeque::new(), kilohms: f64::INFINITY, presses: 0 })
    }

    /// Presses each key for 60 ms, and gives when the last is up again. The resistors are 2% off, the contacts bounce, and
    /// they let go through a rising resistance.
    pub fn press(&mut self, keys: &str, mut start: Micros) -> Result<Micros> {
        for key in keys.split(' ') {
            let (_, kilohms) =
                self.keys.iter().find(|(name, _)| name == key).with_context(|| format!("no key is {key}"))?;
            self.presses += 1;
            let (closed, open) = (kilohms * if self.presses.is_multiple_of(2) { 0.98 } else { 1.02 }, f64::INFINITY);
            let steps = [
                (0, closed),
                (2, open),
                (5, closed * 3.0),
                (9, closed),
                (69, closed * 2.0),
                (77, open),
                (80, closed),
                (83, open),
            ];
            self.changes.extend(steps.map(|(millis, kilohms)| (start + f64::from(millis) * 1000.0, kilohms)));
            start += 140_000.0;
        }
        Ok(start)
    }
}

impl Device for Ladder {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        while let Some((_, kilohms)) = self.changes.pop_front_if(|&mut (time, _)| time <= now) {
            self.kilohms = kilohms;
        }
        let upwards =
            1.0 / self.kilohms + if pins.has_pull_up(pin('a', CHANNEL)) { 1.0 / PULL_UP_KILOHMS } else { 0.0 };
        pins.millivolts[CHANNEL] = (5000.0 * upwards / (upwards + 0.1)) as u32;
        pins.outside[pin('a', CHANNEL)] = Outside::Pulled(false);
        Ok(self.changes.front().map(|&(time, _)| time))
    }

    fn lose_power(&mut self, _: Micros) {
        (self.changes, self.kilohms) = (VecDeque::new(), f64::INFINITY);
    }
}
