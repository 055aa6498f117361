//! Words that are made at run time.

use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};

use crate::{
    error::ErrorKind,
    host::{
        Argument, Arguments, Call, Given, Reply, Returned, Variable, code,
        supervisor::{Answer, HostError, awaited},
    },
    registry::{DefinedAt, added::AddedWord, signature::signature_of},
};

/// A closure that [`Engine::function`](crate::Engine::function) takes.
///
/// It is `Fn + Send + Sync`, and has up to eight parameters after an optional `&mut S`: the numbers and strings that
/// [`#[basic_call]`](crate::basic_call) takes, of which the last may be `Option`s. The error of a `Result` is a string or
/// an error type.
#[diagnostic::on_unimplemented(
    message = "this closure cannot be a word",
    label = "it may take `&mut {S}` first; its other parameters, with their types, and its result are numbers or strings"
)]
pub trait Closure<S, Parameters> {
    #[doc(hidden)]
    fn into_word(self, name: &str) -> AddedWord;
}

/// A closure that [`Engine::async_function`](crate::Engine::async_function) takes: like a [`Closure`], but it gives a
/// future that is `Send`, and borrows neither the state nor a string.
#[diagnostic::on_unimplemented(
    message = "this closure cannot be an async word",
    label = "write the type of each parameter, a number or a `String`, and give a future of a number, a string or nothing"
)]
pub trait AsyncClosure<Parameters> {
    #[doc(hidden)]
    fn into_word(self, name: &str) -> AddedWord;
}

// Where a trait has many impls and none fits, rustc cannot say why. So these two have one each, and a closure that is not
// `Send` or `Sync` gets rustc's own message, which names the value at fault.
impl<S, Parameters, F: Callable<S, Parameters> + Send + Sync + 'static> Closure<S, Parameters> for F {
    #[track_caller]
    fn into_word(self, name: &str) -> AddedWord {
        self.word(name)
    }
}

impl<Parameters, F: Awaitable<Parameters, Future: Send> + Send + Sync + 'static> AsyncClosure<Parameters> for F {
    #[track_caller]
    fn into_word(self, name: &str) -> AddedWord {
        self.word(name)
    }
}

/// A closure with the parameters and the result of a [`Closure`].
pub trait Callable<S, Parameters> {
    #[track_caller]
    fn word(self, name: &str) -> AddedWord
    where
        Self: Send + Sync + 'static;
}

/// A closure with the parameters and the result of an [`AsyncClosure`].
pub trait Awaitable<Parameters> {
    type Future;

    #[track_caller]
    fn word(self, name: &str) -> AddedWord
    where
        Self: Send + Sync + 'static,
        Self::Future: Send;
}

/// A closure's parameter, which is an `Item` for as long as a call lasts.
pub trait Parameter {
    type Item<'a>;
    const CODE: u8;
    const IS_OPTIONAL: bool = false;

    fn get<'a>(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self::Item<'a>, ErrorKind>;
}

macro_rules! parameters {
    ($([$($generics:tt)*] $type:ty: $item:ty),*) => {$(
        impl<$($generics)*> Parameter for $type {
            type Item<'a> = $item;
            const CODE: u8 = <Self::Item<'static> as Argument<'static>>::CODE;

            #[inline]
            fn get<'a>(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<$item, ErrorKind> {
                Argument::get(arguments, index, reply)
            }
        }
    )*};
}

parameters!([T: for<'b> Argument<'b>] T: T, [] &str: &'a str, [] &[u8]: &'a [u8]);

impl<T: Parameter> Parameter for Option<T> {
    type Item<'a> = Option<T::Item<'a>>;
    const CODE: u8 = T::CODE;
    const IS_OPTIONAL: bool = true;

    #[inline]
    fn get<'a>(arguments: &Arguments<'a>, index: u8, reply: &mut Reply<'_>) -> Result<Self::Item<'a>, ErrorKind> {
        arguments.has(index).then(|| T::get(arguments, index, reply)).transpose()
    }
}

/// Tells the closures that take the state from those that do not.
pub struct WithState;

