//! What the [windowed loop](super::windowed) remembers of the innermost `for`, so that its `next` need not read the stack.

use crate::{number::Scalar, vm::Loop};

#[derive(Clone, Copy)]
pub(super) struct Counting<N> {
    /// That of the `next` which has found the loop, or more than any.
    operand: u16,
    variable: u8,
    step: N,
    /// The loop repeats with the values from the first to the second. None of them can come from wrapping round.
    range: [N; 2],
    pub body: usize,
}

impl<N: Scalar> Counting<N> {
    pub const NONE: Self = Self { operand: u16::MAX, variable: 0, step: N::ZERO, range: [N::ZERO; 2], body: 0 };

    /// For a loop over integers that a `next` with `operand` has just made repeat.
    #[inline(always)]
    pub fn new<M>(operand: u8, open: &Loop<N, M>, registers: &[N; 256], body: usize) -> Self {
        let (variable, limit, step) = (open.variable, open.limit, open.step);
        let value = registers[usize::from(variable)];
        let range = if step < N::ZERO { [limit, value] } else { [value, limit] };
        Self { operand: operand.into(), variable, step, range, body }
    }

    #[inline(always)]
    pub fn forget(&mut self) {
        self.operand = u16::MAX;
    }

    /// Runs a `next` if the loop surely repeats, and tells whether it has.
    #[inline(always)]
    pub fn repeat(&self, operand: u8, registers: &mut [N; 256]) -> bool {
        // Beside the checks below, this one is merged with them, and the handler must then save five registers.
        if self.operand != operand.into() {
            return false;
        }
        let (variable, [low, high]) = (&mut registers[usize::from(self.variable)], self.range);
        let new = variable.stepped(self.step);
        if new > high || new < low {
            return false;
        }
        *variable = new;
        true
    }
}
