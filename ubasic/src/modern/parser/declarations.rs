//! `dim`, `const`, procedures and `include`.

use alloc::{boxed::Box, collections::BTreeMap, format, vec::Vec};

use super::{Parser, closers::is_procedure};
use crate::{
    error::ErrorKind,
    modern::{
        keywords::Keyword,
        lexer::Tokens,
        names::NameId,
        text::Span,
        token::{Kind, Symbol},
        tree::{Declaration, Dimensioning, Parameter, Procedure, StatementKind},
    },
};

/// The names of procedures, and those that `dim` and `const` declare outside them; and whether each is a sub's.
/// They may be used before they are declared, and decide whether a statement has the host's syntax.
pub(super) fn declared_names(files: &[Tokens]) -> BTreeMap<NameId, bool> {
    let (mut names, mut is_in_procedure, mut is_declaring, mut depth) = (BTreeMap::new(), false, false, 0usize);
    for [before, token, after] in files.iter().flat_map(|file| file.list.array_windows()) {
        match (before.kind, token.kind) {
            (Kind::Keyword(keyword), Kind::Name) if is_procedure(keyword) => {
                names.insert(token.id, keyword == Keyword::Sub);
                is_in_procedure = true;
            }
            (Kind::Keyword(Keyword::End), Kind::Keyword(keyword)) if is_procedure(keyword) => is_in_procedure = false,
            (Kind::Keyword(Keyword::Dim | Keyword::Redim | Keyword::Const), _) => {
                (is_declaring, depth) = (!is_in_procedure, 0)
            }
            (_, Kind::Symbol(Symbol::Open)) => depth += 1,
            (_, Kind::Symbol(Symbol::Close)) => depth = depth.saturating_sub(1),
            _ => is_declaring &= !token.ends_statement(),
        }
        let is_first = matches!(before.kind, Kind::Keyword(_) | Kind::Name | Kind::Symbol(Symbol::Comma));
        // One that a name follows is `shared` or `preserve`.
        if is_declaring && depth == 0 && is_first && token.kind == Kind::Name && after.kind != Kind::Name {
            names.entry(token.id).or_insert(false);
        }
    }
    names
}

