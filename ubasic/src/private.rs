//! What the macros' output uses. Not part of the API.

#[cfg(not(inventory_registry))]
pub use linkme;

use crate::Flash;
#[cfg(not(inventory_registry))]
pub use crate::registry::backend::UBASIC_WORDS;
#[cfg(inventory_registry)]
pub use crate::{__constructor as constructor, registry::inventory::Listed};
pub use crate::{
    __register as register,
    host::{Argument, Call, Element, Returned, Variable, Writable, checked_index, rest},
    registry::{Word, code},
};

#[cfg(not(target_arch = "avr"))]
pub const fn flash_of(bytes: &'static [u8]) -> Flash {
    Flash(bytes)
}

/// # Safety
///
/// `start` must be the address of `len` bytes in the first 64 KiB of flash.
#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
pub const unsafe fn flash_at(start: *const u8, len: usize) -> Flash {
    Flash { start: crate::flash::Rom(start, core::marker::PhantomData), len }
}

/// The kind of a static or a constant, given its `read_only` and `write_only` options.
pub const fn variable_kind(is_writable: bool, read_only: bool, write_only: bool) -> u8 {
    assert!(is_writable || !write_only, "a plain value cannot be `write_only`; use an atomic");
    if write_only {
        code::WRITE_ONLY
    } else if read_only || !is_writable {
        code::READ_ONLY
    } else {
        code::READ_WRITE
    }
}

/// The result of a statement, which needs a `Receiver` if there is one.
pub const fn statement_result(result: u8, has_receiver: bool) -> u8 {
    assert!(
        result == code::NOTHING || has_receiver,
        "a statement has no value to give; use `#[basic_call]`, or write to a `&mut` parameter"
    );
    assert!(result != code::NOTHING || !has_receiver, "return the value that the `Receiver` is to get");
    result
}

/// The result of a function, whose type the compiler must know.
pub const fn function_result(result: u8) -> u8 {
    assert!(
        result != code::EITHER,
        "only a statement with a `Receiver` can return a `Value`; return a number or a string"
    );
    result
}
