//! Where strings and arrays live: blocks from the start of a slice upwards, and a table from its end downwards.
//!
//! A handle names an entry of the table, which is where a block's content starts and how long it is. So blocks can
//! move while handles stay. A forged image can spoil all of this, and then gets wrong values, but nothing worse.

use core::ops::{Deref, Range};

use bytemuck::{Pod, Zeroable};

use crate::{
    bytecode::framed::{ACCOUNTS, BLOCK_OVERHEAD},
    feature::SMALL_CHIP,
    memory::{recast, span},
    number::Slot,
    vm::Stop,
};

/// Handles count down from here, where few numbers are. On a PC they are NaNs.
pub(super) const FIRST_HANDLE: usize =
    if SMALL_CHIP { 0xa500 } else { usize::MAX << (usize::BITS - 13) | 1 << (usize::BITS - 16) };
/// The slots of an entry.
pub(super) const ENTRY: usize = 2;
/// The slots before a block's content: its size and kind, and the handle that a collection has found it by.
pub(super) const HEAD: usize = 2;
const _: () = assert!(ENTRY + HEAD == BLOCK_OVERHEAD && size_of::<Ledger>() < ACCOUNTS * size_of::<usize>());

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Kind(pub usize);

impl Kind {
    pub const STRING: Self = Self(0);
    /// A string that only one variable holds, so that it can grow in place.
    pub const GROWING_STRING: Self = Self(1);
    pub const NUMBERS: Self = Self(2);
    pub const STRINGS: Self = Self(3);
    pub const BITS: u32 = 2;

    pub fn is_array(self) -> bool {
        self.0 >= Self::NUMBERS.0
    }
}

/// The accounts of a heap. Sizes are in slots.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Ledger {
    /// Where the blocks end.
    pub top: usize,
    pub table_len: usize,
    /// The handle of an entry that is free, whose length is the next such handle; or 0.
    pub vacant: usize,
    /// How far the blocks may reach until the next collection, so that garbage does not touch all of a large memory.
    pub threshold: usize,
    /// What the instruction that has stopped for room needs.
    pub wanted: usize,
    /// How many elements all arrays may have, and how many they have, with those that are garbage.
    pub array_space: usize,
    pub elements: usize,
    /// 1 while a `DIM` runs again to see if they are still too many.
    pub recounts: usize,
    /// Bytes of bulk work that fuel has not yet paid for.
    pub work: [usize; !SMALL_CHIP as usize],
}

#[cfg(engine)]
impl Ledger {
    pub const BLANK: Self = Self {
        top: 0,
        table_len: 0,
        vacant: 0,
        threshold: 0,
        wanted: 0,
        array_space: 0,
        elements: 0,
        recounts: 0,
        work: [0; _],
    };
}

/// One that is only read needs no ledger.
pub(super) struct HeapIn<S, L> {
    pub slots: S,
    pub ledger: L,
}

pub(super) type Heap<'h, W> = HeapIn<&'h mut [W], &'h mut Ledger>;

impl<W: Slot, S: Deref<Target = [W]>, L> HeapIn<S, L> {
    /// What is outside the heap reads as 0.
    #[inline]
    pub fn get(&self, place: usize) -> usize {
        self.slots.get(place).map_or(0, |slot| slot.size())
    }

    /// Where a handle's entry is. For 0 that is outside, so 0 is the empty string, and an array without elements.
    #[inline]
    fn entry(&self, handle: usize) -> Range<usize> {
        span(handle.wrapping_add(self.slots.len()).wrapping_sub(FIRST_HANDLE), ENTRY)
    }

    /// The start and the length that it has.
    #[inline]
    pub fn extent(&self, handle: usize) -> Option<[usize; 2]> {
        self.slots.get(self.entry(handle))?.first_chunk().map(|&[start, len]| [start.size(), len.size()])
    }

    #[inline]
    pub fn start(&self, handle: usize) -> usize {
        self.extent(handle).map_or(0, |[start, _]| start)
    }

    #[inline]
    pub fn len(&self, handle: usize) -> usize {
        self.extent(handle).map_or(0, |[_, len]| len)
    }

