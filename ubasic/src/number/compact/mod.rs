//! Functions of floats that fit an AVR's flash. Those of `libm` take 30 KB more there, mostly for computing in `f64`.
#![cfg_attr(test, allow(unused_imports, reason = "a PC only tests them"))]

mod angles;
mod digits;
mod powers;

pub use angles::{cosf, sinf, tanf};
pub use digits::{Float, parse, print_shortest};
pub use powers::{powf, sqrtf};
