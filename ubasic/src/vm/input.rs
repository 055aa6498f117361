//! `input` and `read`.

use bytemuck::Pod;
use embedded_io::Write;

use super::{Machine, Stop};
use crate::{
    Arithmetic, ErrorKind,
    bytecode::{Op, WIDTH},
    number::{Parser, Scalar},
    output,
    program::Instructions,
};

/// How far an `INPUT` has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Unasked,
    Awaited,
    Given,
}

impl<A: Arithmetic, M: Pod, S: 'static> Machine<'_, A, M, S> {
    /// Whether an `INPUT` waits for a line.
    #[inline(always)]
    pub fn awaits_input(&self) -> bool {
        self.answer.get() == Some(Answer::Awaited)
    }

    /// Gives the waiting `INPUT` its line, whose bytes come from `next` until that gives `None`.
    #[inline(always)]
    pub fn answer(&mut self, mut next: impl FnMut() -> Result<Option<u8>, ErrorKind>) -> Result<(), ErrorKind> {
        let mut parser = Parser::new();
        while let Some(byte) = next()? {
            parser.push(byte);
        }
        let number = parser.finish().ok_or(ErrorKind::InputOutOfRange)?;
        self.registers.set(self.current.a, number);
        self.answer.set(Answer::Given);
        Ok(())
    }

    /// Asks for a line, or goes on once it is there.
    #[inline(always)]
    pub(super) fn input(&mut self, output: &mut impl Write) -> Result<(), Stop> {
        if self.answer.get() != Some(Answer::Given) {
            self.answer.set(Answer::Awaited);
            return Err(Stop::NeedsInput);
        }
        self.answer.set(Answer::Unasked);
        if self.environment.terminal_echoes.get() == Some(false) {
            output::byte(output, b'\n')?;
        }
        Ok(())
    }

    /// Puts the next `DATA`, which is found by walking the code, in `register`.
    #[inline(never)]
    pub(super) fn read<P: Instructions<Mark = M>>(&mut self, program: &mut P, register: u8) -> Result<(), ErrorKind> {
        let start = self.operand(program)?;
        let (start, reader) = (program.start_of(start), program.mark(self.address.wrapping_sub(WIDTH)));
        self.address = program.resume(self.data.get().flatten().unwrap_or(start));
        while !matches!(self.current.op(), Op::DATA | Op::END_OF_PROGRAM) {
            if self.take_instruction(program) {
                self.address = self.current.following(self.address.wrapping_sub(WIDTH));
            } else {
                program.refill(&mut self.address, true, &mut self.detail)?;
            }
        }
        let found = self.current;
        let after = program.mark(self.address);
        self.address = program.resume(reader).wrapping_add(WIDTH);
        if found.op() != Op::DATA {
            return Err(ErrorKind::OutOfData);
        }
        self.data.set(Some(after));
        self.registers.set(register, A::Number::from_pattern(found.k()));
        Ok(())
    }
}
