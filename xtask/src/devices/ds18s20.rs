//! A DS18S20 with its own supply on PC6, and the 4.7 kΩ to 5 V.

use std::{collections::VecDeque, ops::Range};

use anyhow::{Result, bail, ensure};

use crate::simulator::{Device, Micros, Outside, Pins, pin};

const LINE: usize = pin('c', 6);
const CONVERSION: Micros = 750_000.0;
/// A long cable rises slowly.
const RISE: Micros = 2.0;
const AT_POWER_UP: i16 = 170;

#[derive(Clone, Copy, Default, PartialEq)]
enum Awaiting {
    #[default]
    Reset,
    RomCommand,
    FunctionCommand,
    UpperLimit,
    LowerLimit,
}

#[derive(Default)]
pub struct Ds18s20 {
    pub half_degrees: i16,
    pub is_unplugged: bool,
    /// So many scratchpads come with a flipped bit.
    pub damaged_readings: u32,
    /// In so many conversions its supply drops, as it does at the end of a poor cable.
    pub failing_conversions: u32,
    /// What the scratchpad holds, unless that is the value from power-up.
    converted: Option<i16>,
    /// The same for the alarm limits, which come from its EEPROM at power-up.
    limits: [Option<u8>; 2],
    converting_until: Option<Micros>,
    awaiting: Awaiting,
    received: Vec<bool>,
    to_send: VecDeque<bool>,
    is_pulled: bool,
    fell_at: Micros,
    rose_at: Micros,
    /// When the next slot may start.
    free_at: Micros,
    holding: Range<Micros>,
    resets: u32,
}

impl Ds18s20 {
    pub fn at(half_degrees: i16) -> Self {
        Self { half_degrees, ..Self::default() }
    }

    /// Its supply has dropped for a moment.
    pub fn restart(&mut self) {
        (self.converted, self.converting_until, self.limits) = (None, None, [None; 2]);
    }

    fn fall(&mut self, now: Micros) -> Result<()> {
        ensure!(now >= self.free_at && now >= self.rose_at + RISE + 1.0, "a 1-Wire slot starts too early");
        (self.fell_at, self.free_at) = (now, now + 61.0);
        if self.to_send.pop_front() == Some(false) {
            self.holding = now..now + 15.0;
        }
        Ok(())
    }

    fn rise(&mut self, now: Micros) -> Result<()> {
        let low = now - self.fell_at;
        self.rose_at = now;
        if low >= 480.0 {
            let is_writing = matches!(self.awaiting, Awaiting::UpperLimit | Awaiting::LowerLimit);
            ensure!(!is_writing, "the thermometer is reset before it has both alarm limits");
            // In turn the earliest and the latest answer, each as short as it may be.
            let start = now + if self.resets.is_multiple_of(3) { 15.0 } else { 60.0 };
            (self.holding, self.free_at, self.resets) = (start..start + 60.0, now + 480.0, self.resets + 1);
            (self.awaiting, self.received, self.to_send) = (Awaiting::RomCommand, Vec::new(), VecDeque::new());
            return Ok(());
        }
        let is_one = (1.0..=15.0 - RISE).contains(&low);
        ensure!(is_one || (60.0..=120.0).contains(&low), "the 1-Wire line is low for {low:.1} µs");
        if self.awaiting != Awaiting::Reset {
            self.received.push(is_one);
        }
        if self.received.len() == 8 {
            let byte = self.received.drain(..).rev().fold(0, |byte, bit| byte << 1 | u8::from(bit));
            match (std::mem::take(&mut self.awaiting), byte) {
                (Awaiting::RomCommand, 0xcc) => self.awaiting = Awaiting::FunctionCommand,
                (Awaiting::FunctionCommand, 0x4e) => self.awaiting = Awaiting::UpperLimit,
                (Awaiting::UpperLimit, _) => (self.limits[0], self.awaiting) = (Some(byte), Awaiting::LowerLimit),
                (Awaiting::LowerLimit, _) => self.limits[1] = Some(byte),
                (Awaiting::FunctionCommand, 0x44) if self.failing_conversions > 0 => {
                    self.failing_conversions -= 1;
                    self.restart();
                }
                (Awaiting::FunctionCommand, 0x44) => self.converting_until = Some(now + CONVERSION),
                (Awaiting::FunctionCommand, 0xbe) => self.send_scratchpad()?,
                _ => bail!("the thermometer is sent {byte:#04x}"),
            }
        }
        Ok(())
    }

    fn send_scratchpad(&mut self) -> Result<()> {
        ensure!(self.converting_until.is_none(), "the thermometer is read before its conversion has ended");
        let [low, high] = self.converted.unwrap_or(AT_POWER_UP).to_le_bytes();
        let bytes = [low, high, self.limits[0].unwrap_or(75), self.limits[1].unwrap_or(70), 0xff, 0xff, 0x0c, 0x10];
        self.to_send = bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 != 0)).collect();
        // The datasheet's shift register, for x^8 + x^5 + x^4 + 1.
        let mut stages = [false; 8];
        for &bit in &self.to_send {
            let feedback = bit ^ stages[0];
            stages.rotate_left(1);
            (stages[7], stages[3], stages[2]) = (feedback, stages[3] ^ feedback, stages[2] ^ feedback);
        }
        self.to_send.extend(stages);
        if self.damaged_readings > 0 {
            self.damaged_readings -= 1;
            self.to_send[5] ^= true;
        }
        Ok(())
    }
}

impl Device for Ds18s20 {
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>> {
        ensure!(pins.output(LINE) != Some(true), "the 1-Wire line is driven high");
        if self.converting_until.take_if(|&mut end| end <= now).is_some() {
            self.converted = Some(self.half_degrees);
        }
        match (std::mem::replace(&mut self.is_pulled, pins.output(LINE).is_some()), self.is_pulled) {
            (false, true) => self.fall(now)?,
            (true, false) => self.rise(now)?,
            _ => {}
        }
        if self.is_unplugged {
            self.restart();
            (self.holding, self.awaiting) = (0.0..0.0, Awaiting::Reset);
        }
        let is_low = self.holding.contains(&now) || now < self.rose_at + RISE;
        pins.outside[LINE] = if is_low { Outside::Driven(false) } else { Outside::Pulled(true) };
        Ok([self.rose_at + RISE, self.holding.start, self.holding.end]
            .into_iter()
            .filter(|&time| time > now)
            .reduce(f64::min))
    }

    fn lose_power(&mut self, _: Micros) {
        *self = Self::at(self.half_degrees);
    }
}
