//! An instance of a script, and the ways to call it.

use alloc::{boxed::Box, format, sync::Arc};
use core::{fmt, marker::PhantomData};

use super::{
    Budget, CallArguments, Callee, FromScript, Module,
    budget::Allowance,
    code::Code,
    instance::{Begun, Instance, Progress},
    module::Entry,
    output::Printer,
    running::{Answering, Halt, Manner, Running, Visit},
    values::{number_of, text_of},
};
use crate::{
    error::{Error, ErrorKind},
    host::{
        Returned, code,
        datum::{Datum, Kind},
        supervisor::{Answer, HostError},
    },
    interpreter::Status,
    number::{Arithmetic, Scalar, random::Random, shown},
    vm::paused::Wait,
};

/// An instance of a [`Module`]. It owns its variables, has no lifetime, and is `Send` and `Sync`.
///
/// [`call`](Self::call) and [`run`](Self::run) go to the end. [`start`](Self::start) and [`resume`](Self::resume) let the
/// script pause, and [`call_async`](Self::call_async) awaits its `async` words. After an error, all of them work again, with
/// the variables as the error has left them.
pub struct Script<A: Arithmetic = f64, S = ()> {
    pub(super) instance: Instance<A, S>,
    /// Few scripts have any, and an idle one should be small.
    pub(super) own: Option<Box<Own>>,
}

/// What replaces the engine's settings.
#[derive(Default)]
pub(super) struct Own {
    budget: Option<Budget>,
    pub printer: Option<Printer>,
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    #[inline]
    pub(super) fn new(code: Arc<Code>) -> Self {
        Self { instance: Instance::new(code), own: None }
    }

    /// What it is an instance of.
    pub fn module(&self) -> Module<A, S> {
        Module { code: self.instance.code.clone(), types: PhantomData }
    }

    /// Replaces the engine's budget, for this script's further calls.
    pub fn set_budget(&mut self, budget: Budget) {
        self.own.get_or_insert_default().budget = Some(budget);
    }

    /// Like [`Engine::on_print`](crate::Engine::on_print), for this script.
    pub fn on_print(&mut self, printer: impl FnMut(&str) + Send + Sync + 'static) {
        self.own.get_or_insert_default().printer = Some(Printer::Closure(Box::new(printer)));
    }

    /// Sends what this script prints to a writer, which is flushed whenever the script stops. `FromStd` adapts one of
    /// `std::io`.
    pub fn print_to(&mut self, writer: impl embedded_io::Write + Send + Sync + 'static) {
        self.own.get_or_insert_default().printer = Some(Printer::Writer(Box::new(writer)));
    }

    /// Sets where its random numbers start. All instances start from 1, and so would all draw the same.
    pub fn seed(&mut self, seed: u32) {
        let mut random = Random::<S>::new();
        // Seeds that are close would give first numbers that are close too.
        random.seed(
            (seed ^ seed >> 16).wrapping_add(1).wrapping_mul(0x9e37_79b9).rotate_left(15).wrapping_mul(0x85eb_ca6b)
                >> 1,
        );
        self.instance.random = random.state;
    }

    #[inline]
    pub(super) fn budget(&self) -> &Budget {
        self.own.as_ref().and_then(|own| own.budget.as_ref()).unwrap_or(&self.instance.code.origin.host.setup.budget)
    }

    /// Runs the main program from its start to its end. Variables keep their values, and a paused call is given up.
    pub fn run(&mut self, state: &mut S) -> Result<(), Error> {
        self.instance.cancel();
        self.complete(state, None, &[], &mut self.budget().start()).map(drop)
    }

    /// Calls a procedure, or a line as `gosub` does, and gives its result.
    ///
    /// In a modern script whose main program has not started yet, that runs first, so that its globals are there. A call
    /// that is paused stays so.
    #[inline]
    pub fn call<R: FromScript<A::Number>>(
        &mut self,
        state: &mut S,
        callee: impl Callee,
        arguments: impl CallArguments<A::Number>,
    ) -> Result<R, Error> {
        #[cfg(quick_calls)]
        if super::quick::has_only_numbers::<A::Number, R, _>(&arguments) {
            let result = arguments.with_numbers(|numbers| self.call_with_numbers(state, &callee, numbers, R::KIND))?;
            return R::from_number(result).map_err(|error| self.instance.code.explain(error));
        }
        let result = self.call_with_data(state, &callee, arguments.into_data()?.as_ref(), R::KIND)?;
        self.converted(result.as_ref())
    }

