//! The keypad.

/// Contacts bounce for a few milliseconds.
const STEADY_MILLIS: u8 = 20;

/// A keypad whose keys each put another voltage on one analogue input.
#[derive(Debug)]
pub struct Ladder<'a> {
    keys: &'a [(u16, u8)],
    /// What the last reading was, and for how long it has been that.
    candidate: Option<u8>,
    millis: u8,
    is_released: bool,
}

impl<'a> Ladder<'a> {
    /// `keys` has each key's lowest reading and its ASCII code, from the highest reading down. Below them all, none is pressed.
    pub const fn new(keys: &'a [(u16, u8)]) -> Self {
        Self { keys, candidate: None, millis: 0, is_released: true }
    }

    /// Takes a reading, `millis` after the last, and gives a key once for each press. Call it every 10 ms or sooner.
    pub fn sample(&mut self, reading: u16, millis: u8) -> Option<u8> {
        let key = self.keys.iter().find(|&&(lowest, _)| reading >= lowest).map(|&(_, key)| key);
        self.millis =
            if core::mem::replace(&mut self.candidate, key) == key { self.millis.saturating_add(millis) } else { 0 };
        // On its way down, the voltage passes other keys. So none counts until all have been up.
        if self.millis >= STEADY_MILLIS && core::mem::replace(&mut self.is_released, key.is_none()) {
            key
        } else {
            None
        }
    }
}
