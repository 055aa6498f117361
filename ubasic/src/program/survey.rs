//! What a streamed program has learnt about one of its texts.

use super::Seal;
use crate::{
    compiler::{Dialect, Order},
    error::{ErrorKind, Line},
    feature::{Gated, SMALL_CHIP, gated},
    source::{Source, numbered::LineIndex, text::Scanner},
};

#[derive(Clone, Copy)]
pub(super) struct Survey {
    /// How lines follow each other, and where the first is.
    order: gated!((Order, usize), "formulas"),
    index: Gated<LineIndex, { !SMALL_CHIP as usize }>,
    pub seal: gated!(Option<Seal>, "events"),
}

impl Survey {
    /// Of a text whose lines run as they stand.
    pub fn as_written() -> Self {
        Self {
            order: Gated::new((Order::AsWritten, 0)),
            index: Gated::new(LineIndex::default()),
            seal: Gated::new(None),
        }
    }

    pub fn of(text: &mut Scanner<'_, impl Source>, dialect: Dialect) -> Self {
        let order = Order::of(text, dialect);
        let first = if order.is_shuffled() && order.find_line(text, None) { text.offset } else { 0 };
        Self { order: Gated::new((order, first)), ..Self::as_written() }
    }

    pub fn order(&self) -> Order {
        self.order.get().map_or(Order::AsWritten, |(order, _)| order)
    }

    pub fn first_line(&self) -> usize {
        self.order.get().map_or(0, |(_, first)| first)
    }

    /// Where the line that a jump to `label` reaches starts.
    pub fn search(&mut self, text: &mut Scanner<'_, impl Source>, label: Line) -> Result<usize, ErrorKind> {
        let (takes_first, mut found) = (self.order() == Order::AsWritten, Err(ErrorKind::UnknownLine));
        if let Some(index) = self.index.as_mut().filter(|_| takes_first) {
            found = index.find(text, label).ok_or(ErrorKind::UnknownLine);
            return text.failure.map_or(found, Err);
        }
        text.seek(0);
        while text.find_word() {
            let start = text.offset;
            if text.label() == Some(label) {
                found = Ok(start);
                if takes_first {
                    break;
                }
            }
            text.failure.take_if(|&mut kind| kind == ErrorKind::NumberTooLarge);
            text.skip_line();
        }
        text.failure.map_or(found, Err)
    }
}

/// Of the main program, and of the last subprogram.
pub(super) struct Surveys {
    main: Survey,
    subprogram: gated!(Option<(u8, Survey)>, "subprograms"),
}

impl Surveys {
    pub fn new(main: Survey) -> Self {
        Self { main, subprogram: Gated::new(None) }
    }

    /// Of `program`, which must be selected unless it is the main one.
    pub fn of(&mut self, program: u8, source: &mut impl Source, dialect: Dialect) -> &mut Survey {
        let Some(last) = self.subprogram.as_mut().filter(|_| program != 0) else { return &mut self.main };
        last.take_if(|&mut (known, _)| known != program);
        &mut last.get_or_insert_with(|| (program, Survey::of(&mut Scanner::new(source), dialect))).1
    }
}
