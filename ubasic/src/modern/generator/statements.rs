//! Statements of one line.

use super::{Generator, code::Operand, homes::Home};
use crate::{
    bytecode::{
        Instruction, Op,
        framed::{FramedBuiltin as Builtin, FramedOp, WATCHED},
    },
    feature::Feature,
    modern::{
        keywords::Keyword,
        resolved::{Action, Place, Type, Value},
        tree::{Comparison, Operator},
    },
};

impl Generator<'_> {
    pub(super) fn simple_action(&mut self, action: &Action) {
        match action {
            Action::Several(actions) => actions.iter().for_each(|action| self.simple_action(action)),
            Action::Assign(place, value) => self.assign(place, value),
            Action::Update(place, kind, operator, value) => self.update(place, *kind, *operator, value),
            Action::Append(variable, tail) => self.append(*variable, tail),
            Action::Swap(first, second) => self.swap(first, second),
            Action::Evaluate(value) => _ = self.in_temporary(value),
            Action::PrintText(text) => self.print_text(text),
            Action::Input(input) => self.input(input),
            Action::FirstValue { variable, action } => self.first_value(*variable, action),
            Action::Give(builtin, value, constant) => {
                let register =
                    if *builtin == Builtin::RAISE { self.kept_register(value) } else { self.register(value) };
                self.builtin(*builtin, register, *constant, if *builtin == Builtin::SEED { Builtin::MIXED } else { 0 });
            }
            Action::Dim(array, bounds, flags) => {
                let home = self.in_temporary(&Value::Load(Place::Variable(*array)));
                bounds.iter().for_each(|bound| _ = self.in_temporary(bound));
                if bounds.iter().any(Value::has_call) {
                    self.load_variable(*array, home);
                }
                self.builtin(Builtin::DIM, home, bounds.len() as u8, *flags);
                self.store_variable(*array, Operand::Register(home));
            }
            Action::Restore(label) => self.restore(label.map_or(0, |label| self.program.labels[label])),
            Action::Exit(keyword) => self.jump_in_loop(*keyword, true),
            Action::Continue(keyword) => self.jump_in_loop(*keyword, false),
            Action::Jump { selector, is_call, labels } => self.jump(selector.as_ref(), *is_call, labels),
            Action::Return => {
                if self.program.procedures[self.current].has_gosub {
                    self.builtin(Builtin::CLOSE_SUBROUTINE, 0, 0, 0);
                }
                if self.is_top_level() { self.builtin(Builtin::RAISE, 0, 1, 0) } else { self.leave(None) }
            }
            Action::Leave(value) => self.leave(value.as_ref()),
            Action::End => self.builtin(Builtin::END, 0, 0, 0),
            _ => {}
        }
        self.free = self.first_temporary;
    }

    /// The engine goes on after the `END`, or after the jump that follows it.
    fn first_value(&mut self, variable: usize, action: &Action) {
        let ([computed, done], slot) = ([(); 2].map(|()| self.code.label()), self.slot_of(self.homes[variable]));
        self.compare_and_jump(Comparison::Equal, true, WATCHED, Operand::Short(0), computed);
        let Instruction { a, b, cd, .. } = Instruction::checkpoint(slot);
        self.code.emit(Op::BUILTIN, a, b, cd);
        self.code.jump(done);
        self.code.place(computed);
        self.free = self.first_temporary;
        self.simple_action(action);
        self.code.place(done);
    }

    pub(super) fn print_text(&mut self, text: &[u8]) {
        // The prompt of `input` needs no more than that.
        self.need(if self.features & Feature::Print.bit() == 0 && self.features & Feature::Input.bit() != 0 {
            Feature::Input
        } else {
            Feature::Print
        });
        text.chunks(u16::MAX.into()).for_each(|chunk| self.text(Op::PRINT_TEXT, 0, chunk));
    }

    pub(super) fn assign(&mut self, place: &Place, value: &Value) {
        if let Place::Variable(variable) = *place
            && let Home::Register(register) = self.home(variable)
        {
            return self.compute(value, register);
        }
        let access = self.prepare(place, !matches!(place, Place::Variable(_)) && value.has_call());
        let value = if matches!(value, Value::Number(_)) {
            self.operand(value)
        } else {
            Operand::Register(self.kept_register(value))
        };
        self.store(&access, value);
    }

    fn update(&mut self, place: &Place, kind: Type, operator: Operator, value: &Value) {
        let (access, home) = (self.prepare(place, value.has_call()), self.temporary());
        self.load(&access, home);
        if kind == Type::String {
            let tail = self.register(value);
            self.builtin(Builtin::JOIN, home, home, tail);
        } else {
            let right = self.operand(value);
            self.operate(operator, home, home, right);
        }
        self.store(&access, Operand::Register(home));
    }

    fn append(&mut self, variable: usize, tail: &Value) {
        let (tail, head) = (self.register(tail), self.register(&Value::Load(Place::Variable(variable))));
        self.builtin(Builtin::APPEND, head, tail, 0);
        if let Home::Global(global) = self.home(variable) {
            self.code.emit_g(FramedOp::SET_GLOBAL, head, global);
        }
    }

    fn swap(&mut self, first: &Place, second: &Place) {
        // Writing a plain variable may change the other's index, and so may a call.
        let is_exposed = [first, second].into_iter().any(|place| match place {
            Place::Element(_, indices) => indices.iter().any(Value::has_call),
            _ => true,
        });
        let accesses = [first, second].map(|place| self.prepare(place, is_exposed));
        let values = [self.temporary(), self.temporary()];
        accesses.iter().zip(values).for_each(|(access, value)| self.load(access, value));
        accesses.iter().rev().zip(values).for_each(|(access, value)| self.store(access, Operand::Register(value)));
    }

    fn jump_in_loop(&mut self, keyword: Keyword, is_exit: bool) {
        if let Some(open) = self.loops.iter().rfind(|open| open.keyword == keyword) {
            self.code.jump(if is_exit { open.end } else { open.next });
        }
    }

    fn jump(&mut self, selector: Option<&Value>, is_call: bool, labels: &[usize]) {
        let (selector, end) = (selector.map(|selector| self.register(selector)), self.code.label());
        if labels.len() > i16::MAX as usize {
            self.give_up("this has more than 32767 labels".into(), "write `select case`");
        }
        for (&label, position) in labels.iter().zip(1..=i16::MAX) {
            let next = self.code.label();
            if let Some(selector) = selector {
                self.compare_and_jump(Comparison::Equal, false, selector, Operand::Short(position), next);
            }
            if is_call {
                self.builtin(Builtin::OPEN_SUBROUTINE, 0, 0, 0);
            }
            self.code.jump(self.labels[label]);
            if is_call && selector.is_some() {
                self.code.jump(end);
            }
            self.code.place(next);
        }
        self.code.place(end);
    }
}
