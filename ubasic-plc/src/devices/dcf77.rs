//! The radio clock.
//!
//! Each second starts with a pulse, of 100 ms for a zero and 200 for a one. The last second of a minute has none, and the
//! 59 bits tell the time at which the next pulse starts.

use ubasic::ErrorKind;

use crate::RadioTime;

/// A level counts when it has outweighed the other for so long. That delays both edges alike, and drops spikes.
const FILTER_MILLIS: u8 = 30;
/// No receiver stays high for so long.
const STUCK_MILLIS: u16 = 2500;
/// Stands for the count of bits once one is in doubt.
const SPOILT: u8 = u8::MAX;

/// Decodes the output of a DCF77 receiver, whose pulses are high. Give the input a pull-up.
///
/// The first telegram with the right parity is passed on. A later one is only if it agrees with one before it, of less than
/// an hour ago.
#[derive(Debug)]
pub struct Dcf77 {
    filter: u8,
    is_high: bool,
    /// Since the filtered level changed, and since a pulse started on the beat.
    level_millis: u16,
    beat_millis: u16,
    count: u8,
    bits: [bool; 60],
    /// The last telegram that was passed on, and the last that was not, each with its age in seconds.
    known: [Option<(RadioTime, u16)>; 2],
    /// Since the ages last grew.
    second_millis: u16,
    is_due: bool,
}

impl Default for Dcf77 {
    fn default() -> Self {
        Self::new()
    }
}

impl Dcf77 {
    /// There is no receiver until the input has been low.
    pub const fn new() -> Self {
        Self {
            filter: FILTER_MILLIS,
            is_high: true,
            level_millis: STUCK_MILLIS,
            beat_millis: u16::MAX,
            count: SPOILT,
            bits: [false; _],
            known: [None; _],
            second_millis: 0,
            is_due: false,
        }
    }

    /// Takes the input's level, `millis` after the last. Call it every 10 ms or sooner. Gives the level without its noise.
    pub fn sample(&mut self, is_high: bool, millis: u8) -> bool {
        self.level_millis = self.level_millis.saturating_add(millis.into());
        self.beat_millis = self.beat_millis.saturating_add(millis.into());
        self.second_millis += u16::from(millis);
        if let Some(rest) = self.second_millis.checked_sub(1000) {
            self.second_millis = rest;
            for (_, age) in self.known.iter_mut().flatten() {
                *age = age.saturating_add(1);
            }
        }
        self.filter = if is_high {
            self.filter.saturating_add(millis).min(FILTER_MILLIS)
        } else {
            self.filter.saturating_sub(millis)
        };
        if self.filter == if self.is_high { 0 } else { FILTER_MILLIS } {
            self.is_high = is_high;
            if is_high {
                self.start_pulse()
            } else {
                self.end_pulse()
            }
            self.level_millis = 0;
        }
        self.is_high && self.level_millis < STUCK_MILLIS
    }

    /// For [`Controller::radio`](crate::Controller::radio).
    pub fn take(&mut self) -> Result<Option<RadioTime>, ErrorKind> {
        if self.is_high && self.level_millis >= STUCK_MILLIS {
            return Err(ErrorKind::NoDevice);
        }
        Ok(self.known[0].filter(|_| core::mem::take(&mut self.is_due)).map(|(time, _)| time))
    }

    fn start_pulse(&mut self) {
        match self.beat_millis {
            // It is noise, between two seconds or in the one without a pulse.
            ..920 | 1080..1920 => return,
            920..1080 => {}
            1920..2080 => {
                self.end_minute();
                self.count = 0;
            }
            // If this happens to be the first pulse of a minute, its bits will show that.
            _ => self.count = 0,
        }
        self.beat_millis = 0;
    }

    fn end_pulse(&mut self) {
        if self.beat_millis == self.level_millis {
            match (self.bits.get_mut(usize::from(self.count)), self.level_millis) {
                (Some(bit), 50..270) => (*bit, self.count) = (self.level_millis >= 150, self.count + 1),
                _ => self.count = SPOILT,
            }
        }
    }

    fn end_minute(&mut self) {
        let Some(time) = self.decode() else { return };
        self.is_due =
            self.known[0].is_none() || self.known.iter().flatten().any(|&(known, age)| follows(known, age, time));
        self.known[usize::from(!self.is_due)] = Some((time, 0));
    }

    fn decode(&self) -> Option<RadioTime> {
        let bits = &self.bits;
        let is_even = |bits: &[bool]| !bits.iter().fold(false, |is_odd, bit| is_odd ^ bit);
        // Bit 19 announces a leap second, and bits 17 and 18 are summer and winter time.
        let is_whole =
            (self.count == 59 || self.count == 60 && bits[19]) && !bits[0] && bits[17] != bits[18] && bits[20];
        if !(is_whole && is_even(&bits[21..29]) && is_even(&bits[29..36]) && is_even(&bits[36..59])) {
            return None;
        }
        let time = RadioTime {
            minute: decimal(&bits[21..28]),
            hour: decimal(&bits[29..35]),
            day: decimal(&bits[36..42]),
            weekday: decimal(&bits[42..45]),
            month: decimal(&bits[45..50]),
            year: decimal(&bits[50..58]),
        };
        matches!(time, RadioTime { minute: ..60, hour: ..24, day: 1..=31, weekday: 1.., month: 1..=12, year: ..100 })
            .then_some(time)
    }
}

/// A number in BCD, from its lowest bit on. One that is none gives 255.
fn decimal(bits: &[bool]) -> u8 {
    let digits = bits.iter().rev().fold(0, |digits: u8, &bit| digits << 1 | u8::from(bit));
    if digits & 15 > 9 { u8::MAX } else { (digits >> 4) * 10 + (digits & 15) }
}

/// Whether `later` is what a clock shows `seconds` after `earlier`. Over midnight it is not, and the next telegram makes up.
fn follows(earlier: RadioTime, seconds: u16, later: RadioTime) -> bool {
    let minute_of_day = |time: RadioTime| u16::from(time.hour) * 60 + u16::from(time.minute);
    let minutes = minute_of_day(later).wrapping_sub(minute_of_day(earlier));
    RadioTime { hour: later.hour, minute: later.minute, ..earlier } == later
        && minutes <= 60
        && (minutes * 60).abs_diff(seconds) < 5
}
