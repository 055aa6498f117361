//! Spots text that compiles, but silently means something else than it seems to. Only `check` listens.

use crate::{
    bytecode::Op,
    compiler::{Compiler, Event, Operand, Token},
    error::Note,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    fn is_checked(&self) -> bool {
        cfg!(feature = "tools") && matches!(self.observation.as_ref(), Some(Some(_)))
    }

    /// Reports the current literal if it changes sign. Hex and binary literals are bit patterns, and exempt.
    pub fn observe_literal(&mut self, is_negated: bool) {
        if cfg!(feature = "tools") && self.lexer.is_at_excess() {
            let value = if is_negated { self.lexer.number.negated() } else { self.lexer.number };
            if !is_negated || value > N::ZERO {
                self.observe(Event::Wraps(value.to_whole().unwrap_or(0)));
            }
        }
    }

    /// Reports `op` if it is applied to the result of `last`, though it commonly binds tighter.
    pub fn observe_precedence(&mut self, last: Option<Op>, op: Op) {
        let rank = |op: Op| match op {
            Op::OR => 0,
            Op::XOR => 1,
            Op::AND => 2,
            _ if op.is_comparison() => 3,
            Op::SHIFT_LEFT | Op::SHIFT_RIGHT => 4,
            Op::ADD | Op::SUBTRACT => 5,
            Op::MULTIPLY | Op::DIVIDE | Op::REMAINDER => 6,
            _ => 7,
        };
        if cfg!(feature = "tools") && last.is_some_and(|last| rank(last) < rank(op)) {
            self.observe(Event::OddPrecedence);
        }
    }

    /// Notes an operator at `offset`, whose right operand is the value. On the right of a comparison, `and`
    /// and `or` are always suspect. Elsewhere they are if a comparison follows, unless they apply a constant mask.
    pub fn observe_operator(&mut self, operator: Token, offset: usize, is_after_comparison: bool) {
        if !self.is_checked() || !operator.joins_conditions() || self.grammar().comparison_is_number() {
            return;
        }
        if is_after_comparison {
            self.observe_at(Event::BitwiseJoin, offset);
        } else if let Some(Some(observation)) = self.observation.as_mut().filter(|_| self.value != Operand::CONSTANT) {
            observation.last_join = Some((offset, self.depth));
        }
    }

    /// The token compares, and its left side starts at `start`.
    pub fn observe_comparison(&mut self, start: usize) {
        if self.is_checked()
            && let Some(Some(observation)) = self.observation.as_mut()
            && let Some((offset, depth)) = observation.last_join.take()
            && offset > start
            && depth == self.depth
        {
            self.observe_at(Event::BitwiseJoin, offset);
        }
    }

    /// Reports the token, which is `rem`, if it is the start of a longer word other than `remark`.
    pub fn observe_remark(&mut self) {
        if self.is_checked() && (self.lexer.text.byte.is_ascii_alphabetic() || self.lexer.text.byte == b'_') {
            let (start, end) = (self.lexer.start, self.end_of_word(self.lexer.start));
            let word = self.written(start, end);
            let is_assigned =
                (end..).map(|offset| self.lexer.text.peek(offset)).find(|&byte| byte != b' ') == Some(b'=');
            if is_assigned || !word.as_str().eq_ignore_ascii_case("remark") {
                self.observe(Event::NameAsRemark(word.as_str()));
            }
        }
    }

    /// Reports the token, which follows an item of `print`, if it goes on with the same word or number.
    pub fn observe_next_item(&mut self) {
        if !self.is_checked() || self.lexer.token.ends_statement() {
            return;
        }
        let (here, text) = (self.lexer.start, &mut self.lexer.text);
        let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'.';
        if is_part(text.peek(here))
            && let Some(start) = (0..here).rev().take_while(|&offset| is_part(text.peek(offset))).last()
        {
            let end = self.end_of_word(here);
            let word = self.written(start, end);
            self.observe_at(Event::TouchingItems(word.as_str()), start);
        }
    }

    fn end_of_word(&mut self, start: usize) -> usize {
        let is_part = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
        (start..).find(|&offset| !is_part(self.lexer.text.peek(offset))).unwrap_or(start)
    }

    fn written(&mut self, start: usize, end: usize) -> Note<40> {
        Note::of((start..end).map(|offset| self.lexer.text.peek(offset)))
    }
}
