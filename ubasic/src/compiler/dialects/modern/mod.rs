//! The modern dialect has a front end of its own, in `crate::modern`. Here is what the rest of the library asks of any dialect.

use super::{Definition, classic::Classic, tables::Keyword};
use crate::{
    compiler::Grammar,
    error::{Cause, ErrorKind, Phrase},
    flash::{Rom, rom},
};

pub(super) struct Modern;

impl Definition for Modern {
    const GRAMMAR: Grammar = Grammar { has_frames: true, pads_colons: false, ..Grammar::USUAL };
    /// The names that no host may register are the same, and every other keyword gives way.
    const KEYWORDS: &[Keyword] = Classic::KEYWORDS;

    fn keyword_table() -> Rom<'static> {
        rom!("")
    }

    fn symbols() -> Rom<'static> {
        rom!("\0")
    }

    fn cause(kind: ErrorKind) -> Cause {
        Cause::new(kind, kind.number(), Some(phrase))
    }
}

/// The numbers are the usual ones, and a few mean more here.
fn phrase(number: u8) -> Option<Phrase> {
    let texts = rom!("10 too many open calls\n13 cannot include\n18 unknown label\n22 wrong type\n26 too complex\n");
    Some(Phrase { text: texts.numbered_line(number), is_vague: false }).filter(|phrase| phrase.text.peek() != 0)
}
