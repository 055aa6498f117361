//! Keeps the compiler's recursion out of an AVR's statics. The chip itself has nothing that would.
#![allow(unsafe_code, reason = "this reads the stack pointer and a symbol of the linker's")]

use crate::feature::Feature;

unsafe extern "C" {
    /// The end of the statics.
    static __heap_start: u8;
}

/// Whether the stack lacks room for one more level of nesting, with numbers `N`.
#[inline(always)]
pub fn is_short<N>() -> bool {
    let (low, high): (u8, u8);
    // SAFETY: this only reads the stack pointer.
    unsafe {
        core::arch::asm!("in {}, 0x3d", "in {}, 0x3e", out(reg) low, out(reg) high, options(nomem, nostack, preserves_flags))
    };
    // The frames of the deepest kind of level, of the lexer and of an interrupt.
    let level = 80 + 16 * size_of::<N>() + if Feature::Strings.is_on() { 64 } else { 0 };
    // The stack of an RTOS's task may lie among the statics, and then counts as large.
    usize::from_le_bytes([low, high]).wrapping_sub((&raw const __heap_start).addr()) < level
}
