//! Tokens. Each is one byte, so that keyword tables can stay in flash.

use core::range::RangeInclusive;

use crate::{
    bytecode::Op,
    feature::{Feature, STRUCTURED},
};

/// The kind of a token. Punctuation is its ASCII code. Operators are 0x80 plus their opcode, and
/// odd when spelt as a word. Functions start at 0xb0, and the words that no expression holds at 0xd8.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Token(pub u8);

macro_rules! numbered {
    ($code:expr;) => {};
    ($code:expr; $name:ident $($rest:ident)*) => {
        pub const $name: $crate::compiler::Token = $crate::compiler::Token($code);
        $crate::compiler::scanning::numbered!($code + 1; $($rest)*);
    };
}
pub(crate) use numbered;

/// Declares the tokens that only one dialect has, as `STATEMENTS: PUSH POP;`, in the [`ranges`] for them.
macro_rules! own_tokens {
    ($($range:ident: $($name:ident)*;)*) => {$(
        $crate::compiler::scanning::numbered!($crate::compiler::scanning::ranges::$range.start; $($name)*);
        const _: () = {
            use $crate::compiler::scanning::ranges::$range;
            $(assert!($name.0 <= $range.last, "the range has no room for so many tokens");)*
        };
    )*};
}
pub(crate) use own_tokens;

/// The numbers that each dialect gives a meaning of its own. Its range tells the shared parser where a token can stand.
pub(crate) mod ranges {
    use core::range::RangeInclusive;

    /// Symbols that the dialect reads on from, and that the parser never sees.
    pub const MARKS: RangeInclusive<u8> = RangeInclusive { start: 0x06, last: 0x0f };
    /// Words that are a whole value.
    pub const VALUES: RangeInclusive<u8> = RangeInclusive { start: 0x10, last: 0x1f };
    pub const OPERATORS: RangeInclusive<u8> = RangeInclusive { start: 0x96, last: 0x9f };
    /// Words that start a number.
    pub const FUNCTIONS: RangeInclusive<u8> = RangeInclusive { start: 0xb8, last: 0xcd };
    /// Words that start a string.
    pub const STRING_FUNCTIONS: RangeInclusive<u8> = RangeInclusive { start: 0xce, last: 0xd7 };
    pub const STATEMENTS: RangeInclusive<u8> = RangeInclusive { start: 0xf4, last: 0xff };
}

impl Token {
    numbered!(0; END_OF_LINE NUMBER VARIABLE TEXT WORD STRING_VARIABLE);

    pub const OPEN: Self = Self(b'(');
    pub const CLOSE: Self = Self(b')');
    pub const COMMA: Self = Self(b',');
    pub const COLON: Self = Self(b':');
    pub const SEMICOLON: Self = Self(b';');
    pub const OPEN_SQUARE: Self = Self(b'[');
    pub const CLOSE_SQUARE: Self = Self(b']');

    pub const DOT: Self = Self(b'.');
    pub const BANG: Self = Self(b'!');
    pub const HASH: Self = Self(b'#');
    pub const AT: Self = Self(b'@');

    pub const PLUS: Self = Self::symbol(Op::ADD);
    pub const MINUS: Self = Self::symbol(Op::SUBTRACT);
    pub const STAR: Self = Self::symbol(Op::MULTIPLY);
    pub const SLASH: Self = Self::symbol(Op::DIVIDE);
    pub const PERCENT: Self = Self::symbol(Op::REMAINDER);
    pub const AMPERSAND: Self = Self::symbol(Op::AND);
    pub const BAR: Self = Self::symbol(Op::OR);
    pub const MOD_WORD: Self = Self::word(Op::REMAINDER);
    pub const AND_WORD: Self = Self::word(Op::AND);
    pub const OR_WORD: Self = Self::word(Op::OR);
    pub const XOR_WORD: Self = Self::word(Op::XOR);
    pub const SHL_WORD: Self = Self::word(Op::SHIFT_LEFT);
    pub const SHR_WORD: Self = Self::word(Op::SHIFT_RIGHT);
    pub const XOR_SYMBOL: Self = Self::symbol(Op::XOR);
    pub const EQUAL: Self = Self::symbol(Op::IF_EQUAL);
    pub const LESS: Self = Self::symbol(Op::IF_LESS);
    pub const GREATER: Self = Self::symbol(Op::IF_GREATER);

    numbered!(0xb0; ABS NOT RAND CALL VPEEK TAB ERR ERL);
    numbered!(0xd8; IF THEN ELSE FOR TO DOWNTO STEP NEXT GOTO GOSUB RETURN END LET PRINT REM VPOKE DIM INPUT DATA
        READ RESTORE SRAND);
    numbered!(0xee; DO LOOP UNTIL EXIT ON_ERROR COMMAND);

    const fn symbol(op: Op) -> Self {
        Self(0x80 + op.0)
    }

    const fn word(op: Op) -> Self {
        Self(0x81 + op.0)
    }

    /// The opcode of an operator. For other tokens it is none of the operators'.
    pub const fn op(self) -> Op {
        Op((self.0 ^ 0x80) & !1)
    }

    /// `core::ops`' range would be passed by reference, and so take an AVR's RAM.
    pub fn is_in(self, range: RangeInclusive<u8>) -> bool {
        range.start <= self.0 && self.0 <= range.last
    }

    pub const fn is_operator(self) -> bool {
        matches!(self.0, 0x80..0xb0)
    }

    /// Whether no host can take this keyword's name. All others give way to a registered word.
    pub const fn is_core(self) -> bool {
        matches!(self, Self::AND_WORD | Self::OR_WORD | Self::MOD_WORD | Self::CALL | Self::VPEEK)
            || Self::IF.0 <= self.0 && self.0 <= Self::VPOKE.0
    }

    pub const fn joins_conditions(self) -> bool {
        STRUCTURED && matches!(self, Self::AND_WORD | Self::OR_WORD)
    }

    pub const fn ends_statement(self) -> bool {
        matches!(self, Self::END_OF_LINE | Self::COLON | Self::ELSE) || Feature::Rem.is_on() && self.0 == Self::REM.0
    }

    /// Whether this is a literal, a name or a function.
    pub const fn starts_value(self) -> bool {
        matches!(self.0, 1..0x20 | 0xb0..0xd8)
    }

    pub const fn is_outside_expressions(self) -> bool {
        self.0 >= Self::IF.0 || self.ends_statement()
    }
}
