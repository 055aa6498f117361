//! What code with frames adds to the machine: procedures with their own registers, and a heap for strings and arrays.
//!
//! Fuel, steps, events, input and the host's words work as for flat code.

mod arrays;
mod catching;
mod collect;
mod cursor;
#[cfg(engine)]
mod data;
#[cfg(backends)]
mod driven;
mod execute;
mod frames;
mod heap;
#[cfg(engine)]
mod holdings;
mod input;
#[cfg(quick_calls)]
pub(crate) mod quick;
mod rare;
mod resizing;
mod serving;
mod shelf;
mod strings;
mod text;
#[cfg(threaded_dispatch)]
mod threaded;
mod words;

use core::{cell::Cell, marker::PhantomData};

use bytemuck::Pod;
#[cfg(engine)]
pub(crate) use data::{Copies, Handles, View};
#[cfg(backends)]
pub(super) use driven::HEAP_LAYOUT;
use execute::Core;
pub(crate) use execute::SlotOf;
pub(crate) use frames::{Depth, Frames};
#[cfg(engine)]
pub(crate) use {heap::Ledger, holdings::Holdings};

use super::{Machine, Slice, Stop, running::BYTES_PER_FUEL};
use crate::{
    bytecode::{
        Instruction, WIDTH,
        framed::{FIRST_ADDRESS, FramedOp, Layout},
    },
    error::{Detail, ErrorKind},
    feature::{Feature, SMALL_CHIP},
    number::{Arithmetic, Slot, Slotted},
    program::Instructions,
    source::Source,
};

/// Whether strings and arrays live in a [heap]. Otherwise there are only arrays, on a [shelf], which is slower.
pub(super) const HAS_HEAP: bool =
    !SMALL_CHIP || cfg!(feature = "fast") || words::MIXED_CALLS || Feature::Trapping.is_on();

/// A program's code as the inner loop reads it.
struct Code<'p, P>(&'p mut P);

impl<P: Instructions> Source for Code<'_, P> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.0.payload(offset)
    }

    #[inline]
    fn instruction(&mut self, offset: usize) -> Option<Instruction> {
        self.0.fetch(offset)
    }
}

impl<W: Slot> Frames<'_, W> {
    /// Also gives where the depth goes back to.
    #[inline(always)]
    fn core<'c, A: Arithmetic<Number: Slotted<Slot = W>>, C>(
        &'c mut self,
        code: C,
        detail: &'c mut Detail,
        address: usize,
        fuel: Slice,
    ) -> (Core<'c, A, C>, &'c mut Depth) {
        let (reach, edition, (stack, heap, depth)) = (self.reach(), self.layout.edition, self.split());
        let core = Core {
            code,
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            heap,
            depth: *depth,
            reach,
            edition,
            detail,
            address,
            fuel,
            #[cfg(threaded_dispatch)]
            stack_limit: 0,
            arithmetic: PhantomData,
        };
        (core, depth)
    }

    /// Runs what the inner loop can do by itself, which spares a short call the making of a machine. Gives the address of
    /// the first instruction that is left for one: an error is that machine's to find again.
    #[cfg(engine)]
    #[inline]
    pub fn run_ahead<A: Arithmetic<Number: Slotted<Slot = W>>>(
        &mut self,
        code: Runnable<'_>,
        address: usize,
        fuel: &mut usize,
    ) -> usize {
        let mut detail = Detail::NONE;
        let (mut core, depth) = self.core::<A, _>(code.bytes, &mut detail, address, *fuel);
        let stop = core.run_fastest(code);
        core.go_back(stop);
        (*depth, *fuel) = (core.depth, core.fuel);
        core.address
    }
}

/// Code that runs without a machine.
#[cfg(engine)]
#[derive(Clone, Copy)]
pub(crate) struct Runnable<'k> {
    pub bytes: &'k [u8],
    #[cfg(quick_calls)]
    pub edition: crate::feature::gated!(crate::bytecode::framed::Edition, "float"),
    #[cfg(backends)]
    pub accelerator: Option<&'k dyn crate::backend::Accelerator>,
}

