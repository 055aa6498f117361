//! The part of the lexer that tells keywords, registered names and variables apart.

use crate::{
    compiler::{Lexer, Role, Token},
    error::ErrorKind,
    feature::{EXTRAS, Feature, WORDS},
    number::Scalar,
    registry::{Class, Entry, Spelling, is_name_byte},
    source::Source,
};

const BARE_NAMES: bool = WORDS && Feature::BareNames.is_on();

/// Whether `byte` can be in a word, in either case.
fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || BARE_NAMES && is_name_byte(byte)
}

impl<N: Scalar, S: Source> Lexer<'_, N, S> {
    /// Reads the longest keyword or registered name at the token's start, or else a variable.
    pub(super) fn name(&mut self, first: u8) -> Token {
        self.index = (first | 0x20).wrapping_sub(b'a').into();
        let second = self.text.bump();
        if self.grammar().minds_case {
            return self.name_by_case(first);
        }
        if continues_name(second) { self.long_name(first | 0x20) } else { self.variable() }
    }

    /// A capital is a variable, and anything else must be a word.
    fn name_by_case(&mut self, first: u8) -> Token {
        if first.is_ascii_uppercase() {
            return self.variable();
        }
        let token = self.long_name(first);
        if matches!(token, Token::VARIABLE | Token::STRING_VARIABLE) {
            self.fail_at_name();
        }
        token
    }

    fn long_name(&mut self, first: u8) -> Token {
        let keyword = self.keyword(first);
        // No other name can match where a core keyword is followed by a break.
        if BARE_NAMES && (!keyword.is_core() || continues_name(self.text.byte)) && self.word(first, keyword) {
            return Token::WORD;
        }
        if keyword == Token::VARIABLE { self.variable() } else { keyword }
    }

    /// Two letters in a row that spell nothing are a mistake, unless the second starts a statement,
    /// as in `ifa=bc=1`.
    fn variable(&mut self) -> Token {
        if self.token == Token::VARIABLE && self.text.byte != b'=' {
            self.refuse_unknown_name();
        }
        if EXTRAS && self.text.byte == b'$' && self.grammar().dollar_ends_names {
            self.text.bump();
            return Token::STRING_VARIABLE;
        }
        Token::VARIABLE
    }

    /// Moves past the keyword and gives its token; or past one letter, and gives `VARIABLE`.
    fn keyword(&mut self, first: u8) -> Token {
        let mut table = self.settings.dialect.keyword_table();
        while let len @ 1.. = table.take() {
            let name = table;
            table.skip(len.into());
            let token = table.take();
            if name.peek() == first && self.spells(self.start, Spelling::plain(name)) {
                return Token(token);
            }
        }
        self.text.seek(self.start + 1);
        Token::VARIABLE
    }

    /// Moves from `offset` on over what spells `name`, and tells whether that is all of it.
    /// A space in the name stands for any number of them.
    pub fn spells(&mut self, offset: usize, mut name: Spelling<'_>) -> bool {
        let mut byte = self.text.seek(offset);
        loop {
            let wanted = name.take();
            if (cfg!(feature = "statement-syntax") || EXTRAS) && wanted == b' ' {
                byte = self.text.skip_blanks();
            } else if !is_name_byte(wanted) {
                return true;
            } else if byte == wanted || byte | 0x20 == wanted && wanted >= b'a' && !self.grammar().minds_case {
                byte = self.text.bump();
            } else {
                return false;
            }
        }
    }

    /// Looks for a registered name that beats `keyword`, and makes the token that name. A longer one
    /// does, and outside the core also one of the same length.
    fn word(&mut self, first: u8, keyword: Token) -> bool {
        let (mut end, mut matches) = (self.text.offset, 0u8);
        let gives_way = !keyword.is_core() && end > self.start + 1;
        for (index, entry) in self.settings.vocabulary.entries_for(first) {
            if Spelling::in_name(entry.descriptor.peek()) != first || !self.spells(self.start, entry.spelling()) {
                continue;
            }
            if self.text.offset > end
                || gives_way && self.text.offset == end && matches == 0 && self.takes_keyword(entry)
            {
                (self.index, end, matches) = (index, self.text.offset, 1);
                self.twin.set(None);
            } else if self.text.offset == end && matches > 0 && !self.pair_up(index, entry) {
                matches = 2;
            }
        }
        self.text.seek(end);
        if matches > 1 {
            self.fail_at_twins(0);
        }
        matches > 0
    }

    /// An enum's constant does so only where a value is wanted, and a function keeps its name before a parenthesis.
    #[inline]
    fn takes_keyword(&mut self, entry: Entry<'_>) -> bool {
        if entry.is_variant.get() != Some(true) {
            return entry.suits_state();
        }
        let (end, before) = (self.text.offset, self.token);
        let is_called = self.text.skip_blanks() == b'(';
        self.text.seek(end);
        let ends_value = matches!(
            before,
            Token::NUMBER | Token::VARIABLE | Token::TEXT | Token::STRING_VARIABLE | Token::CLOSE | Token::CLOSE_SQUARE
        );
        !(is_called || ends_value || before.ends_statement() || matches!(before, Token::THEN | Token::DO | Token::LOOP))
    }

    /// Keeps both words, if one is a statement and the other a variable that only expressions can hold.
    fn pair_up(&mut self, index: u16, entry: Entry<'_>) -> bool {
        let Some(first) = self.settings.vocabulary.entry(self.index).filter(|_| self.twin.get() == Some(None)) else {
            return false;
        };
        let (variable, statement) =
            if entry.shape().class() == Class::Syntax { (self.index, index) } else { (index, self.index) };
        self.index = variable;
        self.twin.set(Some(statement));
        first.shape().can_share_name(entry.shape())
    }

    /// Makes the word of `class` that the current string names the current word.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub fn quoted_word(&mut self, class: Class, unknown: ErrorKind) {
        if self.token != Token::TEXT {
            return self.fail_with(ErrorKind::Syntax, "expected a name in quotes");
        }
        self.transcribe_role(self.start, Role::QuotedWord);
        let (end, mut matches) = (self.text.offset, 0u8);
        for (index, entry) in self.settings.vocabulary.entries() {
            if self.spells(self.start + 1, entry.spelling()) && self.text.byte == b'"' && entry.shape().class() == class
            {
                (self.index, matches) = (index, matches << 1 | 1);
            }
        }
        self.text.seek(end);
        if matches == 0 {
            let name = self.excerpt(1);
            self.fail_with(unknown, format_args!("`{}`", name.as_str()));
        } else if matches > 1 {
            self.fail_at_twins(1);
        }
    }

    /// Even without the check of the whole registry, link order must not choose between two words.
    fn fail_at_twins(&mut self, quotes: usize) {
        let name = self.excerpt(quotes);
        self.fail_with(ErrorKind::NameClash, format_args!("`{}` is registered twice", name.as_str()));
    }

    /// If the token touches the variable before it, reports the whole run of letters.
    fn refuse_unknown_name(&mut self) {
        if !BARE_NAMES {
            if continues_name(self.text.peek(self.start.wrapping_sub(1))) {
                self.fail_with(ErrorKind::Syntax, "unknown word");
            }
            return;
        }
        let mut touches = false;
        while self.start > self.statement_start && continues_name(self.text.peek(self.start - 1)) {
            (self.start, touches) = (self.start - 1, true);
        }
        if !touches {
            return;
        }
        self.fail_at_name();
    }

    fn fail_at_name(&mut self) {
        while continues_name(self.text.byte) {
            self.text.bump();
        }
        let kind = if self.start == self.statement_start {
            ErrorKind::UnknownStatement
        } else if self.text.byte == b'(' {
            ErrorKind::UnknownFunction
        } else {
            ErrorKind::UnknownVariable
        };
        let name = self.excerpt(0);
        self.fail_with(kind, format_args!("`{}`", name.as_str()));
    }
}
