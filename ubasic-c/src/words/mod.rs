//! The words that C's macros make. ubasic_private.h has the other side.

mod caller;
mod list;
#[cfg_attr(target_os = "none", path = "section.rs")]
#[cfg_attr(not(target_os = "none"), path = "constructed.rs")]
mod records;
#[cfg(feature = "string-arguments")]
mod strings;
mod values;
#[cfg(feature = "host-variables")]
mod variables;

pub use caller::{Caller, with_running_word};
pub use list::register;
#[cfg(all(test, unix))]
pub use {caller::*, list::*, records::ubasic_register_, strings::*, values::*, variables::*};
