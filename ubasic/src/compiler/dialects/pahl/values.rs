//! The variables, functions and operators that only this dialect has.

use core::f32::consts::{E, PI};

use super::{TRUTH, keywords::own};
use crate::{
    bytecode::{Builtin, Op},
    compiler::{
        Compiler, Operand, Role, Token,
        expressions::{Base, Reach, Target},
        scanning::ranges,
    },
    error::ErrorKind,
    feature::Feature,
    number::Scalar,
    source::Source,
};

/// How many variables each of the two arrays is another name for.
const ARRAY_LEN: u8 = 10;

pub(super) fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
    let token = compiler.lexer.token;
    let is_function = token == Token::AT || token.is_in(ranges::FUNCTIONS) || token.is_in(ranges::STRING_FUNCTIONS);
    match token {
        Token::VARIABLE => compiler.place_value(),
        Token::WORD if compiler.is_at_host_place() => compiler.place_value(),
        Token::STRING_VARIABLE | own::STACK if compiler.allows(Feature::Pahl) => compiler.nested(Compiler::place_value),
        Token::HASH if compiler.allows(Feature::Pahl) => compiler.nested(formula_text),
        _ if is_function && compiler.allows(Feature::Pahl) => compiler.nested(|compiler| function(compiler, token)),
        _ => return false,
    }
    true
}

pub(super) fn place(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> Base {
    if compiler.lexer.token == own::STACK && compiler.allows(Feature::Queries) {
        compiler.lexer.advance();
        return Base::OpenCalls;
    }
    let variable = compiler.variable();
    if compiler.lexer.token != Token::OPEN {
        return Base::Number(Target::plain(variable));
    }
    if variable > 1 {
        compiler.lexer.fail_with(ErrorKind::Syntax, "only A and B are arrays");
    }
    compiler.allows(Feature::INDEXED_VARIABLES);
    compiler.lexer.transcribe_role(compiler.lexer.start, Role::Aliasing);
    Base::Indexed { first: variable.wrapping_mul(ARRAY_LEN), index: compiler.parenthesized_in_temporary() }
}

/// `^` or `in`.
pub(super) fn operation(compiler: &mut Compiler<'_, impl Scalar, impl Source>, home: u8, right: Reach) {
    if compiler.lexer.token == own::IN {
        compiler.text_operands(right);
        return compiler.number_result(Builtin::FIND, home, 1);
    }
    compiler.in_register();
    compiler.allows(Feature::MATHS);
    compiler.settle(home);
    compiler.lexer.advance();
    compiler.operators(right);
    compiler.coerce();
    compiler.settle(home.saturating_add(1));
    compiler.number_result(Builtin::POWER, home, 0);
}

fn function<N: Scalar>(compiler: &mut Compiler<'_, N, impl Source>, token: Token) {
    let home = compiler.free;
    compiler.lexer.advance();
    match token {
        own::PI => compiler.set_float(PI),
        own::E => compiler.set_float(E),
        own::TRUE => compiler.set_float(TRUTH),
        own::FALSE => compiler.set_short(0),
        Token::AT => {
            let variable = compiler.variable();
            compiler.set_short(i16::from(variable) * size_of::<N>() as i16);
        }
        own::VAL => {
            // Not through `operand`, where a literal in parentheses is a number.
            let is_enclosed = compiler.lexer.eat(Token::OPEN);
            compiler.operand();
            compiler.require_text();
            if is_enclosed {
                compiler.expect(Token::CLOSE, "`)`");
            }
            compiler.number_result(Builtin::VALUE, home, 0);
        }
        own::CHR => spelt(compiler, Builtin::CHARACTER, 0),
        own::STR => spelt(compiler, Builtin::SPELL, 10),
        own::HEX => spelt(compiler, Builtin::SPELL, 16),
        own::BIN => spelt(compiler, Builtin::SPELL, 2),
        _ => maths(compiler, token),
    }
}

/// A function that makes a string of the whole expression after it.
fn spelt(compiler: &mut Compiler<'_, impl Scalar, impl Source>, builtin: Builtin, radix: u8) {
    let home = compiler.free;
    compiler.expression_in_temporary();
    compiler.text_result(builtin, home, radix);
}

fn maths(compiler: &mut Compiler<'_, impl Scalar, impl Source>, function: Token) {
    let home = compiler.free;
    compiler.operand();
    compiler.settle(home);
    let (op, constant) = match function {
        own::HI => (Op::SHIFT_RIGHT, 8),
        own::LO => (Op::AND, 0xff),
        own::NOT => (Op::XOR, -1),
        own::PEEK => return compiler.number_result(Builtin::PEEK, home, 0),
        // The first tokens are in the order of `Maths`.
        _ => return compiler.number_result(Builtin::MATHS, home, function.0 - own::SIN.0),
    };
    compiler.set_short(constant);
    compiler.emit_result(op, home, home);
}

/// From `#` to the end of the statement, as a string.
fn formula_text(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    let (start, home) = (compiler.lexer.start, compiler.allocate());
    let mut end = start + 1;
    while !compiler.lexer.advance().ends_statement() {
        end = compiler.lexer.text.offset;
    }
    compiler.lexer.transcribe_role(start, Role::Formula { end });
    compiler.emit(Op::TEXT, home, 0);
    compiler.set_cd(end.wrapping_sub(start) as u16);
    for offset in start..end {
        let byte = compiler.lexer.text.peek(offset);
        compiler.code.push_byte(byte);
    }
    compiler.value = Operand::TEXT;
}
