//! The types that a host function can return.

use core::{any::Any, convert::Infallible, fmt::Display, num::Wrapping, task::Poll};

use super::{Argument, Arguments, Outcome, Reply, Writable, code};
use crate::error::ErrorKind;

/// Lets a type of your own be a result, by way of one that already can. Newtypes and plain enums can
/// [derive](macro@crate::IntoBasic) it.
///
/// ```
/// struct Celsius(i16);
///
/// impl ubasic::IntoBasic for Celsius {
///     type Raw = i16;
///
///     fn into_basic(self) -> i16 {
///         self.0
///     }
/// }
/// ```
pub trait IntoBasic {
    /// What the script gets: an integer type, `bool`, or anything else that a function can return.
    type Raw: Returned;

    /// Converts.
    fn into_basic(self) -> Self::Raw;
}

/// A result that puts the script to sleep for this many milliseconds.
/// See [`Status::Sleeping`](crate::Status::Sleeping).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sleep(pub u32);

/// A reading of a clock that wraps, or the span between two. As a result, a script gets the low bits that its number type
/// holds exactly: 16 with `i16`, 24 with `f32`, and else all 32. So a span is right in every type, whenever it starts.
///
/// ```
/// # fn now() -> u32 { 0 }
/// use ubasic::{Ticks, basic_call};
///
/// #[basic_call]
/// fn ticks() -> Ticks {
///     Ticks(now())
/// }
///
/// #[basic_call]
/// fn elapsed(start: Ticks) -> Ticks {
///     Ticks(now().wrapping_sub(start.0))
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticks(pub u32);

#[diagnostic::do_not_recommend]
impl Argument<'_> for Ticks {
    const CODE: u8 = code::NUMBER;

    #[inline]
    fn get(arguments: &Arguments<'_>, index: u8, _: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        Ok(Self(arguments.whole(index) as u32))
    }
}

#[diagnostic::on_unimplemented(
    message = "a script cannot take a `{Self}` as a result",
    label = "use a number, `bool`, a string, `()` or a `Result` of one, or derive `ubasic::IntoBasic` for it"
)]
pub trait Returned {
    const CODE: u8;
    /// The host's own error.
    type Failure;

    /// Takes that error out.
    #[inline]
    fn unless_failed(self) -> Result<Self, Self::Failure>
    where
        Self: Sized,
    {
        Ok(self)
    }

    /// `CODE`, or which of the two this is.
    #[doc(hidden)]
    #[inline]
    fn code(&self) -> u8 {
        Self::CODE
    }

    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery;

    /// Delivers where there is no receiver to choose between a number and a string.
    #[doc(hidden)]
    #[inline]
    fn deliver_as_it_is(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery
    where
        Self: Sized,
    {
        match (Self::CODE, self.code()) {
            (code::EITHER, code) => self.deliver_as(code, arguments, reply).unwrap_or(Err(ErrorKind::WrongDataType)),
            _ => self.deliver(arguments, reply),
        }
    }

    /// Delivers to a call whose result has the code `wanted`, unless this is something else.
    fn deliver_as(self, wanted: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery>
    where
        Self: Sized,
    {
        match (Self::CODE, wanted) {
            (code::NOTHING, code::NUMBER | code::TEXT) | (code::NUMBER, code::TEXT) | (code::TEXT, code::NUMBER) => {
                None
            }
            (code::NUMBER | code::TEXT | code::EITHER, code::NOTHING) => Some(Ok(())),
            _ => Some(self.deliver(arguments, reply)),
        }
    }
}

pub(super) type Delivery = Result<(), ErrorKind>;

macro_rules! returned {
    ($([$($generics:tt)*] $type:ty: $code:expr, |$value:ident, $arguments:pat_param, $reply:pat_param| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Returned for $type {
            const CODE: u8 = $code;
            type Failure = Infallible;

            #[inline]
            fn deliver(self, $arguments: &Arguments<'_>, $reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                let $value = self;
                $body
            }
        }
    )*};
}

macro_rules! numbers {
    ($($type:ty),*) => { returned! { $([] $type: code::NUMBER, |value, arguments, reply| value.put(arguments, 0, reply);)* } };
}

numbers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, bool);

#[cfg(feature = "float")]
numbers!(f32, f64);

#[allow(clippy::assertions_on_constants, reason = "it may only fail where it is used")]
const fn suspending(code: u8) -> u8 {
    assert!(cfg!(feature = "suspend"), "returning `Poll` or `Sleep` needs ubasic's `suspend` feature");
    code
}

returned! {
    [] (): code::NOTHING, |_nothing, _, _| Ok(());
    [] Wrapping<u32>: code::NUMBER, |count, arguments, _| arguments.set_wrapping(0, count.0);
    [] Ticks: code::NUMBER, |count, arguments, _| arguments.set_ticks(0, count.0);
}

#[diagnostic::do_not_recommend]
impl<T: IntoBasic> Returned for T {
    const CODE: u8 = T::Raw::CODE;
    type Failure = Infallible;

