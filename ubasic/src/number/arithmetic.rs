//! Operator policies.

use core::marker::PhantomData;

use super::{Number, Scalar};
use crate::{bytecode::Op, error::ErrorKind, feature::Feature};

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident => $default:ident,)*) => {$(
        $(#[$doc])*
        #[inline]
        fn $name(left: Self::Number, right: Self::Number) -> Result<Self::Number, ErrorKind> {
            left.$default(right)
        }
    )*};
}

/// A number type, and what the operators do with it.
///
/// The integers wrap. [`Checked`] and [`Saturating`] do as their names say. For a policy of your
/// own, replace any of the methods; the others wrap. The choice is made at compile time and costs
/// nothing.
///
/// ```
/// use ubasic::{Arithmetic, Builder, ErrorKind};
///
/// /// Division by zero gives 0.
/// struct Forgiving;
///
/// impl Arithmetic for Forgiving {
///     type Number = i32;
///
///     fn div(left: i32, right: i32) -> Result<i32, ErrorKind> {
///         Ok(left.checked_div(right).unwrap_or(0))
///     }
/// }
///
/// let builder = Builder::<Forgiving>::new();
/// ```
pub trait Arithmetic {
    /// The type of the script's variables.
    type Number: Number;

    #[doc(hidden)]
    const EXCESS: Excess = Excess::Wraps;
    #[doc(hidden)]
    const POLICY: Policy = Policy::Own;

    operators! {
        /// `left + right`. With `*`, it gets a constant on the right, wherever that was written.
        /// An index such as `a(i + 1)` may be added without it.
        add => plus,
        /// `left - right`. `not(x)` is `-1 - x`.
        sub => minus,
        /// `left * right`. A minus sign, and `abs` of a negative number, multiply by -1.
        mul => times,
        /// `left / right`, which truncates.
        div => divided_by,
        /// `left % right`, which has the sign of `left`.
        rem => modulo,
        /// `left shl right`. A count that is negative or too large shifts every bit out.
        shl => shifted_left,
        /// `left shr right`, which keeps the sign.
        shr => shifted_right,
    }
}

/// The operators other than `+` and `-`.
#[inline]
pub(crate) fn compute<A: Arithmetic>(op: Op, x: A::Number, y: A::Number) -> Result<A::Number, ErrorKind> {
    match Op(op.0 & !Op::WITH_CONSTANT) {
        Op::MULTIPLY => A::mul(x, y),
        Op::DIVIDE => A::div(x, y),
        Op::REMAINDER => A::rem(x, y),
        Op::AND => Ok(x.bit_and(y)),
        Op::OR => Ok(x.bit_or(y)),
        Op::XOR if Feature::Xor.is_on() => Ok(x.bit_xor(y)),
        Op::SHIFT_LEFT if Feature::Shifts.is_on() => A::shl(x, y),
        Op::SHIFT_RIGHT if Feature::Shifts.is_on() => A::shr(x, y),
        _ => Err(ErrorKind::ImageDamaged),
    }
}

/// What a faster back end may assume of the operators.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Policy {
    /// They are those of the number type itself.
    Plain,
    /// They differ from those only where a result does not fit.
    PlainWithinRange,
    /// Nothing, as they are the host's.
    Own,
}

/// What becomes of a number that is written in decimal and is beyond the signed range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Excess {
    /// Within the unsigned range it is a bit pattern.
    Wraps,
    Fails,
    Saturates,
}

impl Excess {
    /// What to negate, if `is_negated`, in place of `digits`, which has been read as an unsigned number.
    pub(crate) fn fit<N: Scalar>(self, digits: N, is_negated: bool) -> Option<N> {
        // The lowest number is its own negation.
        let lowest = 1 << (8 * size_of::<N>() - 1);
        let nearest = N::from_long_pattern(lowest - u64::from(!is_negated));
        match self {
            _ if !N::IS_WHOLE || digits >= N::ZERO => Some(digits),
            Self::Saturates => Some(nearest),
            Self::Fails if nearest != digits => None,
            _ => Some(digits),
        }
    }

    /// What stands for digits beyond even the unsigned range, if they can still be fitted.
    pub(crate) fn beyond_unsigned<N: Scalar>(self) -> Option<N> {
        (self == Self::Saturates).then(|| N::from_short(-1))
    }
}

/// Arithmetic in which a result that does not fit is error 34, and a decimal literal that does not fit
/// is error 27. Shifts still drop bits, and `0xffff` is still a bit pattern.
#[derive(Debug)]
pub struct Checked<N>(PhantomData<N>);

/// Arithmetic in which a result or a decimal literal that does not fit becomes the nearest that does.
/// Shifts still drop bits, and `0xffff` is still a bit pattern.
#[derive(Debug)]
pub struct Saturating<N>(PhantomData<N>);

macro_rules! policy {
    ($policy:ident<$type:ty>, $excess:ident, $finish:expr, $add:ident, $sub:ident, $mul:ident, $div:ident) => {
        impl Arithmetic for $policy<$type> {
            type Number = $type;
            const EXCESS: Excess = Excess::$excess;
            const POLICY: Policy = Policy::PlainWithinRange;

            fn add(left: $type, right: $type) -> Result<$type, ErrorKind> {
                $finish(left.$add(right))
            }

            fn sub(left: $type, right: $type) -> Result<$type, ErrorKind> {
                $finish(left.$sub(right))
            }

            #[inline]
            fn mul(left: $type, right: $type) -> Result<$type, ErrorKind> {
                $finish(left.$mul(right))
            }

            #[inline]
            fn div(left: $type, right: $type) -> Result<$type, ErrorKind> {
                if right == 0 { Err(ErrorKind::DivisionByZero) } else { $finish(left.$div(right)) }
            }
        }
    };
}

fn or_overflow<N>(result: Option<N>) -> Result<N, ErrorKind> {
    result.ok_or(ErrorKind::Overflow)
}

macro_rules! policies {
    ($($type:ty),*) => {$(
        impl Arithmetic for $type {
            type Number = Self;
            const POLICY: Policy = Policy::Plain;
        }
        policy!(Checked<$type>, Fails, or_overflow, checked_add, checked_sub, checked_mul, checked_div);
        policy!(Saturating<$type>, Saturates, Ok, saturating_add, saturating_sub, saturating_mul, saturating_div);
    )*};
}

policies!(i16, i32);
#[cfg(feature = "wide-numbers")]
policies!(i64);
