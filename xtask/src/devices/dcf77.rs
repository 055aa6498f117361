//! A DCF77 receiver on PC7, whose pulses are high.

use std::collections::VecDeque;

use anyhow::Result;

use crate::simulator::{Device, Micros, Outside, Pins, pin};

const OUTPUT: usize = pin('c', 7);

/// The bits of a minute.
pub struct Telegram(pub Vec<bool>);

impl Telegram {
    /// Of Thursday, 24 December 2026.
    pub fn at(hour: u8, minute: u8) -> Self {
        let decimal = |value: u8, len: u8| (0..len).map(move |bit| (value / 10 * 16 + value % 10) >> bit & 1 != 0);
        let date = decimal(24, 6).chain(decimal(4, 3)).chain(decimal(12, 5)).chain(decimal(26, 8));
        // Bits 1 to 14 carry the weather.
        let mut bits: Vec<bool> = (0..21).map(|bit| [2, 3, 7, 11, 18, 20].contains(&bit)).collect();
        for field in [decimal(minute, 7).collect::<Vec<_>>(), decimal(hour, 6).collect(), date.collect()] {
            bits.extend(&field);
            bits.push(field.iter().filter(|&&bit| bit).count() % 2 == 1);
        }
        Self(bits)
    }

    pub fn flipped(mut self, bit: usize) -> Self {
        self.0[bit] ^= true;
        self
    }
}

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
