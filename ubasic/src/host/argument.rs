//! The types that a host function can take.

use core::marker::PhantomData;

use super::{
    Arguments, Reply,
    call::{Float, Whole},
    code,
};
use crate::{
    error::{Detail, ErrorKind},
    feature::Gated,
    number::Cells,
};

/// Lets a type of your own be a parameter, by way of one that already can. Newtypes and plain enums can
/// [derive](macro@crate::FromBasic) it.
///
/// ```
/// use ubasic::{ErrorKind, FromBasic};
///
/// struct Percent(u8);
///
/// impl FromBasic<'_> for Percent {
///     type Raw = u8;
///
///     fn from_basic(raw: u8) -> Result<Self, ErrorKind> {
///         if raw <= 100 { Ok(Percent(raw)) } else { Err(ErrorKind::BadValue) }
///     }
/// }
/// ```
pub trait FromBasic<'a>: Sized {
    /// What the script passes: an integer type, `bool`, `&'a str`, [`Letter`] or [`Handler`].
    type Raw: Argument<'a>;

    /// For the message about a number that is none of an enum's.
    #[doc(hidden)]
    const __ENUM_NAME: &'static str = "";

    /// Converts, or gives the error that stops the script.
    fn from_basic(raw: Self::Raw) -> Result<Self, ErrorKind>;
}

#[diagnostic::on_unimplemented(
    message = "a script cannot pass a `{Self}`",
    label = "use a number, `bool` or a string, or derive `ubasic::FromBasic` for it"
)]
pub trait Argument<'a>: Sized {
    const CODE: u8;

    fn get(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind>;
}

/// What `&mut T` can be in a statement: a variable of the script, copied in and out.
pub trait Writable: for<'a> Argument<'a> {
    fn put(self, arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind>;
}

#[diagnostic::do_not_recommend]
impl<'a, T: FromBasic<'a>> Argument<'a> for T {
    const CODE: u8 = T::Raw::CODE;

    #[inline]
    fn get(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        T::from_basic(T::Raw::get(arguments, index, reply)?).map_err(|kind| match T::__ENUM_NAME {
            "" => kind,
            name => reply.fail(kind, format_args!("{} is no `{name}`", arguments.shown(index))),
        })
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Argument<'_> for $type {
            const CODE: u8 = code::NUMBER;

            #[inline(always)]
            #[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions)]
            fn get(arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
                let value = arguments.whole(index);
                if !arguments.is_whole(index) {
                    return Err(reply.fail(ErrorKind::BadValue, format_args!("{} does not fit {}", arguments.shown(index), stringify!($type))));
                }
                Self::try_from(value).map_err(|_| {
                    reply.fail(ErrorKind::BadValue, format_args!("{value} does not fit {}", stringify!($type)))
                })
            }
        }

        impl Writable for $type {
            #[inline]
            #[allow(clippy::useless_conversion, clippy::unnecessary_fallible_conversions)]
            fn put(self, arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                let stored = Whole::try_from(self).map_err(|_| ErrorKind::BadValue);
                stored
                    .and_then(|value| arguments.set_whole(index, value))
                    .map_err(|kind| reply.fail(kind, format_args!("{self} does not fit the script's numbers")))
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

#[cfg(feature = "float")]
macro_rules! floats {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Argument<'_> for $type {
            const CODE: u8 = code::NUMBER;

            #[inline(always)]
            #[allow(clippy::unnecessary_cast)]
            fn get(arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
                let value = arguments.float(index) as Self;
                if size_of::<Self>() < size_of::<Float>() && !value.is_finite() {
                    return Err(reply.fail(ErrorKind::BadValue, format_args!("{:e} does not fit f32", arguments.float(index))));
                }
                Ok(value)
            }
        }

        impl Writable for $type {
            #[inline]
            #[allow(clippy::unnecessary_cast)]
            fn put(self, arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                arguments
                    .set_float(index, self as Float)
                    .map_err(|kind| reply.fail(kind, format_args!("{self} does not fit the script's numbers")))
            }
        }
    )*};
}

#[cfg(feature = "float")]
floats!(f32, f64);

/// Any number but 0 is true.
#[diagnostic::do_not_recommend]
impl Argument<'_> for bool {
    const CODE: u8 = code::NUMBER;

    #[inline(always)]
    fn get(arguments: &Arguments<'_>, index: u8, _: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        Ok(arguments.is_true(index))
    }
}

impl Writable for bool {
    #[inline]
    fn put(self, arguments: &Arguments<'_>, index: u8, _: &mut Reply<'_>) -> Result<(), ErrorKind> {
        arguments.set_whole(index, self.into())
    }
}

