//! An instance of a script, and the ways to call it.

use alloc::{boxed::Box, sync::Arc};
use core::{fmt, marker::PhantomData};

use super::{
    Budget, CallArguments, Callee, FromScript, Module,
    budget::Allowance,
    code::Code,
    instance::{Begun, Instance, Start},
    main_program::Phase,
    module::Entry,
    output::Printer,
    running::{Manner, Running, Visit},
};
use crate::{
    error::Error,
    host::{
        datum::{Datum, Kind},
        supervisor::Answer,
    },
    number::{Arithmetic, Scalar, random},
    vm::paused::Wait,
};

/// An instance of a [`Module`]. It owns its variables, has no lifetime, and is `Send` and `Sync`.
///
/// [`call`](Self::call) and [`run`](Self::run) go to the end. [`start`](Self::start) and [`resume`](Self::resume) let the
/// script pause, and [`call_async`](Self::call_async) awaits its `async` words. After an error in a procedure, all of them work
/// again, with the variables as the error has left them.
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

    /// Sets where its random numbers start. Otherwise each instance of a modern script draws others, if there is `std`.
    /// Those of an old dialect all start alike.
    pub fn seed(&mut self, seed: u32) {
        // Seeds that are close would give first numbers that are close too.
        self.instance.random = random::state_of(
            (seed ^ seed >> 16).wrapping_add(1).wrapping_mul(0x9e37_79b9).rotate_left(15).wrapping_mul(0x85eb_ca6b)
                >> 1,
        );
    }

    #[inline]
    pub(super) fn budget(&self) -> &Budget {
        self.own.as_ref().and_then(|own| own.budget.as_ref()).unwrap_or(&self.instance.code.origin.host.setup.budget)
    }

    /// Runs the main program from its start to its end. Variables keep their values, and a paused call is given up.
    pub fn run(&mut self, state: &mut S) -> Result<(), Error> {
        self.instance.cancel();
        self.complete(state, Start::Main(Phase::Whole), &[], &mut self.budget().start()).map(drop)
    }

    /// Calls a procedure, or a line as `gosub` does, and gives its result.
    ///
    /// In a modern script whose main program has not started yet, that runs first, so that its globals are there. If it
    /// fails, the next call starts it afresh. If the host has started it, and it has failed, or is paused before a `dim`
    /// that the procedure needs, this is error 65. A call that is paused stays so.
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
        let (entry, mut allowance) = (self.entry(callee, arguments, wanted)?, self.budget().start());
        if self.instance.needs_main() {
            self.complete(state, Start::Main(Phase::ForCall), &[], &mut allowance)?;
            self.start_queued()?;
        }
        self.instance.admit(entry)?;
        self.complete(state, Start::Call(entry), arguments, &mut allowance)
    }

    #[inline]
    pub(super) fn entry(
        &self,
        callee: &dyn Callee,
        arguments: &[Datum<A::Number>],
        wanted: Option<Kind>,
    ) -> Result<Entry, Error> {
        self.instance.code.entry(callee, self.instance.lineage(), arguments, wanted)
    }

    #[inline]
    pub(super) fn converted<R: FromScript<A::Number>>(&self, result: Option<&Datum<A::Number>>) -> Result<R, Error> {
        R::from_datum(result.unwrap_or(&Datum::Number(A::Number::ZERO)))
            .map_err(|error| self.instance.code.explain(error))
    }

    pub(super) fn complete(
        &mut self,
        state: &mut S,
        start: Start,
        arguments: &[Datum<A::Number>],
        allowance: &mut Allowance,
    ) -> Result<Option<Datum<A::Number>>, Error> {
        let begun = self.instance.begin(start, arguments, allowance)?;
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
            let mut visit = Visit::new(*allowance, Manner::ToTheEnd, printer, &self.instance);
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
