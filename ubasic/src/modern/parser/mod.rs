//! Tokens to a tree. After a mistake it reports nothing more up to the end of the line, and goes on.

mod blocks;
mod closers;
mod declarations;
mod expressions;
mod statements;
mod syntax;

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

use closers::Open;

use super::{
    headroom::Step,
    host::{Host, Piece},
    keywords::Keyword,
    lexer::Tokens,
    loading::Loaded,
    mistakes::Mistakes,
    names::{Name, NameId, Names},
    notes::{Note, Notes},
    spelling,
    text::{Span, Text},
    token::{Kind, Symbol, Token},
    tree::Block,
};
use crate::error::ErrorKind;

/// The trees of the main program, and of what was typed at a prompt.
pub(crate) struct Parsed {
    pub main: Block,
    pub typed: Option<Block>,
    /// The lines on which what follows a mistake is only a guess.
    pub broken_lines: BTreeSet<usize>,
    /// Where the blocks start that are still open at the end of a file.
    pub unfinished: Vec<Span>,
}

struct Parser<'a> {
    text: &'a Text,
    names: &'a Names,
    host: &'a Host,
    mistakes: &'a mut Mistakes,
    notes: &'a mut Notes,
    files: &'a [Tokens],
    included: &'a BTreeMap<Span, usize>,
    parsed_files: BTreeSet<usize>,

    tokens: &'a [Token],
    next: usize,
    /// Whether this line has had its mistake.
    is_recovering: bool,
    broken_lines: BTreeSet<usize>,
    unfinished: Vec<Span>,
    open: Vec<Open>,
    /// The comma of `next j, i`, which counts as another `next`.
    further_next: Option<usize>,
    depth: usize,
    most_depth: usize,

    /// The names that the script declares at top level, and whether each is a sub's. They win over the host's.
    globals: BTreeMap<NameId, bool>,
    /// The same within the procedure, as far as it has been read.
    locals: BTreeSet<NameId>,
    /// What follows in the pattern of the host's statement whose argument is being read.
    awaited: &'a [Piece],
    /// Whether an expression alone is printed.
    is_at_prompt: bool,
}

/// Blocks and expressions may nest `most_depth` deep, which bounds the recursion of every later step too.
pub(super) fn parse(loaded: &mut Loaded, has_typed: bool, most_depth: usize) -> Parsed {
    let mut parser = new_parser(loaded, has_typed, most_depth);
    let main = parser.file(0, false);
    let typed = has_typed.then(|| parser.file(1, true));
    Parsed { main, typed, broken_lines: parser.broken_lines, unfinished: parser.unfinished }
}

/// The same for a text that is one expression, in which the names of `inputs` win over the host's.
#[cfg(engine)]
pub(super) fn parse_formula(
    loaded: &mut Loaded,
    inputs: &[Name],
    most_depth: usize,
) -> (Parsed, super::tree::Expression) {
    let mut parser = new_parser(loaded, false, most_depth);
    (parser.tokens, parser.locals) = (&parser.files[0].list, inputs.iter().map(|input| input.id).collect());
    while parser.eat(Kind::EndOfLine) {}
    if parser.at(Kind::EndOfFile) {
        parser.fail(ErrorKind::Syntax, parser.token().span, "the formula is empty", "");
    }
    let formula = parser.expression();
    while parser.eat(Kind::EndOfLine) {}
    if !parser.at(Kind::EndOfFile) {
        parser.expected("an operator or the end of the formula", "a formula is one expression, without statements");
    }
    (Parsed { main: Vec::new(), typed: None, broken_lines: parser.broken_lines, unfinished: Vec::new() }, formula)
}

fn new_parser(loaded: &mut Loaded, has_typed: bool, most_depth: usize) -> Parser<'_> {
    let Loaded { text, names, host, tokens: files, included, mistakes, notes, .. } = loaded;
    let unreadable = files.iter().flat_map(|file| &file.list).filter(|token| token.kind == Kind::Unreadable);
    let broken_lines = unreadable.map(|token| text.line_index(token.span)).collect();
    Parser {
        text,
        names,
        host,
        mistakes,
        notes,
        files,
        included,
        parsed_files: (0..=usize::from(has_typed)).collect(),
        tokens: &[],
        next: 0,
        is_recovering: false,
        broken_lines,
        unfinished: Vec::new(),
        open: Vec::new(),
        further_next: None,
        depth: 0,
        most_depth,
        globals: declarations::declared_names(files),
        locals: BTreeSet::new(),
        awaited: &[],
        is_at_prompt: false,
    }
}

