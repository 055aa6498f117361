//! `time`, the time of day and the date. As in pahlbasic, only the radio clock moves the date on.

use ubasic::{ErrorKind, Text};

use crate::{RadioTime, numbers::whole};

/// After this many telegrams, the clock cannot be set.
const SYNCHRONISED: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Second,
    Minute,
    Hour,
    Day,
    Month,
    Year,
    Weekday,
}

pub struct Clock {
    /// What scripts call `time`.
    pub seconds: u32,
    seconds_millis: u32,
    fields: [u8; 7],
    fields_millis: u32,
    pub telegrams: u8,
}

impl Default for Clock {
    /// 1 January 2001 was a Monday.
    fn default() -> Self {
        Self { seconds: 0, seconds_millis: 0, fields: [0, 0, 0, 1, 1, 1, 1], fields_millis: 0, telegrams: 0 }
    }
}

/// Adds to a fraction of a second, and takes the whole seconds out.
fn carry(fraction: &mut u32, millis: u32) -> u32 {
    *fraction = fraction.saturating_add(millis);
    take_whole(fraction, 1000)
}

/// An AVR takes 40 µs for a division, and at most polls there is nothing to take.
#[cfg_attr(target_arch = "avr", inline(never))]
fn take_whole(count: &mut u32, unit: u16) -> u32 {
    let unit = u32::from(unit.max(1));
    if *count < unit { 0 } else { core::mem::replace(count, *count % unit) / unit }
}

impl Clock {
    pub fn advance(&mut self, millis: u32) {
        self.seconds = self.seconds.wrapping_add(carry(&mut self.seconds_millis, millis));
        let mut carried = carry(&mut self.fields_millis, millis);
        for (index, field) in self.fields.iter_mut().take(3).enumerate() {
            let mut sum = carried + u32::from(*field);
            carried = take_whole(&mut sum, if index == Field::Hour as usize { 24 } else { 60 });
            *field = sum as u8;
        }
    }

    pub fn set_seconds(&mut self, seconds: u32) {
        (self.seconds, self.seconds_millis) = (seconds, 0);
    }

    pub fn receive(&mut self, RadioTime { year, month, day, weekday, hour, minute }: RadioTime) {
        (self.fields, self.fields_millis) = ([0, minute, hour, day, month, year, weekday], 0);
        self.telegrams = (self.telegrams + 1).min(SYNCHRONISED);
    }

    pub fn get(&self, field: Field) -> u8 {
        self.fields[field as usize]
    }

    pub fn set(&mut self, field: Field, value: f32) -> Result<(), ErrorKind> {
        if self.telegrams == SYNCHRONISED {
            return Err(ErrorKind::ClockIsSynchronised);
        }
        let (least, most) = match field {
            Field::Second | Field::Minute => (0, 59),
            Field::Hour => (0, 23),
            Field::Day => (1, 31),
            Field::Month => (1, 12),
            Field::Year if value >= 2000.0 => (2000, 2099),
            Field::Year => (0, 99),
            Field::Weekday => (1, 7),
        };
        self.fields[field as usize] = (whole(value, least, most)? % 100) as u8;
        if field == Field::Second {
            self.fields_millis = 0;
        }
        Ok(())
    }

    /// `form` with two characters in place of each letter: `s m h d n y` for the fields in their order, `w` for the weekday.
    pub fn text(&self, form: &[u8]) -> Result<Text<14>, ErrorKind> {
        let mut text = Text::new();
        for symbol in form {
            match b"smhdnyw".iter().zip(self.fields).find(|(letter, _)| *letter == symbol) {
                Some((b'w', day)) => text.push(b"SoMoDiMiDoFrSa".chunks(2).nth((day % 7).into()).unwrap_or_default()),
                Some((_, value)) => text.push(&[b'0' + value / 10, b'0' + value % 10]),
                None => text.push(&[*symbol]),
            }?;
        }
        Ok(text)
    }
}