#[track_caller]
fn word(
    name: &str,
    shape: &[u8],
    invoke: impl Fn(&mut Call<'_>) -> Result<(), ErrorKind> + Send + Sync + 'static,
) -> AddedWord {
    let descriptor = [name.to_ascii_lowercase().as_bytes(), b":", shape].concat();
    let about = format!("{}\t", signature_of(&String::from_utf8_lossy(&descriptor))).into();
    AddedWord { name: name.into(), descriptor, about, defined_at: DefinedAt::caller(), invoke: Box::new(invoke) }
}

/// The descriptor's end, given each parameter's code and whether it is an `Option`.
fn function_shape(result: u8, parameters: &[(u8, bool)]) -> Vec<u8> {
    let required = parameters.iter().rposition(|&(_, is_optional)| !is_optional).map_or(0, |last| last + 1);
    let mut shape = alloc::vec![code::FUNCTION, result];
    for (index, &(parameter, _)) in parameters.iter().enumerate() {
        shape.extend((index == required).then_some(code::OPTIONAL).into_iter().chain([parameter]));
    }
    shape
}

/// A `Receiver` and a result of either type need a statement's syntax.
const fn checked(code: u8) -> u8 {
    assert!(
        code != code::RECEIVER && code != code::EITHER,
        "a closure takes and gives numbers and strings; use `#[basic_statement]`"
    );
    code
}

#[inline]
fn deliver<R: Returned<Failure: Into<HostError>>>(
    result: R,
    arguments: &Arguments<'_>,
    reply: &mut Reply<'_>,
) -> Result<(), ErrorKind> {
    Given(result).sourced(reply)?.deliver(arguments, reply)
}

macro_rules! closures {
    ($(($($name:ident $index:literal)*))*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S, F, R, $($name: Parameter),*> Callable<S, ($($name,)*)> for F
        where
            F: Fn($($name),*) -> R + for<'a> Fn($($name::Item<'a>),*) -> R,
            R: Returned<Failure: Into<HostError>>,
        {
            fn word(self, name: &str) -> AddedWord
            where
                Self: Send + Sync + 'static,
            {
                // The closure has two bounds, and a call must choose.
                #[allow(non_snake_case, clippy::too_many_arguments)]
                fn apply<R, $($name),*>(closure: impl Fn($($name),*) -> R, $($name: $name),*) -> R {
                    closure($($name),*)
                }
                let shape = function_shape(const { checked(R::CODE) }, &[$((const { checked($name::CODE) }, $name::IS_OPTIONAL)),*]);
                word(name, &shape, move |Call { arguments, reply, .. }| {
                    deliver(apply(&self, $($name::get(arguments, $index, reply)?),*), arguments, reply)
                })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<S: 'static, F, R, $($name: Parameter),*> Callable<S, (WithState, $($name,)*)> for F
        where
            F: Fn(&mut S, $($name),*) -> R + for<'a> Fn(&mut S, $($name::Item<'a>),*) -> R,
            R: Returned<Failure: Into<HostError>>,
        {
            fn word(self, name: &str) -> AddedWord
            where
                Self: Send + Sync + 'static,
            {
                #[allow(non_snake_case, clippy::too_many_arguments)]
                fn apply<S, R, $($name),*>(closure: impl Fn(&mut S, $($name),*) -> R, state: &mut S, $($name: $name),*) -> R {
                    closure(state, $($name),*)
                }
                let shape = function_shape(const { checked(R::CODE) }, &[$((const { checked($name::CODE) }, $name::IS_OPTIONAL)),*]);
                word(name, &shape, move |Call { arguments, reply, state, .. }| {
                    deliver(apply(&self, state.get::<S>()?, $($name::get(arguments, $index, reply)?),*), arguments, reply)
                })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<F, W, $($name),*> Awaitable<($($name,)*)> for F
        where
            F: Fn($($name),*) -> W,
            W: Future<Output: Returned<Failure: Into<HostError>> + Send + 'static> + 'static,
            $($name: for<'a> Parameter<Item<'a> = $name> + Send + Sync + 'static,)*
        {
            type Future = W;

            #[allow(non_snake_case, unused_variables, reason = "each value has its type's name, and there may be none")]
            fn word(self, name: &str) -> AddedWord
            where
                Self: Send + Sync + 'static,
                W: Send,
            {
                let shape = function_shape(const { checked(W::Output::CODE) }, &[$((const { checked($name::CODE) }, $name::IS_OPTIONAL)),*]);
                let (closure, own_name) = (Arc::new(self), String::from(name));
                word(name, &shape, move |Call { arguments, reply, .. }| {
                    let (closure, $($name,)*) = (closure.clone(), $($name::get(arguments, $index, reply)?,)*);
                    reply.start(&own_name, move |_| {
                        awaited(async move {
                            let result = closure($($name),*).await;
                            Answer::new(move |arguments, reply| deliver(result, arguments, reply))
                        })
                    })
                })
            }
        }
    )*};
}

closures! {
    ()
    (P1 0)
    (P1 0 P2 1)
    (P1 0 P2 1 P3 2)
    (P1 0 P2 1 P3 2 P4 3)
    (P1 0 P2 1 P3 2 P4 3 P5 4)
    (P1 0 P2 1 P3 2 P4 3 P5 4 P6 5)
    (P1 0 P2 1 P3 2 P4 3 P5 4 P6 5 P7 6)
    (P1 0 P2 1 P3 2 P4 3 P5 4 P6 5 P7 6 P8 7)
}

#[track_caller]
pub(super) fn variable<V: Variable + Send + Sync + 'static>(name: &str, value: V) -> AddedWord {
    let (kind, is_indexed) = (if V::IS_WRITABLE { code::READ_WRITE } else { code::READ_ONLY }, V::INDEX != 0);
    let shape = &[kind, V::CODE, V::INDEX][..2 + usize::from(is_indexed)];
    word(name, shape, move |Call { arguments, reply, .. }| {
        arguments.check_access(is_indexed, true, V::IS_WRITABLE)?;
        value.access(arguments, 0, reply)
    })
}
