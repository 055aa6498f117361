//! The types that a host function can return.

use core::{any::Any, fmt::Display, task::Poll};

use super::{Arguments, Outcome, Reply, Writable};
use crate::{ErrorKind, registry::code};

/// Lets a type of your own be a result, by way of one that already can.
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

#[diagnostic::on_unimplemented(
    message = "a script cannot take a `{Self}` as a result",
    label = "use an integer type, `bool`, `()` or a `Result` of one, or implement `ubasic::IntoBasic` for it"
)]
pub trait Returned {
    const CODE: u8;

    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Result<(), ErrorKind>;
}

macro_rules! returned {
    ($([$($generics:tt)*] $type:ty: $code:expr, |$value:ident, $arguments:pat_param, $reply:pat_param| $body:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Returned for $type {
            const CODE: u8 = $code;

            #[inline(always)]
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
numbers!(f32);

#[allow(clippy::assertions_on_constants, reason = "it may only fail where it is used")]
const fn suspending(code: u8) -> u8 {
    assert!(cfg!(feature = "suspend"), "returning `Poll` or `Sleep` needs ubasic's `suspend` feature");
    code
}

returned! {
    [] (): code::NOTHING, |_nothing, _, _| Ok(());
    [T: IntoBasic] T: T::Raw::CODE, |value, arguments, reply| value.into_basic().deliver(arguments, reply);
    [T: Returned, E: Display + 'static] Result<T, E>: T::CODE, |result, arguments, reply| match result {
        Ok(value) => value.deliver(arguments, reply),
        Err(error) => Err(match (&error as &dyn Any).downcast_ref::<ErrorKind>() {
            Some(&kind) => kind,
            None => reply.fail(ErrorKind::HostFailed, error),
        }),
    };
    [T: Returned] Poll<T>: suspending(T::CODE), |poll, arguments, reply| match poll {
        Poll::Ready(value) => value.deliver(arguments, reply),
        Poll::Pending => reply.suspend(Outcome::Pending),
    };
}

#[cfg(feature = "suspend")]
returned! {
    [] Sleep: code::NOTHING, |sleep, _, reply| reply.suspend(Outcome::Sleep(sleep.0));
}

impl Reply<'_> {
    #[inline(always)]
    fn suspend(&mut self, outcome: Outcome) -> Result<(), ErrorKind> {
        self.outcome.set(outcome);
        Ok(())
    }
}