#[diagnostic::do_not_recommend]
impl<'a> Argument<'a> for &'a str {
    const CODE: u8 = code::TEXT;

    #[inline]
    fn get(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        let bytes = arguments.text(index)?;
        // Checking UTF-8 would put a 256-byte table in an AVR's RAM.
        #[cfg(target_arch = "avr")]
        let text = bytes.as_ascii().map(<[core::ascii::Char]>::as_str);
        #[cfg(not(target_arch = "avr"))]
        let text = str::from_utf8(bytes).ok();
        text.ok_or_else(|| reply.fail(ErrorKind::BadValue, "the string is not UTF-8"))
    }
}

#[diagnostic::do_not_recommend]
impl<'a> Argument<'a> for &'a [u8] {
    const CODE: u8 = code::TEXT;

    #[inline]
    fn get(arguments: &Arguments<'a>, index: u8, _: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        arguments.text(index)
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl Argument<'_> for alloc::string::String {
    const CODE: u8 = code::TEXT;

    #[inline]
    fn get(arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        <&str>::get(arguments, index, reply).map(Self::from)
    }
}

#[diagnostic::do_not_recommend]
impl Argument<'_> for char {
    const CODE: u8 = code::TEXT;

    #[inline]
    fn get(arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        let text = <&str>::get(arguments, index, reply)?;
        text.parse().map_err(|_| reply.fail(ErrorKind::BadValue, format_args!("\"{text}\" is not one character")))
    }
}

/// A parameter that is one letter, which the script may write bare or in quotes: `b` or `"b"`.
/// It holds the letter in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letter(pub u8);

#[diagnostic::do_not_recommend]
impl Argument<'_> for Letter {
    const CODE: u8 = code::LETTER;

    #[inline(always)]
    fn get(arguments: &Arguments<'_>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        u8::get(arguments, index, reply).map(Self)
    }
}

/// A parameter that is a line number: a subroutine for [`Interpreter::raise`](crate::Interpreter::raise).
///
/// It belongs to the program that passed it. No interpreter of another program takes it. That of an engine's script still
/// works after a reload, and equals the one that the new text gives for the same sub or line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler(pub(crate) [u8; HANDLER_SIZE]);

/// Room for a program's seal and the widest mark of a place: an offset, an address and a program's number.
pub(crate) const HANDLER_SIZE: usize = 4 + 2 * size_of::<usize>() + 1;

/// Where the others have a mark, a lasting one has its key and this.
#[cfg(engine)]
const LASTING: [u8; 5] = *b"named";

#[cfg(engine)]
impl Handler {
    pub(crate) fn lasting(seal: [u8; 4], key: u32) -> Self {
        let mut bytes = seal.into_iter().chain(key.to_le_bytes()).chain(LASTING);
        Self([(); _].map(|()| bytes.next().unwrap_or(0)))
    }

    /// That of a lasting one.
    pub(crate) fn key(&self) -> Option<u32> {
        let (key, rest) = self.0[4..].split_first_chunk()?;
        rest.starts_with(&LASTING).then_some(u32::from_le_bytes(*key))
    }
}

#[diagnostic::do_not_recommend]
impl Argument<'_> for Handler {
    const CODE: u8 = code::LINE;

    #[inline]
    fn get(arguments: &Arguments<'_>, index: u8, _: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        let mark = arguments.text(index)?;
        Ok(Self(core::array::from_fn(|byte| mark.get(byte).copied().unwrap_or(0))))
    }
}

/// A last parameter that takes all further arguments, as an iterator.
///
/// ```
/// #[ubasic::basic_call]
/// fn sum(numbers: ubasic::Rest<i16>) -> i32 {
///     numbers.map(i32::from).sum()
/// }
/// ```
pub struct Rest<'a, T> {
    arguments: Arguments<'a>,
    next: u8,
    item: PhantomData<T>,
}

/// Converts every argument once, so that a bad one is an error before the function runs.
pub fn rest<'a, T: Argument<'a>>(
    arguments: &Arguments<'a>,
    first: u8,
    reply: &mut Reply<'_>,
) -> Result<Rest<'a, T>, ErrorKind> {
    (first..arguments.count).try_for_each(|index| T::get(arguments, index, reply).map(drop))?;
    Ok(Rest { arguments: *arguments, next: first, item: PhantomData })
}

impl<'a, T: Argument<'a>> Iterator for Rest<'a, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let index = Some(self.next).filter(|&index| self.arguments.has(index))?;
        self.next += 1;
        T::get(&self.arguments, index, &mut Reply::new(&mut { Detail::NONE })).ok()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.arguments.count.saturating_sub(self.next).into();
        (len, Some(len))
    }
}

impl<'a, T: Argument<'a>> ExactSizeIterator for Rest<'a, T> {}

impl<T> Clone for Rest<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// No arguments, for calling the function from Rust.
impl<T> Default for Rest<'_, T> {
    fn default() -> Self {
        let (registers, texts) = (Cells::I32(&[]), Gated::new(([].as_slice(), 0)));
        let arguments = Arguments { registers, count: 0, texts, are_texts_long: Gated::new(false) };
        Self { arguments, next: 0, item: PhantomData }
    }
}
