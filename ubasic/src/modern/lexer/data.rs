//! The items of `data`, which need no quotes.

use super::Lexer;
use crate::{
    modern::{
        keywords::Keyword,
        mistakes::Mistakes,
        names::NameId,
        token::{Kind, Symbol, Token},
    },
    number::framed::Numeral,
};

impl Lexer<'_> {
    /// Whether the `data` that is next, with `after` following it, is that statement.
    pub(super) fn starts_data(&self, word: NameId, after: &[u8]) -> bool {
        let starts_statement = self.tokens.list.last().is_none_or(|last| {
            matches!(
                last.kind,
                Kind::EndOfLine
                    | Kind::Number
                    | Kind::Symbol(Symbol::Colon)
                    | Kind::Keyword(Keyword::Then | Keyword::Else)
            )
        });
        let is_assigned = matches!(without_blanks(after), [b'=', ..] | [b'+' | b'-' | b'*' | b'/', b'=', ..]);
        starts_statement && !is_assigned && self.host.starting_with(word).all(|(_, word)| word.is_variant)
    }

    /// The length of the item without quotes that is next, or 0.
    pub(super) fn datum_len(&self) -> usize {
        let follows = |last: &Token| matches!(last.kind, Kind::Keyword(Keyword::Data) | Kind::Symbol(Symbol::Comma));
        if !self.is_in_data || !self.tokens.list.last().is_some_and(follows) {
            return 0;
        }
        let bytes = self.bytes();
        let is_letter = |index: usize| bytes.get(index).is_some_and(|byte| byte.is_ascii_alphabetic() || *byte > 0x7f);
        let ends = |index: &usize| match bytes[*index] {
            // As in `O'Brien`.
            b'\'' => !(is_letter(index.wrapping_sub(1)) && is_letter(index + 1)),
            byte => b",:\r\n\x1a\xff".contains(&byte),
        };
        let len = (0..bytes.len()).find(ends).unwrap_or(bytes.len());
        let mut item = bytes[..len].trim_ascii_end();
        if let [before @ .., b'_'] = item
            && before.last().is_none_or(u8::is_ascii_whitespace)
            && !matches!(bytes.get(len), Some(b',' | b':'))
        {
            item = before.trim_ascii_end();
        }
        let sign = usize::from(matches!(item, [b'+' | b'-', ..]));
        let number = sign + Numeral::at_start(&item[sign..], true).len;
        let word = item[number..].split(u8::is_ascii_whitespace).find(|word| !word.is_empty());
        if number > sign && word.is_some_and(|word| word.eq_ignore_ascii_case(b"rem")) { number } else { item.len() }
    }

    /// One that may stand for a number gives its tokens, and any other a single one.
    pub(super) fn datum(&mut self, len: usize) {
        let (mut mistakes, rest) = (Mistakes::default(), self.ahead(len));
        let mut inner = Lexer { rest, ..Lexer::new(self.text, 0, self.host, self.names, &mut mistakes) };
        // A longer one is too long for a datum anyway.
        while len <= u16::MAX.into() && inner.mistakes.list.is_empty() && inner.token() {}
        let tokens = inner.tokens;
        if mistakes.list.is_empty() && tokens.remarks.is_empty() && is_arithmetic(&tokens.list) {
            tokens.list.into_iter().for_each(|token| self.add(token));
            self.skip(len);
        } else {
            self.push(Kind::Datum, len);
        }
    }
}

fn without_blanks(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|byte| b" \t".contains(byte)).count()..]
}

/// Whether operands and operators take turns, and the parentheses match.
fn is_arithmetic(tokens: &[Token]) -> bool {
    use {Keyword::*, Symbol::*};
    let (mut wants_operand, mut open) = (true, 0usize);
    for token in tokens {
        match (wants_operand, token.kind) {
            (true, Kind::Number | Kind::Name | Kind::Keyword(True | False)) => wants_operand = false,
            (true, Kind::Symbol(Plus | Minus | Tilde)) => {}
            (true, Kind::Symbol(Open)) => open += 1,
            (false, Kind::Symbol(Close)) if open > 0 => open -= 1,
            (false, Kind::Symbol(Plus | Minus | Star | Slash | Backslash | Ampersand | Bar))
            | (false, Kind::Keyword(Mod | Shl | Shr | Xor)) => wants_operand = true,
            _ => return false,
        }
    }
    !wants_operand && open == 0
}
