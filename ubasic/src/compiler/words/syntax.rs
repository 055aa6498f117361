//! Registered statements with syntax of their own.

use super::Mention;
use crate::{
    bytecode::Op,
    compiler::{
        Compiler, Operand, Token,
        expressions::{Place, Target},
    },
    error::{Ascii, ErrorKind},
    feature::{EXTERNAL_WORDS, Feature, SMALL_CHIP},
    flash::Rom,
    host::code,
    number::Scalar,
    registry::{MOST_VARIABLE_PARAMETERS, Spelling, is_name_byte},
    source::Source,
};

/// Whether a statement can have optional parts, and variables to write to.
const SPECIAL: bool = Feature::SpecialArguments.is_on();

/// Whether a pattern can have blanks around its parameters, as that of an external word may, here or in a manifest.
const HAS_BLANKS: bool = EXTERNAL_WORDS || !SMALL_CHIP;

/// What a statement writes to.
#[derive(Default)]
pub(crate) struct Written {
    /// Each variable, and the register of its new value.
    variables: [Option<(Target, u8)>; MOST_VARIABLE_PARAMETERS * SPECIAL as usize],
    /// What takes the result.
    receiver: Option<Place>,
}

/// The keywords, or the one symbol, that `pattern` starts with.
fn literal(mut pattern: Rom<'_>) -> impl Iterator<Item = u8> + Clone {
    (0..literal_len(pattern)).map(move |_| pattern.take())
}

fn literal_len(mut pattern: Rom<'_>) -> usize {
    let mut len = 0;
    while let byte = pattern.take()
        && (is_name_byte(byte) || byte == b' ' && len > 0)
    {
        len += 1;
    }
    len.max(1)
}

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    /// Compiles the arguments.
    pub fn host_syntax(&mut self, word: Mention<'_>, mut pattern: Rom<'a>) -> Written {
        let mut written = Written::default();
        let mut vacancies = written.variables.iter_mut();
        while !self.lexer.has_failed() {
            let here = pattern;
            match pattern.take() {
                0 => break,
                code::GROUP if SPECIAL => pattern = self.optional_group(pattern),
                code::GROUP_END if SPECIAL => {}
                b' ' if HAS_BLANKS => {}
                b'A'..=b'Z' if self.lexer.token.ends_statement() => {
                    self.misuse(word, ErrorKind::WrongArguments, "needs more arguments")
                }
                code::RECEIVER if Feature::Strings.is_on() => written.receiver = Some(self.receiver()),
                code::VARIABLE if SPECIAL => {
                    let argument = self.variable_argument(word);
                    if let Some(vacancy) = vacancies.next() {
                        *vacancy = Some(argument);
                    }
                }
                parameter @ b'A'..=b'Z' => {
                    self.awaited.set(Some(pattern));
                    self.argument(word, parameter);
                    self.awaited.set(None);
                }
                _ => pattern = self.take_literal(here),
            }
        }
        if self.lexer.token == Token::COMMA {
            self.misuse(word, ErrorKind::WrongArguments, "has too many arguments");
        }
        written
    }

    pub fn write_back(&mut self, written: Written, home: u8) {
        if let Some(place) = written.receiver.filter(|_| Feature::Strings.is_on()) {
            self.store_place(place, home);
        }
        for (target, value) in written.variables.into_iter().flatten() {
            self.value = Operand(value);
            self.assign(target);
        }
    }

    /// A variable takes two registers: the index, if it is an element, and the value, which is
    /// copied back after the call.
    fn variable_argument(&mut self, word: Mention<'_>) -> (Target, u8) {
        if self.lexer.token != Token::VARIABLE {
            self.wrong_type(word, "a variable");
        }
        let home = self.free;
        let mut target = self.target();
        if target.is_element() {
            target.index = home;
            self.settle(home);
            let value = self.allocate();
            self.emit_access(Op::LOAD, value, target.variable, target.offset.get().unwrap_or(0));
            self.value = Operand(value);
        } else {
            self.allocate();
            self.value = Operand(target.variable);
            self.settle(self.free);
        }
        (target, self.value.0)
    }

    /// A group takes one register that tells whether it is given, and then those of its parameters.
    /// Gives the rest of the pattern.
    fn optional_group(&mut self, mut pattern: Rom<'a>) -> Rom<'a> {
        let is_given = match pattern.peek() {
            b'A'..=b'Z' => {
                !self.lexer.token.ends_statement() && self.end_of_literal(pattern.past(code::GROUP_END)).is_none()
            }
            _ => self.end_of_literal(pattern).is_some(),
        };
        self.temporary_with(is_given.into());
        while !is_given && !matches!(pattern.peek(), 0 | code::GROUP_END) {
            let skipped = pattern.take();
            for _ in 0..u8::from(skipped.is_ascii_uppercase()) + u8::from(skipped == code::VARIABLE) {
                self.allocate();
            }
        }
        pattern
    }

    /// Takes the keywords or the symbol that `pattern` starts with, and gives the rest of it.
    fn take_literal(&mut self, mut pattern: Rom<'a>) -> Rom<'a> {
        match self.end_of_literal(pattern) {
            Some(end) => {
                self.lexer.transcribe(None, end);
                self.lexer.jump(end);
            }
            None => self.lexer.fail_with(
                ErrorKind::Syntax,
                core::fmt::from_fn(|formatter| write!(formatter, "expected `{}`", Ascii(literal(pattern)))),
            ),
        }
        pattern.skip(literal_len(pattern));
        pattern
    }

    /// Where the keywords or the symbol that `pattern` starts with end, if they start at the current token.
    fn end_of_literal(&mut self, mut pattern: Rom<'_>) -> Option<usize> {
        while SPECIAL && (pattern.eat(code::GROUP) || pattern.eat(code::GROUP_END)) || HAS_BLANKS && pattern.eat(b' ') {
        }
        let (start, token_end) = (self.lexer.start, self.lexer.text.offset);
        let end = match pattern.peek() {
            0 | b'A'..=b'Z' => None,
            first if is_name_byte(first) => {
                self.lexer.spells(start, Spelling::plain(pattern)).then_some(self.lexer.text.offset)
            }
            symbol => (self.lexer.text.peek(start) == symbol).then_some(start + 1),
        };
        self.lexer.text.seek(token_end);
        end
    }

    /// Whether the statement's next keyword starts here. It wins over an operator: `order` is no `or`.
    pub fn at_awaited_word(&mut self) -> bool {
        let Some(Some(mut pattern)) = self.awaited.get() else { return false };
        while self.end_of_literal(pattern).is_none() {
            if !SPECIAL {
                return false;
            }
            pattern.eat(code::GROUP_END);
            if !pattern.eat(code::GROUP) {
                return false;
            }
            pattern = pattern.past(code::GROUP_END);
        }
        true
    }
}
