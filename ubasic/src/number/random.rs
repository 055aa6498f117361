//! The minimal standard generator of Park and Miller: one seed gives one sequence on every target.

use crate::{error::ErrorKind, number::Scalar};

/// A prime, whose bits are all ones.
pub const MODULUS: u32 = 0x7fff_ffff;
/// Each number is the last one times this, modulo that.
pub const MULTIPLIER: u32 = 16_807;

pub(crate) struct Random<S> {
    pub state: u32,
    /// Where `srand` gets a seed. Without one, the sequence just goes on.
    pub entropy: Option<fn(&mut S) -> u32>,
}

impl<S> Random<S> {
    pub const fn new() -> Self {
        #[cfg(feature = "std")]
        let entropy: Option<fn(&mut S) -> u32> =
            Some(|_| core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) as u32);
        #[cfg(not(feature = "std"))]
        let entropy = None;
        Self { state: 1, entropy }
    }

    pub fn seed(&mut self, seed: u32) {
        // 0 and the modulus would repeat for ever.
        self.state = match seed & MODULUS {
            0 | MODULUS => 1,
            seed => seed,
        };
    }

    /// A number from 0 to `highest`.
    pub fn up_to<N: Scalar>(&mut self, highest: N) -> Result<N, ErrorKind> {
        let highest = highest.to_whole().and_then(|whole| u32::try_from(whole).ok()).ok_or(ErrorKind::BadValue)?;
        N::from_whole((self.next() % (highest + 1)).cast_signed()).ok_or(ErrorKind::BadValue)
    }

    /// A float from 0 to below 1. The second of two values comes first, as a small seed makes the first one small.
    pub fn fraction<N: Scalar>(&mut self) -> Result<N, ErrorKind> {
        let bits = if N::IS_WIDE { f64::MANTISSA_DIGITS } else { f32::MANTISSA_DIGITS };
        let (low, high) = (i64::from(self.next()), i64::from(self.next()));
        N::from_long((high << 31 | low) >> (62 - bits)).divided_by(N::from_long(1 << bits))
    }

    #[inline]
    fn next(&mut self) -> u32 {
        // Carta's way to multiply modulo 2^31 - 1 needs neither 64 bits nor a division.
        let (low, high) = (MULTIPLIER * (self.state & 0xffff), MULTIPLIER * (self.state >> 16));
        let sum = low + ((high & 0x7fff) << 16) + (high >> 15);
        self.state = if sum > MODULUS { sum - MODULUS } else { sum };
        self.state
    }
}

#[cfg(test)]
mod tests {
    use super::Random;

    /// Park and Miller give this value for checking an implementation.
    #[test]
    fn the_ten_thousandth_value_is_the_published_one() {
        let mut random = Random::<()>::new();
        let last = (0..10_000).map(|_| random.up_to(i32::MAX).unwrap()).last();
        assert_eq!(last, Some(1_043_618_065));
    }
}
