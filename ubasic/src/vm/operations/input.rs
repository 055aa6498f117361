//! `input`.

use bytemuck::Pod;
use embedded_io::Write;

use crate::{
    bytecode::Builtin,
    error::ErrorKind,
    feature::{FLAT_CODE, Feature, STRUCTURED},
    number::{Arithmetic, Parser},
    output,
    vm::{Machine, Stop},
};

/// How far an `INPUT` has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answer {
    Unasked,
    Awaited,
    Given,
    /// These two are wrong answers to a checked input.
    NoNumber,
    TooLarge,
}

impl<A: Arithmetic, M: Pod + Send, S: 'static> Machine<'_, A, M, S> {
    /// Whether an `INPUT` waits for a line.
    pub fn awaits_input(&self) -> bool {
        self.answer.get() == Some(Answer::Awaited)
    }

    /// Gives the waiting `INPUT` its line, whose bytes come from `next` until that gives `None`.
    pub fn answer(&mut self, mut next: impl FnMut() -> Result<Option<u8>, ErrorKind>) -> Result<(), ErrorKind> {
        if !FLAT_CODE || self.has_frames() {
            return self.answer_in_frame(next);
        } else if !STRUCTURED
            || Feature::ENABLED & Feature::EXTRAS != 0 && self.current.builtin() == Builtin::INPUT_TEXT
        {
            return self.answer_with_text(&mut next);
        }
        let mut parser = Parser::new(A::EXCESS);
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
    pub fn input(&mut self, output: &mut impl Write) -> Result<(), Stop> {
        let mistake = match self.answer.get() {
            Some(Answer::Given) => None,
            Some(Answer::NoNumber) if Feature::Procedures.is_on() => Some(ErrorKind::WrongDataType),
            Some(Answer::TooLarge) if Feature::Procedures.is_on() => Some(ErrorKind::InputOutOfRange),
            _ => {
                self.answer.set(Answer::Awaited);
                return Err(Stop::NeedsInput);
            }
        };
        if mistake.is_none() {
            self.answer.set(Answer::Unasked);
        }
        if let Some(devices) = self.environment.devices.as_mut() {
            devices.column = 0;
        }
        let keeps_line = Feature::Formulas.is_on() && self.current.b == 1 && !self.has_frames();
        if self.environment.terminal_echoes.get() == Some(false) && !keeps_line {
            output::byte(output, b'\n')?;
        }
        mistake.map_or(Ok(()), |kind| Err(kind.into()))
    }
}
