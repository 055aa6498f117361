//! The start and the end of procedures, and the data.

use alloc::{format, vec::Vec};

use super::{
    Generator,
    code::Label,
    homes::{Home, MOST_G},
};
use crate::{
    bytecode::{
        Op,
        framed::{FramedBuiltin as Builtin, FramedOp, LINKS},
    },
    feature::Feature,
    modern::{
        numbers::Bits,
        resolved::{Datum, MAIN, Place, Value},
    },
};

impl Generator<'_> {
    pub(super) fn procedure(&mut self, index: usize) {
        let (procedure, [entry, as_handler]) = (&self.program.procedures[index], self.entries[index]);
        (self.current, self.first_temporary, self.epilogue) = (index, self.registers_of(index), None);
        (self.free, self.largest_frame) = (self.first_temporary, self.largest_frame.max(self.first_temporary));
        if self.is_top_level() {
            return self.top_level(entry);
        }
        // In a shell, any later line may make it a handler. An engine calls one as it calls any sub.
        if procedure.is_handler && !self.is_in_engine || self.is_in_shell {
            self.handler_entry(as_handler);
        }
        self.code.place(entry);
        self.code.begin_procedure(&procedure.name);
        self.catch_at(None);
        let locals =
            procedure.variables.iter().filter(|&&variable| !self.program.variables[variable].is_parameter).count();
        if locals > 0 {
            self.code.emit(FramedOp::ZERO.op(), (self.first_temporary - locals) as u8, locals as u8, 0);
        }
        self.epilogue = (procedure.has_gosub || self.own_arrays().next().is_some()).then(|| self.code.label());
        self.block(&procedure.body);
        self.begin(procedure.foot);
        self.leave(None);
        if let Some(epilogue) = self.epilogue {
            self.code.place(epilogue);
            self.clean_up();
        }
    }

    pub(super) fn is_top_level(&self) -> bool {
        self.current == MAIN || Some(self.current) == self.program.typed
    }

    fn top_level(&mut self, entry: Label) {
        self.code.place(entry);
        self.code.begin_procedure("");
        self.catch_at(None);
        if self.current == MAIN {
            self.statement = self.program.procedures[MAIN].body.first().map(|first| first.span).unwrap_or_default();
            self.need(Feature::Procedures);
            if !self.program.data.is_empty() {
                self.restore(0);
            }
        }
        // An engine seeds each instance itself.
        if self.program.draws && !self.is_in_engine {
            self.builtin(Builtin::SEED, 0, Builtin::FIRST_SEED, 0);
        }
        self.block(&self.program.prelude);
        for statement in self.program.procedures[self.current].body.chunks(1) {
            self.top_level_starts.extend(self.is_in_engine.then_some(self.code.len()));
            self.block(statement);
        }
        self.code.drop_marks();
        self.builtin(Builtin::END, 0, 0, 0);
    }

    /// No `try` of the code that it interrupts gets its errors.
    fn handler_entry(&mut self, entry: Label) {
        self.code.place(entry);
        self.code.begin_procedure("");
        self.code.catch_at(Label::NOTHING);
        self.code.refer(FramedOp::ENTER.op(), LINKS, self.entries[self.current][0]);
        self.builtin(Builtin::DROP_SUBROUTINES, 0, 0, 0);
        self.code.emit(FramedOp::LEAVE.op(), 0, 0, 0);
        self.largest_frame = self.largest_frame.max(2 * usize::from(LINKS));
    }

    /// Nor of a call that the host makes. Gives where that returns to: errors take the `END` before it for the call.
    pub(super) fn exit(&mut self) -> usize {
        self.code.begin_procedure("");
        self.code.catch_at(Label::NOTHING);
        self.builtin(Builtin::END, 0, 0, 0);
        let exit = self.code.len();
        self.builtin(Builtin::END, 0, 0, 0);
        exit
    }

    /// The same holds for a typed line.
    pub(super) fn catch_at(&mut self, catcher: Option<Label>) {
        self.catcher = catcher;
        self.code.catch_at(catcher.unwrap_or(if self.is_top_level() { Label::NOTHING } else { Label::OUTSIDE }));
    }

    fn own_arrays(&self) -> impl Iterator<Item = u8> {
        self.program.procedures[self.current].variables.iter().filter_map(|&index| {
            let variable = &self.program.variables[index];
            let Home::Register(register) = self.homes[index] else { return None };
            (variable.rank.is_some() && !variable.is_parameter).then_some(register)
        })
    }

    /// Leaves the procedure with `value`, or else with what was assigned to its name.
    pub(super) fn leave(&mut self, value: Option<&Value>) {
        let procedure = &self.program.procedures[self.current];
        let assigned =
            procedure.result_variable.map_or(Value::Number(Bits(0)), |variable| Value::Load(Place::Variable(variable)));
        let value = value.or(procedure.result.map(|_| &assigned));
        match self.epilogue {
            Some(epilogue) => {
                let result = self.temporary();
                value.into_iter().for_each(|value| self.compute(value, result));
                self.code.jump(epilogue);
            }
            None => {
                let result = value.map_or(0, |value| self.kept_register(value));
                self.code.emit(FramedOp::LEAVE.op(), result, 0, 0);
            }
        }
        self.free = self.first_temporary;
    }

    fn clean_up(&mut self) {
        for array in self.own_arrays().collect::<Vec<_>>() {
            self.builtin(Builtin::ERASE, array, 0, 0);
        }
        if self.program.procedures[self.current].has_gosub {
            self.builtin(Builtin::DROP_SUBROUTINES, 0, 0, 0);
        }
        self.code.emit(FramedOp::LEAVE.op(), self.first_temporary as u8, 0, 0);
    }

    pub(super) fn restore(&mut self, datum: usize) {
        self.builtin(Builtin::RESTORE, 0, 0, 0);
        self.code.refer(Op::OPERAND, 0, self.data[datum]);
    }

    pub(super) fn data_table(&mut self) {
        for (index, datum) in self.program.data.iter().enumerate() {
            self.code.place(self.data[index]);
            match datum {
                Datum::Text(text) => self.text(FramedOp::STRING.op(), 0, text),
                Datum::Number(bits) => self.operands(*bits),
                Datum::Both(bits, text) => {
                    self.need_second_edition("a datum that is read as it is written");
                    self.text(FramedOp::STRING.op(), FramedOp::WITH_NUMBER, text);
                    self.operands(*bits);
                }
            }
        }
        self.code.place(self.data[self.program.data.len()]);
        self.builtin(Builtin::END, 0, 0, 0);
    }

    pub(super) fn operands(&mut self, Bits(bits): Bits) {
        self.code.emit_k(Op::OPERAND, bits as u32);
        if self.numbers.is_wide {
            self.code.emit_k(Op::OPERAND, (bits >> 32) as u32);
        }
    }

    /// `bytes` are at most as many as `cd` can count.
    pub(super) fn text(&mut self, op: Op, a: u8, bytes: &[u8]) {
        self.code.emit(op, a, 0, bytes.len() as u16);
        self.code.payload(bytes);
    }

    pub(super) fn check_length(&mut self) {
        if self.code.len() > MOST_G && !self.mistakes.is_full() {
            self.give_up(
                format!("the code is longer than the limit of {} MiB", (MOST_G + 1) >> 20),
                "make the script shorter",
            );
        }
    }
}