impl Parser<'_> {
    pub(super) fn dim(&mut self, keyword: Keyword) -> StatementKind {
        let mut has = |word| self.peek(1).kind == Kind::Name && self.eat_word(word);
        let dimensioning = match keyword {
            Keyword::Dim => Dimensioning::Dim,
            _ if has("preserve") => Dimensioning::Preserve,
            _ => Dimensioning::Redim,
        };
        // QBasic needs this for what a top-level `dim` does here.
        has("shared");
        StatementKind::Dim(dimensioning, self.declarations("a variable", false))
    }

    /// `start` is the word, which has been taken.
    pub(super) fn shared(&mut self, start: Span) -> StatementKind {
        if !self.open.iter().any(|open| is_procedure(open.keyword)) {
            let help = "write `dim` in its place: all procedures see what a top-level `dim` makes";
            self.fail(ErrorKind::Syntax, start, "`shared` stands in a procedure", help);
            return self.dim(Keyword::Dim);
        }
        let declarations = self.declarations("a variable", false);
        let is_more = |one: &&Declaration| one.value.is_some() || one.bounds.iter().flatten().next().is_some();
        if let Some(Declaration { name, .. }) = declarations.iter().find(is_more) {
            let help = "give it its value or its size outside all procedures, with `dim`";
            self.fail(ErrorKind::Syntax, name.span, "`shared` takes only names", help);
        }
        StatementKind::Shared(declarations.iter().map(|declaration| declaration.name).collect())
    }

    pub(super) fn constants(&mut self) -> StatementKind {
        StatementKind::Const(self.declarations("a constant", true))
    }

    fn declarations(&mut self, purpose: &str, is_constant: bool) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        while let Some(name) = self.name(purpose) {
            let has_bounds = !is_constant && (self.at(Symbol::Open) || self.at(Symbol::OpenSquare));
            self.locals.insert(name.id);
            let bounds = has_bounds.then(|| self.bracketed(name));
            self.no_type();
            if is_constant && !self.at(Symbol::Equal) {
                self.expected_as(
                    ErrorKind::MissingEquals,
                    "`=`",
                    "give the constant its value, as in `const LIMIT = 10`",
                );
            } else if has_bounds && self.at(Symbol::Equal) {
                self.expected(
                    "the end of the statement",
                    "an array starts with zeros; fill it element by element, or with `read`",
                );
            }
            declarations.push(Declaration { name, bounds, value: self.eat(Symbol::Equal).then(|| self.expression()) });
            if !self.eat(Symbol::Comma) {
                break;
            }
        }
        declarations
    }

    /// Reports and takes `as integer`.
    pub(super) fn no_type(&mut self) {
        let start = self.token().span;
        if self.peek(1).kind == Kind::Name && self.eat_word("as") {
            let is_string = self.spells(self.token(), "string");
            let help = if is_string {
                "leave it out, and end the name in `$`"
            } else {
                "leave it out: a name without `$` holds a number"
            };
            self.take();
            self.mistakes.add(ErrorKind::Syntax, self.since(start), "types are not written out", help);
        }
    }

    pub(super) fn procedure(&mut self) -> StatementKind {
        let outer = core::mem::take(&mut self.locals);
        let mut procedure = self.procedure_head();
        procedure.body = self.block();
        procedure.foot = self.close_block().unwrap_or(procedure.head);
        self.locals = outer;
        StatementKind::Procedure(procedure)
    }

    fn procedure_head(&mut self) -> Box<Procedure> {
        let (start, is_function) = (self.token().span, self.at(Keyword::Function));
        self.take();
        let (name, mut parameters) = (self.name("the procedure"), Vec::new());
        let opening = self.token().span;
        if self.eat(Symbol::Open) {
            while !(parameters.is_empty() && self.at(Symbol::Close)) {
                parameters.extend(self.parameter());
                if !self.eat(Symbol::Comma) {
                    break;
                }
            }
            self.close_bracket(opening, Symbol::Close);
        } else if let Some(name) = name.filter(|_| self.at(Kind::Name) && !self.spells(self.token(), "as")) {
            self.expected("`(`", &format!("put the parameters in parentheses: `{}(...)`", self.text.quote(name.span)));
        }
        self.no_type();
        let (head, is_head_broken) = (self.since(start), self.is_recovering);
        self.open_block(if is_function { Keyword::Function } else { Keyword::Sub }, head, None);
        self.end_statement();
        Box::new(Procedure { is_function, name, parameters, is_head_broken, head, body: Vec::new(), foot: head })
    }

    fn parameter(&mut self) -> Option<Parameter> {
        let start = self.token().span;
        if self.peek(1).kind == Kind::Name && !self.eat_word("byval") && self.eat_word("byref") {
            let help = "give the new value back from a function, or pass an array";
            self.mistakes.add(ErrorKind::Syntax, start, "numbers and strings always go by value", help);
        }
        let name = self.name("a parameter")?;
        self.locals.insert(name.id);
        let is_array = self.eat(Symbol::Open);
        if is_array {
            self.expect(Symbol::Close, "`)`", "an array parameter has no size; `ubound` gives it");
        }
        self.no_type();
        if self.at(Symbol::Equal) {
            self.expected("`,` or `)`", "a parameter has no default: every call gives all arguments");
        }
        Some(Parameter { name, is_array })
    }

    pub(super) fn include(&mut self) -> StatementKind {
        let (start, name) = (self.take().span, self.token().span);
        if !self.expect(Kind::String, "the name of a file", "put it in quotes: `include \"shapes\"`") {
            return StatementKind::Nothing;
        } else if !self.open.is_empty() {
            self.fail(
                ErrorKind::Syntax,
                self.since(start),
                "an `include` stands outside all blocks",
                "move it to the top of the file",
            );
            return StatementKind::Nothing;
        }
        let file = self.included.get(&name).copied().filter(|&file| self.parsed_files.insert(file));
        StatementKind::Include(file.map(|file| self.file(file, false)).unwrap_or_default())
    }
}
