//! Leads each operation to its code, and has the small ones.

use cranelift_codegen::ir::{InstBuilder, Value, types::I64};
use ubasic::__private::backend::{Operand, Operation, Operator, Place, Relation};

use super::{Emitter, in_context, path::Path};
use crate::{
    graph::{Cell, Item, Node},
    native,
};

impl Emitter<'_> {
    pub fn operate(&mut self, node: &Node) {
        let target = node.targets.first().map_or(node.next, |&(_, site)| site);
        match node.operation {
            Operation::Move { to, from } => self.copy_to(to, from),
            Operation::Zero { first, count } => {
                let zero = self.constant(0);
                (first..first + count).for_each(|register| self.set_number(Place::Register(register), zero));
            }
            Operation::Compute { operator, to, left, right } => {
                if self.shape.has_frames && operator >= Operator::Power {
                    self.guard_no_work_is_due();
                }
                let (left, right) = (self.number(left), self.operand(right));
                let result = self.compute(operator, left, right);
                self.set_number(to, result);
            }
            Operation::Random { to, highest } => self.random(to, highest),
            Operation::Load { to, element } => {
                let address = self.element(element);
                let number = self.load(self.number_kind(), address, 0);
                self.set_number(to, number);
            }
            Operation::Store { element, from } => {
                let (number, address) = (self.operand(from), self.element(element));
                self.commit_undeferred();
                self.store(address, 0, number);
                return self.go_on_afresh(node.next);
            }
            Operation::Jump { .. } if let Some(call) = node.opened_call() => {
                self.make_real(call);
                self.settle(target);
                return self.go(target);
            }
            Operation::Jump { .. } => return self.go_on(target),
            Operation::Branch { relation, left, right, .. } if self.graph.picks_extreme(node) => {
                self.pick_extreme(relation, left, right);
            }
            Operation::Branch { relation, left, right, .. } => {
                self.settle(node.site);
                let (left, right) = (self.number(left), self.operand(right));
                let holds = self.holds(relation, left, right);
                let (condition, likely, unlikely) = match target <= node.site {
                    true => (holds, target, node.next),
                    false => (self.opposite(holds), node.next, target),
                };
                let otherwise = self.fork(condition);
                self.go_on(likely);
                self.path = otherwise;
                return self.go_on(unlikely);
            }
            Operation::Text { to, operation } => return self.text(node, to, operation),
            Operation::Step { variable, limit, step, .. } => return self.step(node, target, variable, limit, step),
            Operation::For { variable, limit, step } => return self.open_loop(node, variable, limit, step),
            Operation::Next { .. } => return self.next(node, target),
            Operation::Loop { until } => return self.end_do(node, target, until),
            Operation::Gosub { .. } => return self.gosub(node, target),
            Operation::Return => return self.return_from_gosub(node, target),
            Operation::Computed { line, is_call } => return self.computed(node, line, is_call),
            Operation::Enter { offset, .. } => return self.enter(node, target, offset),
            Operation::Leave { result } => return self.leave(node, target, result),
            Operation::Do | Operation::Served => return self.serve(node),
        }
        self.go_on(node.next);
    }

    fn copy_to(&mut self, to: Place, from: Operand) {
        let Operand::Place(from) = from else {
            let number = self.operand(from);
            return self.set_number(to, number);
        };
        [to, from].into_iter().for_each(|place| self.guard_apart(Cell::Place(place)));
        let content = self.content(from);
        self.set_content(to, content);
    }

    /// `min` or `max`, without the branch, which the processor would often guess wrong.
    fn pick_extreme(&mut self, relation: Relation, place: Place, other: Operand) {
        let kept = self.content(place);
        self.copy_to(place, other);
        let (moved, kind) = (self.content(place), self.kind_of_item(Item::Cell(Cell::Place(place))));
        // Cranelift has an instruction for floats only if it sees the same two values compared, and it copies constants.
        let [kept, moved] = [kept, moved].map(|content| {
            let content = if self.constants.contains_key(&content) { self.disguised(content) } else { content };
            self.recast(content, kind)
        });
        let [left, right] = [kept, moved].map(|content| self.number_in(content));
        let (low, high) = if relation == Relation::Less { (left, right) } else { (right, left) };
        let (is_moved, fuel, mut cursor) = (self.holds(Relation::Less, low, high), self.path.fuel, self.cursor());
        let (extreme, moves) = (cursor.ins().select(is_moved, moved, kept), cursor.ins().uextend(I64, is_moved));
        self.path.fuel = cursor.ins().isub(fuel, moves);
        self.set_content(place, extreme);
    }

    /// The same value, which Cranelift cannot know.
    fn disguised(&mut self, value: Value) -> Value {
        let zero = self.load(self.kind_of(value), self.context, in_context!(zeros));
        self.cursor().ins().bor(value, zero)
    }

    /// Has the VM run the instruction. After that, nothing is known.
    pub fn serve(&mut self, node: &Node) {
        self.commit();
        self.note_position(node.site);
        let next = self.call_out(native::serve as *const (), &[], I64);
        let mut targets = node.targets.clone();
        targets.extend(Some((node.next.address as u64, node.next)).filter(|usual| !node.targets.contains(usual)));
        let paths = self.switch(next, &targets);
        self.cursor().ins().return_(&[]);
        for (path, site) in paths {
            self.path = path;
            let fuel = self.load(I64, self.context, in_context!(state.fuel));
            self.path = Path::new(self.path.block, site, fuel, 0);
            self.go(site);
        }
    }
}
