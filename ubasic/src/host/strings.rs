//! Strings as results, and values that may be either a number or a string.

use core::convert::Infallible;

use super::{Argument, Arguments, Reply, Returned, code, result::Delivery};
use crate::error::ErrorKind;

/// A string result that a function builds without a heap, of up to `SIZE` bytes.
///
/// It implements `core::fmt::Write`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<const SIZE: usize> {
    bytes: [u8; SIZE],
    len: usize,
}

impl<const SIZE: usize> Text<SIZE> {
    /// An empty string.
    pub const fn new() -> Self {
        Self { bytes: [0; SIZE], len: 0 }
    }

    /// Appends all of `bytes`, or nothing if they do not fit.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), ErrorKind> {
        let room = self
            .bytes
            .get_mut(self.len..)
            .and_then(|free| free.get_mut(..bytes.len()))
            .ok_or(ErrorKind::StringTooLong)?;
        room.iter_mut().zip(bytes).for_each(|(slot, &byte)| *slot = byte);
        self.len += bytes.len();
        Ok(())
    }
}

impl<const SIZE: usize> Default for Text<SIZE> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const SIZE: usize> AsRef<[u8]> for Text<SIZE> {
    fn as_ref(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }
}

impl<const SIZE: usize> core::fmt::Write for Text<SIZE> {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        self.push(text.as_bytes()).map_err(|_| core::fmt::Error)
    }
}

/// A number or a string: as a parameter, whichever the script passes; as the result of a statement
/// with a [`Receiver`], whichever that takes.
///
/// `N` is any number type that a function can take, and `T` holds bytes: `&[u8]` in a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<N, T> {
    /// A number.
    Number(N),
    /// A string.
    Text(T),
}

/// A statement's first parameter, for which the script passes the variable that takes the result:
/// a number or a string, an element, or a variable of the host.
///
/// ```
/// use ubasic::{Receiver, Value};
///
/// /// `blank a` sets a to 0, and `blank a$` empties a$.
/// #[ubasic::basic_statement]
/// fn blank(variable: Receiver) -> Value<u8, &'static str> {
///     if variable.takes_text() { Value::Text("") } else { Value::Number(0) }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receiver(bool);

impl Receiver {
    /// Whether it is a string variable. A result of the other type is error 22.
    pub fn takes_text(self) -> bool {
        self.0
    }
}

#[diagnostic::do_not_recommend]
impl Argument<'_> for Receiver {
    const CODE: u8 = code::RECEIVER;

    fn get(arguments: &Arguments<'_>, index: u8, _: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        Ok(Self(arguments.is_true(index)))
    }
}

#[diagnostic::do_not_recommend]
impl<'a, N: Argument<'a>> Argument<'a> for Value<N, &'a [u8]> {
    const CODE: u8 = code::EITHER;

    fn get(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self, ErrorKind> {
        arguments.text(index).map(Self::Text).or_else(|_| N::get(arguments, index, reply).map(Self::Number))
    }
}

#[diagnostic::do_not_recommend]
impl<N: Returned, T: AsRef<[u8]>> Returned for Value<N, T> {
    const CODE: u8 = code::EITHER;
    type Failure = Infallible;

    fn code(&self) -> u8 {
        if matches!(self, Self::Text(_)) { code::TEXT } else { code::NUMBER }
    }

    /// Until the result replaces it, the first argument is the receiver's.
    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
        match (self, arguments.is_true(0)) {
            (Self::Number(number), false) => number.deliver(arguments, reply),
            (Self::Text(text), true) => reply.give_text(text.as_ref()),
            _ => Err(ErrorKind::WrongDataType),
        }
    }

    fn deliver_as(self, wanted: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery> {
        match (self, wanted) {
            (Self::Number(number), _) => number.deliver_as(wanted, arguments, reply),
            (Self::Text(text), code::TEXT) => Some(reply.give_text(text.as_ref())),
            (Self::Text(_), _) => (wanted == code::NOTHING).then_some(Ok(())),
        }
    }
}

macro_rules! texts {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Returned for $type {
            const CODE: u8 = code::TEXT;
            type Failure = Infallible;

            fn deliver(self, _: &Arguments<'_>, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
                reply.give_text(self.as_ref())
            }
        }
    )*};
}

texts!([] &str, [const SIZE: usize] Text<SIZE>);
#[cfg(any(feature = "alloc", feature = "std"))]
texts!([] alloc::string::String, [] &alloc::string::String);

#[diagnostic::do_not_recommend]
impl Returned for char {
    const CODE: u8 = code::TEXT;
    type Failure = Infallible;

    fn deliver(self, _: &Arguments<'_>, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
        reply.give_text(self.encode_utf8(&mut [0; 4]).as_bytes())
    }
}

impl Reply<'_> {
    fn give_text(&mut self, text: &[u8]) -> Result<(), ErrorKind> {
        let (room, len) = self.text.as_mut().ok_or(ErrorKind::StringTooLong)?;
        #[cfg(engine)]
        if text.len() > room.len()
            && let Some(supervisor) = self.supervisor.as_mut().filter(|supervisor| supervisor.takes_long_texts)
        {
            supervisor.long_text = Some(text.into());
            return Ok(());
        }
        room.get_mut(..text.len())
            .ok_or(ErrorKind::StringTooLong)?
            .iter_mut()
            .zip(text)
            .for_each(|(slot, &byte)| *slot = byte);
        *len = Some(text.len());
        Ok(())
    }
}
