//! Keyword lists, and the packed form of them that the lexer reads from flash.

use crate::{compiler::Token, feature::Feature};

/// A reserved word.
pub(crate) struct Keyword {
    pub name: &'static str,
    pub token: Token,
    pub feature: Option<Feature>,
    pub signature: &'static str,
    pub doc: &'static str,
}

/// A shared token by its name, or one of the dialect's as `own::NAME`.
macro_rules! token {
    ($name:ident) => { $crate::compiler::Token::$name };
    ($($path:tt)+) => { $($path)+ };
}
pub(crate) use token;

/// Lists keywords as `"name" => TOKEN, Feature, "signature", "doc";`, where the feature is optional.
///
/// The lexer takes the first that matches: frequent words go first, and a word goes before its prefixes.
macro_rules! keywords {
    (@feature) => { None };
    (@feature $feature:ident) => { Some($crate::feature::Feature::$feature) };
    ($($name:literal => $($token:ident)::+, $($feature:ident,)? $signature:literal, $doc:literal;)*) => {
        &[$($crate::compiler::dialects::tables::Keyword {
            name: $name,
            token: $crate::compiler::dialects::tables::token!($($token)::+),
            feature: keywords!(@feature $($feature)?),
            signature: $signature,
            doc: $doc,
        },)*]
    };
}
pub(crate) use keywords;

/// Lists symbols as `b'+' PLUS`, frequent ones first.
macro_rules! symbols {
    ($($symbol:literal $($token:ident)::+),*) => {
        &[$($symbol, $crate::compiler::dialects::tables::token!($($token)::+).0,)* 0, 0]
    };
}
pub(crate) use symbols;

/// The part of a [`Definition`](super::Definition) that puts its keywords and symbols in flash.
macro_rules! tables {
    ($keywords:path, $symbols:path) => {
        const KEYWORDS: &[$crate::compiler::dialects::tables::Keyword] = $keywords;

        fn keyword_table() -> $crate::flash::Rom<'static> {
            use $crate::compiler::dialects::tables::{pack, packed_len};
            $crate::flash::rom!(bytes &pack::<{ packed_len($keywords) }>($keywords))
        }

        fn symbols() -> $crate::flash::Rom<'static> {
            $crate::flash::rom!(bytes $symbols)
        }
    };
}
pub(crate) use tables;

impl Keyword {
    /// A word stays reserved while its feature is off, or `a xor b` would read as `a`, `x or b`.
    /// The extras are left out where only a message could use them.
    pub const fn is_reserved(&self) -> bool {
        match self.feature {
            Some(feature) if feature.bit() & Feature::EXTRAS != 0 => feature.is_on() || cfg!(feature = "error-details"),
            _ => true,
        }
    }
}

pub(crate) const fn packed_len(mut list: &[Keyword]) -> usize {
    let mut len = 1;
    while let [keyword, rest @ ..] = list {
        if keyword.is_reserved() {
            len += keyword.name.len() + 2;
        }
        list = rest;
    }
    len
}

/// Packs each keyword as its length, its name and its token, and a zero after all. No keyword's token
/// is a name byte, so it also ends the name.
pub(crate) const fn pack<const LEN: usize>(mut list: &[Keyword]) -> [u8; LEN] {
    let mut table = [0; LEN];
    let mut room = table.as_mut_slice();
    while let [keyword, rest @ ..] = list {
        if keyword.is_reserved() {
            let (entry, left) = room.split_at_mut(keyword.name.len() + 2);
            if let [len, name @ .., token] = entry {
                *len = keyword.name.len() as u8;
                name.copy_from_slice(keyword.name.as_bytes());
                *token = keyword.token.0;
            }
            room = left;
        }
        list = rest;
    }
    table
}

#[cfg(test)]
mod tests {
    use crate::compiler::Dialect;

    #[test]
    fn no_keyword_hides_a_longer_one() {
        for dialect in Dialect::ALL {
            let list = dialect.keywords();
            for (index, early) in list.iter().enumerate() {
                for late in &list[index + 1..] {
                    assert!(!late.name.starts_with(early.name), "{} hides {}", early.name, late.name);
                }
            }
        }
    }
}
