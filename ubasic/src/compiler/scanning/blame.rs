//! Names the whole word that a mistake is in.
//!
//! Words need no blanks between them, so `total` reads as `to`, `t`, `a`, `l`, and the parser fails at
//! a piece of it. Its author has written one word, and that is what the message must speak of.

use core::ops::Range;

use crate::{
    compiler::{Lexer, Token},
    error::{Detail, ErrorKind, Note},
    number::Scalar,
    source::Source,
};

/// Whether a word that was cut up could lead to this.
fn may_be_misread(kind: ErrorKind) -> bool {
    use ErrorKind::*;
    is_misuse(kind)
        || matches!(kind, Syntax | UnknownStatement | UnknownFunction | UnknownVariable | WrongDataType | OnlyAtPrompt)
        || matches!(kind, ForWithoutTo | ShortIfWithElse | MissingEquals | MissingParenthesis)
}

fn is_misuse(kind: ErrorKind) -> bool {
    use ErrorKind::*;
    matches!(kind, WrongArguments | AccessDenied | WrongState | FeatureOff)
}

/// How a stretch of letters and digits reads.
struct Reading {
    /// Where its first token ends.
    first_end: usize,
    /// Whether it is a keyword and one more token, as in `printhalf`, and so may well be meant as two.
    is_keyword_and_more: bool,
    is_keyword: bool,
}

