//! Where a number is wanted and something else stands, or the other way round.

use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Operand},
    error::ErrorKind,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Makes a number of the value where the dialect does that, and refuses a string.
    pub fn coerce(&mut self) {
        match self.value {
            Operand::TEST if let Some(truth) = self.grammar().truth => {
                let result = self.truth_of_test();
                self.set_float(truth);
                self.emit_result(Op::MULTIPLY, result, result);
            }
            Operand::QUOTED if self.grammar().letter_is_number => {
                self.number_result(Builtin::BYTE, self.free.wrapping_sub(1), 0)
            }
            Operand::TEXT | Operand::QUOTED => {
                self.fail_at_type("a number");
                self.value = Operand(0);
            }
            _ => {}
        }
    }

    pub fn fail_at_type(&mut self, wanted: &str) {
        self.lexer.fail_with(ErrorKind::WrongDataType, format_args!("expected {wanted} before this"));
    }

    pub fn require_text(&mut self) {
        if !self.value.is_text() {
            self.fail_at_type("a string");
        }
    }
}
