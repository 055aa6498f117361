//! Functions of an `f32` that fit an AVR's flash. Those of `libm` take 30 KB more there, mostly for computing in `f64`.
#![cfg_attr(test, allow(unused_imports, reason = "a PC only tests them"))]

mod angles;
mod powers;

pub use angles::{cosf, sinf, tanf};
pub use powers::{powf, sqrtf};
