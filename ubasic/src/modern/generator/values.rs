//! Computes values, and jumps on them.

use super::{
    Generator,
    code::{Label, Operand},
    homes::Home,
};
use crate::{
    bytecode::{
        Op,
        framed::{FramedBuiltin as Builtin, FramedOp},
    },
    feature::Feature,
    modern::{
        numbers::Bits,
        resolved::{Function, Place, Value},
        tree::{Comparison, Operator},
    },
};

type Step = (Operator, Value);

impl Generator<'_> {
    /// Puts `value` in `target`, which nothing but the last instruction writes if it is a variable.
    pub(super) fn compute(&mut self, value: &Value, target: u8) {
        let free = self.free;
        match value {
            Value::Number(bits) => self.constant(*bits, target),
            Value::String(text) => self.string(text, target, Feature::Strings),
            Value::Load(place) => self.load_value(place, target),
            Value::Call(procedure, arguments) => self.call(*procedure, arguments, target),
            Value::Word(call) => self.word(call, target),
            Value::Function(function, arguments) => self.function(*function, arguments, target),
            Value::Chain(first, steps) => self.chain(first, steps, target),
            Value::Join(parts) => self.join(parts, target),
            Value::Not(_) | Value::Logical(..) => self.truth(value, target),
            Value::Handler(sub) => self.handler(*sub, target),
        }
        self.free = free;
    }

    fn constant(&mut self, bits: Bits, target: u8) {
        if let Some(short) = (self.numbers.to_short)(bits) {
            return self.code.emit_y(Op::MOVE, target, 0, Operand::Short(short));
        }
        self.code.emit(Op::CONSTANT, target, 0, 0);
        self.operands(bits);
    }

    pub(super) fn string(&mut self, text: &[u8], target: u8, needed: Feature) {
        if text.is_empty() {
            return self.code.emit_y(Op::MOVE, target, 0, Operand::Short(0));
        } else if text.len() > u16::MAX.into() {
            return self.compute(
                &Value::Join(text.chunks(u16::MAX.into()).map(|chunk| Value::String(chunk.into())).collect()),
                target,
            );
        }
        self.need(needed);
        self.text(FramedOp::STRING.op(), target, text);
    }

    fn handler(&mut self, sub: usize, target: u8) {
        #[cfg(engine)]
        if self.is_in_engine {
            self.builtin(Builtin::HANDLER, target, Builtin::BY_NAME, 0);
            return self.code.emit_k(Op::OPERAND, super::handler_key(&self.program.procedures[sub].name));
        }
        self.builtin(Builtin::HANDLER, target, 0, 0);
        self.code.refer(Op::OPERAND, 0, self.entries[sub][1]);
    }

    /// A register with `value` to look at: a variable's own, or else `spare` or a new temporary. `is_exposed` says that a
    /// call comes before the look, which may change a global.
    pub(super) fn register_in(&mut self, value: &Value, spare: Option<u8>, is_exposed: impl FnOnce() -> bool) -> u8 {
        let home = match *value {
            Value::Load(Place::Variable(variable)) if !(self.program.variables[variable].is_global && is_exposed()) => {
                Some(self.home(variable))
            }
            _ => None,
        };
        if let Some(Home::Register(register)) = home {
            return register;
        }
        let register = spare.unwrap_or_else(|| self.temporary());
        match home {
            Some(Home::Global(global)) => self.code.emit_g(FramedOp::GET_GLOBAL, register, global),
            _ => self.compute(value, register),
        }
        register
    }

    pub(super) fn register(&mut self, value: &Value) -> u8 {
        self.register_in(value, None, || false)
    }

    /// The same for a value that is to be stored.
    pub(super) fn kept_register(&mut self, value: &Value) -> u8 {
        match *value {
            Value::Load(Place::Variable(variable)) if self.may_grow(variable) => self.in_temporary(value),
            _ => self.register(value),
        }
    }

    pub(super) fn in_temporary(&mut self, value: &Value) -> u8 {
        let register = self.temporary();
        self.compute(value, register);
        register
    }

    fn short(&self, value: &Value) -> Option<i16> {
        if let Value::Number(bits) = *value { (self.numbers.to_short)(bits) } else { None }
    }

    pub(super) fn operand(&mut self, value: &Value) -> Operand {
        self.short(value).map_or_else(|| Operand::Register(self.register(value)), Operand::Short)
    }

    fn chain(&mut self, first: &Value, steps: &[Step], target: u8) {
        let Some(((operator, second), later)) = steps.split_first() else { return self.compute(first, target) };
        let home = self.scratch(target);
        let free = self.free;
        let (mut operator, mut left, mut right) = self.operands_of(first, *operator, second, home);
        for (next, value) in later {
            self.operate(operator, home, left, right);
            self.free = free;
            (operator, left, right) = (*next, home, self.operand(value));
        }
        self.operate(operator, target, left, right);
    }

    /// A constant goes to the right where it can. `home` is free for the left one.
    fn operands_of(&mut self, first: &Value, operator: Operator, second: &Value, home: u8) -> (Operator, u8, Operand) {
        let swapped = match operator {
            Operator::Add | Operator::Multiply | Operator::BitAnd | Operator::BitOr | Operator::BitXor => {
                Some(operator)
            }
            Operator::Compare(comparison) => Some(Operator::Compare(comparison.mirrored())),
            _ => None,
        };
        match swapped.zip(self.short(first)) {
            Some((swapped, short)) => (swapped, self.register_in(second, Some(home), || false), Operand::Short(short)),
            None => (operator, self.register_in(first, Some(home), || second.has_call()), self.operand(second)),
        }
    }

    pub(super) fn operate(&mut self, operator: Operator, target: u8, left: u8, right: Operand) {
        match (operator, right) {
            (Operator::BitXor, _) => self.need(Feature::Xor),
            (Operator::ShiftLeft | Operator::ShiftRight, _) => self.need(Feature::Shifts),
            (Operator::Remainder | Operator::WholeDivide, _) if !self.numbers.is_whole => {
                self.need_second_edition("`mod` and `\\` with fractions")
            }
            (Operator::Power, Operand::Short(2)) => {
                return self.code.emit_y(Op::MULTIPLY, target, left, Operand::Register(left));
            }
            (Operator::Power, _) => {
                let exponent = self.operand_register(right);
                return self.builtin(Builtin::POWER, target, left, exponent);
            }
            (Operator::Compare(comparison), _) => {
                let truth = self.operand_register(Operand::Short(0));
                self.code.emit_y(comparison.opcode(), 0, left, right);
                self.code.emit_y(Op::MOVE, truth, 0, Operand::Short(1));
                return self.code.copy(target, truth);
            }
            _ => {}
        }
        operator.opcode().into_iter().for_each(|op| self.code.emit_y(op, target, left, right));
    }

    pub(super) fn operand_register(&mut self, operand: Operand) -> u8 {
        if let Operand::Register(register) = operand {
            return register;
        }
        let register = self.temporary();
        self.code.emit_y(Op::MOVE, register, 0, operand);
        register
    }

    fn join(&mut self, parts: &[Value], target: u8) {
        let [first, later @ ..] = parts else { return };
        let home = self.scratch(target);
        let (free, mut left) =
            (self.free, self.register_in(first, Some(home), || later.first().is_some_and(Value::has_call)));
        for (index, part) in later.iter().enumerate() {
            let right = self.register(part);
            self.builtin(Builtin::JOIN, if index + 1 == later.len() { target } else { home }, left, right);
            (self.free, left) = (free, home);
        }
    }

    fn function(&mut self, function: Function, arguments: &[Value], target: u8) {
        match (function, arguments) {
            (Function::Builtin(builtin, constant), []) => self.builtin(builtin, target, constant, 0),
            (Function::Builtin(builtin, constant), [first, others @ ..]) => {
                let home = self.scratch(target);
                let b = self.register_in(first, Some(home), || others.iter().any(Value::has_call));
                let c = others.first().map_or(constant, |second| self.register(second));
                self.builtin(builtin, target, b, c);
            }
            _ => {
                let home = self.scratch(target);
                self.function_in(function, arguments, home);
                self.code.copy(target, home);
            }
        }
    }

    /// Those that work on their result.
    fn function_in(&mut self, function: Function, arguments: &[Value], home: u8) {
        let Some((first, others)) = arguments.split_first() else { return };
        let free = self.free;
        if let Function::Seeded(builtin, seed) = function {
            let mut registers = [0; 3];
            for (index, argument) in arguments.iter().enumerate().take(3) {
                registers[index] = self.register_in(argument, (index == seed).then_some(home), || {
                    arguments[index + 1..].iter().any(Value::has_call)
                });
            }
            self.code.copy(home, registers[seed]);
            let [b, c] = if seed == 0 { [registers[1], registers[2]] } else { [registers[0], registers[1]] };
            return self.builtin(builtin, home, b, c);
        }
        self.compute(first, home);
        let mut replace_if = |comparison: Comparison, op: Op, b: u8, short: i16| {
            self.code.emit_y(comparison.opcode(), 0, home, Operand::Short(0));
            self.code.emit_y(op, home, b, Operand::Short(short));
        };
        match function {
            Function::Abs => replace_if(Comparison::Less, Op::MULTIPLY, home, -1),
            Function::Sign => {
                replace_if(Comparison::Less, Op::MOVE, 0, -1);
                replace_if(Comparison::Greater, Op::MOVE, 0, 1);
            }
            Function::Extreme(comparison) => {
                for other in others {
                    let other = self.operand(other);
                    self.code.emit_y(comparison.mirrored().opcode(), 0, home, other);
                    self.code.emit_y(Op::MOVE, home, 0, other);
                    self.free = free;
                }
            }
            Function::Builtin(..) | Function::Seeded(..) => {}
        }
    }

    fn truth(&mut self, value: &Value, target: u8) {
        let (otherwise, end) = (self.code.label(), self.code.label());
        self.jump_if(value, false, otherwise);
        self.code.emit_y(Op::MOVE, target, 0, Operand::Short(1));
        self.code.jump(end);
        self.code.place(otherwise);
        self.code.emit_y(Op::MOVE, target, 0, Operand::Short(0));
        self.code.place(end);
    }

    /// Jumps to `label` if the truth of `value` is `wanted`.
    pub(super) fn jump_if(&mut self, value: &Value, wanted: bool, label: Label) {
        match value {
            Value::Not(inner) => self.jump_if(inner, !wanted, label),
            Value::Logical(is_any, parts) => {
                let decided = if wanted == *is_any { label } else { self.code.label() };
                let Some((last, others)) = parts.split_last() else { return };
                for part in others {
                    self.jump_if(part, *is_any, decided);
                }
                self.jump_if(last, wanted, label);
                if decided != label {
                    self.code.place(decided);
                }
            }
            _ => self.jump_on_comparison(value, wanted, label),
        }
    }

    fn jump_on_comparison(&mut self, value: &Value, wanted: bool, label: Label) {
        if let Some(short) = self.short(value) {
            return if (short != 0) == wanted {
                self.code.jump(label)
            };
        }
        let (free, home) = (self.free, self.temporary());
        let compared = match value {
            Value::Chain(first, steps) => match steps.as_slice() {
                [(operator @ Operator::Compare(_), second)] => Some(self.operands_of(first, *operator, second, home)),
                [earlier @ .., (operator @ Operator::Compare(_), last)] => {
                    self.chain(first, earlier, home);
                    Some((*operator, home, self.operand(last)))
                }
                _ => None,
            },
            _ => None,
        };
        let (comparison, left, right) = match compared {
            Some((Operator::Compare(comparison), left, right)) => (comparison, left, right),
            _ => (Comparison::Unequal, self.register_in(value, Some(home), || false), Operand::Short(0)),
        };
        self.compare_and_jump(comparison, wanted, left, right, label);
        self.free = free;
    }

    pub(super) fn compare_and_jump(
        &mut self,
        comparison: Comparison,
        wanted: bool,
        left: u8,
        right: Operand,
        label: Label,
    ) {
        self.code.emit_y(if wanted { comparison.opcode() } else { comparison.opcode().opposite() }, 0, left, right);
        self.code.jump(label);
    }
}
