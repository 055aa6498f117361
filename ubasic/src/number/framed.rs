//! How code with frames computes and reads numbers. The VM and the compiler, which folds constants, both use this.

use super::{Arithmetic, Excess, Scalar, compute, digit_value, radix_of_prefix};
use crate::{
    bytecode::{Op, framed::FramedOp},
    error::ErrorKind,
};

/// The arithmetic opcodes. Those for whole numbers round a float first, and work on 64 bits.
#[inline(always)]
pub(crate) fn operate<A: Arithmetic>(op: Op, x: A::Number, y: A::Number) -> Result<A::Number, ErrorKind> {
    if op.0 < Op::SUBTRACT.0 {
        return A::add(x, y);
    } else if op.0 < Op::MULTIPLY.0 {
        return A::sub(x, y);
    } else if op.0 < Op::REMAINDER.0 || A::Number::IS_WHOLE {
        return compute::<A>(op, x, y);
    }
    let (Some(x), Some(y)) = (x.to_nearest(), y.to_nearest()) else { return Err(ErrorKind::Overflow) };
    let count = u32::try_from(y).unwrap_or(u32::MAX);
    Ok(A::Number::from_long(match Op(op.0 & !Op::WITH_CONSTANT) {
        Op::AND => x & y,
        Op::OR => x | y,
        Op::XOR => x ^ y,
        Op::SHIFT_LEFT => x.unbounded_shl(count),
        Op::SHIFT_RIGHT => x.unbounded_shr(count),
        _ if y == 0 => return Err(ErrorKind::DivisionByZero),
        Op::REMAINDER => x.wrapping_rem(y),
        op if op == FramedOp::WHOLE_DIVIDE.op() => x.checked_div(y).ok_or(ErrorKind::Overflow)?,
        _ => return Err(ErrorKind::ImageDamaged),
    }))
}

/// Among integers, a negative power is the division that it stands for.
pub(crate) fn power<A: Arithmetic>(mut base: A::Number, mut exponent: A::Number) -> Result<A::Number, ErrorKind> {
    if !A::Number::IS_WHOLE {
        return base.power(exponent);
    }
    let (zero, one) = (A::Number::ZERO, A::Number::from_short(1));
    if exponent < zero {
        // The reciprocal is 1, 0 or -1, so it only matters whether the exponent is odd.
        (base, exponent) = (A::div(one, base)?, exponent.bit_and(one).bit_or(A::Number::from_short(2)));
    }
    let mut result = one;
    loop {
        if exponent.bit_and(one) != zero {
            result = A::mul(result, base)?;
        }
        exponent = exponent.shifted_right(one)?;
        if exponent == zero {
            return Ok(result);
        }
        base = A::mul(base, base)?;
    }
}

/// A number without a sign, as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    /// Without the mark of the radix.
    digits: &'a [u8],
    pub radix: u8,
    /// With that mark. It is 0 if there is no number.
    pub len: usize,
}

impl<'a> Numeral<'a> {
    /// The one that `text` starts with. A point and an exponent belong to it only `with_fraction`.
    pub fn at_start(text: &'a [u8], with_fraction: bool) -> Self {
        let byte = |offset: usize| text.get(offset).copied().unwrap_or(0);
        let end_of_digits = |mut offset: usize, radix: u8| {
            while digit_value(byte(offset)) < radix {
                offset += 1;
            }
            offset
        };
        let marked = match byte(0) {
            b'0' => radix_of_prefix(byte(1)),
            b'&' if byte(1) | 0x20 == b'h' => 16,
            _ => 0,
        };
        let (start, radix) = if digit_value(byte(2)) < marked { (2, marked) } else { (0, 10) };
        let mut len = end_of_digits(start, radix);
        if with_fraction && radix == 10 {
            if byte(len) == b'.' && (len > 0 || byte(1).is_ascii_digit()) {
                len = end_of_digits(len + 1, 10);
            }
            let exponent = len + 1 + usize::from(matches!(byte(len + 1), b'+' | b'-'));
            if len > 0 && byte(len) | 0x20 == b'e' && byte(exponent).is_ascii_digit() {
                len = end_of_digits(exponent, 10);
            }
        }
        Self { digits: text.get(start..len).unwrap_or_default(), radix, len }
    }

    /// Whether it has a point or an exponent.
    pub fn has_fraction(&self) -> bool {
        self.digits.iter().any(|&byte| digit_value(byte) >= self.radix)
    }

    /// Gives `None` if it is too large.
    pub fn value<N: Scalar>(&self, excess: Excess, is_negated: bool) -> Option<N> {
        let excess = if self.radix == 10 { excess } else { Excess::Wraps };
        let size = if !N::IS_WHOLE && self.radix == 10 && self.len > 0 {
            N::from_digits(str::from_utf8(self.digits).ok()?)?
        } else {
            let longer = |value: N, &byte| value.with_digit(self.radix, digit_value(byte));
            excess.fit(self.digits.iter().try_fold(N::ZERO, longer).or(excess.beyond_unsigned())?, is_negated)?
        };
        Some(if is_negated { size.negated() } else { size })
    }
}

/// The number that `text` starts with, after any blanks; or 0. It is `None` if too large. Also gives what follows it.
pub(crate) fn read<A: Arithmetic>(text: &[u8]) -> (Option<A::Number>, &[u8]) {
    let (is_negated, text) = match text.trim_ascii_start() {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        text => (false, text),
    };
    let numeral = Numeral::at_start(text, !A::Number::IS_WHOLE);
    (numeral.value(A::EXCESS, is_negated), text.get(numeral.len..).unwrap_or_default())
}
