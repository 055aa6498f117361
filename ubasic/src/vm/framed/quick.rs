//! Short calls that take and give only numbers, for which unpacking a script would take longer than running it.
//!
//! Such a call runs in the threaded loop alone, on a stack that its thread keeps, and with the heap where it rests. A
//! blank ledger lets that heap give no room, so nothing in it moves.

use core::cell::{Cell, RefCell};

use super::{
    Depth, Frames, SlotOf,
    execute::Core,
    frames::ALL_REGISTERS,
    heap::{Heap, Ledger},
};
use crate::{
    bytecode::framed::LINKS,
    error::{Detail, ErrorKind},
    memory::recast,
    number::{Arithmetic, Scalar, Slot},
};

/// The most slots below such a call.
const MOST_HELD: usize = ALL_REGISTERS / 2;
const STACK_LEN: usize = 2 * ALL_REGISTERS;

struct Bench {
    stack: [u64; STACK_LEN],
    ledger: Ledger,
    /// Never read: a machine finds the error again.
    detail: Detail,
}

std::thread_local! {
    /// It needs no destructor, and so no allocation either.
    static BENCH: RefCell<Bench> = const { RefCell::new(Bench { stack: [0; _], ledger: Ledger::BLANK, detail: Detail::NONE }) };
}

pub(crate) struct QuickCall<'q> {
    pub code: &'q [u8],
    pub start: usize,
    /// The caller's.
    pub depth: Depth,
    pub fuel: usize,
}

/// Where a call has come to an instruction that needs more.
pub(crate) struct Unfinished {
    pub address: usize,
    pub depth: Depth,
    pub fuel: usize,
}

/// For a few slots, calling `memcpy` would take longer than the script's own work, and its wide loads would have to wait
/// for the script's stores.
#[inline]
fn copy<W: Slot>(from: &[W], to: &mut [W]) {
    const FEW: usize = 8;
    let to = &mut to[..from.len()];
    if from.len() > FEW {
        return to.copy_from_slice(from);
    }
    for index in 0..FEW {
        if index < from.len() {
            to[index] = from[index];
        }
    }
}

/// For [`QuickCall::run`]. Each caller has a closure of its own, and so a copy of that in which the counts are known.
#[inline]
pub(crate) fn pass<N: Scalar>(numbers: &[N], slots: &mut [N::Slot]) {
    slots.iter_mut().zip(numbers).for_each(|(slot, number)| *slot = number.to_slot());
}

impl QuickCall<'_> {
    /// Runs it above a copy of `held`, with the arguments that `pass` puts in. If it returns, `held` takes its changes.
    /// If not, the frames are there for [`Frames::take_over`] until the next call. The first has no address to return to.
    ///
    /// Gives `None`, and does nothing, if the call cannot start here.
    #[inline]
    pub fn run<A: Arithmetic>(
        &self,
        (held, heap): (&mut [SlotOf<A>], &mut [SlotOf<A>]),
        pass: impl FnOnce(&mut [SlotOf<A>]),
    ) -> Option<Result<SlotOf<A>, Unfinished>> {
        let (base, calls_left) =
            (Some(held.len()).filter(|&len| len <= MOST_HELD)?, self.depth.calls_left.checked_sub(1)?);
        BENCH.with(|bench| {
            let Bench { stack, ledger, detail } = &mut *bench.try_borrow_mut().ok()?;
            let stack = recast::<u64, SlotOf<A>>(stack).first_chunk_mut::<STACK_LEN>()?;
            copy(held, stack);
            // Running off the code's end is the shortest way out of the loop.
            (stack[base], stack[base + 1]) = (Slot::of(self.code.len()), Slot::of(self.depth.base));
            pass(&mut stack[base + usize::from(LINKS)..]);
            ledger.work = [0; _];
            let mut core = Core::<A, _> {
                code: self.code,
                stack: Cell::from_mut(stack.as_mut_slice()).as_slice_of_cells(),
                heap: Heap { slots: heap, ledger },
                depth: Depth { base, calls_left },
                reach: ALL_REGISTERS,
                detail,
                address: self.start,
                fuel: self.fuel,
                stack_limit: 0,
                arithmetic: core::marker::PhantomData,
            };
            let stop = core.run_threaded();
            if core.address == self.code.len() && core.depth.base == self.depth.base {
                copy(&stack[..base], held);
                return Some(Ok(stack[base]));
            }
            core.go_back(stop);
            Some(Err(Unfinished { address: core.address, depth: core.depth, fuel: core.fuel }))
        })
    }
}

impl<W: Slot> Frames<'_, W> {
    /// Takes the frames of the quick call that has just stopped at `depth`. It has made nothing that a collection could miss.
    pub fn take_over(&mut self, depth: Depth) -> Result<(), ErrorKind> {
        self.go_to(depth)?;
        let len = self.next_base().min(STACK_LEN);
        BENCH.with_borrow(|bench| self.memory[..len].copy_from_slice(&bytemuck::cast_slice(&bench.stack)[..len]));
        Ok(())
    }
}
