//! The single-pass compiler: from text straight to bytecode, with no tree in between.

#[cfg(target_arch = "avr")]
mod avr_stack;
pub(crate) mod dialects;
mod emitting;
mod expressions;
mod observing;
mod scanning;
mod statements;
#[cfg(any(engine, feature = "tools"))]
pub(crate) mod survey;
mod translate;
mod words;

pub use dialects::Dialect;
pub(crate) use dialects::Grammar;
pub(crate) use emitting::labels;
use emitting::{Code, Operand, Programs, Sum};
use expressions::Test;
#[cfg(feature = "tools")]
pub(crate) use observing::Transcript;
pub(crate) use observing::{Event, Lexeme, Needs, Observer, Role};
use observing::{Observation, Watch};
pub(crate) use scanning::{Lexer, Order, Token};
pub(crate) use translate::{compile, locate_address, locate_offset};

use crate::{
    bytecode::Op,
    error::ErrorKind,
    feature::{Feature, Gated, gated},
    flash::Rom,
    limits::Limits,
    number::{Excess, Scalar},
    registry::Vocabulary,
    source::{Source, text::Locator},
};

/// What the host decides about the language.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub dialect: Dialect,
    pub variables: u8,
    pub nesting: u8,
    pub registers: u8,
    pub excess: Excess,
    pub vocabulary: Vocabulary<'a>,
    #[cfg(feature = "alloc")]
    pub compile_memory: usize,
}

impl<'a> Settings<'a> {
    #[inline]
    pub fn new(dialect: Dialect, vocabulary: Vocabulary<'a>, limits: &Limits, excess: Excess) -> Self {
        crate::registry::archive::want_words();
        Self {
            dialect,
            vocabulary,
            variables: limits.variables,
            nesting: limits.nesting,
            registers: limits.registers(),
            excess,
            #[cfg(feature = "alloc")]
            compile_memory: limits.compile_memory.get().unwrap_or(usize::MAX),
        }
    }
}

// In this order the lexer and the scanner share the compiler's address, which on AVR saves code.
#[repr(C)]
pub(crate) struct Compiler<'a, N, S> {
    pub lexer: Lexer<'a, N, S>,
    pub code: Code<'a>,
    /// Where the value of the last expression is.
    value: Operand,
    constant: N,
    test: Test,
    /// The first free temporary.
    free: u8,
    /// How deeply nested the current token is.
    depth: u8,
    /// The marks for the next instruction.
    marks: u8,
    /// Whether the last instruction only computes the top temporary, and so can be redirected.
    last_is_result: bool,
    last_sum: gated!(Option<Sum>, "fast"),
    /// Whether this program looks lines up at run time.
    needs_table: bool,
    /// The size of this program's table of line numbers.
    table_len: usize,
    /// Whether the error is the linker's.
    is_linking: bool,
    /// Whether code is only counted.
    is_dry: bool,
    pub watch: Watch,
    /// Whether a `data` statement was met.
    pub has_data: gated!(bool, "streaming" | "shell"),
    /// How the VM finds the start of this program.
    pub program_start: gated!(usize, "subprograms"),
    pub program: gated!(u8, "subprograms"),
    /// The rest of the pattern of the statement whose argument is being read.
    awaited: gated!(Option<Rom<'a>>, "statement-syntax"),
    pub needs: gated!(Needs, "image-writer"),
    observation: gated!(Option<Observation<'a>>, "image-writer"),
    named_programs: Programs,
}

impl<'a, N: Scalar, S: Source> Compiler<'a, N, S> {
    /// Without a `buffer`, the compiler runs dry.
    pub fn new(source: &'a mut S, settings: Settings<'a>, buffer: Option<&'a mut [u8]>) -> Self {
        Self {
            is_dry: buffer.is_none(),
            code: Code { len: 0, buffer: buffer.unwrap_or_default() },
            value: Operand(0),
            constant: N::ZERO,
            test: Test { op: Op::MOVE, left: 0, right: Operand(0) },
            free: 0,
            depth: 0,
            marks: 0,
            last_is_result: false,
            last_sum: Gated::new(None),
            needs_table: false,
            table_len: 0,
            is_linking: false,
            has_data: Gated::new(false),
            program_start: Gated::new(0),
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
            *observation = Some(Observation { observer, locator: Locator::default(), mistakes: 0, last_join: None });
        }
    }

    /// A copy of the current token, so that the guards of a `match` on it can use the compiler.
    fn token(&self) -> Token {
        self.lexer.token
    }

    fn dialect(&self) -> Dialect {
        self.lexer.settings.dialect
    }

    fn grammar(&self) -> Grammar {
        self.dialect().grammar()
    }

    /// Whether `feature` is there. If not, that is the error.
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
    fn descend(&mut self) {
        let most = self.lexer.settings.nesting;
        let is_stack_short = || {
            core::cfg_select! {
                target_arch = "avr" => avr_stack::is_short::<N>(),
                _ => false,
            }
        };
        if self.depth >= most || is_stack_short() {
            self.lexer.fail_with(ErrorKind::TooComplex, format_args!("nested more than {most} deep"));
        }
        self.depth = self.depth.wrapping_add(1);
    }

    fn ascend(&mut self) {
        self.depth = self.depth.wrapping_sub(1);
    }

    /// Compiles something one level deeper.
    fn nested(&mut self, compile: impl FnOnce(&mut Self)) {
        self.descend();
        compile(self);
        self.ascend();
    }
}
