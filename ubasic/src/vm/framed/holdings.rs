//! The frames and the heap of an [`Engine`](crate::Engine)'s script, between its calls and during them.
//!
//! Running is fast only with some kilobytes to spare. So a small script rests packed, with nothing but what it holds, and
//! runs in memory that its thread keeps. One that outgrows packing keeps that memory for itself.

use alloc::{boxed::Box, vec};

use super::{
    View,
    frames::{ALL_REGISTERS, Depth, Frames, WIDE_SPARE, WORTH_COLLECTING},
    heap::{Heap, Ledger},
};
use crate::{
    bytecode::framed::{Layout, WATCHED},
    error::ErrorKind,
    feature::Gated,
    memory::{Growable, Room, Spare, spare},
    number::Slot,
};

/// Copying this much in and out again takes about as long as a few dozen instructions.
const MOST_PACKED_BYTES: usize = 4 << 10;
const USUAL_BYTES: usize = if cfg!(threaded_dispatch) { 16 << 10 } else { 512 };
/// The slots of a thread's stack for quick calls, which one that does not finish there brings along.
pub(super) const QUICK_STACK: usize = 2 * ALL_REGISTERS;
/// A packed heap starts with its ledger's `top`, `vacant` and `elements`.
const PACKED_LEDGER: usize = 3;

struct Unpacked {
    memory: Growable,
    ledger: Ledger,
    stack_len: usize,
    is_wide: bool,
    /// Whether it is the thread's, and may hold what other scripts have left.
    is_borrowed: bool,
    /// While this stays the same, a collection would not make packing possible.
    noted: usize,
}

impl Default for Unpacked {
    fn default() -> Self {
        let (memory, ledger) = (Growable::default(), Ledger::BLANK);
        Self { memory, ledger, stack_len: 0, is_wide: false, is_borrowed: true, noted: 0 }
    }
}

spare!(Unpacked);

pub(crate) struct Holdings<W> {
    /// The held slots; and if there is a heap, its ledger, its blocks and its table. Out of date while it is unpacked.
    packed: Box<[W]>,
    unpacked: Option<Box<Unpacked>>,
    /// How many slots of the stack are in use: the main program's variables, and the frames of a paused call.
    held: u32,
}

impl<W: Slot> Holdings<W> {
    #[inline]
    pub fn new(held: usize) -> Self {
        Self::of(vec![W::ZERO; held].into())
    }

    #[inline]
    pub fn of(stack: Box<[W]>) -> Self {
        Self { held: stack.len() as u32, packed: stack, unpacked: None }
    }

    #[inline]
    pub fn held(&self) -> usize {
        self.held as usize
    }

