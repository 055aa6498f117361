//! Words in a library that renames `ubasic`, re-exports it, and allows no warning.
#![no_std]
#![deny(warnings, missing_docs, unused_qualifications, unreachable_pub, clippy::pedantic)]
#![forbid(unsafe_code)]

use core::sync::atomic::AtomicI16;

pub use basic as scripting;

#[basic::basic_call]
fn triple(number: i16) -> i32 {
    i32::from(number) * 3
}

/// In a module of its own, which the linker could drop by itself.
mod gauges {
    #[basic::basic_var]
    static PRESSURE: super::AtomicI16 = super::AtomicI16::new(14);
}
