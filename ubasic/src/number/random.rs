//! The minimal standard generator of Park and Miller: one seed gives one sequence on every target.

use crate::{
    error::ErrorKind,
    feature::{Gated, gated},
    number::Scalar,
};

/// A prime, whose bits are all ones.
pub const MODULUS: u32 = 0x7fff_ffff;
/// Each number is the last one times this, modulo that.
pub const MULTIPLIER: u32 = 16_807;

pub(crate) struct Random<S> {
    pub state: u32,
    /// Where `srand` gets a seed. Without one, the sequence just goes on.
    pub entropy: Option<fn(&mut S) -> u32>,
    /// Whether code with frames has seeded it.
    pub is_seeded: gated!(bool, "procedures"),
}

/// 0 and the modulus would repeat for ever.
#[inline(always)]
pub(crate) fn state_of(seed: u32) -> u32 {
    match seed & MODULUS {
        0 | MODULUS => 1,
        seed => seed,
    }
}

/// Seeds that are close give first numbers that are close too, and their mixtures do not. These are the last steps of
/// MurmurHash3.
pub(crate) fn mixed(seed: u32) -> u32 {
    let mut bits = seed ^ 0x9e37_79b9;
    for (shift, factor) in [(16, 0x85eb_ca6b), (13, 0xc2b2_ae35), (16, 1)] {
        bits = (bits ^ bits >> shift).wrapping_mul(factor);
    }
    bits
}

/// A whole number gives the same in each type. A float's fraction counts too.
pub(crate) fn seed_of<N: Scalar>(number: N) -> u32 {
    match number.to_whole() {
        Some(whole) => whole.cast_unsigned(),
        None if N::IS_WIDE => number.to_long_pattern() as u32 ^ mixed((number.to_long_pattern() >> 32) as u32),
        None => mixed(number.to_pattern()),
    }
}

/// Each call gives another, and so does each process.
#[cfg(feature = "std")]
pub(crate) fn from_system() -> u32 {
    core::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) as u32
}

impl<S> Random<S> {
    pub const fn new() -> Self {
        #[cfg(feature = "std")]
        let entropy: Option<fn(&mut S) -> u32> = Some(|_| from_system());
        #[cfg(not(feature = "std"))]
        let entropy = None;
        Self { state: 1, entropy, is_seeded: Gated::new(false) }
    }

    pub fn seed(&mut self, seed: u32) {
        self.state = state_of(seed);
    }

    /// A number from 0 to `highest`. The low ones are more likely, unless it `is_even`.
    #[inline]
    pub fn up_to<N: Scalar>(&mut self, highest: N, is_even: bool) -> Result<N, ErrorKind> {
        let highest = highest.to_whole().and_then(|whole| u32::try_from(whole).ok()).ok_or(ErrorKind::BadValue)?;
        let mut drawn = self.next();
        if is_even {
            // The values from 1 on give each number in turn. Those of the last, incomplete round are drawn again.
            let last = (MODULUS - 1) - (MODULUS - 1) % (highest + 1);
            while drawn > last && last != 0 {
                drawn = self.next();
            }
        }
        N::from_whole((drawn % (highest + 1)).cast_signed()).ok_or(ErrorKind::BadValue)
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
        let last = (0..10_000).map(|_| random.up_to(i32::MAX, false).unwrap()).last();
        assert_eq!(last, Some(1_043_618_065));
    }
}
