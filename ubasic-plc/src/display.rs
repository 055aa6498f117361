//! The display's contents.

const FORM_FEED: u8 = 12;
const BLANK: [u8; Display::COLUMNS] = [b' '; Display::COLUMNS];

/// Four rows of twenty characters. What is printed past the end of a row is not shown, and after
/// the last row comes the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Display {
    rows: [[u8; Self::COLUMNS]; Self::ROWS],
    pub(crate) row: u8,
    pub(crate) column: u8,
    pub(crate) has_cursor: bool,
}

impl Default for Display {
    fn default() -> Self {
        Self { rows: [BLANK; _], row: 0, column: 0, has_cursor: false }
    }
}

impl Display {
    pub(crate) const ROWS: usize = 4;
    pub(crate) const COLUMNS: usize = 20;

    /// The characters.
    pub fn rows(&self) -> &[[u8; 20]; 4] {
        &self.rows
    }

    /// The row and the column, from 0, at which `inkey` waits for a key.
    pub fn cursor(&self) -> Option<(u8, u8)> {
        (self.has_cursor && usize::from(self.column) < Self::COLUMNS).then_some((self.row, self.column))
    }

    pub(crate) fn put(&mut self, byte: u8) {
        match byte {
            FORM_FEED => *self = Self::default(),
            b'\r' => self.column = 0,
            b'\n' => (self.row, self.column) = ((self.row + 1) % Self::ROWS as u8, 0),
            _ => {
                let cell =
                    self.rows.get_mut(usize::from(self.row)).and_then(|row| row.get_mut(usize::from(self.column)));
                if let Some(cell) = cell {
                    (*cell, self.column) = (byte, self.column + 1);
                }
            }
        }
    }

    pub(crate) fn rub_out(&mut self) {
        self.column = self.column.saturating_sub(1);
        self.put(b' ');
        self.column -= 1;
    }
}
