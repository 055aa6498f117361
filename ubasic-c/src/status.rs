//! What the functions give to C.

use core::ffi::{CStr, c_char, c_int};

/// The header's codes that are no errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Ok = 0,
    Finished = 1,
    Running = 2,
    NeedsInput = 3,
    Sleeping = 4,
}

/// The header's negative codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Failed = -1,
    NullPointer = -2,
    TooSmall = -3,
    Misaligned = -4,
    WrongState = -5,
    BadArgument = -6,
    Panicked = -7,
}

pub type Outcome = Result<Progress, Refusal>;

pub fn code(outcome: Outcome) -> c_int {
    outcome.map_or_else(|refusal| refusal as c_int, |progress| progress as c_int)
}

/// Gives `None` for a panic. A build with `panic = "abort"` ends the process instead.
#[inline(always)]
pub fn without_unwinding<T>(work: impl FnOnce() -> T) -> Option<T> {
    core::cfg_select! {
        target_os = "none" => Some(work()),
        _ => std::panic::catch_unwind(core::panic::AssertUnwindSafe(work)).ok(),
    }
}

/// # Safety
///
/// `text` must be null, or a C string that lasts for `'t`.
pub unsafe fn bytes_of<'t>(text: *const c_char) -> Result<&'t [u8], Refusal> {
    // SAFETY: the caller's.
    if text.is_null() { Err(Refusal::NullPointer) } else { Ok(unsafe { CStr::from_ptr(text) }.to_bytes()) }
}