impl<N: Scalar, S: Source> Lexer<'_, N, S> {
    /// Rewords the mistake that the line has.
    pub fn blame_whole_word(&mut self) {
        let Some(kind) = self.text.failure.filter(|&kind| may_be_misread(kind)) else { return };
        let (mistake, detail) = (self.start, self.detail);
        (self.text.failure, self.detail) = (None, Detail::NONE);
        let blamed = self.blame(kind, mistake).or_else(|| {
            // `print sin(1)` prints `s`, and then finds fault with the argument of `in`.
            let callee = is_misuse(kind).then(|| self.callee(mistake))??;
            let word = self.word_at(callee)?;
            (!self.reading_of(word)?.is_keyword).then(|| self.blame(kind, callee))?
        });
        if blamed.is_none() && self.text.failure != Some(ErrorKind::ReadFailed) {
            (self.text.failure, self.start, self.detail) = (Some(kind), mistake, detail);
        }
        self.token = Token::END_OF_LINE;
    }

    fn blame(&mut self, kind: ErrorKind, mistake: usize) -> Option<()> {
        let statement = self.statement_start;
        let target = self.word_at(statement).filter(|word| word.start == statement && self.is_assigned(word.end));
        let around = self.word_at(mistake);
        if let Some(number) = around.clone().and_then(|word| self.number_before(word)) {
            return self.blame_word(number, ErrorKind::Syntax, ": a number has no exponent here");
        }
        // In `ready = 1` and `end = 1`, all is well up to the equals sign.
        let word = target.clone().filter(|word| mistake <= self.next_byte(word.end)).or(around.clone());
        let Some(word) = word.filter(|word| word.len() > 1 + usize::from(self.text.peek(word.end - 1) == b'$')) else {
            // `form = 1` is a `for` that never gets its `to`.
            let word = target.filter(|_| kind == ErrorKind::ForWithoutTo && around.is_none())?;
            return self.blame_word(word, kind, " reads as `for` and a variable");
        };
        let reading = self.reading_of(word.clone())?;
        if reading.first_end >= word.end {
            return match kind {
                _ if is_misuse(kind) || !reading.is_keyword => None,
                _ if Some(&word) == target.as_ref() => self.blame_word(word, kind, " is a keyword, not a variable"),
                ErrorKind::UnknownStatement => self.blame_word(word, kind, ""),
                _ => None,
            };
        }
        if reading.is_keyword_and_more && is_misuse(kind) && mistake == reading.first_end {
            return None;
        }
        let next = self.next_byte(word.end);
        let kind = match self.text.peek(next) {
            _ if word.start == statement => ErrorKind::UnknownStatement,
            b'(' => ErrorKind::UnknownFunction,
            _ => ErrorKind::UnknownVariable,
        };
        self.blame_word(word, kind, "")
    }

    fn blame_word(&mut self, word: Range<usize>, kind: ErrorKind, remark: &str) -> Option<()> {
        let written = Note::<40>::of(word.clone().map(|offset| self.text.peek(offset)));
        self.fail_at(word.start, kind, format_args!("`{}`{remark}", written.as_str()));
        Some(())
    }

    /// Whether the byte can be in a name of another BASIC, or of a language with umlauts.
    fn is_in_word(&mut self, offset: usize) -> bool {
        let byte = self.text.peek(offset);
        let is_latin = |lead: u8, next: u8| matches!(lead, 0xc3..=0xc5) && next >= 0x80 && !matches!(next, 0x97 | 0xb7);
        byte.is_ascii_alphanumeric()
            || byte == b'_'
            || is_latin(byte, self.text.peek(offset + 1))
            || offset > 0 && is_latin(self.text.peek(offset - 1), byte)
    }

    /// The word that has a byte at `offset`. Digits before it are a number of their own.
    fn word_at(&mut self, offset: usize) -> Option<Range<usize>> {
        let offset = offset - usize::from(self.text.peek(offset) == b'$' && offset > 0);
        self.is_in_word(offset).then_some(())?;
        let mut start = (0..offset).rev().take_while(|&before| self.is_in_word(before)).last().unwrap_or(offset);
        let mut end = (offset..).find(|&after| !self.is_in_word(after))?;
        end += usize::from(self.text.peek(end) == b'$' && self.grammar().dollar_ends_names);
        while self.text.peek(start).is_ascii_digit() {
            start += 1;
        }
        (start <= offset).then_some(start..end)
    }

    /// Where the word ends that stands before the parenthesis which `offset` is in.
    fn callee(&mut self, offset: usize) -> Option<usize> {
        let mut open = 1;
        let parenthesis = (self.statement_start..offset).rev().find(|&before| {
            open += i32::from(self.text.peek(before) == b')') - i32::from(self.text.peek(before) == b'(');
            open == 0
        })?;
        (self.statement_start..parenthesis).rev().find(|&before| self.text.peek(before) != b' ')
    }

    /// All of `2e3`, if `word` is its `e3`.
    fn number_before(&mut self, word: Range<usize>) -> Option<Range<usize>> {
        let is_digit = |lexer: &mut Self, offset| lexer.text.peek(offset).is_ascii_digit();
        let has_sign = word.len() == 1 && matches!(self.text.peek(word.end), b'+' | b'-');
        let digits = word.start + 1 + usize::from(has_sign);
        let end = (digits..).find(|&offset| !is_digit(self, offset))?;
        let start = (0..word.start).rev().take_while(|&at| is_digit(self, at) || self.text.peek(at) == b'.').last()?;
        (self.text.peek(word.start) | 0x20 == b'e' && end > digits && end >= word.end).then_some(start..end)
    }

    /// Where the first byte from `offset` on is that is no blank.
    fn next_byte(&mut self, offset: usize) -> usize {
        self.text.seek(offset);
        self.text.skip_blanks();
        self.text.offset
    }

    fn is_assigned(&mut self, word_end: usize) -> bool {
        let next = self.next_byte(word_end);
        self.text.peek(next) == b'='
    }

    /// Gives `None` if the source fails.
    fn reading_of(&mut self, word: Range<usize>) -> Option<Reading> {
        self.jump(word.start);
        let (first, first_end) = (self.token, if self.has_failed() { word.start } else { self.text.offset });
        let is_keyword = !matches!(first, Token::END_OF_LINE | Token::VARIABLE | Token::STRING_VARIABLE | Token::WORD);
        self.advance();
        let is_keyword_and_more = is_keyword && !self.has_failed() && self.text.offset == word.end;
        self.detail = Detail::NONE;
        self.text.failure.take_if(|&mut kind| kind != ErrorKind::ReadFailed);
        (!self.has_failed()).then_some(Reading { first_end, is_keyword_and_more, is_keyword })
    }
}
