//! Calls to registered words.

use core::any::Any;

use bytemuck::Pod;

use crate::{
    bytecode::WIDTH,
    error::ErrorKind,
    feature::Gated,
    host::{Arguments, ArrayAccess, Call, Outcome, Reply, Returned, StateAccess, code},
    memory::{Texts, recast},
    number::{Arithmetic, Scalar},
    program::Instructions,
    registry::Shape,
    vm::{Machine, Stop},
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn call(&mut self, program: &impl Instructions) -> Result<(), Stop> {
        self.call_with(program, None)
    }

    /// `lent` has the registers while the inner loop holds them.
    #[inline(always)]
    pub fn call_with(&mut self, program: &impl Instructions, lent: Option<&mut [A::Number]>) -> Result<(), Stop> {
        core::cfg_select! {
            engine => self.invoke(lent, self.current_word(program)?),
            _ => {
                let word = program.import(self.current.cd).and_then(crate::registry::function).ok_or(ErrorKind::ImageDamaged)?;
                self.invoke(lent, word)
            }
        }
    }

    /// Makes the suspended call again.
    pub fn retry(&mut self) -> bool {
        let was_suspended = self.is_suspended.as_mut().is_some_and(core::mem::take);
        self.address = self.address.wrapping_sub(usize::from(was_suspended) * WIDTH);
        was_suspended
    }

    /// Completes the suspended call with `result`, if there is one and it gives such a result.
    pub fn resume<P: Instructions>(&mut self, program: &mut P, result: impl Returned) -> Option<Result<(), Stop>> {
        self.is_suspended.get()?.then_some(())?;
        let index = program.import(self.current.cd)?;
        let shape = Shape::of(core::cfg_select! {
            engine => crate::vm::supervised::descriptor(index, self.environment.additions)?,
            _ => crate::registry::descriptor(index)?,
        });
        let wanted = match shape.result() {
            // The first argument tells which of the two the receiver takes.
            code::EITHER if self.registers.get(if P::IS_FRAMED { 0 } else { self.current.a }) == A::Number::ZERO => {
                code::NUMBER
            }
            code::EITHER => code::TEXT,
            code => code,
        };
        let mut is_taken = false;
        self.is_suspended.set(false);
        let deliver = |call: &mut Call<'_>| {
            let delivered = result.deliver_as(wanted, &call.arguments, &mut call.reply);
            is_taken = delivered.is_some();
            delivered.unwrap_or_else(|| call.reply.suspend(Outcome::Pending))
        };
        let outcome = if P::IS_FRAMED { self.invoke_in_frame(program, deliver) } else { self.invoke(None, deliver) };
        // A call that has failed before it took the result is over too.
        (is_taken || matches!(outcome, Err(Stop::Failed(_)))).then_some(outcome)
    }

    #[inline(always)]
    fn invoke(
        &mut self,
        lent: Option<&mut [A::Number]>,
        function: impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>,
    ) -> Result<(), Stop> {
        let instruction = self.current;
        let (variables, registers) =
            lent.unwrap_or(self.registers.0).split_at_mut_checked(instruction.a.into()).unwrap_or_default();
        let (texts, room) = self.texts.as_mut().map(Texts::split).unwrap_or_default();
        let arrays = self.arrays.as_mut().map(|arrays| (arrays.bounds.as_slice(), recast(arrays.elements)));
        let mut call = Call {
            arguments: Arguments {
                registers: A::Number::cells(registers),
                count: instruction.b,
                texts: Gated::new((texts, instruction.a)),
                are_texts_long: Gated::new(false),
            },
            reply: Reply {
                text: Gated::of((room, None)),
                #[cfg(engine)]
                supervisor: self.environment.supervisor.as_deref_mut(),
                ..Reply::new(&mut self.detail)
            },
            state: StateAccess(Gated::of(self.environment.state as &mut dyn Any)),
            arrays: ArrayAccess(Gated::of(arrays.unwrap_or_default())),
            variables: Gated::new(Some(A::Number::cells(variables))),
        };
        function(&mut call)?;
        let (outcome, text_len) = (call.reply.outcome.get(), call.reply.text.as_ref().and_then(|&(_, len)| len));
        if outcome == Some(Outcome::Pending) {
            return self.pause(outcome);
        }
        match (self.texts.as_mut(), text_len) {
            (Some(texts), Some(len)) => _ = texts.keep(instruction.a, len)?,
            (Some(texts), None) => texts.release_from(instruction.a),
            (None, _) => {}
        }
        self.pause(outcome)
    }

    /// Stops if the word has asked for that.
    #[inline(always)]
    pub(in crate::vm) fn pause(&mut self, outcome: Option<Outcome>) -> Result<(), Stop> {
        match outcome {
            Some(Outcome::Pending) => {
                self.is_suspended.set(true);
                Err(Stop::Waiting)
            }
            Some(Outcome::Sleep(millis)) => {
                self.sleep.set(millis);
                Err(Stop::Sleeping)
            }
            _ => Ok(()),
        }
    }
}
