//! Reads and writes variables and elements.

use alloc::{vec, vec::Vec};

use super::{Generator, code::Operand, homes::Home};
use crate::{
    bytecode::{
        Op,
        framed::{FramedBuiltin as Builtin, FramedOp, letter},
    },
    feature::Feature,
    modern::resolved::{Place, Type, Value},
};

/// A place whose indices have been computed.
pub(super) struct Access<'p> {
    place: &'p Place,
    indices: Vec<Operand>,
}

/// The `b` of an instruction for elements, and whether that is a global.
type ArrayOperand = (u8, bool);

impl Generator<'_> {
    /// Whether a variable's string may grow in place. In a shell, any later line may append to it.
    pub(super) fn may_grow(&self, variable: usize) -> bool {
        let variable = &self.program.variables[variable];
        variable.is_appended || self.is_in_shell && variable.kind == Type::String && variable.rank.is_none()
    }

    /// `is_exposed` says that variables may change before the access is used.
    pub(super) fn prepare<'p>(&mut self, place: &'p Place, is_exposed: bool) -> Access<'p> {
        let values = match place {
            Place::Element(_, values) => values.as_slice(),
            Place::Host(.., Some(value)) => core::slice::from_ref(&**value),
            _ => &[],
        };
        let mut indices = Vec::new();
        for (index, value) in values.iter().enumerate() {
            indices.push(match value {
                Value::Number(_) => self.operand(value),
                _ if is_exposed => Operand::Register(self.in_temporary(value)),
                _ => {
                    Operand::Register(self.register_in(value, None, || values[index + 1..].iter().any(Value::has_call)))
                }
            });
        }
        Access { place, indices }
    }

    pub(super) fn load_value(&mut self, place: &Place, target: u8) {
        let access = self.prepare(place, false);
        self.load(&access, target);
    }

    pub(super) fn load(&mut self, access: &Access<'_>, target: u8) {
        let free = self.free;
        match (access.place, access.indices.as_slice()) {
            (&Place::Variable(variable), _) => self.load_variable(variable, target),
            (&Place::Element(array, _), &[index]) if self.holds_numbers(array) => {
                let (b, is_global) = self.array_operand(array);
                self.code.emit_y(
                    if is_global { FramedOp::LOAD_GLOBAL } else { FramedOp::LOAD_ELEMENT }.op(),
                    target,
                    b,
                    index,
                );
            }
            (&Place::Element(array, _), &[row, column]) if self.holds_numbers(array) => {
                self.grid([FramedOp::LOAD_GRID, FramedOp::LOAD_GLOBAL_GRID], array, [row, column], target);
            }
            (&Place::Element(array, _), indices) => {
                let home = self.lay_out(Some(array), indices);
                self.builtin(Builtin::LOAD_ANY, home, indices.len() as u8, 0);
                self.code.copy(target, home);
            }
            (&Place::Host(word, kind, _), indices) => {
                let home = if indices.is_empty() { self.temporary() } else { self.lay_out(None, indices) };
                self.need(Feature::HostVariables);
                self.emit_call(word, home, &vec![letter::NUMBER; indices.len()], kind);
                self.code.copy(target, home);
            }
        }
        self.free = free;
    }

    pub(super) fn load_variable(&mut self, variable: usize, target: u8) {
        let from = match self.home(variable) {
            Home::Register(register) => register,
            Home::Global(global) => {
                self.code.emit_g(FramedOp::GET_GLOBAL, target, global);
                target
            }
        };
        if self.may_grow(variable) {
            self.builtin(Builtin::SHARE, target, from, 0)
        } else {
            self.code.copy(target, from)
        }
    }

    pub(super) fn store(&mut self, access: &Access<'_>, value: Operand) {
        let free = self.free;
        match (access.place, access.indices.as_slice()) {
            (&Place::Variable(variable), _) => self.store_variable(variable, value),
            (&Place::Element(array, _), &[index]) if self.holds_numbers(array) => {
                let (index, (b, is_global)) = (self.operand_register(index), self.array_operand(array));
                self.code.emit_y(
                    if is_global { FramedOp::STORE_GLOBAL } else { FramedOp::STORE_ELEMENT }.op(),
                    index,
                    b,
                    value,
                );
            }
            (&Place::Element(array, _), &[row, column]) if self.holds_numbers(array) => {
                let value = self.operand_register(value);
                self.grid([FramedOp::STORE_GRID, FramedOp::STORE_GLOBAL_GRID], array, [row, column], value);
            }
            (&Place::Element(array, _), indices) => {
                let home = self.lay_out(Some(array), &[indices, &[value]].concat());
                self.builtin(Builtin::STORE_ANY, home, indices.len() as u8, 0);
            }
            (&Place::Host(word, kind, _), indices) => {
                let home = self.lay_out(None, &[indices, &[value]].concat());
                let letters: Vec<u8> = indices.iter().map(|_| letter::NUMBER).chain([kind.letter()]).collect();
                self.need(Feature::HostVariables);
                self.emit_call(word, home, &letters, Type::Number);
            }
        }
        self.free = free;
    }

    pub(super) fn store_variable(&mut self, variable: usize, value: Operand) {
        match self.home(variable) {
            Home::Register(register) => self.code.emit_y(Op::MOVE, register, 0, value),
            Home::Global(global) => {
                let register = self.operand_register(value);
                self.code.emit_g(FramedOp::SET_GLOBAL, register, global);
            }
        }
    }

    fn holds_numbers(&self, array: usize) -> bool {
        self.program.variables[array].kind == Type::Number
    }

    fn array_operand(&mut self, array: usize) -> ArrayOperand {
        self.need(Feature::Arrays);
        match self.home(array) {
            Home::Global(global) if let Ok(global) = u8::try_from(global) => (global, true),
            _ => (self.register(&Value::Load(Place::Variable(array))), false),
        }
    }

    /// `ops` are those for an array in a register and in a global.
    fn grid(&mut self, ops: [FramedOp; 2], array: usize, indices: [Operand; 2], a: u8) {
        let (indices, (b, is_global)) = (indices.map(|index| self.operand_register(index)), self.array_operand(array));
        self.code.emit(ops[usize::from(is_global)].op(), a, b, u16::from_le_bytes(indices));
    }

    /// Copies an array's handle and `operands` to new temporaries, and gives the first.
    fn lay_out(&mut self, array: Option<usize>, operands: &[Operand]) -> u8 {
        let home = self.free as u8;
        if let Some(array) = array {
            self.in_temporary(&Value::Load(Place::Variable(array)));
        }
        for &operand in operands {
            let register = self.temporary();
            self.code.emit_y(Op::MOVE, register, 0, operand);
        }
        home
    }
}

impl Type {
    pub(super) fn letter(self) -> u8 {
        if self == Self::String { letter::STRING } else { letter::NUMBER }
    }
}
