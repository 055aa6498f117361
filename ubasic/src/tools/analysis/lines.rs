//! Completes what the single-pass compiler has read of a program: it passes over line numbers and remarks, gives up a line
//! at its mistake, and never sees one that another replaces.

use std::vec::Vec;

use crate::{
    compiler::{Lexeme, Lexer, Token},
    number::Scalar,
    source::{
        Source,
        text::{ends_line, ends_text},
    },
};

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub lexeme: Lexeme,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Parsed,
    LineNumber,
    /// The parser has not come to it.
    Guessed,
    Unknown,
}

/// All of the selected program, in the order of its text.
pub(super) fn pieces<N: Scalar>(lexer: &mut Lexer<'_, N, impl Source>, mut parsed: Vec<Lexeme>) -> Vec<Piece> {
    parsed.sort_by_key(|lexeme| lexeme.start);
    let (mut parsed, mut pieces) = (parsed.into_iter().peekable(), Vec::new());
    lexer.text.seek(0);
    if lexer.text.skip_blanks() == b'#' && lexer.text.offset <= 3 && lexer.text.peek(lexer.text.offset + 1) == b'!' {
        pieces.push(to_line_end(lexer, lexer.text.offset, Token::REM));
    }
    while lexer.text.find_word() {
        let start = lexer.text.offset;
        while lexer.text.byte.is_ascii_digit() {
            lexer.text.bump();
        }
        let mut offset = lexer.text.offset;
        pieces.extend((offset > start).then(|| piece(start, offset, Token::NUMBER, Origin::LineNumber)));
        lexer.text.skip_line();
        let end = lexer.text.offset;
        while let Some(lexeme) = parsed.next_if(|lexeme| lexeme.start < end) {
            let is_remark = lexeme.token == Some(Token::REM);
            offset = if is_remark { end } else { lexeme.end };
            pieces.push(Piece { lexeme: Lexeme { end: offset, ..lexeme }, origin: Origin::Parsed });
        }
        lexer.text.seek(offset);
        while !ends_line(lexer.text.skip_blanks()) {
            if ends_text(lexer.text.byte) {
                return pieces;
            }
            let guessed = guess(lexer);
            lexer.text.seek(guessed.lexeme.end);
            pieces.push(guessed);
        }
    }
    pieces
}

fn piece(start: usize, end: usize, token: Token, origin: Origin) -> Piece {
    Piece { lexeme: Lexeme { start, end, token: Some(token), index: 0 }, origin }
}

fn to_line_end<N: Scalar>(lexer: &mut Lexer<'_, N, impl Source>, start: usize, token: Token) -> Piece {
    lexer.text.seek(start);
    lexer.text.skip_line();
    piece(start, lexer.text.offset, token, if token == Token::REM { Origin::Parsed } else { Origin::Guessed })
}

/// What starts where the scanner stands. A word that the lexer would cut up is unknown as a whole, as its author sees it.
fn guess<N: Scalar>(lexer: &mut Lexer<'_, N, impl Source>) -> Piece {
    let (start, first) = (lexer.text.offset, lexer.text.byte);
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || (0x80..0xff).contains(&byte);
    lexer.start_line();
    let (token, end, has_failed) = (lexer.token, lexer.text.offset, lexer.text.failure.take().is_some());
    let is_cut = !first.is_ascii_digit() && is_in_word(first) && lexer.text.byte.is_ascii_alphabetic();
    match token {
        Token::END_OF_LINE if first == b'"' => to_line_end(lexer, start, Token::TEXT),
        Token::END_OF_LINE | Token::REM if !has_failed => to_line_end(lexer, start, Token::REM),
        _ if has_failed || is_cut => {
            let end = (start..).find(|&offset| !is_in_word(lexer.text.peek(offset))).unwrap_or(start);
            piece(start, end.max(start + 1), token, Origin::Unknown)
        }
        _ => Piece { lexeme: Lexeme { start, end, token: Some(token), index: lexer.index }, origin: Origin::Guessed },
    }
}
