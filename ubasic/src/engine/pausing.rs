//! Calls that the host runs in slices.

use alloc::{boxed::Box, format};

use super::{
    CallArguments, Callee, FromScript, Script,
    budget::Allowance,
    instance::{Progress, Start},
    main_program::{Phase, Queued},
    running::{Answering, Halt, Manner, Running, Visit},
    values::{number_of, text_of},
};
use crate::{
    error::{Error, ErrorKind},
    host::{
        Returned, code,
        supervisor::{Answer, HostError},
    },
    interpreter::Status,
    modern::outline::Pace,
    number::{Arithmetic, Scalar, shown},
    vm::paused::Wait,
};

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Like [`call`](Self::call), but leaves the call paused at its start, for [`resume`](Self::resume). It takes the place
    /// of one that is paused already.
    ///
    /// A main program that is yet to set up the script comes first, and runs in the same slices. Only one without loops,
    /// calls and `input` runs at once.
    pub fn start(
        &mut self,
        state: &mut S,
        callee: impl Callee,
        arguments: impl CallArguments<A::Number>,
    ) -> Result<(), Error> {
        let arguments = arguments.into_data()?;
        let (entry, arguments) = (self.entry(&callee, arguments.as_ref(), None)?, arguments.as_ref());
        if self.instance.needs_main() && self.instance.code.symbols.sections.iter().all(|one| one.pace == Pace::Brief) {
            self.complete(state, Start::Main(Phase::ForCall), &[], &mut self.budget().start())?;
        }
        let instance = &mut self.instance;
        let is_set_up = || instance.admits(entry.needs) && instance.code.is_set_up_in(instance.section());
        if instance.needs_main() || instance.code.has_frames && instance.is_main_paused() && !is_set_up() {
            instance.queue(Queued { entry, arguments: arguments.into() });
            return Ok(());
        }
        instance.admit(entry)?;
        instance.cancel();
        self.instance.begin_paused(Start::Call(entry), arguments, self.budget().memory)
    }

    /// Once the main program has finished, leaves the call that has waited for that paused at its start.
    pub(super) fn start_queued(&mut self) -> Result<(), Error> {
        let Some(Queued { entry, arguments }) = self.instance.take_queued() else { return Ok(()) };
        self.instance.begin_paused(Start::Call(entry), &arguments, self.budget().memory)
    }

    /// Goes on with the paused call, or starts the main program of a new instance, and tells why it has stopped.
    ///
    /// After `fuel` units it pauses before the next statement, with [`Status::Running`]. While the script waits for an answer,
    /// this does nothing; with no call left, it gives [`Status::Finished`]. Each resumption has the whole
    /// [`Budget`](crate::Budget).
    pub fn resume(&mut self, state: &mut S, fuel: usize) -> Result<Status, Error> {
        let is_for_call = self.instance.queued().is_some() && self.instance.needs_main();
        if is_for_call || self.instance.phase == Phase::Fresh {
            let start = Start::Main(if is_for_call { Phase::ForCall } else { Phase::Sliced });
            self.instance.begin_paused(start, &[], self.budget().memory).inspect_err(|_| self.instance.cancel())?;
            if self.instance.phase == Phase::Finished && self.instance.paused().is_none() {
                self.start_queued()?;
            }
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
        let progress = self.instance.extras.as_mut().and_then(|extras| extras.progress.as_deref_mut());
        if let Some(Progress::Paused(task)) = progress { task.run.retry() } else { false }
    }

    fn go_on(&mut self, state: &mut S, fuel: usize, answering: Option<Answering<'_, A, S>>) -> Result<Status, Error> {
        let (mut fuel, mut allowance) = (fuel, self.budget().start());
        let status = self.go_on_paused(state, &mut fuel, &mut allowance, answering)?;
        if status != Status::Finished || self.instance.queued().is_none() {
            return Ok(status);
        }
        self.start_queued()?;
        if fuel == 0 { Ok(Status::Running) } else { self.go_on_paused(state, &mut fuel, &mut allowance, None) }
    }

    /// Takes what it spends from `fuel` and `allowance`.
    fn go_on_paused(
        &mut self,
        state: &mut S,
        fuel: &mut usize,
        allowance: &mut Allowance,
        answering: Option<Answering<'_, A, S>>,
    ) -> Result<Status, Error> {
        if self.instance.paused().is_none() {
            return Ok(Status::Finished);
        }
        self.instance.wipe(allowance.memory)?;
        let mut progress = self.instance.take_progress();
        let Some(Progress::Paused(task)) = progress.as_deref_mut() else { return Ok(Status::Finished) };
        let printer = self.own.as_mut().and_then(|own| own.printer.as_mut());
        let mut visit = Visit::new(*allowance, Manner::Pausing(*fuel), printer, &self.instance);
        let (halt, goal) = (self.instance.advance(state, task, &mut visit, answering), task.goal);
        if let Manner::Pausing(left) = visit.manner {
            (*fuel, *allowance) = (left, visit.allowance);
        }
        let progress = match halt {
            Ok(Halt::Status(Status::Finished)) => {
                self.instance.result(goal).map(|result| Box::new(Progress::Returned(result)))
            }
            Ok(_) => progress,
            Err(_) => {
                self.instance.take_queued();
                None
            }
        };
        self.instance.set_progress(progress);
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
        self.instance.paused().is_some() || self.instance.queued().is_some()
    }

    /// Gives up the call that is paused. If that is a main program which is yet to set variables, no procedure runs until
    /// it has run again.
    pub fn cancel(&mut self) {
        self.instance.cancel();
    }

    /// The result of the function that was [started](Self::start), once it has finished.
    pub fn result<R: FromScript<A::Number>>(&self) -> Result<R, Error> {
        let error = match (self.instance.progress(), R::KIND) {
            _ if self.is_paused() => Error::detailed(ErrorKind::AccessDenied, "the call has not finished"),
            (Some(Progress::Returned(result)), Some(wanted)) if wanted != result.kind() => Error::detailed(
                ErrorKind::WrongDataType,
                format_args!("the result is {}, and not {wanted}", result.kind()),
            ),
            (Some(Progress::Returned(result)), _) => return self.converted(Some(result)),
            (None, None) => return self.converted(None),
            _ => Error::detailed(ErrorKind::AccessDenied, "no function that was started has given a value"),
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
