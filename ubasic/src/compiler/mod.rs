//! The single-pass compiler: from text straight to bytecode, with no tree in between.

mod arguments;
mod code;
mod condition;
mod control;
mod emit;
mod expression;
mod io;
mod lexer;
mod link;
mod names;
mod observe;
mod statement;
mod token;
mod words;

use code::Code;
pub(crate) use lexer::Lexer;
use link::Programs;
use observe::{Observation, Watch};
pub(crate) use observe::{Event, Needs, Observer};
pub(crate) use token::Token;

use crate::{
    Dialect, Error, ErrorKind, Source,
    bytecode::VARIABLES,
    error::Note,
    feature::{Feature, Gated, gated},
    flash::Rom,
    number::Scalar,
    registry::Vocabulary,
    source::text::Locator,
};

/// What the host decides about the language.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub dialect: Dialect,
    pub variables: u8,
    pub nesting: u8,
    pub registers: u8,
    pub vocabulary: Vocabulary<'a>,
}

// In this order the busy fields are within the 64 bytes that AVR reaches in one instruction.
#[repr(C)]
pub(crate) struct Compiler<'a, N, S> {
    pub code: Code<'a>,
    /// The first free temporary.
    free: u8,
    /// How deeply nested the current token is.
    depth: u8,
    /// The marks for the next instruction.
    marks: u8,
    /// Whether the last instruction only computes the top temporary, and so can be redirected.
    last_is_result: bool,
    /// Whether this program looks lines up at run time.
    needs_table: bool,
    /// Whether a `data` statement was met.
    pub has_data: bool,
    /// Whether code is only counted.
    is_dry: bool,
    mistakes: u8,
    /// How the VM finds the start of this program.
    pub program_start: usize,
    /// The address of a jump to a line that does not exist.
    unlinked: Option<usize>,
    pub watch: Watch,
    pub program: gated!(u8, "subprograms"),
    pub lexer: Lexer<'a, N, S>,
    /// The rest of the pattern of the statement whose argument is being read.
    awaited: gated!(Option<Rom<'a>>, "statement-syntax"),
    pub needs: gated!(Needs, "image-writer"),
    observation: gated!(Option<Observation<'a>>, "image-writer"),
    named_programs: Programs,
}

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    /// Without a `buffer`, the compiler runs dry.
    #[inline(always)]
    pub fn new(source: &'a mut S, settings: Settings<'a>, buffer: Option<&'a mut [u8]>) -> Self {
        Self {
            is_dry: buffer.is_none(),
            code: Code { len: 0, buffer: buffer.unwrap_or_default() },
            free: VARIABLES,
            depth: 0,
            marks: 0,
            last_is_result: false,
            needs_table: false,
            has_data: false,
            mistakes: 0,
            program_start: 0,
            unlinked: None,
            watch: Watch { address: 0, offset: 0, program: Gated::new(0) },
            program: Gated::new(0),
            lexer: Lexer::new(source, settings),
            awaited: Gated::new(None),
            needs: Gated::new(Needs::default()),
            observation: Gated::of(None),
            named_programs: Programs::default(),
        }
    }

    pub fn report_to(&mut self, observer: &'a mut dyn Observer) {
        if let Some(observation) = self.observation.as_mut() {
            *observation = Some(Observation { observer, locator: Locator::default() });
        }
    }

    /// Whether `feature` is there. If not, that is the error.
    #[inline(always)]
    fn allows(&mut self, feature: Feature) -> bool {
        let is_there = feature.is_on() && self.lexer.settings.vocabulary.has(feature);
        if is_there {
            self.note_needs(|needs| needs.features |= feature.bit() & Feature::AT_RUN_TIME);
        } else {
            self.lexer.fail_without(feature);
        }
        is_there
    }

    /// Enters something nested. This is what bounds the recursion.
    #[inline(never)]
    fn descend(&mut self) {
        let most = self.lexer.settings.nesting;
        if self.depth >= most {
            self.lexer.fail_with(ErrorKind::TooComplex, format_args!("nested more than {most} deep"));
        }
        self.depth = self.depth.wrapping_add(1);
    }

    #[inline(always)]
    fn ascend(&mut self) {
        self.depth = self.depth.wrapping_sub(1);
    }
}

/// What compiling a whole program gives.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub len: usize,
    pub needs: gated!(Needs, "image-writer"),
}

/// Compiles and links the whole program into `buffer`.
#[inline(always)]
pub(crate) fn compile<N: Scalar, S: Source>(
    source: &mut S,
    settings: Settings<'_>,
    buffer: &mut [u8],
) -> Result<Outcome, Error> {
    let mut compiler = Compiler::<N, S>::new(source, settings, Some(buffer));
    compiler.all_programs();
    let Some(kind) = compiler.lexer.failure else {
        return Ok(Outcome { len: compiler.code.len, needs: compiler.needs });
    };
    let mut error = Error { detail: compiler.lexer.detail, dialect: settings.dialect, ..kind.into() };
    match (compiler.unlinked, compiler.lexer.start) {
        (Some(address), _) => locate_address::<N, S>(source, settings, address, &mut error),
        (None, offset) => locate_offset(source, offset, &mut error),
    }
    Err(error)
}

/// Puts `error` at the statement whose code holds `address`.
#[inline(never)]
pub(crate) fn locate_address<N: Scalar, S: Source>(
    source: &mut S,
    settings: Settings<'_>,
    address: usize,
    error: &mut Error,
) {
    let mut compiler = Compiler::<N, S>::new(source, settings, None);
    compiler.watch.address = address;
    compiler.all_programs();
    let (watch, is_whole) = (compiler.watch, compiler.lexer.failure.is_none() || compiler.code.len > address);
    if is_whole && source.select(watch.program.get().unwrap_or(0)).is_ok() {
        locate_offset(source, watch.offset, error);
    }
}

/// Puts `error` at an offset of the selected program.
#[inline(never)]
pub(crate) fn locate_offset(source: &mut impl Source, offset: usize, error: &mut Error) {
    error.position = Locator::default().locate(source, offset);
    error.program = Note::of(source.name().bytes());
}
