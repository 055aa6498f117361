//! The bytes that are being written, with their labels and their tables.

use alloc::{string::String, vec, vec::Vec};

use crate::{
    bytecode::{
        Instruction, Op, WIDTH,
        framed::{CATCH_NOTHING, CATCH_OUTSIDE, FIRST_ADDRESS, FramedBuiltin, FramedOp},
    },
    error::Position,
    modern::text::{Span, Text},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(usize);

pub(crate) enum Origin {
    Statement(Position),
    Program(String),
    /// The main program has no name.
    Procedure(String),
}

/// The `Y` of an instruction.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(u8),
    Short(i16),
}

pub(super) struct Code {
    bytes: Vec<u8>,
    /// By label.
    addresses: Vec<usize>,
    /// The instructions whose operand is a label's address.
    references: Vec<(usize, Label)>,
    /// Where the errors from each address on go.
    catchers: Vec<(usize, Label)>,
    origins: Vec<(usize, Origin)>,
    /// The marks for the next instruction.
    marks: u8,
    /// The line and the file of the last statement.
    line: Option<usize>,
    file: Option<usize>,
}

impl Label {
    /// These two stand for what the table of `try`s has in place of an address.
    pub const OUTSIDE: Self = Self(0);
    pub const NOTHING: Self = Self(1);
}

impl Code {
    pub fn new() -> Self {
        Self {
            bytes: vec![0; FIRST_ADDRESS],
            addresses: vec![CATCH_OUTSIDE, CATCH_NOTHING],
            references: Vec::new(),
            catchers: vec![(0, Label::OUTSIDE)],
            origins: Vec::new(),
            marks: 0,
            line: None,
            file: None,
        }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn label(&mut self) -> Label {
        self.addresses.push(0);
        Label(self.addresses.len() - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.addresses[label.0] = self.len();
    }

    pub fn address_of(&self, label: Label) -> usize {
        self.addresses[label.0]
    }

    /// The next instruction starts a statement.
    pub fn begin(&mut self, text: &Text, span: Span) {
        let (line, file) = (text.line_index(span), text.file_of(span));
        if matches!(self.origins.last(), Some((address, Origin::Statement(_))) if *address == self.len()) {
            self.origins.pop();
        }
        if self.file.replace(file) != Some(file) {
            self.origins.push((self.len(), Origin::Program(text.files[file].name.clone())));
        }
        self.origins.push((self.len(), Origin::Statement(text.position(span))));
        let starts_line = self.line.replace(line) != Some(line);
        self.marks |= Instruction::STARTS_STATEMENT | if starts_line { Instruction::STARTS_LINE } else { 0 };
    }

    pub fn begin_procedure(&mut self, name: &str) {
        self.origins.push((self.len(), Origin::Procedure(name.into())));
        (self.marks, self.line) = (0, None);
    }

    /// What comes next is no statement, even if the last one has made no code.
    pub fn drop_marks(&mut self) {
        self.marks = 0;
    }

    pub fn emit(&mut self, op: Op, a: u8, b: u8, cd: u16) {
        let mut bytes = [0; WIDTH];
        Instruction { head: op.0 | core::mem::take(&mut self.marks), a, b, cd }.write(&mut bytes);
        self.bytes.extend(bytes);
    }

    pub fn emit_y(&mut self, op: Op, a: u8, b: u8, y: Operand) {
        match y {
            Operand::Register(c) => self.emit(op, a, b, c.into()),
            Operand::Short(short) => self.emit(Op(op.0 | Op::WITH_CONSTANT), a, b, short.cast_unsigned()),
        }
    }

    pub fn emit_k(&mut self, op: Op, k: u32) {
        let Instruction { a, b, cd, .. } = Instruction::with_k(op, k);
        self.emit(op, a, b, cd);
    }

    pub fn emit_g(&mut self, op: FramedOp, a: u8, g: usize) {
        self.emit(op.op(), a, (g >> 16) as u8, g as u16);
    }

    pub fn builtin(&mut self, builtin: FramedBuiltin, a: u8, b: u8, c: u8) {
        self.emit(Op::BUILTIN, a, b, u16::from_le_bytes([c, builtin.0]));
    }

    pub fn payload(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// An instruction with the address of `label` as its `K`; or as the `G` of `ENTER`, which also has an `a`.
    pub fn refer(&mut self, op: Op, a: u8, label: Label) {
        self.references.push((self.len(), label));
        self.emit(op, a, 0, 0);
    }

    pub fn jump(&mut self, label: Label) {
        self.refer(Op::JUMP, 0, label);
    }

    pub fn copy(&mut self, to: u8, from: u8) {
        if to != from {
            self.emit_y(Op::MOVE, to, 0, Operand::Register(from));
        }
    }

    /// The errors of the code that follows go to `label`.
    pub fn catch_at(&mut self, label: Label) {
        let address = self.len();
        self.catchers.pop_if(|&mut (start, _)| start == address);
        if self.catchers.last().is_none_or(|&(_, last)| last != label) {
            self.catchers.push((address, label));
        }
    }

    /// Emits the table of `try`s, and gives its address.
    pub fn catch_table(&mut self) -> usize {
        let start = self.len();
        self.emit_k(Op::OPERAND, self.catchers.len() as u32);
        for (address, label) in core::mem::take(&mut self.catchers) {
            self.emit_k(Op::OPERAND, address as u32);
            self.refer(Op::OPERAND, 0, label);
        }
        start
    }

    pub fn finish(mut self) -> (Vec<u8>, Vec<(usize, Origin)>) {
        for &(place, label) in &self.references {
            let Some(bytes) = self.bytes[place..].first_chunk_mut() else { continue };
            let (old, address) = (Instruction::from_bytes(bytes), self.addresses[label.0]);
            match old.framed_op() {
                FramedOp::ENTER => Instruction { b: (address >> 16) as u8, cd: address as u16, ..old },
                _ => old.replaced(old.op(), address),
            }
            .write(bytes);
        }
        (self.bytes, self.origins)
    }
}
