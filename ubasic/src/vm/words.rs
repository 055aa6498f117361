//! Calls to registered words.

use core::any::Any;

use bytemuck::Pod;

use super::{Machine, Stop, Texts};
use crate::{
    Arithmetic, ErrorKind,
    feature::Gated,
    host::{Arguments, ArrayAccess, Call, Outcome, Reply, Returned, StateAccess},
    number::Scalar,
    program::Instructions,
    registry::backend,
};

impl<A: Arithmetic, M: Pod, S: 'static> Machine<'_, A, M, S> {
    #[inline(never)]
    pub(super) fn call(&mut self, program: &impl Instructions) -> Result<(), Stop> {
        let word = program.import(self.current.cd).and_then(backend::word).ok_or(ErrorKind::ImageDamaged)?;
        self.invoke(word.invoke[0])
    }

    /// Completes the suspended call with `result`.
    pub fn resume(&mut self, result: impl Returned) -> Option<Result<(), Stop>> {
        core::mem::take(self.is_suspended.as_mut()?)
            .then(|| self.invoke(|call| result.deliver(&call.arguments, &mut call.reply)))
    }

    #[inline(always)]
    fn invoke(&mut self, function: impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>) -> Result<(), Stop> {
        let instruction = self.current;
        let registers = self.registers.0.get_mut(instruction.a.into()..).unwrap_or_default();
        let texts = self.texts.as_ref().map_or([].as_slice(), Texts::used);
        let arrays = self.arrays.as_mut().map(|arrays| (arrays.bounds.as_slice(), bytes_of(arrays.elements)));
        let mut call = Call {
            arguments: Arguments {
                registers: A::Number::cells(registers),
                count: instruction.b,
                texts: Gated::new((texts, instruction.a)),
            },
            reply: Reply::new(&mut self.detail),
            state: StateAccess(Gated::of(self.environment.state as &mut dyn Any)),
            arrays: ArrayAccess(Gated::of(arrays.unwrap_or_default())),
        };
        function(&mut call)?;
        let outcome = call.reply.outcome.get();
        if outcome == Some(Outcome::Pending) {
            self.is_suspended.set(true);
            return Err(Stop::Waiting);
        }
        if let Some(texts) = self.texts.as_mut() {
            texts.release_from(instruction.a);
        }
        let Some(Outcome::Sleep(millis)) = outcome else { return Ok(()) };
        self.sleep.set(millis);
        Err(Stop::Sleeping)
    }
}

#[inline(always)]
fn bytes_of<N: Pod>(numbers: &mut [N]) -> &mut [u8] {
    bytemuck::try_cast_slice_mut(numbers).unwrap_or_default()
}
