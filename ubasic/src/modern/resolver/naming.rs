//! Tells the tools what each token is. That includes the lines with mistakes, of which the tree has only a part.

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

use super::Resolver;
use crate::{
    modern::{
        lexer::Tokens,
        notes::Note,
        resolved::{MAIN, Meaning},
        text::Span,
        token::{self, Kind},
    },
    registry::Class,
    tokens::{Layout, Reading, Symbol, SymbolKind, Token, TokenKind},
};

/// What a symbol is to the resolver.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Defined {
    Name(Meaning),
    Label(usize),
}

pub(super) struct Naming<'r, 'a> {
    resolver: &'r mut Resolver<'a>,
    included: &'r BTreeMap<Span, usize>,
    /// The procedure whose text starts at each offset.
    procedures: BTreeMap<u32, usize>,
    labels: BTreeMap<usize, Span>,
    indices: BTreeMap<Defined, usize>,
    tokens: Vec<(Span, TokenKind, Layout)>,
    /// The last datum that is a number.
    verbatim: Span,
}

impl<'r, 'a> Naming<'r, 'a> {
    pub fn new(resolver: &'r mut Resolver<'a>, included: &'r BTreeMap<Span, usize>) -> Self {
        let procedures = resolver.program.procedures.iter().enumerate().skip(1);
        Self {
            procedures: procedures.map(|(index, procedure)| (procedure.span.start, index)).collect(),
            labels: resolver.scopes.iter().flat_map(|scope| scope.labels.values().copied()).collect(),
            resolver,
            included,
            indices: BTreeMap::new(),
            tokens: Vec::new(),
            verbatim: Span::default(),
        }
    }

    pub fn reading(mut self, files: &[Tokens]) -> Reading {
        let mut notes = self.resolver.notes.0.take().unwrap_or_default();
        notes.sort_by_key(|(span, _)| span.start);
        let mut notes = notes.as_slice();
        for file in files {
            for [token, next] in file.list.array_windows().filter(|[token, _]| !token.ends_line()) {
                let (due, later) =
                    notes.split_at(notes.iter().take_while(|note| note.0.start <= token.span.start).count());
                self.add(*token, *next, due);
                notes = later;
            }
            let plain = |kind| move |&span| (span, kind, Layout::default());
            self.tokens.extend(file.remarks.iter().map(plain(TokenKind::Remark)));
            self.tokens.extend(file.continuations.iter().map(plain(TokenKind::Punctuation)));
        }
        self.tokens.sort_by_key(|(span, ..)| span.start);
        let mut symbols: Vec<_> = self.indices.iter().map(|(&defined, &index)| (index, self.symbol(defined))).collect();
        symbols.sort_unstable_by_key(|&(index, _)| index);
        let token = |&(span, kind, layout): &_| {
            let (program, range) = self.place(span);
            Token { program, range, kind, layout }
        };
        Reading {
            tokens: self.tokens.iter().map(token).collect(),
            symbols: symbols.into_iter().map(|(_, symbol)| symbol).collect(),
        }
    }

    fn add(&mut self, token: token::Token, next: token::Token, notes: &[(Span, Note)]) {
        let (mut span, mut kind, mut layout) = (token.span, None, Layout::default());
        // The name of a host's statement may have several words, and so may a datum.
        if self.tokens.last().is_some_and(|last| last.0.contains(span)) {
            return;
        }
        for &(noted, note) in notes.iter().filter(|(noted, _)| noted.start == token.span.start) {
            match note {
                Note::Starts(level) => layout.level = Some(level),
                Note::Sign => layout.is_prefix = true,
                Note::Keyword => kind = (!matches!(token.kind, Kind::Symbol(_))).then_some(TokenKind::Keyword),
                Note::BuiltIn => kind = Some(TokenKind::BuiltIn),
                Note::Text => (span, kind) = (noted, Some(TokenKind::StringLiteral)),
                Note::Verbatim => self.verbatim = noted,
                Note::HostWord => {
                    let is_on_one_line = !self.resolver.text.bytes(noted).iter().any(|byte| b"\r\n".contains(byte));
                    (span, kind) = (if is_on_one_line { noted } else { span }, Some(TokenKind::HostWord));
                }
                Note::Own(meaning) => kind = Some(self.own(meaning)),
                Note::Label(label) => kind = Some(self.name(Defined::Label(label))),
            }
        }
        // The blanks before a datum are not a part of it.
        layout.is_verbatim = self.verbatim.contains(span)
            && (span.start > self.verbatim.start || matches!(token.kind, Kind::Keyword(_)));
        let kind = kind.unwrap_or_else(|| match token.kind {
            Kind::Name => self.by_its_scope(token, next),
            Kind::Keyword(_) => TokenKind::Keyword,
            Kind::Number => TokenKind::Number,
            Kind::String if let Some(&file) = self.included.get(&span) => {
                TokenKind::Program(self.resolver.text.files[file].program)
            }
            Kind::String | Kind::Datum => TokenKind::StringLiteral,
            Kind::Unreadable if self.resolver.text.bytes(span).starts_with(b"\"") => TokenKind::StringLiteral,
            Kind::Symbol(_) => TokenKind::Punctuation,
            _ => TokenKind::Unknown,
        });
        self.tokens.push((span, kind, layout));
    }

