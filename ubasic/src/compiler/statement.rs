//! Lines, statements and assignment.

use super::{Compiler, Event, Token, emit::Operand};
use crate::{
    ErrorKind, Source,
    bytecode::{Builtin, Instruction, Op, VARIABLES},
    feature::{Feature, WORDS},
    number::Scalar,
};

/// A variable or an array element that is about to be written.
#[derive(Clone, Copy)]
pub(super) struct Target<N> {
    pub variable: u8,
    pub index: Option<Operand<N>>,
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Compiles the statements that start at `offset`, to the end of their line.
    #[inline(never)]
    pub fn line_body(&mut self, offset: usize, is_numbered: bool) {
        self.marks = Instruction::STARTS_LINE;
        self.lexer.statement_start = offset;
        self.lexer.start_line(offset);
        if is_numbered || self.allows(Feature::OptionalLineNumbers) {
            self.statements();
        }
        if self.lexer.token != Token::END_OF_LINE {
            self.lexer.fail_with(ErrorKind::Syntax, "`else` without `if`");
        }
    }

    /// Statements up to the end of the line or an `else`.
    #[inline(never)]
    pub(super) fn statements(&mut self) {
        loop {
            if !self.lexer.token.ends_statement() {
                self.statement();
            }
            if !self.lexer.token.ends_statement() {
                self.lexer.fail_with(ErrorKind::Syntax, "expected the end of the statement");
            }
            if !self.lexer.eat(Token::COLON) {
                return;
            }
        }
    }

    pub(super) fn start_statement(&mut self) {
        self.free = VARIABLES;
        self.marks |= Instruction::STARTS_STATEMENT;
        self.lexer.statement_start = self.lexer.start;
        self.watch.pass(self.code.len, self.lexer.start, self.program);
        self.observe(Event::Statement { address: self.code.len, token: self.lexer.token, depth: self.depth });
    }

    #[inline(always)]
    fn statement(&mut self) {
        self.start_statement();
        let token = self.lexer.token;
        match token {
            Token::VARIABLE | Token::LET => self.assignment(),
            Token::IF => self.if_statement(),
            Token::FOR => self.for_statement(),
            Token::NEXT => self.next_statement(),
            Token::GOTO | Token::GOSUB => self.jump_statement(),
            Token::RETURN => self.return_statement(),
            Token::END => self.bare_statement(Builtin::END),
            Token::REM if self.allows(Feature::Rem) => self.lexer.skip_rest_of_line(),
            Token::PRINT if self.allows(Feature::Print) => self.print_statement(),
            Token::INPUT if self.allows(Feature::Input) => self.input_statement(),
            Token::DIM if self.allows(Feature::Arrays) => self.dim_statement(),
            Token::DATA if self.allows(Feature::Data) => self.data_statement(),
            Token::READ if self.allows(Feature::Data) => self.read_statement(),
            Token::RESTORE if self.allows(Feature::Data) => self.bare_statement(Builtin::RESTORE),
            Token::SRAND if self.allows(Feature::Rand) => self.bare_statement(Builtin::SRAND),
            Token::WORD if WORDS => self.word_statement(),
            Token::CALL if self.allows(Feature::Call) => self.word_statement(),
            Token::VPOKE if self.allows(Feature::HostVariables) => self.word_statement(),
            _ => self.lexer.fail(ErrorKind::UnknownStatement),
        }
    }

    #[inline(never)]
    pub(super) fn bare_statement(&mut self, builtin: Builtin) {
        self.lexer.advance();
        self.emit_builtin(builtin, 0, 0);
    }

    #[inline(never)]
    fn assignment(&mut self) {
        if self.lexer.eat(Token::LET) && WORDS && self.lexer.token == Token::WORD {
            return self.word_statement();
        }
        let target = self.target();
        self.expect(Token::EQUAL, "`=`");
        let value = self.expression();
        self.assign(target, value);
    }

    #[inline(never)]
    pub(super) fn target(&mut self) -> Target<N> {
        let variable = self.variable();
        let is_element = self.lexer.token == Token::OPEN && self.allows(Feature::Arrays);
        if is_element {
            self.observe(Event::ArrayUsed(variable));
        }
        Target { variable, index: is_element.then(|| self.parenthesized()) }
    }

    #[inline(never)]
    pub(super) fn assign(&mut self, target: Target<N>, value: Operand<N>) {
        match target.index {
            Some(index) if Feature::Arrays.is_on() => {
                let value = self.in_register(value);
                self.emit_with(Op::STORE, value, target.variable, index);
            }
            _ => self.move_to(target.variable, value),
        }
    }

    #[inline(never)]
    fn dim_statement(&mut self) {
        loop {
            self.lexer.advance();
            self.free = VARIABLES;
            let array = self.variable();
            self.observe(Event::ArrayMade(array));
            let size = self.parenthesized();
            let size = self.in_register(size);
            self.emit_builtin(Builtin::DIM, size, array);
            if self.lexer.token != Token::COMMA {
                return;
            }
        }
    }
}
