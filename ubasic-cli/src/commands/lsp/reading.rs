//! A script with the programs that it names, as they were at one moment, and all that is known of them.

use std::{
    cell::OnceCell,
    ops::Range,
    path::{Path, PathBuf},
    rc::Rc,
};

use ubasic::tools::{Symbol, Token, TokenKind};

use super::{
    lines::{Lines, Unit},
    words::Words,
};
use crate::{
    files::{self, Folder, Script, Stamps},
    language::Language,
    reporting::{Diagnostic, hints},
    settings::Settings,
};

pub struct Reading {
    pub language: Language,
    /// By their numbers.
    pub programs: Vec<Program>,
    pub tokens: Vec<Token>,
    pub symbols: Vec<Symbol>,
    pub diagnostics: Vec<Diagnostic>,
    /// What is wrong beyond the text, such as a `ubasic.toml` that cannot be read.
    pub trouble: Option<String>,
    /// Why one of its programs is missing, though its file is there.
    pub unreadable: Option<String>,
    pub stamps: Stamps,
    words: OnceCell<Words>,
}

pub struct Program {
    pub path: PathBuf,
    /// What tells one file from another.
    pub real_path: PathBuf,
    pub lines: Lines,
    tokens: Range<usize>,
}

impl Reading {
    pub fn new(
        mut folder: Folder,
        language: Language,
        trouble: Option<String>,
        mut stamps: Stamps,
        unit: Unit,
    ) -> Self {
        let analysis = language.analyse(&mut folder);
        let scripts = [folder.main()].into_iter().chain(folder.others());
        let program = |script: &Script| Program {
            path: script.path.clone(),
            real_path: script.real_path.clone().unwrap_or_else(|| files::real_path(&script.path)),
            lines: Lines::new(Rc::clone(&script.text), unit),
            tokens: 0..0,
        };
        let (mut programs, mut start): (Vec<Program>, _) = (scripts.map(program).collect(), 0);
        for tokens in analysis.tokens.chunk_by(|first, next| first.program == next.program) {
            programs[usize::from(tokens[0].program)].tokens = start..start + tokens.len();
            start += tokens.len();
        }
        let diagnostics = hints::diagnose_all(analysis.findings, &language, &mut folder);
        Settings::stamp_programs(&folder, &mut stamps);
        let (tokens, symbols, unreadable) = (analysis.tokens, analysis.symbols, folder.unreadable);
        Self { language, programs, tokens, symbols, diagnostics, trouble, unreadable, stamps, words: OnceCell::new() }
    }

    pub fn words(&self) -> &Words {
        self.words.get_or_init(|| Words::of(&self.language))
    }

    pub fn file(&self, real_path: &Path) -> Option<File<'_>> {
        let number = self.programs.iter().position(|program| program.real_path == real_path)?;
        Some(self.file_numbered(number as u8))
    }

    pub fn file_numbered(&self, number: u8) -> File<'_> {
        let program = &self.programs[usize::from(number)];
        File { reading: self, number, program, lines: &program.lines, tokens: &self.tokens[program.tokens.clone()] }
    }

    pub fn text_of(&self, token: &Token) -> &str {
        // A stray character may be cut in two.
        self.programs[usize::from(token.program)].lines.text.get(token.range.clone()).unwrap_or_default()
    }

    pub fn definition(&self, symbol: usize) -> &Token {
        &self.tokens[self.symbols[symbol].definition]
    }

    pub fn name_of(&self, symbol: usize) -> &str {
        self.text_of(self.definition(symbol))
    }

    pub fn is_definition(&self, token: &Token) -> bool {
        matches!(token.kind, TokenKind::Name(symbol) if self.definition(symbol) == token)
    }
}

/// One program of a [`Reading`].
#[derive(Clone, Copy)]
pub struct File<'r> {
    pub reading: &'r Reading,
    pub number: u8,
    pub program: &'r Program,
    pub lines: &'r Lines,
    pub tokens: &'r [Token],
}

impl<'r> File<'r> {
    /// Those that start before `offset`.
    pub fn tokens_before(self, offset: usize) -> &'r [Token] {
        &self.tokens[..self.tokens.partition_point(|token| token.range.start < offset)]
    }

    pub fn tokens_of_line(self, line: usize) -> &'r [Token] {
        let span = self.lines.span(line);
        &self.tokens_before(span.end)[self.tokens_before(span.start).len()..]
    }

    /// The word at a cursor, which may stand just after it.
    pub fn token_at(self, offset: usize) -> Option<&'r Token> {
        let near = self.tokens_before(offset + 1).iter().rev().take(2);
        near.filter(|token| token.range.end >= offset).find(|token| token.kind != TokenKind::Punctuation)
    }
}
