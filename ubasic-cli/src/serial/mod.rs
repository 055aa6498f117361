//! A board at the other end of a serial port.

mod answers;
mod port;
mod protocol;

pub use answers::{Firmware, Refusal};
pub use port::{Port, XOFF, XON};
pub use protocol::greet;
