//! The statements that only this dialect has, or has in a form of its own.

use super::keywords::own;
use crate::{
    bytecode::{Builtin, Op},
    compiler::{Compiler, Token, scanning::ranges},
    feature::Feature,
    number::Scalar,
    source::Source,
};

const FORM_FEED: u8 = 12;

pub(super) fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
    match compiler.token() {
        Token::VARIABLE | Token::STRING_VARIABLE | Token::LET | Token::WORD => assignment(compiler),
        token if token != own::STACK && !token.is_in(ranges::STATEMENTS) || !compiler.allows(Feature::Pahl) => {
            return false;
        }
        own::STACK => assignment(compiler),
        own::INC => count(compiler, Op::ADD),
        own::DEC => count(compiler, Op::SUBTRACT),
        own::INPUT => input(compiler),
        own::CLEAR => compiler.bare_statement(Builtin::CLEAR),
        own::CLS => {
            compiler.print_byte(FORM_FEED);
            compiler.lexer.advance();
        }
        own::POKE => compiler.poke_statement(0),
        _ => return false,
    }
    true
}

/// With or without `let`. A word that is no variable is a statement of the host's.
fn assignment(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    let is_statement = !compiler.lexer.eat(Token::LET) && compiler.lexer.twin.get().flatten().is_some();
    match compiler.token() {
        Token::WORD if is_statement || !compiler.is_at_host_place() => return compiler.word(true),
        Token::ERR if compiler.allows(Feature::Trapping) => return compiler.raise_statement(),
        _ => {}
    }
    let place = compiler.place();
    compiler.expect(Token::EQUAL, "`=`");
    let home = compiler.free;
    if compiler.takes_text(place) {
        compiler.text_expression();
        if compiler.lexer.eat(Token::COMMA) {
            compiler.expression_in_temporary();
            compiler.expect(Token::COMMA, "`,`");
            compiler.expression_in_temporary();
            compiler.text_result(Builtin::MIDDLE, home, 1);
        }
        return compiler.store_place(place, home);
    }
    compiler.expression();
    let register = compiler.in_register();
    compiler.store_place(place, register);
}

/// `inc` or `dec`.
fn count(compiler: &mut Compiler<'_, impl Scalar, impl Source>, op: Op) {
    compiler.lexer.advance();
    let place = compiler.place();
    compiler.load_place(place);
    let (old, home) = (compiler.in_register(), compiler.free);
    compiler.set_short(1);
    compiler.emit_result(op, home, old);
    compiler.store_place(place, home);
}

fn input(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    let form = compiler.lexer.advance();
    let radix = match form {
        own::BIN => 2,
        own::HEX => 16,
        _ => 10,
    };
    if radix != 10 || form == Token::HASH {
        compiler.lexer.advance();
    }
    let (place, home) = (compiler.place(), compiler.free);
    match (compiler.takes_text(place), form) {
        (true, own::BIN | own::HEX) => compiler.fail_at_type("a variable for a number"),
        (true, Token::HASH) => {
            compiler.temporary_with(b'#'.into());
            compiler.text_result(Builtin::CHARACTER, home, 0);
            compiler.input_text(compiler.free);
            compiler.text_result(Builtin::JOIN, home, 0);
        }
        (true, _) => compiler.input_text(home),
        (false, _) => {
            compiler.input_text(home);
            compiler.number_result(if form == Token::HASH { Builtin::EVALUATE } else { Builtin::VALUE }, home, radix);
        }
    }
    compiler.store_place(place, home);
}
