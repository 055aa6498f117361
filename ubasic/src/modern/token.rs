//! What the lexer makes.

use super::{
    keywords::Keyword,
    names::{Name, NameId},
    text::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Plus,
    Minus,
    Star,
    Slash,
    Backslash,
    Caret,
    Ampersand,
    Bar,
    Tilde,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    PlusEqual,
    MinusEqual,
    StarEqual,
    SlashEqual,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Comma,
    Semicolon,
    Colon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Keyword(Keyword),
    Number,
    String,
    /// An item of `data` that is text without quotes.
    Datum,
    Symbol(Symbol),
    /// What the lexer has reported, and can make nothing of.
    Unreadable,
    EndOfLine,
    EndOfFile,
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Self {
        Self::Keyword(keyword)
    }
}

impl From<Symbol> for Kind {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// That of a name or a keyword; or of a number's digits, which may be a label.
    pub id: NameId,
    pub span: Span,
}

impl Token {
    pub fn name(self) -> Name {
        Name { id: self.id, span: self.span }
    }

    /// Whether it starts an operand that cannot be taken for an operator.
    pub fn starts_value(self) -> bool {
        use Keyword::{False, Not, True};
        matches!(
            self.kind,
            Kind::Name
                | Kind::Number
                | Kind::String
                | Kind::Keyword(True | False | Not)
                | Kind::Symbol(Symbol::Open | Symbol::Tilde)
        )
    }

    pub fn ends_line(self) -> bool {
        matches!(self.kind, Kind::EndOfLine | Kind::EndOfFile)
    }

    pub fn ends_statement(self) -> bool {
        self.ends_line() || matches!(self.kind, Kind::Symbol(Symbol::Colon) | Kind::Keyword(Keyword::Else))
    }
}
