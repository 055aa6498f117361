//! Takes strings apart into letters, and compares and appends those. All other cases are served.

use cranelift_codegen::ir::{InstBuilder, Value, condcodes::IntCC, types::I64};
use ubasic::__private::backend::{Place, Relation, TextOperation};

use super::{Emitter, path::FLAGS, wholes::COUNTER_BITS};
use crate::{
    graph::{Field, Item, Node, View},
    native::SLOT,
};

const LETTERS: usize = 256;

impl Emitter<'_> {
    /// The VM would pay for it here.
    pub fn guard_no_work_is_due(&mut self) {
        let work = self.field(Field::Work);
        if self.path.little_work.replace(work) != Some(work) {
            let is_little = self.compare_to(IntCC::UnsignedLessThan, work, self.shape.bytes_per_fuel);
            self.guard(is_little);
        }
    }

    pub fn text(&mut self, node: &Node, to: Place, operation: TextOperation) {
        self.guard_no_work_is_due();
        match operation {
            TextOperation::Letter(byte) => {
                let handle = self.word(usize::from(byte) + 1);
                self.set_content(to, handle);
            }
            TextOperation::Character(from) => {
                let number = self.number(from);
                let byte = self.rounded(number);
                let is_byte = self.compare_to(IntCC::UnsignedLessThan, byte, LETTERS);
                self.guard(is_byte);
                let handle = self.plus(byte, 1);
                self.set_content(to, handle);
            }
            TextOperation::FirstByte(from) => {
                let (byte, is_letter) = self.letter(from);
                self.serve_unless(node, is_letter);
                self.set_count(to, byte);
            }
            TextOperation::Length(text) => {
                let len = self.fetch(Item::Len(View::Text(text)));
                // That of a letter counts as 0 here.
                let (last, most) = (
                    self.minus(len, 1),
                    if self.shape.numbers.size == 2 { i16::MAX as usize } else { i32::MAX as usize },
                );
                let is_usual = self.compare_to(IntCC::UnsignedLessThan, last, most);
                self.serve_unless(node, is_usual);
                self.set_count(to, len);
            }
            TextOperation::Compare(left, right) => self.compare_letters(node, to, left, right),
            TextOperation::Append(tail) => return self.append_letter(node, to, tail),
            TextOperation::Middle { text, position } => {
                let (start, len) = (self.fetch(Item::Start(View::Text(text))), self.fetch(Item::Len(View::Text(text))));
                let (position, count, one) = (self.number(position), self.number(to), self.small(1));
                let position = self.rounded(position);
                let index = self.minus(position, 1);
                let mut is_letter = vec![self.cursor().ins().icmp(IntCC::UnsignedLessThan, index, len)];
                is_letter
                    .extend((self.known_value(count) != Some(1.0)).then(|| self.holds(Relation::Equal, count, one)));
                let is_letter = self.all(&is_letter);
                self.serve_unless(node, is_letter);
                let address = self.cursor().ins().iadd(start, index);
                let byte = self.cursor().ins().uload8(I64, FLAGS, address, 0);
                let handle = self.plus(byte, 1);
                self.set_content(to, handle);
            }
        }
        self.go_on(node.next);
    }

    fn serve_unless(&mut self, node: &Node, is_usual: Value) {
        let unusual = self.fork(is_usual);
        let usual = std::mem::replace(&mut self.path, unusual);
        self.serve(node);
        self.path = usual;
    }

    /// The byte of the string in `place`, and whether it is such a string.
    fn letter(&mut self, place: Place) -> (Value, Value) {
        let handle = self.handle(place);
        let byte = self.minus(handle, 1);
        (byte, self.compare_to(IntCC::UnsignedLessThan, byte, LETTERS))
    }

    fn set_count(&mut self, place: Place, count: Value) {
        let number = self.float_of(count, COUNTER_BITS);
        self.set_number(place, number);
    }

    fn compare_letters(&mut self, node: &Node, to: Place, left: Place, right: Place) {
        let [(left, is_left), (right, is_right)] = [left, right].map(|place| self.letter(place));
        let are_letters = self.all(&[is_left, is_right]);
        self.serve_unless(node, are_letters);
        let mut cursor = self.cursor();
        let [above, below] = [(left, right), (right, left)].map(|(first, second)| {
            let is_greater = cursor.ins().icmp(IntCC::UnsignedGreaterThan, first, second);
            cursor.ins().uextend(I64, is_greater)
        });
        let order = cursor.ins().isub(above, below);
        self.set_count(to, order);
        self.note_byte_of_work();
    }

    /// To a string that has room for it.
    fn append_letter(&mut self, node: &Node, to: Place, tail: Place) {
        let (layout, (byte, is_letter)) = (self.shape.heap_layout, self.letter(tail));
        let (entry, [first, len]) = self.extent(to);
        let head = self.minus(first, layout.head);
        let (head, slots) = self.items_from(head, SLOT);
        let has_head = self.compare_to(IntCC::UnsignedGreaterThan, slots, layout.head);
        let readable = self.or_zeros(has_head, head);
        let (description, (start, most), mut cursor) =
            (self.load(I64, readable, 0), self.items_from(first, 1), self.cursor());
        let kind = cursor.ins().band_imm_u(description, (1 << layout.kind_bits) - 1);
        let (capacity, full) = (
            cursor.ins().ushr_imm_u(description, i64::from(layout.kind_bits)),
            cursor.ins().ushr_imm_u(len, i64::from(SLOT.ilog2())),
        );
        let fits = [
            cursor.ins().icmp(IntCC::UnsignedLessThan, full, capacity),
            cursor.ins().icmp(IntCC::UnsignedLessThan, len, most),
            self.compare_to(IntCC::UnsignedLessThan, len, layout.longest_string),
            self.compare_to(IntCC::Equal, kind, layout.growing_string),
            is_letter,
        ];
        let fits = self.all(&fits);
        self.serve_unless(node, fits);
        self.note_byte_of_work();
        self.commit_undeferred();
        let (end, longer) = (self.cursor().ins().iadd(start, len), self.plus(len, 1));
        self.cursor().ins().istore8(FLAGS, byte, end, 0);
        self.store(entry, SLOT, longer);
        self.path.known.retain(|item, _| !matches!(item, Item::Len(View::Text(_))));
        self.go_on_afresh(node.next);
    }

    fn note_byte_of_work(&mut self) {
        let (work, unit) = (self.field(Field::Work), self.shape.bytes_per_fuel);
        let (work, fuel) = (self.plus(work, 1), self.path.fuel);
        let mut cursor = self.cursor();
        let (due, rest) =
            (cursor.ins().ushr_imm_u(work, i64::from(unit.ilog2())), cursor.ins().band_imm_u(work, unit as i64 - 1));
        self.path.fuel = self.cursor().ins().isub(fuel, due);
        self.set_field(Field::Work, rest);
        self.path.little_work = Some(rest);
    }
}
