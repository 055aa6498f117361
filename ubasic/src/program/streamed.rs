//! A program that is compiled one line at a time, as it runs.

use core::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

use super::Instructions;
use crate::{
    Error, ErrorKind, Limits, Number, Source,
    bytecode::{Instruction, Op, WIDTH},
    compiler::{self, Compiler, Settings},
    error::{Detail, Line},
    memory::Arena,
    source::{array_at, text},
};

/// A script that stays on its medium. See [`Builder::stream`](crate::Builder::stream).
pub struct Streamed<'m, S, N> {
    /// The line that runs.
    line: LineStart,
    /// The length of its code, or 0 if it is not in `scratch`.
    len: usize,
    is_loaded: bool,
    /// Where its text ends, or where its mistake is.
    end: usize,
    has_mistake: bool,
    scratch: &'m mut [u8],
    cache: &'m mut [CachedLine],
    /// How many entries of the cache are filled, and which is replaced next.
    cached: usize,
    oldest: usize,
    pub(crate) source: S,
    pub(crate) settings: Settings<'m>,
    number: PhantomData<N>,
}

/// An offset from which only blanks and line ends lead to a line.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C, packed)]
struct LineStart {
    offset: usize,
    program: u8,
}

/// A line, and an address in its code.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
pub struct Bookmark {
    line: LineStart,
    address: usize,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct CachedLine {
    label: Line,
    line: LineStart,
}

/// What [`Streamed::new`] takes.
pub(crate) const fn streaming_memory(limits: &Limits) -> usize {
    limits.line_space.saturating_add(limits.line_cache as usize * size_of::<CachedLine>())
}

impl<'m, S: Source, N: Number> Streamed<'m, S, N> {
    #[inline(always)]
    pub(crate) fn new(
        source: S,
        settings: Settings<'m>,
        limits: &Limits,
        arena: &mut Arena<'m>,
    ) -> Result<Self, ErrorKind> {
        Ok(Self {
            line: LineStart { offset: 0, program: 0 },
            len: 0,
            is_loaded: false,
            end: 0,
            has_mistake: false,
            scratch: arena.take(limits.line_space)?,
            cache: arena.take(limits.line_cache.into())?,
            cached: 0,
            oldest: 0,
            source,
            settings,
            number: PhantomData,
        })
    }

    /// Compiles the current line into the scratch buffer, and gives the offset of the statement
    /// whose code holds `watched`.
    #[inline(never)]
    fn load(&mut self, watched: usize, seeks_data: bool, detail: &mut Detail) -> Result<usize, ErrorKind> {
        let LineStart { offset, program } = self.line;
        (self.len, self.end, self.is_loaded, self.has_mistake) = (0, offset, false, true);
        self.source.select(program)?;
        let first_word = text::first_word(&mut self.source, offset)?;
        self.end = first_word.unwrap_or(offset);
        let mut body = self.end;
        let label = if first_word.is_some() { text::label(&mut self.source, &mut body)? } else { None };
        let room = self.scratch.len();
        let mut compiler = Compiler::<N, S>::new(&mut self.source, self.settings, Some(self.scratch));
        (compiler.program_start, compiler.watch.address, compiler.watch.offset) = (program.into(), watched, body);
        if first_word.is_some() {
            compiler.line_body(body, label.is_some());
        } else {
            compiler.code.push(Instruction::with_k(Op::END_OF_PROGRAM, 0));
        }
        // A shortened `if` has used one instruction more than is left.
        if compiler.code.len.saturating_add(WIDTH) > room {
            compiler.lexer.fail_at(body, ErrorKind::OutOfMemory, "the line's code is larger than the line space");
        }
        self.end = compiler.lexer.start;
        match compiler.lexer.failure {
            Some(kind) if !seeks_data || compiler.has_data || kind == ErrorKind::ReadFailed => {
                *detail = compiler.lexer.detail;
                return Err(kind);
            }
            Some(_) => self.end = text::line_end(compiler.lexer.source, self.end)?,
            None => self.len = compiler.code.len,
        }
        (self.is_loaded, self.has_mistake) = (true, false);
        Ok(compiler.watch.offset)
    }

    #[inline(never)]
    fn search(&mut self, label: Line) -> Result<usize, ErrorKind> {
        let mut next = text::first_word(&mut self.source, 0)?;
        while let Some(offset) = next {
            match text::label(&mut self.source, &mut { offset }) {
                Ok(number) if number == Some(label) => return Ok(offset),
                Err(ErrorKind::ReadFailed) => return Err(ErrorKind::ReadFailed),
                _ => next = text::next_line(&mut self.source, offset)?,
            }
        }
        Err(ErrorKind::UnknownLine)
    }
}

impl<S: Source, N: Number> Instructions for Streamed<'_, S, N> {
    type Mark = Bookmark;
    const IS_STREAMED: bool = true;

    #[inline(always)]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        if address < self.len { array_at(self.scratch, address).map(Instruction) } else { None }
    }

    #[inline(always)]
    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind> {
        self.scratch.get(address).copied().ok_or(ErrorKind::ReadFailed)
    }

    #[inline(never)]
    fn refill(&mut self, mut address: usize, seeks_data: bool, detail: &mut Detail) -> Result<usize, ErrorKind> {
        if self.is_loaded {
            (self.line.offset, address) = (self.end, 0);
        }
        self.load(0, seeks_data, detail)?;
        Ok(address)
    }

    #[inline(always)]
    fn mark(&self, address: usize) -> Bookmark {
        // After a line's last instruction comes the next line: coming back need not compile this one.
        if self.is_loaded && address >= self.len {
            Bookmark { line: LineStart { offset: self.end, ..self.line }, address: 0 }
        } else {
            Bookmark { line: self.line, address }
        }
    }

    #[inline(always)]
    fn resume(&mut self, mark: Bookmark) -> usize {
        if mark.line != self.line {
            (self.line, self.len, self.is_loaded) = (mark.line, 0, false);
        }
        mark.address
    }

    #[inline(always)]
    fn start_of(&self, operand: usize) -> Bookmark {
        Bookmark { line: LineStart { offset: 0, program: operand as u8 }, address: 0 }
    }

    #[inline(never)]
    fn find_line(&mut self, _: usize, label: Line) -> Result<Bookmark, ErrorKind> {
        let program = self.line.program;
        let mut known = self.cache.iter().take(self.cached);
        if let Some(entry) = known.find(|entry| entry.label == label && entry.line.program == program) {
            return Ok(Bookmark { line: entry.line, address: 0 });
        }
        let line = LineStart { offset: self.search(label)?, program };
        if let Some(entry) = self.cache.get_mut(self.oldest) {
            *entry = CachedLine { label, line };
            self.oldest += 1;
            self.cached = self.cached.max(self.oldest);
        }
        if self.oldest == self.cache.len() {
            self.oldest = 0;
        }
        Ok(Bookmark { line, address: 0 })
    }

    #[inline(never)]
    fn locate(&mut self, address: usize, error: &mut Error) {
        let statement = if self.has_mistake { None } else { self.load(address, false, &mut Detail::of([])).ok() };
        compiler::locate_offset(&mut self.source, statement.unwrap_or(self.end), error);
    }
}
