//! Sine, cosine and tangent, right to four units of the last place.

use core::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use crate::flash::rom;

pub fn sinf(angle: f32) -> f32 {
    let sine = shifted_sine(angle, 0);
    if angle < 0.0 { -sine } else { sine }
}

pub fn cosf(angle: f32) -> f32 {
    shifted_sine(angle, 1)
}

pub fn tanf(angle: f32) -> f32 {
    sinf(angle) / cosf(angle)
}

/// The sine of the angle's size, some quarter turns further on.
fn shifted_sine(angle: f32, quarters: u8) -> f32 {
    let (quarter, rest) = if angle.abs() <= FRAC_PI_4 { (0, angle.abs()) } else { nearest_quarter(angle) };
    let quarter = quarter + quarters;
    // The Taylor series from its last term: that of the sine has the odd powers, and that of the cosine the even ones.
    let (mut sum, mut power) = (1.0, 11 - quarter % 2);
    while power > 1 {
        sum = 1.0 - sum * rest * rest / f32::from(power * (power - 1));
        power -= 2;
    }
    let size = if power == 1 { sum * rest } else { sum };
    if quarter & 2 == 0 { size } else { -size }
}

/// The quarter turn that is nearest to the size of `angle`, and the angle from there.
fn nearest_quarter(angle: f32) -> (u8, f32) {
    const HALF_WORD: f32 = (1u64 << 32) as f32;
    let turns = part_of_turn(angle);
    let rest = (turns << 2).cast_signed();
    let [high, low] = [rest.unsigned_abs() >> 32, rest.unsigned_abs()].map(|half| half as u32 as f32);
    let size = (high + low / HALF_WORD) * (FRAC_PI_2 / HALF_WORD);
    ((turns >> 62) as u8 + u8::from(rest < 0), if rest < 0 { -size } else { size })
}

/// The fraction of the angle's size divided by 2π, in 64 bits. It is a long multiplication in which whole turns overflow,
/// so an angle of any size keeps its precision.
fn part_of_turn(angle: f32) -> u64 {
    let mut inverse_of_turn =
        rom!(bytes b"\x28\xbe\x60\xdb\x93\x91\x05\x4a\x7f\x09\xd5\xf4\x7d\x4d\x37\x70\x36\xd8\xa5\x66\x4f\x10\xe4\x10");
    let (mut mantissa, exponent) = (angle.to_bits() & 0x7f_ffff | 0x80_0000, (angle.to_bits() >> 23) as u8);
    // The angle is its mantissa times two to the power of `exponent - 150`.
    let (mut doublings, mut turns) = (exponent.wrapping_sub(150 - 64), 0u64);
    for _ in 0..24u8 {
        let mut bits = inverse_of_turn.take();
        for _ in 0..8u8 {
            match doublings.checked_sub(1) {
                Some(fewer) => (doublings, turns) = (fewer, turns << 1),
                None => mantissa >>= 1,
            }
            if bits & 0x80 != 0 {
                turns = turns.wrapping_add(mantissa.into());
            }
            bits <<= 1;
        }
    }
    turns
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_are_within_four_units_of_the_last_place() {
        let near_quarters = (1..2000).map(|count| (f64::from(count) * core::f64::consts::FRAC_PI_2) as f32);
        let everywhere = (0..f32::INFINITY.to_bits()).step_by(40_009).map(f32::from_bits);
        for angle in near_quarters.chain(everywhere).chain([f32::MAX]).flat_map(|angle| [angle, -angle]) {
            let found = [super::sinf(angle), super::cosf(angle), super::tanf(angle)];
            let exact = [libm::sin, libm::cos, libm::tan].map(|function| function(angle.into()) as f32);
            let is_near = |(found, exact): (&f32, f32)| {
                found.abs().to_bits().abs_diff(exact.abs().to_bits()) <= 4 && found * exact.signum() >= 0.0
            };
            assert!(found.iter().zip(exact).all(is_near), "{angle}: {found:?} instead of {exact:?}");
        }
    }
}
