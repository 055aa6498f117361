//! What is soldered to the chip.

use std::any::Any;

use anyhow::{Result, ensure};

use super::{
    avr::{Access, Avr},
    pins::Pins,
    spi::Spi,
};
use crate::firmware::Firmware;

/// Microseconds since the power came.
pub type Micros = f64;

/// A device on the chip's pins. It fails when the chip breaks a rule of its datasheet.
pub trait Device: Any {
    /// Called when the chip has changed a pin, and at the time that it has last given.
    fn update(&mut self, pins: &mut Pins, now: Micros) -> Result<Option<Micros>>;

    /// Takes a byte of the SPI, and gives what it has put on MISO meanwhile.
    fn exchange(&mut self, _byte: u8, _hertz: f64, _now: Micros) -> Result<Option<u8>> {
        Ok(None)
    }

    /// The power has been cut at `now`, and the time starts again.
    fn lose_power(&mut self, now: Micros);
}

pub struct Board {
    pub pins: Pins,
    pub devices: Vec<Box<dyn Device>>,
    /// Whether floating pins pick up noise.
    pub is_noisy: bool,
    pub random: fastrand::Rng,
    spi: Spi,
    hertz: f64,
    next_noise: u64,
}

impl Board {
    pub fn new(chip: &mut Avr, firmware: &Firmware, pins: &Pins) -> Self {
        Self {
            pins: pins.for_new_chip(chip),
            devices: Vec::new(),
            is_noisy: true,
            random: fastrand::Rng::with_seed(16),
            spi: Spi::new(chip, firmware.chip),
            hertz: firmware.hertz as f64,
            next_noise: 0,
        }
    }

    pub fn micros(&self, cycle: u64) -> Micros {
        cycle as f64 * 1e6 / self.hertz
    }

    pub fn access(&mut self, chip: &mut Avr, access: Access, opcode: u16) -> Result<()> {
        Pins::access(chip, access, opcode)?;
        self.spi.access(chip, &self.pins, access)
    }

    /// Ends an SPI byte whose time has come, and gives the cycle at which the next does.
    pub fn advance_spi(&mut self, chip: &mut Avr, now: u64) -> Result<Option<u64>> {
        if let Some((byte, bit_cycles)) = self.spi.take_sent(now) {
            let (micros, mut answer) = (self.micros(now), None);
            for device in &mut self.devices {
                let own = device.exchange(byte, self.hertz / bit_cycles as f64, micros)?;
                ensure!(own.and(answer).is_none(), "two devices drive MISO");
                answer = answer.or(own);
            }
            let miso = self.spi.miso;
            let idle = if self.pins.floats(miso) { self.random.u8(..) } else { 0xff * u8::from(self.pins.level(miso)) };
            Spi::answer(chip, answer.unwrap_or(idle));
        }
        Ok(self.spi.due())
    }

    /// Lets the devices see the pins, and gives the cycle at which something happens next.
    pub fn advance(&mut self, chip: &mut Avr, now: u64) -> Result<Option<u64>> {
        self.pins.look_at(chip);
        let (micros, mut due) = (self.micros(now), Vec::new());
        for device in &mut self.devices {
            due.extend(device.update(&mut self.pins, micros)?.map(|time| (time * self.hertz / 1e6) as u64 + 1));
        }
        let is_noise_due = self.is_noisy && now >= self.next_noise;
        if is_noise_due {
            self.next_noise = now + self.random.u64(2_000..60_000);
        }
        self.pins.settle(chip, if is_noise_due { self.random.u32(..) } else { 0 })?;
        Ok(due.into_iter().chain(self.is_noisy.then_some(self.next_noise)).min())
    }
}
