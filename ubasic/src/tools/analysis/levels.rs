//! How far the statements of an old dialect are indented. Its loops are paired only in the run, so this goes by the text:
//! a loop counts if both its ends stand outside all `if`s.

use std::{vec, vec::Vec};

use super::lines::Piece;
use crate::{
    compiler::Token,
    tokens::{Level, Part},
};

/// No more open loops are searched for the one that a `next` ends.
const DEEPEST: usize = 64;

/// `statements` has the index of each one's first piece, and whether an `if` governs it.
pub(super) fn levels(pieces: &[Piece], statements: &[(usize, bool)]) -> Vec<Level> {
    let (mut open, mut changes) = (Vec::new(), vec![0i8; statements.len()]);
    for (index, &(first, _)) in statements.iter().enumerate().filter(|(_, (_, is_conditional))| !is_conditional) {
        let after = pieces.get(first + 1).map(|piece| piece.lexeme);
        let counter = after.filter(|after| after.token == Some(Token::VARIABLE)).map(|variable| variable.index);
        let opener = match pieces[first].lexeme.token {
            Some(opener @ (Token::FOR | Token::DO)) => {
                open.push((index, opener, counter));
                continue;
            }
            Some(Token::NEXT) => Token::FOR,
            Some(Token::LOOP) => Token::DO,
            _ => continue,
        };
        let is_ended = |&(_, kind, own): &(usize, Token, Option<u16>)| {
            kind == opener && (opener == Token::DO || counter.is_none() || own == counter)
        };
        if let Some(inner) = open.iter().rev().take(DEEPEST).position(is_ended) {
            let position = open.len() - 1 - inner;
            (changes[open[position].0], changes[index]) = (1, -1);
            open.truncate(position);
        }
    }
    let mut inside = 0usize;
    let level = |change: i8| {
        let depth = inside - usize::from(change < 0);
        inside = depth + usize::from(change > 0);
        Level { depth: depth.min(DEEPEST) as u8, part: if change < 0 { Part::End } else { Part::Body } }
    };
    changes.into_iter().map(level).collect()
}
