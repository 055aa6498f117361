//! Subroutines and procedures.

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::IntCC,
    types::{I8, I16, I64},
};
use ubasic::__private::backend::Place;

use super::{Emitter, in_context};
use crate::{
    graph::{Cell, Field, Inlined, Item, Node, Site},
    native::SLOT,
};

/// How many of the main program's registers it takes for `cell` to be there.
pub fn main_len_for(cell: Cell) -> usize {
    if let Cell::Place(Place::Main(number)) = cell { usize::from(number) + 1 } else { 0 }
}

impl Emitter<'_> {
    /// Whether a subroutine is open, and the frame of the innermost or some zeros.
    pub fn innermost_call(&mut self) -> (Value, Value) {
        let (is_open, frame) = self.top_call();
        (is_open, self.or_zeros(is_open, frame))
    }

    fn top_call(&mut self) -> (Value, Value) {
        let (top, start, len) = (
            self.field(Field::CallsTop),
            self.lent(in_context!(state.calls.start)),
            self.lent(in_context!(state.calls.len)),
        );
        let after = self.plus(top, self.shape.call_layout.size);
        (self.is_at_most(after, len), self.cursor().ins().iadd(start, top))
    }

    pub fn gosub(&mut self, node: &Node, callee: Site) {
        self.drop_work();
        let top = self.field(Field::CallsTop);
        let has_room = self.compare_to(IntCC::UnsignedGreaterThanOrEqual, top, self.shape.call_layout.size);
        self.guard(has_room);
        if callee.inlined.is_some() {
            return self.go_on(callee);
        }
        self.push_call(node.next.address);
        self.go_on_afresh(callee);
    }

    /// With frames, the VM serves `gosub`, `return` and random numbers, and so forgets work that is less than a unit of fuel.
    pub fn drop_work(&mut self) {
        if self.shape.has_frames && self.path.restart.is_checkpoint {
            // Such a loop adds none, so this can fail only in its first pass.
            let work = self.field(Field::Work);
            let is_none = self.compare_to(IntCC::Equal, work, 0);
            self.guard(is_none);
        } else if self.shape.has_frames {
            self.guard_no_work_is_due();
            let none = self.word(0);
            self.set_field(Field::Work, none);
        }
    }

    /// There must be room. It commits.
    fn push_call(&mut self, back: usize) {
        let (layout, top) = (self.shape.call_layout, self.field(Field::CallsTop));
        let (top, start) = (self.minus(top, layout.size), self.lent(in_context!(state.calls.start)));
        self.set_field(Field::CallsTop, top);
        self.commit();
        let (frame, back) = (self.cursor().ins().iadd(start, top), self.word(back));
        let loops = self.field(if self.shape.has_frames { Field::Base } else { Field::LoopsTop });
        let started = self.cursor().ins().iconst(I8, i64::from(layout.by_script));
        for (offset, value) in [(layout.caller, back), (layout.loops, loops), (layout.started, started)] {
            self.store(frame, offset, value);
        }
    }

    pub fn return_from_gosub(&mut self, node: &Node, inlined_back: Site) {
        if node.site.inlined.is_some() {
            return self.go_on(inlined_back);
        }
        self.drop_work();
        let (layout, (is_open, frame)) = (self.shape.call_layout, self.top_call());
        self.guard(is_open);
        let [back, loops] = [layout.caller, layout.loops].map(|offset| self.load(I64, frame, offset));
        if self.shape.has_frames {
            let base = self.field(Field::Base);
            let is_of_this_frame = self.is_at_most(base, loops);
            self.guard(is_of_this_frame);
        } else {
            let top = self.field(Field::LoopsTop);
            let top = self.cursor().ins().umax(top, loops);
            self.set_loops_top(top);
        }
        let top = self.field(Field::CallsTop);
        let top = self.plus(top, layout.size);
        self.set_field(Field::CallsTop, top);
        self.go_back(node, back);
    }

    /// Commits, and goes on at the address `back`.
    fn go_back(&mut self, node: &Node, back: Value) {
        self.commit();
        let paths = self.switch(back, &node.targets);
        self.path.spent += 1;
        let fuel = self.fuel();
        self.jump(self.exit, &[back, fuel]);
        for (path, site) in paths {
            self.path = path;
            self.go_on_afresh(site);
        }
    }

    pub fn computed(&mut self, node: &Node, line: Place, is_call: bool) {
        self.settle(node.site);
        let line = self.number(line);
        let (bits, unknown) = (self.bits_of(line), self.restart_block());
        let paths = self.switch(bits, &node.targets);
        self.jump(unknown, &[]);
        for (path, site) in paths {
            self.path = path;
            if is_call { self.gosub(node, site) } else { self.go_on(site) }
        }
    }

    pub fn guard_room_for_frame(&mut self, offset: u16) {
        let (base, calls_left, last_base) =
            (self.field(Field::Base), self.field(Field::CallsLeft), self.lent(in_context!(last_base)));
        let next_base = self.plus(base, offset.into());
        let has_room = self.is_at_most(next_base, last_base);
        // It has 16 bits in the VM.
        let calls_left = self.cursor().ins().ireduce(I16, calls_left);
        self.guard(calls_left);
        self.guard(has_room);
    }

    /// Makes sure that `cell` is not also one of the running frame's registers, as only a forged image would have it.
    pub fn guard_apart(&mut self, cell: Cell) {
        let len = main_len_for(cell);
        if len > self.path.main_len {
            let base = self.field(Field::Base);
            let is_above = self.compare_to(IntCC::UnsignedGreaterThanOrEqual, base, self.shape.globals + len);
            self.guard(is_above);
            self.path.main_len = len;
        }
    }

    pub fn enter(&mut self, node: &Node, callee: Site, offset: u16) {
        // A loop with a checkpoint has made sure at its start.
        if node.checkpoint.is_none() {
            self.guard_room_for_frame(offset);
        }
        let (back, base) = (self.word(node.next.address), self.field(Field::Base));
        if callee.inlined.is_some_and(|call| call.is_from_main) {
            let is_main = self.compare_to(IntCC::Equal, base, self.shape.globals);
            self.guard(is_main);
        }
        self.set_content(Place::Register(offset), back);
        self.set_content(Place::Register(offset + 1), base);
        if callee.inlined.is_some() {
            return self.go_on(callee);
        }
        self.open_frame(offset);
        self.go_on_afresh(callee);
    }

    /// There must be room. It commits, and what is known of the arguments stays so.
    fn open_frame(&mut self, offset: u16) {
        let (frame, base, calls_left) =
            (self.fetch(Item::Frame), self.field(Field::Base), self.field(Field::CallsLeft));
        let (base, calls_left) = (self.plus(base, offset.into()), self.minus(calls_left, 1));
        self.set_field(Field::Base, base);
        self.set_field(Field::CallsLeft, calls_left);
        self.commit();
        let moved = |(item, value): (Item, Value)| match (item, item.place()) {
            (Item::Cell(_), Some(Place::Register(number))) => {
                Some((Item::Cell(Cell::Place(Place::Register(number.checked_sub(offset)?))), value))
            }
            (_, Some(place)) if place.depends_on_frame() => None,
            _ => Some((item, value)),
        };
        self.path.known = std::mem::take(&mut self.path.known).into_iter().filter_map(moved).collect();
        let frame = self.plus(frame, usize::from(offset) * SLOT);
        self.path.known.insert(Item::Frame, frame);
    }

    pub fn leave(&mut self, node: &Node, inlined_back: Site, result: Place) {
        let result = self.content(result);
        if let Some(call) = node.site.inlined {
            self.set_content(Place::Register(call.offset), result);
            return self.go_on(inlined_back);
        }
        let (back, base) = (self.link(0), self.link(1));
        let (calls_left, last_base) = (self.field(Field::CallsLeft), self.lent(in_context!(last_base)));
        let is_within = self.is_at_most(base, last_base);
        self.guard(is_within);
        if self.shape.globals > 0 {
            let is_above_globals = self.compare_to(IntCC::UnsignedGreaterThanOrEqual, base, self.shape.globals);
            self.guard(is_above_globals);
        }
        let calls_left = self.plus(calls_left, 1);
        self.set_content(Place::Register(0), result);
        self.fetch(Item::Frame);
        self.set_field(Field::Base, base);
        self.set_field(Field::CallsLeft, calls_left);
        self.commit();
        self.path.known.retain(|&item, _| item != Item::Frame && !item.place().is_some_and(Place::depends_on_frame));
        self.path.main_len = 0;
        self.go_back(node, back);
    }

    /// One of a frame's first two registers, loaded as the word that it is.
    fn link(&mut self, number: u16) -> Value {
        if self.path.known.contains_key(&Item::Cell(Cell::Place(Place::Register(number)))) {
            return self.handle(Place::Register(number));
        }
        let frame = self.fetch(Item::Frame);
        self.load(I64, frame, usize::from(number) * SLOT)
    }

    /// Puts an inlined call on its stack.
    pub fn make_real(&mut self, call: Inlined) {
        if self.shape.has_frames { self.open_frame(call.offset) } else { self.push_call(call.back) }
    }
}
