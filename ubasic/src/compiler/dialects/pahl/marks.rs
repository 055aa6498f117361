//! What starts with a mark: `$1`, `&ff`, `%101`, and a remark after `'`.

use super::keywords::own;
use crate::{
    compiler::{Lexer, Token},
    error::ErrorKind,
    number::{Scalar, digit_value},
    source::Source,
};

pub(super) fn read<N: Scalar>(lexer: &mut Lexer<'_, N, impl Source>, mark: Token) -> Token {
    let (next, radix) = (lexer.text.bump(), if mark == own::HEX_MARK { 16 } else { 2 });
    match mark {
        own::COMMENT => {
            lexer.text.seek(lexer.start);
            lexer.text.skip_line();
            lexer.start = lexer.text.offset;
            return Token::END_OF_LINE;
        }
        Token::STRING_VARIABLE if matches!(next, b'0'..=b'7') => {
            lexer.index = (next - b'0').into();
            lexer.text.bump();
            return mark;
        }
        Token::STRING_VARIABLE => lexer.fail_with(ErrorKind::Syntax, "the string variables are $0 to $7"),
        _ if digit_value(next) >= radix => lexer.fail_with(ErrorKind::Syntax, "expected digits after this"),
        _ => _ = lexer.digits(radix),
    }
    if Some(lexer.number) > N::from_whole(u16::MAX.into()) {
        lexer.fail_with(ErrorKind::NumberTooLarge, "it does not fit 16 bits");
    }
    Token::NUMBER
}
