//! Calls as futures, on any executor.

use core::{future::poll_fn, task::Poll};

use super::{
    CallArguments, Callee, FromScript, Script,
    budget::Allowance,
    instance::{Instance, Start},
    main_program::Phase,
    running::{Halt, Manner, Running, Visit},
};
use crate::{
    error::{Error, ErrorKind},
    host::{
        Returned,
        datum::Datum,
        supervisor::{Answer, Awaited, without_unwinding},
    },
    interpreter::{Status, drive::yield_now},
    number::Arithmetic,
};

/// Ends the call, also where the host drops its future.
struct Settling<'i, A: Arithmetic, S: 'static>(&'i mut Instance<A, S>);

impl<A: Arithmetic, S: 'static> Drop for Settling<'_, A, S> {
    fn drop(&mut self) {
        self.0.settle();
    }
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Like [`run`](Self::run), as [`call_async`](Self::call_async) is like `call`.
    pub async fn run_async(&mut self, state: &mut S) -> Result<(), Error> {
        self.instance.cancel();
        self.await_end(state, Start::Main(Phase::Whole), &[], &mut self.budget().start()).await.map(drop)
    }

    /// Like [`call`](Self::call), and awaits the script's `async` words. A long computation lets the executor's other tasks
    /// run every few tens of microseconds.
    ///
    /// The future is `Send` if the state is. Dropping it gives up the call, and a main program that it has started
    /// then counts as failed. It has no timer, so the [`Budget`](crate::Budget)'s
    /// time ends a call only once the word that it awaits is done.
    pub async fn call_async<R: FromScript<A::Number>>(
        &mut self,
        state: &mut S,
        callee: impl Callee,
        arguments: impl CallArguments<A::Number>,
    ) -> Result<R, Error> {
        let arguments = arguments.into_data()?;
        let entry = self.entry(&callee, arguments.as_ref(), R::KIND)?;
        let mut allowance = self.budget().start();
        if self.instance.needs_main() {
            self.await_end(state, Start::Main(Phase::ForCall), &[], &mut allowance).await?;
            self.start_queued()?;
        }
        self.instance.admit(entry)?;
        let result = self.await_end(state, Start::Call(entry), arguments.as_ref(), &mut allowance).await?;
        self.converted(result.as_ref())
    }

    async fn await_end(
        &mut self,
        state: &mut S,
        start: Start,
        arguments: &[Datum<A::Number>],
        allowance: &mut Allowance,
    ) -> Result<Option<Datum<A::Number>>, Error> {
        let instance = Settling(&mut self.instance);
        let begun = instance.0.begin(start, arguments, allowance)?;
        let Some(mut task) = instance.0.task(begun) else { return Ok(instance.0.result(begun.goal)) };
        let printer = self.own.as_mut().and_then(|own| own.printer.as_mut());
        let (mut visit, mut answer) = (Visit::new(*allowance, Manner::Awaiting, printer, instance.0), None);
        let mut fuel_at_last_turn = allowance.fuel;
        loop {
            let halt = {
                let mut answering =
                    |script: &mut Running<'_, A, S>| answer.take().is_none_or(|answer: Answer| script.resume(answer));
                instance.0.advance(state, &mut task, &mut visit, Some(&mut answering))?
            };
            if matches!(halt, Halt::Status(Status::Finished)) {
                *allowance = visit.allowance;
                return Ok(instance.0.result(begun.goal));
            }
            if let Some(starter) = visit.supervisor.starter.take() {
                let awaited = starter(state);
                answer = Some(answer_of(awaited).await);
            }
            // Words that are ready at once give the executor no turn.
            if fuel_at_last_turn - visit.allowance.fuel >= Allowance::SLICE as u64 {
                fuel_at_last_turn = visit.allowance.fuel;
                yield_now().await;
            }
        }
    }
}

/// As for any word, a panic is the script's error, and so is the end of its time.
pub(super) async fn answer_of(awaited: Result<Awaited<'_>, ErrorKind>) -> Answer {
    let mut awaited = match awaited {
        Ok(awaited) => awaited,
        Err(kind) => return Answer::new(move |_, _| Err(kind)),
    };
    let outcome = poll_fn(|context| match without_unwinding(|| awaited.as_mut().poll(context)) {
        Ok(poll) => poll.map(Ok),
        Err(message) => Poll::Ready(Err(message)),
    });
    let outcome = outcome.await;
    Answer::new(move |arguments, reply| {
        let delivered = outcome.and_then(|answer| without_unwinding(|| answer.deliver(arguments, reply)));
        reply.conclude("an async word", delivered)
    })
}
