//! The line table of an image.

use crate::{
    error::{Line, Position, ProgramName},
    source::{Source, text::Scanner},
};

/// Says what the code from `address` on was compiled from.
pub(crate) struct LineEntry {
    pub address: usize,
    /// With a line of 0, the entry starts a program, and its name follows.
    pub position: Position,
}

impl LineEntry {
    /// Gives the entry's bytes to `put`.
    #[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
    pub fn encode(&self, mut put: impl FnMut(u8)) {
        let numbers = [self.address as u32, self.position.line.into(), self.position.marked_column.into()];
        for number in numbers.into_iter().chain(self.position.label().map(u32::from)) {
            for group in (0..=number.checked_ilog2().unwrap_or(0) / 7).rev() {
                put((number >> (7 * group)) as u8 & 0x7f | u8::from(group > 0) << 7);
            }
        }
    }
}

impl<S: Source> Scanner<'_, S> {
    fn number(&mut self) -> Line {
        let mut number: Line = 0;
        loop {
            let byte = self.take();
            number = number << 7 | Line::from(byte & 0x7f);
            if byte < 0x80 {
                return number;
            }
        }
    }

    /// Takes the address that starts an entry.
    pub fn entry_address(&mut self) -> usize {
        self.number() as usize
    }

    /// Takes the rest of an entry.
    pub fn entry_position(&mut self, position: &mut Position) {
        position.line = self.number();
        position.marked_column = self.number();
        position.label_or_zero = if position.label().is_some() { self.number() } else { 0 };
    }

    /// Takes the name after an entry that starts a program.
    pub fn program_name(&mut self) -> ProgramName {
        let start = self.offset;
        self.skip_text();
        ProgramName::of((start..self.offset).map(|offset| self.peek(offset)))
    }
}
