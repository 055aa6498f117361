//! The memory of a run: the globals, above them a frame for each open procedure, and then the heap.

use bytemuck::Zeroable;

use super::{
    HAS_HEAP,
    heap::{ENTRY, HEAD, Heap, Ledger},
    text::spanned,
};
use crate::{
    bytecode::framed::Layout,
    error::ErrorKind,
    feature::{Gated, SMALL_CHIP, gated},
    limits::Limits,
    memory::{Arena, Room, copy_within, recast},
    number::Slot,
};

/// With a slot for every value of a byte, no register needs a range check.
pub(super) const ALL_REGISTERS: usize = 256;
/// The free slots from which on memory counts as plentiful.
pub(super) const WIDE_SPARE: usize = 4 * ALL_REGISTERS;
/// The least garbage, in slots, that is worth a collection while there is room.
pub(super) const WORTH_COLLECTING: usize = if SMALL_CHIP { usize::MAX } else { 1 << 13 };

/// The heap finds an entry by the low 32 bits of its handle.
pub(super) const MOST_SLOTS: usize = (u32::MAX / 2) as usize;

/// Which frame is running.
#[derive(Clone, Copy)]
pub(crate) struct Depth {
    /// Where its registers start.
    pub base: usize,
    pub calls_left: u16,
}

pub(crate) struct Frames<'m, W> {
    pub(super) memory: Room<'m, W>,
    /// Where the heap or the shelf starts. It moves as they or the frames need.
    pub(super) stack_len: usize,
    pub depth: Depth,
    pub(super) call_depth: u16,
    /// Whether the stack has [`ALL_REGISTERS`] from a frame's base on, which it does while memory is plentiful.
    pub(super) is_wide: Gated<bool, { cfg!(threaded_dispatch) as usize }>,
    pub layout: Layout,
    /// It is in the lent memory, as AVR code grows where a struct has more than 64 bytes.
    pub(super) ledger: &'m mut Ledger,
    /// The address of the next datum.
    pub data: gated!(usize, "data"),
    /// The string of the last error.
    pub(super) message: gated!(W, "strings"),
}

impl<'m, W: Slot> Frames<'m, W> {
    /// Takes all that is left of `arena`. [`restart`](Self::restart) must follow.
    #[cfg_attr(target_arch = "avr", inline(always))]
    #[allow(clippy::useless_conversion, reason = "`Room` depends on the features")]
    pub fn new(limits: &Limits, arena: &mut Arena<'m>) -> Result<Self, ErrorKind> {
        let ledger: &mut Ledger = arena.take(1)?.first_mut().ok_or(ErrorKind::OutOfMemory)?;
        ledger.array_space = limits.array_space;
        Ok(Self {
            memory: arena.take_up_to(MOST_SLOTS).into(),
            stack_len: 0,
            depth: Depth { base: 0, calls_left: 0 },
            call_depth: limits.call_depth.get().unwrap_or(0),
            is_wide: Gated::new(false),
            layout: Layout::EMPTY,
            ledger,
            data: Gated::new(0),
            message: Gated::new(W::ZERO),
        })
    }

    /// Forgets all variables and calls.
    pub fn restart(&mut self, layout: Layout) -> Result<(), ErrorKind> {
        (self.layout, *self.ledger) = (layout, Ledger { array_space: self.ledger.array_space, ..Zeroable::zeroed() });
        self.leave_all();
        self.message.set(W::ZERO);
        self.is_wide.set(false);
        self.stack_len = if HAS_HEAP { self.next_base() } else { self.next_base().max(self.memory.len()) };
        self.memory.get_mut(..self.stack_len).ok_or(ErrorKind::OutOfMemory)?.fill(W::ZERO);
        if cfg!(threaded_dispatch) { self.make_room(0) } else { Ok(()) }
    }

    /// The most that strings and arrays can ever have.
    pub fn heap_bytes(&self) -> usize {
        self.memory.len().saturating_sub(self.layout.globals) * size_of::<W>()
    }

    /// Makes the main program's frame the running one.
    pub fn leave_all(&mut self) {
        self.depth = Depth { base: self.layout.globals, calls_left: self.call_depth };
    }

    /// The slots that the stack has from a frame's base on.
    pub(super) fn reach(&self) -> usize {
        if self.is_wide.get() == Some(true) { ALL_REGISTERS } else { self.layout.largest_frame.into() }
    }

    #[cfg_attr(threaded_dispatch, inline)]
    pub(super) fn split(&mut self) -> (&mut [W], Heap<'_, W>, &mut Depth) {
        let (stack, slots) = self.memory.split_at_mut_checked(self.stack_len).unwrap_or_default();
        (stack, Heap { slots, ledger: self.ledger }, &mut self.depth)
    }

