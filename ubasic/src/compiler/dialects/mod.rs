//! The dialects. Each is a folder with a [`Definition`], and a line in the list below. docs/new-dialect.md shows how.

mod definition;
mod grammar;
mod list;
pub(crate) mod tables;

use definition::Definition;
pub(crate) use grammar::Grammar;

use super::{
    Compiler, Lexer, Token,
    expressions::{Base, Reach},
};
use crate::{
    error::{Cause, Error, ErrorKind},
    feature::CLASSIC,
    flash::Rom,
    number::Scalar,
    source::Source,
};

list::dialects! {
    $
    #[default]
    1: classic::Classic, "uBasic-avr 2010 and 2011, and uBasic 0.5.";
    2: tiny::Tiny, "EPSILON0's TinyBasic.", if "tiny";
    3: pahl::Pahl, "pahlbasic 1.03, which computes with `f32`.", if "pahl";
    4: modern::Modern, "Long names, blocks and procedures. Its text needs the `alloc` feature.", if "procedures";
}

/// Passes each call on to the dialect's [`Definition`].
macro_rules! delegate {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty;)*) => {$(
        pub(crate) fn $name(self $(, $parameter: $type)*) -> $result {
            with_definition!(self.built(), Chosen => Chosen::$name($($parameter),*))
        }
    )*};
}

impl Dialect {
    delegate! {
        fn keyword_table() -> Rom<'static>;
        fn symbols() -> Rom<'static>;
        fn cause(kind: ErrorKind) -> Cause;
        fn token(lexer: &mut Lexer<'_, impl Scalar, impl Source>, symbol: Token) -> Option<Token>;
        fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool;
        fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool;
        fn operation(compiler: &mut Compiler<'_, impl Scalar, impl Source>, home: u8, right: Reach) -> ();
        fn place(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> Option<Base>;
    }

    /// `error`, with this dialect's number and words.
    pub(crate) fn reworded(self, mut error: Error) -> Error {
        error.cause = self.cause(error.kind());
        error
    }

    pub(crate) fn grammar(self) -> Grammar {
        with_definition!(self.built(), Chosen => Chosen::GRAMMAR)
    }

    pub(crate) fn keywords(self) -> &'static [tables::Keyword] {
        with_definition!(self.built(), Chosen => Chosen::KEYWORDS)
    }

    pub(crate) fn from_code(code: u8) -> Option<Self> {
        match Self::ALL {
            [only] => (only.code() == code).then_some(*only),
            all => all.iter().copied().find(|dialect| dialect.code() == code),
        }
    }

    /// A build without the classic dialect refuses it, and so another can stand in. With one left, every
    /// question to it is a constant.
    fn built(self) -> Self {
        match *Self::ALL {
            [_, only] if !CLASSIC => only,
            [_, next, ..] if !CLASSIC && self == Self::Classic => next,
            _ => self,
        }
    }
}
