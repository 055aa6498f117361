//! Converts between floats and decimal digits, exactly. `core` has kilobytes of tables for that, which an AVR copies to RAM, and
//! prints only through `core::fmt`.

use core::cmp::Ordering;

use embedded_io::Write;

use crate::{error::ErrorKind, output};

/// A float, as its bits without the sign.
pub trait Float: Copy {
    /// Room for the ratio of the largest or the smallest one to 1, and a few bits more.
    type Bytes: Copy + AsRef<[u8]> + AsMut<[u8]>;
    const ZEROS: Self::Bytes;
    const FRACTION_BITS: u32;
    /// The power of two that the smallest one is.
    const LEAST_EXPONENT: i16;
    const INFINITE: u64;

    fn size_bits(self) -> u64;
    fn of_bits(bits: u64) -> Self;
}

macro_rules! float {
    ($type:ident, $bytes:literal) => {
        impl Float for $type {
            type Bytes = [u8; $bytes];
            const ZEROS: Self::Bytes = [0; _];
            const FRACTION_BITS: u32 = Self::MANTISSA_DIGITS - 1;
            const LEAST_EXPONENT: i16 = (Self::MIN_EXP - Self::MANTISSA_DIGITS as i32) as i16;
            const INFINITE: u64 = Self::INFINITY.to_bits() as _;

            fn size_bits(self) -> u64 {
                self.abs().to_bits() as _
            }

            fn of_bits(bits: u64) -> Self {
                Self::from_bits(bits as _)
            }
        }
    };
}

float!(f32, 20);
float!(f64, 136);

/// Whole numbers of one length, lowest byte first.
mod whole {
    use super::Ordering;

    #[inline(never)]
    pub fn multiply(number: &mut [u8], factor: u8) {
        number.iter_mut().fold(0, |carry, byte| {
            let [low, high] = (u16::from(*byte) * u16::from(factor) + u16::from(carry)).to_le_bytes();
            *byte = low;
            high
        });
    }

    #[inline(never)]
    pub fn subtract(number: &mut [u8], other: &[u8]) {
        number.iter_mut().zip(other).fold(false, |borrow, (byte, &other)| {
            let next;
            (*byte, next) = byte.borrowing_sub(other, borrow);
            next
        });
    }

    #[inline(never)]
    pub fn compare(number: &[u8], other: &[u8]) -> Ordering {
        number
            .iter()
            .zip(other)
            .rev()
            .find(|(own, other)| own != other)
            .map_or(Ordering::Equal, |(own, other)| own.cmp(other))
    }

    /// Makes zeros `value` times a power of two.
    #[inline(never)]
    pub fn set(number: &mut [u8], value: u64, power: u16) {
        number.iter_mut().skip(usize::from(power / 8)).zip(&value.to_le_bytes()).for_each(|(slot, &byte)| *slot = byte);
        multiply(number, 1 << (power % 8));
    }
}

/// The digits of a number above 0, which is `rest / scale` times ten to the power of `tens`.
struct Expansion<F: Float> {
    rest: F::Bytes,
    scale: F::Bytes,
    /// A quarter of the step to the next float, on the same scale.
    quarter: F::Bytes,
    tens: i16,
}

impl<F: Float> Expansion<F> {
    /// Of the float with these bits, and so many quarters of the step to the next.
    #[inline(never)]
    fn new(bits: u64, quarters: u8) -> Self {
        let biased = ((bits >> F::FRACTION_BITS) as i16).max(1) - 1;
        let (mantissa, power) = (bits - ((biased as u64) << F::FRACTION_BITS), biased + F::LEAST_EXPONENT - 2);
        let mut this = Self { rest: F::ZEROS, scale: F::ZEROS, quarter: F::ZEROS, tens: 0 };
        whole::set(this.rest.as_mut(), mantissa << 2 | u64::from(quarters), power.max(0).unsigned_abs());
        whole::set(this.quarter.as_mut(), 1, power.max(0).unsigned_abs());
        whole::set(this.scale.as_mut(), 1, power.min(0).unsigned_abs());
        while this.rest_to_scale().is_lt() {
            this.shift();
            this.tens -= 1;
        }
        while this.rest_to_scale().is_ge() {
            whole::multiply(this.scale.as_mut(), 10);
            this.tens += 1;
        }
        this
    }

