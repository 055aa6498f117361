//! EPSILON0's TinyBasic. Its errors have the usual numbers.

mod keywords;
mod statements;

use super::{Definition, tables::tables};
use crate::{
    bytecode::Op,
    compiler::{Compiler, Grammar, Token, scanning::ranges},
    feature::Feature,
    number::Scalar,
    source::Source,
};

pub(super) struct Tiny;

impl Definition for Tiny {
    const GRAMMAR: Grammar = Grammar {
        sorts_lines: true,
        radix_of_zero: 8,
        needs_comparison: true,
        colon_joins_items: true,
        writes_capitals: true,
        has_own_clear: true,
        new_asks: true,
        ..Grammar::USUAL
    };

    tables!(keywords::KEYWORDS, keywords::SYMBOLS);

    fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        let is_own = compiler.lexer.token.is_in(ranges::STATEMENTS) && compiler.allows(Feature::Tiny);
        is_own && statements::statement(compiler)
    }

    fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        let is_own = compiler.lexer.token == Token::BANG;
        if is_own {
            compiler.nested(inverted);
        }
        is_own
    }
}

/// `!value`.
fn inverted(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    let home = compiler.temporary_with(-1);
    compiler.lexer.advance();
    compiler.operand();
    compiler.emit_result(Op::SUBTRACT, home, home);
}
