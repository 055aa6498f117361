//! A program that is compiled one line at a time, as it runs.

use core::{marker::PhantomData, ops::Range};

use bytemuck::{Pod, Zeroable};

use super::{
    Instructions, Seal,
    scratch::{CompiledLine, LineStart, Scratch},
    survey::{Survey, Surveys},
};
use crate::{
    bytecode::{Instruction, WIDTH},
    compiler::{self, Compiler, Order, Settings},
    error::{Detail, Error, ErrorKind, Line},
    feature::{Gated, SMALL_CHIP, gated},
    limits::Limits,
    memory::Arena,
    number::Number,
    source::{Source, erased::erased, metered::Metered, shelf::Shelved, text::Scanner},
};

/// A source as a streamed program reads it.
pub(crate) type StreamedText<S> = Metered<Shelved<S>>;

/// A script that stays on its medium. See [`Builder::stream`](crate::Builder::stream).
pub struct Streamed<'m, S, N> {
    /// The line that runs.
    line: LineStart,
    /// The length of its code, or 0 if it is not in `scratch`.
    len: usize,
    is_loaded: bool,
    /// Where its text ends, or where its mistake is.
    end: usize,
    has_mistake: gated!(bool, "trapping"),
    scratch: Scratch<'m>,
    /// The latest jump targets, newest first.
    cache: &'m mut [CachedLine],
    surveys: Surveys,
    /// How far the last search for a line has read, in units of 256 bytes, where reads are not counted.
    searched: Gated<u8, { SMALL_CHIP as usize }>,
    pub(crate) text: StreamedText<S>,
    pub(crate) settings: Settings<'m>,
    number: PhantomData<N>,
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

    /// The line's offset, if it is in the main program.
    pub(crate) fn in_main(self) -> Option<usize> {
        self.line.in_main()
    }
}

/// What [`Streamed::new`] takes.
pub(crate) const fn streaming_memory(limits: &Limits) -> usize {
    limits.line_space.saturating_add(limits.line_cache as usize * size_of::<CachedLine>())
}

impl<'m, S: Source, N: Number> Streamed<'m, S, N> {
    pub(crate) fn new(
        source: S,
        settings: Settings<'m>,
        limits: &Limits,
        arena: &mut Arena<'m>,
    ) -> Result<Self, ErrorKind> {
        let mut program = Self {
            surveys: Surveys::new(Survey::as_written()),
            searched: Gated::new(0),
            line: LineStart { offset: 0, program: 0 },
            len: 0,
            is_loaded: false,
            end: 0,
            has_mistake: Gated::new(false),
            scratch: Scratch::new(arena.take(limits.line_space)?),
            cache: arena.take(limits.line_cache.into())?,
            text: Metered::new(Shelved::new(source)),
            settings,
            number: PhantomData,
        };
        program.forget_text(false)?;
        Ok(program)
    }

    /// Goes to the first line, and forgets all that is known of the text. The main program must be selected.
    #[cfg_attr(target_arch = "avr", inline(always))]
    pub(crate) fn forget_text(&mut self, is_in_order: bool) -> Result<(), ErrorKind> {
        let mut text = Scanner::new(&mut self.text);
        let survey = if is_in_order { Survey::as_written() } else { Survey::of(&mut text, self.settings.dialect) };
        let failure = text.failure;
        self.surveys = Surveys::new(survey);
        self.scratch.forget();
        (self.line, self.len, self.is_loaded) = (LineStart { offset: survey.first_line(), program: 0 }, 0, false);
        self.cache.iter_mut().for_each(|entry| entry.line.offset = VACANT);
        self.text.take_reads();
        failure.map_or(Ok(()), Err)
    }

    /// The source itself, whichever program is selected.
    pub(crate) fn buffer(&mut self) -> &mut S {
        &mut self.text.source.source
    }

    /// Where in that the current line's text ends, or its mistake is.
    pub(crate) fn end(&self) -> usize {
        self.text.source.origin() + self.end
    }

    /// Where the text of the current line starts, if that is in the main program.
    pub(crate) fn offset_in_main(&self) -> Option<usize> {
        self.line.in_main()
    }

    /// Of `program`, which must be selected unless it is the main one.
    fn survey(&mut self, program: u8) -> &mut Survey {
        self.surveys.of(program, &mut self.text, self.settings.dialect)
    }

    /// Makes the main program's line at `offset` the current one, and compiles it.
    pub(crate) fn compile_at(&mut self, offset: usize, detail: &mut Detail) -> Result<(), ErrorKind> {
        self.line = LineStart { offset, program: 0 };
        self.has_mistake.set(false);
        self.scratch.forget();
        self.load(None, false, detail)
    }

