//! Square roots, which are exact, and powers. A power is right to two units of the last place, and a further one for each 16
//! of the exponent. That is a sixteenth of what the last place of the base is worth.

const POINT: u32 = 28;
const ONE: u32 = 1 << POINT;

/// A positive number with five bits more than an `f32`: `digits`, from 1 to 2, times two to the power of `exponent`.
/// Where bits are lost, the last is set, so that rounding to an `f32` does not take it for a tie.
#[derive(Clone, Copy)]
struct Wide {
    digits: u32,
    exponent: i16,
}

impl Wide {
    fn of(value: f32) -> Self {
        let (fraction, exponent) = ((value.to_bits() & 0x7f_ffff) << 5, i16::from((value.to_bits() >> 23) as u8));
        let mut wide = Self { digits: fraction | if exponent == 0 { 0 } else { ONE }, exponent: exponent.max(1) - 127 };
        while (1..ONE).contains(&wide.digits) {
            wide = Self { digits: wide.digits << 1, exponent: wide.exponent - 1 };
        }
        wide
    }

    /// The number as an `f32`, or one divided by it.
    fn narrow(self, is_inverted: bool) -> f32 {
        let digits = self.digits as f32 / ONE as f32;
        let factor = if (self.exponent < 0) == is_inverted { 2.0 } else { 0.5 };
        (0..self.exponent.unsigned_abs().min(300))
            .fold(if is_inverted { 1.0 / digits } else { digits }, |value, _| value * factor)
    }

    fn multiply(&mut self, other: Self) {
        let (mut bits, mut product, mut lost) = (other.digits, 0, 0);
        while bits > 0 {
            (product, lost) = (product >> 1, lost | product & 1);
            if bits & 1 != 0 {
                product += self.digits;
            }
            bits >>= 1;
        }
        self.exponent = self.exponent.saturating_add(other.exponent);
        if product >= 2 * ONE {
            (product, lost, self.exponent) = (product >> 1, lost | product & 1, self.exponent.saturating_add(1));
        }
        self.digits = product | lost;
    }

    /// Digit by digit, as on paper.
    fn take_root(&mut self) {
        let (mut rest, mut root, mut bit) =
            (if self.exponent & 1 == 0 { self.digits } else { 2 * self.digits }, 0, ONE);
        while bit > 0 {
            if let Some(less) = rest.checked_sub(2 * root + bit) {
                (rest, root) = (less, root + bit);
            }
            (rest, bit) = (rest << 1, bit >> 1);
        }
        *self = Self { digits: root | u32::from(rest > 0), exponent: self.exponent >> 1 };
    }
}

pub fn sqrtf(value: f32) -> f32 {
    powf(value, 0.5)
}

/// The exponent's whole bits stand for squares of the base, and those of its fraction for roots.
pub fn powf(base: f32, exponent: f32) -> f32 {
    // From 2^24 on, every `f32` is even. From 2^31 on, only a base of 1 has a power that is in range.
    let mut whole = (exponent.abs() as u32).min(1 << 31);
    let mut fraction = if whole < 1 << 24 { exponent.abs() - whole as f32 } else { 0.0 };
    let sign = if base < 0.0 && whole & 1 != 0 { -1.0 } else { 1.0 };
    if base == 0.0 && exponent != 0.0 {
        return if exponent < 0.0 { f32::INFINITY } else { 0.0 };
    } else if base < 0.0 && fraction > 0.0 {
        return f32::NAN;
    }
    let (mut power, mut square) = (Wide { digits: ONE, exponent: 0 }, Wide::of(base));
    let mut root = square;
    while whole > 0 {
        if whole & 1 != 0 {
            power.multiply(square);
        }
        square.multiply(square);
        whole >>= 1;
    }
    while fraction > 0.0 {
        root.take_root();
        fraction += fraction;
        if fraction >= 1.0 {
            power.multiply(root);
            fraction -= 1.0;
        }
    }
    sign * power.narrow(exponent < 0.0)
}

#[cfg(test)]
mod tests {
    use super::{powf, sqrtf};

    fn everywhere(step: usize) -> impl Iterator<Item = f32> + Clone {
        (0..f32::INFINITY.to_bits()).step_by(step).map(f32::from_bits).chain([f32::MAX, 1.0, 2.0, 10.0])
    }

    #[test]
    fn a_root_is_exact() {
        for value in (0..5000u32).map(|root| (root * root) as f32).chain(everywhere(10_007)) {
            assert_eq!(sqrtf(value), libm::sqrtf(value), "of {value}");
        }
        assert!(sqrtf(-1.0).is_nan());
    }

    #[test]
    fn a_whole_power_that_fits_is_exact() {
        for (base, exponent) in (-40..40i64).flat_map(|base| (0..24).map(move |exponent| (base, exponent))) {
            if let Some(power) = base.checked_pow(exponent).filter(|power| power.unsigned_abs() < 1 << 24) {
                assert_eq!(powf(base as f32, exponent as f32), power as f32);
            }
        }
    }

    #[test]
    fn any_power_is_near() {
        let usual = (1..200u8).map(|count| f32::from(count) / 12.0);
        let values = everywhere(9_000_011).chain(usual).flat_map(|value| [value, -value]);
        for (base, exponent) in
            values.clone().flat_map(|base| values.clone().step_by(3).map(move |exponent| (base, exponent)))
        {
            let (found, exact) = (powf(base, exponent), libm::pow(base.into(), exponent.into()) as f32);
            let units = if found == exact { 0 } else { found.to_bits().abs_diff(exact.to_bits()) };
            let allowed = if exact.is_normal() { 2.0 + exponent.abs().min(1e6) / 16.0 } else { 2.0 };
            let is_refused = !found.is_finite() && !exact.is_finite() && found.is_nan() == exact.is_nan();
            assert!(is_refused || units as f32 <= allowed, "{base} ^ {exponent} gives {found} for {exact}");
        }
    }
}
