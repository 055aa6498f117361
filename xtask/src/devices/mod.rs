//! Models of devices, at the level of pins and timing. Each is as slow and as unforgiving as its datasheet allows.

mod dcf77;
mod ds18s20;
mod hd44780;
mod ladder;
mod sd_card;
mod signals;
mod spi_eeprom;

pub use dcf77::Dcf77;
pub use ds18s20::Ds18s20;
pub use hd44780::Hd44780;
pub use ladder::Ladder;
pub use sd_card::SdCard;
pub use signals::Signals;
pub use spi_eeprom::SpiEeprom;
