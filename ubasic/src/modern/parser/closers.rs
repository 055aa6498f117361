//! Which blocks are open, and what ends or divides them.

use alloc::{format, string::String};

use super::Parser;
use crate::{
    error::ErrorKind,
    modern::{
        keywords::Keyword,
        names::NameId,
        notes::Note,
        spelling,
        text::Span,
        token::{Kind, Symbol},
    },
    tokens::{Level, Part},
};

pub(super) struct Open {
    /// The keyword that has opened it. `Then` stands for an `if` that ends with its line.
    pub keyword: Keyword,
    pub head: Span,
    /// The counter of a `for`.
    pub counter: Option<NameId>,
    /// A block of the same kind within it that ends where this should, going by the indentation.
    suspect: Option<Span>,
}

/// The words that are next, if they belong to a block.
#[derive(Clone, Copy)]
pub(super) struct Closer {
    /// The keyword that opens that block.
    pub of: Keyword,
    /// How many tokens it has.
    len: usize,
    /// Whether it ends the block, as opposed to starting another part of it.
    pub is_last: bool,
}

fn ending(keyword: Keyword) -> &'static str {
    match keyword {
        Keyword::For => "next",
        Keyword::While => "wend",
        Keyword::Do => "loop",
        Keyword::Select => "end select",
        Keyword::Try => "end try",
        Keyword::Sub => "end sub",
        Keyword::Function => "end function",
        _ => "end if",
    }
}

const BLOCKS: [Keyword; 8] = {
    use Keyword::*;
    [If, Select, Try, Sub, Function, For, While, Do]
};

fn is_loop(keyword: Keyword) -> bool {
    matches!(keyword, Keyword::For | Keyword::While | Keyword::Do)
}

pub(super) fn is_procedure(keyword: Keyword) -> bool {
    matches!(keyword, Keyword::Sub | Keyword::Function)
}

