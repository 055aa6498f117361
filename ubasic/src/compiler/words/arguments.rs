//! The arguments of registered words. Each takes the next temporary.

use super::Mention;
use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Event, Operand, Role, Token},
    error::ErrorKind,
    feature::{Feature, LETTERS},
    flash::Rom,
    host::code,
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    /// Arguments between commas. `is_delimited` tells that nothing but arguments can follow.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn argument_list(
        &mut self,
        word: Mention<'_>,
        mut pattern: Rom<'_>,
        mut needs_comma: bool,
        is_delimited: bool,
    ) {
        let mut is_optional = false;
        loop {
            let mut after = pattern;
            let parameter = after.take();
            match parameter {
                0 => return,
                code::OPTIONAL => is_optional = true,
                _ if self.has_argument(needs_comma, is_optional && !is_delimited) => {
                    self.argument(word, parameter);
                    needs_comma = true;
                }
                _ if is_optional => return,
                _ => return self.misuse(word, ErrorKind::WrongArguments, "needs more arguments"),
            }
            if !Feature::SpecialArguments.is_on() || after.peek() != code::REPEATED {
                pattern = after;
            }
        }
    }

    fn has_argument(&mut self, needs_comma: bool, may_be_operator: bool) -> bool {
        let token = self.lexer.token;
        match (needs_comma, may_be_operator) {
            (true, _) => self.lexer.eat(Token::COMMA),
            // In `level - 1`, the sign starts no optional argument.
            (false, true) => token.starts_value(),
            (false, false) => !token.ends_statement() && token != Token::CLOSE,
        }
    }

    #[inline]
    pub fn argument(&mut self, word: Mention<'_>, parameter: u8) {
        match parameter {
            code::TEXT if Feature::StringArguments.is_on() => self.text_argument(word),
            code::EITHER if Feature::Strings.is_on() => self.either_argument(),
            code::LINE if Feature::Events.is_on() => self.line_argument(),
            code::LETTER if LETTERS => self.letter_argument(word),
            _ if Feature::SpecialArguments.is_on() && parameter != code::NUMBER => self.array_argument(word, parameter),
            code::NUMBER if Feature::Strings.is_on() => self.number_argument(word),
            _ if self.lexer.token == Token::TEXT => self.wrong_type(word, "a number, not a string"),
            _ => self.expression_in_temporary(),
        }
    }

    fn number_argument(&mut self, word: Mention<'_>) {
        let (home, start) = (self.free, self.lexer.start);
        self.expression();
        if self.value.is_text()
            && !(self.value == Operand::QUOTED && self.grammar().letter_is_number)
            && !self.lexer.has_failed()
        {
            self.lexer.start = start;
            self.wrong_type(word, "a number, not a string");
        }
        self.settle(home);
    }

    fn either_argument(&mut self) {
        let home = self.free;
        self.allows(Feature::Strings);
        self.expression();
        if !self.value.is_text() {
            self.settle(home);
        }
    }

    fn text_argument(&mut self, word: Mention<'_>) {
        if Feature::Strings.is_on() && (self.lexer.token != Token::TEXT || self.starts_operation()) {
            let start = self.lexer.start;
            self.expression();
            if !self.value.is_text() && !self.lexer.has_failed() {
                self.lexer.start = start;
                self.wrong_type(word, "a string");
            }
        } else if self.lexer.token != Token::TEXT {
            self.wrong_type(word, "a string");
        } else if self.allows(Feature::StringArguments) {
            let register = self.allocate();
            self.emit_text(Op::TEXT, register);
        }
    }

    /// A letter, bare or in quotes.
    fn letter_argument(&mut self, word: Mention<'_>) {
        let (start, end) = (self.lexer.start, self.lexer.text.offset);
        let letter = match self.lexer.token {
            Token::VARIABLE => start,
            Token::TEXT if end - start == 3 => start + 1,
            _ => return self.wrong_type(word, "one letter"),
        };
        self.lexer.transcribe_role(start, Role::Letter);
        let letter = self.lexer.text.peek(letter).to_ascii_lowercase();
        self.temporary_with(letter.into());
        self.lexer.advance();
    }

    /// The name of an array, with or without `()`.
    fn array_argument(&mut self, word: Mention<'_>, parameter: u8) {
        if !self.allows(Feature::Arrays) {
            return;
        } else if parameter != code::array_of(N::KIND) {
            self.wrong_type(word, "an array of another number type than the script's");
        } else if self.lexer.token != Token::VARIABLE {
            self.wrong_type(word, "the name of an array");
        }
        let array = self.variable();
        self.observe(Event::ArrayUsed(array));
        if self.lexer.eat(Token::OPEN) && !self.lexer.eat(Token::CLOSE) {
            self.wrong_type(word, "a whole array, not an element");
        }
        self.temporary_with(array.into());
    }

    fn line_argument(&mut self) {
        self.allows(Feature::Events);
        self.line_operand(Builtin::HANDLER);
    }

    /// Compiles a line number into the next temporary, for a builtin that remembers the line.
    pub fn line_operand(&mut self, builtin: Builtin) {
        let home = self.free;
        self.line_expression();
        if let Some(label) = self.constant_label(true) {
            // Never run: it is there so that linking reports a line that does not exist.
            let over = self.emit_forward_jump();
            self.emit_address(Op::JUMP_LINE, label as usize);
            self.land(over);
        }
        self.settle(home);
        self.emit_computed(builtin);
    }
}
