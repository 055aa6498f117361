//! A board at the other end of a serial port.

mod first_loader;
mod port;
mod protocol;

pub use first_loader::FirstLoader;
pub use port::{Port, RESET, XOFF, XON};
pub use protocol::{Board, Firmware, Refusal, greet};
