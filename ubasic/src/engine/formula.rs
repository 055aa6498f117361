//! Expressions that are compiled once, and evaluated on the machine stack.

use alloc::sync::Arc;
use core::{
    marker::PhantomData,
    sync::atomic::{AtomicU32, Ordering},
};

use super::{FromScript, Types, code::Code, output::Output};
use crate::{
    bytecode::framed::LINKS,
    error::{Error, ErrorKind},
    feature::Gated,
    host::{
        Supervisor,
        datum::{Datum, Kind},
    },
    interpreter::{Interpreter, Status},
    limits::Limits,
    number::{Arithmetic, Scalar, Slot, Slotted},
    vm::{
        framed::{Copies, Frames, Ledger, SlotOf},
        memory_needed,
    },
};

/// Clearing them is part of each evaluation, so a formula that needs no more gets only the few.
const FEW_SLOTS: usize = 24;
const MANY_SLOTS: usize = 1024;
/// What a machine without stacks needs at most.
const MACHINE_WORDS: usize =
    memory_needed::<u64, usize>(&Limits::PC.for_depth(0).gosub_depth(0).text_space(0)).div_ceil(size_of::<u64>());

/// A compiled expression, made by [`Engine::formula`](crate::Engine::formula). Threads can share one.
///
/// ```
/// let rule = ubasic::Engine::<f64>::new().formula("temp > 20.5 and not door", &["temp", "door"])?;
/// assert!(rule.eval::<bool>(&mut (), &[21.0, 0.0])?);
/// # Ok::<(), ubasic::Error>(())
/// ```
pub struct Formula<A = f64, S = ()> {
    code: Arc<Code>,
    start: usize,
    inputs: usize,
    result: Kind,
    is_small: bool,
    random: AtomicU32,
    types: Types<A, S>,
}

