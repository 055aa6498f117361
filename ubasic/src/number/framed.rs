//! How code with frames computes and reads numbers. The VM and the compiler, which folds constants, both use this.

use super::{Arithmetic, Excess, Scalar, compute, digit_value, radix_of_prefix};
use crate::{
    bytecode::{
        Maths, Op,
        framed::{Edition, FramedOp},
    },
    error::ErrorKind,
};

/// Whether it is `REMAINDER` or `WHOLE_DIVIDE` of floats.
#[inline(always)]
pub(crate) fn divides_floats<N: Scalar>(op: Op) -> bool {
    let op = op.0 & !Op::WITH_CONSTANT;
    !N::IS_WHOLE && (op == Op::REMAINDER.0 || op == FramedOp::WHOLE_DIVIDE.0)
}

/// Any arithmetic opcode.
pub(crate) fn operate_in<A: Arithmetic>(
    edition: Edition,
    op: Op,
    x: A::Number,
    y: A::Number,
) -> Result<A::Number, ErrorKind> {
    if !divides_floats::<A::Number>(op) {
        return operate::<A>(op, x, y);
    }
    let whole = if edition == Edition::First { A::Number::to_nearest } else { A::Number::to_exact };
    match whole(x).zip(whole(y)) {
        Some((x, y)) => divide_whole(op, x, y),
        None if edition == Edition::First => Err(ErrorKind::Overflow),
        None => divide_fractions(op, x, y),
    }
}

/// What both editions make of floats that are whole.
#[inline(always)]
pub(crate) fn divide_whole<N: Scalar>(op: Op, x: i64, y: i64) -> Result<N, ErrorKind> {
    Ok(N::from_long(match op.0 & !Op::WITH_CONSTANT {
        _ if y == 0 => return Err(ErrorKind::DivisionByZero),
        op if op == Op::REMAINDER.0 => x.wrapping_rem(y),
        _ => x.checked_div(y).ok_or(ErrorKind::Overflow)?,
    }))
}

fn divide_fractions<N: Scalar>(op: Op, x: N, y: N) -> Result<N, ErrorKind> {
    let quotient = x.divided_by(y);
    if op.0 & !Op::WITH_CONSTANT != Op::REMAINDER.0 || y == N::ZERO {
        return quotient?.maths(Maths::Truncate)?.plus(N::ZERO);
    }
    // `1 / 0.1` is 10, although 0.1 is a little more than a tenth. So nothing is left, and not nearly 0.1.
    let (rest, size) = (x.remainder(y)?, |number: N| if number < N::ZERO { number.negated() } else { number });
    // A large quotient is whole only for want of digits.
    let largest = if N::IS_WIDE { i32::MAX.unsigned_abs() } else { 1 << 16 };
    let is_small_and_whole = |quotient: N| quotient.to_whole().is_some_and(|whole| whole.unsigned_abs() < largest);
    let is_rounded_up = quotient.is_ok_and(is_small_and_whole) && size(rest) > size(y).minus(size(rest))?;
    if is_rounded_up { Ok(N::ZERO) } else { rest.plus(N::ZERO) }
}

/// The arithmetic opcodes, but for those that [divide floats](divides_floats). Those on bits round a float first, and
/// work on 64 bits.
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
            N::from_digits(self.digits)?
        } else {
            let longer = |value: N, &byte| value.with_digit(self.radix, digit_value(byte));
            excess.fit(self.digits.iter().try_fold(N::ZERO, longer).or(excess.beyond_unsigned())?, is_negated)?
        };
        Some(if is_negated { size.negated() } else { size })
    }

    /// The same, and also `None` for a whole number that a float would round and then print in full.
    #[cfg(feature = "alloc")]
    pub fn exact_value<N: Scalar>(&self, excess: Excess, is_negated: bool) -> Option<N> {
        if N::IS_WHOLE || self.has_fraction() {
            return self.value(excess, is_negated);
        } else if self.radix != 10 {
            return self.float_of_bits(is_negated);
        }
        let (value, mut printed) = (self.value::<N>(excess, is_negated)?, [0; 32]);
        value.print_exactly(&mut printed.as_mut_slice(), true).ok()?;
        let is_start = |byte: &&u8| matches!(byte, b'-' | b'0');
        let digits = printed.iter().skip_while(is_start).take_while(|&&byte| byte != 0);
        (printed.contains(&b'e') || digits.eq(self.digits.iter().skip_while(is_start))).then_some(value)
    }

    /// Takes digits that are not decimal for the 64 bits of an integer, which the float must hold exactly.
    fn float_of_bits<N: Scalar>(&self, is_negated: bool) -> Option<N> {
        let longer =
            |bits: u64, &byte| bits.checked_mul(self.radix.into()).map(|bits| bits | u64::from(digit_value(byte)));
        let whole = self.digits.iter().try_fold(0, longer)?.cast_signed();
        let size = Some(N::from_long(whole)).filter(|&size| whole == i64::MIN || size.to_nearest() == Some(whole))?;
        Some(if is_negated { size.negated() } else { size })
    }
}

/// What a text starts with, after any blanks.
pub(crate) struct Signed<'a> {
    pub numeral: Numeral<'a>,
    is_negated: bool,
    pub rest: &'a [u8],
}

impl<'a> Signed<'a> {
    pub fn at_start(text: &'a [u8], with_fraction: bool) -> Self {
        let (is_negated, text) = match text.trim_ascii_start() {
            [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
            text => (false, text),
        };
        let numeral = Numeral::at_start(text, with_fraction);
        Self { numeral, is_negated, rest: text.get(numeral.len..).unwrap_or_default() }
    }

    /// It is 0 if there is no number, and `None` if that is too large. Digits that are not decimal may count `as_bits`.
    pub fn value<A: Arithmetic>(&self, as_bits: bool) -> Option<A::Number> {
        match as_bits && !A::Number::IS_WHOLE && self.numeral.radix != 10 {
            true => self.numeral.float_of_bits(self.is_negated),
            false => self.numeral.value(A::EXCESS, self.is_negated),
        }
    }
}