    #[inline]
    pub fn kind(&self, start: usize) -> Kind {
        Kind(self.get(start.wrapping_sub(HEAD)) % (1 << Kind::BITS))
    }

    /// How many slots the block whose content is at `start` has for it.
    #[inline]
    pub fn capacity(&self, start: usize) -> usize {
        self.get(start.wrapping_sub(HEAD)) >> Kind::BITS
    }
}

impl<'h, W: Slot> Heap<'h, W> {
    #[inline]
    pub fn set(&mut self, place: usize, value: usize) {
        if let Some(slot) = self.slots.get_mut(place) {
            *slot = W::of(value);
        }
    }

    #[inline]
    pub fn set_entry(&mut self, handle: usize, start: usize, len: usize) {
        let entry = self.entry(handle);
        if let Some(entry) = self.slots.get_mut(entry).and_then(<[W]>::first_chunk_mut) {
            *entry = [W::of(start), W::of(len)];
        }
    }

    #[inline]
    pub fn describe(&mut self, start: usize, kind: Kind, capacity: usize) {
        self.set(start.wrapping_sub(HEAD), capacity << Kind::BITS | kind.0);
        self.set(start.wrapping_sub(1), 0);
    }

    /// The slots between the blocks and the table.
    #[inline]
    pub fn free(&self) -> usize {
        self.slots.len().saturating_sub(self.ledger.table_len).saturating_sub(self.ledger.top)
    }

    /// Stops for room unless a block of `capacity` can be added. The instruction then runs again, and so must not have
    /// changed anything yet.
    #[inline]
    pub fn reserve(&mut self, capacity: usize) -> Result<(), Stop> {
        let wanted = capacity.saturating_add(HEAD + ENTRY);
        if wanted <= self.free() && wanted <= self.ledger.threshold.saturating_sub(self.ledger.top) {
            return Ok(());
        }
        self.ledger.wanted = wanted;
        Err(Stop::NeedsRoom)
    }

    /// Like `reserve`, for what may grow. Gives the capacity with some more, as far as memory is plentiful.
    pub fn reserve_ample(&mut self, capacity: usize) -> Result<usize, Stop> {
        self.reserve(capacity)?;
        Ok(capacity + if SMALL_CHIP { 0 } else { (capacity / 2).min((self.free() - capacity) / 8) })
    }

    /// Adds a block for which there is room, and gives where its content starts.
    #[inline]
    pub fn add_block(&mut self, kind: Kind, capacity: usize) -> usize {
        let start = self.ledger.top.wrapping_add(HEAD);
        self.describe(start, kind, capacity);
        self.ledger.top = start.wrapping_add(capacity);
        self.note_work(capacity.wrapping_mul(size_of::<W>()));
        start
    }

    /// Takes an entry, for which there is room.
    #[inline]
    pub fn add_handle(&mut self) -> usize {
        let vacant = self.ledger.vacant;
        if vacant != 0 {
            self.ledger.vacant = self.len(vacant);
            return vacant;
        }
        self.ledger.table_len = self.ledger.table_len.wrapping_add(ENTRY);
        FIRST_HANDLE.wrapping_sub(self.ledger.table_len)
    }

    #[inline]
    pub fn note_work(&mut self, bytes: usize) {
        if let Some(work) = self.ledger.work.first_mut() {
            *work = work.saturating_add(bytes);
        }
    }

    #[inline]
    pub fn bytes(&mut self) -> &mut [u8] {
        recast(self.slots)
    }

    /// The blocks, and the room in which to build a string for [`keep`](Self::keep).
    pub fn split(&mut self) -> (&mut [u8], &mut [u8]) {
        Heap { slots: self.slots, ledger: self.ledger }.into_split()
    }

    pub fn into_split(self) -> (&'h mut [u8], &'h mut [u8]) {
        let room = self.free().saturating_sub(HEAD + ENTRY);
        let (blocks, rest) = self.slots.split_at_mut_checked(self.ledger.top.wrapping_add(HEAD)).unwrap_or_default();
        (recast(blocks), recast(rest.get_mut(..room).unwrap_or_default()))
    }
}
