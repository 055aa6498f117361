//! The loops of code with frames, which have no memory but registers, and those of flat code, which are on a stack.

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::IntCC,
    types::{F32, I8, I64},
};
use ubasic::__private::backend::{Operand, Place, Relation};

use super::{Emitter, in_context, path::Path, wholes::COUNTER_BITS};
use crate::graph::{Field, Item, Node, Opening, Site};

impl Emitter<'_> {
    pub fn step(&mut self, node: &Node, body: Site, variable: Place, limit: Place, step: Operand) {
        self.settle(node.site);
        let (old, step) = (self.number(variable), self.operand(step));
        let counted = self.whole(old).zip(self.whole(step)).filter(|(old, step)| {
            node.counters.contains(&variable) && old.bits.max(step.bits) <= COUNTER_BITS && !old.may_be_minus_zero
        });
        let ways = match self.known_value(step) {
            Some(step) => vec![(self.path.clone(), step < 0.0)],
            None => {
                let zero = self.constant(0);
                let is_up = self.holds(Relation::AtLeast, step, zero);
                if counted.is_some() {
                    self.guess(is_up, node.site.address);
                    vec![(self.path.clone(), false)]
                } else {
                    vec![(self.fork(is_up), true), (self.path.clone(), false)]
                }
            }
        };
        for (path, is_down) in ways {
            self.path = path;
            let (towards, beyond) =
                if is_down { (Relation::AtLeast, Relation::AtMost) } else { (Relation::AtMost, Relation::AtLeast) };
            if let Some((old, step)) = counted {
                let (new, last) =
                    (self.cursor().ins().iadd(old.word, step.word), self.fetch(Item::Last(limit, is_down)));
                // It is that small on both ways, once the second has been checked.
                let float = self.float_of(new, COUNTER_BITS);
                self.set_number(variable, float);
                let repeats = self.holds(towards, new, last);
                let ended = self.fork(repeats);
                self.go_on(body);
                self.path = ended;
                self.guess_small(new, node.site.address);
                self.go_on(node.next);
                continue;
            }
            let (new, limit) = (self.sum(old, step), self.number(limit));
            if self.shape.numbers.are_whole() {
                let has_not_wrapped = self.holds(beyond, new, old);
                self.guard(has_not_wrapped);
            } else {
                let has_moved = self.holds(if is_down { Relation::Less } else { Relation::Greater }, new, old);
                self.guard(has_moved);
                self.path.unchecked.extend((self.number_kind() == F32).then_some(new));
            }
            self.set_number(variable, new);
            let repeats = self.holds(towards, new, limit);
            let ended = self.fork(repeats);
            self.go_on(body);
            self.end_with(ended, new);
            self.go_on(node.next);
        }
    }

    /// It wraps under every policy.
    fn sum(&mut self, old: Value, step: Value) -> Value {
        match self.shape.numbers.are_whole() {
            true => self.cursor().ins().iadd(old, step),
            false => self.cursor().ins().fadd(old, step),
        }
    }

    /// Goes on with the path on which a loop has ended. A float within the limit is finite, so only this one is checked.
    fn end_with(&mut self, ended: Path, new: Value) {
        self.path = ended;
        self.path.unchecked.extend((!self.shape.numbers.are_whole()).then_some(new));
    }

    /// Goes on where a loop over `variable` is open in this subroutine. Gives its place, and the path on which none is.
    fn search_loop(&mut self, variable: u8) -> (Value, Path) {
        let (layout, top) = (self.shape.loop_layout, self.field(Field::LoopsTop));
        let (start, len) = (self.lent(in_context!(state.loops.start)), self.lent(in_context!(state.loops.len)));
        let (has_call, call) = self.innermost_call();
        let of_caller = self.load(I64, call, self.shape.call_layout.loops);
        let outside = self.cursor().ins().select(has_call, of_caller, len);
        let outside = self.cursor().ins().umin(outside, len);

        let [search, found] = [(); 2].map(|()| self.new_block());
        self.jump(search, &[top]);
        self.path.block = search;
        let place = self.function.dfg.append_block_param(search, I64);
        let after = self.plus(place, layout.size);
        let is_open = self.is_at_most(after, outside);
        let absent = self.fork(is_open);
        let frame = self.cursor().ins().iadd(start, place);
        let other = self.load(I8, frame, 0);
        let differs = self.cursor().ins().icmp_imm_u(IntCC::NotEqual, other, i64::from(variable));
        self.cursor().ins().brif(differs, search, &[after.into()], found, &[place.into()]);
        self.path.block = found;
        (self.function.dfg.append_block_param(found, I64), absent)
    }

    /// A loop over the same variable in this subroutine gives up its place, and those inside it are closed.
    pub fn open_loop(&mut self, node: &Node, variable: u8, limit: Place, step: Operand) {
        let (layout, limit, step) = (self.shape.loop_layout, self.number(limit), self.operand(step));
        let (top, absent) = self.search_loop(variable);
        let found = self.path.block;
        self.path = absent;
        let (above, start) = (self.field(Field::LoopsTop), self.lent(in_context!(state.loops.start)));
        let below = self.minus(above, layout.size);
        let has_room = self.is_at_most(below, above);
        self.guard(has_room);
        self.jump(found, &[below]);

        self.path.block = found;
        self.set_loops_top(top);
        self.commit();
        let (frame, body) = (self.cursor().ins().iadd(start, top), self.word(node.next.address));
        let variable = self.cursor().ins().iconst(I8, i64::from(variable));
        for (offset, value) in [(0, variable), (layout.limit, limit), (layout.step, step), (layout.body, body)] {
            self.store(frame, offset, value);
        }
        if let Some(opening @ Opening { step: Some(step), .. }) = node.opening {
            let is_open = self.cursor().ins().iconst(I8, 1);
            let bound = self.bound(is_open, limit, step);
            self.path.known.insert(Item::Bound(opening), bound);
        }
        self.go_on_afresh(node.next);
    }

    pub fn set_loops_top(&mut self, top: Value) {
        self.path.known.retain(|item, _| !matches!(item, Item::Bound(_)));
        self.set_field(Field::LoopsTop, top);
    }

    fn close_loop(&mut self) {
        let top = self.field(Field::LoopsTop);
        let above = self.plus(top, self.shape.loop_layout.size);
        self.set_loops_top(above);
    }

    /// Whether the innermost loop is `opening`, and its frame or some zeros.
    fn innermost_loop(&mut self, opening: Opening) -> (Value, Value) {
        let (layout, top) = (self.shape.loop_layout, self.field(Field::LoopsTop));
        let (start, len) = (self.lent(in_context!(state.loops.start)), self.lent(in_context!(state.loops.len)));
        let (after, frame) = (self.plus(top, layout.size), self.cursor().ins().iadd(start, top));
        let is_open = self.is_at_most(after, len);
        let frame = self.or_zeros(is_open, frame);
        let (variable, body) = (self.load(I8, frame, 0), self.load(I64, frame, layout.body));
        let mut agrees = vec![
            self.cursor().ins().icmp_imm_u(IntCC::Equal, variable, i64::from(opening.variable)),
            self.compare_to(IntCC::Equal, body, opening.body),
        ];
        if let Some(step) = opening.step {
            let (found, step) = (self.load(self.number_kind(), frame, layout.step), self.constant(step));
            agrees.push(self.holds(Relation::Equal, found, step));
        }
        if !self.shape.numbers.are_whole() {
            let limit = self.load(self.number_kind(), frame, layout.limit);
            agrees.push(self.is_finite(limit));
        }
        (self.all(&agrees), frame)
    }

    pub fn bound_of_innermost(&mut self, opening: Opening) -> Value {
        let (is_open, frame) = self.innermost_loop(opening);
        let limit = self.load(self.number_kind(), frame, self.shape.loop_layout.limit);
        self.bound(is_open, limit, opening.step.unwrap_or(0))
    }

    /// Among floats it is the limit. Among integers it is the first value from which the loop does not repeat, which spares
    /// a test for wrapping. Where there is none, it is what lets no value repeat.
    fn bound(&mut self, is_open: Value, limit: Value, step: u64) -> Value {
        let never = self.never(step);
        if !self.shape.numbers.are_whole() {
            let usable = [is_open, self.is_finite(limit)];
            let usable = self.all(&usable);
            return self.cursor().ins().select(usable, limit, never);
        }
        let (is_down, step) = (self.value_of(step) < 0.0, self.constant(step));
        let last = self.cursor().ins().isub(limit, step);
        let usable = [is_open, self.holds(if is_down { Relation::Greater } else { Relation::Less }, last, limit)];
        let (usable, bound) = (self.all(&usable), if is_down { self.minus(last, 1) } else { self.plus(last, 1) });
        self.cursor().ins().select(usable, bound, never)
    }

    fn never(&mut self, step: u64) -> Value {
        let (is_down, lowest) = (self.value_of(step) < 0.0, 1 << (self.number_kind().bits() - 1));
        self.constant(if self.shape.numbers.are_whole() { lowest - u64::from(is_down) } else { u64::MAX })
    }

    pub fn next(&mut self, node: &Node, body: Site) {
        let Some(opening) = node.opening else { return self.serve(node) };
        self.settle(node.site);
        if node.closes_inner_loops {
            self.uncover(opening.variable);
        }
        let variable = Place::Register(opening.variable.into());
        let (old, are_whole) = (self.number(variable), self.shape.numbers.are_whole());
        let (new, repeats) = if let Some(step) = opening.step {
            let (is_down, bound, step) =
                (self.value_of(step) < 0.0, self.fetch(Item::Bound(opening)), self.constant(step));
            let new = self.sum(old, step);
            let (relation, value) = match (are_whole, is_down) {
                (true, true) => (Relation::Greater, old),
                (true, false) => (Relation::Less, old),
                (false, true) => (Relation::AtLeast, new),
                (false, false) => (Relation::AtMost, new),
            };
            (new, self.holds(relation, value, bound))
        } else {
            self.step_innermost(opening, old)
        };
        // An infinity that a host has put there stays one.
        self.path.unchecked.extend((!are_whole).then_some(new));
        self.set_number(variable, new);
        let ended = self.fork(repeats);
        self.go_on(body);
        self.path = ended;
        if let Some(step) = opening.step {
            let (bound, never) = (self.fetch(Item::Bound(opening)), self.never(step));
            let has_bound = match are_whole {
                true => self.holds(Relation::Unequal, bound, never),
                false => self.is_finite(bound),
            };
            self.guard(has_bound);
        }
        self.close_loop();
        self.go_on(node.next);
    }

    /// Closes the loops that a jump has left open inside the one over `variable`.
    fn uncover(&mut self, variable: u8) {
        let (exit, (top, absent)) = (self.restart_block(), self.search_loop(variable));
        let found = std::mem::replace(&mut self.path, absent);
        self.jump(exit, &[]);
        self.path = found;
        self.set_loops_top(top);
    }

    /// For a step that only the frame knows: the variable's new value, and whether the loop repeats.
    fn step_innermost(&mut self, opening: Opening, old: Value) -> (Value, Value) {
        let (layout, (is_open, frame)) = (self.shape.loop_layout, self.innermost_loop(opening));
        self.guard(is_open);
        let [limit, step] = [layout.limit, layout.step].map(|offset| self.load(self.number_kind(), frame, offset));
        let (new, zero) = (self.sum(old, step), self.constant(0));
        let is_down = self.holds(Relation::Less, step, zero);
        let (low, high) =
            (self.cursor().ins().select(is_down, limit, old), self.cursor().ins().select(is_down, old, limit));
        let is_between = [self.holds(Relation::AtLeast, new, low), self.holds(Relation::AtMost, new, high)];
        (new, self.all(&is_between))
    }

    pub fn end_do(&mut self, node: &Node, body: Site, until: Place) {
        let Some(opening) = node.opening else { return self.serve(node) };
        self.settle(node.site);
        let (is_open, _) = self.innermost_loop(opening);
        self.guard(is_open);
        let (until, zero) = (self.number(until), self.constant(0));
        let repeats = self.holds(Relation::Equal, until, zero);
        let ended = self.fork(repeats);
        self.go_on(body);
        self.path = ended;
        self.close_loop();
        self.go_on(node.next);
    }
}
