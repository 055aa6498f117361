//! Registers for partial results, and the instructions that the parser asks for.
//!
//! An expression leaves its result in the compiler's `value`, and whatever uses it takes it from
//! there. Functions here take at most three arguments, as on AVR more go through saved registers.

use super::{Compiler, Token};
use crate::{
    bytecode::{Builtin, Instruction, Op, VARIABLES},
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

/// Where the value of an expression is: in the register of this number, or as the constants say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Operand(pub u8);

impl Operand {
    /// In the compiler's `constant`: it may ride in the instruction that uses it.
    pub const CONSTANT: Self = Self(0xff);
    /// It is the comparison in the compiler's `test`, which is not emitted yet.
    pub const TEST: Self = Self(0xfe);
    /// It is the text of the top temporary.
    pub const TEXT: Self = Self(0xfd);
    /// The same, and it was written in quotes.
    pub const QUOTED: Self = Self(0xfc);

    #[inline(always)]
    pub fn is_register(self) -> bool {
        self.0 < Self::QUOTED.0
    }

    #[inline(always)]
    pub fn is_text(self) -> bool {
        Feature::Strings.is_on() && matches!(self, Self::TEXT | Self::QUOTED)
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Emits an instruction whose `c d` is 0.
    #[inline(never)]
    pub(super) fn emit(&mut self, op: Op, a: u8, b: u8) {
        let op = Op(op.0 | self.marks);
        (self.marks, self.last_is_result) = (0, false);
        self.last_sum.set(None);
        self.code.push(Instruction { head: op.0, a, b, cd: 0 });
    }

    /// Sets `c d` of the last instruction.
    #[inline(never)]
    pub(super) fn set_cd(&mut self, cd: u16) {
        self.code.set_k(self.code.last(), cd.into());
    }

    #[inline(always)]
    pub(super) fn emit_k(&mut self, op: Op, k: u32) {
        let instruction = Instruction::with_k(op, k);
        self.emit(op, instruction.a, instruction.b);
        self.set_cd(instruction.cd);
    }

    #[inline(never)]
    pub(super) fn emit_address(&mut self, op: Op, address: usize) {
        self.emit_k(op, address as u32);
    }

    #[inline(never)]
    pub(super) fn emit_builtin(&mut self, builtin: Builtin, a: u8, b: u8) {
        self.emit(Op::BUILTIN, a, b);
        self.set_cd(u16::from_le_bytes([0, builtin.0]));
    }

    /// Emits a builtin whose `c` names a third register.
    pub(super) fn emit_builtin_with(&mut self, builtin: Builtin, [a, b, c]: [u8; 3]) {
        self.emit(Op::BUILTIN, a, b);
        self.set_cd(u16::from_le_bytes([c, builtin.0]));
    }

    #[inline(always)]
    pub(super) fn set_constant(&mut self, constant: N) {
        (self.value, self.constant) = (Operand::CONSTANT, constant);
    }

    #[inline(never)]
    pub(super) fn set_short(&mut self, constant: i16) {
        self.set_constant(N::from_short(constant));
    }

    /// Emits an instruction whose `Y` is the value.
    #[inline(never)]
    pub(super) fn emit_with_value(&mut self, mut op: Op, a: u8, b: u8) {
        if Feature::Strings.is_on() {
            self.coerce();
        }
        let cd = match (self.value, self.constant.to_short()) {
            (Operand::CONSTANT, Some(short)) => {
                op.0 |= Op::WITH_CONSTANT;
                short.cast_unsigned()
            }
            (Operand::CONSTANT, None) if op == Op::MOVE => {
                self.emit(Op::CONSTANT, a, 0);
                return self.emit_k(Op::OPERAND, self.constant.to_pattern());
            }
            (Operand::CONSTANT, None) => {
                self.free = self.in_register();
                self.free.into()
            }
            (Operand(register), _) if self.value.is_register() => register.into(),
            _ => return self.lexer.fail_with(ErrorKind::Syntax, "expected a number; only `if` takes a comparison"),
        };
        self.emit(op, a, b);
        self.set_cd(cd);
    }

    /// Emits `home = b op value`, which becomes the value, and frees the temporaries above `home`.
    #[inline(never)]
    pub(super) fn emit_result(&mut self, op: Op, home: u8, b: u8) {
        self.emit_with_value(op, home, b);
        self.last_is_result = true;
        self.result_in(home);
    }

    /// Makes the temporary `home` the value, and frees those above it.
    #[inline(never)]
    pub(super) fn result_in(&mut self, home: u8) {
        (self.free, self.value) = (home, Operand(home));
        self.allocate();
    }

    /// Emits `op` with the current string after it, and takes the string.
    #[inline(never)]
    pub(super) fn emit_text(&mut self, op: Op, register: u8) {
        self.emit(op, register, 0);
        self.set_cd(self.lexer.text.offset.wrapping_sub(self.lexer.start).wrapping_sub(2) as u16);
        self.lexer.text.seek(self.lexer.start);
        while let byte @ 1.. = self.lexer.text.bump()
            && byte != b'"'
        {
            self.code.push_byte(byte);
        }
        self.lexer.text.bump();
        self.lexer.advance();
    }

    /// Emits a jump whose target [`land`](Self::land) fills in.
    #[inline(never)]
    pub(super) fn emit_forward_jump(&mut self) -> usize {
        self.emit(Op::JUMP, 0, 0);
        self.code.last()
    }

    #[inline(never)]
    pub(super) fn land(&mut self, jump: usize) {
        self.code.set_k(jump, self.code.len);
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

    /// The register that holds the value, which may be a new temporary.
    #[inline(never)]
    pub(super) fn in_register(&mut self) -> u8 {
        if Feature::Strings.is_on() {
            self.coerce();
        }
        if !self.value.is_register() {
            self.settle(self.free);
        }
        self.value.0
    }

    /// A new temporary that holds `constant`.
    #[inline(never)]
    pub(super) fn temporary_with(&mut self, constant: i16) -> u8 {
        self.set_short(constant);
        self.in_register()
    }

    /// Moves the value to the temporary `home`, and frees those above it.
    #[inline(never)]
    pub(super) fn settle(&mut self, home: u8) {
        if self.value != Operand(home) {
            self.move_to(home);
        }
        self.last_is_result = false;
        self.result_in(home);
    }

    /// Copies the value to `register`, if possible by redirecting the instruction that computed it.
    #[inline(never)]
    pub(super) fn move_to(&mut self, register: u8) {
        if !(core::mem::take(&mut self.last_is_result) && self.value.0 >= VARIABLES && self.value.is_register()) {
            self.emit_with_value(Op::MOVE, register, 0);
        } else if let Some([_, a, ..]) = self.code.slot(self.code.last()) {
            *a = register;
        }
    }

    /// Takes `token`, or reports that `what` was expected.
    #[cfg_attr(target_os = "none", inline(always))]
    pub(super) fn expect(&mut self, token: Token, what: &str) {
        if cfg!(feature = "error-details") && self.lexer.token != token {
            self.lexer.fail_with(self.missing(token), format_args!("expected {what}"));
        }
        self.take(token);
    }

    #[inline(never)]
    fn take(&mut self, token: Token) {
        if self.lexer.token == token {
            self.lexer.advance();
        } else {
            self.lexer.fail(self.missing(token));
        }
    }

    /// pahlbasic has numbers of its own for two missing tokens.
    #[inline(always)]
    fn missing(&self, token: Token) -> ErrorKind {
        match token {
            Token::CLOSE if self.grammar().is_numeric => ErrorKind::MissingParenthesis,
            Token::EQUAL if self.grammar().is_numeric => ErrorKind::MissingEquals,
            _ => ErrorKind::Syntax,
        }
    }
}
