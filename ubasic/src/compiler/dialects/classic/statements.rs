//! `push`, `pop`, `peek` and `poke`.

use super::keywords::own;
use crate::{
    bytecode::{Builtin, VARIABLES},
    compiler::{Compiler, Token},
    feature::Feature,
    number::Scalar,
    source::Source,
};

pub(super) fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
    match compiler.token() {
        own::PUSH | own::POP if compiler.allows(Feature::PushPop) => push_or_pop(compiler),
        own::PEEK if compiler.allows(Feature::PeekPoke) => compiler.peek_statement(1),
        own::POKE if compiler.allows(Feature::PeekPoke) => compiler.poke_statement(1),
        _ => return false,
    }
    true
}

fn push_or_pop(compiler: &mut Compiler<'_, impl Scalar, impl Source>) {
    let is_push = compiler.lexer.token == own::PUSH;
    loop {
        compiler.lexer.advance();
        compiler.free = VARIABLES;
        if is_push {
            compiler.expression();
            let number = compiler.in_register();
            compiler.emit_builtin(Builtin::PUSH_NUMBER, number, 0);
        } else {
            let home = compiler.allocate();
            compiler.receive(Builtin::POP_NUMBER, home, 0);
        }
        if compiler.lexer.token != Token::COMMA {
            return;
        }
    }
}
