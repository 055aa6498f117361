//! Carries values between scripts and the host's functions and variables.

mod argument;
mod array;
mod call;
pub mod code;
#[cfg(engine)]
pub(crate) mod datum;
#[cfg(feature = "external-words")]
mod external;
mod result;
#[cfg(feature = "strings")]
mod strings;
#[cfg(engine)]
pub(crate) mod supervisor;
mod variable;

pub(crate) use argument::HANDLER_SIZE;
pub use argument::{Argument, FromBasic, Handler, Letter, Rest, Writable, rest};
pub use array::{ArrayAccess, Element};
pub(crate) use call::Outcome;
pub use call::{Arguments, Call, Reply, StateAccess};
pub use result::{Given, IntoBasic, Returned, Sleep, Ticks, Unsourced};
#[cfg(feature = "strings")]
pub use strings::{Receiver, Text, Value};
#[cfg(engine)]
pub(crate) use supervisor::Supervisor;
pub use variable::{Variable, checked_index};
