//! Statements that hold others.

use alloc::vec::Vec;

use super::{
    Generator, OpenLoop,
    code::{Label, Operand},
    homes::Home,
    landmarks::ForLoop,
};
use crate::{
    bytecode::framed::{FramedBuiltin as Builtin, FramedOp},
    feature::Feature,
    modern::{
        headroom::Step,
        keywords::Keyword,
        resolved::{Action, Branch, For, Loop, MAIN, Place, Statement, Test, Type, Value},
        text::Span,
        tree::Comparison,
    },
};

impl Generator<'_> {
    pub(super) fn begin(&mut self, span: Span) {
        (self.statement, self.free) = (span, self.first_temporary);
        self.code.begin(self.text, span);
        self.statements.push(span);
        self.check_length();
    }

    pub(super) fn block(&mut self, block: &[Statement]) {
        for Statement { span, action } in block {
            match action {
                _ if self.mistakes.is_fatal || !self.mistakes.has_room_for(Step::GenerateStatement, *span) => return,
                Action::Label(label) => self.code.place(self.labels[*label]),
                Action::If(branches) => self.branches(branches),
                Action::Select(kind, subject, cases) => self.select(*span, *kind, subject, cases),
                Action::For(counted) => self.counted_loop(*span, counted),
                Action::Loop(repeated) => self.conditional_loop(*span, repeated),
                Action::Try(blocks) => self.try_blocks(*span, blocks),
                _ => {
                    self.begin(*span);
                    self.simple_action(action);
                }
            }
        }
    }

    /// A jump that is no statement of the script's.
    fn jump_past(&mut self, label: Label) {
        self.code.drop_marks();
        self.code.jump(label);
    }

    fn branches(&mut self, branches: &[Branch<Option<Value>>]) {
        let end = self.code.label();
        for (index, Branch { head, test, body }) in branches.iter().enumerate() {
            if !self.mistakes.has_room_for(Step::GenerateStatement, *head) {
                break;
            }
            let next = self.code.label();
            if let Some(test) = test {
                self.begin(*head);
                self.jump_if(test, false, next);
            }
            self.block(body);
            if index + 1 < branches.len() {
                self.jump_past(end);
            }
            self.code.place(next);
        }
        self.code.place(end);
    }

    /// No body comes back to the tests, so the bodies may use the register that holds the subject.
    fn select(&mut self, span: Span, kind: Type, subject: &Value, cases: &[Branch<Vec<Test>>]) {
        let start = self.code.len();
        self.begin(span);
        let (subject, end) = (self.in_temporary(subject), self.code.label());
        for Branch { head, test, body } in cases {
            if !self.mistakes.has_room_for(Step::GenerateStatement, *head) {
                break;
            }
            let next = self.code.label();
            if self.is_in_engine && self.current == MAIN {
                self.landmarks.cases.push([self.code.len(), start]);
            }
            self.case_tests(*head, kind, subject, test, next);
            self.block(body);
            self.jump_past(end);
            self.code.place(next);
        }
        self.code.place(end);
    }

    fn case_tests(&mut self, head: Span, kind: Type, subject: u8, tests: &[Test], unmatched: Label) {
        let matched = self.code.label();
        self.begin(head);
        for (index, test) in tests.iter().enumerate() {
            let is_last = index + 1 == tests.len();
            let next = if is_last { unmatched } else { self.code.label() };
            for (comparison, value) in test {
                self.free = usize::from(subject) + 1;
                let (left, right) = if kind == Type::String {
                    let (order, other) = (self.temporary(), self.register(value));
                    self.builtin(Builtin::COMPARE, order, subject, other);
                    (order, Operand::Short(0))
                } else {
                    (subject, self.operand(value))
                };
                self.compare_and_jump(*comparison, false, left, right, next);
            }
            if !is_last {
                self.code.jump(matched);
                self.code.place(next);
            }
        }
        self.code.place(matched);
    }

    fn loop_body(&mut self, keyword: Keyword, [start, next, end]: [Label; 3], body: &[Statement]) {
        self.code.place(start);
        self.loops.push(OpenLoop { keyword, next, end });
        self.block(body);
        self.loops.pop();
        self.code.place(next);
    }

    fn counted_loop(&mut self, span: Span, counted: &For) {
        let labels @ [start, _, end] = [(); 3].map(|()| self.code.label());
        let head = self.code.len();
        self.begin(span);
        self.for_head(counted, start, end);
        let body = self.code.len();
        self.loop_body(Keyword::For, labels, &counted.body);
        if self.top_level_starts.last() == Some(&head) {
            let held = [Some(counted.limit), counted.step].map(|held| Some(self.slot_of(self.homes[held?])));
            self.landmarks.loops.push(ForLoop { start: head, body, foot: self.code.len(), held });
        }
        self.begin(counted.foot);
        self.for_foot(counted, start, end);
        self.code.place(end);
    }

    /// The counter, the limit and the step.
    fn loop_operands(&mut self, counted: &For) -> (u8, u8, Operand) {
        let [counter, limit] =
            [counted.counter, counted.limit].map(|variable| self.register(&Value::Load(Place::Variable(variable))));
        let held = counted.step.map(|variable| Value::Load(Place::Variable(variable)));
        (counter, limit, self.operand(held.as_ref().unwrap_or(&counted.start[2])))
    }

    /// All three values are computed before the counter changes.
    fn for_head(&mut self, counted: &For, start: Label, end: Label) {
        let [first, last, step] = &counted.start;
        let first = if matches!(first, Value::Number(_)) {
            self.operand(first)
        } else {
            Operand::Register(self.in_temporary(first))
        };
        self.assign(&Place::Variable(counted.limit), last);
        counted.step.into_iter().for_each(|variable| self.assign(&Place::Variable(variable), step));
        self.store_variable(counted.counter, first);
        let (counter, limit, step) = self.loop_operands(counted);
        let skip_if =
            |generator: &mut Self, past| generator.compare_and_jump(past, true, counter, Operand::Register(limit), end);
        match step {
            Operand::Short(step) => skip_if(self, if step < 0 { Comparison::Less } else { Comparison::Greater }),
            Operand::Register(step) => {
                let downwards = self.code.label();
                self.compare_and_jump(Comparison::Less, true, step, Operand::Short(0), downwards);
                skip_if(self, Comparison::Greater);
                self.code.jump(start);
                self.code.place(downwards);
                skip_if(self, Comparison::Less);
            }
        }
    }

    fn for_foot(&mut self, counted: &For, start: Label, end: Label) {
        let (counter, limit, step) = self.loop_operands(counted);
        // Without that edition only an error is lost, and so an older host can still run the loop.
        if !self.numbers.is_whole {
            self.needs.features |= self.features & Feature::SecondEdition.bit();
        }
        self.code.emit_y(FramedOp::STEP.op(), counter, limit, step);
        let Home::Global(global) = self.home(counted.counter) else { return self.code.jump(start) };
        let again = self.code.label();
        self.code.jump(again);
        self.code.emit_g(FramedOp::SET_GLOBAL, counter, global);
        self.code.jump(end);
        self.code.place(again);
        self.code.emit_g(FramedOp::SET_GLOBAL, counter, global);
        self.code.jump(start);
    }

    /// The test comes after the body, so that a pass takes one jump.
    fn conditional_loop(&mut self, span: Span, repeated: &Loop) {
        let labels @ [start, next, end] = [(); 3].map(|()| self.code.label());
        if repeated.tests_first {
            self.jump_past(next);
        }
        self.loop_body(repeated.keyword, labels, &repeated.body);
        self.begin(if repeated.tests_first { span } else { repeated.foot });
        match &repeated.condition {
            Some(condition) => self.jump_if(condition, true, start),
            None => self.code.jump(start),
        }
        self.code.place(end);
    }

    fn try_blocks(&mut self, span: Span, [tried, caught]: &[Vec<Statement>; 2]) {
        let (outer, catcher, end) = (self.catcher, self.code.label(), self.code.label());
        self.statement = span;
        self.need(Feature::Trapping);
        self.catch_at(Some(catcher));
        self.block(tried);
        self.jump_past(end);
        self.catch_at(outer);
        self.code.place(catcher);
        // What was given up must not hold on to strings and arrays.
        self.code.emit(FramedOp::ZERO.op(), self.first_temporary as u8, u8::MAX - self.first_temporary as u8, 0);
        self.block(caught);
        self.code.place(end);
    }
}
