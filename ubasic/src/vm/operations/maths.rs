//! Functions of numbers, and single bits.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, Instruction, Maths},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    vm::Machine,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// The builtins from `MATHS` to `SET_BIT`, of which each replaces `value`.
    pub(super) fn calculate(&mut self, value: A::Number) -> Result<(), ErrorKind> {
        let Instruction { a, b, .. } = self.current;
        let mask = 1u16.checked_shl(self.registers.get(b).to_index().min(16) as u32).ok_or(ErrorKind::BadValue);
        let result = match self.current.builtin() {
            Builtin::MATHS => value.maths(*Maths::ALL.get(usize::from(b)).ok_or(ErrorKind::ImageDamaged)?)?,
            Builtin::POWER => value.power(self.registers.get(a.wrapping_add(1)))?,
            Builtin::BIT => A::Number::from_word((value.to_word() & mask? != 0).into()),
            _ if self.registers.get(self.current.c()) > A::Number::ZERO => {
                A::Number::from_word(value.to_word() | mask?)
            }
            _ => A::Number::from_word(value.to_word() & !mask?),
        };
        self.registers.set(a, result);
        Ok(())
    }

    /// `RAND`.
    pub(super) fn draw(&mut self) -> Result<(), ErrorKind> {
        let random = self.environment.random.as_mut().ok_or(ErrorKind::ImageDamaged)?;
        let number = random.up_to(self.registers.get(self.current.b), false)?;
        self.registers.set(self.current.a, number);
        Ok(())
    }

    /// `SRAND`.
    pub(in crate::vm) fn seed(&mut self) {
        if let Some(random) = self.environment.random.as_mut()
            && let Some(entropy) = random.entropy
        {
            random.seed(entropy(self.environment.state));
        }
    }
}
