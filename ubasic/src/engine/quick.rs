//! The short way for a call with only numbers. vm/framed/quick.rs says why there is one.

use alloc::{string::String, vec::Vec};

use super::{
    CallArguments, Callee, FromScript, Script,
    budget::Allowance,
    instance::{Begun, Goal, Memory},
    module::Target,
};
use crate::{
    bytecode::Instruction,
    error::{Detail, Error, ErrorKind},
    host::{
        Call, Outcome, Reply, Supervisor,
        datum::{Datum, Kind},
        supervisor::Answer,
    },
    number::{Arithmetic, Scalar, Slot, Slotted},
    program::Linked,
    vm::{
        framed::quick::{QuickCall, Unfinished, pass},
        supervised::call_supervised,
    },
};

#[inline]
pub(super) fn has_only_numbers<N, R: FromScript<N>, T: CallArguments<N>>(_: &T) -> bool {
    const { T::ARE_NUMBERS && matches!(R::KIND, None | Some(Kind::Number)) }
}

fn number_in<N: Scalar>(result: Option<Datum<N>>) -> N {
    if let Some(Datum::Number(number)) = result { number } else { N::ZERO }
}

impl<A: Arithmetic, S: 'static> Script<A, S> {
    /// Gives any number if no result is `wanted`.
    #[inline]
    pub(super) fn call_with_numbers(
        &mut self,
        state: &mut S,
        callee: &impl Callee,
        numbers: &[A::Number],
        wanted: Option<Kind>,
    ) -> Result<A::Number, Error> {
        match self.call_quickly(callee, numbers, wanted) {
            Some(Ok(result)) => Ok(A::Number::from_slot(result)),
            Some(Err(unfinished)) => self.finish_slowly(state, unfinished, wanted),
            None => self.call_slowly(state, callee, numbers, wanted),
        }
    }

    /// Gives `None`, and does nothing, if the call must take the long way, as one with a mistake must.
    #[inline]
    fn call_quickly(
        &mut self,
        callee: &impl Callee,
        numbers: &[A::Number],
        wanted: Option<Kind>,
    ) -> Option<Result<<A::Number as Slotted>::Slot, Unfinished>> {
        let Target { address: start, signature, .. } = callee.find(&self.instance.code).ok()?;
        signature.filter(|signature| {
            signature.numbers == Some(numbers.len())
                && (wanted.is_none() || wanted == signature.result)
                && self.instance.admits(signature.needs)
        })?;
        let (budget, depth) = (self.budget(), self.instance.depth());
        let (most_bytes, fuel) = (budget.memory, budget.first_slice());
        let Memory::Framed(holdings) = &mut self.instance.memory else { return None };
        let call = QuickCall { code: self.instance.code.runnable(), start, depth, fuel };
        call.run::<A>(holdings.in_place(most_bytes)?, |slots| pass(numbers, slots))
    }

    #[cold]
    fn call_slowly(
        &mut self,
        state: &mut S,
        callee: &dyn Callee,
        numbers: &[A::Number],
        wanted: Option<Kind>,
    ) -> Result<A::Number, Error> {
        let arguments = Vec::from_iter(numbers.iter().copied().map(Datum::Number));
        self.call_with_data(state, callee, &arguments, wanted).map(number_in)
    }

    #[inline(never)]
    fn finish_slowly(
        &mut self,
        state: &mut S,
        unfinished: Unfinished,
        wanted: Option<Kind>,
    ) -> Result<A::Number, Error> {
        let (mut allowance, base, mut stopped) = (self.budget().start(), self.instance.held(), None);
        let Unfinished { mut address, depth, mut fuel } =
            match self.call_words(state, unfinished, &allowance, &mut stopped) {
                Ok(result) => return Ok(result),
                Err(unfinished) => unfinished,
            };
        let begun = self.instance.with_frames(allowance.memory, |frames, code| {
            frames.take_over(depth)?;
            frames.set_slot(base, Slot::of(code.symbols.exit));
            // One that has only stopped for room may still do without a machine.
            if stopped.is_none() {
                address = frames.run_ahead::<A>(code.runnable(), address, &mut fuel);
            }
            Ok(Begun { goal: Goal::Call { base, result: wanted }, address, depth: frames.depth })
        });
        allowance.spend_slice_down_to(fuel);
        let begun = begun.map_err(|kind| self.instance.refusal(kind, allowance.memory))?;
        self.finish(state, begun, stopped, &mut allowance).map(number_in)
    }

    /// A word that fails or waits has run, and must not run again. So the machine gets what has come of it, as `stopped`.
    fn call_words(
        &mut self,
        state: &mut S,
        at: Unfinished,
        allowance: &Allowance,
        stopped: &mut Option<Answer>,
    ) -> Result<A::Number, Unfinished> {
        let (depth, code) = (self.instance.depth(), &*self.instance.code);
        let Memory::Framed(holdings) = &mut self.instance.memory else { return Err(at) };
        let (mut supervisor, mut detail) =
            (Supervisor { deadline: allowance.deadline, ..Supervisor::default() }, Detail::NONE);
        let (mut ending, mut message) = (None, String::new());
        let call = |word: Instruction, registers: &mut [A::Number]| {
            let reply = Reply {
                supervisor: Some(&mut supervisor),
                long_message: Some(&mut message),
                ..Reply::new(&mut detail)
            };
            let mut call = Call::of_numbers(registers, word.b, reply, &mut *state);
            let index = code.translation.image().import(word.cd).ok_or(ErrorKind::ImageDamaged);
            let called = index.and_then(|index| call_supervised(index, Some(&code.origin.host.additions), &mut call));
            ending = Some(called).filter(|called| called.is_err() || call.reply.outcome.get() != Some(Outcome::Done));
            ending.is_none()
        };
        let quick = QuickCall { code: code.runnable(), start: at.address, depth, fuel: at.fuel };
        let outcome = quick.go_on::<A>(holdings.in_place(allowance.memory).ok_or(at)?, at, call);
        *stopped = ending.map(|called| {
            Answer::new(move |_, reply| {
                reply.detail.as_mut().into_iter().for_each(|own| **own = detail);
                if let Some(own) = &mut reply.long_message {
                    **own = message;
                }
                if let Some(own) = &mut reply.supervisor {
                    (own.source, own.has_panicked) = (supervisor.source, supervisor.has_panicked);
                }
                called.and_then(|()| reply.suspend(Outcome::Pending))
            })
        });
        outcome.map(A::Number::from_slot)
    }
}
