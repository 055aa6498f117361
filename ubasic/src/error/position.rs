//! Places in a script.

/// Holds line numbers and columns.
#[cfg(target_pointer_width = "16")]
pub(crate) type Line = u16;
/// Holds line numbers and columns.
#[cfg(not(target_pointer_width = "16"))]
pub(crate) type Line = u32;

/// A place in a script, in the three numbers of an image's line table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Position {
    /// 0 if the place is not known.
    pub(crate) line: Line,
    /// Twice the column, plus 1 if the line has a BASIC line number.
    pub(crate) marked_column: Line,
    /// That number, or 0.
    pub(crate) label_or_zero: Line,
}

impl Position {
    pub(crate) fn new(line: Line, column: Line, label: Option<Line>) -> Self {
        Self { line, marked_column: column << 1 | Line::from(label.is_some()), label_or_zero: label.unwrap_or(0) }
    }

    /// In a line table, the entry that starts a procedure, whose name follows.
    pub(crate) const PROCEDURE: Self = Self { line: 0, marked_column: 2, label_or_zero: 0 };

    pub(crate) fn starts_procedure(self) -> bool {
        cfg!(feature = "procedures") && self == Self::PROCEDURE
    }

    pub(crate) fn column(self) -> Line {
        self.marked_column >> 1
    }

    pub(crate) fn label(self) -> Option<Line> {
        (self.marked_column & 1 != 0).then_some(self.label_or_zero)
    }
}
