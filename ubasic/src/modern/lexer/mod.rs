//! Text to tokens. What another language would write is a mistake here, and gives the token that was meant.

mod data;

use alloc::{format, string::String, vec::Vec};

use super::{
    footprint::Footprint,
    host::Host,
    keywords::Keyword,
    mistakes::Mistakes,
    names::{NameId, Names},
    text::{Span, Text},
    token::{Kind, Symbol, Token},
};
use crate::{error::ErrorKind, number::framed::Numeral};

/// Longer ones come first.
#[rustfmt::skip]
const SYMBOLS: &[(&str, Symbol)] = {
    use Symbol::*;
    &[
        ("<>", Unequal), ("<=", AtMost), (">=", AtLeast), ("+=", PlusEqual), ("-=", MinusEqual), ("*=", StarEqual),
        ("/=", SlashEqual), ("=", Equal), ("(", Open), (")", Close), (",", Comma), ("+", Plus), ("-", Minus),
        ("*", Star), ("/", Slash), ("<", Less), (">", Greater), (":", Colon), (";", Semicolon), ("\\", Backslash),
        ("^", Caret), ("&", Ampersand), ("|", Bar), ("~", Tilde), ("[", OpenSquare), ("]", CloseSquare),
    ]
};

/// Symbols of other languages: each with what it means, how that is written here, and its token.
const FOREIGN: &[(&str, &str, &str, Kind)] = &[
    ("===", "compare", "=", Kind::Symbol(Symbol::Equal)),
    ("==", "compare", "=", Kind::Symbol(Symbol::Equal)),
    (":=", "assign", "=", Kind::Symbol(Symbol::Equal)),
    ("!==", "test that two values differ", "<>", Kind::Symbol(Symbol::Unequal)),
    ("!=", "test that two values differ", "<>", Kind::Symbol(Symbol::Unequal)),
    ("~=", "test that two values differ", "<>", Kind::Symbol(Symbol::Unequal)),
    ("><", "test that two values differ", "<>", Kind::Symbol(Symbol::Unequal)),
    ("=<", "test for less or equal", "<=", Kind::Symbol(Symbol::AtMost)),
    ("=>", "test for greater or equal", ">=", Kind::Symbol(Symbol::AtLeast)),
    ("&&", "test that both hold", "and", Kind::Keyword(Keyword::And)),
    ("||", "test that either holds", "or", Kind::Keyword(Keyword::Or)),
    ("!", "turn a condition round", "not", Kind::Keyword(Keyword::Not)),
    ("<<", "shift bits", "shl", Kind::Keyword(Keyword::Shl)),
    (">>", "shift bits", "shr", Kind::Keyword(Keyword::Shr)),
    ("**", "raise to a power", "^", Kind::Symbol(Symbol::Caret)),
    ("%", "get a remainder", "mod", Kind::Keyword(Keyword::Mod)),
    ("?", "print", "print", Kind::Keyword(Keyword::Print)),
];

/// The tokens of one file.
#[derive(Default)]
pub(crate) struct Tokens {
    /// The last is the end of the file.
    pub list: Vec<Token>,
    pub remarks: Vec<Span>,
    /// Each `_` that continues a line.
    pub continuations: Vec<Span>,
    /// Whether the last line asks for another.
    pub is_continued: bool,
}

