//! What a dialect's folder gives the compiler.

use super::tables::Keyword;
use crate::{
    compiler::{
        Compiler, Grammar, Lexer, Token,
        expressions::{Base, Reach},
    },
    error::{Cause, ErrorKind},
    flash::Rom,
    number::Scalar,
    source::Source,
};

/// [`tables!`](super::tables::tables) writes the keywords' part. The other methods are for what the shared parser
/// lacks: each is asked first, and by default leaves the text to that parser.
pub(crate) trait Definition {
    const GRAMMAR: Grammar;
    const KEYWORDS: &[Keyword];

    /// The keywords, packed by [`pack`](super::tables::pack).
    fn keyword_table() -> Rom<'static>;

    /// Each symbol and its token, and at the end two zeros.
    fn symbols() -> Rom<'static>;

    /// `kind` with the dialect's number and words.
    fn cause(kind: ErrorKind) -> Cause {
        kind.into()
    }

    /// Reads what starts with the symbol at which the lexer stands, if that is more than the symbol.
    fn token(_lexer: &mut Lexer<'_, impl Scalar, impl Source>, _symbol: Token) -> Option<Token> {
        None
    }

    /// Compiles the statement that starts at the current token, or gives false.
    fn statement(_compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        false
    }

    /// Compiles the value that starts at the current token, or gives false.
    fn value(_compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        false
    }

    /// Compiles the current token, which is one of the dialect's own operators, and its right operand.
    /// The left one is the value, and the result goes to the temporary `home`.
    fn operation(_compiler: &mut Compiler<'_, impl Scalar, impl Source>, _home: u8, _right: Reach) {}

    /// Takes what can be written to, unless that is a string or a variable of the host's.
    fn place(_compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> Option<Base> {
        None
    }
}
