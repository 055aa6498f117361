//! The dialects, each with the number type that the `ubasic` command gives it.

use serde::Deserialize;
use ubasic::Dialect;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Modern,
    Classic,
    Tiny,
    Pahl,
}

/// Evaluates `$body` with `$type` as the language's number type.
macro_rules! with_number {
    ($language:expr, $type:ident => $body:expr) => {
        match $language {
            Language::Modern => {
                type $type = f64;
                $body
            }
            Language::Classic | Language::Tiny => {
                type $type = i32;
                $body
            }
            Language::Pahl => {
                type $type = f32;
                $body
            }
        }
    };
}
pub(crate) use with_number;

impl Language {
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Modern => Dialect::Modern,
            Self::Classic => Dialect::Classic,
            Self::Tiny => Dialect::Tiny,
            Self::Pahl => Dialect::Pahl,
        }
    }

    pub fn groups(self) -> &'static [&'static str] {
        if self == Self::Pahl { &["pahl"] } else { &["board"] }
    }
}

#[derive(Deserialize)]
pub struct Program {
    dialect: Language,
    pub text: String,
}

impl Program {
    pub fn language(&self) -> Language {
        Dialect::chosen_by(self.text.as_str()).map_or(self.dialect, |_| Language::Modern)
    }
}
