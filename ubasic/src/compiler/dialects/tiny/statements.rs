//! The statements that only this dialect has.

use super::keywords::own;
use crate::{bytecode::Builtin, compiler::Compiler, flash::rom, number::Scalar, source::Source};

pub(super) fn statement<N: Scalar>(compiler: &mut Compiler<'_, N, impl Source>) -> bool {
    let (token, home) = (compiler.lexer.token, compiler.free);
    let width = if matches!(token, own::PEEKB | own::POKEB) { 1 } else { size_of::<N>().min(4) as u8 };
    match token {
        own::INPUT => {
            compiler.lexer.advance();
            compiler.input_text(home);
            compiler.receive(Builtin::EVALUATE, home, 0);
        }
        own::CHAR => {
            compiler.lexer.advance();
            compiler.expression_in_temporary();
            compiler.emit_builtin(Builtin::PRINT_BYTE, home, 0);
        }
        own::CLEAR => {
            compiler.lexer.advance();
            rom!("\x1b[2J\x1b[H").until(0).for_each(|byte| compiler.print_byte(byte));
        }
        own::PEEK | own::PEEKB => compiler.peek_statement(width),
        own::POKE | own::POKEB => compiler.poke_statement(width),
        _ => return false,
    }
    true
}
