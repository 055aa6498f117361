//! `for` and `next`, and the `loop` of a `do`.

use crate::{
    bytecode::{ANY_VARIABLE, Builtin, Op},
    compiler::{Compiler, Event, Token},
    error::ErrorKind,
    feature::{EXTRAS, Feature},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn for_statement(&mut self) {
        self.lexer.advance();
        let variable = self.variable();
        let index = self.counter_index(variable);
        self.expect(Token::EQUAL, "`=`");
        self.expression();
        match index {
            Some(index) => self.emit_access(Op::STORE, index, variable, 0),
            None => self.move_to(variable),
        }
        let direction = self.lexer.token;
        if !matches!(direction, Token::TO | Token::DOWNTO) {
            self.lexer.fail(ErrorKind::ForWithoutTo);
        }
        if self.lexer.advance().ends_statement() && self.grammar().names_what_is_missing {
            self.lexer.fail(ErrorKind::ForWithoutTo);
        }
        self.expression();
        if let Some(index) = index {
            self.settle(index.saturating_add(1));
        }
        let limit = self.in_register();
        self.set_short(1);
        if self.lexer.eat(Token::STEP) {
            self.expression();
        }
        if direction == Token::DOWNTO {
            self.negate(self.free);
        }
        match index {
            Some(index) => {
                self.settle(index.saturating_add(2));
                self.emit_builtin(Builtin::FOR_ELEMENT, index, variable);
            }
            None => self.emit_with_value(Op::FOR, variable, limit),
        }
    }

    pub fn next_statement(&mut self) {
        if self.lexer.advance() != Token::VARIABLE {
            return self.emit(Op::NEXT, ANY_VARIABLE, 0);
        }
        let variable = self.variable();
        match self.counter_index(variable) {
            Some(index) => self.emit_builtin(Builtin::NEXT_ELEMENT, index, variable),
            None => self.emit(Op::NEXT, variable, 0),
        }
    }

    /// If the loop's variable is an element of `array`, takes its index into a new temporary.
    fn counter_index(&mut self, array: u8) -> Option<u8> {
        let is_element = EXTRAS && self.lexer.token == Token::OPEN && self.grammar().has_element_loops;
        (is_element && self.allows(Feature::ElementLoops)).then(|| {
            self.observe(Event::ArrayUsed(array));
            self.parenthesized_in_temporary()
        })
    }

    pub fn loop_statement(&mut self) {
        self.lexer.advance();
        let is_over = if !self.lexer.eat(Token::UNTIL) {
            self.observe(Event::BareLoop);
            self.temporary_with(0)
        } else {
            self.condition();
            if self.grammar().comparison_is_number() { self.in_register() } else { self.truth_of_test() }
        };
        self.emit_builtin(Builtin::LOOP, is_over, 0);
    }
}
