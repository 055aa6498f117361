//! Statements that hold others.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{Parser, expressions::comparison};
use crate::{
    error::ErrorKind,
    modern::{
        keywords::Keyword,
        names::Name,
        text::Span,
        token::{Kind, Symbol},
        tree::{
            Block, Branch, Case, CaseTest, Comparison, Condition, Expression, ExpressionKind, For, Loop, Statement,
            StatementKind,
        },
    },
};

impl Parser<'_> {
    /// The statements up to the end of the innermost block, or of its part.
    pub(super) fn block(&mut self) -> Block {
        let mut block = Vec::new();
        self.descend();
        while self.reach_statement(&mut block) {
            let start = self.next;
            block.push(self.statement());
            // A block that is not closed has taken its last separator, and an empty branch has none.
            let is_parted = self.starts_line()
                || self.previous().kind == Symbol::Colon.into()
                || matches!(self.previous().kind, Kind::Keyword(Keyword::Then | Keyword::Else))
                    && self.at_end_of_block();
            if self.next == start || !is_parted {
                self.end_statement();
            }
        }
        self.ascend();
        block
    }

    fn starts_line(&self) -> bool {
        self.next == 0 || self.previous().kind == Kind::EndOfLine
    }

    /// Takes separators and labels. Gives false at the end of the block.
    fn reach_statement(&mut self, block: &mut Block) -> bool {
        loop {
            self.note_level();
            let token = self.token();
            let is_after_number = self.previous().kind == Kind::Number
                && matches!(block.last(), Some(Statement { kind: StatementKind::Label(_), .. }));
            let is_label = match token.kind {
                Kind::Number => {
                    self.starts_line() && token.id != Default::default() && !(self.is_at_prompt && self.open.is_empty())
                }
                Kind::Name => (self.starts_line() || is_after_number) && self.peek(1).kind == Symbol::Colon.into(),
                _ => false,
            };
            if is_label {
                block.push(Statement { span: token.span, kind: StatementKind::Label(self.take().name()) });
            } else if self.at_end_of_block() {
                return false;
            } else if self.eat(Kind::EndOfLine) {
                self.is_recovering = false;
            } else if let Some(closer) = self.closer() {
                self.stray(closer);
            } else if !self.eat(Symbol::Colon) {
                return true;
            }
        }
    }

    /// Whether the innermost block goes on with the part that `keyword` starts.
    fn at_part(&self, keyword: Keyword) -> bool {
        self.at(keyword) && self.closer().is_some()
    }

    pub(super) fn if_statement(&mut self) -> StatementKind {
        let (head, condition, is_block) = self.if_head();
        self.open_block(if is_block { Keyword::If } else { Keyword::Then }, head, None);
        let mut branches = vec![Branch { head, condition, body: Vec::new() }];
        loop {
            let body = if is_block { self.block() } else { self.line_branch() };
            if !self.next_branch(&mut branches, body, is_block) {
                return StatementKind::If(branches);
            }
        }
    }

    /// Takes `if` or `elseif` up to `then`, and tells whether that ends the line.
    fn if_head(&mut self) -> (Span, Option<Expression>, bool) {
        let (start, condition) = (self.take().span, self.expression());
        let has_then = self.at(Keyword::Goto)
            || self.expect_keyword(Keyword::Then, ErrorKind::Syntax, "write `then` after the condition");
        if !has_then {
            let starts_statement =
                |parser: &Self| matches!(parser.token().kind, Kind::Keyword(keyword) if !keyword.is_in_expressions());
            while !self.token().ends_line() && !starts_statement(self) {
                self.take();
            }
            self.eat(Keyword::Then);
        }
        (self.since(start), Some(condition), self.token().ends_line() && !self.is_in_line_if())
    }

    /// A number alone is a jump.
    fn line_branch(&mut self) -> Block {
        if !(self.at(Kind::Number) && self.peek(1).ends_statement()) {
            return self.block();
        }
        vec![Statement { span: self.token().span, kind: self.jump(None, Keyword::Goto) }]
    }

    /// Gives the last branch its body, and starts the next or ends the `if`.
    fn next_branch(&mut self, branches: &mut Vec<Branch>, body: Block, is_block: bool) -> bool {
        let Some(last) = branches.last_mut() else { return false };
        last.body = body;
        let (has_else, start) = (last.condition.is_none(), self.token().span);
        if self.at_part(Keyword::Else) && (is_block || !has_else) {
            self.take();
            if self.line_has_then_without_if() {
                self.fail(ErrorKind::Syntax, start, "`else` takes no condition", "write `elseif`");
            }
            branches.push(Branch { head: start, condition: None, body: Vec::new() });
        } else if self.at_part(Keyword::ElseIf) {
            let (head, condition, _) = self.if_head();
            branches.push(Branch { head, condition, body: Vec::new() });
        } else {
            if is_block || self.closer().is_some_and(|closer| closer.of == Keyword::If && closer.is_last) {
                self.open.last_mut().into_iter().for_each(|open| open.keyword = Keyword::If);
                self.close_block();
            } else {
                self.close_line_if();
            }
            return false;
        }
        if has_else {
            self.mistakes.add(
                ErrorKind::Syntax,
                start,
                "this `if` has had its `else`",
                "`else` is the last branch; or is an `end if` missing?",
            );
        }
        true
    }

    fn line_has_then_without_if(&self) -> bool {
        let line = (0..).map(|ahead| self.peek(ahead)).take_while(|token| !token.ends_statement());
        line.map(|token| token.kind).find(|kind| matches!(kind, Kind::Keyword(Keyword::If | Keyword::Then)))
            == Some(Keyword::Then.into())
    }

    pub(super) fn select_statement(&mut self) -> StatementKind {
        let (subject, mut cases) = (self.select_head(), Vec::new());
        while self.at_part(Keyword::Case) {
            let (head, tests) = self.case_head(&cases);
            cases.push(Case { head, tests, body: self.block() });
        }
        self.close_block();
        StatementKind::Select(subject, cases)
    }

    fn select_head(&mut self) -> Box<Expression> {
        let start = self.take().span;
        if !self.eat_word("case") {
            self.expected("`case`", "write `select case value`");
        }
        let subject = Box::new(self.expression());
        self.open_block(Keyword::Select, self.since(start), None);
        self.end_statement();
        let before = self.block();
        if let Some(early) = before.iter().find(|statement| !matches!(statement.kind, StatementKind::Label(_))) {
            self.mistakes.add(
                ErrorKind::Syntax,
                early.span,
                "this stands before the first `case`",
                "write `case value` before it",
            );
        }
        subject
    }

    fn case_head(&mut self, earlier: &[Case]) -> (Span, Vec<CaseTest>) {
        let (start, mut tests) = (self.take().span, Vec::new());
        if earlier.last().is_some_and(|case| case.tests.is_empty()) {
            self.mistakes.add(ErrorKind::Syntax, start, "this `case` is never reached", "move `case else` to the end");
        }
        while !(tests.is_empty() && self.eat(Keyword::Else)) {
            if comparison(self.peek(1).kind).is_some() {
                self.eat_word("is");
            }
            let compared = comparison(self.token().kind).inspect(|_| _ = self.take());
            let first = self.expression();
            tests.push(match compared {
                None if self.eat(Keyword::To) => CaseTest::Range(first, self.expression()),
                _ => CaseTest::Is(compared.unwrap_or(Comparison::Equal), first),
            });
            if !self.eat(Symbol::Comma) {
                break;
            }
        }
        let head = self.since(start);
        self.end_statement();
        (head, tests)
    }

    pub(super) fn for_statement(&mut self) -> StatementKind {
        let mut counted = self.for_head();
        counted.body = self.block();
        if let Some(foot) = self.close_block() {
            self.next_counter(counted.counter);
            counted.foot = self.since(foot);
        }
        StatementKind::For(counted)
    }

    fn for_head(&mut self) -> Box<For> {
        const FORM: &str = "write `for i = 1 to 10`";
        let start = self.take().span;
        if self.at(Symbol::Open) || self.spells(self.token(), "each") && self.peek(1).kind == Kind::Name {
            self.expected("a counter", "write `for i = 1 to 10`, or for an array `for i = 0 to ubound(values)`");
        }
        let counter = self.name("a counter");
        self.locals.extend(counter.map(|counter| counter.id));
        self.no_type();
        self.expect(Symbol::Equal, "`=`", FORM);
        let first = self.expression();
        let help =
            if self.spells(self.token(), "downto") { "to count down, write `to` and then `step -1`" } else { FORM };
        let last = match self.expect_keyword(Keyword::To, ErrorKind::ForWithoutTo, help) {
            true => self.expression(),
            false => Expression { span: first.span, kind: ExpressionKind::Missing },
        };
        let step = self.eat(Keyword::Step).then(|| self.expression());
        self.open_block(Keyword::For, self.since(start), counter.map(|counter| counter.id));
        self.end_statement();
        Box::new(For { counter, first, last, step, body: Vec::new(), foot: start })
    }

    /// What follows `next`.
    fn next_counter(&mut self, counter: Option<Name>) {
        if !self.at(Kind::Name) {
            return;
        }
        let written = self.take();
        if let Some(counter) = counter.filter(|counter| counter.id != written.id) {
            let (name, line) = (self.text.quote(counter.span), self.text.line(counter.span));
            let message = format!("the `for` in line {line} counts `{name}`, not `{}`", self.text.quote(written.span));
            self.mistakes.add(ErrorKind::NextWithoutFor, written.span, message, format!("write `next {name}`"));
        }
        if self.at(Symbol::Comma) {
            self.further_next = Some(self.next);
        }
    }

    pub(super) fn loop_statement(&mut self) -> StatementKind {
        let mut repeated = self.loop_head();
        repeated.body = self.block();
        if let Some(foot) = self.close_block() {
            self.loop_foot(&mut repeated, foot);
        }
        StatementKind::Loop(repeated)
    }

    fn loop_head(&mut self) -> Box<Loop> {
        let start = self.token().span;
        let keyword = if self.eat(Keyword::Do) { Keyword::Do } else { Keyword::While };
        let before = self.loop_condition();
        self.open_block(keyword, self.since(start), None);
        self.end_statement();
        Box::new(Loop { keyword, before, body: Vec::new(), after: None, foot: start })
    }

    fn loop_foot(&mut self, repeated: &mut Loop, start: Span) {
        repeated.after = self.loop_condition();
        repeated.foot = self.since(start);
        if repeated.before.is_some() && repeated.after.is_some() {
            let help = "keep one of the two, and leave the loop with `exit`";
            self.mistakes.add(ErrorKind::Syntax, repeated.foot, "this loop has a condition at its start already", help);
        }
    }

    fn loop_condition(&mut self) -> Option<Condition> {
        let is_until = self.eat_word("until");
        (is_until || self.eat_word("while")).then(|| Condition { is_until, test: self.expression() })
    }

    pub(super) fn try_statement(&mut self) -> StatementKind {
        let head = self.take().span;
        self.open_block(Keyword::Try, head, None);
        self.end_statement();
        let mut blocks = Box::new([self.block(), Vec::new()]);
        if self.catch_head(head) {
            blocks[1] = self.block();
        }
        self.close_block();
        StatementKind::Try(blocks)
    }

    fn catch_head(&mut self, head: Span) -> bool {
        if !self.at_part(Keyword::Catch) {
            if self.closer().is_some_and(|closer| closer.of == Keyword::Try) {
                self.mistakes.add(
                    ErrorKind::Syntax,
                    head,
                    "this `try` has no `catch`",
                    "write `catch` before `end try`, and after it what to do",
                );
            }
            return false;
        }
        self.take();
        if !self.token().ends_statement() {
            self.expected(
                "the end of the statement",
                "`catch` takes no name: the error's number is `err`, and its text `err$`",
            );
        }
        self.end_statement();
        true
    }
}
