//! A program that is compiled one line at a time, as it runs.

use core::{marker::PhantomData, ops::Range};

use bytemuck::{Pod, Zeroable};

use super::{
    Instructions,
    scratch::{CompiledLine, Scratch},
};
use crate::{
    Error, ErrorKind, Limits, Number, Source,
    bytecode::{Instruction, WIDTH},
    compiler::{self, Compiler, Order, Settings},
    error::{Detail, Line},
    feature::{Gated, gated},
    memory::Arena,
    source::text::Scanner,
};

/// A script that stays on its medium. See [`Builder::stream`](crate::Builder::stream).
pub struct Streamed<'m, S, N> {
    /// The line that runs.
    line: LineStart,
    /// The length of its code, or 0 if it is not in `scratch`.
    len: usize,
    is_loaded: bool,
    /// Where its text ends, or where its mistake is.
    pub(crate) end: usize,
    has_mistake: gated!(bool, "trapping"),
    scratch: Scratch<'m>,
    /// The latest jump targets, newest first.
    cache: &'m mut [CachedLine],
    /// How lines follow each other, and where the first is.
    order: gated!((Order, usize), "formulas"),
    pub(crate) source: S,
    pub(crate) settings: Settings<'m>,
    number: PhantomData<N>,
}

/// An offset from which only blanks and line ends lead to a line.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C, packed)]
pub(super) struct LineStart {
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

/// The offset in an entry of the cache that holds no line.
const VACANT: usize = usize::MAX;

impl Bookmark {
    /// The start of the main program's line at `offset`.
    pub(crate) fn at(offset: usize) -> Self {
        Self { line: LineStart { offset, program: 0 }, address: 0 }
    }

    pub(crate) fn offset(self) -> usize {
        self.line.offset
    }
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
        let mut program = Self {
            order: Gated::new((Order::AsWritten, 0)),
            line: LineStart { offset: 0, program: 0 },
            len: 0,
            is_loaded: false,
            end: 0,
            has_mistake: Gated::new(false),
            scratch: Scratch::new(arena.take(limits.line_space)?),
            cache: arena.take(limits.line_cache.into())?,
            source,
            settings,
            number: PhantomData,
        };
        program.forget_text()?;
        Ok(program)
    }

    /// Goes to the first line, and forgets all that is known of the text.
    #[inline(always)]
    pub(crate) fn forget_text(&mut self) -> Result<(), ErrorKind> {
        let mut text = Scanner::new(&mut self.source);
        let order = Order::of(&mut text, self.settings.dialect);
        let first = if order.is_shuffled() && order.find_line(&mut text, None) { text.offset } else { 0 };
        self.order.set((order, first));
        self.scratch.forget();
        (self.line.offset, self.len, self.is_loaded) = (first, 0, false);
        self.cache.iter_mut().for_each(|entry| entry.line.offset = VACANT);
        text.failure.map_or(Ok(()), Err)
    }

    /// Where the text of the current line starts.
    pub(crate) fn offset(&self) -> usize {
        self.line.offset
    }

    /// Makes the line at `offset` the current one, and compiles it.
    pub(crate) fn compile_at(&mut self, offset: usize, detail: &mut Detail) -> Result<(), ErrorKind> {
        self.line.offset = offset;
        self.has_mistake.set(false);
        self.scratch.forget();
        self.load(None, false, detail)
    }

    /// Compiles the current line into the scratch buffer. It leaves in `end` where the line ends or its
    /// mistake is; or, with `watched`, the statement whose code holds that address.
    #[inline(never)]
    fn load(&mut self, watched: Option<usize>, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        let LineStart { offset, program } = self.line;
        (self.len, self.end, self.is_loaded) = (0, offset, false);
        self.source.select(program)?;
        let buffer = self.scratch.vacant();
        let room = buffer.len().saturating_sub(WIDTH);
        let mut compiler = Compiler::<N, S>::new(&mut self.source, self.settings, Some(buffer));
        compiler.program_start.set(program.into());
        compiler.program.set(program);
        compiler.watch.address = watched.unwrap_or(0);
        let order = self.order.get().map_or(Order::AsWritten, |(order, _)| order);
        if order == Order::TooShuffled {
            compiler.fail_at_shuffled_lines();
        }
        compiler.streamed_line(offset);
        // A shortened `if` has used one instruction more than is left.
        if compiler.code.len > room {
            compiler.lexer.fail_with(ErrorKind::OutOfMemory, "the line's code is larger than the line space");
        }
        self.end = compiler.lexer.start;
        match compiler.lexer.text.failure {
            None if watched.is_some() => self.end = compiler.watch.offset,
            None => (self.len, self.is_loaded) = (compiler.code.len, true),
            Some(kind) if !seeks_data || compiler.has_data.get() == Some(true) || kind == ErrorKind::ReadFailed => {
                *detail = compiler.lexer.detail;
                return Err(kind);
            }
            Some(_) => {
                compiler.lexer.text.seek(self.end);
                compiler.lexer.text.skip_line();
                (self.end, self.is_loaded) = (compiler.lexer.text.offset, true);
            }
        }
        if order.is_shuffled() && self.is_loaded {
            let text = &mut compiler.lexer.text;
            text.failure = None;
            text.seek(self.end);
            order.find_line(text, Some(offset));
            self.end = text.offset;
            return text.failure.map_or(Ok(()), Err);
        }
        Ok(())
    }

