//! Lets a backend run a machine in place of the inner loop.

use alloc::sync::Arc;
use core::mem::offset_of;

use bytemuck::Pod;
use embedded_io::Write;

use super::{Loop, Machine, Stop, Subroutine, framed::HEAP_LAYOUT, running::BYTES_PER_FUEL, state::Started};
use crate::{
    backend::{Accelerator, Backend, CallLayout, Driven, LoopLayout, Numbers, Obstacle, Shape, Span, State, Vm},
    bytecode::{DO_LOOP, VARIABLES, WIDTH, framed::Layout},
    number::{Arithmetic, Policy, Slotted},
    program::Instructions,
};

/// What `backend` has for code in memory, which has either frames of this `layout`, or else so many `registers`.
pub(crate) fn accelerator<A: Arithmetic>(
    backend: &dyn Backend,
    layout: Option<Layout>,
    registers: usize,
) -> Option<Arc<dyn Accelerator>> {
    type Open<A> = Loop<<A as Arithmetic>::Number, usize>;
    type Call = Subroutine<usize>;
    let shape = Shape {
        numbers: Numbers::of::<A>(layout.and_then(|layout| layout.edition.get())),
        has_frames: layout.is_some(),
        globals: layout.map_or(0, |layout| layout.globals),
        registers: layout.map_or(registers, |layout| layout.largest_frame.into()),
        letters: VARIABLES.into(),
        loop_layout: LoopLayout {
            size: size_of::<Open<A>>(),
            limit: offset_of!(Open<A>, limit),
            step: offset_of!(Open<A>, step),
            body: offset_of!(Open<A>, body),
            do_loop: DO_LOOP,
        },
        call_layout: CallLayout {
            size: size_of::<Call>(),
            caller: offset_of!(Call, caller),
            loops: offset_of!(Call, loops),
            started: offset_of!(Call, started),
            by_script: Started::ByScript as u8,
        },
        heap_layout: HEAP_LAYOUT,
        bytes_per_fuel: BYTES_PER_FUEL,
    };
    backend.accelerator(if A::POLICY == Policy::Own { Err(Obstacle::OwnArithmetic) } else { Ok(shape) })
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    pub fn set_backend<P: Instructions<Mark = M>>(&mut self, program: &mut P, backend: &dyn Backend) {
        let layout = self.frames().ok().map(|frames| frames.layout);
        self.environment.accelerator = match program.in_memory() {
            _ if !P::HAS_PLAIN_MARKS => backend.accelerator(Err(Obstacle::Streamed)).and(None),
            None => backend.accelerator(Err(Obstacle::NotInMemory)).and(None),
            Some(_) => accelerator::<A>(backend, layout, self.registers.0.len()),
        };
    }

    /// Like the inner loop, but it serves too. Gives `None`, and runs nothing, without a backend.
    #[inline]
    pub(super) fn run_backend<P: Instructions<Mark = M>>(
        &mut self,
        program: &mut P,
        output: &mut impl Write,
    ) -> Option<Stop> {
        // A single step is for a debugger, or looks for where an event can start.
        if const { !P::HAS_PLAIN_MARKS } || self.slice <= 1 {
            return None;
        }
        let accelerator = self.environment.accelerator.take()?;
        self.fuel += core::mem::take(&mut self.slice);
        let mut run = Run { machine: self, program, output, stop: Stop::OutOfFuel };
        accelerator.run(&mut Vm(&mut run));
        run.machine.environment.accelerator = Some(accelerator);
        Some(run.stop)
    }
}

struct Run<'r, 'm, A: Arithmetic, P: Instructions, S, W> {
    machine: &'r mut Machine<'m, A, P::Mark, S>,
    program: &'r mut P,
    output: &'r mut W,
    stop: Stop,
}

impl<A: Arithmetic, P: Instructions, S: 'static, W: Write> Run<'_, '_, A, P, S, W> {
    /// Serves what the inner loop has left, and tells whether the script is still running.
    #[inline]
    fn conclude(&mut self, stop: Stop) -> bool {
        let served = match stop {
            Stop::OutOfFuel => Ok(()),
            Stop::Unserved if const { P::IS_FRAMED } => self.machine.serve_framed(self.program, self.output),
            Stop::Unserved => self.machine.serve(self.program, self.output),
            stop => Err(stop),
        };
        served.map_err(|stop| self.stop = stop).is_ok()
    }

    #[inline(never)]
    fn serve_with_machine(&mut self, stop: Stop, state: &mut State) -> bool {
        self.take_back(state);
        let goes_on = self.conclude(stop);
        self.lend(state);
        goes_on
    }
}

impl<A: Arithmetic, P: Instructions, S: 'static, W: Write> Driven for Run<'_, '_, A, P, S, W> {
    fn code(&mut self) -> &[u8] {
        self.program.in_memory().unwrap_or_default()
    }

    fn position(&self) -> (usize, usize) {
        (self.machine.address, self.machine.fuel)
    }

    fn bits_in(&self, register: u8) -> Option<u64> {
        Some(self.machine.registers.get(register).to_slot().into())
    }

    fn interpret(&mut self, most: usize) -> bool {
        let machine = &mut *self.machine;
        machine.slice = machine.fuel.min(most);
        machine.fuel -= machine.slice;
        let stop =
            if const { P::IS_FRAMED } { machine.run_framed(self.program) } else { machine.run_inner(self.program) };
        machine.fuel += core::mem::take(&mut machine.slice);
        if P::IS_FRAMED && stop == Stop::OutOfFuel {
            machine.pay_for_work();
        }
        self.conclude(stop) && self.machine.fuel != 0
    }

    #[inline]
    fn lend(&mut self, state: &mut State) {
        let machine = &mut *self.machine;
        (state.address, state.fuel) = (machine.address, machine.fuel);
        state.random = machine.environment.random.as_ref().map_or(0, |generator| generator.state as usize);
        (state.calls_top, state.calls) = (machine.control.calls.top, Span::of(machine.control.calls.bytes()));
        if const { P::IS_FRAMED } {
            return machine.frames().map_or((), |frames| frames.lend(state));
        }
        (state.loops_top, state.loops) = (machine.control.loops.top, Span::of(machine.control.loops.bytes()));
        state.registers = Span::of(machine.registers.0);
        if let Some(arrays) = machine.arrays.as_mut() {
            (state.bounds, state.elements) = (Span::shared(arrays.bounds), Span::of(arrays.elements));
        }
    }

    #[inline]
    fn take_back(&mut self, state: &State) {
        let machine = &mut *self.machine;
        (machine.address, machine.fuel, machine.control.calls.top) = (state.address, state.fuel, state.calls_top);
        machine.environment.random.as_mut().into_iter().for_each(|generator| generator.state = state.random as u32);
        if const { P::IS_FRAMED } {
            return machine.frames().map_or((), |frames| frames.take_back(state));
        }
        machine.control.loops.top = state.loops_top;
    }

    fn serve(&mut self, state: &mut State) -> bool {
        (state.address, state.fuel) = (state.address.wrapping_add(WIDTH), state.fuel.saturating_sub(1));
        let stop =
            if const { P::IS_FRAMED } { self.machine.run_rare(self.program, state) } else { Err(Stop::Unserved) };
        stop.map_or_else(|stop| self.serve_with_machine(stop, state), |()| true)
    }
}
