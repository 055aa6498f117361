//! pahlbasic 1.03. Its controller and its files are words of the `ubasic-plc` crate.

mod errors;
mod keywords;
mod marks;
mod statements;
mod values;

use super::{Definition, tables::tables};
use crate::{
    compiler::{
        Compiler, Grammar, Lexer, Token,
        expressions::{Base, Reach},
        scanning::ranges,
    },
    error::{Cause, ErrorKind},
    number::Scalar,
    source::Source,
};

pub(super) struct Pahl;

/// All bits of a word.
const TRUTH: f32 = u16::MAX as f32;

impl Definition for Pahl {
    const GRAMMAR: Grammar = Grammar {
        sorts_lines: true,
        minds_case: true,
        dollar_ends_names: false,
        largest_decimal: Some(10_000_000),
        has_shift_symbols: true,
        point_selects_bit: true,
        levels: [1; 3],
        own_level: Some(1),
        truth: Some(TRUTH),
        letter_is_number: true,
        plus_joins_strings: false,
        has_string_arrays: false,
        has_element_loops: false,
        comma_tabulates: true,
        names_what_is_missing: true,
        break_is_error: true,
        stray_return: ErrorKind::OnlyInProgram,
        ..Grammar::USUAL
    };

    tables!(keywords::KEYWORDS, keywords::SYMBOLS);

    fn cause(kind: ErrorKind) -> Cause {
        errors::cause(kind)
    }

    fn token(lexer: &mut Lexer<'_, impl Scalar, impl Source>, symbol: Token) -> Option<Token> {
        (symbol == Token::STRING_VARIABLE || symbol.is_in(ranges::MARKS)).then(|| marks::read(lexer, symbol))
    }

    fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        statements::statement(compiler)
    }

    fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        values::value(compiler)
    }

    fn operation(compiler: &mut Compiler<'_, impl Scalar, impl Source>, home: u8, right: Reach) {
        values::operation(compiler, home, right);
    }

    fn place(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> Option<Base> {
        Some(values::place(compiler))
    }
}
