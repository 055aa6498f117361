//! `input` and `read`.

use bytemuck::Pod;
use embedded_io::Write;

use super::Machine;
use crate::{
    Arithmetic, ErrorKind, Status,
    bytecode::{Builtin, Instruction, Op, WIDTH},
    number::{self, Scalar},
    output,
    program::Instructions,
};

impl<A: Arithmetic, M: Pod, S: 'static> Machine<'_, A, M, S> {
    /// The `INPUT` that waits for a line, if there is one.
    pub fn awaited_input(&mut self, program: &mut impl Instructions) -> Option<Instruction> {
        let is_input = |next: &Instruction| next.op() == Op::BUILTIN && next.builtin() == Builtin::INPUT;
        program.fetch(self.address).filter(|next| is_input(next) && self.answer.get() == Some(None))
    }

    /// Gives the waiting `INPUT` its line, or the reason why there is none.
    pub fn answer(&mut self, line: Result<&[u8], ErrorKind>) -> Result<(), ErrorKind> {
        match line.and_then(|line| number::parse(line).ok_or(ErrorKind::InputOutOfRange)) {
            Ok(number) => {
                self.answer.set(Some(number));
                Ok(())
            }
            Err(kind) => {
                self.address = self.address.wrapping_add(WIDTH);
                Err(kind)
            }
        }
    }

    /// `INPUT` runs twice: once to ask, and again when the answer is there.
    #[inline(always)]
    pub(super) fn input(&mut self, register: u8, output: &mut impl Write) -> Result<Option<Status>, ErrorKind> {
        let Some(number) = self.answer.as_mut().and_then(Option::take) else { return Ok(self.stay(Status::NeedsInput)) };
        self.registers.set(register, number);
        if self.environment.terminal_echoes.get() == Some(false) {
            output::byte(output, b'\n')?;
        }
        Ok(None)
    }

    /// The next `DATA`, which is found by walking the code.
    #[inline(always)]
    pub(super) fn read<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<A::Number, ErrorKind> {
        let start = self.operand(program)?;
        let (start, reader) = (program.start_of(start), program.mark(self.address.wrapping_sub(WIDTH)));
        self.address = program.resume(self.data.get().flatten().unwrap_or(start));
        let found = loop {
            let next = self.next_instruction(program, true)?;
            self.address = next.following(self.address);
            if matches!(next.op(), Op::DATA | Op::END_OF_PROGRAM) {
                break next;
            }
        };
        let after = program.mark(self.address);
        self.address = program.resume(reader).wrapping_add(WIDTH);
        if found.op() != Op::DATA {
            return Err(ErrorKind::OutOfData);
        }
        self.data.set(Some(after));
        Ok(A::Number::from_pattern(found.k()))
    }
}