    fn rest_to_scale(&self) -> Ordering {
        whole::compare(self.rest.as_ref(), self.scale.as_ref())
    }

    fn shift(&mut self) {
        whole::multiply(self.rest.as_mut(), 10);
        whole::multiply(self.quarter.as_mut(), 10);
    }

    /// The first is not 0.
    #[inline(never)]
    fn next_digit(&mut self) -> u8 {
        self.shift();
        let mut digit = 0;
        while self.rest_to_scale().is_ge() {
            whole::subtract(self.rest.as_mut(), self.scale.as_ref());
            digit += 1;
        }
        digit
    }

    /// Whether the digits so far read back as the float: as they are, or `Some(true)` if the last is raised.
    #[inline(never)]
    fn rounding(&self, bits: u64) -> Option<bool> {
        let is_within = |distance: &F::Bytes, quarters| {
            let mut reach = self.quarter;
            whole::multiply(reach.as_mut(), quarters);
            // A number halfway between two floats is read as the even one.
            whole::compare(distance.as_ref(), reach.as_ref()).then(if bits & 1 == 0 {
                Ordering::Less
            } else {
                Ordering::Greater
            })
        };
        let mut missing = self.scale;
        whole::subtract(missing.as_mut(), self.rest.as_ref());
        // Below a power of two, floats are twice as close.
        let is_power = bits << (u64::BITS - F::FRACTION_BITS) == 0;
        match (is_within(&self.rest, 2 - u8::from(is_power)).is_lt(), is_within(&missing, 2).is_lt()) {
            (true, true) => Some(whole::compare(self.rest.as_ref(), missing.as_ref()).is_ge()),
            (false, false) => None,
            (_, is_raised) => Some(is_raised),
        }
    }
}

/// Prints the size of a finite number other than 0, as `{}` or as `{:e}` would.
pub fn print_shortest<F: Float>(number: F, has_exponent: bool, output: &mut impl Write) -> Result<(), ErrorKind> {
    let (mut digits, mut len) = ([b'0'; 17], 0);
    let mut expansion = Expansion::<F>::new(number.size_bits(), 0);
    for slot in &mut digits {
        (*slot, len) = (b'0' + expansion.next_digit(), len + 1);
        if let Some(is_raised) = expansion.rounding(number.size_bits()) {
            *slot += u8::from(is_raised);
            break;
        }
    }
    // Only a first digit can be raised from 9: with a later one, the digits before would have done.
    if digits[0] > b'9' {
        (digits[0], expansion.tens) = (b'1', expansion.tens + 1);
    }
    let point = if has_exponent { 1 } else { expansion.tens };
    for place in (point - 1).min(0)..point.max(len) {
        if place == point {
            output::byte(output, b'.')?;
        }
        output::byte(output, digits.get(usize::from(place.cast_unsigned())).copied().unwrap_or(b'0'))?;
    }
    if has_exponent {
        output::byte(output, b'e')?;
        if expansion.tens < 1 {
            output::byte(output, b'-')?;
        }
        output::unsigned_32(output, (expansion.tens - 1).unsigned_abs().into())?;
    }
    Ok(())
}

