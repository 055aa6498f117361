//! A board at the other end of a serial port.

mod answers;
mod first_loader;
mod port;
mod protocol;

pub use answers::{Firmware, Refusal};
pub use first_loader::FirstLoader;
pub use port::{Port, RESET, XOFF, XON};
pub use protocol::{Board, greet};
