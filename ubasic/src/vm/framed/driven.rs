//! What a backend needs of code with frames, with a machine and without one.

use bytemuck::Pod;

use super::{
    Depth, Frames,
    execute::Core,
    heap::{FIRST_HANDLE, HEAD, Kind},
    text::LONGEST_STRING,
};
use crate::{
    backend::{Accelerator, Driven, HeapLayout, Span, State, Vm},
    bytecode::{Instruction, Op, WIDTH},
    number::{Arithmetic, Slot},
    program::Instructions,
    vm::{Machine, Stop},
};

pub(in crate::vm) const HEAP_LAYOUT: HeapLayout = HeapLayout {
    first_handle: FIRST_HANDLE,
    head: HEAD,
    kind_bits: Kind::BITS,
    growing_string: Kind::GROWING_STRING.0,
    longest_string: LONGEST_STRING,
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
    /// Does what the inner loop does with the instruction that `state` has just passed, which is none of its straight path.
    #[inline]
    pub(in crate::vm) fn run_rare(&mut self, program: &mut impl Instructions, state: &mut State) -> Result<(), Stop> {
        let (Some(code), Some(Some(frames))) = (program.in_memory(), self.frames.as_mut()) else {
            return Err(Stop::Unserved);
        };
        let passed = Instruction::at(code, state.address.wrapping_sub(WIDTH));
        let passed = passed.filter(|passed| passed.op() != Op::CALL).ok_or(Stop::Unserved)?;
        frames.take_back(state);
        let (mut core, _) = frames.core::<A, _>(code, &mut self.detail, state.address, state.fuel);
        let outcome = core.execute_rare(core.window(), passed);
        core.lend(state);
        outcome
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

    #[inline]
    fn lend(&mut self, state: &mut State) {
        (state.address, state.fuel, state.reach, [state.work]) =
            (self.address, self.fuel, self.reach, self.heap.ledger.work);
        (state.registers, state.elements) = (Span::shared(self.stack), Span::of(self.heap.slots));
        self.depth.lend(state);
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
        self.core.fuel -= kept;
        self.stop = self.core.run_in_memory();
        self.core.fuel += kept;
        if self.stop == Stop::OutOfFuel {
            self.core.pay_for_work();
        }
        self.stop == Stop::OutOfFuel && self.core.fuel != 0
    }

    fn lend(&mut self, state: &mut State) {
        self.core.lend(state);
    }

    fn take_back(&mut self, state: &State) {
        let core = &mut *self.core;
        (core.address, core.fuel, core.depth, core.heap.ledger.work) =
            (state.address, state.fuel, Depth::of(state), [state.work]);
    }

    fn serve(&mut self, state: &mut State) -> bool {
        self.take_back(state);
        let goes_on = self.interpret(1);
        self.lend(state);
        goes_on
    }
}