#[cfg(engine)]
impl<A: Arithmetic> Core<'_, A, &[u8]> {
    #[inline(always)]
    fn run_fastest(&mut self, code: Runnable<'_>) -> Stop {
        match code {
            #[cfg(backends)]
            Runnable { accelerator: Some(accelerator), .. } => self.run_backend(accelerator),
            _ => self.run_in_memory(),
        }
    }

    #[inline(always)]
    fn run_in_memory(&mut self) -> Stop {
        match self.reach {
            #[cfg(threaded_dispatch)]
            frames::ALL_REGISTERS => self.run_threaded(),
            _ => self.run(),
        }
    }

    /// Leaves the instruction that the loop has stopped at to a machine, as if it had not been tried.
    #[inline]
    fn go_back(&mut self, stop: Stop) {
        if !matches!(stop, Stop::OutOfFuel | Stop::Unloaded) {
            (self.address, self.fuel) = (self.address.wrapping_sub(WIDTH), self.fuel + 1);
        }
        (self.heap.ledger.wanted, self.heap.ledger.recounts) = (0, 0);
    }
}

impl<'m, A: Arithmetic, M: Pod + Send, S: 'static> Machine<'m, A, M, S> {
    /// They are there whenever the code has frames.
    #[inline]
    pub fn frames(&mut self) -> Result<&mut Frames<'m, SlotOf<A>>, ErrorKind> {
        self.frames.as_mut().and_then(Option::as_mut).ok_or(ErrorKind::ImageDamaged)
    }

    pub fn has_frames(&self) -> bool {
        matches!(self.frames.as_ref(), Some(Some(_)))
    }

    /// Goes to the start of code with frames, with no variable set.
    pub fn restart_frames(&mut self, layout: Layout) -> Result<(), ErrorKind> {
        self.address = FIRST_ADDRESS;
        self.frames()?.restart(layout)
    }

    /// Like `run_inner`.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn run_framed(&mut self, program: &mut impl Instructions) -> Stop {
        #[cfg(threaded_dispatch)]
        if self.frames().is_ok_and(|frames| frames.reach() == frames::ALL_REGISTERS)
            && let Some(code) = program.in_memory()
        {
            return self.with_core(code, Core::run_threaded);
        }
        self.with_core(Code(program), |core| core.run())
    }

    #[inline]
    fn with_core<'c, C>(&'c mut self, code: C, run: impl FnOnce(&mut Core<'c, A, C>) -> Stop) -> Stop {
        let Some(Some(frames)) = self.frames.as_mut() else { return ErrorKind::ImageDamaged.into() };
        let (mut core, depth) = frames.core(code, &mut self.detail, self.address, self.slice);
        let stop = run(&mut core);
        (*depth, self.address, self.slice) = (core.depth, core.address, core.fuel);
        stop
    }

    /// Takes fuel for the bulk work that the heap has seen, whether or not that has come to anything.
    #[inline]
    pub(super) fn pay_for_work(&mut self) {
        if !SMALL_CHIP
            && let Ok(frames) = self.frames()
            && let Some(work) = frames.ledger.work.first_mut().filter(|work| **work >= BYTES_PER_FUEL)
        {
            let work = core::mem::take(work);
            self.charge(work);
        }
    }

    /// Makes room for the instruction that was just passed, and goes back to it.
    pub(super) fn make_room(&mut self, program: &mut impl Instructions) -> Result<(), Stop> {
        let address = self.address.wrapping_sub(WIDTH);
        let call = program.fetch(address).filter(|instruction| instruction.framed_op() == FramedOp::ENTER);
        self.frames()?.make_room(call.map_or(0, |call| call.a))?;
        self.address = address;
        Ok(())
    }
}
