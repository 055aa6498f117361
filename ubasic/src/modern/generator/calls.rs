//! Calls of procedures and of the host's words.

use alloc::vec::Vec;

use super::{Generator, code::Operand, places::Access};
use crate::{
    bytecode::{
        Op,
        framed::{FramedOp, letter},
    },
    feature::Feature,
    modern::resolved::{Argument, Type, Value, WordCall},
};

impl Generator<'_> {
    pub(super) fn call(&mut self, procedure: usize, arguments: &[Value], target: u8) {
        let home = self.scratch(target);
        self.temporary();
        for argument in arguments {
            self.in_temporary(argument);
        }
        self.code.refer(FramedOp::ENTER.op(), home, self.entries[procedure][0]);
        self.calls[self.current].push((procedure, home));
        self.code.copy(target, home);
    }

    pub(super) fn word(&mut self, call: &WordCall, target: u8) {
        self.need(Feature::Call);
        let (mut accesses, mut letters) = (self.prepare_written(call), Vec::new());
        let home = if accesses.is_empty() { self.scratch(target) } else { self.temporary() };
        self.free -= 1;
        let mut written = accesses.iter_mut();
        for argument in &call.arguments {
            match argument {
                Argument::Value(kind, value) => {
                    self.word_argument(*kind, value);
                    letters.push(kind.letter());
                }
                _ => self.special_argument(argument, call.result, &mut written, &mut letters),
            }
        }
        self.emit_call(call.index, home, &letters, call.result);
        self.free = self.free.max(usize::from(home) + 1);
        self.write_back(&accesses);
        self.code.copy(target, home);
    }

    /// The places that the word writes to, each with room for the register of its new value.
    fn prepare_written<'p>(&mut self, call: &'p WordCall) -> Vec<(Access<'p>, u8)> {
        let places = call.arguments.iter().filter_map(|argument| match argument {
            Argument::Written(place) | Argument::Receiver(place) => Some(place),
            _ => None,
        });
        places.map(|place| (self.prepare(place, true), 0)).collect()
    }

    fn write_back(&mut self, accesses: &[(Access<'_>, u8)]) {
        accesses.iter().for_each(|(access, register)| self.store(access, Operand::Register(*register)));
    }

    /// A literal needs no string variables.
    fn word_argument(&mut self, kind: Type, value: &Value) {
        let register = self.temporary();
        match value {
            Value::String(text) => self.string(text, register, Feature::StringArguments),
            _ => self.compute(value, register),
        }
        if kind == Type::String && !matches!(value, Value::Handler(_)) {
            self.need(Feature::StringArguments);
        }
    }

    /// As in flat code, a variable takes two registers, of which the second has its value. A receiver takes three, of
    /// which the first says whether it is a string, and gets the result.
    fn special_argument(
        &mut self,
        argument: &Argument,
        result: Type,
        written: &mut core::slice::IterMut<'_, (Access<'_>, u8)>,
        letters: &mut Vec<u8>,
    ) {
        self.need(Feature::SpecialArguments);
        let first = self.operand_register(Operand::Short(
            (matches!(argument, Argument::Receiver(_)) && result == Type::String).into(),
        ));
        match argument {
            Argument::Array(array) => {
                self.load_variable(*array, first);
                letters.push(letter::ARRAY);
            }
            Argument::Written(_) if let Some((access, register)) = written.next() => {
                *register = self.temporary();
                self.load(access, *register);
                letters.extend([letter::NUMBER; 2]);
            }
            _ => {
                written.next().into_iter().for_each(|(_, register)| *register = first);
                (0..2).for_each(|_| _ = self.operand_register(Operand::Short(0)));
                letters.extend([letter::NUMBER; 3]);
            }
        }
    }

    /// The arguments are in the registers from `home` on, and have these letters.
    pub(super) fn emit_call(&mut self, word: u16, home: u8, letters: &[u8], result: Type) {
        let next = self.imports.len() as u16;
        let import = *self.imports.entry(word).or_insert(next);
        if result == Type::String {
            self.need(Feature::Strings);
        } else if letters.iter().all(|&letter| letter == letter::NUMBER) {
            return self.code.emit(Op::CALL, home, letters.len() as u8, import);
        }
        self.code.emit(FramedOp::CALL_MIXED.op(), home, letters.len() as u8, import);
        self.code.payload(letters);
        self.code.payload(&[result.letter()]);
    }
}
