//! `if` and jumps.

use crate::{
    bytecode::{Builtin, Op, WIDTH},
    compiler::{Compiler, Event, Operand, Role, Token},
    error::{ErrorKind, Line},
    feature::{Feature, SMALL_CHIP, STRUCTURED},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn if_statement(&mut self) {
        let skip = self.if_head();
        let has_then = self.lexer.eat(Token::THEN);
        if !has_then && self.lexer.token.ends_statement() && !self.is_at_remark() {
            self.lexer.fail_with(ErrorKind::Syntax, "expected `then` or a statement");
        }
        self.branch(has_then);
        if !STRUCTURED || self.lexer.token != Token::ELSE {
            return self.close_if(skip);
        }
        if !has_then {
            self.lexer.fail(ErrorKind::ShortIfWithElse);
        }
        self.observe(Event::Else);
        let over_else = self.emit_forward_jump();
        self.land(skip);
        self.lexer.advance();
        self.branch(true);
        self.land(over_else);
    }

    /// Compiles the condition and gives the jump that is taken when it does not hold.
    fn if_head(&mut self) -> usize {
        self.lexer.advance();
        self.condition();
        self.emit_test(false);
        self.emit_forward_jump()
    }

    /// What `then` or `else` governs.
    fn branch(&mut self, may_be_line: bool) {
        self.descend();
        if may_be_line && self.lexer.token == Token::NUMBER {
            self.start_statement();
            self.jump_to_line(false);
        }
        self.statements();
        self.ascend();
    }

    /// Ends an `if` without `else`. A body of one instruction, such as a `goto`, takes the place of
    /// the jump, as the comparison can skip it by itself.
    fn close_if(&mut self, skip: usize) {
        // Marks are left over if the body ends in a statement without code, which must keep its address.
        if self.code.len != skip.wrapping_add(2 * WIDTH) || self.marks != 0 {
            return self.land(skip);
        }
        self.code.len -= WIDTH;
        self.watch.pass(skip, self.lexer.statement_start, self.program);
        self.observe(Event::Moved(skip));
        let around =
            self.code.buffer.get_mut(skip.wrapping_sub(WIDTH)..).and_then(<[u8]>::first_chunk_mut::<{ 3 * WIDTH }>);
        if let Some(([comparison, jump, body], _)) = around.map(|bytes| bytes.as_chunks_mut::<WIDTH>()) {
            comparison[0] = Op(comparison[0]).opposite().0;
            *jump = *body;
        }
    }

    pub fn return_statement(&mut self) {
        if !self.lexer.advance().ends_statement() && Feature::Trapping.is_on() {
            return self.return_to_line();
        }
        self.emit(Op::RETURN, 0, 0);
    }

    pub fn jump_statement(&mut self) {
        let is_call = STRUCTURED && self.lexer.token == Token::GOSUB;
        if self.lexer.advance() == Token::TEXT && is_call { self.call_program() } else { self.jump_to_line(is_call) }
    }

    pub fn jump_to_line(&mut self, is_call: bool) {
        if self.grammar().names_what_is_missing && self.lexer.token.ends_statement() {
            self.lexer.fail_with(ErrorKind::UnknownLine, "the line number is missing");
        }
        self.line_expression();
        match self.constant_label(is_call) {
            Some(label) => self.emit_address(if is_call { Op::GOSUB_LINE } else { Op::JUMP_LINE }, label as usize),
            None => self.emit_computed(if is_call { Builtin::GOSUB_COMPUTED } else { Builtin::JUMP_COMPUTED }),
        }
    }

    /// The line that the value names, if that is known now.
    pub fn constant_label(&mut self, is_call: bool) -> Option<Line> {
        let label = self.constant.to_label().filter(|_| self.value == Operand::CONSTANT)?;
        self.observe(Event::Jump { label, is_call });
        Some(label)
    }

    /// Emits a builtin that looks up the line that the value names, at run time.
    pub fn emit_computed(&mut self, builtin: Builtin) {
        let line = self.in_register();
        self.emit_builtin(builtin, line, 0);
        self.emit(Op::TABLE_ADDRESS, 0, 0);
        self.needs_table = true;
    }

    fn call_program(&mut self) {
        const LONGEST_NAME: usize = if SMALL_CHIP { 16 } else { 255 };
        if !Feature::Subprograms.is_on() {
            if !self.lexer.has_failed() {
                self.lexer.detail.set_missing(Feature::Subprograms);
            }
            return self.lexer.fail(ErrorKind::NoSubprograms);
        }
        let (start, end) = (self.lexer.start + 1, self.lexer.text.offset - 1);
        let mut name = [0; LONGEST_NAME];
        name.iter_mut().zip(start..end).for_each(|(slot, offset)| *slot = self.lexer.text.peek(offset));
        let found = name.get(..end - start).ok_or(ErrorKind::UnknownSubprogram);
        match found.and_then(|name| self.lexer.text.source.find(name)) {
            Ok(program) => {
                self.lexer.transcribe_role(self.lexer.start, Role::Program(program));
                self.named_programs.insert(program);
                self.emit_address(Op::GOSUB_PROGRAM, program.into());
                self.lexer.advance();
            }
            Err(kind) => {
                let name = self.lexer.excerpt(1);
                self.lexer.fail_with(kind, format_args!("`{}`", name.as_str()));
            }
        }
    }
}
