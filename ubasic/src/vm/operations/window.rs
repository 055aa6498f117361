//! `PEEK` and `POKE`.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, Instruction, VARIABLES},
    error::ErrorKind,
    feature::Feature,
    number::{Arithmetic, Scalar},
    vm::Machine,
};

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Numbers in the window are little-endian on every target.
    pub(super) fn peek_or_poke(&mut self) -> Result<(), ErrorKind> {
        let Instruction { a, b: width, .. } = self.current;
        let (address, value) = (self.registers.get(a).to_index(), self.registers.get(a.wrapping_add(1)));
        let is_peek = self.current.builtin() == Builtin::PEEK;
        let mut variable = self.registers.get((address / size_of::<A::Number>()) as u8).to_pattern().to_le_bytes();
        let bytes = match (width, self.environment.window.as_mut()) {
            (0, _)
                if Feature::INDEXED_VARIABLES.is_on() && address < usize::from(VARIABLES) * size_of::<A::Number>() =>
            {
                variable.get_mut(address % size_of::<A::Number>()..).and_then(|rest| rest.get_mut(..1))
            }
            (1..=4, Some(window)) => window.get_mut(address..).and_then(|rest| rest.get_mut(..width.into())),
            _ => None,
        };
        let bytes = bytes.ok_or_else(|| {
            self.detail.set("the address is outside the memory window");
            ErrorKind::AccessDenied
        })?;
        match (bytes, is_peek) {
            (&mut [byte], true) => self.registers.set(a, A::Number::from_short(byte.into())),
            (bytes, true) => self
                .registers
                .set(a, A::Number::from_pattern(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte)))),
            ([byte], false) => *byte = value.to_word() as u8,
            (bytes, false) => {
                bytes.iter_mut().zip(value.to_pattern().to_le_bytes()).for_each(|(slot, byte)| *slot = byte)
            }
        }
        if Feature::INDEXED_VARIABLES.is_on() && width == 0 && !is_peek {
            self.registers
                .set((address / size_of::<A::Number>()) as u8, A::Number::from_pattern(u32::from_le_bytes(variable)));
        }
        Ok(())
    }
}