impl<A: Arithmetic, S: 'static> Formula<A, S> {
    pub(super) fn new(code: Code) -> Self {
        let function = &code.symbols.procedures[0];
        let (start, inputs, result) =
            (function.address, function.parameters.len(), function.result.unwrap_or(Kind::Number));
        let is_small = code.symbols.main_len + usize::from(code.layout.largest_frame) <= FEW_SLOTS
            && !code.translation.has_strings();
        let random = AtomicU32::new(code.first_random());
        Self { code: Arc::new(code), start, inputs, result, is_small, random, types: PhantomData }
    }

    /// Evaluates it with one number for each input, in their order.
    ///
    /// This allocates only for an error, or for a result that is a string. The strings within a formula share about 4 KiB
    /// of the machine stack (error 16).
    #[inline]
    pub fn eval<R: FromScript<A::Number>>(&self, state: &mut S, inputs: &[A::Number]) -> Result<R, Error> {
        let are_finite = A::Number::IS_WHOLE || inputs.iter().all(|input| input.plus(A::Number::ZERO).is_ok());
        if inputs.len() != self.inputs || !are_finite || R::KIND.is_some_and(|wanted| wanted != self.result) {
            return Err(self.misfit(inputs, R::KIND));
        }
        #[cfg(quick_calls)]
        if let Some(result) = self.eval_quickly(inputs) {
            return R::from_number(result).map_err(|error| self.code.explain(error));
        }
        let result = if self.is_small {
            self.eval_in::<FEW_SLOTS>(state, inputs)
        } else {
            self.eval_in::<MANY_SLOTS>(state, inputs)
        };
        R::from_datum(&result?).map_err(|error| self.code.explain(error))
    }

    /// What the inner loop does by itself has no effect, so where that is not all, the formula can start afresh.
    #[cfg(quick_calls)]
    #[inline]
    fn eval_quickly(&self, inputs: &[A::Number]) -> Option<A::Number> {
        use crate::vm::framed::{
            Depth,
            quick::{QuickCall, pass},
        };

        (self.result == Kind::Number).then_some(())?;
        let call = QuickCall {
            code: self.code.runnable(),
            start: self.start,
            depth: Depth { base: 0, calls_left: 1 },
            fuel: usize::MAX,
        };
        call.run::<A>((&mut [], &mut []), |slots| pass(inputs, slots))?.ok().map(A::Number::from_slot)
    }

    #[inline(never)]
    fn eval_in<const SLOTS: usize>(&self, state: &mut S, inputs: &[A::Number]) -> Result<Datum<A::Number>, Error> {
        let slots = &mut [Slot::ZERO; SLOTS];
        let (code, base, mut ledger) = (&*self.code, self.code.symbols.main_len, Ledger::BLANK);
        slots.iter_mut().skip(base + usize::from(LINKS)).zip(inputs).for_each(|(slot, input)| *slot = input.to_slot());
        let mut frames = Frames::over(slots, base + usize::from(code.layout.largest_frame), &mut ledger, code.layout);
        frames.enter_at(base, code.symbols.exit)?;
        match frames.run_ahead::<A>(code.runnable(), self.start, &mut { usize::MAX - 1 }) {
            address if address == code.symbols.exit && self.result == Kind::Number => {
                Ok(Datum::Number(A::Number::from_slot(frames.slot(base))))
            }
            address => self.finish(frames, address, state),
        }
    }

    /// Words, random numbers and errors need a machine.
    #[inline(never)]
    fn finish(&self, frames: Frames<'_, SlotOf<A>>, address: usize, state: &mut S) -> Result<Datum<A::Number>, Error> {
        let (code, mut memory, mut supervisor) = (&*self.code, [0u64; MACHINE_WORDS], Supervisor::default());
        let random = self.random.load(Ordering::Relaxed);
        let mut machine =
            code.machine::<A, S>(bytemuck::cast_slice_mut(&mut memory), state, &mut supervisor, random)?;
        (machine.frames, machine.address) = (Gated::of(Some(frames)), address);
        let mut script = Interpreter::new(machine, code.translation.image(), code.origin.host.dialect);
        let mut output = Output { own: None, shared: None, line: &mut Default::default(), is_flushed: true };
        let outcome = match script.run(&mut output, usize::MAX) {
            Ok(Status::Finished) => {
                let view = script.machine.frames()?.view();
                Ok(view.datum(view.slot(code.symbols.main_len), self.result, &mut Copies::new()))
            }
            Ok(_) => {
                script.machine.detail.set("a formula cannot wait");
                Err(script.abort(ErrorKind::HostFailed))
            }
            Err(error) => Err(error),
        };
        if let Some(generator) =
            script.machine.environment.random.as_ref().filter(|generator| generator.state != random)
        {
            self.random.store(generator.state, Ordering::Relaxed);
        }
        drop(script);
        outcome.map_err(|error| code.explain_run(error, &mut supervisor))
    }

    #[cold]
    fn misfit(&self, inputs: &[A::Number], wanted: Option<Kind>) -> Error {
        let names = self.code.symbols.procedures[0].parameters.iter().map(|(name, _)| name);
        let error = match names.zip(inputs).find(|(_, input)| input.plus(A::Number::ZERO).is_err()) {
            _ if inputs.len() != self.inputs => Error::detailed(
                ErrorKind::WrongArguments,
                format_args!("the formula has {} inputs, and is given {}", self.inputs, inputs.len()),
            ),
            Some((name, input)) => {
                Error::detailed(ErrorKind::BadValue, format_args!("the input `{name}` is {input:?}"))
            }
            None => Error::detailed(
                ErrorKind::WrongDataType,
                format_args!("the formula gives {}, and not {}", self.result, wanted.unwrap_or(self.result)),
            ),
        };
        self.code.explain(error)
    }
}

impl<A, S> Clone for Formula<A, S> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), random: AtomicU32::new(self.code.first_random()), ..*self }
    }
}

impl<A, S> core::fmt::Debug for Formula<A, S> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Formula").field("inputs", &self.inputs).finish_non_exhaustive()
    }
}
