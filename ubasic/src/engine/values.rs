//! The values that the host gives a script, and takes from it. They are those of words, and arrays of them.

use alloc::{vec, vec::Vec};

use crate::{
    bytecode::shape::Shape,
    error::{Detail, Error, ErrorKind},
    host::{
        Argument, Arguments, Reply, Returned, Supervisor, code,
        datum::{Bytes, Datum, Kind},
    },
    memory::{LONG_TEXT_HEAD, put_long_text},
    number::Number,
};

/// What the host can pass to a procedure or put in a variable: any number or string that a word can return, or a slice, an
/// array or a `Vec` of these; or a [`Value`](crate::Value), where only the run knows which. `N` is the script's number type.
#[diagnostic::on_unimplemented(
    message = "a script cannot take a `{Self}`",
    label = "use a number, `bool`, a string or a slice of these, or derive `ubasic::IntoBasic` for it"
)]
pub trait IntoScript<N> {
    #[doc(hidden)]
    const IS_NUMBER: bool = false;

    #[doc(hidden)]
    fn into_datum(self) -> Result<Datum<N>, Error>;

    /// The same for a number, without the making of a `Datum`.
    #[doc(hidden)]
    fn put(self, _number: &mut N, _reply: &mut Reply<'_>) -> Result<(), ErrorKind>
    where
        Self: Sized,
    {
        Err(ErrorKind::WrongDataType)
    }
}

/// What the host can take from a script: any number or string that a word can take and that borrows nothing, a `Vec` of
/// these, or `()` for a result that does not matter. `N` is the script's number type.
#[diagnostic::on_unimplemented(
    message = "a script cannot give a `{Self}`",
    label = "use a number, `bool`, `String`, a `Vec` of these or `()`, or derive `ubasic::FromBasic` for it"
)]
pub trait FromScript<N>: Sized {
    #[doc(hidden)]
    const KIND: Option<Kind>;

    /// It is given one of its kind.
    #[doc(hidden)]
    fn from_datum(datum: &Datum<N>) -> Result<Self, Error>;

    /// The same for a number, without the making of a `Datum`.
    #[doc(hidden)]
    fn from_number(number: N) -> Result<Self, Error> {
        Self::from_datum(&Datum::Number(number))
    }
}

/// The arguments of a call: a tuple of up to twelve values, or a slice where only the run knows how many.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no list of arguments",
    label = "give a tuple: `()`, `(x,)` or `(x, y)`"
)]
pub trait CallArguments<N> {
    #[doc(hidden)]
    type Data: AsRef<[Datum<N>]> + Send + Sync;

    #[doc(hidden)]
    const ARE_NUMBERS: bool;

    #[doc(hidden)]
    fn into_data(self) -> Result<Self::Data, Error>;

    /// Gives them to `call`, if they are all numbers.
    #[doc(hidden)]
    fn with_numbers(self, call: impl FnOnce(&[N]) -> Result<N, Error>) -> Result<N, Error>;
}

const fn is_text(code: u8) -> bool {
    assert!(code == code::NUMBER || code == code::TEXT, "a script's value is a number or a string");
    code == code::TEXT
}

/// Has `convert` done as in the call of a word.
#[inline]
fn replying<T>(convert: impl FnOnce(&mut Reply<'_>) -> Result<T, ErrorKind>) -> Result<T, Error> {
    let mut detail = Detail::NONE;
    convert(&mut Reply::new(&mut detail)).map_err(|kind| failure(kind, &detail))
}

#[cold]
fn failure(kind: ErrorKind, detail: &Detail) -> Error {
    Error::new(kind.into(), *detail)
}

pub(super) fn number_of<N: Number>(value: impl Returned) -> Result<N, Error> {
    let mut number = N::ZERO;
    replying(|reply| value.put(&mut number, reply)).map(|()| number)
}

/// With no room for it, a string goes to the supervisor.
pub(super) fn text_of(value: impl Returned) -> Result<Bytes, Error> {
    let (mut supervisor, mut detail) = (Supervisor { takes_long_texts: true, ..Supervisor::default() }, Detail::NONE);
    let mut reply = Reply { supervisor: Some(&mut supervisor), ..Reply::new(&mut detail) };
    value.deliver_as_it_is(&Arguments::of_one(&mut 0i32, &[]), &mut reply).map_err(|kind| failure(kind, &detail))?;
    Ok(supervisor.long_text.unwrap_or_default().into())
}

#[diagnostic::do_not_recommend]
impl<N: Number, T: Returned> IntoScript<N> for T {
    const IS_NUMBER: bool = T::CODE != code::EITHER && !is_text(T::CODE);

    #[inline]
    fn put(self, number: &mut N, reply: &mut Reply<'_>) -> Result<(), ErrorKind> {
        self.deliver_as_it_is(&Arguments::of_one(number, &[]), reply)
    }

    #[inline]
    fn into_datum(self) -> Result<Datum<N>, Error> {
        let may_be_text = const { T::CODE == code::EITHER || is_text(T::CODE) };
        if may_be_text && self.code() == code::TEXT {
            text_of(self).map(Datum::Text)
        } else {
            number_of(self).map(Datum::Number)
        }
    }
}

fn list_of<N: Number, T: Returned>(values: impl ExactSizeIterator<Item = T>) -> Result<Datum<N>, Error> {
    let shape = Shape::given_list(values.len());
    Ok(match const { is_text(T::CODE) } {
        true => Datum::Texts(shape, values.map(text_of).collect::<Result<_, _>>()?),
        false => Datum::Numbers(shape, values.map(number_of).collect::<Result<_, _>>()?),
    })
}

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty: |$list:ident| $values:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<N: Number, $($generics)*> IntoScript<N> for $type {
            fn into_datum(self) -> Result<Datum<N>, Error> {
                let $list = self;
                list_of($values)
            }
        }
    )*};
}

