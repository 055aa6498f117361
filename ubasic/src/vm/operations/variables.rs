//! Variables, arrays of numbers, and the stack of `push`.

use bytemuck::Pod;

use crate::{
    bytecode::{Builtin, VARIABLES},
    error::ErrorKind,
    number::{Arithmetic, Scalar},
    vm::{Arrays, Machine},
};

/// How many variables an index can choose from.
const INDEXED: usize = 10;

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub(super) fn dim(&mut self, len: A::Number) -> Result<(), ErrorKind> {
        let resized = self.arrays.as_mut().and_then(|arrays| arrays.resize(self.current.b, len.to_index()));
        let moved = resized.ok_or(if len < A::Number::ZERO { ErrorKind::BadValue } else { ErrorKind::OutOfMemory })?;
        self.charge_memory(moved);
        Ok(())
    }

    pub(super) fn push_number(&mut self, number: A::Number) -> Result<(), ErrorKind> {
        self.arrays.as_mut().ok_or(ErrorKind::OutOfMemory)?.push(number)
    }

    pub(super) fn pop_number(&mut self) -> Result<(), ErrorKind> {
        let number = self.arrays.as_mut().and_then(Arrays::pop).ok_or(ErrorKind::PopWithoutPush)?;
        self.registers.set(self.current.a, number);
        Ok(())
    }

    /// `LOAD_VARIABLE` or `STORE_VARIABLE`.
    pub(super) fn indexed_variable(&mut self, index: A::Number) -> Result<(), ErrorKind> {
        let index = Some(index.to_index()).filter(|&index| index < INDEXED).ok_or(ErrorKind::IndexOutOfRange)?;
        let variable = self.current.b.wrapping_add(index as u8);
        let is_load = self.current.builtin() == Builtin::LOAD_VARIABLE;
        let (to, from) = if is_load { (self.current.a, variable) } else { (variable, self.current.c()) };
        self.registers.set(to, self.registers.get(from));
        Ok(())
    }

    /// Forgets the variables, the arrays, the pushed numbers and the loops, and tells the host.
    pub fn clear(&mut self) {
        (0..VARIABLES).for_each(|variable| self.registers.set(variable, A::Number::ZERO));
        if let Some(arrays) = self.arrays.as_mut() {
            arrays.bounds.fill(0);
            arrays.forget_pushed();
        }
        self.control.loops.empty();
        if let Some(devices) = self.environment.devices.as_ref() {
            (devices.clear)(self.environment.state);
        }
    }
}
