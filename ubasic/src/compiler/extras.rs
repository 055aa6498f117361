//! Leads from the classic dialect's integer core to everything else. A build without any extras has none of this.

use super::{Compiler, Operand, Token, expression::Reach};
use crate::{
    bytecode::{Builtin, Op},
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(never)]
    pub(super) fn extra_statement(&mut self) {
        let (token, is_pahl) = (self.lexer.token, self.grammar().is_numeric);
        match token {
            Token::STRING_VARIABLE if self.allows(Feature::Strings) => self.string_assignment(),
            Token::DO if self.allows(Feature::DoLoop) => self.bare_statement(Builtin::DO),
            Token::LOOP if self.allows(Feature::DoLoop) => self.loop_statement(),
            Token::EXIT if self.allows(Feature::DoLoop) => self.bare_statement(Builtin::EXIT),
            Token::ON_ERROR if self.allows(Feature::Trapping) => self.trap_statement(),
            Token::ERR if self.allows(Feature::Trapping) => self.raise_statement(),
            Token::COMMAND => self.lexer.fail(ErrorKind::OnlyAtPrompt),
            _ if is_pahl && self.allows(Feature::Pahl) => self.pahl_statement(),
            _ if self.grammar().has_print_colons && self.allows(Feature::Tiny) => self.tiny_statement(),
            Token::PUSH | Token::POP if self.allows(Feature::PushPop) => self.stack_statement(),
            Token::PEEKB | Token::POKEB if self.allows(Feature::PeekPoke) => self.window_statement(),
            _ => self.lexer.fail(ErrorKind::UnknownStatement),
        }
    }

    #[inline(never)]
    pub(super) fn extra_primary(&mut self) {
        let token = self.lexer.token;
        self.descend();
        match token {
            Token::ERR | Token::ERL if self.allows(Feature::Trapping) => self.last_error(),
            Token::LONGEST_STRING if self.allows(Feature::Queries) => {
                self.number_result(Builtin::LONGEST_STRING, self.free, 0);
                self.lexer.advance();
            }
            Token::BANG if Feature::Tiny.is_on() => self.inverted(),
            _ if self.grammar().is_numeric && token != Token::TEXT && self.allows(Feature::Pahl) => {
                self.pahl_function()
            }
            Token::TEXT | Token::STRING_VARIABLE if self.allows(Feature::Strings) => self.string_primary(),
            _ if (Token::LEN.0..=Token::INSTR.0).contains(&token.0) && self.allows(Feature::Strings) => {
                self.string_function()
            }
            _ => self.fail_at_no_value(),
        }
        self.ascend();
    }

    /// Whether `op`, with the value on its left, is more than one instruction on numbers.
    #[inline(always)]
    pub(super) fn is_extra_operation(&self, op: Op) -> bool {
        if self.grammar().is_numeric { op.0 > Op::SHIFT_RIGHT.0 } else { self.value.is_text() }
    }

    /// Compiles such an operator and its right operand. The left one has its result at `home`, or below.
    #[inline(never)]
    pub(super) fn extra_operation(&mut self, op: Op, home: u8, reach: Reach) {
        let (token, left) = (self.lexer.token, self.value);
        let is_pahl = self.grammar().is_numeric;
        if !left.is_text() && token != Token::IN || token == Token::POWER {
            return self.pahl_operation(op, home, reach);
        }
        if !(op.is_comparison() || op == Op::ADD || token == Token::IN) {
            return self.fail_at_type("a number");
        }
        self.require_text();
        self.lexer.advance();
        self.operators(reach);
        if is_pahl && left == Operand::QUOTED && !self.value.is_text() && op.is_comparison() {
            self.in_register();
            self.emit_builtin(Builtin::BYTE, home, 0);
            return self.hold_test(op, home);
        }
        self.require_text();
        match token {
            Token::PLUS => self.text_result(Builtin::JOIN, home, 0),
            Token::IN => self.number_result(Builtin::FIND, home, 1),
            _ => {
                self.number_result(Builtin::COMPARE, home, 0);
                self.set_short(0);
                self.hold_test(op, home);
            }
        }
    }

    /// Makes a number of the value where the dialect does that, and refuses a string.
    #[inline(never)]
    pub(super) fn coerce(&mut self) {
        match self.value {
            Operand::TEST if self.grammar().is_numeric => self.truth_as_number(),
            Operand::QUOTED if self.grammar().is_numeric => {
                self.number_result(Builtin::BYTE, self.free.wrapping_sub(1), 0)
            }
            Operand::TEXT | Operand::QUOTED => {
                self.fail_at_type("a number");
                self.value = Operand(0);
            }
            _ => {}
        }
    }

    /// Compiles the whole text as one expression, with its temporaries from `home` on and its result there.
    pub fn formula(&mut self, home: u8) {
        // The VM's frames are on the stack too, and count as one level.
        (self.free, self.depth) = (home, 1);
        self.lexer.text.seek(0);
        self.lexer.start_line();
        self.expression_in_temporary();
        if self.lexer.token != Token::END_OF_LINE {
            self.lexer.fail_with(ErrorKind::Syntax, "expected the end of the expression");
        }
        self.emit(Op::END_OF_PROGRAM, 0, 0);
    }

    /// Emits a builtin that leaves a number in `home`, which becomes the value.
    pub(super) fn number_result(&mut self, builtin: Builtin, home: u8, b: u8) {
        self.emit_builtin(builtin, home, b);
        self.result_in(home);
    }

    #[inline(always)]
    pub(super) fn fail_at_type(&mut self, wanted: &str) {
        self.lexer.fail_with(ErrorKind::WrongDataType, format_args!("expected {wanted} before this"));
    }
}
