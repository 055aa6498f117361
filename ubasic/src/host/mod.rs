//! Carries values between scripts and the host's functions and variables.

mod argument;
mod array;
mod call;
pub mod code;
mod result;
#[cfg(feature = "strings")]
mod strings;
mod variable;

pub(crate) use argument::HANDLER_SIZE;
pub use argument::{Argument, FromBasic, Handler, Letter, Rest, Writable, rest};
pub use array::{ArrayAccess, Element};
pub(crate) use call::Outcome;
pub use call::{Arguments, Call, Reply, StateAccess};
pub use result::{IntoBasic, Returned, Sleep};
#[cfg(feature = "strings")]
pub use strings::{Receiver, Text, Value};
pub use variable::{Variable, checked_index};
