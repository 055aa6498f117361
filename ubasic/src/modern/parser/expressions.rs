//! Values and operators.

use alloc::{boxed::Box, format, vec::Vec};

use super::Parser;
use crate::{
    error::ErrorKind,
    modern::{
        keywords::Keyword,
        names::Name,
        notes::Note,
        text::Span,
        token::{Kind, Symbol},
        tree::{Comparison, Expression, ExpressionKind, Link, Operator, Prefix},
    },
    registry::Class,
};

/// How tightly operators bind, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Any,
    Or,
    And,
    Not,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Remainder,
    WholeDivision,
    Product,
    Sign,
    Power,
}

pub(super) fn comparison(kind: Kind) -> Option<Comparison> {
    let Kind::Symbol(symbol) = kind else { return None };
    Some(match symbol {
        Symbol::Less => Comparison::Less,
        Symbol::Equal => Comparison::Equal,
        Symbol::AtMost => Comparison::AtMost,
        Symbol::Greater => Comparison::Greater,
        Symbol::Unequal => Comparison::Unequal,
        Symbol::AtLeast => Comparison::AtLeast,
        _ => return None,
    })
}

pub(super) fn operator(kind: Kind) -> Option<(Operator, Level)> {
    Some(match kind {
        Kind::Symbol(Symbol::Caret) => (Operator::Power, Level::Power),
        Kind::Symbol(Symbol::Star) => (Operator::Multiply, Level::Product),
        Kind::Symbol(Symbol::Slash) => (Operator::Divide, Level::Product),
        Kind::Symbol(Symbol::Backslash) => (Operator::WholeDivide, Level::WholeDivision),
        Kind::Keyword(Keyword::Mod) => (Operator::Remainder, Level::Remainder),
        Kind::Symbol(Symbol::Plus) => (Operator::Add, Level::Sum),
        Kind::Symbol(Symbol::Minus) => (Operator::Subtract, Level::Sum),
        Kind::Keyword(Keyword::Shl) => (Operator::ShiftLeft, Level::Shift),
        Kind::Keyword(Keyword::Shr) => (Operator::ShiftRight, Level::Shift),
        Kind::Symbol(Symbol::Ampersand) => (Operator::BitAnd, Level::BitAnd),
        Kind::Keyword(Keyword::Xor) => (Operator::BitXor, Level::BitXor),
        Kind::Symbol(Symbol::Bar) => (Operator::BitOr, Level::BitOr),
        Kind::Keyword(Keyword::And) => (Operator::And, Level::And),
        Kind::Keyword(Keyword::Or) => (Operator::Or, Level::Or),
        _ => (Operator::Compare(comparison(kind)?), Level::Comparison),
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expression {
        self.expression_above(Level::Any)
    }

    /// One whose operators all bind tighter than `least`.
    pub(super) fn expression_above(&mut self, least: Level) -> Expression {
        self.descend();
        let (first, mut links) = (self.operand(least), Vec::new());
        while let Some((operator, level)) = operator(self.token().kind).filter(|&(_, level)| level > least)
            && !self.at_awaited()
        {
            links.push(Link { operator, span: self.take().span, operand: self.expression_above(level) });
        }
        self.ascend();
        if links.is_empty() {
            return first;
        }
        Expression { span: self.since(first.span), kind: ExpressionKind::Chain(Box::new(first), links) }
    }

    pub(super) fn expressions(&mut self) -> Vec<Expression> {
        let mut list = Vec::new();
        loop {
            list.push(self.expression());
            if !self.eat(Symbol::Comma) {
                return list;
            }
        }
    }

    fn operand(&mut self, least: Level) -> Expression {
        let start = self.token();
        let kind = match start.kind {
            Kind::Symbol(Symbol::Plus) => self.prefixed(Prefix::Plus, least.max(Level::Sign)),
            Kind::Symbol(Symbol::Minus) => self.prefixed(Prefix::Minus, least.max(Level::Sign)),
            Kind::Symbol(Symbol::Tilde) => self.prefixed(Prefix::Invert, least.max(Level::Sign)),
            Kind::Keyword(Keyword::Not) => self.prefixed(Prefix::Not, Level::Not),
            Kind::Symbol(Symbol::Open) => self.parenthesised(),
            Kind::Name => self.named(true),
            _ => self.literal(),
        };
        Expression { span: self.since(start.span), kind }
    }

    fn prefixed(&mut self, prefix: Prefix, level: Level) -> ExpressionKind {
        if prefix == Prefix::Not {
            _ = self.take()
        } else {
            self.take_as(Note::Sign)
        }
        ExpressionKind::Prefixed(prefix, Box::new(self.expression_above(level)))
    }

    fn parenthesised(&mut self) -> ExpressionKind {
        let (opening, awaited) = (self.take().span, core::mem::take(&mut self.awaited));
        let inner = Box::new(self.expression());
        self.awaited = awaited;
        self.close_bracket(opening, Symbol::Close);
        ExpressionKind::Parenthesised(inner)
    }

    fn literal(&mut self) -> ExpressionKind {
        let kind = match self.token().kind {
            Kind::Number => ExpressionKind::Number,
            Kind::String => ExpressionKind::String,
            Kind::Keyword(keyword @ (Keyword::True | Keyword::False)) => {
                ExpressionKind::Truth(keyword == Keyword::True)
            }
            _ => {
                self.missing_value();
                return ExpressionKind::Missing;
            }
        };
        self.take();
        kind
    }

    fn missing_value(&mut self) {
        let (token, previous) = (self.token(), self.previous());
        let between = self.text.bytes(Span { start: previous.span.end.min(token.span.start), end: token.span.start });
        let help = match (token.kind, between.trim_ascii()) {
            (_, [b'\'', quoted @ ..]) if quoted.contains(&b'\'') => {
                "put a string between double quotes: `'` starts a remark"
            }
            (Kind::Keyword(_), _)
                if self.peek(1).ends_statement()
                    && previous.kind != Kind::Keyword(Keyword::If)
                    && !token.ends_statement()
                    && !self.at(Keyword::Then) =>
            {
                return self.keyword_as_name();
            }
            (Kind::Keyword(Keyword::Input), _) => "`input` is a statement: write `input \"prompt\"; variable`",
            (Kind::Symbol(Symbol::OpenSquare), _) => {
                "make an array with `dim`, and fill it element by element or with `read`"
            }
            (kind, _)
                if comparison(kind).is_some() && matches!(previous.kind, Kind::Keyword(Keyword::And | Keyword::Or)) =>
            {
                "each comparison needs both of its sides, as in `x > 1 and x < 9`"
            }
            _ if token.ends_line() && operator(previous.kind).is_some() => {
                "write the value, or ` _` to go on in the next line"
            }
            _ => "write a number, a string, a name or `(`",
        };
        self.expected("a value", help);
    }

    /// A name, with its arguments or indices. As in the classic dialect, a host's function `may_be_bare` of parentheses.
    pub(super) fn named(&mut self, may_be_bare: bool) -> ExpressionKind {
        let name = self.take().name();
        match self.token().kind {
            Kind::Symbol(Symbol::Open | Symbol::OpenSquare) => ExpressionKind::Call(name, self.bracketed(name)),
            _ if may_be_bare && self.has_bare_arguments(name) => ExpressionKind::Call(name, self.bare_arguments(name)),
            _ => ExpressionKind::Name(name),
        }
    }

    /// The list in the brackets that are next.
    pub(super) fn bracketed(&mut self, name: Name) -> Vec<Expression> {
        let (opening, awaited) = (self.take(), core::mem::take(&mut self.awaited));
        let closer =
            if opening.kind == Symbol::Open.into() { Symbol::Close } else { self.square_bracket(name, opening.span) };
        let list = if self.at(closer) { Vec::new() } else { self.expressions() };
        self.awaited = awaited;
        self.close_bracket(opening.span, closer);
        list
    }

    /// Only the host's arrays have these, as they do in the classic dialect.
    fn square_bracket(&mut self, name: Name, span: Span) -> Symbol {
        if self.is_own(name.id) || self.host.find(name.id, Class::Variable).is_none() {
            let help = format!("write `{}(...)`", self.text.quote(name.span));
            self.mistakes.add(ErrorKind::Syntax, span, "an index goes in round brackets", help);
        }
        Symbol::CloseSquare
    }

    pub(super) fn close_bracket(&mut self, opening: Span, closer: Symbol) {
        let (token, written) = (self.token(), if closer == Symbol::Close { "`)`" } else { "`]`" });
        if self.eat(closer) {
        } else if token.ends_statement() || self.at(Keyword::Then) {
            let help = format!("write {written} after `{}`", self.text.quote(self.previous().span));
            self.fail(ErrorKind::MissingParenthesis, opening, "", help);
        } else if self.at(Keyword::To) {
            self.fail(
                ErrorKind::Syntax,
                token.span,
                "the first index is always 0",
                "give only the last one, as in `dim a(10)`",
            );
        } else {
            self.expected(written, "put an operator or a comma between two values");
        }
    }

    fn has_bare_arguments(&self, name: Name) -> bool {
        let is_argument = self.token().starts_value() && !self.at_awaited() && !self.is_own(name.id);
        is_argument
            && self
                .host
                .find(name.id, Class::Function)
                .is_some_and(|word| word.gives_value() && !word.pieces.is_empty())
    }

    /// As many as the function takes.
    fn bare_arguments(&mut self, name: Name) -> Vec<Expression> {
        let (word, mut list) = (self.host.find(name.id, Class::Function), Vec::new());
        loop {
            list.push(self.expression_above(Level::Comparison));
            if word.and_then(|word| word.parameter(list.len())).is_none() || !self.eat(Symbol::Comma) {
                return list;
            }
        }
    }
}
