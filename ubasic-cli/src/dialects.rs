//! What the command needs to know of each dialect.

use clap::ValueEnum;
use ubasic::{Dialect, tools::NumberKind};

#[derive(Clone, Copy, ValueEnum)]
pub enum DialectName {
    /// uBasic-avr and uBasic 0.5
    Classic,
    /// EPSILON0's TinyBasic
    Tiny,
    /// pahlbasic 1.03, with its controller
    Pahl,
}

impl From<DialectName> for Dialect {
    fn from(name: DialectName) -> Self {
        match name {
            DialectName::Classic => Self::Classic,
            DialectName::Tiny => Self::Tiny,
            DialectName::Pahl => Self::Pahl,
        }
    }
}

pub struct Traits {
    /// The number type, if there is no choice.
    pub number: Option<NumberKind>,
    pub longest_string: u8,
    /// Whether scripts get the controller's words in place of the board's.
    pub has_controller: bool,
    /// Whether lines run in the order of their numbers, so that a later one replaces an earlier.
    pub sorts_lines: bool,
    /// Whether the original has a number on every line.
    pub numbers_all_lines: bool,
    pub needs_lower_case: bool,
    /// Whether `new` asks by itself.
    pub new_asks: bool,
}

impl Traits {
    const USUAL: Self = Self {
        number: None,
        longest_string: u8::MAX,
        has_controller: false,
        sorts_lines: false,
        numbers_all_lines: false,
        needs_lower_case: false,
        new_asks: false,
    };

    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Tiny => Self { sorts_lines: true, numbers_all_lines: true, new_asks: true, ..Self::USUAL },
            Dialect::Pahl => Self {
                number: Some(NumberKind::F32),
                longest_string: 80,
                has_controller: true,
                sorts_lines: true,
                numbers_all_lines: true,
                needs_lower_case: true,
                ..Self::USUAL
            },
            _ => Self::USUAL,
        }
    }
}