    pub(super) fn call_with_data(
        &mut self,
        state: &mut S,
        callee: &dyn Callee,
        arguments: &[Datum<A::Number>],
        wanted: Option<Kind>,
    ) -> Result<Option<Datum<A::Number>>, Error> {
        let (entry, mut allowance) = (self.instance.code.entry(callee, arguments, wanted)?, self.budget().start());
        self.initialise(state, &mut allowance)?;
        self.complete(state, Some(entry), arguments, &mut allowance)
    }

    #[inline]
    pub(super) fn converted<R: FromScript<A::Number>>(&self, result: Option<&Datum<A::Number>>) -> Result<R, Error> {
        R::from_datum(result.unwrap_or(&Datum::Number(A::Number::ZERO)))
            .map_err(|error| self.instance.code.explain(error))
    }

    fn initialise(&mut self, state: &mut S, allowance: &mut Allowance) -> Result<(), Error> {
        if self.instance.needs_main() { self.complete(state, None, &[], allowance).map(drop) } else { Ok(()) }
    }

    fn complete(
        &mut self,
        state: &mut S,
        entry: Option<Entry>,
        arguments: &[Datum<A::Number>],
        allowance: &mut Allowance,
    ) -> Result<Option<Datum<A::Number>>, Error> {
        let begun = self.instance.begin(entry, arguments, allowance)?;
        self.finish(state, begun, None, allowance)
    }

    /// With an `answer`, the instruction before the address is a word that waits for it.
    pub(super) fn finish(
        &mut self,
        state: &mut S,
        begun: Begun,
        mut answer: Option<Answer>,
        allowance: &mut Allowance,
    ) -> Result<Option<Datum<A::Number>>, Error> {
        if let Some(mut task) = self.instance.task(begun) {
            let printer = self.own.as_mut().and_then(|own| own.printer.as_mut());
            let mut visit = Visit::new(*allowance, Manner::ToTheEnd, printer, &self.instance.code);
            task.run.wait = if answer.is_some() { Wait::Word } else { Wait::Nothing };
            let mut answering =
                |script: &mut Running<'_, A, S>| answer.take().is_none_or(|answer| script.resume(answer));
            self.instance
                .advance(state, &mut task, &mut visit, Some(&mut answering))
                .inspect_err(|_| self.instance.settle())?;
            *allowance = visit.allowance;
        }
        let result = self.instance.result(begun.goal);
        self.instance.settle();
        Ok(result)
    }

    /// Like [`call`](Self::call), but leaves the call paused at its start, for [`resume`](Self::resume). It takes the place
    /// of one that is paused already.
    pub fn start(
        &mut self,
        state: &mut S,
        callee: impl Callee,
        arguments: impl CallArguments<A::Number>,
    ) -> Result<(), Error> {
        let arguments = arguments.into_data()?;
        let entry = self.instance.code.entry(&callee, arguments.as_ref(), None)?;
        self.initialise(state, &mut self.budget().start())?;
        self.instance.cancel();
        self.pause_at_start(Some(entry), arguments.as_ref())
    }

    fn pause_at_start(&mut self, entry: Option<Entry>, arguments: &[Datum<A::Number>]) -> Result<(), Error> {
        let mut allowance = Allowance { fuel: 0, ..self.budget().start() };
        self.instance.wipe(allowance.memory)?;
        let begun = self.instance.begin(entry, arguments, &mut allowance)?;
        self.instance.progress = self.instance.task(begun).map(|task| Box::new(Progress::Paused(task)));
        self.instance.is_fresh = false;
        self.instance.settle();
        Ok(())
    }

    /// Goes on with the paused call, or starts the main program of a new instance, and tells why it has stopped.
    ///
    /// After `fuel` units it pauses before the next statement, with [`Status::Running`]. While the script waits for an answer,
    /// this does nothing; with no call left, it gives [`Status::Finished`]. Each resumption has the whole [`Budget`].
    pub fn resume(&mut self, state: &mut S, fuel: usize) -> Result<Status, Error> {
        if self.instance.is_fresh {
            self.pause_at_start(None, &[])?;
        }
        self.go_on(state, fuel, None)
    }

