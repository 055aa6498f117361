//! The functions on strings.

use super::keywords::own;
use crate::{
    bytecode::Builtin,
    compiler::{Compiler, Token, scanning::ranges},
    feature::Feature,
    number::Scalar,
    source::Source,
};

pub(super) fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
    let token = compiler.lexer.token;
    let is_own =
        token == own::LONGEST_STRING || token.is_in(ranges::FUNCTIONS) || token.is_in(ranges::STRING_FUNCTIONS);
    if is_own {
        compiler.nested(|compiler| match token {
            own::LONGEST_STRING if compiler.allows(Feature::Queries) => {
                compiler.number_result(Builtin::LONGEST_STRING, compiler.free, 0);
                compiler.lexer.advance();
            }
            _ if compiler.allows(Feature::Strings) => string_function(compiler),
            _ => {}
        });
    }
    is_own
}

fn string_function(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    // Whether each argument is a string, and whether the result is.
    let (builtin, b, takes, gives_text): (_, _, &[bool], _) = match compiler.lexer.token {
        own::LEN => (Builtin::LENGTH, 0, &[true], false),
        own::VAL => (Builtin::VALUE, 10, &[true], false),
        own::ASC => (Builtin::BYTE, 0, &[true], false),
        own::INSTR => (Builtin::FIND, 0, &[true, true], false),
        own::LEFT => (Builtin::LEFT, 0, &[true, false], true),
        own::RIGHT => (Builtin::RIGHT, 0, &[true, false], true),
        own::MID => (Builtin::MIDDLE, 0, &[true, false, false], true),
        own::CHR => (Builtin::CHARACTER, 0, &[false], true),
        own::STR => (Builtin::SPELL, 10, &[false], true),
        own::UPPER => (Builtin::CASE, 0, &[true], true),
        _ => (Builtin::CASE, 1, &[true], true),
    };
    let home = compiler.free;
    compiler.lexer.advance();
    for (position, &is_text) in takes.iter().enumerate() {
        if position == 0 {
            compiler.expect(Token::OPEN, "`(`")
        } else {
            compiler.expect(Token::COMMA, "`,`")
        }
        if is_text { compiler.text_expression() } else { compiler.expression_in_temporary() }
    }
    compiler.expect(Token::CLOSE, "`)`");
    if gives_text { compiler.text_result(builtin, home, b) } else { compiler.number_result(builtin, home, b) }
}
