//! Draws rows of boxes on the whole terminal. A widget library would add a quarter to the command's build time.

use std::io::{self, Write};

use crossterm::{
    cursor, execute, queue,
    style::{Print, StyledContent, Stylize},
    terminal::{self, Clear, ClearType},
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Pieces of text, each in its style.
pub type Row = Vec<StyledContent<String>>;

pub fn plain(text: impl Into<String>) -> Row {
    vec![text.into().stylize()]
}

/// The row cut off or filled up to `width` columns.
fn fitted(row: &[StyledContent<String>], width: usize) -> Row {
    let (mut fitted, mut left) = (Row::new(), width);
    for piece in row {
        let fits = |next: &char| left.checked_sub(next.width().unwrap_or(0)).inspect(|&less| left = less).is_some();
        fitted.push(piece.style().apply(piece.content().chars().take_while(fits).collect()));
    }
    [fitted, plain(" ".repeat(left))].concat()
}

/// A box of this outer size around the first of `rows`.
pub fn boxed(title: &str, rows: &[Row], width: usize, height: usize) -> Vec<Row> {
    let inside = width.saturating_sub(2);
    let edge = |left: &str, row: &[_], right: &str| [plain(left), fitted(row, inside), plain(right)].concat();
    let top = edge("┌", &plain(format!("{title}{}", "─".repeat(inside.saturating_sub(title.width())))), "┐");
    let middle = (0..height.saturating_sub(2)).map(|index| edge("│", rows.get(index).map_or(&[], Vec::as_slice), "│"));
    [top].into_iter().chain(middle).chain([edge("└", &plain("─".repeat(inside)), "┘")]).take(height).collect()
}

pub fn side_by_side(columns: &[Vec<Row>]) -> Vec<Row> {
    let height = columns.iter().map(Vec::len).min().unwrap_or(0);
    (0..height).map(|index| columns.iter().flat_map(|column| column[index].clone()).collect()).collect()
}

/// The terminal's second screen, with keys read one by one, until this is dropped.
pub struct FullScreen {
    shown: Vec<Row>,
}

impl FullScreen {
    pub fn open() -> io::Result<Self> {
        let screen = Self { shown: Vec::new() };
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), terminal::EnterAlternateScreen, cursor::Hide, Clear(ClearType::All))?;
        Ok(screen)
    }

    /// Shows what `rows_for` gives for the present width and height. Only changed rows are sent, so nothing flickers.
    pub fn draw(&mut self, rows_for: impl FnOnce(usize, usize) -> Vec<Row>) -> io::Result<()> {
        let (width, height) = terminal::size().map(|(width, height)| (width.into(), height.into()))?;
        let rows: Vec<Row> = rows_for(width, height).iter().take(height).map(|row| fitted(row, width)).collect();
        let mut output = io::BufWriter::new(io::stdout().lock());
        for (line, row) in (0..).zip(&rows) {
            if self.shown.len() != rows.len() || self.shown[usize::from(line)] != *row {
                queue!(output, cursor::MoveTo(0, line))?;
                row.iter().try_for_each(|piece| queue!(output, Print(piece)))?;
            }
        }
        self.shown = rows;
        output.flush()
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        _ = (terminal::disable_raw_mode(), execute!(io::stdout(), terminal::LeaveAlternateScreen, cursor::Show));
    }
}
