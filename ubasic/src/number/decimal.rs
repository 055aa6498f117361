//! Rounds a decimal number to the nearest float. For an `f32`, `str::parse` would bring ten kilobytes of tables.

use crate::feature::SMALL_CHIP;

/// On a small chip, a number beyond this type is only close.
#[cfg(target_pointer_width = "16")]
type Whole = u32;
#[cfg(not(target_pointer_width = "16"))]
type Whole = u128;

/// No number halfway between two `f32`s has more decimals, so of further ones it only matters whether
/// any is there. A small chip keeps what a number of nine digits above 0.000001 needs.
const PLACES: usize = if SMALL_CHIP { 16 } else { 150 };

/// The bits of an `f32`, one to round by, and one that tells whether more follow.
const BITS: u32 = f32::MANTISSA_DIGITS + 2;
/// Below this power of two, an `f32` has no further bits.
const LAST_BIT: u8 = 149;

/// The digits so far.
pub struct Decimal {
    whole: Whole,
    /// How many further digits did not fit the whole part.
    tens: u16,
    decimals: [u8; PLACES],
    places: usize,
    has_more: bool,
}

impl Decimal {
    pub(crate) fn new() -> Self {
        Self { whole: 0, tens: 0, decimals: [0; _], places: 0, has_more: false }
    }

    pub(crate) fn push(&mut self, digit: u8, is_decimal: bool) {
        if !is_decimal && self.whole <= (Whole::MAX - 9) / 10 {
            self.whole = self.whole * 10 + Whole::from(digit);
        } else if !is_decimal {
            self.tens = self.tens.saturating_add(1);
        } else if let Some(slot) = self.decimals.get_mut(self.places) {
            (*slot, self.places) = (digit, self.places + 1);
        } else {
            self.has_more |= digit != 0;
        }
    }

    /// Gives `None` if the number is too large.
    pub(crate) fn nearest(&mut self) -> Option<f32> {
        let (decimals, mut bits, mut shifts) = (self.decimals.get_mut(..self.places)?, self.whole, 0);
        // Doubling the decimals carries their bits out, one by one.
        while bits >> (BITS - 1) == 0 && shifts < LAST_BIT + 2 {
            let mut carry = 0;
            for digit in decimals.iter_mut().rev() {
                let double = *digit * 2 + carry;
                (*digit, carry) = if double < 10 { (double, 0) } else { (double - 10, 1) };
            }
            (bits, shifts) = (bits << 1 | Whole::from(carry), shifts + 1);
        }
        bits |= Whole::from(self.has_more || decimals.iter().any(|&digit| digit != 0));
        if shifts == LAST_BIT + 2 {
            // So small a number has fewer bits, which count its steps from 0. A tie goes to the even one.
            #[allow(clippy::unnecessary_cast, reason = "the type of `bits` depends on the target")]
            return Some(f32::from_bits((bits + 1 + (bits >> 2 & 1)) as u32 >> 2));
        }
        // The conversion rounds to the nearest, and lowering the exponent is exact.
        let rounded = f32::from_bits((bits as f32).to_bits() - (u32::from(shifts) << (f32::MANTISSA_DIGITS - 1)));
        Some(rounded * (0..self.tens).fold(1.0, |scale, _| scale * 10.0)).filter(|number| number.is_finite())
    }

    /// The same for an `f64`.
    #[cfg(all(feature = "float", feature = "wide-numbers"))]
    pub(crate) fn nearest_double(&self) -> Option<f64> {
        use crate::output;

        let mut text = [0; PLACES + 50];
        let mut room = text.as_mut_slice();
        let places = (0..=self.whole.checked_ilog10().unwrap_or(0)).rev();
        let whole = places.map(|place| (self.whole.checked_div(Whole::pow(10, place)).unwrap_or(0) % 10) as u8);
        let decimals = self.decimals.iter().take(self.places).copied().chain([self.has_more.into()]);
        let decimals = decimals.take_while(|_| self.tens == 0).map(|digit| b'0' + digit);
        let mut numeral = whole.map(|digit| b'0' + digit).chain([b'.']).chain(decimals).chain([b'e']);
        numeral.try_for_each(|byte| output::byte(&mut room, byte)).ok()?;
        output::unsigned_32(&mut room, self.tens.into()).ok()?;
        super::shortest::parse(text.split(|&byte| byte == 0).next()?).filter(|number: &f64| number.is_finite())
    }
}
