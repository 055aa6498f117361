//! Calls to registered words.

use core::{any::Any, cell::Cell};

use bytemuck::Pod;

use super::{Machine, Texts};
use crate::{
    Arithmetic, ErrorKind, Status,
    bytecode::Instruction,
    feature::Gated,
    host::{Arguments, ArrayAccess, Call, Outcome, Reply, Returned, StateAccess},
    number::Scalar,
    program::Instructions,
    registry::backend,
};

impl<A: Arithmetic, M: Pod, S: 'static> Machine<'_, A, M, S> {
    #[inline(always)]
    pub(super) fn call(&mut self, program: &impl Instructions, instruction: Instruction) -> Result<Option<Status>, ErrorKind> {
        let word = program.import(instruction.cd()).and_then(backend::word).ok_or(ErrorKind::ImageDamaged)?;
        self.invoke(instruction, word.invoke)
    }

    /// Completes the suspended call with `result`.
    pub fn resume(&mut self, result: impl Returned) -> Option<Result<Option<Status>, ErrorKind>> {
        let instruction = self.suspended.as_mut()?.take()?;
        Some(self.invoke(instruction, |call| result.deliver(&call.arguments, &mut call.reply)))
    }

    #[inline(always)]
    fn invoke(
        &mut self,
        instruction: Instruction,
        function: impl FnOnce(&mut Call<'_>) -> Result<(), ErrorKind>,
    ) -> Result<Option<Status>, ErrorKind> {
        let registers = self.registers.0.get_mut(instruction.a().into()..).unwrap_or_default();
        let texts = self.texts.as_ref().map_or([].as_slice(), Texts::used);
        let arrays = self.arrays.as_mut().map(|arrays| (arrays.bounds.as_slice(), bytes_of(arrays.elements)));
        let mut call = Call {
            arguments: Arguments {
                registers: Cell::from_mut(bytes_of(registers)).as_slice_of_cells(),
                count: instruction.b(),
                kind: A::Number::KIND,
                texts: Gated::new((texts, instruction.a())),
            },
            reply: Reply::new(&mut self.detail),
            state: StateAccess(Gated::of(self.environment.state as &mut dyn Any)),
            arrays: ArrayAccess(Gated::of(arrays.unwrap_or_default())),
        };
        function(&mut call)?;
        let outcome = call.reply.outcome.get();
        if outcome == Some(Outcome::Pending) {
            self.suspended.set(Some(instruction));
            return Ok(Some(Status::Waiting));
        }
        if let Some(texts) = self.texts.as_mut() {
            texts.release_from(instruction.a());
        }
        Ok(if let Some(Outcome::Sleep(millis)) = outcome { Some(Status::Sleeping { millis }) } else { None })
    }
}

#[inline(always)]
fn bytes_of<N: Pod>(numbers: &mut [N]) -> &mut [u8] {
    bytemuck::try_cast_slice_mut(numbers).unwrap_or_default()
}
