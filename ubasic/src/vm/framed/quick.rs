//! Short calls that take and give only numbers, for which unpacking a script would take longer than running it.
//!
//! Such a call runs in the threaded loop alone, on a stack that its thread keeps, and with the heap where it rests. A
//! blank ledger lets that heap give no room, so nothing in it moves.

use core::cell::{Cell, RefCell};

use super::{
    Depth, Frames, Runnable, SlotOf,
    execute::Core,
    frames::ALL_REGISTERS,
    heap::{Heap, Ledger},
    holdings::QUICK_STACK,
};
use crate::{
    bytecode::{Instruction, Op, WIDTH, framed::LINKS},
    error::{Detail, ErrorKind},
    memory::recast,
    number::{Arithmetic, Scalar, Slot},
};

/// The most slots below such a call.
const MOST_HELD: usize = ALL_REGISTERS / 2;

struct Bench {
    stack: [u64; QUICK_STACK],
    ledger: Ledger,
    /// Never read: a machine finds the error again.
    detail: Detail,
}

std::thread_local! {
    /// It needs no destructor, and so no allocation either.
    static BENCH: RefCell<Bench> = const { RefCell::new(Bench { stack: [0; _], ledger: Ledger::BLANK, detail: Detail::NONE }) };
}

pub(crate) struct QuickCall<'q> {
    pub code: Runnable<'q>,
    pub start: usize,
    /// The caller's.
    pub depth: Depth,
    pub fuel: usize,
}

/// Where a call has come to an instruction that needs more.
#[derive(Clone, Copy)]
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
            let bench = &mut *bench.try_borrow_mut().ok()?;
            let stack = recast::<u64, SlotOf<A>>(&mut bench.stack).first_chunk_mut::<QUICK_STACK>()?;
            copy(held, stack);
            // Running off the code's end is the shortest way out of the loop.
            (stack[base], stack[base + 1]) = (Slot::of(self.code.bytes.len()), Slot::of(self.depth.base));
            pass(&mut stack[base + usize::from(LINKS)..]);
            bench.ledger.work = [0; _];
            Some(self.run_from::<A>(
                bench,
                (held, heap),
                Unfinished { address: self.start, depth: Depth { base, calls_left }, fuel: self.fuel },
            ))
        })
    }

    /// Goes on for as long as all that it stops for is words that take and give only numbers. `call` is given such a `CALL`
    /// and its registers. If it gives false, this stops after that instruction.
    pub fn go_on<A: Arithmetic>(
        &self,
        (held, heap): (&mut [SlotOf<A>], &mut [SlotOf<A>]),
        mut at: Unfinished,
        mut call: impl FnMut(Instruction, &mut [A::Number]) -> bool,
    ) -> Result<SlotOf<A>, Unfinished> {
        BENCH.with_borrow_mut(|bench| {
            loop {
                let next = Instruction::at(self.code.bytes, at.address).filter(|next| next.op() == Op::CALL);
                let Some((word, fuel)) = next.zip(at.fuel.checked_sub(1)) else { return Err(at) };
                let stack = recast::<u64, SlotOf<A>>(&mut bench.stack);
                let Some(slots) = stack
                    .get_mut(at.depth.base + usize::from(word.a)..)
                    .and_then(|slots| slots.get_mut(..word.b.max(1).into()))
                else {
                    return Err(at);
                };
                (at.address, at.fuel) = (at.address + WIDTH, fuel);
                if !with_numbers(slots, |numbers| call(word, numbers)) {
                    return Err(at);
                }
                match self.run_from::<A>(bench, (held, heap), at) {
                    Err(unfinished) => at = unfinished,
                    returned => return returned,
                }
            }
        })
    }

    #[inline(always)]
    fn run_from<A: Arithmetic>(
        &self,
        Bench { stack, ledger, detail }: &mut Bench,
        (held, heap): (&mut [SlotOf<A>], &mut [SlotOf<A>]),
        Unfinished { address, depth, fuel }: Unfinished,
    ) -> Result<SlotOf<A>, Unfinished> {
        let stack = &mut recast::<u64, SlotOf<A>>(stack)[..QUICK_STACK];
        let mut core = Core::<A, _> {
            code: self.code.bytes,
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            heap: Heap { slots: heap, ledger },
            depth,
            reach: ALL_REGISTERS,
            edition: self.code.edition,
            detail,
            address,
            fuel,
            stack_limit: 0,
            arithmetic: core::marker::PhantomData,
        };
        let stop = core.run_fastest(self.code);
        if core.address == self.code.bytes.len() && core.depth.base == self.depth.base {
            copy(&stack[..held.len()], held);
            return Ok(stack[held.len()]);
        }
        core.go_back(stop);
        Err(Unfinished { address: core.address, depth: core.depth, fuel: core.fuel })
    }
}

/// Shows `work` the slots as numbers. Those that are narrower than a slot move together for it, and then back.
#[inline]
fn with_numbers<N: Scalar, T>(slots: &mut [N::Slot], work: impl FnOnce(&mut [N]) -> T) -> T {
    let (count, is_narrow) = (slots.len(), size_of::<N>() != size_of::<N::Slot>());
    for index in (0..count).filter(|_| is_narrow) {
        recast(slots)[index] = N::from_slot(slots[index]);
    }
    let outcome = work(&mut recast(slots)[..count]);
    for index in (0..count).rev().filter(|_| is_narrow) {
        slots[index] = recast::<_, N>(slots)[index].to_slot();
    }
    outcome
}

impl<W: Slot> Frames<'_, W> {
    /// Takes the frames of the quick call that has just stopped at `depth`. It has made nothing that a collection could miss.
    pub fn take_over(&mut self, depth: Depth) -> Result<(), ErrorKind> {
        self.go_to(depth)?;
        let len = self.next_base().min(QUICK_STACK);
        BENCH.with_borrow(|bench| self.memory[..len].copy_from_slice(&bytemuck::cast_slice(&bench.stack)[..len]));
        Ok(())
    }
}