    #[inline]
    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery {
        self.into_basic().deliver(arguments, reply)
    }

    fn deliver_as(self, wanted: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery> {
        self.into_basic().deliver_as(wanted, arguments, reply)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Returned, E: Display + 'static> Returned for Result<T, E> {
    const CODE: u8 = T::CODE;
    type Failure = E;

    #[inline]
    fn unless_failed(self) -> Result<Self, E> {
        self.map(Ok)
    }

    #[inline]
    fn code(&self) -> u8 {
        self.as_ref().map_or(Self::CODE, T::code)
    }

    #[inline]
    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery {
        match self {
            Ok(value) => value.deliver(arguments, reply),
            Err(error) => Err(match (&error as &dyn Any).downcast_ref::<ErrorKind>() {
                Some(&kind) => kind,
                None => reply.fail(ErrorKind::HostFailed, error),
            }),
        }
    }

    fn deliver_as(self, wanted: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery> {
        match self {
            Ok(value) => value.deliver_as(wanted, arguments, reply),
            failure => Some(failure.deliver(arguments, reply)),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Returned> Returned for Poll<T> {
    const CODE: u8 = suspending(T::CODE);
    type Failure = T::Failure;

    #[inline]
    fn unless_failed(self) -> Result<Self, T::Failure> {
        match self {
            Poll::Ready(value) => value.unless_failed().map(Poll::Ready),
            Poll::Pending => Ok(Poll::Pending),
        }
    }

    #[inline]
    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery {
        match self {
            Poll::Ready(value) => value.deliver(arguments, reply),
            Poll::Pending => reply.suspend(Outcome::Pending),
        }
    }

    fn deliver_as(self, wanted: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery> {
        match self {
            Poll::Ready(value) => value.deliver_as(wanted, arguments, reply),
            Poll::Pending => Some(reply.suspend(Outcome::Pending)),
        }
    }
}

#[cfg(feature = "suspend")]
returned! {
    [] Sleep: code::NOTHING, |sleep, _, reply| reply.suspend(Outcome::Sleep(sleep.0));
}

impl Reply<'_> {
    pub(crate) fn suspend(&mut self, outcome: Outcome) -> Result<(), ErrorKind> {
        self.outcome.set(outcome);
        Ok(())
    }
}

/// What a word has returned. A script's error keeps the host's own as its source if that is an error type. The inherent
/// `sourced` serves that case, and wins over [`Unsourced`], which serves all others.
pub struct Given<R>(pub R);

pub trait Unsourced<R> {
    fn sourced(self, reply: &mut Reply<'_>) -> Result<R, ErrorKind>;
}

impl<R> Unsourced<R> for Given<R> {
    #[inline(always)]
    fn sourced(self, _: &mut Reply<'_>) -> Result<R, ErrorKind> {
        Ok(self.0)
    }
}
