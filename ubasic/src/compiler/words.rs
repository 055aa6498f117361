//! Uses of registered words: functions, statements and host variables.

use super::{Compiler, Token, emit::Operand};
use crate::{
    ErrorKind, Source,
    bytecode::Op,
    error::Ascii,
    feature::Feature,
    number::Scalar,
    registry::{Class, Entry, Shape, code},
};

/// A word that is being compiled.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    index: u16,
    /// Where its name is in the source.
    start: usize,
    /// Whether it is named in quotes, by `call`, `vpeek` or `vpoke`.
    is_quoted: bool,
    /// The register of its first argument, and of its result.
    pub home: u8,
    pub entry: Entry<'a>,
    pub shape: Shape<'a>,
}

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    #[inline(always)]
    pub(super) fn word_value(&mut self) -> Operand<N> {
        let home = self.free;
        self.word(false);
        Operand::Register(home)
    }

    #[inline(always)]
    pub(super) fn word_statement(&mut self) {
        self.word(true);
    }

    #[inline(never)]
    fn word(&mut self, is_statement: bool) {
        self.descend();
        if let Some(word) = self.word_name() {
            if !is_statement && word.shape.result == code::NOTHING {
                self.misuse(&word, ErrorKind::WrongArguments, "gives no value");
            }
            match word.shape.class() {
                Class::Variable if self.allows(Feature::HostVariables) => self.host_variable(&word, is_statement),
                Class::Function if self.allows(Feature::Call) => self.host_function(&word, is_statement),
                Class::Syntax if cfg!(feature = "statement-syntax") && self.allows(Feature::Call) => {
                    self.host_syntax(&word);
                }
                _ => self.lexer.fail(ErrorKind::FeatureOff),
            }
        }
        self.ascend();
    }

    /// Takes the name, bare or quoted.
    #[inline(always)]
    fn word_name(&mut self) -> Option<Use<'a>> {
        let keyword = self.lexer.token;
        let is_quoted = keyword != Token::WORD;
        if is_quoted {
            self.lexer.advance();
            self.expect(Token::OPEN, "`(`");
            if keyword == Token::CALL {
                self.lexer.quoted_word(Class::Function, ErrorKind::UnknownFunction);
            } else {
                self.lexer.quoted_word(Class::Variable, ErrorKind::UnknownHostVariable);
            }
        }
        let (index, start) = (self.lexer.index, self.lexer.start);
        let entry = self.lexer.settings.vocabulary.entry(index)?;
        let word = Use { index, start, is_quoted, home: self.free, entry, shape: entry.shape() };
        if !entry.suits_state {
            self.misuse(&word, ErrorKind::WrongState, "takes another state than the interpreter was given");
        }
        // A statement with syntax of its own reads on from the text, not from the next token.
        if !(cfg!(feature = "statement-syntax") && word.shape.class() == Class::Syntax) {
            self.lexer.advance();
        }
        Some(word)
    }

    #[inline(always)]
    pub(super) fn misuse(&mut self, word: &Use<'_>, kind: ErrorKind, complaint: &str) {
        self.lexer.fail_at(word.start, kind, format_args!("`{}` {complaint}", Ascii(word.entry.name())));
    }

    #[inline(always)]
    fn host_variable(&mut self, word: &Use<'a>, is_written: bool) {
        if word.shape.kind == if is_written { code::READ_ONLY } else { code::WRITE_ONLY } {
            self.misuse(word, ErrorKind::AccessDenied, if is_written { "is read-only" } else { "is write-only" });
        }
        let is_indexed = word.shape.pattern.peek() != 0;
        let (opener, closer) = match self.lexer.token {
            _ if word.is_quoted => (Token::COMMA, Token::CLOSE),
            Token::OPEN => (Token::OPEN, Token::CLOSE),
            _ => (Token::OPEN_SQUARE, Token::CLOSE_SQUARE),
        };
        if self.lexer.eat(opener) != is_indexed {
            self.misuse(word, ErrorKind::WrongArguments, if is_indexed { "needs an index" } else { "takes no index" });
        }
        if is_indexed {
            self.argument(word, code::NUMBER);
        }
        if is_indexed || word.is_quoted {
            self.expect(closer, "a closing bracket");
        }
        if is_written {
            self.expect(Token::EQUAL, "`=`");
            self.argument(word, word.shape.result);
        }
        self.emit_call(word);
    }

    #[inline(always)]
    fn host_function(&mut self, word: &Use<'a>, is_statement: bool) {
        let is_enclosed = word.is_quoted
            || self.lexer.token == Token::OPEN && (!is_statement || self.encloses_rest_of_statement());
        if is_enclosed && !word.is_quoted {
            self.lexer.advance();
        }
        let is_delimited = is_enclosed || is_statement;
        self.argument_list(word, word.is_quoted, is_delimited);
        if is_delimited && (self.lexer.token == Token::COMMA || self.lexer.token.starts_value()) {
            self.misuse(word, ErrorKind::WrongArguments, "has too many arguments");
        }
        if is_enclosed {
            self.expect(Token::CLOSE, "`)`");
        }
        self.emit_call(word);
    }

    /// Tells `beep(440, 10)` from `beep (400 + 40) * 2, 10`.
    #[inline(never)]
    fn encloses_rest_of_statement(&mut self) -> bool {
        let (start, mut depth) = (self.lexer.start, 0i16);
        loop {
            depth += i16::from(self.lexer.token == Token::OPEN) - i16::from(self.lexer.token == Token::CLOSE);
            self.lexer.advance();
            if depth == 0 || self.lexer.token.ends_statement() {
                break;
            }
        }
        let encloses = self.lexer.token.ends_statement();
        self.lexer.jump(start);
        encloses
    }

    /// Emits the call, with the temporaries from the word's home on as its arguments.
    #[inline(never)]
    pub(super) fn emit_call(&mut self, word: &Use<'_>) {
        self.emit(Op::CALL, word.home, self.free.wrapping_sub(word.home), word.index);
        self.free = word.home;
        self.allocate();
    }

    /// Whether the current word is a whole value, with no arguments or index after it.
    pub(super) fn word_stands_alone(&mut self) -> bool {
        let entry = self.lexer.settings.vocabulary.entry(self.lexer.index);
        entry.is_some_and(|entry| entry.shape().pattern.peek() == 0)
    }
}