    /// Compiles the current line into the scratch buffer. It leaves in `end` where the line ends or its
    /// mistake is; or, with `watched`, the statement whose code holds that address.
    fn load(&mut self, watched: Option<usize>, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        let LineStart { offset, program } = self.line;
        (self.len, self.end, self.is_loaded) = (0, offset, false);
        self.text.select(program)?;
        let order = self.survey(program).order();
        let (buffer, is_shared) = self.scratch.vacant();
        let room = buffer.len().saturating_sub(WIDTH);
        let text = erased!(&mut self.text);
        let mut compiler = Compiler::<N, _>::new(text, self.settings, Some(buffer));
        compiler.program_start.set(program.into());
        compiler.program.set(program);
        compiler.watch.address = watched.unwrap_or(0);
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
            Some(ErrorKind::OutOfMemory) if is_shared => return Err(ErrorKind::OutOfMemory),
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
    #[cfg_attr(target_arch = "avr", inline(always))]
    fn recall_or_load(&mut self, seeks_data: bool, detail: &mut Detail) -> Result<(), ErrorKind> {
        if let Some(kept) = self.scratch.recall(self.line) {
            (self.len, self.end, self.is_loaded) = (kept.len, kept.end, true);
            return self.text.select(self.line.program);
        }
        let mut loaded = self.load(None, seeks_data, detail);
        // The kept lines give way to one that has not fitted beside them.
        if loaded == Err(ErrorKind::OutOfMemory) && self.scratch.forget() {
            loaded = self.load(None, seeks_data, detail);
        }
        if self.len > 0 {
            self.scratch.keep(CompiledLine { line: self.line, end: self.end, len: self.len });
        }
        loaded
    }

    fn offset_of(&mut self, label: Line) -> Result<usize, ErrorKind> {
        let program = self.line.program;
        for entry in &*self.cache {
            if entry.label == label && entry.line.program == program && entry.line.offset != VACANT {
                return Ok(entry.line.offset);
            }
        }
        self.search(label)
    }

    /// Finds a line in the text, and caches it. As a function of its own, it saves a hit from saving its registers.
    #[cfg_attr(target_arch = "avr", inline(never))]
    fn search(&mut self, label: Line) -> Result<usize, ErrorKind> {
        let survey = self.surveys.of(self.line.program, &mut self.text, self.settings.dialect);
        let mut text = Scanner::new(&mut self.text);
        let found = survey.search(&mut text, label);
        self.searched.set((text.offset >> 8) as u8);
        let offset = found?;
        let mut newer = CachedLine { label, line: LineStart { offset, program: self.line.program } };
        self.cache.iter_mut().for_each(|entry| newer = core::mem::replace(entry, newer));
        Ok(offset)
    }
}

impl<S: Source, N: Number> Instructions for Streamed<'_, S, N> {
    type Mark = Bookmark;
    const IS_STREAMED: bool = true;

    #[inline(always)]
    fn fetch(&mut self, address: usize) -> Option<Instruction> {
        if address < self.len { Instruction::at(self.scratch.code(), address) } else { None }
    }

    #[inline]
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
    #[cfg_attr(all(target_arch = "avr", feature = "fast"), inline(always))]
    fn mark(&self, address: usize) -> Bookmark {
        // After a line's last instruction comes the next line: coming back need not compile this one.
        if self.is_loaded && address >= self.len {
            Bookmark { line: LineStart { offset: self.end, ..self.line }, address: 0 }
        } else {
            Bookmark { line: self.line, address }
        }
    }

    #[cfg_attr(all(target_arch = "avr", not(feature = "fast")), inline(never))]
    #[cfg_attr(all(target_arch = "avr", feature = "fast"), inline(always))]
    fn resume(&mut self, mark: Bookmark) -> usize {
        if mark.line != self.line {
            (self.line, self.len, self.is_loaded) = (mark.line, 0, false);
        }
        mark.address
    }

    fn start_of(&mut self, operand: usize) -> Bookmark {
        let program = operand as u8;
        // A program that cannot be selected fails when its first line is loaded.
        let is_sorted = self.settings.dialect.grammar().sorts_lines && self.text.select(program).is_ok();
        let offset = if is_sorted { self.survey(program).first_line() } else { 0 };
        Bookmark { line: LineStart { offset, program }, address: 0 }
    }

    fn seal(&mut self, mark: Bookmark) -> Option<Seal> {
        let program = mark.line.program;
        let seal = self.text.select(program).ok().and_then(|()| {
            let seal = self.survey(program).seal.get()?.or_else(|| Seal::of_text(&mut self.text));
            self.survey(program).seal.set(seal);
            seal
        });
        self.text.select(self.line.program).ok().and(seal)
    }

    #[inline]
    fn take_reads(&mut self) -> usize {
        self.searched.as_mut().map_or_else(|| self.text.take_reads(), |far| usize::from(core::mem::take(far)) << 8)
    }

    #[inline(always)]
    fn find_line(&mut self, _: Range<usize>, label: Line) -> Result<Bookmark, ErrorKind> {
        Ok(Bookmark { line: LineStart { offset: self.offset_of(label)?, ..self.line }, address: 0 })
    }

    fn locate(&mut self, address: usize, error: &mut Error) {
        self.scratch.forget();
        _ = self.load(Some(address), false, &mut { Detail::NONE });
        compiler::locate_offset(&mut Scanner::new(&mut self.text), self.end, error);
    }
}
