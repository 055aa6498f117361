//! The instructions that the parser asks for.
//!
//! Functions here take at most three arguments, as on AVR more go through saved registers.

use crate::{
    bytecode::{Builtin, Instruction, Op},
    compiler::{Compiler, Operand},
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Emits an instruction whose `c d` is 0.
    pub fn emit(&mut self, op: Op, a: u8, b: u8) {
        let op = Op(op.0 | self.marks);
        (self.marks, self.last_is_result) = (0, false);
        self.last_sum.set(None);
        self.code.push(Instruction { head: op.0, a, b, cd: 0 });
    }

    /// Sets `c d` of the last instruction.
    pub fn set_cd(&mut self, cd: u16) {
        self.code.set_k(self.code.last(), cd.into());
    }

    pub fn emit_k(&mut self, op: Op, k: u32) {
        let instruction = Instruction::with_k(op, k);
        self.emit(op, instruction.a, instruction.b);
        self.set_cd(instruction.cd);
    }

    pub fn emit_address(&mut self, op: Op, address: usize) {
        self.emit_k(op, address as u32);
    }

    pub fn emit_builtin(&mut self, builtin: Builtin, a: u8, b: u8) {
        self.emit(Op::BUILTIN, a, b);
        self.set_cd(u16::from_le_bytes([0, builtin.0]));
    }

    /// Emits a builtin whose `c` names a third register.
    pub fn emit_builtin_with(&mut self, builtin: Builtin, [a, b, c]: [u8; 3]) {
        self.emit(Op::BUILTIN, a, b);
        self.set_cd(u16::from_le_bytes([c, builtin.0]));
    }

    /// Emits an instruction whose `Y` is the value.
    pub fn emit_with_value(&mut self, mut op: Op, a: u8, b: u8) {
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
                return self.emit_number(Op::OPERAND, self.constant);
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

    /// Emits an instruction whose `K` is a number. The high half of a wide one follows in an `OPERAND`.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn emit_number(&mut self, op: Op, number: N) {
        self.emit_k(op, number.to_long_pattern() as u32);
        if N::IS_WIDE {
            self.emit_k(Op::OPERAND, (number.to_long_pattern() >> 32) as u32);
        }
    }

    /// Emits `home = b op value`, which becomes the value, and frees the temporaries above `home`.
    pub fn emit_result(&mut self, op: Op, home: u8, b: u8) {
        self.emit_with_value(op, home, b);
        self.last_is_result = true;
        self.result_in(home);
    }

    /// Emits a builtin that leaves a number in `home`, which becomes the value.
    pub fn number_result(&mut self, builtin: Builtin, home: u8, b: u8) {
        self.emit_builtin(builtin, home, b);
        self.result_in(home);
    }

    /// Emits a builtin that leaves a text in `home`, which becomes the value.
    pub fn text_result(&mut self, builtin: Builtin, home: u8, b: u8) {
        self.number_result(builtin, home, b);
        self.value = Operand::TEXT;
    }

    /// Emits `op` with the current string after it, and takes the string.
    pub fn emit_text(&mut self, op: Op, register: u8) {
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
    pub fn emit_forward_jump(&mut self) -> usize {
        self.emit(Op::JUMP, 0, 0);
        self.code.last()
    }

    pub fn land(&mut self, jump: usize) {
        self.code.set_k(jump, self.code.len);
    }
}
