//! Statements of one line.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{
    Parser,
    expressions::{Level, operator},
};
use crate::{
    error::{ErrorKind, WarningKind},
    modern::{
        keywords::Keyword,
        names::Name,
        notes::Note,
        spelling,
        text::Span,
        token::{Kind, Symbol},
        tree::{Expression, ExpressionKind, Operator, PrintItem, Statement, StatementKind},
    },
    registry::Class,
};

/// `None` within means a plain `=`.
pub(super) fn assignment_operator(kind: Kind) -> Option<Option<Operator>> {
    match kind {
        Kind::Symbol(Symbol::Equal) => Some(None),
        Kind::Symbol(Symbol::PlusEqual) => Some(Some(Operator::Add)),
        Kind::Symbol(Symbol::MinusEqual) => Some(Some(Operator::Subtract)),
        Kind::Symbol(Symbol::StarEqual) => Some(Some(Operator::Multiply)),
        Kind::Symbol(Symbol::SlashEqual) => Some(Some(Operator::Divide)),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Statement {
        let start = self.token();
        let kind = match start.kind {
            _ if self.is_keyword_assigned() || self.syntax_word().is_some() => self.simple_statement(),
            Kind::Keyword(Keyword::If) => self.if_statement(),
            Kind::Keyword(Keyword::Select) => self.select_statement(),
            Kind::Keyword(Keyword::For) => self.for_statement(),
            Kind::Keyword(Keyword::While | Keyword::Do) => self.loop_statement(),
            Kind::Keyword(Keyword::Try) => self.try_statement(),
            Kind::Keyword(Keyword::Sub | Keyword::Function) => self.procedure(),
            Kind::Keyword(Keyword::Include) => self.include(),
            _ => self.simple_statement(),
        };
        Statement { span: self.since(start.span), kind }
    }

    pub(super) fn is_keyword_assigned(&self) -> bool {
        matches!(self.token().kind, Kind::Keyword(keyword) if keyword != Keyword::Case)
            && assignment_operator(self.peek(1).kind).is_some()
    }

    fn simple_statement(&mut self) -> StatementKind {
        let start = self.token();
        let keyword = match start.kind {
            _ if let Some(word) = self.syntax_word() => return self.syntax_statement(word),
            _ if self.is_keyword_assigned() => {
                self.keyword_as_name();
                return StatementKind::Nothing;
            }
            _ if self.is_at_prompt && self.open.is_empty() && self.is_bare_expression() => return self.print_items(),
            Kind::Name => return self.named_statement(),
            Kind::Keyword(keyword) => keyword,
            _ => return self.no_statement(),
        };
        self.take();
        match keyword {
            Keyword::Let => self.assignment(),
            Keyword::Print => self.print_items(),
            Keyword::Input => self.input(),
            Keyword::Read => StatementKind::Read(self.targets()),
            Keyword::Data => self.data(),
            Keyword::Restore if self.token().ends_statement() => StatementKind::Restore(None),
            Keyword::Restore => StatementKind::Restore(self.label()),
            Keyword::Swap => {
                let first = self.target();
                self.expect(Symbol::Comma, "`,`", "write `swap a, b`");
                StatementKind::Swap(Box::new([first, self.target()]))
            }
            Keyword::Dim | Keyword::Redim => self.dim(keyword),
            Keyword::Const => self.constants(),
            Keyword::Exit | Keyword::Continue => self.exit(keyword),
            Keyword::Goto | Keyword::Gosub => self.jump(None, keyword),
            Keyword::On => self.on(),
            Keyword::Return => StatementKind::Return(self.optional_value()),
            Keyword::End | Keyword::Stop => StatementKind::End,
            Keyword::Error => StatementKind::Raise(Box::new(self.expression())),
            _ => {
                self.next -= 1;
                self.no_statement()
            }
        }
    }

    fn data(&mut self) -> StatementKind {
        let mut items = Vec::new();
        loop {
            let token = self.token();
            let text = |span| Expression { span, kind: ExpressionKind::Datum };
            items.push(match token.kind {
                Kind::Datum => text(self.take().span),
                _ if self.at(Symbol::Comma) || token.ends_statement() && !items.is_empty() => {
                    text(Span { start: self.previous().span.end, end: self.previous().span.end })
                }
                _ => self.expression(),
            });
            if !self.eat(Symbol::Comma) {
                break;
            }
        }
        if !self.token().ends_statement() {
            self.expected("`,`", "put the whole text in quotes, and write two for a quote within it");
        }
        StatementKind::Data(items)
    }

    fn no_statement(&mut self) -> StatementKind {
        let help = match self.token().kind {
            Kind::String | Kind::Number | Kind::Symbol(Symbol::Open) => "to show a value, write `print` before it",
            Kind::Keyword(Keyword::Then) => "`then` goes on the line of its `if`",
            Kind::Keyword(Keyword::Until) => "end the loop with `loop until`",
            kind if operator(kind).is_some() => "to continue a line, end the one before with ` _`",
            _ => "start with a keyword or a name",
        };
        self.expected("a statement", help);
        StatementKind::Nothing
    }

    /// What follows a statement must end it.
    pub(super) fn end_statement(&mut self) {
        let token = self.token();
        if !token.ends_statement() && self.further_next != Some(self.next)
            || self.at(Keyword::Else) && !self.is_in_line_if()
        {
            let help = match token.kind {
                Kind::Symbol(Symbol::Semicolon) => "leave it out; `:` separates two statements",
                Kind::Symbol(Symbol::Close) => "no `(` is open here",
                Kind::Symbol(Symbol::Comma) if self.peek(1).kind == Kind::Number => {
                    "a number has a point before its decimals, and no commas"
                }
                Kind::Keyword(Keyword::Then | Keyword::Do) => "leave it out",
                Kind::Keyword(_) => "start a new line, or write `:` before it",
                _ => "put an operator between two values, and `:` between two statements",
            };
            self.expected("the end of the statement", help);
            while !self.token().ends_line() && !self.at(Symbol::Colon) {
                self.take();
            }
        }
    }

    /// How far ahead the token is that follows the current name and its brackets.
    fn after_target(&self) -> usize {
        let (mut ahead, mut depth) = (1, 0usize);
        loop {
            let token = self.peek(ahead);
            match token.kind {
                Kind::Symbol(Symbol::Open | Symbol::OpenSquare) => depth += 1,
                _ if depth == 0 || token.ends_statement() => return ahead,
                Kind::Symbol(Symbol::Close | Symbol::CloseSquare) if depth == 1 => return ahead + 1,
                Kind::Symbol(Symbol::Close | Symbol::CloseSquare) => depth -= 1,
                _ => {}
            }
            ahead += 1;
        }
    }

    /// At a prompt: whether the statement is none, but a value to print.
    fn is_bare_expression(&self) -> bool {
        let (token, after) = (self.token(), self.peek(self.after_target()));
        if token.kind != Kind::Name {
            return token.starts_value() || matches!(token.kind, Kind::Symbol(Symbol::Minus | Symbol::Plus));
        }
        let word = self.host.find(token.id, Class::Function).filter(|_| !self.is_own(token.id));
        let is_statement = self.globals.get(&token.id) == Some(&true) || word.is_some_and(|word| !word.gives_value());
        let is_soft = ["randomize", "srand"].iter().any(|word| self.spells(token, word));
        !is_statement
            && !is_soft
            && assignment_operator(after.kind).is_none()
            && (word.is_some() || !after.starts_value())
    }

    fn named_statement(&mut self) -> StatementKind {
        let (token, ahead) = (self.token(), self.after_target());
        let after = self.peek(ahead);
        if assignment_operator(after.kind).is_some() {
            return self.assignment();
        } else if !self.is_own(token.id)
            && self.host.find(token.id, Class::Function).is_none()
            && let Some(statement) = self.soft_statement()
        {
            return statement;
        }
        let name = self.take().name();
        if self.is_misspelt_keyword(name) {
            self.unknown_statement(name);
        } else if let Kind::Symbol(sign @ (Symbol::Plus | Symbol::Minus)) = after.kind
            && self.peek(ahead).kind == after.kind
            && self.peek(ahead + 1).ends_statement()
        {
            let (sign, target) =
                (if sign == Symbol::Plus { '+' } else { '-' }, name.span.to(self.tokens[self.next + ahead - 2].span));
            let help = format!("write `{} {sign}= 1`", self.text.quote(target));
            self.fail(
                ErrorKind::Syntax,
                after.span.to(self.peek(ahead).span),
                format!("there is no `{sign}{sign}`"),
                help,
            );
        }
        let is_enclosed = ahead > 1 && after.ends_statement();
        let arguments = match self.token() {
            _ if is_enclosed => self.bracketed(name),
            next if next.ends_statement() => Vec::new(),
            next if next.starts_value() || matches!(next.kind, Kind::Symbol(Symbol::Minus | Symbol::Plus)) => {
                self.expressions()
            }
            _ => Vec::new(),
        };
        if !self.token().ends_statement() && !self.is_own(name.id) && !self.host.takes(name.id) {
            self.unknown_statement(name);
        }
        StatementKind::Call(name, arguments)
    }

    /// The resolver knows better what was meant if a procedure's name is as close.
    fn is_misspelt_keyword(&self, name: Name) -> bool {
        let is_close = |word: &str| spelling::is_close(self.names.spelling(name.id), word);
        !self.is_recovering
            && !self.is_own(name.id)
            && self.host.starting_with(name.id).next().is_none()
            && spelling::foreign_advice(self.names.spelling(name.id)).is_none()
            && Keyword::ALL.iter().any(|keyword| !keyword.is_in_expressions() && is_close(keyword.name()))
            && !self.host.words.iter().any(|word| is_close(&word.name))
            && !self.globals.keys().take(spelling::MOST_CANDIDATES).any(|&own| is_close(self.names.spelling(own)))
    }

    /// What cannot be a call is more likely a misspelt keyword than anything else.
    fn unknown_statement(&mut self, name: Name) {
        let written = self.names.spelling(name.id);
        let help = spelling::foreign_advice(written)
            .map(Into::into)
            .or_else(|| spelling::suggestion(written, Keyword::ALL.iter().map(|keyword| keyword.name())));
        let (quoted, fallback) = (self.text.quote(name.span), "to assign a value, write `=` after the name");
        self.fail(ErrorKind::UnknownStatement, name.span, format!("`{quoted}`"), help.unwrap_or(fallback.into()));
    }

    /// The statements whose word can also be a name.
    fn soft_statement(&mut self) -> Option<StatementKind> {
        let start = self.token();
        if self.spells(start, "call") && self.peek(1).kind == Kind::Name {
            self.take_as(Note::Keyword);
            return Some(self.named_call());
        } else if self.eat_word("randomize") || self.eat_word("srand") {
            let is_timer = !self.is_own(self.token().id) && self.peek(1).ends_statement() && self.eat_word("timer");
            return Some(StatementKind::Randomize(if is_timer { None } else { self.optional_value() }));
        } else if self.peek(1).kind == Kind::Name && self.eat_word("shared") {
            return Some(self.shared(start.span));
        } else if self.spells(start, "declare")
            && matches!(self.peek(1).kind, Kind::Keyword(Keyword::Sub | Keyword::Function))
        {
            // QBasic needs these, and here they are no harm.
            self.take_as(Note::Keyword);
            while !self.token().ends_statement() {
                self.take();
            }
        } else if self.eat_word("option") {
            self.option();
        } else {
            return None;
        }
        Some(StatementKind::Nothing)
    }

    fn named_call(&mut self) -> StatementKind {
        let name = self.take().name();
        StatementKind::Call(name, if self.at(Symbol::Open) { self.bracketed(name) } else { Vec::new() })
    }

    fn option(&mut self) {
        let start = self.previous().span;
        let is_first =
            self.tokens[..self.next - 1].iter().rev().all(|token| matches!(token.kind, Kind::EndOfLine | Kind::Number));
        if !self.eat_word("modern") {
            self.expected(
                "`modern`",
                "there is no other option: indices start at 0, and a name that nothing assigns is a mistake",
            );
        } else if !is_first {
            self.fail(
                ErrorKind::Syntax,
                self.since(start),
                "`option modern` must be the first statement",
                "move it to the top",
            );
        }
    }

    fn optional_value(&mut self) -> Option<Box<Expression>> {
        (!self.token().ends_statement()).then(|| Box::new(self.expression()))
    }

    fn assignment(&mut self) -> StatementKind {
        let target = Box::new(self.target());
        let operator = assignment_operator(self.token().kind);
        match operator {
            Some(_) => _ = self.take(),
            None => self.expected_as(ErrorKind::MissingEquals, "`=`", "write `name = value`"),
        }
        StatementKind::Assign(target, operator.flatten(), Box::new(self.expression()))
    }

    /// A variable or an element.
    pub(super) fn target(&mut self) -> Expression {
        let start = self.token();
        let kind = if self.at(Kind::Name) {
            self.named(false)
        } else {
            self.name("a variable").map_or(ExpressionKind::Missing, ExpressionKind::Name)
        };
        Expression { span: self.since(start.span), kind }
    }

    fn targets(&mut self) -> Vec<Expression> {
        let mut targets = vec![self.target()];
        while self.eat(Symbol::Comma) {
            targets.push(self.target());
        }
        targets
    }

    fn print_items(&mut self) -> StatementKind {
        let mut items = Vec::new();
        while !self.token().ends_statement() && !self.is_recovering {
            let token = self.token();
            let is_tab = self.spells(token, "tab")
                && self.peek(1).kind == Symbol::Open.into()
                && !self.is_own(token.id)
                && !self.host.takes(token.id);
            items.push(match token.kind {
                _ if self.eat(Symbol::Comma) => PrintItem::Comma,
                _ if self.eat(Symbol::Semicolon) => PrintItem::Semicolon,
                _ if is_tab => {
                    self.take_as(Note::BuiltIn);
                    PrintItem::Tab(self.expression_above(Level::Power))
                }
                Kind::Keyword(_) | Kind::Symbol(Symbol::Close)
                    if !token.starts_value() && matches!(items.last(), Some(PrintItem::Value(_))) =>
                {
                    break;
                }
                _ => PrintItem::Value(self.expression()),
            });
        }
        self.doubt_single_quotes(&items);
        StatementKind::Print(items)
    }

    /// `print 'hello'` would print an empty line.
    fn doubt_single_quotes(&mut self, items: &[PrintItem]) {
        let between =
            Span { start: self.previous().span.end, end: self.token().span.start.max(self.previous().span.end) };
        if items.is_empty() && matches!(self.text.bytes(between).trim_ascii(), [b'\'', b'!'..=u8::MAX, .., b'\'']) {
            let message = "`'` starts a remark, so this prints an empty line; put a string between double quotes";
            self.mistakes.doubt(WarningKind::QuotedRemark, self.previous().span, message.into());
        }
    }

    fn input(&mut self) -> StatementKind {
        let has_prompt = self.at(Kind::String)
            || (0..)
                .map(|ahead| self.peek(ahead))
                .take_while(|token| !token.ends_statement())
                .any(|token| token.kind == Symbol::Semicolon.into());
        let prompt = has_prompt.then(|| Box::new(self.expression()));
        if has_prompt && !self.eat(Symbol::Comma) {
            self.expect(Symbol::Semicolon, "`;`", "write `input \"prompt\"; variable`");
        }
        StatementKind::Input(prompt, self.targets())
    }

    fn exit(&mut self, statement: Keyword) -> StatementKind {
        let is_exit = statement == Keyword::Exit;
        match self.token().id.keyword() {
            Some(keyword @ (Keyword::For | Keyword::While | Keyword::Do)) if !is_exit => {
                self.take();
                StatementKind::Continue(keyword)
            }
            Some(keyword @ (Keyword::For | Keyword::While | Keyword::Do | Keyword::Sub | Keyword::Function))
                if is_exit =>
            {
                self.take();
                StatementKind::Exit(keyword)
            }
            _ => {
                let help = match self.innermost_to_leave() {
                    Some(keyword) => format!("write `{} {}`", statement.name(), keyword.name()),
                    None => "to end the program, write `end`".into(),
                };
                self.expected(if is_exit { "what to leave" } else { "the kind of loop" }, &help);
                StatementKind::Nothing
            }
        }
    }

    pub(super) fn label(&mut self) -> Option<Name> {
        let token = self.token();
        if token.kind == Kind::Number && token.id != Default::default() {
            Some(self.take().name())
        } else {
            self.name("a label")
        }
    }

    pub(super) fn jump(&mut self, selector: Option<Box<Expression>>, keyword: Keyword) -> StatementKind {
        if self.at(Kind::String) {
            self.expected("a label", "take in another file with `include`, and call a procedure of it");
        }
        let mut labels = Vec::from_iter(self.label());
        while selector.is_some() && self.eat(Symbol::Comma) {
            labels.extend(self.label());
        }
        StatementKind::Jump { selector, is_call: keyword == Keyword::Gosub, labels }
    }

    fn on(&mut self) -> StatementKind {
        if self.at(Keyword::Error) {
            let span = self.previous().span.to(self.token().span);
            self.fail(
                ErrorKind::Syntax,
                span,
                "there is no `on error`",
                "put the statements between `try` and `catch`",
            );
        }
        let selector = Box::new(self.expression());
        let keyword = if self.at(Keyword::Gosub) { Keyword::Gosub } else { Keyword::Goto };
        if self.expect(keyword, "`goto` or `gosub`", "write `on n goto first, second`") {
            self.jump(Some(selector), keyword)
        } else {
            StatementKind::Nothing
        }
    }
}
