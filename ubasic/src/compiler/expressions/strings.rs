//! String variables and the classic dialect's string functions.

use super::Target;
use crate::{
    bytecode::{Builtin, Op, VARIABLES},
    compiler::{Compiler, Event, Operand, Token},
    feature::{Feature, Gated},
    host::code,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Whether an operator follows the current string, so that it is only the start of a value.
    pub fn starts_operation(&mut self) -> bool {
        let start = self.lexer.start;
        let next = self.lexer.advance();
        // In `print "x" +1` or `print "x" -1` the sign starts the next item, as it does without strings.
        let is_operation = match next {
            Token::PLUS if !self.grammar().is_numeric => self.is_at_string(),
            _ => self.grammar().is_numeric && (0x80..0xb0).contains(&next.0),
        };
        self.lexer.jump(start);
        is_operation
    }

    /// Whether the token after this one starts a string.
    fn is_at_string(&mut self) -> bool {
        while self.lexer.advance() == Token::OPEN {}
        match self.lexer.token {
            Token::TEXT | Token::STRING_VARIABLE => true,
            Token::WORD => self.word_gives_text(),
            token => (Token::LEFT.0..=Token::LOWER.0).contains(&token.0) || matches!(token, Token::CALL | Token::VPEEK),
        }
    }

    fn word_gives_text(&self) -> bool {
        let entry = self.lexer.settings.vocabulary.entry(self.lexer.index);
        entry.is_some_and(|entry| entry.shape().result() == code::TEXT)
    }

    pub fn text_expression(&mut self) {
        self.expression();
        self.require_text();
    }

    /// Takes a string variable and gives its number.
    pub fn string_variable(&mut self) -> u8 {
        if self.lexer.token == Token::STRING_VARIABLE && self.allows(Feature::Strings) {
            self.lexer.token = Token::VARIABLE;
        }
        self.variable()
    }

    /// Takes a string variable or an element. Its `variable` is the `b` of `LOAD_TEXT`.
    pub fn text_target(&mut self) -> Target {
        let (variable, offset) = (self.string_variable(), Gated::new(0));
        if self.lexer.token != Token::OPEN || self.grammar().is_numeric {
            return Target { variable: variable.wrapping_add(VARIABLES), index: Target::NO_INDEX, offset };
        }
        self.observe(Event::ArrayUsed(variable.wrapping_add(VARIABLES)));
        Target { variable, index: self.parenthesized_in_register(), offset }
    }

    /// Makes the string at `target` the value, in `home`.
    pub fn load_text(&mut self, target: Target, home: u8) {
        if target.is_element() {
            self.value = Operand(target.index);
            self.settle(home);
        }
        self.text_result(Builtin::LOAD_TEXT, home, target.variable);
    }

    /// Writes the text of the top temporary to `target`.
    pub fn store_text(&mut self, target: Target) {
        self.emit_builtin_with(Builtin::STORE_TEXT, [self.free.wrapping_sub(1), target.variable, target.index]);
    }

    pub fn string_primary(&mut self) {
        let home = self.free;
        if self.lexer.token == Token::STRING_VARIABLE {
            let target = self.text_target();
            return self.load_text(target, home);
        }
        self.allocate();
        self.emit_text(Op::TEXT, home);
        self.value = Operand::QUOTED;
    }

    pub fn string_function(&mut self) {
        // Whether each argument is a string, and whether the result is.
        let (builtin, b, takes, gives_text): (_, _, &[bool], _) = match self.lexer.token {
            Token::LEN => (Builtin::LENGTH, 0, &[true], false),
            Token::VAL => (Builtin::VALUE, 10, &[true], false),
            Token::ASC => (Builtin::BYTE, 0, &[true], false),
            Token::INSTR => (Builtin::FIND, 0, &[true, true], false),
            Token::LEFT => (Builtin::LEFT, 0, &[true, false], true),
            Token::RIGHT => (Builtin::RIGHT, 0, &[true, false], true),
            Token::MID => (Builtin::MIDDLE, 0, &[true, false, false], true),
            Token::CHR => (Builtin::CHARACTER, 0, &[false], true),
            Token::STR => (Builtin::SPELL, 10, &[false], true),
            Token::UPPER => (Builtin::CASE, 0, &[true], true),
            _ => (Builtin::CASE, 1, &[true], true),
        };
        let home = self.free;
        self.lexer.advance();
        for (position, &is_text) in takes.iter().enumerate() {
            if position == 0 {
                self.expect(Token::OPEN, "`(`")
            } else {
                self.expect(Token::COMMA, "`,`")
            }
            if is_text { self.text_expression() } else { self.expression_in_temporary() }
        }
        self.expect(Token::CLOSE, "`)`");
        if gives_text { self.text_result(builtin, home, b) } else { self.number_result(builtin, home, b) }
    }
}