impl Parser<'_> {
    pub(super) fn open_block(&mut self, keyword: Keyword, head: Span, counter: Option<NameId>) {
        self.open.push(Open { keyword, head, counter, suspect: None });
    }

    pub(super) fn is_in_line_if(&self) -> bool {
        self.open.iter().any(|open| open.keyword == Keyword::Then)
    }

    pub(super) fn innermost_to_leave(&self) -> Option<Keyword> {
        self.open.iter().rev().map(|open| open.keyword).find(|&keyword| is_loop(keyword) || is_procedure(keyword))
    }

    /// Misspelt ones count too, such as `endwhile`.
    pub(super) fn closer(&self) -> Option<Closer> {
        let (token, next) = (self.token(), self.peek(1));
        let last = |of| Closer { of, len: 1, is_last: true };
        Some(match token.kind {
            _ if self.is_keyword_assigned() || self.syntax_word().is_some() => return None,
            Kind::Keyword(Keyword::End) => {
                let is_close = |of: &Keyword| spelling::is_close(self.names.spelling(next.id), of.name());
                let of = next.id.keyword().or_else(|| BLOCKS.into_iter().find(is_close));
                Closer { len: 2, ..last(of.filter(|of| BLOCKS.contains(of))?) }
            }
            Kind::Keyword(Keyword::EndIf) => last(Keyword::If),
            Kind::Keyword(Keyword::Next) => last(Keyword::For),
            Kind::Keyword(Keyword::Wend) => last(Keyword::While),
            Kind::Keyword(Keyword::Loop) => last(Keyword::Do),
            Kind::Keyword(Keyword::Else | Keyword::ElseIf) => Closer { is_last: false, ..last(Keyword::If) },
            Kind::Keyword(Keyword::Case) => Closer { is_last: false, ..last(Keyword::Select) },
            Kind::Keyword(Keyword::Catch) => Closer { is_last: false, ..last(Keyword::Try) },
            Kind::Name if next.ends_line() && !self.is_own(token.id) && !self.host.takes(token.id) => {
                let word = self.names.spelling(token.id).strip_prefix("end")?.trim_start_matches('_');
                last(BLOCKS.into_iter().find(|keyword| keyword.name() == word)?)
            }
            _ => return None,
        })
    }

    /// Tells the tools how far what is next is indented. A `case` stands between its `select` and its statements.
    pub(super) fn note_level(&mut self) {
        if self.notes.0.is_none() || self.token().ends_line() {
            return;
        }
        let steps = |open: &Open| 1 + usize::from(open.keyword == Keyword::Select);
        let (back, part) = match self.closer() {
            Some(closer) if closer.is_last => (self.open.last().map_or(0, steps), Part::End),
            Some(_) => (1, Part::Branch),
            None => (0, Part::Body),
        };
        let depth = self.open.iter().map(steps).sum::<usize>().saturating_sub(back).try_into().unwrap_or(u8::MAX);
        self.notes.add(self.token().span, Note::Starts(Level { depth, part }));
    }

    /// Whether the innermost block has no more statements: what is next belongs to it, or to one around it.
    pub(super) fn at_end_of_block(&self) -> bool {
        let token = self.token();
        if token.kind == Kind::EndOfFile || token.ends_line() && self.is_in_line_if() {
            return true;
        } else if matches!(token.kind, Kind::Keyword(keyword) if is_procedure(keyword)) {
            return !self.open.is_empty() && self.peek(1).kind == Kind::Name;
        }
        self.closer().is_some_and(|closer| self.is_open(closer.of) || self.is_wrong_ending(closer))
    }

    fn is_open(&self, keyword: Keyword) -> bool {
        self.open.iter().any(|open| open.keyword == keyword || keyword == Keyword::If && open.keyword == Keyword::Then)
    }

    /// Whether it can only be meant for the innermost block, as `loop` after a `while`.
    fn is_wrong_ending(&self, closer: Closer) -> bool {
        let is_alike = |open: &Open| [is_loop, is_procedure].iter().any(|is| is(open.keyword) && is(closer.of));
        !self.is_open(closer.of) && self.open.last().is_some_and(is_alike)
    }

    /// Takes the end of the innermost block, or reports that it is missing.
    pub(super) fn close_block(&mut self) -> Option<Span> {
        let innermost = self.open.last()?.keyword;
        let closer =
            self.closer().filter(|&closer| closer.is_last && (closer.of == innermost || self.is_wrong_ending(closer)));
        let open = self.open.pop()?;
        let counter = Some(self.peek(1)).filter(|counter| open.keyword == Keyword::For && counter.kind == Kind::Name);
        let is_for_outer = counter.is_some_and(|counter| {
            open.counter != Some(counter.id) && self.open.iter().any(|outer| outer.counter == Some(counter.id))
        });
        let Some(closer) = closer.filter(|_| !is_for_outer) else {
            self.unclosed(&open);
            return None;
        };
        let start = self.token();
        self.next += closer.len;
        let (span, wanted) = (self.since(start.span), ending(open.keyword));
        let is_misspelt = self.previous().kind == Kind::Name && self.previous().id.keyword().is_none();
        if closer.of != open.keyword || is_misspelt || is_loop(open.keyword) && closer.len == 2 {
            let message = format!(
                "`{}` does not end the `{}` in line {}",
                self.text.quote(span),
                open.keyword.name(),
                self.text.line(open.head)
            );
            self.mistakes.add(ErrorKind::Syntax, span, message, format!("write `{wanted}`"));
        }
        let (indentation, follows_else) = (self.text.indentation(span), self.follows_else(open.head));
        let is_meant = |outer: &&mut Open| outer.keyword == open.keyword;
        if let Some(outer) = self.open.iter_mut().rev().find(is_meant) {
            let is_misplaced =
                indentation != self.text.indentation(open.head) && indentation == self.text.indentation(outer.head);
            outer.suspect = outer.suspect.or(open.suspect).or((is_misplaced || follows_else).then_some(open.head));
        }
        Some(span)
    }

    /// Ends an `if` of one line. What belongs to a block around it would look as if it depended on the condition.
    pub(super) fn close_line_if(&mut self) {
        self.open.pop();
        let Some(outer) = self.open.last().filter(|outer| outer.keyword != Keyword::Then) else { return };
        let (Some(closer), name, line) = (self.closer(), outer.keyword.name(), self.text.line(outer.head)) else {
            return;
        };
        let (written, span) = (self.closer_text(), self.closer_span());
        let help = match closer.of {
            _ if !closer.is_last => format!("start a new line before `{written}`"),
            of if is_loop(of) => format!(
                "put `{written}` on a line of its own; to skip the rest of a pass, write `continue {name}` here"
            ),
            of if is_procedure(of) => {
                format!("put `{written}` on a line of its own; to leave early, write `exit {name}` here")
            }
            _ => format!("put `{written}` on a line of its own"),
        };
        let message =
            format!("this `{written}` is within a one-line `if`, and the `{name}` in line {line} is outside it");
        self.mistakes.add(ErrorKind::Syntax, span, message, help);
    }

    fn unclosed(&mut self, open: &Open) {
        let (head, token) = (open.suspect.unwrap_or(open.head), self.token());
        if token.kind == Kind::EndOfFile {
            self.unfinished.push(head);
        }
        let (name, wanted) = (open.keyword.name(), ending(open.keyword));
        // A head with a mistake may not have been meant to open anything.
        if self.broken_lines.contains(&self.text.line_index(head)) || self.has_misspelt(&wanted.replace(' ', "")) {
            return;
        }
        let help = match token.kind {
            Kind::Keyword(Keyword::Next) if let Some(counter) = open.counter.filter(|_| open.suspect.is_none()) => {
                format!("write `next {}` before line {}", self.names.spelling(counter), self.text.line(token.span))
            }
            _ if self.follows_else(head) => {
                "`else if` opens a new `if`; to go on with the same one, write `elseif`".into()
            }
            _ if self.is_in_line_if() => format!("write `{wanted}` on this line, or start a new line after `then`"),
            _ if open.suspect.is_some() || token.kind == Kind::EndOfFile => {
                format!("write `{wanted}` after its last statement")
            }
            Kind::Keyword(keyword) if is_procedure(keyword) => {
                format!(
                    "write `{wanted}` before line {}: a `{}` stands outside all blocks",
                    self.text.line(token.span),
                    keyword.name()
                )
            }
            _ => format!("write `{wanted}` before the `{}` in line {}", self.closer_text(), self.text.line(token.span)),
        };
        self.mistakes.add(ErrorKind::Syntax, head, format!("this `{name}` has no `{wanted}`"), help);
    }

    fn follows_else(&self, head: Span) -> bool {
        let index = self.tokens.partition_point(|token| token.span.start < head.start);
        index > 0 && self.tokens[index - 1].kind == Keyword::Else.into()
    }

    fn closer_span(&self) -> Span {
        self.token().span.to(self.peek(self.closer().map_or(0, |closer| closer.len - 1)).span)
    }

    fn closer_text(&self) -> String {
        self.text.quote(self.closer_span())
    }

    /// Reports and takes a closer whose block is not open.
    pub(super) fn stray(&mut self, closer: Closer) {
        let (kind, opener) = match closer.of {
            Keyword::For => (ErrorKind::NextWithoutFor, "for"),
            Keyword::Do => (ErrorKind::LoopWithoutDo, "do"),
            Keyword::Select => (ErrorKind::Syntax, "select case"),
            other => (ErrorKind::Syntax, other.name()),
        };
        let is_label = self.peek(1).kind == Symbol::Colon.into() && self.peek(2).ends_line() && closer.is_last;
        let help = match closer.of {
            _ if is_label => "a keyword cannot be a label; choose another name".into(),
            Keyword::If => {
                "an `if` with a statement after `then` ends with its line; start a new line after `then`".into()
            }
            _ => format!("remove it, or open the block with `{opener}`"),
        };
        // The opener is most likely on a line that has been reported.
        if !self.has_misspelt(closer.of.name()) {
            self.fail(
                kind,
                self.closer_span(),
                format!("this `{}` has no `{opener}` before it", self.closer_text()),
                help,
            );
        }
        self.is_recovering = true;
        while !self.token().ends_line() && !self.at(Symbol::Colon) {
            self.take();
        }
    }

    /// Whether an earlier line starts with a name that is close to `keyword`, and has a mistake.
    fn has_misspelt(&self, keyword: &str) -> bool {
        self.mistakes.list.iter().any(|mistake| {
            mistake.kind == ErrorKind::UnknownStatement
                && spelling::is_close(&self.text.quote(mistake.span).to_lowercase(), keyword)
        })
    }
}
