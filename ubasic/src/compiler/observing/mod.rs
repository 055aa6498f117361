//! What the compiler tells others while it works: the line table of an image and `check` listen.

mod suspicion;
mod transcript;

#[cfg(feature = "tools")]
pub(crate) use transcript::Transcript;
pub(crate) use transcript::{Lexeme, Role};

use super::{Compiler, Token};
use crate::{
    error::{Detail, Error, ErrorKind, Line, Position},
    feature::gated,
    number::Scalar,
    source::{
        Source,
        text::{Locator, Scanner},
    },
};

/// Something that the compiler met.
#[derive(Clone, Copy)]
pub(crate) enum Event<'e> {
    /// A program starts.
    Program,
    /// A line has this number, and its code starts at this address.
    Label(Line, usize),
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
    /// `and` or `or` works on bits, though it stands where it could join conditions.
    BitwiseJoin,
    /// A remark starts with this word, which looks like a name.
    NameAsRemark(&'e str),
    /// This reads as several items of a `print`.
    TouchingItems(&'e str),
    /// `erl` is read.
    ErrorLine,
    /// An `if` has an `else`.
    Else,
    /// A `loop` has no `until`.
    BareLoop,
    /// The text from `start` up to the token at `end` gives a line number: this one, unless it is computed.
    LineOperand {
        start: usize,
        end: usize,
        label: Option<Line>,
    },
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
    /// Where the last `and` or `or` between two values that may be flags is, and how deeply nested.
    pub last_join: Option<(usize, u8)>,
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
    pub fn pass(&mut self, address: usize, offset: usize, program: gated!(u8, "subprograms")) {
        if address <= self.address {
            (self.offset, self.program) = (offset, program);
        }
    }
}

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    #[inline]
    pub fn observe(&mut self, event: Event<'_>) {
        let names_array = matches!(event, Event::ArrayMade(_) | Event::ArrayUsed(_));
        // After a mistake, what stands for the array's name is left over from another token.
        if names_array && self.lexer.text.failure.is_some() {
            return;
        }
        let at_statement = names_array || matches!(event, Event::Jump { .. });
        self.observe_at(event, if at_statement { self.lexer.statement_start } else { self.lexer.start });
    }

    pub fn observe_at(&mut self, event: Event<'_>, offset: usize) {
        if let Some(Some(observation)) = self.observation.as_mut() {
            observation.tell(event, self.lexer.text.source, offset);
        }
    }

    pub fn note_needs(&mut self, note: impl FnOnce(&mut Needs)) {
        if let Some(needs) = self.needs.as_mut() {
            note(needs);
        }
    }

    /// Hands the line's mistake to the observer and forgets it. Without an observer, gives false.
    pub fn recover(&mut self) -> bool {
        const MOST_MISTAKES: u8 = 100;
        let (Some(Some(observation)), Some(kind)) = (self.observation.as_mut(), self.lexer.text.failure) else {
            return false;
        };
        if !cfg!(any(engine, feature = "tools"))
            || kind == ErrorKind::ReadFailed
            || observation.mistakes == MOST_MISTAKES
        {
            return false;
        }
        observation.mistakes += 1;
        let error = Error::new(self.lexer.settings.dialect.cause(kind), self.lexer.detail);
        observation.tell(Event::Mistake(&error), self.lexer.text.source, self.lexer.start);
        self.lexer.transcribe(Some(Token::END_OF_LINE), 0);
        (self.lexer.text.failure, self.lexer.detail, self.depth) = (None, Detail::NONE, 0);
        self.lexer.text.seek(self.lexer.start);
        self.lexer.text.skip_line();
        true
    }
}

impl Observation<'_> {
    fn tell(&mut self, event: Event<'_>, source: &mut impl Source, offset: usize) {
        if matches!(event, Event::Program) {
            self.locator = Locator::default();
        }
        let (mut text, mut position) = (Scanner::new(source), Position::default());
        self.locator.locate(&mut text, offset, &mut position);
        if text.failure == Some(ErrorKind::ReadFailed) {
            position = Position::default();
        }
        self.observer.observe(event, position, source.name());
    }
}