    #[inline]
    pub fn view(&self) -> View<'_, W> {
        match &self.unpacked {
            Some(unpacked) => {
                let (stack, heap) = unpacked.memory.items().split_at_checked(unpacked.stack_len).unwrap_or_default();
                View::new(stack, heap, unpacked.ledger.table_len)
            }
            None => {
                let (stack, ledger, heap) = self.parts();
                View::new(stack, heap, heap.len().saturating_sub(ledger[0]))
            }
        }
    }

    /// The stack and the heap, for a change that needs no room.
    #[inline]
    pub fn slots_mut(&mut self) -> (&mut [W], &mut [W]) {
        let held = self.held();
        match &mut self.unpacked {
            Some(unpacked) => unpacked.memory.items_mut().split_at_mut_checked(unpacked.stack_len).unwrap_or_default(),
            None => {
                let (stack, rest) = self.packed.split_at_mut(held);
                (stack, rest.get_mut(PACKED_LEDGER..).unwrap_or_default())
            }
        }
    }

    #[inline]
    fn parts(&self) -> (&[W], [usize; PACKED_LEDGER], &[W]) {
        let (stack, rest) = self.packed.split_at(self.held());
        rest.split_first_chunk().map_or((stack, [0; _], &[]), |(ledger, heap)| (stack, ledger.map(Slot::size), heap))
    }

    /// The held slots and the heap for a quick call, unless the limit is so tight that its frames would count.
    #[cfg(quick_calls)]
    #[inline]
    pub fn in_place(&mut self, most_bytes: usize) -> Option<(&mut [W], &mut [W])> {
        let (held, bytes) = (
            self.held(),
            self.unpacked.as_ref().map_or(size_of_val(&*self.packed), |unpacked| unpacked.memory.bytes()),
        );
        let (stack, heap) = self.slots_mut();
        Some((stack.get_mut(..held).filter(|_| bytes.max(USUAL_BYTES) <= most_bytes)?, heap))
    }

    /// Makes it ready for [`frames`](Self::frames), with room for one more. [`rest`](Self::rest) should follow.
    #[inline]
    pub fn wake(&mut self, largest_frame: u8, most_bytes: usize) -> Result<(), ErrorKind> {
        if let Some(unpacked) = &mut self.unpacked {
            unpacked.memory.most_bytes = most_bytes;
            if unpacked.memory.bytes() <= most_bytes {
                return Ok(());
            }
            self.collect();
            self.pack();
        }
        let (stack, [top, vacant, elements], heap) = self.parts();
        let (needed, mut unpacked) = (stack.len() + usize::from(largest_frame) + heap.len(), Unpacked::borrowed());
        unpacked.memory.most_bytes = most_bytes;
        unpacked.memory.resize(USUAL_BYTES.max(2 * needed * size_of::<W>()));
        let slots = unpacked.memory.items_mut::<W>();
        let spare = slots.len().checked_sub(needed).ok_or(ErrorKind::OutOfMemory)?;
        let is_wide = cfg!(threaded_dispatch) && spare >= WIDE_SPARE;
        let stack_len = stack.len() + if is_wide { 2 * ALL_REGISTERS } else { usize::from(largest_frame) + spare / 4 };
        slots[..stack.len()].copy_from_slice(stack);
        let (blocks, table) = heap.split_at(top);
        if !heap.is_empty() {
            slots[stack_len..][..top].copy_from_slice(blocks);
            let table_start = slots.len() - table.len();
            slots[table_start..].copy_from_slice(table);
        }
        let threshold = top + WORTH_COLLECTING;
        unpacked.ledger = Ledger { top, table_len: table.len(), vacant, threshold, elements, ..Ledger::BLANK };
        (unpacked.stack_len, unpacked.is_wide, unpacked.is_borrowed, unpacked.noted) = (stack_len, is_wide, true, top);
        self.unpacked = Some(unpacked);
        Ok(())
    }

    /// Clears what other scripts may have left, before frames are made there that may be saved.
    pub fn wipe(&mut self) {
        let held = self.held();
        if let Some(unpacked) = &mut self.unpacked {
            let end = if unpacked.is_borrowed { unpacked.stack_len } else { unpacked.stack_len.min(QUICK_STACK) };
            unpacked.memory.items_mut().get_mut(held..end).unwrap_or_default().fill(W::ZERO);
        }
    }

    /// The frames of holdings that are awake. After a change, give them to [`Frames::left`] and that to
    /// [`note`](Self::note).
    #[inline]
    pub fn frames(&mut self, layout: Layout, array_space: usize, depth: Depth) -> Result<Frames<'_, W>, ErrorKind> {
        let Unpacked { memory, ledger, stack_len, is_wide, .. } =
            &mut **self.unpacked.as_mut().ok_or(ErrorKind::OutOfMemory)?;
        ledger.array_space = array_space;
        Ok(Frames::owned_or_lent(Room::Owned(memory), Division(*stack_len, *is_wide), ledger, layout, depth))
    }

    #[inline]
    pub fn note(&mut self, Division(stack_len, is_wide): Division) {
        if let Some(unpacked) = &mut self.unpacked {
            (unpacked.stack_len, unpacked.is_wide) = (stack_len, is_wide);
        }
    }

    /// From now on it holds `held` slots of the stack.
    #[inline]
    pub fn hold(&mut self, held: usize) {
        if let Some(unpacked) = &self.unpacked {
            self.held = held.min(unpacked.stack_len) as u32;
        }
    }

    /// Packs it if it is small.
    #[inline]
    pub fn rest(&mut self) {
        let Some(unpacked) = &self.unpacked else { return };
        if unpacked.noted != if unpacked.is_borrowed { unpacked.ledger.top } else { unpacked.memory.bytes() } {
            self.collect();
        }
        let Some(Unpacked { ledger, is_borrowed, .. }) = self.unpacked.as_deref() else { return };
        if self.held() + ledger.top + ledger.table_len <= MOST_PACKED_BYTES / size_of::<W>() {
            return self.pack();
        } else if *is_borrowed {
            self.wipe();
        }
        if let Some(unpacked) = &mut self.unpacked {
            (unpacked.is_borrowed, unpacked.noted) = (false, unpacked.memory.bytes());
        }
    }

    fn collect(&mut self) {
        let held = self.held();
        let Some(unpacked) = &mut self.unpacked else { return };
        let (stack, slots) =
            unpacked.memory.items_mut::<W>().split_at_mut_checked(unpacked.stack_len).unwrap_or_default();
        let mut heap = Heap { slots, ledger: &mut unpacked.ledger };
        stack.iter().take(held).for_each(|&slot| heap.mark(slot));
        heap.collect();
        heap.ledger.work = [0; _];
    }

    #[inline]
    fn pack(&mut self) {
        let Some(mut unpacked) = self.unpacked.take() else { return };
        let (stack, heap) = unpacked.memory.items::<W>().split_at(unpacked.stack_len);
        let Ledger { top, table_len, vacant, elements, .. } = unpacked.ledger;
        let stack = &stack[..self.held()];
        if table_len == 0 && self.packed.len() == stack.len() {
            self.packed.copy_from_slice(stack);
        } else {
            // Only forged code spoils a heap so that these do not fit.
            let (blocks, table) = (heap.get(..top).unwrap_or_default(), &heap[heap.len().saturating_sub(table_len)..]);
            let ledger = [blocks.len(), vacant, elements].map(W::of);
            self.repack(&[stack, &ledger, blocks, table][..if table_len == 0 { 1 } else { 4 }]);
        }
        if unpacked.memory.bytes() > USUAL_BYTES {
            unpacked.memory.resize(USUAL_BYTES);
        }
        unpacked.give_back();
    }

    fn repack(&mut self, parts: &[&[W]]) {
        if self.packed.len() != parts.iter().map(|part| part.len()).sum() {
            self.packed = parts.concat().into();
            return;
        }
        parts.iter().fold(0, |start, part| {
            self.packed[start..][..part.len()].copy_from_slice(part);
            start + part.len()
        });
    }
}

