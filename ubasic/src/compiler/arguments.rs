//! The arguments of registered words, read as the word's pattern says. Each takes the next temporary.

use super::{Compiler, Event, Token, emit::Operand, statement::Target, words::Use};
use crate::{
    ErrorKind, Source,
    bytecode::{Builtin, Op},
    error::Ascii,
    feature::Feature,
    flash::Rom,
    number::Scalar,
    registry::{MOST_VARIABLE_PARAMETERS, code, is_name_byte},
};

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    /// Arguments between commas. `is_delimited` tells that nothing but arguments can follow.
    #[inline(always)]
    pub(super) fn argument_list(&mut self, word: &Use<'a>, mut needs_comma: bool, is_delimited: bool) {
        let (mut pattern, mut is_optional) = (word.shape.pattern, false);
        loop {
            is_optional |= pattern.eat(code::OPTIONAL);
            let parameter = pattern.take();
            if parameter == 0 {
                return;
            }
            loop {
                let token = self.lexer.token;
                let is_given = if needs_comma {
                    self.lexer.eat(Token::COMMA)
                } else if is_optional && !is_delimited {
                    // In `level - 1`, the sign is an operator.
                    token.starts_value()
                } else {
                    !token.ends_statement() && token != Token::CLOSE
                };
                if !is_given {
                    if !is_optional {
                        self.misuse(word, ErrorKind::WrongArguments, "needs more arguments");
                    }
                    return;
                }
                self.argument(word, parameter);
                needs_comma = true;
                if pattern.peek() != code::REPEATED {
                    break;
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn argument(&mut self, word: &Use<'_>, parameter: u8) {
        let is_text = self.lexer.token == Token::TEXT;
        match parameter {
            code::NUMBER if is_text => self.wrong_type(word, "a number, not a string"),
            code::NUMBER => self.expression_in_temporary(),
            code::LETTER => self.letter_argument(word),
            code::TEXT if self.allows(Feature::StringArguments) => self.text_argument(word),
            code::LINE if self.allows(Feature::Events) => self.line_argument(),
            _ if self.allows(Feature::Arrays) => self.array_argument(word, parameter),
            _ => {}
        }
    }

    #[inline(always)]
    fn wrong_type(&mut self, word: &Use<'_>, wanted: &str) {
        let name = Ascii(word.entry.name());
        self.lexer.fail_with(ErrorKind::WrongArguments, format_args!("here `{name}` takes {wanted}"));
    }

    fn text_argument(&mut self, word: &Use<'_>) {
        if self.lexer.token != Token::TEXT {
            return self.wrong_type(word, "a string");
        }
        let register = self.allocate();
        self.emit_text(Op::TEXT, register);
    }

    /// A letter, bare or in quotes.
    fn letter_argument(&mut self, word: &Use<'_>) {
        let (start, end) = (self.lexer.start, self.lexer.end);
        let letter = match self.lexer.token {
            Token::VARIABLE => self.lexer.byte(start),
            Token::TEXT if end - start == 3 => self.lexer.byte(start + 1),
            _ => return self.wrong_type(word, "one letter"),
        };
        self.lexer.advance();
        self.in_register(Operand::short((letter | 0x20).into()));
    }

    /// The name of an array, with or without `()`.
    fn array_argument(&mut self, word: &Use<'_>, parameter: u8) {
        if parameter != code::array_of(N::KIND) {
            self.wrong_type(word, "an array of another number type than the script's");
        } else if self.lexer.token != Token::VARIABLE {
            self.wrong_type(word, "the name of an array");
        }
        let array = self.variable();
        self.observe(Event::ArrayUsed(array));
        if self.lexer.eat(Token::OPEN) && !self.lexer.eat(Token::CLOSE) {
            self.wrong_type(word, "a whole array, not an element");
        }
        self.in_register(Operand::short(array.into()));
    }

    fn line_argument(&mut self) {
        let home = self.free;
        let line = self.expression();
        if let Some(label) = self.constant_label(line, true) {
            // Never run: it is there so that linking reports a line that does not exist.
            let over = self.emit_forward_jump();
            self.emit_line(Op::JUMP_LINE, label);
            self.land(over);
        }
        self.settle(home, line);
        self.emit_computed(Builtin::HANDLER, Operand::Register(home));
    }

    /// A statement with syntax of its own.
    #[inline(never)]
    pub(super) fn host_syntax(&mut self, word: &Use<'a>) {
        let mut pattern = word.shape.pattern;
        let mut written = [None; MOST_VARIABLE_PARAMETERS];
        let mut vacancies = written.iter_mut();
        self.lexer.advance();
        while pattern.peek() != 0 && self.lexer.failure.is_none() {
            if !pattern.peek().is_ascii_uppercase() && !matches!(pattern.peek(), code::GROUP | code::GROUP_END) {
                self.literal_syntax(&mut pattern);
                continue;
            }
            match pattern.take() {
                code::GROUP => self.optional_group(&mut pattern),
                code::GROUP_END => {}
                _ if self.lexer.token.ends_statement() => {
                    self.misuse(word, ErrorKind::WrongArguments, "needs more arguments");
                }
                code::VARIABLE => {
                    let argument = self.variable_argument(word);
                    vacancies.next().into_iter().for_each(|vacancy| *vacancy = Some(argument));
                }
                parameter => {
                    self.awaited.set(Some(pattern));
                    self.argument(word, parameter);
                    self.awaited.set(None);
                }
            }
        }
        if self.lexer.token == Token::COMMA {
            self.misuse(word, ErrorKind::WrongArguments, "has too many arguments");
        }
        self.emit_call(word);
        for (target, value) in written.into_iter().flatten() {
            self.assign(target, Operand::Register(value));
        }
    }

    /// A variable takes two registers: the index, if it is an element, and the value, which is
    /// copied back after the call.
    fn variable_argument(&mut self, word: &Use<'_>) -> (Target<N>, u8) {
        if self.lexer.token != Token::VARIABLE {
            self.wrong_type(word, "a variable");
        }
        let home = self.free;
        let mut target = self.target();
        self.settle(home, target.index.unwrap_or(Operand::short(0)));
        let value = self.allocate();
        target.index = target.index.and(Some(Operand::Register(home)));
        match target.index {
            Some(index) => self.emit_with(Op::LOAD, value, target.variable, index),
            None => self.move_to(value, Operand::Register(target.variable)),
        }
        (target, value)
    }

    /// A group takes one register that tells whether it is given, and then those of its parameters.
    fn optional_group(&mut self, pattern: &mut Rom<'_>) {
        let is_given = match pattern.peek() {
            b'A'..=b'Z' => {
                let mut after = *pattern;
                after.skip_past(code::GROUP_END);
                !self.lexer.token.ends_statement() && self.end_of_literal(&mut after).is_none()
            }
            _ => self.end_of_literal(&mut { *pattern }).is_some(),
        };
        self.in_register(Operand::short(is_given.into()));
        if !is_given {
            for parameter in pattern.until(code::GROUP_END).filter(u8::is_ascii_uppercase) {
                for _ in 0..=u8::from(parameter == code::VARIABLE) {
                    self.allocate();
                }
            }
            pattern.skip_past(code::GROUP_END);
        }
    }

    fn literal_syntax(&mut self, pattern: &mut Rom<'_>) {
        let wanted = *pattern;
        match self.end_of_literal(pattern) {
            Some(end) => self.lexer.jump(end),
            None => {
                let is_word = is_name_byte(wanted.peek());
                let text = wanted.until(0).take_while(move |&byte| !is_word || is_name_byte(byte) || byte == b' ');
                let text = Ascii(text.take(if is_word { usize::MAX } else { 1 }));
                self.lexer.fail_with(ErrorKind::Syntax, format_args!("expected `{text}`"));
            }
        }
    }

    /// Where the words or the symbol at the head of `pattern` end, if they start at the current token.
    fn end_of_literal(&mut self, pattern: &mut Rom<'_>) -> Option<usize> {
        while pattern.eat(code::GROUP) || pattern.eat(code::GROUP_END) {}
        let start = self.lexer.start;
        match pattern.peek() {
            0 | b'A'..=b'Z' => None,
            first if is_name_byte(first) => self.lexer.spelling(start, pattern),
            _ => (self.lexer.byte(start) == pattern.take()).then_some(start + 1),
        }
    }

    /// Whether the statement's next keyword starts here. It wins over an operator: `order` is no `or`.
    #[inline(always)]
    pub(super) fn at_awaited_word(&mut self) -> bool {
        let Some(Some(mut pattern)) = self.awaited.get() else { return false };
        let is_word = self.lexer.byte(self.lexer.start).is_ascii_alphabetic();
        is_word && self.end_of_literal(&mut pattern).is_some()
    }
}
