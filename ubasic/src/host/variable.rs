//! The statics and constants that scripts can read and write.
//!
//! A variable is a word like any other: its arguments are the index, if it has one, and then the
//! value, if it is written.

use core::sync::atomic::{self, Ordering};

use super::{Argument, Arguments, IntoBasic, Reply, Returned, code};
use crate::error::ErrorKind;

#[diagnostic::on_unimplemented(
    message = "a script cannot use a `{Self}` as a variable",
    label = "use an atomic, a `critical_section::Mutex<Cell<T>>`, a plain number, or an array of these"
)]
pub trait Variable {
    const IS_WRITABLE: bool;
    const CODE: u8;
    /// The pattern: `NUMBER` for an index, or 0.
    const INDEX: u8 = 0;

    /// Writes argument `value` if it is given, and else reads.
    fn access(&self, arguments: &Arguments<'_>, value: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind>;
}

/// The first argument, as an index below `len`.
#[inline]
pub fn checked_index(arguments: &Arguments<'_>, len: usize) -> Result<usize, ErrorKind> {
    usize::try_from(arguments.whole(0)).ok().filter(|&index| index < len).ok_or(ErrorKind::IndexOutOfRange)
}

#[diagnostic::do_not_recommend]
impl<T: Variable, const LEN: usize> Variable for [T; LEN] {
    const IS_WRITABLE: bool = T::IS_WRITABLE;
    const CODE: u8 = T::CODE;
    const INDEX: u8 = {
        assert!(T::INDEX == 0, "a script's arrays have one index; flatten this one");
        code::NUMBER
    };

    fn access(&self, arguments: &Arguments<'_>, _: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
        self.get(checked_index(arguments, LEN)?).ok_or(ErrorKind::IndexOutOfRange)?.access(arguments, 1, reply)
    }
}

macro_rules! constants {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Variable for $type {
            const IS_WRITABLE: bool = false;
            const CODE: u8 = <Self as Returned>::CODE;

            fn access(&self, arguments: &Arguments<'_>, _: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                (*self).deliver(arguments, reply)
            }
        }
    )*};
}

constants!([] i8, [] i16, [] i32, [] i64, [] isize, [] u8, [] u16, [] u32, [] u64, [] usize, [] bool, [T: IntoBasic + Copy] T);

#[cfg(feature = "float")]
constants!([] f32, [] f64);
#[cfg(feature = "strings")]
constants!([] & str);

#[cfg(engine)]
mod owned {
    use alloc::{string::String, sync::Arc, vec::Vec};

    use super::{Arguments, ErrorKind, Reply, Returned, Variable, checked_index, code};

    #[diagnostic::do_not_recommend]
    impl Variable for String {
        const IS_WRITABLE: bool = false;
        const CODE: u8 = code::TEXT;

        fn access(&self, arguments: &Arguments<'_>, _: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
            self.deliver(arguments, reply)
        }
    }

    #[diagnostic::do_not_recommend]
    impl<T: Variable> Variable for Vec<T> {
        const IS_WRITABLE: bool = T::IS_WRITABLE;
        const CODE: u8 = T::CODE;
        const INDEX: u8 = <[T; 1]>::INDEX;

        fn access(&self, arguments: &Arguments<'_>, _: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
            self[checked_index(arguments, self.len())?].access(arguments, 1, reply)
        }
    }

    #[diagnostic::do_not_recommend]
    impl<T: Variable> Variable for Arc<T> {
        const IS_WRITABLE: bool = T::IS_WRITABLE;
        const CODE: u8 = T::CODE;
        const INDEX: u8 = T::INDEX;

        fn access(&self, arguments: &Arguments<'_>, value: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
            T::access(self, arguments, value, reply)
        }
    }
}

macro_rules! cell {
    ([$($generics:tt)*] $type:ty: $value:ty, |$cell:ident| $load:expr, |$new:ident| $store:expr) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Variable for $type {
            const IS_WRITABLE: bool = true;
            const CODE: u8 = <$value as Returned>::CODE;

            fn access(&self, arguments: &Arguments<'_>, value: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                let $cell = self;
                if !arguments.has(value) {
                    return $load.deliver(arguments, reply);
                }
                let $new = <$value>::get(arguments, value, reply)?;
                $store;
                Ok(())
            }
        }
    };
}

/// Only loads and stores are used, which chips without compare-and-swap have too.
macro_rules! atomics {
    ($module:ident: $($atomic:ident $value:ty),*) => {$(
        cell!([] $module::$atomic: $value, |cell| cell.load(Ordering::Acquire), |new| cell.store(new, Ordering::Release));
    )*};
}

atomics!(atomic: AtomicBool bool, AtomicI8 i8, AtomicU8 u8, AtomicI16 i16, AtomicU16 u16, AtomicIsize isize, AtomicUsize usize);
#[cfg(not(target_pointer_width = "16"))]
atomics!(atomic: AtomicI32 i32, AtomicU32 u32);
#[cfg(target_has_atomic = "64")]
atomics!(atomic: AtomicI64 i64, AtomicU64 u64);

#[cfg(feature = "critical-section")]
cell!(
    [T: Copy + Returned + for<'a> Argument<'a>] critical_section::Mutex<core::cell::Cell<T>>: T,
    |cell| critical_section::with(|section| cell.borrow(section).get()),
    |new| critical_section::with(|section| cell.borrow(section).set(new))
);