    pub(super) fn heap(&mut self) -> Heap<'_, W> {
        self.split().1
    }

    /// A slot of the stack. What is outside reads as 0.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn slot(&self, place: usize) -> W {
        self.memory.get(place).copied().unwrap_or(W::ZERO)
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(super) fn get(&self, register: u8) -> W {
        self.slot(self.depth.base.wrapping_add(register.into()))
    }

    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(super) fn set(&mut self, register: u8, value: W) {
        self.set_slot(self.depth.base.wrapping_add(register.into()), value);
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn set_slot(&mut self, place: usize, value: W) {
        if let Some(slot) = self.memory.get_mut(place) {
            *slot = value;
        }
    }

    /// Frees what nothing holds, and divides the memory anew: so that the heap has the slots that its ledger wants,
    /// and a frame fits `offset` above the running one.
    pub(super) fn make_room(&mut self, offset: u8) -> Result<(), ErrorKind> {
        let (largest, message) = (usize::from(self.layout.largest_frame), self.message.get());
        let held = self.next_base();
        let (stack, mut heap, _) = self.split();
        stack.iter().take(held).chain(&message).for_each(|&slot| heap.mark(slot));
        heap.note_work(held.saturating_mul(size_of::<W>()));
        heap.collect();

        let (Ledger { top, table_len, .. }, wanted) = (*self.ledger, core::mem::take(&mut self.ledger.wanted));
        let needed = held.saturating_add(offset.into());
        let used = needed.saturating_add(top + table_len).saturating_add(wanted);
        #[cfg(engine)]
        self.grow_for(used);
        let spare = self.memory.len().checked_sub(used);
        let spare = spare.ok_or(if wanted == 0 { ErrorKind::GosubTooDeep } else { ErrorKind::OutOfMemory })?;
        self.is_wide.set(spare >= WIDE_SPARE);
        // Room for as many frames again makes a deep recursion come here only a few times.
        let stack_len = needed + (self.reach() - largest) + needed.min(spare / 4);
        // Moving a large heap to win a few slots would take longer than the collection.
        if stack_len > self.stack_len || self.stack_len - stack_len > spare / 4 {
            copy_within(&mut self.memory[..], self.stack_len, stack_len, top);
            // Another script may have had this memory, and a saved state must hold nothing of it.
            #[cfg(engine)]
            self.memory.get_mut(self.stack_len..stack_len).unwrap_or_default().fill(W::ZERO);
            self.stack_len = stack_len;
        }
        #[allow(clippy::unnecessary_min_or_max, reason = "the constant depends on the target")]
        let worth = WORTH_COLLECTING.max(top + table_len + held);
        self.ledger.threshold = (top + wanted).saturating_add(worth);
        Ok(())
    }

    /// Where the memory is owned, this keeps at least a third of it free, so that collections stay rare.
    #[cfg(engine)]
    fn grow_for(&mut self, used: usize) {
        let ample = |factor: usize| {
            (used / 2).saturating_mul(factor).saturating_add(if cfg!(threaded_dispatch) { WIDE_SPARE + 1 } else { 1 })
        };
        let (len, table_len) = (self.memory.len(), self.ledger.table_len);
        if let Room::Owned(memory) = &mut self.memory
            && len < ample(3)
            && used <= memory.most_bytes / size_of::<W>()
        {
            memory.grow(ample(4).min(MOST_SLOTS).saturating_mul(size_of::<W>()), table_len * size_of::<W>());
            let added = self.memory.len().saturating_sub(len);
            self.heap().note_work(added * size_of::<W>());
        }
    }

    /// Whether a string that does not fit the heap's room can still be kept.
    fn is_owned(&self) -> bool {
        core::cfg_select! {
            engine => matches!(self.memory, Room::Owned(_)),
            _ => false,
        }
    }

    /// Before a string of unknown length is built in the heap's room, which must have `least` bytes besides.
    pub(super) fn widen_room(&mut self, least: usize) -> Result<(), ErrorKind> {
        let (wanted, Ledger { top, threshold, .. }) = (least.div_ceil(size_of::<W>()) + HEAD + ENTRY, *self.ledger);
        if !SMALL_CHIP
            && top.saturating_add(wanted) < threshold
            && self.heap().free() >= wanted.saturating_add(if self.is_owned() { 0 } else { top.saturating_mul(2) })
        {
            return Ok(());
        }
        self.ledger.wanted = wanted;
        self.make_room(0)
    }

    /// Where a frame starts that is above all of the running one.
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn next_base(&self) -> usize {
        self.depth.base.saturating_add(self.layout.largest_frame.into())
    }

    /// Starts such a frame, as if the running one had called it before `address`.
    pub fn interrupt(&mut self, address: usize) -> Result<(), ErrorKind> {
        let (offset, Depth { base, calls_left }) = (self.layout.largest_frame, self.depth);
        let calls_left = calls_left.checked_sub(1).ok_or(ErrorKind::GosubTooDeep)?;
        if self.next_base().saturating_add(self.reach()) > self.stack_len {
            self.make_room(offset)?;
        }
        self.depth = Depth { base: self.next_base(), calls_left };
        self.set(0, W::of(address));
        self.set(1, W::of(base));
        Ok(())
    }

    /// Where the frame at `base` returns to, and its caller's base. The main program has no caller.
    pub fn caller(&self, base: usize) -> Option<(usize, usize)> {
        let (address, caller) = (self.slot(base).size(), self.slot(base.wrapping_add(1)).size());
        (base > self.layout.globals && caller < base).then_some((address, caller))
    }

    /// The string of the last error.
    pub fn message(&mut self) -> &[u8] {
        let handle = self.message.get().map_or(0, Slot::size);
        let heap = self.heap();
        let span = heap.span(handle);
        spanned(recast(heap.slots), span)
    }
}
