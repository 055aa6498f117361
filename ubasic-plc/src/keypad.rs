//! What has been typed on the keypad.

use crate::Display;

pub const ESCAPE: u8 = 27;

#[derive(Default)]
pub struct Keypad {
    /// The last key, until the script has read it.
    pub last: Option<u8>,
    pub idle_millis: u32,
    pub typed: [u8; Display::COLUMNS],
    pub len: u8,
}
