//! The short way for a call with only numbers. vm/framed/quick.rs says why there is one.

use alloc::vec::Vec;

use super::{
    CallArguments, Callee, FromScript, Script,
    instance::{Begun, Goal, Memory},
    module::Target,
};
use crate::{
    error::Error,
    host::datum::{Datum, Kind},
    number::{Arithmetic, Scalar, Slot, Slotted},
    vm::framed::quick::{QuickCall, Unfinished, pass},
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
            Some(Ok(result)) => Ok(result),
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
    ) -> Option<Result<A::Number, Unfinished>> {
        let Target { address: start, signature } = callee.find(&self.instance.code).ok()?;
        signature.filter(|signature| {
            signature.numbers == Some(numbers.len()) && (wanted.is_none() || wanted == signature.result)
        })?;
        let (budget, depth) = (self.budget(), self.instance.depth());
        let (most_bytes, fuel) = (budget.memory, budget.first_slice());
        let (Memory::Framed(holdings), false) = (&mut self.instance.memory, self.instance.is_fresh) else {
            return None;
        };
        let call = QuickCall { code: self.instance.code.translation.code(), start, depth, fuel };
        Some(call.run::<A>(holdings.in_place(most_bytes)?, |slots| pass(numbers, slots))?.map(A::Number::from_slot))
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
        Unfinished { address, depth, fuel }: Unfinished,
        wanted: Option<Kind>,
    ) -> Result<A::Number, Error> {
        let (mut allowance, base) = (self.budget().start(), self.instance.held());
        allowance.fuel -= allowance.slice().saturating_sub(fuel) as u64;
        let taken = self.instance.with_frames(allowance.memory, |frames, code| {
            frames.take_over(depth).map(|()| frames.set_slot(base, Slot::of(code.symbols.exit)))
        });
        taken.map_err(|kind| self.instance.refusal(kind, allowance.memory))?;
        let begun = Begun { goal: Goal::Call { base, result: wanted }, address, depth };
        self.finish(state, begun, &mut allowance).map(number_in)
    }
}
