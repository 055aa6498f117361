//! Uses of registered words: functions, statements and host variables.

mod arguments;
mod clashes;
mod syntax;

use super::{Compiler, Operand, Token};
use crate::{
    bytecode::{Builtin, Op},
    error::{Ascii, ErrorKind},
    feature::{DETAILS, Feature, Gated, QUOTED_NAMES},
    flash::Rom,
    host::code,
    number::Scalar,
    registry::{Class, Shape},
    source::Source,
};

/// A word that is being compiled, as far as messages need it: its descriptor, and where its name is.
#[derive(Clone, Copy)]
pub(crate) struct Mention<'a>(Gated<(Rom<'a>, usize), { DETAILS as usize }>);

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    /// A bare name, `call`, `vpeek` or `vpoke`, with all that belongs to it.
    pub fn word(&mut self, is_statement: bool) {
        let is_quoted = !Feature::BareNames.is_on() || QUOTED_NAMES && self.lexer.token != Token::WORD;
        if is_quoted {
            self.quoted_name();
        }
        let twin = self.lexer.twin.get().flatten().filter(|_| is_statement && !is_quoted);
        let (index, home) = (twin.unwrap_or(self.lexer.index), self.free);
        let Some(entry) = self.lexer.settings.vocabulary.entry(index) else { return };
        let (word, shape) = (Mention(Gated::new((entry.descriptor, self.lexer.start))), entry.shape());
        if !entry.suits_state() {
            self.misuse(word, ErrorKind::WrongState, "takes another state than the interpreter was given");
        }
        if !is_statement && (shape.result() == code::NOTHING || shape.class() == Class::Syntax) {
            self.misuse(word, ErrorKind::WrongArguments, "gives no value");
        }
        self.descend();
        self.lexer.advance();
        match shape.class() {
            Class::Variable if self.allows(Feature::HostVariables) => {
                self.host_variable(word, shape, is_quoted, is_statement)
            }
            Class::Function if self.allows(Feature::Call) => self.host_function(word, shape, is_quoted, is_statement),
            Class::Syntax if cfg!(feature = "statement-syntax") && self.allows(Feature::Call) => {
                let written = self.host_syntax(word, shape.pattern());
                let top = self.free;
                self.emit_call(index, home);
                self.free = top.max(self.free);
                self.write_back(written, home);
                return self.ascend();
            }
            _ => {}
        }
        self.emit_call(index, home);
        if Feature::Strings.is_on() && shape.result() == code::TEXT && self.allows(Feature::Strings) {
            self.value = Operand::TEXT;
            if is_statement && shape.class() == Class::Function {
                // A text that nothing uses would pass for a later argument.
                self.emit_builtin(Builtin::LENGTH, home, 0);
            }
        }
        self.ascend();
    }

    #[cfg_attr(target_arch = "avr", inline(never))]
    fn quoted_name(&mut self) {
        let is_call = !Feature::HostVariables.is_on() || self.lexer.token == Token::CALL;
        self.lexer.advance();
        self.expect(Token::OPEN, "`(`");
        if is_call {
            self.lexer.quoted_word(Class::Function, ErrorKind::UnknownFunction);
        } else {
            self.lexer.quoted_word(Class::Variable, ErrorKind::UnknownHostVariable);
        }
    }

    /// Reports an error at the word's name.
    pub fn misuse(&mut self, word: Mention<'_>, kind: ErrorKind, complaint: &str) {
        match word.0.get() {
            Some((name, start)) => {
                self.lexer.fail_at(start, kind, format_args!("`{}` {complaint}", Ascii(name.until(b':'))))
            }
            None => self.lexer.fail(kind),
        }
    }

    /// Reports an error at the current argument.
    pub fn wrong_type(&mut self, word: Mention<'_>, wanted: &str) {
        let kind = ErrorKind::WrongArguments;
        match word.0.get() {
            Some((name, _)) => {
                self.lexer.fail_with(kind, format_args!("here `{}` takes {wanted}", Ascii(name.until(b':'))))
            }
            None => self.lexer.fail(kind),
        }
    }

    fn host_variable(&mut self, word: Mention<'_>, shape: Shape<'_>, is_quoted: bool, is_written: bool) {
        if shape.kind() == if is_written { code::READ_ONLY } else { code::WRITE_ONLY } {
            self.misuse(word, ErrorKind::AccessDenied, if is_written { "is read-only" } else { "is write-only" });
        }
        let is_indexed = shape.pattern().peek() != 0;
        let (opener, closer) = match self.lexer.token {
            _ if is_quoted => (Token::COMMA, Token::CLOSE),
            Token::OPEN => (Token::OPEN, Token::CLOSE),
            _ => (Token::OPEN_SQUARE, Token::CLOSE_SQUARE),
        };
        if self.lexer.eat(opener) != is_indexed {
            self.misuse(word, ErrorKind::WrongArguments, if is_indexed { "needs an index" } else { "takes no index" });
        }
        if is_indexed {
            self.argument(word, code::NUMBER);
        }
        if is_indexed || is_quoted {
            self.expect(closer, "a closing bracket");
        }
        if is_written {
            self.expect(Token::EQUAL, "`=`");
            self.argument(word, shape.result());
        }
    }

    fn host_function(&mut self, word: Mention<'_>, shape: Shape<'_>, is_quoted: bool, is_statement: bool) {
        let is_enclosed =
            is_quoted || self.lexer.token == Token::OPEN && (!is_statement || self.encloses_rest_of_statement());
        if is_enclosed && !is_quoted {
            self.lexer.advance();
        }
        let is_delimited = is_enclosed || is_statement;
        self.argument_list(word, shape.pattern(), is_quoted, is_delimited);
        if is_delimited && (self.lexer.token == Token::COMMA || !is_quoted && self.lexer.token.starts_value()) {
            self.misuse(word, ErrorKind::WrongArguments, "has too many arguments");
        }
        if is_enclosed {
            self.expect(Token::CLOSE, "`)`");
        }
    }

    /// Tells `beep(440, 10)` from `beep (400 + 40) * 2, 10`.
    fn encloses_rest_of_statement(&mut self) -> bool {
        let (start, mut depth) = (self.lexer.start, 1u8);
        while depth != 0 && !self.lexer.token.ends_statement() {
            match self.lexer.advance() {
                Token::OPEN => depth = depth.wrapping_add(1),
                Token::CLOSE => depth -= 1,
                _ => {}
            }
        }
        let encloses = depth != 0 || self.lexer.advance().ends_statement();
        self.lexer.jump(start);
        encloses
    }

    /// Emits the call, with the temporaries from `home` on as its arguments.
    pub fn emit_call(&mut self, index: u16, home: u8) {
        self.emit(Op::CALL, home, self.free.wrapping_sub(home));
        self.set_cd(index);
        self.result_in(home);
    }

    /// Whether the current word is a whole value, with no arguments or index after it.
    pub fn word_stands_alone(&mut self) -> bool {
        let entry = self.lexer.settings.vocabulary.entry(self.lexer.index);
        entry.is_some_and(|entry| entry.shape().pattern().peek() == 0)
    }
}
