//! What the compiler tells others while it works: the line table of an image and `check` listen.

use super::{Compiler, Token};
use crate::{
    Error, Source,
    bytecode::Op,
    error::{Line, Position},
    feature::gated,
    number::Scalar,
    source::text::{Locator, Scanner},
};

/// Something that the compiler met.
#[derive(Clone, Copy)]
pub(crate) enum Event<'e> {
    /// A program starts.
    Program,
    /// A line has this number.
    Label(Line),
    /// A statement starts, inside `depth` `if`s.
    Statement {
        address: usize,
        token: Token,
        depth: u8,
    },
    /// The code of the last statement now starts at this address.
    Moved(usize),
    /// The statement names a line.
    Jump {
        label: Line,
        is_call: bool,
    },
    ArrayMade(u8),
    ArrayUsed(u8),
    /// A condition has both `and` and `or`.
    MixedJoins,
    /// An operator is applied after one that would wait for it at school.
    OddPrecedence,
    /// A decimal literal becomes this number, of the other sign.
    Wraps(i32),
    /// A line has a mistake. The compiler goes on with the next.
    Mistake(&'e Error),
}

pub(crate) trait Observer {
    fn observe(&mut self, event: Event<'_>, position: Position, program: &str);
}

/// An observer, and the state that tells it positions.
pub(crate) struct Observation<'a> {
    pub observer: &'a mut dyn Observer,
    pub locator: Locator,
    pub mistakes: u8,
}

/// What a host must have to run the code.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    pub features: u32,
    pub registers: u8,
    pub variables: u8,
}

/// Finds the statement that an address belongs to. Compiled code keeps no line table: after an
/// error the source is compiled again, dry, with a watch on the failing address.
#[derive(Clone, Copy)]
pub(crate) struct Watch {
    pub address: usize,
    pub offset: usize,
    pub program: gated!(u8, "subprograms"),
}

impl Watch {
    #[inline(always)]
    pub fn pass(&mut self, address: usize, offset: usize, program: gated!(u8, "subprograms")) {
        if address <= self.address {
            (self.offset, self.program) = (offset, program);
        }
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline(always)]
    pub(super) fn observe(&mut self, event: Event<'_>) {
        let at_statement = matches!(event, Event::Jump { .. } | Event::ArrayMade(_) | Event::ArrayUsed(_));
        self.observe_at(event, if at_statement { self.lexer.statement_start } else { self.lexer.start });
    }

    #[cfg_attr(target_os = "none", inline(always))]
    pub(super) fn observe_at(&mut self, event: Event<'_>, offset: usize) {
        if let Some(Some(observation)) = self.observation.as_mut() {
            observation.tell(event, self.lexer.text.source, offset);
        }
    }

    /// Reports the current literal if it changes sign. Hex and binary literals are bit patterns, and exempt.
    #[inline(always)]
    pub(super) fn observe_literal(&mut self, is_negated: bool) {
        if cfg!(feature = "tools") && self.lexer.is_at_excess() {
            let value = if is_negated { self.lexer.number.negated() } else { self.lexer.number };
            if !is_negated || value > N::ZERO {
                self.observe(Event::Wraps(value.to_whole().unwrap_or(0)));
            }
        }
    }

    /// Reports `op` if it is applied to the result of `last`, though it commonly binds tighter.
    #[inline(always)]
    pub(super) fn observe_precedence(&mut self, last: Option<Op>, op: Op) {
        let rank = |op: Op| match op {
            Op::OR => 0,
            Op::XOR => 1,
            Op::AND => 2,
            _ if op.is_comparison() => 3,
            Op::SHIFT_LEFT | Op::SHIFT_RIGHT => 4,
            Op::ADD | Op::SUBTRACT => 5,
            Op::MULTIPLY | Op::DIVIDE | Op::REMAINDER => 6,
            _ => 7,
        };
        if cfg!(feature = "tools") && last.is_some_and(|last| rank(last) < rank(op)) {
            self.observe(Event::OddPrecedence);
        }
    }

    #[inline(always)]
    pub(super) fn note_needs(&mut self, note: impl FnOnce(&mut Needs)) {
        if let Some(needs) = self.needs.as_mut() {
            note(needs);
        }
    }

    /// Hands the line's mistake to the observer and forgets it. Without an observer, gives false.
    #[cfg_attr(target_os = "none", inline(always))]
    pub(super) fn recover(&mut self) -> bool {
        const MOST_MISTAKES: u8 = 100;
        let (Some(Some(observation)), Some(kind)) = (self.observation.as_mut(), self.lexer.text.failure) else {
            return false;
        };
        if !cfg!(feature = "tools") || kind == crate::ErrorKind::ReadFailed || observation.mistakes == MOST_MISTAKES {
            return false;
        }
        observation.mistakes += 1;
        let error = Error::new(kind, self.lexer.settings.dialect, self.lexer.detail);
        observation.tell(Event::Mistake(&error), self.lexer.text.source, self.lexer.start);
        (self.lexer.text.failure, self.lexer.detail, self.depth) = (None, crate::error::Detail::NONE, 0);
        self.lexer.text.seek(self.lexer.start);
        self.lexer.text.skip_line();
        true
    }
}

impl Observation<'_> {
    #[inline(never)]
    fn tell(&mut self, event: Event<'_>, source: &mut impl Source, offset: usize) {
        if matches!(event, Event::Program) {
            self.locator = Locator::default();
        }
        let (mut text, mut position) = (Scanner::new(source), Position::default());
        self.locator.locate(&mut text, offset, &mut position);
        if text.failure == Some(crate::ErrorKind::ReadFailed) {
            position = Position::default();
        }
        self.observer.observe(event, position, source.name());
    }
}
