//! Whole programs: compiles every line, then turns line numbers into addresses.
//!
//! Code grows from the start of the buffer and the table of line numbers from its end. The table
//! is kept, after the code, only if something looks lines up at run time.

use super::{Compiler, Event};
use crate::{
    ErrorKind, Source,
    bytecode::{Instruction, Op, WIDTH},
    error::Line,
    feature::Feature,
    memory,
    number::Scalar,
    program::labels::{self, ENTRY},
    source::text,
};

/// A set of program numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Programs([u8; 32 * Feature::Subprograms.is_on() as usize]);

impl Programs {
    pub fn insert(&mut self, program: u8) {
        if let Some(bits) = self.0.get_mut(usize::from(program / 8)) {
            *bits |= 1 << (program % 8);
        }
    }

    fn contains(&self, program: u8) -> bool {
        self.0.get(usize::from(program / 8)).is_some_and(|bits| bits >> (program % 8) & 1 != 0)
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Compiles the main program, and after it every program that is named.
    #[inline(never)]
    pub fn all_programs(&mut self) {
        let mut compiled = Programs::default();
        let mut next = Some(0);
        while let Some(program) = next {
            self.program.set(program);
            let selected = self.lexer.source.select(program);
            self.lexer.checked(selected);
            self.one_program();
            if !Feature::Subprograms.is_on() || self.lexer.failure.is_some() {
                return;
            }
            compiled.insert(program);
            next = (1..=u8::MAX).find(|&other| self.named_programs.contains(other) && !compiled.contains(other));
        }
        self.link_programs();
    }

    #[inline(always)]
    fn one_program(&mut self) {
        (self.program_start, self.needs_table) = (self.code.len, false);
        self.observe_at(Event::Program, 0);
        let mut table_len = 0usize;
        let mut next = text::first_word(self.lexer.source, 0);
        while let Some(offset) = self.lexer.checked(next) {
            self.line(offset, &mut table_len);
            let failure = self.lexer.failure;
            next = match failure {
                None => text::first_word(self.lexer.source, self.lexer.start),
                Some(_) if self.recover() => text::next_line(self.lexer.source, self.lexer.start),
                Some(_) => return,
            };
        }
        self.marks = 0;
        self.emit_k(Op::END_OF_PROGRAM, self.program.get().unwrap_or(0).into());
        let table_address = self.code.len;
        if self.needs_table {
            self.emit_k(Op::TABLE, table_len as u32);
        }
        self.check_room(table_len);
        if !self.is_dry && self.lexer.failure.is_none() {
            self.link_lines(table_address, table_len);
        }
        if self.needs_table {
            self.code.len = self.code.len.saturating_add(table_len);
        }
    }

    #[inline(always)]
    fn line(&mut self, mut offset: usize, table_len: &mut usize) {
        self.lexer.start = offset;
        let label = text::label(self.lexer.source, &mut offset);
        let label = self.lexer.checked(label);
        if let Some(label) = label {
            self.observe(Event::Label(label));
            *table_len = table_len.saturating_add(ENTRY);
            let place = self.code.buffer.len().wrapping_sub(*table_len);
            if let Some(entry) = self.code.buffer.get_mut(place..).and_then(<[u8]>::first_chunk_mut) {
                *entry = labels::entry(label, self.code.len);
            }
        }
        self.line_body(offset, label.is_some());
        self.check_room(*table_len);
    }

    /// There is always room to spare for one instruction, which a shortened `if` has used.
    #[inline(never)]
    fn check_room(&mut self, table_len: usize) {
        if !self.is_dry && self.code.len.saturating_add(table_len).saturating_add(WIDTH) > self.code.buffer.len() {
            self.lexer.fail_with(ErrorKind::OutOfMemory, "the compiled program does not fit");
        }
    }

    #[inline(always)]
    fn link_lines(&mut self, table_address: usize, table_len: usize) -> Option<()> {
        let table_start = self.code.buffer.len() - table_len;
        let (code, table) = self.code.buffer.split_at_mut_checked(table_start)?;
        labels::sort(table.as_chunks_mut().0);
        let mut address = self.program_start;
        while address < table_address {
            let slot = code.get_mut(address..)?.first_chunk_mut()?;
            let instruction = Instruction(*slot);
            let (op, target) = match instruction.op() {
                Op::JUMP_LINE | Op::GOSUB_LINE => {
                    let label = instruction.k() as Line;
                    let Ok(target) = labels::find(&mut &*table, 0, table_len, label) else {
                        self.unlinked = Some(address);
                        self.lexer.fail_with(ErrorKind::UnknownLine, format_args!("there is no line {label}"));
                        return None;
                    };
                    (if instruction.op() == Op::JUMP_LINE { Op::JUMP } else { Op::GOSUB }, target)
                }
                Op::TABLE_ADDRESS => (Op::OPERAND, table_address),
                _ => {
                    address = instruction.following(address);
                    continue;
                }
            };
            *slot = Instruction::with_k(Op(op.0 | instruction.marks()), target as u32).0;
            address += WIDTH;
        }
        if self.needs_table { memory::shift(self.code.buffer, table_start, self.code.len, table_len) } else { None }
    }

    /// Points every `gosub "name"` at the start of its program.
    fn link_programs(&mut self) -> Option<()> {
        let (mut start, mut address) = (0, 0);
        while address < self.code.len && self.named_programs.0.iter().any(|&bits| bits != 0) {
            let instruction = Instruction(*self.code.at(address)?);
            address = instruction.following(address);
            if instruction.op() == Op::END_OF_PROGRAM {
                self.link_program(instruction.k(), start)?;
            }
            if matches!(instruction.op(), Op::END_OF_PROGRAM | Op::TABLE) {
                start = address;
            }
        }
        Some(())
    }

    fn link_program(&mut self, program: u32, start: usize) -> Option<()> {
        let mut address = 0;
        while address < self.code.len {
            let slot = self.code.at(address)?;
            let instruction = Instruction(*slot);
            if instruction.op() == Op::GOSUB_PROGRAM && instruction.k() == program {
                *slot = Instruction::with_k(Op(Op::GOSUB.0 | instruction.marks()), start as u32).0;
            }
            address = instruction.following(address);
        }
        Some(())
    }
}
