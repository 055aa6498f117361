//! The words that C's macros make. ubasic_private.h has the other side.

mod caller;
mod list;
#[cfg(feature = "string-arguments")]
mod strings;
mod values;
#[cfg(feature = "host-variables")]
mod variables;

pub use caller::{Caller, with_running_word};
pub use list::register;
#[cfg(test)]
pub use {caller::*, list::*, strings::*, values::*, variables::*};