/// How [`Frames`] have divided their memory.
pub(crate) struct Division(usize, bool);

impl<'m, W: Slot> Frames<'m, W> {
    /// Frames in blank `slots`, of which the first `stack_len` are the stack, with the main program running.
    #[inline]
    pub fn over(slots: &'m mut [W], stack_len: usize, ledger: &'m mut Ledger, layout: Layout) -> Self {
        ledger.threshold = slots.len();
        Self::owned_or_lent(
            Room::Lent(slots),
            Division(stack_len, false),
            ledger,
            layout,
            Depth { base: layout.globals, calls_left: 1 },
        )
    }

    #[inline]
    fn owned_or_lent(
        memory: Room<'m, W>,
        Division(stack_len, is_wide): Division,
        ledger: &'m mut Ledger,
        layout: Layout,
        depth: Depth,
    ) -> Self {
        let (is_wide, data, message) = (Gated::new(is_wide), Gated::new(0), Gated::new(W::ZERO));
        Self { memory, stack_len, depth, call_depth: depth.calls_left, is_wide, layout, ledger, data, message }
    }

    #[inline]
    pub fn view(&self) -> View<'_, W> {
        let (stack, heap) = self.memory.split_at_checked(self.stack_len).unwrap_or_default();
        View::new(stack, heap, self.ledger.table_len)
    }

    #[inline]
    pub fn left(&self) -> Division {
        Division(self.stack_len, self.is_wide.get() == Some(true))
    }

    /// The main program's frame has no links. Between runs, their slots hold the place in the data and the last error's
    /// string. During one, the second tells whether the main program `is_watched`.
    pub fn load_links(&mut self, is_watched: bool) {
        self.data.set(self.slot(self.layout.globals).size());
        self.message.set(self.slot(self.layout.globals.wrapping_add(1)));
        self.set_slot(self.layout.globals.wrapping_add(WATCHED.into()), W::of(is_watched.into()));
    }

    pub fn store_links(&mut self) {
        self.set_slot(self.layout.globals, W::of(self.data.get().unwrap_or(0)));
        self.set_slot(self.layout.globals.wrapping_add(1), self.message.get().unwrap_or(W::ZERO));
    }

    /// Makes the frame at `depth` the running one, with room for it.
    #[inline]
    pub(super) fn go_to(&mut self, depth: Depth) -> Result<(), ErrorKind> {
        self.depth = depth;
        if depth.base.saturating_add(self.reach()) > self.stack_len { self.make_room(0) } else { Ok(()) }
    }

    /// Starts a frame at `base`, which is above all that is held, as if the running one had called it before `address`.
    #[inline]
    pub fn enter_at(&mut self, base: usize, address: usize) -> Result<(), ErrorKind> {
        let Depth { base: caller, calls_left } = self.depth;
        self.go_to(Depth { base, calls_left: calls_left.checked_sub(1).ok_or(ErrorKind::GosubTooDeep)? })?;
        self.set(0, W::of(address));
        self.set(1, W::of(caller));
        Ok(())
    }
}
