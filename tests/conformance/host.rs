//! The words, limits and subprograms that the conformance scripts have, on the PC and on the chip.

use core::sync::atomic::{AtomicI16, AtomicU8, Ordering};

use ubasic::{Flash, Limits, basic_call, basic_statement, basic_var, flash};
use ubasic_avr::Access;

pub const LIMITS: Limits =
    Limits::CHIP.gosub_depth(6).nesting(6).temporaries(12).variables(25).array_space(100).line_space(200).line_cache(2);

pub const ACCESS: Access = Access::NONE.port('b').pins('c', 0b1111).adc(0b1111).eeprom(0..256);

#[allow(dead_code, reason = "a chip that loads images has no use for it")]
pub fn programs<S: From<Flash>>(main: S) -> [(&'static str, S); 5] {
    [
        ("main", main),
        ("double", flash!(include_bytes!("subprograms/double.bas")).into()),
        ("table", flash!(include_bytes!("subprograms/table.bas")).into()),
        ("divide", flash!(include_bytes!("subprograms/divide.bas")).into()),
        ("shapes", flash!(include_bytes!("subprograms/shapes.bas")).into()),
    ]
}

#[basic_call]
fn half(number: i16) -> i16 {
    number / 2
}

#[basic_call(name = "h")]
fn scaled(number: u8, factor: Option<u8>) -> u16 {
    u16::from(number) * u16::from(factor.unwrap_or(10))
}

#[basic_call]
fn width(text: &str) -> usize {
    text.len()
}

#[basic_statement]
fn keep(number: i16, is_negated: Option<bool>) -> Result<(), &'static str> {
    LEVEL.store(
        if is_negated == Some(true) { number.checked_neg().ok_or("too low")? } else { number },
        Ordering::Relaxed,
    );
    Ok(())
}

#[basic_var]
static LEVEL: AtomicI16 = AtomicI16::new(0);

#[basic_var]
static LEVELS: [AtomicU8; 4] = [const { AtomicU8::new(0) }; 4];

#[basic_var]
const MODEL: i16 = 328;
