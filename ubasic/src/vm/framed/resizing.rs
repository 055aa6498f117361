//! Finds the block for an array that changes its size, so that a large one is not there twice meanwhile.

use super::heap::{ENTRY, FIRST_HANDLE, HEAD, Heap, Kind};
use crate::{memory::copy_within, number::Slot, vm::Stop};

impl<W: Slot> Heap<'_, W> {
    /// Gives the start of a block with at least `slots`: that of the array `handle`, with its content, or else a new one.
    /// An array that `may_grow` again gets some more. Like [`reserve`](Self::reserve), it may stop for room.
    pub fn block_in_place_of(
        &mut self,
        handle: usize,
        kind: Kind,
        slots: usize,
        may_grow: bool,
    ) -> Result<usize, Stop> {
        let start = self.start(handle);
        // Only forged code leaves a block that is not all there.
        let capacity = self.capacity(start).min(self.ledger.top.saturating_sub(start));
        if slots <= capacity {
            let is_wasteful = capacity - slots >= HEAD && (!may_grow || slots < capacity / 4);
            if is_wasteful {
                self.describe(start + slots + HEAD, Kind::NUMBERS, capacity - slots - HEAD);
            }
            self.describe(start, kind, if is_wasteful { slots } else { capacity });
            return Ok(start);
        }
        // Moving the later blocks takes time by the whole heap.
        let is_much_of_heap = capacity >= self.ledger.top.saturating_add(self.ledger.table_len) / 8 && capacity > 0;
        let wanted = if is_much_of_heap { slots - capacity } else { slots };
        self.reserve(wanted)?;
        let added = wanted + if may_grow { (slots / 2).min((self.free() - wanted) / 8) } else { 0 };
        if !is_much_of_heap {
            return Ok(self.add_block(kind, added));
        }
        let (end, top) = (start + capacity, self.ledger.top);
        copy_within(self.slots, end, end + added, top - end);
        for other in (1..=self.ledger.table_len / ENTRY).map(|entry| FIRST_HANDLE.wrapping_sub(entry * ENTRY)) {
            if let Some([later, len]) = self.extent(other).filter(|&[later, _]| later > start) {
                self.set_entry(other, later.wrapping_add(added), len);
            }
        }
        self.describe(start, kind, capacity + added);
        self.ledger.top += added;
        self.note_work((top - end + self.ledger.table_len).saturating_mul(size_of::<W>()));
        Ok(start)
    }
}