lists! {
    [T: Returned] Vec<T>: |list| list.into_iter();
    [T: Returned, const LEN: usize] [T; LEN]: |list| list.into_iter();
    [T: Returned + Clone] &[T]: |list| list.iter().cloned();
    [T: Returned + Clone] &Vec<T>: |list| list.iter().cloned();
    [T: Returned + Clone, const LEN: usize] &[T; LEN]: |list| list.iter().cloned();
}

#[inline]
fn converted<N: Number, T: for<'a> Argument<'a>>(mut number: N, texts: &[u8]) -> Result<T, Error> {
    replying(|reply| T::get(&Arguments::of_one(&mut number, texts), 0, reply))
}

fn converted_text<T: for<'a> Argument<'a>>(text: &[u8]) -> Result<T, Error> {
    let mut list = vec![0; LONG_TEXT_HEAD + text.len()];
    put_long_text(&mut list, 0, text);
    converted(0i32, &list)
}

#[diagnostic::do_not_recommend]
impl<N: Number, T: for<'a> Argument<'a>> FromScript<N> for T {
    const KIND: Option<Kind> = Some(Kind::of(is_text(T::CODE), false));

    #[inline]
    fn from_number(number: N) -> Result<Self, Error> {
        converted(number, &[])
    }

    #[inline]
    fn from_datum(datum: &Datum<N>) -> Result<Self, Error> {
        match datum {
            Datum::Number(number) => converted(*number, &[]),
            Datum::Text(text) if const { is_text(T::CODE) } => converted_text(text),
            _ => Err(ErrorKind::WrongDataType.into()),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number, T: for<'a> Argument<'a>> FromScript<N> for Vec<T> {
    const KIND: Option<Kind> = Some(Kind::of(is_text(T::CODE), true));

    fn from_datum(datum: &Datum<N>) -> Result<Self, Error> {
        match datum {
            Datum::Numbers(_, numbers) => numbers.iter().map(|&number| converted(number, &[])).collect(),
            Datum::Texts(_, texts) => texts.iter().map(|text| converted_text(text)).collect(),
            _ => Err(ErrorKind::WrongDataType.into()),
        }
    }
}

impl<N> FromScript<N> for () {
    const KIND: Option<Kind> = None;

    #[inline]
    fn from_number(_: N) -> Result<(), Error> {
        Ok(())
    }

    #[inline]
    fn from_datum(_: &Datum<N>) -> Result<(), Error> {
        Ok(())
    }
}

macro_rules! tuples {
    ($count:expr;) => {
        tuples!(@one $count;);
    };
    ($count:expr; $first:ident $($name:ident)*) => {
        tuples!(@one $count; $first $($name)*);
        tuples!($count - 1; $($name)*);
    };
    (@one $count:expr; $($name:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<N: Number, $($name: IntoScript<N>),*> CallArguments<N> for ($($name,)*) {
            type Data = [Datum<N>; $count];
            const ARE_NUMBERS: bool = $($name::IS_NUMBER &&)* true;

            #[inline]
            #[allow(non_snake_case, unused_mut, unused_variables, reason = "each value has its type's name, and there may be none")]
            fn with_numbers(self, call: impl FnOnce(&[N]) -> Result<N, Error>) -> Result<N, Error> {
                let (($($name,)*), mut numbers) = (self, [N::ZERO; $count]);
                let mut places = numbers.iter_mut();
                replying(|reply| {
                    $($name.put(places.next().ok_or(ErrorKind::WrongArguments)?, reply)?;)*
                    Ok(())
                })?;
                call(&numbers)
            }

            #[inline]
            #[allow(non_snake_case, reason = "each value has its type's name")]
            fn into_data(self) -> Result<Self::Data, Error> {
                let ($($name,)*) = self;
                Ok([$($name.into_datum()?),*])
            }
        }
    };
}

tuples!(12; T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12);

#[diagnostic::do_not_recommend]
impl<N: Number, T: IntoScript<N> + Clone> CallArguments<N> for &[T] {
    type Data = Vec<Datum<N>>;
    const ARE_NUMBERS: bool = T::IS_NUMBER;

    fn with_numbers(self, call: impl FnOnce(&[N]) -> Result<N, Error>) -> Result<N, Error> {
        let mut numbers = vec![N::ZERO; self.len()];
        replying(|reply| {
            self.iter().zip(&mut numbers).try_for_each(|(value, number)| value.clone().put(number, reply))
        })?;
        call(&numbers)
    }

    fn into_data(self) -> Result<Self::Data, Error> {
        self.iter().cloned().map(T::into_datum).collect()
    }
}