impl Parser<'_> {
    fn file(&mut self, file: usize, is_at_prompt: bool) -> Block {
        let outer = (self.tokens, self.next, self.is_at_prompt, self.is_recovering);
        (self.tokens, self.next, self.is_at_prompt, self.is_recovering) =
            (&self.files[file].list, 0, is_at_prompt, false);
        let block = self.block();
        (self.tokens, self.next, self.is_at_prompt, self.is_recovering) = outer;
        block
    }

    /// The token `ahead` places after the current one. After too many mistakes, the file ends.
    fn peek(&self, ahead: usize) -> Token {
        let last = self.tokens.len() - 1;
        let token = self.tokens[if self.mistakes.is_full() { last } else { last.min(self.next + ahead) }];
        if self.further_next == Some(self.next + ahead) { Token { kind: Keyword::Next.into(), ..token } } else { token }
    }

    fn token(&self) -> Token {
        self.peek(0)
    }

    fn previous(&self) -> Token {
        self.tokens[self.next.saturating_sub(1)]
    }

    /// From `start` to the last token that was taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    fn take(&mut self) -> Token {
        let token = self.token();
        self.next += usize::from(token.kind != Kind::EndOfFile);
        if matches!(token.kind, Kind::EndOfLine | Kind::Symbol(Symbol::Colon)) {
            self.mistakes.has_room_for(Step::ParseStatement, token.span);
        }
        token
    }

    fn at(&self, kind: impl Into<Kind>) -> bool {
        self.token().kind == kind.into()
    }

    fn eat(&mut self, kind: impl Into<Kind>) -> bool {
        self.at(kind) && self.take().kind != Kind::EndOfFile
    }

    /// Whether `token` is this word or symbol, be it a keyword or not.
    fn spells(&self, token: Token, word: &str) -> bool {
        self.text.bytes(token.span).eq_ignore_ascii_case(word.as_bytes())
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let is_there = self.spells(self.token(), word);
        if is_there {
            self.take_as(Note::Keyword);
        }
        is_there
    }

    fn take_as(&mut self, note: Note) {
        let span = self.take().span;
        self.notes.add(span, note);
    }

    fn is_own(&self, name: NameId) -> bool {
        self.globals.contains_key(&name) || self.locals.contains(&name)
    }

    /// Reports a mistake that leaves the rest of its line in doubt.
    fn fail(&mut self, kind: ErrorKind, span: Span, message: impl Into<String>, help: impl Into<String>) {
        if !core::mem::replace(&mut self.is_recovering, true) && !self.at(Kind::Unreadable) {
            self.mistakes.add(kind, span, message, help);
        }
        self.broken_lines.insert(self.text.line_index(span));
    }

    /// Reports that `what` should be next.
    fn expected(&mut self, what: &str, help: &str) {
        self.expected_as(ErrorKind::Syntax, what, help);
    }

    fn expected_as(&mut self, kind: ErrorKind, what: &str, help: &str) {
        let (token, previous) = (self.token(), self.previous());
        if token.ends_line() {
            let message = format!("expected {what} after `{}`", self.text.quote(previous.span));
            return self.fail(kind, previous.span, message, help);
        }
        self.fail(kind, token.span, format!("expected {what}, and found `{}`", self.text.quote(token.span)), help);
    }

    fn expect(&mut self, kind: impl Into<Kind>, what: &str, help: &str) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.expected(what, help);
        }
        is_there
    }

    /// Takes a keyword, or a misspelling of it.
    fn expect_keyword(&mut self, keyword: Keyword, kind: ErrorKind, help: &str) -> bool {
        if self.eat(keyword) {
            return true;
        }
        let what = format!("`{}`", keyword.name());
        let is_misspelt =
            self.at(Kind::Name) && spelling::is_close(self.names.spelling(self.token().id), keyword.name());
        self.expected_as(kind, &what, &if is_misspelt { format!("did you mean {what}?") } else { help.into() });
        self.next += usize::from(is_misspelt);
        is_misspelt
    }

    /// Takes the name that `purpose` needs.
    fn name(&mut self, purpose: &str) -> Option<Name> {
        match self.token().kind {
            Kind::Name => return Some(self.take().name()),
            Kind::Keyword(_) if !self.token().ends_statement() => self.keyword_as_name(),
            _ => self.expected(
                &format!("the name of {purpose}"),
                "a name starts with a letter, and has letters, digits and `_`",
            ),
        }
        None
    }

    fn keyword_as_name(&mut self) {
        let span = self.take().span;
        let word = self.text.quote(span);
        let help = format!("choose another name, such as `my_{word}`");
        self.fail(ErrorKind::Syntax, span, format!("`{word}` is a keyword, and so cannot be a name"), help);
    }

    /// Enters something nested, unless that is too deep. Then the file ends.
    fn descend(&mut self) {
        self.depth += 1;
        if self.depth > self.most_depth {
            let message = format!("this is nested more than {} deep", self.most_depth);
            self.mistakes.give_up(
                self.token().span,
                message,
                "move the inner part to a variable or a procedure of its own",
            );
        }
    }

    fn ascend(&mut self) {
        self.depth -= 1;
    }
}
