//! [`ubasic`] for C and C++. `include/ubasic.h` documents the interface, and docs/c.md is its manual.
//!
//! To give a C program words in Rust too, make a `staticlib` that depends on this crate, and link that in its place:
//!
//! ```
//! use ubasic_c as _;
//!
//! #[ubasic::basic_call]
//! fn ones(bits: u32) -> u32 {
//!     bits.count_ones()
//! }
//! ```

#![no_std]
#![cfg_attr(target_arch = "avr", feature(asm_experimental_arch))]
#![allow(unsafe_code, reason = "all of it is the border to C, whose side of each contract is in the header")]
// What is left over depends on which of the header's functions a build has.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports, unused_macros))]

#[cfg(not(target_os = "none"))]
extern crate std;

mod console;
#[cfg(feature = "handles")]
mod handle;
#[cfg(all(test, unix, feature = "default"))]
mod header_tests;
mod number;
mod options;
#[cfg(feature = "original")]
mod original;
mod session;
mod source;
mod status;
mod words;

use core::ffi::c_void;

/// The state of every script that C runs, which a word in Rust can take as `&mut Context`.
#[derive(Debug)]
pub struct Context(*mut c_void);

impl Context {
    /// The `context` of the handle's options. It is null in the original's interface.
    pub fn pointer(&self) -> *mut c_void {
        self.0
    }
}

/// Only a word in Rust can bring a panic into the firmware.
#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