    fn by_its_scope(&mut self, token: token::Token, next: token::Token) -> TokenKind {
        self.resolver.current = self.procedure_around(token.span);
        let (resolver, name) = (&*self.resolver, token.name());
        let has_bracket = matches!(next.kind, Kind::Symbol(token::Symbol::Open | token::Symbol::OpenSquare));
        let is_of_host =
            |class| resolver.host.find(name.id, class).is_some_and(|word| !(word.is_variant && has_bracket));
        match if has_bracket { resolver.indexable(name) } else { resolver.meaning(name.id) } {
            Some(meaning) => self.own(meaning),
            None if is_of_host(Class::Function) || is_of_host(Class::Variable) => TokenKind::HostWord,
            None if resolver.builtin(name).is_some() => TokenKind::BuiltIn,
            None => TokenKind::Unknown,
        }
    }

    fn procedure_around(&self, span: Span) -> usize {
        let last = self.procedures.range(..=span.start).next_back().map(|(_, &index)| index);
        last.filter(|&index| self.resolver.program.procedures[index].span.contains(span)).unwrap_or(MAIN)
    }

    /// The variable for a function's result has that function's name, and so counts as the same.
    fn own(&mut self, meaning: Meaning) -> TokenKind {
        let program = &self.resolver.program;
        let function = match meaning {
            Meaning::Variable(variable) => Some(program.variables[variable].owner)
                .filter(|&owner| program.procedures[owner].result_variable == Some(variable)),
            _ => None,
        };
        self.name(Defined::Name(function.map_or(meaning, Meaning::Procedure)))
    }

    fn name(&mut self, defined: Defined) -> TokenKind {
        let next = self.indices.len();
        TokenKind::Name(*self.indices.entry(defined).or_insert(next))
    }

    fn symbol(&self, defined: Defined) -> Symbol {
        let (resolver, program) = (&*self.resolver, &self.resolver.program);
        let (span, is_global) = match defined {
            Defined::Name(meaning) => {
                let span = resolver.declared_at(meaning);
                let is_outside = self.procedure_around(span) == MAIN;
                let is_global = match meaning {
                    Meaning::Variable(variable) => program.variables[variable].is_global,
                    Meaning::Constant(_) => is_outside,
                    Meaning::Procedure(_) => true,
                };
                (span, is_global)
            }
            Defined::Label(label) => (self.labels[&label], false),
        };
        let (kind, extent) = match defined {
            Defined::Name(Meaning::Procedure(index)) => {
                let procedure = &program.procedures[index];
                (if procedure.result.is_some() { SymbolKind::Function } else { SymbolKind::Sub }, procedure.span)
            }
            Defined::Name(Meaning::Variable(index)) => match &program.variables[index] {
                variable if variable.is_parameter => (SymbolKind::Parameter, span),
                variable if variable.rank.is_some() => (SymbolKind::Array, span),
                _ => (SymbolKind::Variable, span),
            },
            Defined::Name(Meaning::Constant(_)) => (SymbolKind::Constant, span),
            Defined::Label(_) => (SymbolKind::Label, span),
        };
        let procedure = self.indices.get(&Defined::Name(Meaning::Procedure(self.procedure_around(span))));
        Symbol {
            kind,
            definition: self.tokens.partition_point(|token| token.0.start <= span.start).saturating_sub(1),
            extent: self.place(extent).1,
            procedure: procedure.copied().filter(|_| !is_global),
            is_global,
            is_computed: false,
        }
    }

    /// The program, and the bytes in it.
    fn place(&self, span: Span) -> (u8, Range<usize>) {
        let file = &self.resolver.text.files[self.resolver.text.file_of(span)];
        let offset = |offset: u32| (offset - file.span.start) as usize + file.skipped;
        (file.program, offset(span.start)..offset(span.end))
    }
}
