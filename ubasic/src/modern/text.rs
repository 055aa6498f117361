//! The text of a script and of the files that it includes, and places in it.

use alloc::{string::String, vec::Vec};
use core::{cell::Cell, ops::Range};

use crate::error::{Line, Position};

/// A stretch of the [`Text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// No text is too long for it.
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

pub(crate) struct File {
    /// As its source gives it.
    pub name: String,
    /// Its source's number for it.
    pub program: u8,
    pub span: Span,
    /// How many bytes at its start are a byte-order mark, and not in the span.
    pub skipped: usize,
    /// The index of its first line among those of all files.
    first_line: usize,
}

/// All files, one after the other, each with a line end after it.
#[derive(Default)]
pub(crate) struct Text {
    bytes: Vec<u8>,
    pub files: Vec<File>,
    line_starts: Vec<u32>,
    /// An offset and its position. Counting on from there keeps a very long line from taking quadratic time.
    last_found: Cell<(u32, Position)>,
}

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

impl Text {
    /// Gives the file's index.
    pub fn add(&mut self, name: &str, program: u8, whole: &[u8]) -> usize {
        let (start, bytes) = (self.bytes.len(), whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(whole));
        let (span, skipped) = (Span::new(start..start + bytes.len()), whole.len() - bytes.len());
        self.files.push(File { name: name.into(), program, span, skipped, first_line: self.line_starts.len() });
        self.line_starts.push(span.start);
        let ends_line =
            |&index: &usize| bytes[index] == b'\n' || bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n');
        self.line_starts.extend((0..bytes.len()).filter(ends_line).map(|index| (start + index + 1) as u32));
        self.bytes.extend_from_slice(bytes);
        self.bytes.push(b'\n');
        self.files.len() - 1
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.bytes[span.range()]
    }

    /// For a message: on one line, and cut short if it is long.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let line = self.bytes(span).iter().take(4 * LONGEST + 4).take_while(|byte| !b"\r\n".contains(byte));
        let line = String::from_utf8_lossy(&line.copied().collect::<Vec<u8>>()).into_owned();
        let mut quoted: String = line.chars().take(LONGEST).collect();
        if quoted.len() < line.len() || line.len() < span.range().len() {
            quoted.push_str("...");
        }
        quoted
    }

    pub fn file_of(&self, span: Span) -> usize {
        self.files.partition_point(|file| file.span.start <= span.start).saturating_sub(1)
    }

    /// The index of the line that `span` starts in, among those of all files.
    pub fn line_index(&self, span: Span) -> usize {
        self.line_starts.partition_point(|&start| start <= span.start).saturating_sub(1)
    }

    /// The number of that line in its file.
    pub fn line(&self, span: Span) -> usize {
        self.line_index(span) - self.files[self.file_of(span)].first_line + 1
    }

    /// The line that `span` starts in, from its start up to the end of all text.
    fn line_onwards(&self, span: Span) -> &[u8] {
        &self.bytes[self.line_starts[self.line_index(span)] as usize..]
    }

    /// The lines that `span` is in, with the last one's end.
    pub fn whole_lines(&self, span: Span) -> Span {
        let next = self.line_starts.get(self.line_index(Span { start: span.end, ..span }) + 1);
        let end = next.copied().unwrap_or(u32::MAX).min(self.files[self.file_of(span)].span.end);
        Span { start: self.line_starts[self.line_index(span)], end }
    }

    /// How many blanks that line starts with, as far as anyone indents.
    pub fn indentation(&self, span: Span) -> usize {
        self.line_onwards(span).iter().take(200).take_while(|byte| b" \t".contains(byte)).count()
    }

    pub fn position(&self, span: Span) -> Position {
        let (line_start, (last, found)) = (self.line_starts[self.line_index(span)], self.last_found.get());
        let is_same_line = found.line != 0 && self.line_index(Span { start: last, end: last }) == self.line_index(span);
        let (from, column, label) =
            if is_same_line { (last, found.column(), found.label()) } else { (line_start, 1, self.label(span)) };
        let between = self.characters(Span { start: from.min(span.start), end: from.max(span.start) }) as Line;
        let column = if from <= span.start { column.wrapping_add(between) } else { column.wrapping_sub(between) };
        let position = Position::new(self.line(span) as Line, column, label);
        self.last_found.set((span.start, position));
        position
    }

    /// The number that the line of `span` starts with.
    fn label(&self, span: Span) -> Option<Line> {
        let line = &self.line_onwards(span)[self.indentation(span)..];
        let digits = line.iter().take(20).take_while(|byte| byte.is_ascii_digit()).count();
        str::from_utf8(&line[..digits]).ok()?.parse().ok()
    }

    /// How many characters of `span` are in its first line.
    pub fn width(&self, span: Span) -> usize {
        let len = self.bytes(span).iter().take_while(|byte| !b"\r\n".contains(byte)).count();
        self.characters(Span::new(span.start as usize..span.start as usize + len))
    }

    fn characters(&self, span: Span) -> usize {
        self.bytes(span).iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
    }
}
