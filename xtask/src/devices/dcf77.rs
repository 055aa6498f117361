//! A DCF77 receiver on PC7, whose pulses are high.

use std::collections::VecDeque;

use anyhow::Result;

use crate::{
    simulator::{Device, Micros, Outside, Pins, pin},
    telegram::Telegram,
};

const OUTPUT: usize = pin('c', 7);

#[derive(Default)]
pub struct Dcf77 {
    /// The times at which the output changes.
    changes: VecDeque<Micros>,
    is_high: bool,
}

impl Dcf77 {
    /// From `start` on. A receiver's pulses are up to 25 ms off, and spikes of up to 8 ms come three times a second.
    /// The pulse that starts the minute after the last telegram is sent too.
    pub fn receive(&mut self, start: Micros, telegrams: &[Telegram]) {
        let mut random = fastrand::Rng::with_seed(77);
        let seconds = telegrams.iter().flat_map(|Telegram(bits)| bits.iter().copied().map(Some).chain([None]));
        let mut millis = Vec::new();
        for (second, bit) in (0..).step_by(1000).zip(seconds.chain([Some(false)])) {
            if let Some(bit) = bit {
                millis.extend([second + random.u32(..10), second + if bit { 185 } else { 85 } + random.u32(..40)]);
            }
            for third in 0..3 {
                let spike = second + third * 333 + random.u32(..320);
                millis.extend([spike, spike + random.u32(1..=8)]);
            }
        }
        millis.sort_unstable();
        self.changes.extend(millis.into_iter().map(|millis| start + f64::from(millis) * 1000.0));
    }

    /// Nothing but noise, with pulses as long as real ones.
    pub fn crackle(&mut self, start: Micros, changes: usize) {
        let (mut random, mut time) = (fastrand::Rng::with_seed(7), start);
        self.changes.extend((0..changes).map(|_| {
            time += random.f64() * 400_000.0;
            time
        }));
    }
}

impl Device for Dcf77 {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        while self.changes.pop_front_if(|&mut time| time <= now).is_some() {
            self.is_high ^= true;
        }
        // The output is an open collector.
        pins.outside[OUTPUT] = if self.is_high { Outside::Open } else { Outside::Driven(false) };
        Ok(self.changes.front().copied())
    }

    fn lose_power(&mut self, _: Micros) {
        *self = Self::default();
    }
}
