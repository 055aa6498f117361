//! The thermometer, and as much of 1-Wire as one device needs.

use embedded_hal::{
    delay::DelayNs,
    digital::{InputPin, OutputPin},
};
use ubasic::ErrorKind;

use super::unusable;

const SKIP_ROM: u8 = 0xcc;
const CONVERT: u8 = 0x44;
const WRITE_SCRATCHPAD: u8 = 0x4e;
const READ_SCRATCHPAD: u8 = 0xbe;
const CONVERSION_MILLIS: u16 = 760;
/// 85 °C, which it also holds from power-up until its first conversion.
const AT_POWER_UP: i16 = 170;
/// Written to the two alarm limits before each conversion. A device that loses its power takes them from its EEPROM again,
/// which will not hold this upper limit of -91 °C.
const MARK: u8 = 0xa5;
/// So many readings in a row must fail before the last good one is given up.
const MOST_FAILURES: u8 = 3;

/// The steps of one reading. Those from `FIRST_BYTE` on each read a byte of the scratchpad.
const WAIT: u8 = 8;
const FIRST_BYTE: u8 = 12;

/// A DS18S20 with its own supply, alone on its line. It measures all the time, so asking for the temperature never waits.
///
/// The pin must be open-drain, and it and `delay` must each be right to 2 µs. Interrupts are off for up to 70 µs at a time.
#[derive(Debug)]
pub struct Ds18s20<P, D> {
    pin: P,
    delay: D,
    step: u8,
    /// When the step before was taken.
    since: u16,
    scratchpad: [u8; 9],
    failures: u8,
    /// What the last whole scratchpad held.
    last: i16,
    reading: Option<Result<i16, ErrorKind>>,
}

impl<P: InputPin + OutputPin, D: DelayNs> Ds18s20<P, D> {
    /// It does nothing until it is polled.
    pub fn new(pin: P, delay: D) -> Self {
        Self { pin, delay, step: 0, since: 0, scratchpad: [0; _], failures: 0, last: 0, reading: None }
    }

    /// The last temperature in halves of a degree, or `None` during the first conversion. The error is
    /// [`ErrorKind::NoDevice`] without a DS18S20, and [`ErrorKind::ReadFailed`] if its readings keep coming damaged or it
    /// keeps losing its power.
    pub fn half_degrees(&self) -> Option<Result<i16, ErrorKind>> {
        self.reading
    }

    /// Takes the next step, of at most a millisecond. A reading needs twenty-one, and 760 ms.
    pub fn poll(&mut self, millis: u32) {
        if self.step == WAIT && (millis as u16).wrapping_sub(self.since) < CONVERSION_MILLIS {
            return;
        }
        self.since = millis as u16;
        if let Err(kind) = self.take_step() {
            // With no device, it pauses. Whichever comes then lacks the mark, and so its first reading is passed over.
            (self.step, self.failures) = (if self.step == 1 { WAIT } else { 0 }, self.failures.saturating_add(1));
            if self.failures >= MOST_FAILURES || kind == ErrorKind::NoDevice && self.reading.is_none() {
                self.reading = Some(Err(kind));
            }
        }
    }

    fn take_step(&mut self) -> Result<(), ErrorKind> {
        self.step += 1;
        let byte = match self.step - 1 {
            WAIT => return Ok(()),
            0 | 5 | 9 => return self.reset(),
            1 | 6 | 10 => SKIP_ROM,
            2 => WRITE_SCRATCHPAD,
            3 | 4 => MARK,
            7 => CONVERT,
            11 => READ_SCRATCHPAD,
            _ => 0xff,
        };
        let byte = self.exchange(byte).map_err(unusable)?;
        let index = usize::from(self.step.wrapping_sub(FIRST_BYTE + 1));
        if let Some(slot) = self.scratchpad.get_mut(index) {
            *slot = byte;
        }
        if index + 1 == self.scratchpad.len() { self.conclude() } else { Ok(()) }
    }

    fn conclude(&mut self) -> Result<(), ErrorKind> {
        if crc(&self.scratchpad) != 0 {
            return Err(ErrorKind::ReadFailed);
        }
        // A shorted line gives zeros, whose CRC is right, and a DS18B20 has its settings here.
        let [low, high, upper_limit, _, 0xff, ..] = self.scratchpad else { return Err(ErrorKind::NoDevice) };
        if upper_limit != MARK {
            return Err(ErrorKind::ReadFailed);
        }
        let halves = i16::from_le_bytes([low, high]);
        // The order to convert has no checksum, and a new device may have missed it.
        if core::mem::replace(&mut self.last, halves) == halves || halves != AT_POWER_UP {
            (self.reading, self.failures) = (Some(Ok(halves)), 0);
        }
        self.step = 0;
        Ok(())
    }

    fn reset(&mut self) -> Result<(), ErrorKind> {
        self.pin.set_low().map_err(unusable)?;
        self.delay.delay_us(490);
        // The answer starts after 15 to 60 µs, and lasts 60 or more.
        let answer = critical_section::with(|_| {
            self.pin.set_high()?;
            self.delay.delay_us(65);
            self.pin.is_low()
        });
        let has_answered = answer.map_err(unusable)?;
        self.delay.delay_us(420);
        if has_answered && self.pin.is_high().map_err(unusable)? { Ok(()) } else { Err(ErrorKind::NoDevice) }
    }

    /// Sends a byte. A one is also the slot in which the device can send a bit.
    fn exchange(&mut self, mut byte: u8) -> Result<u8, P::Error> {
        for _ in 0..8u8 {
            let is_one = byte & 1 != 0;
            // A one must be looked at within 15 µs, and a zero must end within 120.
            let is_high = critical_section::with(|_| {
                self.pin.set_low()?;
                self.delay.delay_us(2);
                if !is_one {
                    self.delay.delay_us(58);
                }
                self.pin.set_high()?;
                self.delay.delay_us(5);
                self.pin.is_high()
            })?;
            self.delay.delay_us(57);
            byte = byte >> 1 | u8::from(is_high) << 7;
        }
        Ok(byte)
    }
}

/// Bytes that end in their own give 0.
fn crc(bytes: &[u8]) -> u8 {
    bytes
        .iter()
        .fold(0, |sum, byte| (0..8u8).fold(sum ^ byte, |sum, _| if sum & 1 == 0 { sum >> 1 } else { sum >> 1 ^ 0x8c }))
}
