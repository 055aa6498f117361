//! Drivers for the devices of pahlbasic's board, over `embedded-hal`. `examples/firmware/pahl` makes a
//! [`Controller`](crate::Controller) of them.
//!
//! None waits without a limit. They have run only against simulated devices.

mod dcf77;
mod ds18s20;
mod hd44780;
mod ladder;
mod pulses;
mod spi_eeprom;

pub use dcf77::Dcf77;
pub use ds18s20::Ds18s20;
pub use hd44780::Hd44780;
pub use ladder::Ladder;
pub use pulses::Pulses;
pub use spi_eeprom::SpiEeprom;

/// What a pin or a bus has failed with means nothing to a script.
fn unusable<E>(_: E) -> ubasic::ErrorKind {
    ubasic::ErrorKind::NoDevice
}
