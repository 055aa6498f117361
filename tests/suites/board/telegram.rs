//! What the DCF77 transmitter sends. The xtask uses this too.

/// The bits of a minute.
pub struct Telegram(pub Vec<bool>);

impl Telegram {
    /// Of Thursday, 24 December 2026.
    pub fn at(hour: u8, minute: u8) -> Self {
        let decimal = |value: u8, len: u8| (0..len).map(move |bit| (value / 10 * 16 + value % 10) >> bit & 1 != 0);
        let date = decimal(24, 6).chain(decimal(4, 3)).chain(decimal(12, 5)).chain(decimal(26, 8));
        // Bits 1 to 14 carry the weather.
        let mut bits: Vec<bool> = (0..21).map(|bit| [2, 3, 7, 11, 18, 20].contains(&bit)).collect();
        for field in [decimal(minute, 7).collect::<Vec<_>>(), decimal(hour, 6).collect(), date.collect()] {
            bits.extend(&field);
            bits.push(field.iter().filter(|&&bit| bit).count() % 2 == 1);
        }
        Self(bits)
    }

    pub fn flipped(mut self, bit: usize) -> Self {
        self.0[bit] ^= true;
        self
    }
}
