//! uBasic-avr and uBasic 0.5. Most of this dialect is the shared parser, and its errors have the usual numbers.

mod functions;
mod keywords;
mod statements;

use super::{Definition, tables::tables};
use crate::{
    compiler::{Compiler, Grammar},
    feature::EXTRAS,
    number::Scalar,
    source::Source,
};

pub(super) struct Classic;

impl Definition for Classic {
    const GRAMMAR: Grammar = Grammar { levels: [Grammar::TIGHTEST, 1, 1], ..Grammar::USUAL };

    tables!(keywords::KEYWORDS, keywords::SYMBOLS);

    fn statement(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        EXTRAS && statements::statement(compiler)
    }

    fn value(compiler: &mut Compiler<'_, impl Scalar, impl Source>) -> bool {
        EXTRAS && functions::value(compiler)
    }
}