/// The float that is nearest to digits with perhaps a point and an exponent, as `str::parse` gives it.
pub fn parse<F: Float>(text: &[u8]) -> F {
    let (numeral, exponent) =
        text.split_at_checked(text.iter().take_while(|&&byte| byte <= b'9').count()).unwrap_or_default();
    let longer = |value: i16, byte: &u8| value.min(3000) * 10 + i16::from(byte & 15);
    let size = exponent.iter().filter(|byte| byte.is_ascii_digit()).fold(0, longer);
    let digits = numeral.iter().filter(|&&byte| byte != b'.').map(|byte| byte & 15);
    let (wholes, zeros) = (
        numeral.iter().take_while(|&&byte| byte != b'.').count(),
        digits.clone().take_while(|&digit| digit == 0).count(),
    );
    let tens = (wholes as i16).saturating_sub(zeros as i16).saturating_add(if exponent.get(1) == Some(&b'-') {
        -size
    } else {
        size
    });
    let digits = digits.skip(zeros);
    // The answer is the first float whose midpoint to the next the number does not pass.
    let (mut low, mut high) = (0, if digits.clone().next().is_some() { F::INFINITE } else { 0 });
    while low < high {
        let (middle, mut digits) = ((low + high) / 2, digits.clone());
        let mut midpoint = Expansion::<F>::new(middle, 2);
        let mut order = tens.cmp(&midpoint.tens);
        while order.is_eq()
            && let Some(digit) = digits.next()
        {
            order = digit.cmp(&midpoint.next_digit());
        }
        let is_tie = midpoint.rest.as_ref().iter().all(|&byte| byte == 0);
        if order.is_gt() || order.is_eq() && is_tie && middle & 1 == 1 { low = middle + 1 } else { high = middle }
    }
    F::of_bits(low)
}

#[cfg(test)]
mod tests {
    use std::{format, string::String, vec::Vec};

    use super::*;

    /// Each power of two and of ten with its neighbours, and floats all over the range.
    macro_rules! agrees_with_core {
        ($type:ident, $count:literal) => {{
            let twos = (0..$type::INFINITE >> $type::FRACTION_BITS).step_by(size_of::<$type>() / 8 * 30 + 1);
            let tens = (-323..309)
                .step_by(size_of::<$type>() / 8 * 10 + 1)
                .map(|tens| format!("1e{tens}").parse::<$type>().unwrap().size_bits());
            let edges = twos.map(|biased| biased << $type::FRACTION_BITS).chain(tens).chain([$type::INFINITE]);
            let everywhere = (1..$count).map(|index| index * ($type::INFINITE / $count) + index * index);
            for bits in edges.flat_map(|bits| [bits.wrapping_sub(1), bits, bits + 1]).chain(everywhere) {
                if !(1..$type::INFINITE).contains(&bits) {
                    continue;
                }
                let number = $type::of_bits(bits);
                for (has_exponent, wanted) in [(false, format!("{number}")), (true, format!("{number:e}"))] {
                    let mut printed = [0; 400];
                    print_shortest(number, has_exponent, &mut printed.as_mut_slice()).unwrap();
                    assert_eq!(str::from_utf8(&printed).unwrap().trim_end_matches('\0'), wanted);
                    assert_eq!(parse::<$type>(wanted.as_bytes()), number);
                }
            }
        }};
    }

    #[test]
    fn floats_are_printed_and_read_back_as_by_core() {
        agrees_with_core!(f32, 1500);
        agrees_with_core!(f64, 40);
    }

    #[test]
    fn ties_and_the_ends_of_the_range_are_read_as_by_core() {
        let midpoint = |bits: u32| f64::from(f32::from_bits(bits)).midpoint(f32::from_bits(bits + 1).into());
        let ties =
            [0, 1, 0x7f_ffff, 0x3f80_0000, 0x3f80_0001, 0x7f7f_fffe].map(|bits| format!("{:.160}", midpoint(bits)));
        let others = "0 0.0e9 .5 5. 007.2500 1E3 1e+38 4e38 340282356779733661637539395458142568448 1e99999999 1e-99999999 0.001e-43";
        let texts: Vec<String> = ties
            .iter()
            .flat_map(|tie| [tie.clone(), format!("{tie}1")])
            .chain(others.split(' ').map(String::from))
            .collect();
        for text in texts {
            assert_eq!(Ok(parse::<f32>(text.as_bytes())), text.parse(), "{text}");
            assert_eq!(Ok(parse::<f64>(text.as_bytes())), text.parse(), "{text}");
        }
    }
}
