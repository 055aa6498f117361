//! The part of the lexer that tells keywords, registered names and variables apart.

use super::{Lexer, Token};
use crate::{
    ErrorKind, Source,
    feature::WORDS,
    flash::Rom,
    number::Scalar,
    registry::{Class, is_name_byte},
};

impl<N: Scalar, S: Source> Lexer<'_, N, S> {
    /// Reads the longest keyword or registered name at the token's start, or else a variable.
    #[inline]
    pub(super) fn name(&mut self, first: u8, touches_variable: bool) -> Token {
        let first = first | 0x20;
        if self.continues_name(self.end) {
            let keyword = self.keyword(first);
            // No longer name can match where the keyword is followed by a break.
            if WORDS && (keyword.is_none() || self.continues_name(self.end)) && self.longer_word(first, None) {
                return Token::WORD;
            }
            if let Some(keyword) = keyword {
                return keyword;
            }
        }
        // The last letter of `ifa=bc=1` starts a statement; any other pair is an unknown name.
        if touches_variable && self.byte(self.end) != b'=' {
            self.fail_at_unknown_name();
        }
        self.index = first.wrapping_sub(b'a').into();
        Token::VARIABLE
    }

    #[inline(never)]
    fn continues_name(&mut self, offset: usize) -> bool {
        let byte = self.byte(offset);
        is_name_byte(byte.to_ascii_lowercase())
    }

    #[inline(never)]
    fn keyword(&mut self, first: u8) -> Option<Token> {
        let mut table = self.settings.dialect.keyword_table();
        while let Some([len, initial]) = table.array(0) {
            if initial == first {
                let mut name = table;
                name.skip(1);
                if let Some(end) = self.spelling(self.start, &mut name) {
                    self.end = end;
                    return Some(Token(name.peek()));
                }
            }
            table.skip(usize::from(len) + 2);
        }
        None
    }

    /// Where the text from `offset` on stops spelling `name`, if it spells all of it.
    /// A space in the name stands for any number of them.
    #[inline(never)]
    pub fn spelling(&mut self, mut offset: usize, name: &mut Rom<'_>) -> Option<usize> {
        loop {
            let wanted = name.peek();
            if cfg!(feature = "statement-syntax") && wanted == b' ' {
                crate::source::text::skip_blanks(self.source, &mut offset).ok()?;
            } else if !is_name_byte(wanted) {
                return Some(offset);
            } else if self.byte(offset).to_ascii_lowercase() == wanted {
                offset += 1;
            } else {
                return None;
            }
            name.skip(1);
        }
    }

    /// Looks for a registered name that is longer than the token, and makes the token that name.
    /// With `quoted`, looks for a word of that class whose name fills the quotes.
    #[inline(never)]
    fn longer_word(&mut self, first: u8, quoted: Option<Class>) -> bool {
        let (vocabulary, start) = (self.settings.vocabulary, self.start + usize::from(quoted.is_some()));
        let mut found = false;
        let mut is_ambiguous = false;
        for (index, entry) in vocabulary.entries() {
            let mut name = entry.descriptor;
            if name.peek() != first {
                continue;
            }
            let Some(end) = self.spelling(start, &mut name) else { continue };
            let (is_longer, is_as_long) = match quoted {
                Some(class) => {
                    let fills = end + 1 == self.end && entry.shape().class() == class;
                    (fills && !found, fills)
                }
                None => (end > self.end, end == self.end),
            };
            if is_longer {
                (self.index, self.end) = (index, self.end.max(end));
                (found, is_ambiguous) = (true, false);
            } else if is_as_long {
                is_ambiguous = found;
            }
        }
        if is_ambiguous {
            let name = self.excerpt(self.start, self.end);
            self.fail_with(ErrorKind::NameClash, format_args!("`{}` is registered twice", name.as_str()));
        }
        found
    }

    /// Makes the word that the current string names the current word.
    pub fn quoted_word(&mut self, class: Class, unknown: ErrorKind) {
        if self.token != Token::TEXT {
            return self.fail_with(ErrorKind::Syntax, "expected a name in quotes");
        }
        let first = self.byte(self.start + 1).to_ascii_lowercase();
        if !self.longer_word(first, Some(class)) {
            let name = self.excerpt(self.start + 1, self.end - 1);
            self.fail_with(unknown, format_args!("`{}`", name.as_str()));
        }
    }

    /// Reports the whole run of letters around the token.
    #[inline(never)]
    fn fail_at_unknown_name(&mut self) {
        while self.start > self.statement_start && self.continues_name(self.start - 1) {
            self.start -= 1;
        }
        while self.continues_name(self.end) {
            self.end += 1;
        }
        let kind = if self.start == self.statement_start {
            ErrorKind::UnknownStatement
        } else if self.byte(self.end) == b'(' {
            ErrorKind::UnknownFunction
        } else {
            ErrorKind::UnknownVariable
        };
        let name = self.excerpt(self.start, self.end);
        self.fail_with(kind, format_args!("`{}`", name.as_str()));
    }
}