    /// Like [`resume`](Self::resume), with what the script waits for.
    ///
    /// After [`Status::Waiting`] that is the result of the suspended word, and after [`Status::NeedsInput`] the line. An `Err`
    /// fails the script there. Anything else is error 22, and the script goes on waiting.
    pub fn resume_with<T: Returned<Failure: Into<HostError>>>(
        &mut self,
        state: &mut S,
        answer: T,
        fuel: usize,
    ) -> Result<Status, Error> {
        let wait = self.instance.paused().map_or(Wait::Nothing, |task| task.run.wait);
        let mut answer = Some(answer);
        let mut answering = |script: &mut Running<'_, A, S>| match answer.take() {
            Some(answer) if wait == Wait::Word => match answer.unless_failed().map_err(Into::into) {
                Ok(result) => script.resume(result),
                Err(error) => script.resume(Answer::new(|_, reply| Err(reply.fail_with_source(error)))),
            },
            Some(answer) => match answer.unless_failed().map_err(Into::<HostError>::into) {
                Ok(answer) => line_of::<A::Number, T>(answer).is_some_and(|line| script.input(line)),
                Err(error) => script.answer(|| Err(error.downcast_ref().copied().unwrap_or(ErrorKind::ReadFailed))),
            },
            None => false,
        };
        if wait == Wait::Nothing {
            return Err(self
                .instance
                .code
                .explain(Error::detailed(ErrorKind::CannotContinue, "the script waits for no answer")));
        }
        self.go_on(state, fuel, Some(&mut answering))
    }

    /// Answers [`Status::Waiting`] by having the word called again, with the same arguments, when the script is next
    /// resumed. Gives false if no word is suspended.
    pub fn retry(&mut self) -> bool {
        if let Some(Progress::Paused(task)) = self.instance.progress.as_deref_mut() { task.run.retry() } else { false }
    }

    fn go_on(&mut self, state: &mut S, fuel: usize, answering: Option<Answering<'_, A, S>>) -> Result<Status, Error> {
        let allowance = self.budget().start();
        if self.instance.paused().is_none() {
            return Ok(Status::Finished);
        }
        self.instance.wipe(allowance.memory)?;
        let mut progress = self.instance.progress.take();
        let Some(Progress::Paused(task)) = progress.as_deref_mut() else { return Ok(Status::Finished) };
        let printer = self.own.as_mut().and_then(|own| own.printer.as_mut());
        let mut visit = Visit::new(allowance, Manner::Pausing(fuel), printer, &self.instance.code);
        let (halt, goal) = (self.instance.advance(state, task, &mut visit, answering), task.goal);
        self.instance.progress = match halt {
            Ok(Halt::Status(Status::Finished)) => {
                self.instance.result(goal).map(|result| Box::new(Progress::Returned(result)))
            }
            Ok(_) => progress,
            Err(_) => None,
        };
        self.instance.settle();
        match halt? {
            Halt::Status(status) => Ok(status),
            Halt::Refused => Err(self
                .instance
                .code
                .explain(Error::detailed(ErrorKind::WrongDataType, "the script waits for another type of answer"))),
        }
    }

    /// Whether a call has been started, and has not come to its end.
    pub fn is_paused(&self) -> bool {
        self.instance.paused().is_some()
    }

    /// Gives up the call that is paused.
    pub fn cancel(&mut self) {
        self.instance.cancel();
    }

    /// The result of the function that was [started](Self::start), once it has finished.
    pub fn result<R: FromScript<A::Number>>(&self) -> Result<R, Error> {
        let error = match (self.instance.progress.as_deref(), R::KIND) {
            (Some(Progress::Returned(result)), Some(wanted)) if wanted != result.kind() => Error::detailed(
                ErrorKind::WrongDataType,
                format_args!("the result is {}, and not {wanted}", result.kind()),
            ),
            (Some(Progress::Returned(result)), _) => return self.converted(Some(result)),
            (None, None) => return self.converted(None),
            (Some(Progress::Paused(_)), _) => Error::detailed(ErrorKind::AccessDenied, "the call has not finished"),
            (None, Some(_)) => {
                Error::detailed(ErrorKind::AccessDenied, "no function that was started has given a value")
            }
        };
        Err(self.instance.code.explain(error))
    }
}

/// A number is as the script would print it.
fn line_of<N: Scalar, T: Returned>(answer: T) -> Option<alloc::vec::Vec<u8>> {
    match answer.code() {
        code::TEXT => text_of(answer).ok().map(|text| text.to_vec()),
        code::NUMBER => number_of::<N>(answer).ok().map(|number| format!("{}", shown(number)).into()),
        _ => None,
    }
}

impl<A: Arithmetic, S: 'static> fmt::Debug for Script<A, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Script")
            .field("module", &self.module())
            .field("is_paused", &self.is_paused())
            .finish_non_exhaustive()
    }
}
