//! The tokens and symbols of a script in one of the old dialects.

use std::{
    collections::{BTreeMap, HashMap},
    string::String,
    vec::Vec,
};

use super::{
    levels::levels,
    lines::{Origin, Piece, pieces},
};
use crate::{
    compiler::{Dialect, Lexer, Role, Settings, Token as Lexed, Transcript, dialects::tables::Keyword},
    error::Line,
    number::Scalar,
    source::{Source, erased::Erased},
    tokens::{Layout, Reading, Symbol, SymbolKind, Token, TokenKind},
};

#[derive(Default)]
struct Reader {
    reading: Reading,
    /// The symbol of each letter, for a number and for a string; and whether an assignment is its definition.
    variables: BTreeMap<(u16, bool), (usize, bool)>,
    has_aliases: bool,
}

pub(crate) fn reading<N: Scalar>(source: &mut Erased<'_>, settings: Settings<'_>, transcript: Transcript) -> Reading {
    let mut reader = Reader::default();
    for mut script in transcript.programs {
        if source.select(script.program).is_err() {
            continue;
        }
        let pieces = pieces(&mut Lexer::<N, _>::new(source, settings), script.lexemes);
        script.roles.sort_by_key(|&(offset, _)| offset);
        let index_of = |offset| pieces.binary_search_by_key(&offset, |piece| piece.lexeme.start).ok();
        let roles: Vec<_> = script.roles.iter().filter_map(|&(offset, role)| Some((index_of(offset)?, role))).collect();
        let first = reader.reading.tokens.len();
        reader.reading.tokens.extend(pieces.iter().map(|piece| plain(piece, script.program, source)));
        reader.apply(first, &pieces, &roles);
        reader.name_variables(first, &pieces, settings.dialect);
        reader.name_lines(first, &pieces, &roles, source);
    }
    _ = source.select(0);
    for (&(_, is_string), &(symbol, _)) in &reader.variables {
        reader.reading.symbols[symbol].is_computed = reader.has_aliases && !is_string;
    }
    reader.reading
}

/// As far as the lexer can tell.
fn plain(&Piece { lexeme, origin }: &Piece, program: u8, source: &mut Erased<'_>) -> Token {
    let is_word = source.byte(lexeme.start).is_ok_and(|first| first.is_ascii_alphabetic());
    let kind = match lexeme.token {
        _ if origin == Origin::Unknown => TokenKind::Unknown,
        Some(Lexed::NUMBER) => TokenKind::Number,
        Some(Lexed::TEXT) => TokenKind::StringLiteral,
        Some(Lexed::REM) => TokenKind::Remark,
        Some(Lexed::WORD) => TokenKind::HostWord,
        Some(Lexed::VARIABLE | Lexed::STRING_VARIABLE) => TokenKind::Unknown,
        Some(token) if token.starts_value() || token == Lexed::VPOKE => TokenKind::BuiltIn,
        Some(Lexed::PRINT) => TokenKind::Keyword,
        _ if is_word => TokenKind::Keyword,
        _ => TokenKind::Punctuation,
    };
    let layout = Layout {
        level: None,
        is_prefix: matches!(lexeme.token, Some(Lexed::BANG | Lexed::AT | Lexed::HASH | Lexed::DOT)),
        is_verbatim: matches!(origin, Origin::Guessed | Origin::Unknown),
    };
    Token { program, range: lexeme.start..lexeme.end, kind, layout }
}

/// In these methods, `first` is the index among all tokens of the program's first piece.
impl Reader {
    fn apply(&mut self, first: usize, pieces: &[Piece], roles: &[(usize, Role)]) {
        let (tokens, mut statements) = (&mut self.reading.tokens[first..], Vec::new());
        for &(index, role) in roles {
            match role {
                Role::Statement { is_conditional } => statements.push((index, is_conditional)),
                Role::Sign => tokens[index].layout.is_prefix = true,
                Role::Aliasing => self.has_aliases = true,
                Role::Letter => tokens[index].kind = TokenKind::StringLiteral,
                Role::QuotedWord => tokens[index].kind = TokenKind::HostWord,
                Role::Program(program) => tokens[index].kind = TokenKind::Program(program),
                Role::Formula { end } => {
                    let within = tokens[index + 1..].iter_mut().take_while(|token| token.range.start < end);
                    within.for_each(|token| token.layout.is_verbatim = true);
                }
                Role::Label | Role::LineOperand { .. } => {}
            }
        }
        for (&(index, _), level) in statements.iter().zip(levels(pieces, &statements)) {
            tokens[index].layout.level = Some(level);
        }
    }

