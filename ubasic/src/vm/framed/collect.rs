//! Frees the strings and arrays that nothing holds, and moves the others together.
//!
//! Whatever looks like a handle counts as one. So frames need no description, and a number that happens to look like
//! a handle only keeps some garbage: no slot is ever changed.

use super::heap::{ENTRY, FIRST_HANDLE, HEAD, Heap, Kind};
use crate::{feature::Feature, memory::copy_within, number::Slot};

impl<W: Slot> Heap<'_, W> {
    /// Keeps what `slot` holds through the next [`collect`](Self::collect).
    pub fn mark(&mut self, slot: W) {
        if let Some(start) = self.mark_block(slot.size())
            && Feature::Strings.is_on()
            && self.kind(start) == Kind::STRINGS
        {
            let array = self.array(slot.size());
            for place in array.elements..array.elements.saturating_add(array.len()).min(self.ledger.top) {
                self.mark_block(self.get(place));
            }
        }
    }

    /// Gives where the content starts, if `handle` is one, and its block had no mark.
    fn mark_block(&mut self, handle: usize) -> Option<usize> {
        let depth = FIRST_HANDLE.wrapping_sub(handle);
        let start =
            Some(self.start(handle)).filter(|_| depth <= self.ledger.table_len && depth.is_multiple_of(ENTRY))?;
        let mark = self.slots.get_mut(start.wrapping_sub(1)).filter(|mark| **mark == W::ZERO)?;
        *mark = W::of(handle);
        Some(start)
    }

    pub fn collect(&mut self) {
        self.note_work((self.ledger.top + self.ledger.table_len).saturating_mul(size_of::<W>()));
        self.sweep_table();
        self.compact();
    }

    /// The entries nearest to the end are used first, so that the table can shrink.
    fn sweep_table(&mut self) {
        let (mut handle, mut table_len) = (FIRST_HANDLE.wrapping_sub(self.ledger.table_len), 0);
        self.ledger.vacant = 0;
        while handle < FIRST_HANDLE {
            if self.get(self.start(handle).wrapping_sub(1)) == handle {
                table_len = table_len.max(FIRST_HANDLE - handle);
            } else if table_len != 0 {
                self.set_entry(handle, 0, self.ledger.vacant);
                self.ledger.vacant = handle;
            }
            handle += ENTRY;
        }
        self.ledger.table_len = table_len;
    }

    fn compact(&mut self) {
        let (mut start, end) = (HEAD, core::mem::take(&mut self.ledger.top).min(self.slots.len()));
        self.ledger.elements = 0;
        while start <= end {
            let (kind, capacity, handle) =
                (self.kind(start), self.capacity(start).min(end - start), self.get(start - 1));
            if handle != 0 {
                let len = self.len(handle);
                let kept = if kind == Kind::STRING { capacity.min(len.div_ceil(size_of::<W>())) } else { capacity };
                let new_start = self.add_block(kind, kept);
                if new_start != start {
                    copy_within(self.slots, start, new_start, kept);
                    self.set_entry(handle, new_start, len);
                }
                if kind.is_array() {
                    self.ledger.elements = self.ledger.elements.wrapping_add(self.array(handle).len());
                }
            }
            start += capacity + HEAD;
        }
    }
}
