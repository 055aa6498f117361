//! Array accesses that add a small constant to their index by themselves.

use crate::{
    bytecode::{Op, VARIABLES},
    compiler::{Compiler, Operand},
    number::Scalar,
    source::Source,
};

/// The last instruction, if it adds a small constant.
#[derive(Clone, Copy)]
pub(crate) struct Sum {
    register: u8,
    offset: i8,
    marks: u8,
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// If the value was just computed as a register plus a small constant, takes that instruction
    /// back, makes the register the value, and gives the constant: an array access adds it for free.
    pub fn split_offset(&mut self) -> i8 {
        let Some(Some(sum)) = self.last_sum.get().filter(|_| self.value.is_register() && self.value.0 >= VARIABLES)
        else {
            return 0;
        };
        (self.code.len, self.marks, self.value) = (self.code.last(), sum.marks, Operand(sum.register));
        self.last_is_result = false;
        self.last_sum.set(None);
        sum.offset
    }

    /// Emits `LOAD` or `STORE`.
    pub fn emit_access(&mut self, op: Op, a: u8, array: u8, offset: i8) {
        if offset == 0 {
            return self.emit_with_value(op, a, array);
        }
        let y = self.in_register();
        self.emit(op, a, array);
        self.set_cd(u16::from_le_bytes([y, offset.cast_unsigned()]));
    }

    /// What `split_offset` needs to know, if `left op value` is a sum that it can split.
    pub fn splittable(&self, op: Op, left: u8) -> Option<Sum> {
        let constant =
            i8::try_from(self.constant.to_short()?).ok().filter(|_| self.value == Operand::CONSTANT && N::IS_WHOLE)?;
        let offset = match op {
            Op::ADD => constant,
            Op::SUBTRACT => constant.checked_neg()?,
            _ => return None,
        };
        Some(Sum { register: left, offset, marks: self.marks })
    }
}
