//! The order in which lines run, for dialects where that is the order of their numbers.

use crate::{
    compiler::{Compiler, Dialect},
    error::{ErrorKind, Line},
    number::Scalar,
    source::{Source, text::Scanner},
};

/// With no memory to sort in, finding the next line takes a pass over the text.
const MOST_SHUFFLED_LINES: usize = 2000;

/// A shell on a chip has only what was typed or uploaded into it, which is in order.
const HAS_FOREIGN_TEXT: bool = cfg!(any(feature = "compiler", not(target_os = "none")));

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// The dialect does not sort, or the numbers already rise.
    AsWritten,
    Shuffled,
    TooShuffled,
}

/// Calls `visit` with the start and the number of each numbered line, and ends at the end of the text.
fn each_numbered(text: &mut Scanner<'_, impl Source>, mut visit: impl FnMut(usize, Line)) {
    text.seek(0);
    while text.find_word() {
        let start = text.offset;
        // A number that is too large sorts last, where compiling it is the error.
        let (label, is_too_large) =
            (text.label(), text.failure.take_if(|&mut kind| kind == ErrorKind::NumberTooLarge).is_some());
        if let Some(label) = label.or(is_too_large.then_some(Line::MAX)) {
            visit(start, label);
        }
        text.skip_line();
    }
}

impl Order {
    /// Whether this build takes the numbers of every text to rise.
    pub const ALWAYS_RISES: bool = !HAS_FOREIGN_TEXT;

    pub fn of(text: &mut Scanner<'_, impl Source>, dialect: Dialect) -> Self {
        if HAS_FOREIGN_TEXT && dialect.grammar().sorts_lines { Self::of_numbers(text) } else { Self::AsWritten }
    }

    pub fn is_shuffled(self) -> bool {
        HAS_FOREIGN_TEXT && self == Self::Shuffled
    }

    fn of_numbers(text: &mut Scanner<'_, impl Source>) -> Self {
        let (mut last, mut rises, mut count) = (None, true, 0usize);
        each_numbered(text, |_, label| (rises, last, count) = (rises && last < Some(label), Some(label), count + 1));
        match (rises, count) {
            (true, _) => Self::AsWritten,
            (false, ..=MOST_SHUFFLED_LINES) => Self::Shuffled,
            (false, _) => Self::TooShuffled,
        }
    }

    /// Moves from the end of the line that starts at `last` to the start of the one that runs next.
    /// Gives false, at the end of the text, if there is none.
    pub fn find_line(self, text: &mut Scanner<'_, impl Source>, last: Option<usize>) -> bool {
        if self.is_shuffled() { Self::find_by_number(text, last) } else { text.find_word() }
    }

    /// A line without a number stays after the line above it.
    fn find_by_number(text: &mut Scanner<'_, impl Source>, last: Option<usize>) -> bool {
        if last.is_none() {
            text.seek(0);
        }
        if text.find_word() && !text.byte.is_ascii_digit() {
            return true;
        }
        let (mut current, mut next) = (None, None::<(usize, Line)>);
        each_numbered(text, |start, label| current = if Some(start) <= last { Some(label) } else { current });
        each_numbered(text, |start, label| {
            if Some(label) > current && next.is_none_or(|(_, lowest)| label <= lowest) {
                next = Some((start, label));
            }
        });
        next.map(|(start, _)| text.seek(start)).is_some()
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn fail_at_shuffled_lines(&mut self) {
        let advice =
            format_args!("a program of more than {MOST_SHUFFLED_LINES} lines must have them in order; sort it");
        self.lexer.fail_with(ErrorKind::TooComplex, advice);
    }
}