    fn add_symbol(&mut self, kind: SymbolKind, definition: usize) -> usize {
        let (extent, is_global) = (self.reading.tokens[definition].range.clone(), kind != SymbolKind::Label);
        self.reading.symbols.push(Symbol { kind, definition, extent, procedure: None, is_global, is_computed: false });
        self.reading.symbols.len() - 1
    }

    fn name_variables(&mut self, first: usize, pieces: &[Piece], dialect: Dialect) {
        let assigns = |keyword: &&Keyword| matches!(keyword.name, "dim" | "for" | "input" | "let" | "read");
        let assigning: Vec<Lexed> = dialect.keywords().iter().filter(assigns).map(|keyword| keyword.token).collect();
        let token_at = |index: usize| pieces.get(index).and_then(|piece| piece.lexeme.token);
        for (index, &Piece { lexeme, origin }) in pieces.iter().enumerate() {
            let (here, is_string) = (first + index, lexeme.token == Some(Lexed::STRING_VARIABLE));
            let is_variable = (is_string || lexeme.token == Some(Lexed::VARIABLE)) && origin != Origin::Unknown;
            if !is_variable || self.reading.tokens[here].kind == TokenKind::StringLiteral {
                continue;
            }
            let before = token_at(index.wrapping_sub(1));
            let is_assigned = self.reading.tokens[here].layout.level.is_some()
                || before.is_some_and(|before| assigning.contains(&before));
            let known = self.variables.get(&(lexeme.index, is_string)).copied();
            let (symbol, was_assigned) = known.unwrap_or_else(|| (self.add_symbol(SymbolKind::Variable, here), false));
            self.variables.insert((lexeme.index, is_string), (symbol, was_assigned || is_assigned));
            self.reading.tokens[here].kind = TokenKind::Name(symbol);
            let symbol = &mut self.reading.symbols[symbol];
            if is_assigned && !was_assigned {
                (symbol.definition, symbol.extent) = (here, lexeme.start..lexeme.end);
            }
            if before == Some(Lexed::DIM) || !is_string && token_at(index + 1) == Some(Lexed::OPEN) {
                symbol.kind = SymbolKind::Array;
            }
        }
    }

    fn name_lines(&mut self, first: usize, pieces: &[Piece], roles: &[(usize, Role)], source: &mut Erased<'_>) {
        let mut number_at = |index: usize| {
            let digits = (pieces[index].lexeme.start..pieces[index].lexeme.end).map_while(|at| source.byte(at).ok());
            digits.map(char::from).collect::<String>().parse::<Line>().ok()
        };
        let (earliest, mut lines) = (self.reading.symbols.len(), HashMap::new());
        // Of two lines with one number, a jump reaches the first that is compiled.
        let compiled = roles.iter().filter(|(_, role)| *role == Role::Label).map(|&(index, _)| index);
        for index in compiled.chain((0..pieces.len()).filter(|&index| pieces[index].origin == Origin::LineNumber)) {
            if self.reading.tokens[first + index].kind == TokenKind::Number {
                let symbol = self.add_symbol(SymbolKind::Label, first + index);
                self.reading.tokens[first + index].kind = TokenKind::Name(symbol);
                lines.entry(number_at(index)).or_insert(symbol);
            }
        }

        let mut is_computed = pieces.iter().any(|piece| piece.lexeme.token == Some(Lexed::ERL));
        let mut references = Vec::new();
        for &(index, role) in roles {
            let Role::LineOperand { end, label } = role else { continue };
            let is_bracket =
                |&at: &usize| matches!(pieces[at].lexeme.token, Some(Lexed::OPEN | Lexed::CLOSE | Lexed::REM));
            let mut within =
                (index..pieces.len()).take_while(|&at| pieces[at].lexeme.start < end).filter(|at| !is_bracket(at));
            match (within.next(), within.next(), label) {
                (Some(at), None, Some(_)) if pieces[at].lexeme.token == Some(Lexed::NUMBER) => {
                    references.push((at, label))
                }
                _ => is_computed = true,
            }
        }
        for (index, [before, piece]) in (1..).zip(pieces.array_windows()) {
            let jumps = matches!(before.lexeme.token, Some(Lexed::GOTO | Lexed::GOSUB | Lexed::THEN | Lexed::ELSE));
            if jumps && piece.origin == Origin::Guessed && piece.lexeme.token == Some(Lexed::NUMBER) {
                references.push((index, number_at(index)));
            }
        }
        for (index, label) in references {
            if let Some(&symbol) = lines.get(&label).filter(|_| label.is_some()) {
                self.reading.tokens[first + index].kind = TokenKind::Name(symbol);
            }
        }
        self.reading.symbols[earliest..].iter_mut().for_each(|symbol| symbol.is_computed = is_computed);
    }
}