pub(super) struct Lexer<'a> {
    text: &'a Text,
    host: &'a Host,
    names: &'a mut Names,
    mistakes: &'a mut Mistakes,
    /// What is left of the file.
    rest: Span,
    tokens: Tokens,
    lowered: String,
    /// Whether the statement is a `data`.
    is_in_data: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a Text, file: usize, host: &'a Host, names: &'a mut Names, mistakes: &'a mut Mistakes) -> Self {
        let rest = text.files[file].span;
        Self { text, host, names, mistakes, rest, tokens: Tokens::default(), lowered: String::new(), is_in_data: false }
    }

    pub fn all(mut self, footprint: &mut Footprint) -> Tokens {
        if self.bytes().starts_with(b"#!") {
            self.remark();
        } else if matches!(self.bytes(), [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            self.fail(1, "this text is in UTF-16", "save it as UTF-8");
            self.rest.start = self.rest.end;
        }
        let mut counted = 0;
        while !self.mistakes.is_full() && self.token() {
            for token in &self.tokens.list[core::mem::replace(&mut counted, self.tokens.list.len())..] {
                footprint.add_token(token, self.mistakes);
            }
        }
        self.push(Kind::EndOfFile, 0);
        self.name_variants();
        self.join_lines();
        self.tokens
    }

    fn bytes(&self) -> &'a [u8] {
        self.text.bytes(self.rest)
    }

    fn ahead(&self, len: usize) -> Span {
        Span { end: self.rest.start + len as u32, ..self.rest }
    }

    fn skip(&mut self, len: usize) {
        self.rest.start += len as u32;
    }

    fn push(&mut self, kind: Kind, len: usize) {
        self.push_named(kind, NameId::default(), len);
    }

    fn push_named(&mut self, kind: Kind, id: NameId, len: usize) {
        self.add(Token { kind, id, span: self.ahead(len) });
        self.skip(len);
    }

    fn add(&mut self, token: Token) {
        self.tokens.is_continued &= token.kind == Kind::EndOfFile;
        self.is_in_data &= !token.ends_statement();
        self.tokens.list.push(token);
    }

    fn fail(&mut self, len: usize, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.add(ErrorKind::Syntax, self.ahead(len), message, help);
    }

    /// Takes the next token, blank or remark. Gives false at the end of the text, which may be a DOS mark or erased flash.
    fn token(&mut self) -> bool {
        match self.bytes() {
            [] | [0x1a | 0xff, ..] => return false,
            [b' ' | b'\t' | 0x0c | 0xa0, ..] => self.skip(1),
            [0xc2, 0xa0, ..] => self.skip(2),
            [b'\r', b'\n', ..] => self.push(Kind::EndOfLine, 2),
            [b'\r' | b'\n', ..] => self.push(Kind::EndOfLine, 1),
            [b'\'', ..] => self.remark(),
            [b'"', ..] => self.string(),
            _ if let len @ 1.. = self.datum_len() => self.datum(len),
            bytes @ [b'0'..=b'9' | b'.' | b'&', ..]
                if let numeral = Numeral::at_start(bytes, true)
                    && numeral.len > 0 =>
            {
                self.number(numeral.len)
            }
            bytes if let len @ 1.. = name_len(bytes) => self.word(len),
            _ => self.symbol(),
        }
        true
    }

    fn line_len(&self) -> usize {
        self.bytes().iter().take_while(|byte| !b"\r\n".contains(byte)).count()
    }

    fn remark(&mut self) {
        self.tokens.remarks.push(self.ahead(self.line_len()));
        self.skip(self.line_len());
    }

    fn string(&mut self) {
        const DOUBLE_IT: &str = r#"for a quote within a string, write two: "say ""hi""""#;
        let (bytes, mut len) = (self.bytes(), 1);
        loop {
            match &bytes[len..] {
                [b'"', b'"', ..] => len += 2,
                [b'\\', b'"', letter, ..] if letter.is_ascii_alphabetic() => {
                    self.skip(len);
                    self.fail(2, "a backslash does not put a quote into a string", DOUBLE_IT);
                    return self.push(Kind::Unreadable, self.line_len());
                }
                [b'"', ..] => return self.push(Kind::String, len + 1),
                [] | [b'\r' | b'\n', ..] => break,
                _ => len += 1,
            }
        }
        let line = self.text.bytes(self.text.whole_lines(self.ahead(len)));
        let help = match line.windows(2).any(|pair| pair == b"\\\"") {
            true => DOUBLE_IT,
            false => "end it with `\"` on the same line",
        };
        self.fail(len, "this string is not closed", help);
        self.push(Kind::Unreadable, len);
    }

    fn number(&mut self, len: usize) {
        let (digits, after) = self.bytes().split_at(len);
        let stuck = if after.starts_with(b".") { 1 + name_len(&after[1..]) } else { name_len(after) };
        let word = String::from_utf8_lossy(&after[..stuck]).to_lowercase();
        if stuck > 0 && self.names.find(&word).and_then(NameId::keyword).is_none() {
            let help = match after[0] {
                b'.' => "a number has at most one point".into(),
                _ if digits.starts_with(b"0") && matches!(after[0] | 0x20, b'x' | b'b')
                    || digits.len() > 2 && digits[1] > b'9' =>
                {
                    "hexadecimal digits are 0 to 9 and a to f, and binary ones 0 and 1".into()
                }
                _ => format!(
                    "a name cannot start with a digit; to multiply, write `{} * {}`",
                    self.text.quote(self.ahead(len)),
                    self.text.quote(Span { start: self.rest.start + len as u32, ..self.ahead(len + stuck) })
                ),
            };
            self.fail(len + stuck, format!("`{}` is no number", self.text.quote(self.ahead(len + stuck))), help);
            return self.push(Kind::Unreadable, len + stuck);
        }
        // Only these can be labels, and so need a name.
        let may_be_label =
            self.tokens.list.last().is_none_or(|last| {
                matches!(last.kind, Kind::EndOfLine | Kind::Keyword(_) | Kind::Symbol(Symbol::Comma))
            });
        let label = str::from_utf8(digits).ok().filter(|_| may_be_label && digits.iter().all(u8::is_ascii_digit));
        let id = label.map(|label| self.names.id(&label[label.find(|digit| digit != '0').unwrap_or(len - 1)..]));
        self.push_named(Kind::Number, id.unwrap_or_default(), len);
    }

    fn word(&mut self, len: usize) {
        let bytes = self.bytes();
        let len = len + usize::from(bytes.get(len) == Some(&b'$'));
        let after = &bytes[len..];
        let next = after.iter().find(|byte| !b" \t".contains(byte));
        if &bytes[..len] == b"_" && matches!(next, None | Some(b'\r' | b'\n' | b'\'')) {
            return self.continuation();
        }
        self.lowered.clear();
        match &bytes[..len] {
            name if name.is_ascii() => {
                self.lowered.extend(name.iter().map(|byte| char::from(byte.to_ascii_lowercase())))
            }
            name => self.lowered.extend(String::from_utf8_lossy(name).chars().flat_map(char::to_lowercase)),
        }
        let id = self.names.id(&self.lowered);
        match id.keyword().filter(|_| !self.host.takes(id)) {
            Some(Keyword::Rem) => return self.remark(),
            Some(keyword) => {
                self.is_in_data |= keyword == Keyword::Data && self.starts_data(id, after);
                return self.push_named(keyword.into(), id, len);
            }
            None => self.push_named(Kind::Name, id, len),
        }
        if let [b'%' | b'!' | b'#', rest @ ..] = after
            && !(after.starts_with(b"!=")
                || after[0] == b'%' && name_len(rest.trim_ascii_start()) > 0 && !rest.starts_with(b"\n"))
        {
            self.fail(
                1,
                "a name has no mark for its number type",
                "leave it out: all numbers of a script have one type",
            );
            self.skip(1);
        }
    }

    fn continuation(&mut self) {
        self.tokens.continuations.push(self.ahead(1));
        self.skip(1);
        self.skip(self.bytes().iter().take_while(|byte| b" \t".contains(byte)).count());
        if self.bytes().starts_with(b"'") {
            self.remark();
        }
        self.skip(if self.bytes().starts_with(b"\r\n") { 2 } else { self.bytes().len().min(1) });
        self.tokens.is_continued = true;
    }

    fn symbol(&mut self) {
        let bytes = self.bytes();
        // The first byte rules out nearly all, and without a call.
        let is_next = |text: &str| bytes.first() == text.as_bytes().first() && bytes.starts_with(text.as_bytes());
        if let Some(mark) = ["//", "#", "/*"].into_iter().find(|mark| is_next(mark)) {
            self.fail(mark.len(), format!("`{mark}` starts no remark"), "start a remark with `'`");
            self.remark();
        } else if let Some(&(foreign, purpose, ours, kind)) = FOREIGN.iter().find(|(text, ..)| is_next(text)) {
            self.fail(foreign.len(), format!("there is no `{foreign}`"), format!("to {purpose}, write `{ours}`"));
            self.push(kind, foreign.len());
        } else if let Some(&(text, symbol)) = SYMBOLS.iter().find(|(text, _)| is_next(text)) {
            self.push(symbol.into(), text.len());
        } else {
            self.stranger();
        }
    }

    /// Takes the rest of the line with it, which would only give further complaints.
    fn stranger(&mut self) {
        let character = first_character(self.bytes());
        let help = match character {
            Some('{' | '}') => "a block ends with a word, such as `end if`, `next` or `wend`",
            Some('“' | '”' | '„' | '‘' | '’' | '`' | '´') => {
                "put a string between straight quotes: \"like this\""
            }
            Some('$') => "the `$` of a string goes at the end of its name, as in `name$`",
            Some('.') => "a name has only letters, digits and `_`",
            Some('–' | '−') => "write a plain `-`",
            _ => "it can only stand in a string or a remark",
        };
        let message = match character {
            Some(character) => format!(
                "`{}` has no meaning here",
                if character.is_ascii_graphic() { character.into() } else { format!("{}", character.escape_debug()) }
            ),
            None => format!("the byte {} is no character of UTF-8", self.bytes()[0]),
        };
        self.fail(character.map_or(1, char::len_utf8), message, help);
        self.push(Kind::Unreadable, self.line_len());
    }

    /// Makes a name of each keyword that is an enum's constant too, and stands where a value is wanted.
    fn name_variants(&mut self) {
        use Keyword::{Catch, Continue, Do, Else, End, Exit, Loop, Select, Then, Try};
        let (mut before, mut open) = (Kind::EndOfLine, 0usize);
        for token in &mut self.tokens.list {
            match token.kind {
                Kind::Symbol(Symbol::Open) => open += 1,
                Kind::Symbol(Symbol::Close) => open = open.saturating_sub(1),
                Kind::EndOfLine if open > 0 => continue,
                Kind::Keyword(keyword) if self.host.has_variant(token.id) => {
                    let is_value = match before {
                        Kind::Symbol(Symbol::Close | Symbol::CloseSquare | Symbol::Colon)
                        | Kind::Keyword(Catch | Continue | Do | Else | End | Exit | Loop | Select | Then | Try) => {
                            false
                        }
                        // The argument of a statement, or else an operator.
                        Kind::Name => !keyword.is_in_expressions(),
                        other => matches!(other, Kind::Symbol(_) | Kind::Keyword(_)),
                    };
                    token.kind = if is_value { Kind::Name } else { token.kind };
                }
                _ => {}
            }
            before = token.kind;
        }
    }

    /// Drops the line ends within parentheses. One that is still open where a statement starts is taken as never closed,
    /// so that it spoils only its own line.
    fn join_lines(&mut self) {
        let list = &mut self.tokens.list;
        let (mut open, mut line_ends, mut is_kept) = (Vec::new(), Vec::new(), alloc::vec![true; list.len()]);
        for (index, token) in list.iter().enumerate() {
            match token.kind {
                Kind::Symbol(Symbol::Open) => open.push(index),
                Kind::Symbol(Symbol::Close) if let Some(opening) = open.pop() => {
                    while let Some(line_end) = line_ends.pop_if(|line_end| *line_end > opening) {
                        is_kept[line_end] = false;
                    }
                }
                Kind::EndOfLine if !open.is_empty() => line_ends.push(index),
                Kind::Keyword(keyword)
                    if !keyword.is_in_expressions() && line_ends.last().is_some_and(|end| end + 1 == index) =>
                {
                    open.clear()
                }
                _ => {}
            }
        }
        let mut is_kept = is_kept.into_iter();
        list.retain(|_| is_kept.next() == Some(true));
        self.tokens.is_continued |= !open.is_empty();
    }
}

fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// How many bytes of letters, digits and `_` there are at the start.
fn name_len(bytes: &[u8]) -> usize {
    let mut len = 0;
    while let Some(&byte) = bytes.get(len) {
        len += match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => 1,
            0x80.. if let Some(letter) = first_character(&bytes[len..]).filter(|next| next.is_alphabetic()) => {
                letter.len_utf8()
            }
            _ => break,
        };
    }
    len
}

/// The bytes that a string literal stands for.
pub(super) fn unquoted(literal: &[u8]) -> Vec<u8> {
    let mut is_doubled = false;
    let is_kept = |byte: &u8| {
        is_doubled = *byte == b'"' && !is_doubled;
        !is_doubled
    };
    literal[1..literal.len() - 1].iter().copied().filter(is_kept).collect()
}
