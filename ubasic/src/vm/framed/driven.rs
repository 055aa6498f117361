//! What a backend needs of code with frames, with a machine and without one.

use bytemuck::Pod;

use super::{Depth, Frames, execute::Core};
use crate::{
    backend::{Accelerator, Driven, Span, State, Vm},
    bytecode::{Instruction, Op, WIDTH},
    number::{Arithmetic, Slot},
    program::Instructions,
    vm::{Machine, Stop},
};

impl Depth {
    #[inline]
    fn lend(self, state: &mut State) {
        (state.base, state.calls_left) = (self.base, self.calls_left.into());
    }

    #[inline]
    fn of(state: &State) -> Self {
        Self { base: state.base, calls_left: state.calls_left as u16 }
    }
}

impl<W: Slot> Frames<'_, W> {
    #[inline]
    pub(in crate::vm) fn lend(&mut self, state: &mut State) {
        (state.reach, [state.work]) = (self.reach(), self.ledger.work);
        let (stack, heap, depth) = self.split();
        (state.registers, state.elements) = (Span::of(stack), Span::of(heap.slots));
        depth.lend(state);
    }

    #[inline]
    pub(in crate::vm) fn take_back(&mut self, state: &State) {
        (self.depth, self.ledger.work) = (Depth::of(state), [state.work]);
    }
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Does what the inner loop does with the instruction just passed, which is none of its straight path.
    #[inline]
    pub(in crate::vm) fn run_rare(&mut self, program: &mut impl Instructions) -> Stop {
        let code = program.in_memory().unwrap_or_default();
        match Instruction::at(code, self.address.wrapping_sub(WIDTH)) {
            Some(passed) if passed.op() != Op::CALL => {
                self.with_core(code, |core| core.execute_rare(core.window(), passed).err().unwrap_or(Stop::OutOfFuel))
            }
            _ => Stop::Unserved,
        }
    }
}

/// A run that stops at whatever needs a machine.
struct Bare<'b, 'c, 'k, A: Arithmetic> {
    core: &'b mut Core<'c, A, &'k [u8]>,
    stop: Stop,
}

impl<A: Arithmetic> Core<'_, A, &[u8]> {
    #[inline(never)]
    pub fn run_backend(&mut self, accelerator: &dyn Accelerator) -> Stop {
        let mut run = Bare { core: self, stop: Stop::OutOfFuel };
        accelerator.run(&mut Vm(&mut run));
        run.stop
    }
}

impl<A: Arithmetic> Driven for Bare<'_, '_, '_, A> {
    fn code(&mut self) -> &[u8] {
        self.core.code
    }

    fn position(&self) -> (usize, usize) {
        (self.core.address, self.core.fuel)
    }

    fn interpret(&mut self, most: usize) -> bool {
        let kept = self.core.fuel.saturating_sub(most);
        (self.core.fuel, self.core.unpaid) = (self.core.fuel - kept, 0);
        self.stop = self.core.run_in_memory();
        self.core.fuel += kept.saturating_sub(self.core.unpaid);
        self.stop == Stop::OutOfFuel && self.core.fuel != 0
    }

    fn lend(&mut self, state: &mut State) {
        let core = &mut *self.core;
        (state.address, state.fuel, state.reach, [state.work]) =
            (core.address, core.fuel, core.reach, core.heap.ledger.work);
        (state.registers, state.elements) = (Span::shared(core.stack), Span::of(core.heap.slots));
        core.depth.lend(state);
    }

    fn take_back(&mut self, state: &State) {
        let core = &mut *self.core;
        (core.address, core.fuel, core.depth, core.heap.ledger.work) =
            (state.address, state.fuel, Depth::of(state), [state.work]);
    }

    fn serve(&mut self) -> bool {
        self.interpret(1)
    }
}
