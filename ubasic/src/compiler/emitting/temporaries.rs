//! The registers for partial results.
//!
//! An expression leaves its result in the compiler's `value`, and whatever uses it takes it from there.

use crate::{
    bytecode::{Op, VARIABLES},
    compiler::Compiler,
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

/// Where the value of an expression is: in the register of this number, or as the constants say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Operand(pub u8);

impl Operand {
    /// In the compiler's `constant`: it may ride in the instruction that uses it.
    pub const CONSTANT: Self = Self(0xff);
    /// It is the comparison in the compiler's `test`, which is not emitted yet.
    pub const TEST: Self = Self(0xfe);
    /// It is the text of the top temporary.
    pub const TEXT: Self = Self(0xfd);
    /// The same, and it was written in quotes.
    pub const QUOTED: Self = Self(0xfc);

    pub fn is_register(self) -> bool {
        self.0 < Self::QUOTED.0
    }

    pub fn is_text(self) -> bool {
        Feature::Strings.is_on() && matches!(self, Self::TEXT | Self::QUOTED)
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn set_constant(&mut self, constant: N) {
        (self.value, self.constant) = (Operand::CONSTANT, constant);
    }

    pub fn set_short(&mut self, constant: i16) {
        self.set_constant(N::from_short(constant));
    }

    /// Makes the temporary `home` the value, and frees those above it.
    pub fn result_in(&mut self, home: u8) {
        (self.free, self.value) = (home, Operand(home));
        self.allocate();
    }

    /// Takes the next free temporary.
    pub fn allocate(&mut self) -> u8 {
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
    pub fn in_register(&mut self) -> u8 {
        if Feature::Strings.is_on() {
            self.coerce();
        }
        if !self.value.is_register() {
            self.settle(self.free);
        }
        self.value.0
    }

    /// A new temporary that holds `constant`.
    pub fn temporary_with(&mut self, constant: i16) -> u8 {
        self.set_short(constant);
        self.in_register()
    }

    /// Moves the value to the temporary `home`, and frees those above it.
    pub fn settle(&mut self, home: u8) {
        if self.value != Operand(home) {
            self.move_to(home);
        }
        self.last_is_result = false;
        self.result_in(home);
    }

    /// Copies the value to `register`, if possible by redirecting the instruction that computed it.
    pub fn move_to(&mut self, register: u8) {
        if !(core::mem::take(&mut self.last_is_result) && self.value.0 >= VARIABLES && self.value.is_register()) {
            self.emit_with_value(Op::MOVE, register, 0);
        } else if let Some([_, a, ..]) = self.code.slot(self.code.last()) {
            *a = register;
        }
    }

    /// A type without fractions gets the low 16 bits of the whole part.
    pub fn set_float(&mut self, constant: f32) {
        self.set_constant(N::from_float(constant).unwrap_or(N::from_short(constant as i32 as i16)));
    }
}