    /// Makes the current line's code ready: from the lines that are kept, or else from its text.
    #[inline(always)]
    fn recall_or_load(&mut self, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        if let Some(kept) = self.scratch.recall(self.line) {
            (self.len, self.end, self.is_loaded) = (kept.len, kept.end, true);
            return self.source.select(self.line.program);
        }
        let mut loaded = self.load(None, seeks_data, detail);
        // The kept lines give way to one that has not fitted beside them.
        if (loaded.is_err() || self.len == 0 && seeks_data)
            && loaded != Err(ErrorKind::ReadFailed)
            && self.scratch.forget()
        {
            *detail = Detail::NONE;
            loaded = self.load(None, seeks_data, detail);
        }
        if self.len > 0 {
            self.scratch.keep(CompiledLine { line: self.line, end: self.end, len: self.len });
        }
        loaded
    }

    #[inline(never)]
    fn offset_of(&mut self, label: Line) -> Result<usize, ErrorKind> {
        let program = self.line.program;
        for entry in &*self.cache {
            if entry.label == label && entry.line.program == program && entry.line.offset != VACANT {
                return Ok(entry.line.offset);
            }
        }
        let offset = self.search(label)?;
        let mut newer = CachedLine { label, line: LineStart { offset, program } };
        self.cache.iter_mut().for_each(|entry| newer = core::mem::replace(entry, newer));
        Ok(offset)
    }

    #[inline(always)]
    fn search(&mut self, label: Line) -> Result<usize, ErrorKind> {
        let (mut text, mut found) = (Scanner::new(&mut self.source), Err(ErrorKind::UnknownLine));
        text.seek(0);
        while text.find_word() {
            let start = text.offset;
            if text.label() == Some(label) {
                found = Ok(start);
                if self.order.get().is_none_or(|(order, _)| order == Order::AsWritten) {
                    break;
                }
            }
            text.failure.take_if(|&mut kind| kind == ErrorKind::NumberTooLarge);
            text.skip_line();
        }
        text.failure.map_or(found, Err)
    }
}

impl<S: Source, N: Number> Instructions for Streamed<'_, S, N> {
    type Mark = Bookmark;
    const IS_STREAMED: bool = true;

    #[inline(always)]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        if address < self.len { Instruction::at(self.scratch.code(), address) } else { None }
    }

    #[inline(always)]
    fn payload(&mut self, address: usize) -> Result<u8, ErrorKind> {
        self.scratch.code().get(address).copied().ok_or(ErrorKind::ReadFailed)
    }

    #[inline(always)]
    fn refill(&mut self, address: &mut usize, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        if self.is_loaded {
            (self.line.offset, *address) = (self.end, 0);
        }
        self.recall_or_load(seeks_data, detail).inspect_err(|_| self.has_mistake.set(true))
    }

    fn has_mistake(&self) -> bool {
        self.has_mistake.get() == Some(true)
    }

    #[cfg_attr(all(target_arch = "avr", not(feature = "fast")), inline(never))]
    #[cfg_attr(not(all(target_arch = "avr", not(feature = "fast"))), inline(always))]
    fn mark(&self, address: usize) -> Bookmark {
        // After a line's last instruction comes the next line: coming back need not compile this one.
        if self.is_loaded && address >= self.len {
            Bookmark { line: LineStart { offset: self.end, ..self.line }, address: 0 }
        } else {
            Bookmark { line: self.line, address }
        }
    }

    #[cfg_attr(all(target_arch = "avr", not(feature = "fast")), inline(never))]
    #[cfg_attr(not(all(target_arch = "avr", not(feature = "fast"))), inline(always))]
    fn resume(&mut self, mark: Bookmark) -> usize {
        if mark.line != self.line {
            (self.line, self.len, self.is_loaded) = (mark.line, 0, false);
        }
        mark.address
    }

    #[inline(always)]
    fn start_of(&self, operand: usize) -> Bookmark {
        Bookmark {
            line: LineStart { offset: self.order.get().map_or(0, |(_, first)| first), program: operand as u8 },
            address: 0,
        }
    }

    #[inline(always)]
    fn find_line(&mut self, _: Range<usize>, label: Line) -> Result<Bookmark, ErrorKind> {
        Ok(Bookmark { line: LineStart { offset: self.offset_of(label)?, ..self.line }, address: 0 })
    }

    #[inline(never)]
    fn locate(&mut self, address: usize, error: &mut Error) {
        self.scratch.forget();
        _ = self.load(Some(address), false, &mut { Detail::NONE });
        compiler::locate_offset(&mut Scanner::new(&mut self.source), self.end, error);
    }
}
