//! The host's statements with syntax of their own.

use alloc::{format, vec::Vec};

use super::{Parser, statements::assignment_operator};
use crate::{
    error::ErrorKind,
    host::code,
    modern::{
        host::Piece,
        notes::Note,
        token::Symbol,
        tree::{StatementKind, SyntaxPart},
    },
    registry::Class,
};

/// What follows the end of the optional part that `pieces` start in.
fn past_group(pieces: &[Piece]) -> &[Piece] {
    pieces.iter().position(|piece| *piece == Piece::GroupEnd).map_or(&[], |end| &pieces[end + 1..])
}

impl Parser<'_> {
    /// The index of the statement whose name is next, unless the script means something of its own by that.
    pub(super) fn syntax_word(&self) -> Option<usize> {
        let first = self.token();
        let mut words = self.host.starting_with(first.id).filter(|(_, word)| word.class == Class::Syntax);
        let (index, _) = words.find(|(_, word)| {
            let second = self.peek(1);
            let is_assigned = assignment_operator(second.kind).is_some();
            let has_equals =
                matches!(word.pieces.first(), Some(Piece::Literal(literal)) if self.spells(second, literal));
            let is_spelt = word.name.split(' ').enumerate().all(|(ahead, part)| self.spells(self.peek(ahead), part));
            is_spelt && (has_equals || !is_assigned) && (word.suits_state || first.id.keyword().is_none())
        })?;
        (!self.is_own(first.id)).then_some(index)
    }

    pub(super) fn syntax_statement(&mut self, index: usize) -> StatementKind {
        let (word, start, mut parts) = (&self.host.words[index], self.token().span, Vec::new());
        self.next += word.name.split(' ').count();
        let (name, help) = (self.since(start), format!("write `{}`", word.signature));
        self.notes.add(name, Note::HostWord);
        let (mut pieces, mut is_given) = (word.pieces.as_slice(), true);
        while let [piece, rest @ ..] = pieces {
            match piece {
                Piece::GroupStart => {
                    is_given = match rest.first() {
                        Some(Piece::Literal(literal)) => self.spells(self.token(), literal),
                        _ => !self.token().ends_statement() && !self.at_literal_of(past_group(rest)),
                    };
                    parts.push(SyntaxPart::Group(is_given));
                }
                Piece::GroupEnd => is_given = true,
                Piece::Literal(literal) if is_given && !self.eat_word(literal) => {
                    self.expected(&format!("`{literal}`"), &help)
                }
                Piece::Literal(_) => {}
                &Piece::Parameter(code) => {
                    if is_given && self.token().ends_statement() {
                        self.fail(
                            ErrorKind::WrongArguments,
                            name,
                            format!("`{}` needs more arguments", word.name),
                            &help,
                        );
                    }
                    self.awaited = rest;
                    let is_written = matches!(code, code::VARIABLE | code::RECEIVER);
                    let argument = is_given.then(|| if is_written { self.target() } else { self.expression() });
                    self.awaited = &[];
                    parts.push(SyntaxPart::Argument(code, argument));
                }
            }
            pieces = rest;
        }
        if self.at(Symbol::Comma) {
            self.fail(ErrorKind::WrongArguments, name, format!("`{}` has too many arguments", word.name), help);
        }
        StatementKind::Syntax(index, name, parts)
    }

    /// Whether the statement's next keyword or symbol is here. It wins over an operator.
    pub(super) fn at_awaited(&self) -> bool {
        self.at_literal_of(self.awaited)
    }

    fn at_literal_of(&self, mut pieces: &[Piece]) -> bool {
        let is_here = |piece: Option<&Piece>| matches!(piece, Some(Piece::Literal(literal)) if self.spells(self.token(), literal));
        loop {
            pieces = match pieces {
                [Piece::GroupEnd, rest @ ..] => rest,
                [Piece::GroupStart, rest @ ..] if !is_here(rest.first()) => past_group(rest),
                [Piece::GroupStart, ..] => return true,
                _ => return is_here(pieces.first()),
            };
        }
    }
}
