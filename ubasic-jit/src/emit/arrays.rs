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
        if let Some(&(_, index)) = self.path.indices.iter().find(|(checked, _)| *checked == (number, added, len)) {
            return index;
        }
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
        self.path.indices.push(((number, added, len), index));
        index
    }

    /// Makes the items of `view` known.
    pub fn look_at(&mut self, view: View) {
        let size = if let View::Text(_) = view { 1 } else { self.shape.numbers.size };
        let (start, len) = match view {
            View::List(Array::Letter(letter)) => {
                let (bounds, all) = (self.lent(in_context!(state.bounds.start)), self.room(size));
                let [first, end] = [0, 1].map(|next| self.load(I64, bounds, (usize::from(letter) + next) * SLOT));
                let end = self.cursor().ins().umin(end, all);
                let (first, elements) =
                    (self.cursor().ins().umin(first, end), self.lent(in_context!(state.elements.start)));
                (self.item_at(elements, first, size), self.cursor().ins().isub(end, first))
            }
            View::List(Array::Held(holder)) | View::Text(holder) => {
                let (_, [first, len]) = self.extent(holder);
                let (start, most) = self.items_from(first, size);
                let fits = self.is_at_most(len, most);
                (start, self.or_zero(fits, len))
            }
            View::Grid(holder) => {
                let (_, [first, len]) = self.extent(holder);
                let (shape, slots) = self.items_from(first, SLOT);
                let has_shape = self.compare_to(IntCC::UnsignedGreaterThanOrEqual, slots, SHAPE);
                let (readable, after_shape) = (self.or_zeros(has_shape, shape), self.plus(first, SHAPE));
                let [rows, columns, further] = [0, 1, 2].map(|slot| self.load(I64, readable, slot * SLOT));
                let ((start, most), mut cursor) = (self.items_from(after_shape, size), self.cursor());
                let (count, larger, others) =
                    (cursor.ins().imul(rows, columns), cursor.ins().bor(rows, columns), cursor.ins().bor(len, further));
                let fits = [
                    self.compare_to(IntCC::NotEqual, first, 0),
                    self.compare_to(IntCC::Equal, others, 0),
                    self.compare_to(IntCC::UnsignedLessThan, larger, 1 << 31),
                    self.is_at_most(count, most),
                ];
                self.path.known.insert(Item::Columns(view), columns);
                let fits = self.all(&fits);
                (start, self.or_zero(fits, rows))
            }
        };
        self.path.known.extend([(Item::Start(view), start), (Item::Len(view), len)]);
    }

    /// How many items of `size` all elements make up.
    fn room(&mut self, size: usize) -> Value {
        let bytes = self.lent(in_context!(state.elements.len));
        self.cursor().ins().ushr_imm_u(bytes, i64::from(size.ilog2()))
    }

    /// The address of the heap's slot `first`, or of its end, and how many items of `size` fit from there on.
    pub fn items_from(&mut self, first: Value, size: usize) -> (Value, Value) {
        let (heap, slots) = (self.lent(in_context!(state.elements.start)), self.room(SLOT));
        let first = self.cursor().ins().umin(first, slots);
        let rest = self.cursor().ins().isub(slots, first);
        (self.item_at(heap, first, SLOT), self.cursor().ins().ishl_imm_u(rest, i64::from((SLOT / size).ilog2())))
    }

    /// The address of a handle's entry, or of some zeros, and the first slot and the length that it has. The entries are at
    /// the heap's end.
    pub fn extent(&mut self, holder: Place) -> (Value, [Value; 2]) {
        let (heap, slots, one) = (self.lent(in_context!(state.elements.start)), self.room(SLOT), self.word(1));
        let (handle, shift) = (self.handle(holder), self.minus(slots, self.shape.heap_layout.first_handle));
        let (place, at_least_one) = (self.cursor().ins().iadd(handle, shift), self.cursor().ins().umax(slots, one));
        let last = self.minus(at_least_one, 1);
        let (is_entry, entry) =
            (self.cursor().ins().icmp(IntCC::UnsignedLessThan, place, last), self.item_at(heap, place, SLOT));
        let entry = self.or_zeros(is_entry, entry);
        (entry, [0, SLOT].map(|offset| self.load(I64, entry, offset)))
    }

    fn or_zero(&mut self, condition: Value, word: Value) -> Value {
        let zero = self.word(0);
        self.cursor().ins().select(condition, word, zero)
    }

    pub fn is_at_most(&mut self, word: Value, limit: Value) -> Value {
        self.cursor().ins().icmp(IntCC::UnsignedLessThanOrEqual, word, limit)
    }
}
