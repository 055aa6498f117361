//! A generator of pulses for any input, and a recorder of what the outputs do.

use std::collections::{BTreeMap, VecDeque};

use anyhow::Result;

use crate::simulator::{Device, Micros, Outside, Pins};

#[derive(Default)]
pub struct Signals {
    /// For each pin, the times at which it is to change, from low.
    inputs: BTreeMap<usize, (bool, VecDeque<Micros>)>,
    /// For each pin, the times at which it has changed, from low.
    outputs: BTreeMap<usize, Vec<Micros>>,
}

impl Signals {
    pub fn pulse(&mut self, pin: usize, start: Micros, [high, low]: [Micros; 2], count: u32) {
        let rises = (0..count).map(|index| start + f64::from(index) * (high + low));
        self.inputs.entry(pin).or_default().1.extend(rises.flat_map(|rise| [rise, rise + high]));
    }

    /// Starts to record a pin that is low.
    pub fn record(&mut self, pin: usize) {
        self.outputs.insert(pin, Vec::new());
    }

    pub fn changes(&self, pin: usize) -> &[Micros] {
        self.outputs.get(&pin).map_or(&[], Vec::as_slice)
    }
}

impl Device for Signals {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        for (&pin, changes) in &mut self.outputs {
            if (pins.output(pin) == Some(true)) == changes.len().is_multiple_of(2) {
                changes.push(now);
            }
        }
        for (&pin, (is_high, changes)) in &mut self.inputs {
            *is_high ^= changes.pop_front_if(|&mut time| time <= now).is_some();
            pins.outside[pin] = Outside::Driven(*is_high);
        }
        Ok(self.inputs.values().filter_map(|(_, changes)| changes.front().copied()).reduce(f64::min))
    }

    fn lose_power(&mut self, _: Micros) {
        self.inputs.values_mut().for_each(|input| *input = Default::default());
        self.outputs.clear();
    }
}
