//! `input`.

use super::{
    Generator,
    code::{Label, Operand},
};
use crate::{
    bytecode::{Op, framed::FramedBuiltin as Builtin},
    modern::{
        resolved::{Input, Place, Type, Value},
        tree::Comparison,
    },
};

/// So many numbers may be answered on one line. Each takes a register.
const MOST_ON_A_LINE: usize = 64;

/// What is printed before a line is read.
#[derive(Clone, Copy)]
enum Prompt<'p> {
    Text(&'p [u8]),
    Register(Type, u8),
}

const USUAL: Prompt<'_> = Prompt::Text(b"? ");

impl Generator<'_> {
    pub(super) fn input(&mut self, Input { prompt, targets }: &Input) {
        // It may be shown again, and is computed once.
        let mut prompt = match prompt {
            None => USUAL,
            Some((_, Value::String(text))) => Prompt::Text(text),
            Some((kind, value)) => Prompt::Register(*kind, self.in_temporary(value)),
        };
        let (free, are_numbers) =
            (self.free, |one: &(Type, _), next: &(Type, _)| ![one.0, next.0].contains(&Type::String));
        for line in targets.chunk_by(are_numbers).flat_map(|numbers| numbers.chunks(MOST_ON_A_LINE)) {
            self.input_line(line, core::mem::replace(&mut prompt, USUAL));
            self.free = free;
        }
    }

    /// Asks for each of `targets` that no earlier answer has had.
    fn input_line(&mut self, targets: &[(Type, Place)], mut prompt: Prompt<'_>) {
        let first = self.free as u8;
        targets.iter().for_each(|_| _ = self.temporary());
        let spare = (targets.len() > 1).then(|| self.operand_register(Operand::Short(0)));
        let free = self.free;
        for (index, (kind, place)) in targets.iter().enumerate() {
            let (register, known) = (first.wrapping_add(index as u8), self.code.label());
            if let Some(spare) = spare.filter(|_| index > 0) {
                let unknown = self.code.label();
                self.compare_and_jump(Comparison::Equal, true, spare, Operand::Short(0), unknown);
                self.code.emit_y(Op::SUBTRACT, spare, spare, Operand::Short(1));
                self.code.jump(known);
                self.code.place(unknown);
            }
            let further = (targets.len() - 1 - index) as u8;
            self.ask(core::mem::replace(&mut prompt, USUAL), *kind, register, further, known);
            self.code.place(known);
            let access = self.prepare(place, false);
            self.store(&access, Operand::Register(register));
            self.free = free;
        }
    }

    /// The line may have `further` numbers after the first. The run goes on at `known`.
    fn ask(&mut self, prompt: Prompt<'_>, kind: Type, register: u8, further: u8, known: Label) {
        let again = self.code.label();
        self.code.place(again);
        match prompt {
            Prompt::Text(text) => self.print_text(text),
            Prompt::Register(Type::String, text) => self.builtin(Builtin::PRINT_STRING, text, 0, 0),
            Prompt::Register(_, number) => self.builtin(Builtin::PRINT, number, Builtin::ALL_DIGITS, 0),
        }
        if kind == Type::String {
            return self.builtin(Builtin::INPUT_STRING, register, Builtin::CHECKED, 0);
        }
        self.builtin(Builtin::INPUT, register, Builtin::CHECKED, further);
        self.code.jump(known);
        self.print_text(b"Please type a number.\n");
        self.code.jump(again);
    }
}
