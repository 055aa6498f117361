//! Whole programs: compiles every line, then turns line numbers into addresses.
//!
//! Code grows from the start of the buffer and the table of line numbers from its end. The table
//! is kept, after the code, only if something looks lines up at run time.

use super::labels::ENTRY;
use crate::{
    bytecode::{Instruction, Op, WIDTH},
    compiler::{Compiler, Event, Order, Role, labels},
    error::{ErrorKind, Line},
    feature::Feature,
    number::Scalar,
    source::Source,
};

/// A set of program numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Programs([u8; 32 * Feature::Subprograms.is_on() as usize]);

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
    #[cfg_attr(target_arch = "avr", inline(never))]
    pub fn all_programs(&mut self) {
        let mut compiled = Programs::default();
        let mut next = Some(0);
        while let Some(program) = next {
            self.program.set(program);
            if let Err(kind) = self.lexer.text.source.select(program) {
                self.lexer.fail(kind);
            }
            self.lexer.transcribe_program(program);
            self.one_program();
            if !Feature::Subprograms.is_on() || self.lexer.has_failed() {
                return;
            }
            compiled.insert(program);
            next = (1..=u8::MAX).find(|&other| self.named_programs.contains(other) && !compiled.contains(other));
        }
        self.link_programs();
    }

    fn one_program(&mut self) {
        self.program_start.set(self.code.len);
        (self.needs_table, self.table_len) = (false, 0);
        self.observe_at(Event::Program, 0);
        let order = Order::of(&mut self.lexer.text, self.lexer.settings.dialect);
        if order == Order::TooShuffled {
            self.lexer.start = 0;
            self.fail_at_shuffled_lines();
        }
        self.lexer.text.seek(0);
        let mut last = None;
        while order.find_line(&mut self.lexer.text, last) && order != Order::TooShuffled {
            last = Some(self.lexer.text.offset);
            self.line();
            if self.lexer.has_failed() && !self.recover() {
                return;
            }
        }
        self.marks = 0;
        self.emit_address(Op::END_OF_PROGRAM, self.program.get().unwrap_or(0).into());
        let table_address = self.code.len;
        if self.needs_table {
            self.emit_address(Op::TABLE, self.table_len);
        }
        self.check_room();
        if !self.is_dry && !self.lexer.has_failed() {
            self.link_lines(table_address);
        }
        if self.needs_table {
            self.append_table();
        }
    }

    fn line(&mut self) {
        self.lexer.start = self.lexer.text.offset;
        let label = self.lexer.text.label();
        if let Some(label) = label {
            self.observe(Event::Label(label, self.code.len));
            self.lexer.transcribe_role(self.lexer.start, Role::Label);
            self.enter_label(label);
        }
        self.line_body(label.is_some());
        self.check_room();
    }

    fn enter_label(&mut self, label: Line) {
        self.table_len = self.table_len.saturating_add(ENTRY);
        let entry = labels::entry(label, self.code.len);
        let table = self.table().as_chunks_mut().0;
        if let Some(slot) = table.first_mut() {
            *slot = entry;
            labels::place_newest(table);
        }
    }

    /// The table so far, or nothing if it does not fit.
    fn table(&mut self) -> &mut [u8] {
        let start = self.code.buffer.len().wrapping_sub(self.table_len);
        self.code.buffer.get_mut(start..).unwrap_or_default()
    }

    /// There is always room to spare for one instruction, which a shortened `if` has used.
    fn check_room(&mut self) {
        let room = self.code.buffer.len();
        let fits = self.table_len <= room
            && self.code.len <= room - self.table_len
            && room - self.table_len - self.code.len >= WIDTH;
        if !self.is_dry && !fits {
            self.lexer.fail_with(ErrorKind::OutOfMemory, "the compiled program does not fit");
        }
    }

    fn link_lines(&mut self, table_address: usize) {
        labels::sort(self.table().as_chunks_mut().0);
        let mut address = self.program_start.get().unwrap_or(0);
        while address < table_address
            && let Some(slot) = self.code.slot(address)
        {
            let instruction = Instruction::from_bytes(slot);
            let (op, target) = match instruction.op() {
                Op::JUMP_LINE => (Op::JUMP, self.address_of(instruction.k() as Line, address)),
                Op::GOSUB_LINE => (Op::GOSUB, self.address_of(instruction.k() as Line, address)),
                Op::TABLE_ADDRESS => (Op::OPERAND, table_address),
                _ => {
                    address = instruction.following(address);
                    continue;
                }
            };
            if let Some(slot) = self.code.slot(address) {
                instruction.replaced(op, target).write(slot);
            }
            address += WIDTH;
        }
    }

    /// Where the line that the jump at `jump` names is.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn address_of(&mut self, label: Line, jump: usize) -> usize {
        let end = self.code.buffer.len();
        labels::find(&mut &*self.code.buffer, end - self.table_len..end, label).unwrap_or_else(|_| {
            if !self.lexer.has_failed() {
                (self.watch.address, self.is_linking) = (jump, true);
            }
            self.lexer.fail_with(ErrorKind::UnknownLine, format_args!("there is no line {label}"));
            0
        })
    }

    /// The table moves down, so no byte is overwritten before it is read.
    fn append_table(&mut self) {
        while self.table_len > 0 {
            let byte = self.table().first().copied().unwrap_or(0);
            self.code.push_byte(byte);
            self.table_len -= 1;
        }
    }

    /// Points every `gosub "name"` at the start of its program.
    fn link_programs(&mut self) -> Option<()> {
        let (mut start, mut address) = (0, 0);
        while address < self.code.len && self.named_programs.0.iter().any(|&bits| bits != 0) {
            let instruction = Instruction::from_bytes(self.code.at(address)?);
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
            let instruction = Instruction::from_bytes(slot);
            if instruction.op() == Op::GOSUB_PROGRAM && instruction.k() == program {
                instruction.replaced(Op::GOSUB, start).write(slot);
            }
            address = instruction.following(address);
        }
        Some(())
    }
}
