//! `if`, loops and jumps.

use super::{Compiler, Event, Token, emit::Operand};
use crate::{
    ErrorKind, Source,
    bytecode::{ANY_VARIABLE, Builtin, Op, WIDTH},
    error::Line,
    feature::Feature,
    number::Scalar,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(never)]
    pub(super) fn if_statement(&mut self) {
        let skip = self.if_head();
        let has_then = self.lexer.eat(Token::THEN);
        if !has_then && self.lexer.token.ends_statement() {
            self.lexer.fail_with(ErrorKind::Syntax, "expected `then` or a statement");
        }
        self.branch(has_then);
        if self.lexer.token != Token::ELSE {
            return self.close_if(skip);
        }
        if !has_then {
            self.lexer.fail(ErrorKind::ShortIfWithElse);
        }
        let over_else = self.emit_forward_jump();
        self.land(skip);
        self.lexer.advance();
        self.branch(true);
        self.land(over_else);
    }

    /// Compiles the condition and gives the jump that is taken when it does not hold.
    #[inline(never)]
    fn if_head(&mut self) -> usize {
        self.lexer.advance();
        let test = self.condition();
        self.require_comparison(test.op);
        self.emit_with(test.op.opposite(), 0, test.left, test.right);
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
    #[inline(never)]
    fn close_if(&mut self, skip: usize) {
        if self.code.len != skip.wrapping_add(2 * WIDTH) {
            return self.land(skip);
        }
        self.code.len -= WIDTH;
        let around = self.code.buffer.get_mut(skip.wrapping_sub(WIDTH)..);
        if let Some([comparison, jump, body, ..]) = around.map(|bytes| bytes.as_chunks_mut::<WIDTH>().0) {
            comparison[0] = Op(comparison[0]).opposite().0;
            *jump = *body;
        }
    }

    #[inline(never)]
    pub(super) fn for_statement(&mut self) {
        self.lexer.advance();
        let variable = self.variable();
        self.expect(Token::EQUAL, "`=`");
        let first = self.expression();
        self.move_to(variable, first);
        let counts_down = self.lexer.eat(Token::DOWNTO);
        if !counts_down && !self.lexer.eat(Token::TO) {
            self.lexer.fail(ErrorKind::ForWithoutTo);
        }
        let limit = self.expression_in_register();
        let home = self.free;
        let mut step = if self.lexer.eat(Token::STEP) { self.expression() } else { Operand::short(1) };
        if counts_down {
            step = self.negate(home, step);
        }
        self.emit_with(Op::FOR, variable, limit, step);
    }

    pub(super) fn next_statement(&mut self) {
        self.lexer.advance();
        let variable = if self.lexer.token == Token::VARIABLE { self.variable() } else { ANY_VARIABLE };
        self.emit(Op::NEXT, variable, 0, 0);
    }

    pub(super) fn return_statement(&mut self) {
        self.lexer.advance();
        self.emit(Op::RETURN, 0, 0, 0);
    }

    pub(super) fn jump_statement(&mut self) {
        let is_call = self.lexer.token == Token::GOSUB;
        self.lexer.advance();
        if is_call && self.lexer.token == Token::TEXT { self.call_program() } else { self.jump_to_line(is_call) }
    }

    #[inline(never)]
    pub(super) fn jump_to_line(&mut self, is_call: bool) {
        let target = self.expression();
        if let Some(label) = self.constant_label(target, is_call) {
            return self.emit_line(if is_call { Op::GOSUB_LINE } else { Op::JUMP_LINE }, label);
        }
        self.emit_computed(if is_call { Builtin::GOSUB_COMPUTED } else { Builtin::JUMP_COMPUTED }, target);
    }

    /// The line that `target` names, if that is known now.
    #[inline(always)]
    pub(super) fn constant_label(&mut self, target: Operand<N>, is_call: bool) -> Option<Line> {
        let Operand::Constant(constant) = target else { return None };
        let label = constant.to_label()?;
        self.observe(Event::Jump { label, is_call });
        Some(label)
    }

    #[inline(always)]
    #[allow(clippy::useless_conversion, reason = "`Line` is narrower on small chips")]
    pub(super) fn emit_line(&mut self, op: Op, label: Line) {
        self.emit_k(op, label.into());
    }

    /// Emits a builtin that looks up a line at run time.
    pub(super) fn emit_computed(&mut self, builtin: Builtin, line: Operand<N>) {
        let line = self.in_register(line);
        self.emit_builtin(builtin, line, 0);
        self.emit(Op::TABLE_ADDRESS, 0, 0, 0);
        self.needs_table = true;
    }

    fn call_program(&mut self) {
        const LONGEST_NAME: usize = if crate::feature::SMALL_CHIP { 16 } else { 255 };
        if !Feature::Subprograms.is_on() {
            return self.lexer.fail_with(ErrorKind::NoSubprograms, "needs the `subprograms` feature");
        }
        let (start, end) = (self.lexer.start + 1, self.lexer.end - 1);
        let mut name = [0; LONGEST_NAME];
        name.iter_mut().zip(start..end).for_each(|(slot, offset)| *slot = self.lexer.byte(offset));
        let found = name.get(..end - start).ok_or(ErrorKind::UnknownSubprogram);
        match found.and_then(|name| self.lexer.source.find(name)) {
            Ok(program) => {
                self.named_programs.insert(program);
                self.emit_k(Op::GOSUB_PROGRAM, program.into());
                self.lexer.advance();
            }
            Err(kind) => {
                let name = self.lexer.excerpt(start, end);
                self.lexer.fail_with(kind, format_args!("`{}`", name.as_str()));
            }
        }
    }
}
