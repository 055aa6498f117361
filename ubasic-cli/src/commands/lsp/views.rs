//! A program as the editor sees it. One that it has not open, it reads by its own rules and not by the command's.

use std::ops;

use anyhow::{Result, ensure};

use super::{
    lines::{Position, Range},
    reading::Program,
    uri,
    workspace::Workspace,
};
use crate::{
    encoding::{Encoding, for_display},
    files,
    settings::encoding_for,
};

/// A program's URI, and the positions that go with that.
pub struct View<'p> {
    pub uri: String,
    program: &'p Program,
    /// The lines that end in CR CR LF. To the command that is one line end, and to the protocol it is two.
    doubled: Vec<usize>,
}

impl View<'_> {
    pub fn range(&self, bytes: &ops::Range<usize>) -> Range {
        let moved = |Position { line, character }| Position {
            line: line + self.doubled.partition_point(|&doubled| doubled < line),
            character,
        };
        let Range { start, end } = self.program.lines.range(bytes);
        Range { start: moved(start), end: moved(end) }
    }
}

/// The file of a program that is not open.
struct Saved {
    bytes: Vec<u8>,
    encoding: Encoding,
    is_marked: bool,
    /// With the line ends that the file has.
    text: String,
}

impl Workspace<'_> {
    pub fn view<'p>(&self, program: &'p Program) -> View<'p> {
        if let Some((uri, _)) = self.documents_of(program).find(|(_, open)| open.text == program.lines.text) {
            return View { uri: uri.clone(), program, doubled: Vec::new() };
        }
        let saved = self.saved(program).ok().filter(|_| !self.client.overlooks_lone_returns);
        View {
            uri: uri::of_path(&program.path),
            program,
            doubled: doubled_lines(saved.as_ref().map_or("", |saved| &saved.text)),
        }
    }

    fn saved(&self, program: &Program) -> Result<Saved> {
        let bytes = files::read(&program.path)?;
        let (encoding, mark) = encoding_for(&program.path, self.options.encoding)?.unless_marked(&bytes);
        Ok(Saved { text: encoding.decode(&bytes[mark..]), bytes, encoding, is_marked: mark > 0 })
    }

    /// Fails if the editor may count the lines of this text otherwise, and so put an edit in the wrong one.
    pub fn ensure_lines_agree(&self, program: &Program, text: &str) -> Result<()> {
        let has_lone_return = || text.split('\r').skip(1).any(|after| !after.starts_with('\n'));
        ensure!(
            !(self.client.overlooks_lone_returns && has_lone_return()),
            "{} has a CR that this editor takes for no line end; give it LF or CR LF for line ends",
            program.path.display()
        );
        Ok(())
    }

    /// Fails unless the editor will put `new` just where the bytes of `ranges` are in the program.
    pub fn ensure_editable<'r>(
        &self,
        program: &Program,
        mut ranges: impl Iterator<Item = &'r (usize, usize)>,
        new: &str,
    ) -> Result<()> {
        let (path, lines) = (program.path.display(), &program.lines);
        let saved = std::fs::metadata(&program.path).ok();
        #[cfg(unix)]
        ensure!(
            saved.as_ref().is_none_or(|file| std::os::unix::fs::MetadataExt::nlink(file) <= 1),
            "{path} has another name through a hard link, under which it may be used or edited too; make that a symbolic link"
        );
        ensure!(saved.is_none_or(|file| !file.permissions().readonly()), "{path} is read-only");
        if self.documents_of(program).next().is_some() {
            let are_alike = self.documents_of(program).all(|(_, open)| open.text == lines.text);
            ensure!(are_alike, "{path} is open under two names, with different texts; close one");
            return self.ensure_lines_agree(program, &lines.text);
        }
        let Saved { bytes, encoding, is_marked, text } = self.saved(program)?;
        ensure!(
            for_display(&files::decode(&bytes, encoding)?.text) == *lines.text,
            "{path} has just changed; try again"
        );
        ensure!(
            !text.contains("\r\r\n"),
            "{path} has lines that end in CR CR LF, which editors count differently; give it LF or CR LF for line ends"
        );
        self.ensure_lines_agree(program, &text)?;
        let is_after_ascii =
            |&(_, end): &(usize, usize)| lines.text[lines.span(lines.line_of(end)).start..end].is_ascii();
        let is_unicode = is_marked || encoding == Encoding::UTF_8 && str::from_utf8(&bytes).is_ok();
        ensure!(
            is_unicode || encoding.for_lines() == encoding && new.is_ascii() && ranges.all(is_after_ascii),
            "{path} is not in UTF-8, and the editor may take it for something else; open it first"
        );
        Ok(())
    }
}

fn doubled_lines(text: &str) -> Vec<usize> {
    let before_doubled = text.split_inclusive("\r\r\n").filter_map(|piece| piece.strip_suffix("\r\r\n"));
    let number = |next: &mut usize, before: &str| {
        let line = *next + before.replace("\r\n", "\n").matches(['\r', '\n']).count();
        *next = line + 1;
        Some(line)
    };
    before_doubled.scan(0, number).collect()
}
