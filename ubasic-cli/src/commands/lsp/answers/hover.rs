//! What a word or a name is.

use std::ops::Range;

use serde_json::{Value, json};
use ubasic::{
    WordKind,
    tools::{SymbolKind, Token, TokenKind},
};

use super::Cursor;
use crate::commands::lsp::{client::Client, reading::Reading, words::Word};

/// Of a line that is quoted, in characters.
const LONGEST_QUOTE: usize = 120;
const MOST_REMARKS: usize = 40;

pub fn hover(client: &Client, Cursor { file, offset }: Cursor<'_>) -> Option<Value> {
    let (token, reading) = (file.token_at(offset)?, file.reading);
    let text = match token.kind {
        TokenKind::Name(symbol) => {
            let about = About::symbol(reading, symbol);
            format!("```basic\n{}\n```\n{}\n\n{}", about.head, what_it_is(reading, symbol), about.remarks)
        }
        TokenKind::Program(number) => format!("`{}`", reading.programs[usize::from(number)].path.display()),
        _ => Vec::from_iter(words_of(reading, token).map(of_word)).join("\n\n---\n"),
    };
    (!text.is_empty()).then(
        || json!({ "contents": client.hover_markup.content(text.trim_end()), "range": file.lines.range(&token.range) }),
    )
}

pub fn words_of<'r>(reading: &'r Reading, token: &Token) -> impl Iterator<Item = &'r Word> + use<'r> {
    let (kind, written) = (token.kind, reading.text_of(token));
    reading.words().named(written).filter(move |word| match word.kind {
        WordKind::Keyword => matches!(kind, TokenKind::Keyword | TokenKind::BuiltIn),
        _ => kind == TokenKind::HostWord,
    })
}

fn of_word(word: &Word) -> String {
    let what = match word.kind {
        WordKind::Keyword => String::new(),
        WordKind::Variable { readable, writable } if readable != writable => {
            format!("A {} variable of the host.\n\n", word.kind)
        }
        kind => format!("A {kind} of the host.\n\n"),
    };
    format!("```basic\n{}\n```\n{what}{}", word.signature, word.doc)
}

fn what_it_is(reading: &Reading, index: usize) -> String {
    let symbol = &reading.symbols[index];
    let noun = match symbol.kind {
        SymbolKind::Sub | SymbolKind::Function | SymbolKind::Label => return String::new(),
        SymbolKind::Array => "An array",
        SymbolKind::Constant => "A constant",
        SymbolKind::Parameter => "A parameter",
        _ => "A variable",
    };
    match symbol.procedure {
        Some(procedure) => format!("{noun} of `{}`.", reading.name_of(procedure)),
        None if symbol.is_global => format!("{noun} of the whole script."),
        None => format!("{noun} of the main program."),
    }
}

/// What a script says of one of its names.
pub struct About {
    /// A procedure's head, or else the line that defines the name.
    pub head: String,
    /// Where a procedure's parameters are in its head.
    pub parameters: Vec<Range<usize>>,
    /// Those just above that line, and at its end.
    pub remarks: String,
}

impl About {
    pub fn symbol(reading: &Reading, index: usize) -> Self {
        let (symbol, definition) = (&reading.symbols[index], reading.definition(index));
        let file = reading.file_numbered(definition.program);
        let line = file.lines.line_of(definition.range.start);
        let remark_in = |line| file.tokens_of_line(line).last().filter(|last| last.kind == TokenKind::Remark);
        let is_remark_alone = |&line: &usize| match file.tokens_of_line(line) {
            [number, _] => matches!(number.kind, TokenKind::Name(_)) && reading.text_of(number).parse::<u32>().is_ok(),
            tokens => tokens.len() == 1,
        };
        let above = (0..line).rev().take(MOST_REMARKS).take_while(is_remark_alone).map_while(remark_in);
        let mut remarks: Vec<&str> =
            remark_in(line).into_iter().chain(above).map(|remark| said(reading.text_of(remark))).collect();
        remarks.reverse();

        let (head, parameters) = match symbol.kind {
            SymbolKind::Sub | SymbolKind::Function => head_of_procedure(reading, index),
            _ => {
                let span = file.lines.span(line);
                let code = &file.lines.text[span.start..remark_in(line).map_or(span.end, |remark| remark.range.start)];
                (code.trim().chars().take(LONGEST_QUOTE).collect(), Vec::new())
            }
        };
        Self {
            head,
            parameters,
            remarks: if symbol.kind == SymbolKind::Parameter { String::new() } else { remarks.join("\n") },
        }
    }
}

/// A remark without what starts it.
fn said(remark: &str) -> &str {
    let has_word = remark.get(..3).is_some_and(|word| word.eq_ignore_ascii_case("rem"));
    if has_word { &remark[3..] } else { remark.trim_start_matches('\'') }.trim()
}

fn head_of_procedure(reading: &Reading, index: usize) -> (String, Vec<Range<usize>>) {
    let symbol = &reading.symbols[index];
    let keyword = if symbol.kind == SymbolKind::Sub { "sub" } else { "function" };
    let (mut head, mut parameters) = (format!("{keyword} {}(", reading.name_of(index)), Vec::new());
    let after = &reading.tokens[symbol.definition + 1..];
    let is_in_list = |token: &&Token| match token.kind {
        TokenKind::Name(name) => reading.symbols[name].kind == SymbolKind::Parameter && reading.is_definition(token),
        TokenKind::Keyword => reading.text_of(token).eq_ignore_ascii_case("byval"),
        kind => matches!(kind, TokenKind::Punctuation | TokenKind::Remark),
    };
    let list: Vec<&Token> = after.iter().take_while(is_in_list).collect();
    for (position, parameter) in list.iter().enumerate().filter(|(_, token)| matches!(token.kind, TokenKind::Name(_))) {
        let is_array = list.get(position + 1).is_some_and(|next| reading.text_of(next) == "(");
        head += if parameters.is_empty() { "" } else { ", " };
        parameters.push(head.len()..head.len() + reading.text_of(parameter).len());
        head.extend([reading.text_of(parameter), if is_array { "()" } else { "" }]);
    }
    (head + ")", parameters)
}
