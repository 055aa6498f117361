//! Lines, and which statement a token starts.

mod assignment;
mod branches;
mod input;
mod loops;
mod print;
mod trapping;
mod window;

use super::{Compiler, Event, Role, Token};
use crate::{
    bytecode::{Builtin, Instruction, Op, VARIABLES},
    error::ErrorKind,
    feature::{DETAILS, EXTRAS, Feature, QUOTED_NAMES, STRUCTURED, WORDS},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Compiles the statements that start where the scanner stands, to the end of their line.
    pub fn line_body(&mut self, is_numbered: bool) {
        self.marks = Instruction::STARTS_LINE;
        self.lexer.start_line();
        if DETAILS {
            // Even the first token may be the mistake.
            self.lexer.statement_start = self.lexer.start;
        }
        if is_numbered || self.allows(Feature::OptionalLineNumbers) {
            self.statements();
        }
        if self.lexer.token != Token::END_OF_LINE {
            self.lexer.fail_with(ErrorKind::Syntax, "`else` without `if`");
        }
        if DETAILS && self.lexer.has_failed() {
            self.lexer.blame_whole_word();
        }
    }

    /// Compiles the first line at or after `offset` by itself.
    pub fn streamed_line(&mut self, offset: usize) {
        self.lexer.text.seek(offset);
        let has_line = self.lexer.text.find_word();
        (self.lexer.start, self.watch.offset) = (self.lexer.text.offset, self.lexer.text.offset);
        if has_line {
            let is_numbered = self.lexer.text.label().is_some();
            self.line_body(is_numbered);
        } else {
            self.emit(Op::END_OF_PROGRAM, 0, 0);
        }
    }

    /// Statements up to the end of the line or an `else`.
    pub fn statements(&mut self) {
        let mut is_separated = true;
        loop {
            match self.token() {
                Token::END_OF_LINE | Token::ELSE => return,
                Token::COLON if !self.grammar().colon_joins_items => {
                    self.lexer.advance();
                    is_separated = true;
                }
                // Without the blank, `print remaining` would print nothing.
                _ if is_separated || self.is_at_remark() && !self.lexer.text.byte.is_ascii_alphabetic() => {
                    self.statement();
                    is_separated = false;
                }
                _ => self.lexer.fail_with(ErrorKind::Syntax, "expected the end of the statement"),
            }
        }
    }

    pub fn is_at_remark(&self) -> bool {
        Feature::Rem.is_on() && self.lexer.token == Token::REM
    }

    pub fn start_statement(&mut self) {
        self.free = VARIABLES;
        self.marks |= Instruction::STARTS_STATEMENT;
        self.lexer.statement_start = self.lexer.start;
        self.watch.pass(self.code.len, self.lexer.start, self.program);
        self.observe(Event::Statement { address: self.code.len, token: self.lexer.token, depth: self.depth });
        self.lexer.transcribe_role(self.lexer.start, Role::Statement { is_conditional: self.depth > 0 });
    }

    fn statement(&mut self) {
        self.start_statement();
        if self.dialect().statement(self) {
            return;
        }
        match self.token() {
            Token::VARIABLE | Token::LET => self.assignment(),
            Token::STRING_VARIABLE | Token::ERR if EXTRAS => self.assignment(),
            Token::IF => self.if_statement(),
            Token::FOR if STRUCTURED => self.for_statement(),
            Token::NEXT if STRUCTURED => self.next_statement(),
            Token::GOTO | Token::GOSUB => self.jump_statement(),
            Token::RETURN if STRUCTURED => self.return_statement(),
            Token::END => self.bare_statement(Builtin::END),
            Token::REM if self.allows(Feature::Rem) => {
                self.observe_remark();
                self.lexer.skip_rest_of_line();
            }
            Token::PRINT if self.allows(Feature::Print) => self.print_statement(),
            Token::INPUT if STRUCTURED && self.allows(Feature::Input) => self.input_statement(),
            Token::DIM if self.allows(Feature::Arrays) => self.dim_statement(),
            Token::DATA if self.allows(Feature::Data) => self.data_statement(),
            Token::READ if self.allows(Feature::Data) => self.read_statement(),
            Token::RESTORE if self.allows(Feature::Data) => self.restore_statement(),
            Token::SRAND if self.allows(Feature::Rand) => self.bare_statement(Builtin::SRAND),
            Token::WORD if WORDS && Feature::BareNames.is_on() => self.word(true),
            Token::CALL if QUOTED_NAMES && self.allows(Feature::Call) => self.word(true),
            Token::VPOKE if self.allows(Feature::HostVariables) => self.word(true),
            Token::DO if EXTRAS && self.allows(Feature::DoLoop) => self.bare_statement(Builtin::DO),
            Token::LOOP if EXTRAS && self.allows(Feature::DoLoop) => self.loop_statement(),
            Token::EXIT if EXTRAS && self.allows(Feature::DoLoop) => self.bare_statement(Builtin::EXIT),
            Token::ON_ERROR if EXTRAS && self.allows(Feature::Trapping) => self.trap_statement(),
            Token::COMMAND if EXTRAS => self.lexer.fail(ErrorKind::OnlyAtPrompt),
            _ => self.lexer.fail(ErrorKind::UnknownStatement),
        }
    }

    pub fn bare_statement(&mut self, builtin: Builtin) {
        self.lexer.advance();
        self.emit_builtin(builtin, 0, 0);
    }
}
