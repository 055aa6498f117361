//! `input` and `read`.

use bytemuck::Pod;
use embedded_io::Write;

use super::{Machine, Stop, services::take_payload};
use crate::{
    Arithmetic, ErrorKind,
    bytecode::{Builtin, Op, WIDTH},
    feature::{Feature, STRUCTURED},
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

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Whether an `INPUT` waits for a line.
    #[inline(always)]
    pub fn awaits_input(&self) -> bool {
        self.answer.get() == Some(Answer::Awaited)
    }

    /// Gives the waiting `INPUT` its line, whose bytes come from `next` until that gives `None`.
    #[inline(always)]
    pub fn answer(&mut self, mut next: impl FnMut() -> Result<Option<u8>, ErrorKind>) -> Result<(), ErrorKind> {
        if !STRUCTURED || Feature::ENABLED & Feature::EXTRAS != 0 && self.current.builtin() == Builtin::INPUT_TEXT {
            return self.answer_with_text(&mut next);
        }
        let mut parser = Parser::new();
        while let Some(byte) = next()? {
            parser.push(byte);
        }
        let number = parser.finish().ok_or(ErrorKind::InputOutOfRange)?;
        self.registers.set(self.current.a, number);
        self.answer.set(Answer::Given);
        Ok(())
    }

    /// The whole line is taken even if it is too long, so that its end is not the next answer.
    fn answer_with_text(&mut self, next: &mut impl FnMut() -> Result<Option<u8>, ErrorKind>) -> Result<(), ErrorKind> {
        let (texts, mut len) = (self.texts.as_mut().ok_or(ErrorKind::ImageDamaged)?, 0usize);
        texts.release_from(self.current.a);
        let room = texts.split().1;
        while let Some(byte) = next()? {
            if let Some(slot) = room.get_mut(len) {
                *slot = byte;
            }
            len = len.saturating_add(1);
        }
        texts.keep(self.current.a, len)?;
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
        if let Some(devices) = self.environment.devices.as_mut() {
            devices.column = 0;
        }
        if self.environment.terminal_echoes.get() == Some(false) && !(Feature::Formulas.is_on() && self.current.b == 1)
        {
            output::byte(output, b'\n')?;
        }
        Ok(())
    }

    /// Gives the current `READ` the next datum, which is found by walking the code.
    #[inline(never)]
    pub(super) fn read<P: Instructions<Mark = M>>(&mut self, program: &mut P) -> Result<(), ErrorKind> {
        let (register, wants_text) =
            (self.current.a, Feature::Strings.is_on() && self.current.builtin() == Builtin::READ_TEXT);
        let start = self.operand(program)?;
        let (start, reader) = (program.start_of(start), program.mark(self.address.wrapping_sub(WIDTH)));
        self.address = program.resume(self.data.get().flatten().unwrap_or(start));
        let taken = loop {
            self.pass_instruction(program)?;
            match self.current.op() {
                Op::END_OF_PROGRAM => break Err(ErrorKind::OutOfData),
                Op::DATA if !wants_text => {
                    self.registers.set(register, A::Number::from_pattern(self.current.k()));
                    break Ok(());
                }
                Op::DATA_TEXT if wants_text => {
                    let (len, mut address) =
                        (self.current.cd.into(), self.address.wrapping_sub(self.current.cd.into()));
                    break self.push_text(register, len).and_then(|text| take_payload(program, &mut address, text));
                }
                Op::DATA | Op::DATA_TEXT if Feature::Strings.is_on() => break Err(ErrorKind::WrongDataType),
                _ => {}
            }
        };
        if taken.is_ok() {
            self.data.set(Some(program.mark(self.address)));
        }
        self.address = program.resume(reader).wrapping_add(WIDTH);
        taken
    }
}
