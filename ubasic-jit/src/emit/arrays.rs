//! Finds elements. Where an array is, is worked out without a branch, so that a loop can do it once beforehand.
//!
//! A forged handle can make an array cover the heap's own accounts. Native code then sees changes to those later than
//! the VM, but never leaves the heap.

use cranelift_codegen::ir::{InstBuilder, Value, condcodes::IntCC, types::I64};
use ubasic::__private::backend::{Array, Element, Index, Place, Relation};

use super::{Emitter, in_context};
use crate::{
    graph::{Item, View},
    native::SLOT,
};

/// The slots before a grid's elements, which have the length of each dimension.
const SHAPE: usize = 4;

impl Emitter<'_> {
    /// Gives its address, past a guard.
    pub fn element(&mut self, element: Element) -> Value {
        let view = View::of(element);
        let (start, len) = (self.fetch(Item::Start(view)), self.fetch(Item::Len(view)));
        let offset = match element.index {
            Index::List(index, added) => {
                let index = self.operand(index);
                self.index_below(index, added, len)
            }
            Index::Grid(row, column) => {
                let (columns, row, column) = (self.fetch(Item::Columns(view)), self.number(row), self.number(column));
                let (row, column) = (self.index_below(row, 0, len), self.index_below(column, 0, columns));
                let before = self.cursor().ins().imul(row, columns);
                self.cursor().ins().iadd(before, column)
            }
        };
        self.item_at(start, offset, self.shape.numbers.size)
    }

    fn index_below(&mut self, number: Value, added: i8, len: Value) -> Value {
        let index = if self.shape.numbers.are_whole() {
            let sum = self.plus(number, added as usize);
            self.rounded(sum)
        } else if self.shape.has_frames {
            // No array is so long that an infinity could be an index.
            self.path.unchecked.retain(|&value| value != number);
            self.rounded(number)
        } else {
            let lowest = self.small(-1);
            let is_natural = self.holds(Relation::Greater, number, lowest);
            self.guard(is_natural);
            let whole = self.cursor().ins().fcvt_to_sint_sat(I64, number);
            self.plus(whole, added as usize)
        };
        let is_within = self.cursor().ins().icmp(IntCC::UnsignedLessThan, index, len);
        self.guard(is_within);
        index
    }

    /// Makes the items of `view` known.
    pub fn look_at(&mut self, view: View) {
        let (elements, room) =
            (self.lent(in_context!(state.elements.start)), self.lent(in_context!(state.elements.len)));
        let size = if let View::Text(_) = view { 1 } else { self.shape.numbers.size };
        // How many items fit from byte `offset` on, if that is within the room.
        let capacity = |emitter: &mut Self, offset: Value| {
            let rest = emitter.cursor().ins().isub(room, offset);
            emitter.cursor().ins().ushr_imm_u(rest, i64::from(size.ilog2()))
        };
        let (offset, len, fits) = match view {
            View::List(Array::Letter(letter)) => {
                let bounds = self.lent(in_context!(state.bounds.start));
                let [first, end] = [0, 1].map(|next| self.load(I64, bounds, (usize::from(letter) + next) * SLOT));
                let (zero, len) = (self.word(0), self.cursor().ins().isub(end, first));
                let all = capacity(self, zero);
                let fits = [self.is_at_most(first, end), self.is_at_most(end, all)];
                (self.item_at(zero, first, size), len, self.all(&fits))
            }
            View::List(Array::Held(holder)) | View::Text(holder) => {
                let (offset, len, starts_within) = self.extent(holder, 0);
                let most = capacity(self, offset);
                let fits = [starts_within, self.is_at_most(len, most)];
                (offset, len, self.all(&fits))
            }
            View::Grid(holder) => {
                let (offset, len, starts_within) = self.extent(holder, SHAPE);
                let after_shape = self.cursor().ins().iadd(elements, offset);
                let shape = self.minus(after_shape, SHAPE * SLOT);
                let shape = self.or_zeros(starts_within, shape);
                let [rows, columns, further] = [0, 1, 2].map(|slot| self.load(I64, shape, slot * SLOT));
                let (most, mut cursor) = (capacity(self, offset), self.cursor());
                let (count, larger, others) =
                    (cursor.ins().imul(rows, columns), cursor.ins().bor(rows, columns), cursor.ins().bor(len, further));
                let fits = [
                    self.compare_to(IntCC::NotEqual, offset, SHAPE * SLOT),
                    self.compare_to(IntCC::Equal, others, 0),
                    self.compare_to(IntCC::UnsignedLessThan, larger, 1 << 31),
                    self.is_at_most(count, most),
                ];
                self.path.known.insert(Item::Columns(view), columns);
                (offset, rows, self.all(&fits))
            }
        };
        let (zero, start) = (self.word(0), self.cursor().ins().iadd(elements, offset));
        let len = self.cursor().ins().select(fits, len, zero);
        self.path.known.extend([(Item::Start(view), start), (Item::Len(view), len)]);
    }

    /// From a handle's entry in the heap: the byte that is `skipped` slots after its start, its length, and whether that byte
    /// is within the heap. The entries are at the heap's end.
    fn extent(&mut self, holder: Place, skipped: usize) -> (Value, Value, Value) {
        let (heap, room) = (self.lent(in_context!(state.elements.start)), self.lent(in_context!(state.elements.len)));
        let (handle, slots) = (self.handle(holder), self.cursor().ins().ushr_imm_u(room, i64::from(SLOT.ilog2())));
        let from_end = self.minus(handle, self.shape.first_handle);
        let place = self.cursor().ins().iadd(from_end, slots);
        let after = self.plus(place, 2);
        let is_entry = [self.is_at_most(place, slots), self.is_at_most(after, slots)];
        let (is_entry, entry) = (self.all(&is_entry), self.item_at(heap, place, SLOT));
        let entry = self.or_zeros(is_entry, entry);
        let [start, len] = [0, SLOT].map(|offset| self.load(I64, entry, offset));
        let (first, zero) = (self.plus(start, skipped), self.word(0));
        let is_within = [self.is_at_most(start, slots), self.is_at_most(first, slots)];
        (self.item_at(zero, first, SLOT), len, self.all(&is_within))
    }

    pub fn is_at_most(&mut self, word: Value, limit: Value) -> Value {
        self.cursor().ins().icmp(IntCC::UnsignedLessThanOrEqual, word, limit)
    }
}
