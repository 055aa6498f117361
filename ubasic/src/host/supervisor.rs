//! What a word can leave with an [`Engine`](crate::Engine)'s script, and an interpreter in lent memory has no place for.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::{any::Any, convert::Infallible, error::Error, panic::RefUnwindSafe, pin::Pin};

use super::{Arguments, Given, Outcome, Reply, Returned, code, result::Delivery};
use crate::error::ErrorKind;

pub type HostError = Box<dyn Error + Send + Sync>;

/// The call of an `async` word. It may borrow the host's state.
pub type Awaited<'s> = Pin<Box<dyn Future<Output = Answer> + Send + 's>>;

/// Makes that call, once the machine has given the state back.
pub(crate) type Starter = Box<dyn for<'s> FnOnce(&'s mut dyn Any) -> Result<Awaited<'s>, ErrorKind> + Send + Sync>;

/// Watches over one run of the machine.
#[derive(Default)]
pub(crate) struct Supervisor {
    /// The error that the last word has returned.
    pub source: Option<HostError>,
    /// A string result that the heap must first make room for, if there is a heap.
    pub long_text: Option<Vec<u8>>,
    pub takes_long_texts: bool,
    /// The `async` word that has suspended the script, if the host awaits such words.
    pub starter: Option<Starter>,
    pub is_async: bool,
    pub is_reloading: bool,
    /// No script may catch a panic.
    pub has_panicked: bool,
    #[cfg(feature = "std")]
    pub deadline: Option<std::time::Instant>,
    /// The bytes that the arrays of flat code may grow to, and those that an instruction has stopped for.
    pub most_bytes: usize,
    pub wanted_bytes: usize,
    /// The seal of the text that the script had before any reload, which its handlers keep.
    pub lineage: Option<[u8; 4]>,
    /// Where the main program ends in flat code.
    pub end_of_main: usize,
}

/// Keeps `Interpreter`, which has a place for one, `RefUnwindSafe`. Nothing in it changes through a shared reference.
impl RefUnwindSafe for Supervisor {}

impl Supervisor {
    #[inline]
    pub fn is_overdue(&self) -> bool {
        core::cfg_select! {
            feature = "std" => self.deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline),
            _ => false,
        }
    }
}

impl<R: Returned<Failure: Into<HostError>>> Given<R> {
    #[inline]
    pub fn sourced(self, reply: &mut Reply<'_>) -> Result<R, ErrorKind> {
        if reply.supervisor.is_none() {
            return Ok(self.0);
        }
        self.0.unless_failed().map_err(|error| reply.fail_with_source(error.into()))
    }
}

impl Reply<'_> {
    #[cold]
    pub(crate) fn fail_with_source(&mut self, error: HostError) -> ErrorKind {
        if let Some(&kind) = error.downcast_ref::<ErrorKind>() {
            return kind;
        }
        let kind = self.fail(ErrorKind::HostFailed, &error);
        if let Some(supervisor) = &mut self.supervisor {
            supervisor.source = Some(error);
        }
        kind
    }

    /// What has come of the call of `word`, given its outcome or the message of its panic.
    #[inline]
    pub(crate) fn conclude(&mut self, word: impl core::fmt::Display, called: Result<Delivery, String>) -> Delivery {
        let Some(supervisor) = &mut self.supervisor else { return Err(ErrorKind::HostFailed) };
        match called {
            // Fuel says nothing of how long a word takes.
            Ok(Ok(())) if supervisor.is_overdue() => Err(ErrorKind::TimeLimit),
            Ok(delivered) => delivered,
            Err(message) => {
                supervisor.has_panicked = true;
                Err(self.fail(ErrorKind::HostFailed, format_args!("{word} has panicked: {message}")))
            }
        }
    }

    /// Suspends the script until the future that `starter` makes is done.
    pub fn start(
        &mut self,
        name: &str,
        starter: impl for<'s> FnOnce(&'s mut dyn Any) -> Result<Awaited<'s>, ErrorKind> + Send + Sync + 'static,
    ) -> Delivery {
        let Some(supervisor) = self.supervisor.as_mut().filter(|supervisor| supervisor.is_async) else {
            let is_reloading = self.supervisor.as_ref().is_some_and(|supervisor| supervisor.is_reloading);
            let method = if is_reloading { "reload_async" } else { "call_async" };
            return Err(
                self.fail(ErrorKind::HostFailed, format_args!("`{name}` is async, and so needs `Script::{method}`"))
            );
        };
        supervisor.starter = Some(Box::new(starter));
        self.suspend(Outcome::Pending)
    }
}

pub fn state_of<S: 'static>(state: &mut dyn Any) -> Result<&mut S, ErrorKind> {
    state.downcast_mut().ok_or(ErrorKind::WrongState)
}

pub fn awaited<'s>(call: impl Future<Output = Answer> + Send + 's) -> Result<Awaited<'s>, ErrorKind> {
    Ok(Box::pin(call))
}

type Deliver = dyn FnOnce(&Arguments<'_>, &mut Reply<'_>) -> Delivery + Send;

/// The result of an `async` word, whatever its type.
pub struct Answer(Box<Deliver>);

impl Answer {
    pub fn new(deliver: impl FnOnce(&Arguments<'_>, &mut Reply<'_>) -> Delivery + Send + 'static) -> Self {
        Self(Box::new(deliver))
    }
}

#[diagnostic::do_not_recommend]
impl Returned for Answer {
    const CODE: u8 = code::EITHER;
    type Failure = Infallible;

    fn deliver(self, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Delivery {
        self.0(arguments, reply)
    }

    /// It is that word's own, and so is what its call wants.
    fn deliver_as(self, _: u8, arguments: &Arguments<'_>, reply: &mut Reply<'_>) -> Option<Delivery> {
        Some(self.deliver(arguments, reply))
    }
}

/// Runs code of the host's, and gives the message of its panic in place of unwinding further.
#[inline]
pub(crate) fn without_unwinding<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    core::cfg_select! {
        feature = "std" => std::panic::catch_unwind(core::panic::AssertUnwindSafe(work)).map_err(|payload| {
            let literal = payload.downcast_ref::<&str>().map(|&text| text.into());
            literal.or_else(|| payload.downcast_ref().cloned()).unwrap_or_default()
        }),
        _ => Ok(work()),
    }
}
