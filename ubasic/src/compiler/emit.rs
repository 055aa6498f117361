//! Registers for partial results, and the instructions that the parser asks for.

use super::{Compiler, Token};
use crate::{
    ErrorKind, Source,
    bytecode::{Builtin, Instruction, Op, VARIABLES, WIDTH},
    number::Scalar,
};

/// Where the value of an expression is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand<N> {
    /// Nowhere yet: it may ride in the instruction that uses it.
    Constant(N),
    Register(u8),
    /// The result of a comparison in parentheses, as 0 or 1.
    Truth(u8),
}

impl<N: Scalar> Operand<N> {
    #[inline(always)]
    pub fn short(value: i16) -> Self {
        Self::Constant(N::from_short(value))
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(never)]
    pub(super) fn emit(&mut self, op: Op, a: u8, b: u8, cd: u16) {
        self.code.push(Instruction::new(Op(op.0 | self.marks), a, b, cd));
        (self.marks, self.last_is_result) = (0, false);
    }

    #[inline(never)]
    pub(super) fn emit_k(&mut self, op: Op, k: u32) {
        let instruction = Instruction::with_k(op, k);
        self.emit(op, instruction.a(), instruction.b(), instruction.cd());
    }

    #[inline(never)]
    pub(super) fn emit_builtin(&mut self, builtin: Builtin, a: u8, b: u8) {
        self.emit(Op::BUILTIN, a, b, u16::from_le_bytes([0, builtin.0]));
    }

    /// Emits an instruction whose `Y` is `operand`.
    #[inline(never)]
    pub(super) fn emit_with(&mut self, op: Op, a: u8, b: u8, operand: Operand<N>) {
        match operand {
            Operand::Constant(value) => match value.to_short() {
                Some(short) => self.emit(Op(op.0 | Op::WITH_CONSTANT), a, b, short.cast_unsigned()),
                None if op == Op::MOVE => {
                    self.emit(Op::CONSTANT, a, 0, 0);
                    self.emit_k(Op::OPERAND, value.to_pattern());
                }
                None => {
                    let scratch = self.allocate();
                    self.emit_with(Op::MOVE, scratch, 0, operand);
                    self.emit(op, a, b, scratch.into());
                    self.free = scratch;
                }
            },
            Operand::Register(register) => self.emit(op, a, b, register.into()),
            Operand::Truth(_) => self.lexer.fail_with(ErrorKind::Syntax, "a comparison is no number; only `if` takes one"),
        }
    }

    /// Emits an instruction whose result goes to `home`, and frees the temporaries above that.
    #[inline(never)]
    pub(super) fn emit_result(&mut self, op: Op, home: u8, b: u8, operand: Operand<N>) -> Operand<N> {
        self.emit_with(op, home, b, operand);
        self.free = home;
        self.last_is_result = true;
        Operand::Register(self.allocate())
    }

    /// Emits `op` with the current string after it, and takes the string.
    #[inline(never)]
    pub(super) fn emit_text(&mut self, op: Op, register: u8) {
        let (start, end) = (self.lexer.start + 1, self.lexer.end - 1);
        self.emit(op, register, 0, (end - start) as u16);
        for offset in start..end {
            let byte = self.lexer.byte(offset);
            self.code.push_byte(byte);
        }
        self.lexer.advance();
    }

    /// Emits a jump whose target [`land`](Self::land) fills in.
    #[inline(never)]
    pub(super) fn emit_forward_jump(&mut self) -> usize {
        let address = self.code.len;
        self.emit(Op::JUMP, 0, 0, 0);
        address
    }

    pub(super) fn land(&mut self, jump: usize) {
        self.code.point(jump, self.code.len);
    }

    /// Takes the next free temporary.
    #[inline(never)]
    pub(super) fn allocate(&mut self) -> u8 {
        let register = self.free;
        if register < self.lexer.settings.registers {
            self.free += 1;
        } else {
            self.lexer.fail_with(ErrorKind::TooComplex, "too many arguments and partial results at once");
        }
        self.note_needs(|needs| needs.registers = needs.registers.max(register.saturating_add(1)));
        register
    }

    /// The register that holds `operand`, which may be a new temporary.
    #[inline(never)]
    pub(super) fn in_register(&mut self, operand: Operand<N>) -> u8 {
        if let Operand::Register(register) = operand {
            return register;
        }
        let register = self.allocate();
        self.emit_with(Op::MOVE, register, 0, operand);
        register
    }

    /// Leaves `operand` in `register`, if possible by redirecting the instruction that computed it.
    #[inline(never)]
    pub(super) fn move_to(&mut self, register: u8, operand: Operand<N>) {
        match operand {
            Operand::Register(from @ VARIABLES..) if from == register => {}
            Operand::Register(VARIABLES..) if self.last_is_result => {
                if let Some([_, a, ..]) = self.code.at(self.code.len.wrapping_sub(WIDTH)) {
                    *a = register;
                }
            }
            _ => self.emit_with(Op::MOVE, register, 0, operand),
        }
        self.last_is_result = false;
    }

    /// Takes `token`, or reports that `what` was expected.
    #[inline(always)]
    pub(super) fn expect(&mut self, token: Token, what: &str) {
        if cfg!(feature = "error-details") && self.lexer.token != token {
            self.lexer.fail_with(ErrorKind::Syntax, format_args!("expected {what}"));
        }
        self.take(token);
    }

    #[inline(never)]
    fn take(&mut self, token: Token) {
        if !self.lexer.eat(token) {
            self.lexer.fail(ErrorKind::Syntax);
        }
    }
}
