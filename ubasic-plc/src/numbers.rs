//! A script's numbers as counts and indices.

use ubasic::ErrorKind;

/// Drops the fraction, as pahlbasic does with `wait ad1 / 5`.
#[cfg_attr(target_arch = "avr", inline(never))]
pub fn whole(value: f32, least: u16, most: u16) -> Result<u16, ErrorKind> {
    u16::try_from(value as i32).ok().filter(|value| (least..=most).contains(value)).ok_or(ErrorKind::BadValue)
}

/// The index of one of `count` things that scripts number from 1.
pub fn index(number: f32, count: u8) -> Result<u8, ErrorKind> {
    whole(number, 1, count.into()).map(|number| number as u8 - 1)
}
