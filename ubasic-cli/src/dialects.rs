//! What the command needs to know of each dialect.

use clap::ValueEnum;
use ubasic::{Dialect, tools::NumberKind};

#[derive(Clone, Copy, ValueEnum)]
pub enum DialectName {
    /// Long names, blocks and procedures
    Modern,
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
            DialectName::Modern => Self::Modern,
            DialectName::Classic => Self::Classic,
            DialectName::Tiny => Self::Tiny,
            DialectName::Pahl => Self::Pahl,
        }
    }
}

pub struct Traits {
    /// The number type unless another is chosen, and whether one can be.
    pub number: NumberKind,
    pub has_choice_of_number: bool,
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
        number: NumberKind::I32,
        has_choice_of_number: true,
        longest_string: u8::MAX,
        has_controller: false,
        sorts_lines: false,
        numbers_all_lines: false,
        needs_lower_case: false,
        new_asks: false,
    };

    pub fn of(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Modern => Self { number: NumberKind::F64, ..Self::USUAL },
            Dialect::Tiny => Self { sorts_lines: true, numbers_all_lines: true, new_asks: true, ..Self::USUAL },
            Dialect::Pahl => Self {
                number: NumberKind::F32,
                has_choice_of_number: false,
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
