//! Finds every mistake in a script, and what silently goes wrong.

use std::{
    borrow::ToOwned,
    collections::{BTreeMap, HashMap, HashSet, hash_map::Entry},
    format,
    string::String,
    vec::Vec,
};

use super::{Finding, Warning, WarningKind};
use crate::{
    compiler::{self, Compiler, Dialect, Event, Observer, Settings, Token, Transcript},
    error::{Error, ErrorKind, Line, Note, Position},
    number::Scalar,
    source::{
        Source,
        erased::Erased,
        text::{Locator, Scanner},
    },
};

/// A place in one of the programs, which are numbered in the order they are met.
#[derive(Clone, Copy)]
struct Place {
    program: usize,
    position: Position,
}

/// Whether the lines so far lead on into the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Stops,
    FromMain,
    /// One subroutine running into another is a way to give it two entries.
    FromSubroutine,
}

/// How a subprogram ends, as far as it has been read.
#[derive(Clone, Copy)]
struct Ending {
    /// The last statement that does anything.
    last: Place,
    has_return: bool,
    /// Whether nothing leads on past the last statement, or past the branch that it is in.
    stops: bool,
    /// The `if`s on this line that may still lead on, since they lack an `else` or their first branch does.
    open_branches: usize,
}

impl Ending {
    fn follow(&mut self, event: Event<'_>, place: Place) {
        match event {
            Event::Statement { token: Token::REM | Token::DATA, .. } => {}
            Event::Statement { token, depth, .. } => {
                self.open_branches = if depth == 0 { 0 } else { self.open_branches } + usize::from(token == Token::IF);
                // After `then`, a number is a jump.
                self.stops = matches!(token, Token::END | Token::GOTO | Token::RETURN | Token::NUMBER);
                (self.last, self.has_return) = (place, self.has_return || token == Token::RETURN);
            }
            Event::Else => self.open_branches -= usize::from(core::mem::take(&mut self.stops)),
            _ => {}
        }
    }
}

/// Tells the loops that nothing leads out of but a jump.
#[derive(Default)]
struct Loops {
    /// For each open loop, whether it has an `exit`.
    open: Vec<bool>,
    /// If the last statement has closed a loop without one: inside how many `if`s.
    closed_at: Option<u8>,
}

impl Loops {
    /// At the end of an endless loop, gives the number of `if`s around it.
    fn follow(&mut self, event: Event<'_>) -> Option<u8> {
        match event {
            Event::Statement { token: Token::DO | Token::FOR, .. } => self.open.push(false),
            Event::Statement { token: Token::EXIT, .. } => *self.open.last_mut()? = true,
            Event::Statement { token: Token::LOOP | Token::NEXT, depth, .. } => {
                self.closed_at = (self.open.pop() != Some(true)).then_some(depth);
            }
            Event::BareLoop => return self.closed_at,
            _ => {}
        }
        None
    }
}

struct Checker {
    dialect: Dialect,
    findings: Vec<(Place, Finding)>,
    programs: Vec<String>,
    endings: Vec<Ending>,
    loops: Loops,
    labels: HashMap<(usize, Line), Place>,
    jumps: Vec<(Place, Line)>,
    subroutines: HashSet<(usize, Line)>,
    /// In the order of the code: each line number, and `None` for each statement that never goes on.
    outline: Vec<(Place, Option<Line>)>,
    arrays_made: HashSet<u8>,
    arrays_used: BTreeMap<u8, Place>,
}

pub(super) fn check<N: Scalar>(
    source: &mut Erased<'_>,
    settings: Settings<'_>,
    transcript: Option<&mut Transcript>,
) -> Vec<Finding> {
    let mut checker = Checker {
        dialect: settings.dialect,
        findings: Vec::new(),
        programs: Vec::new(),
        endings: Vec::new(),
        loops: Loops::default(),
        labels: HashMap::new(),
        jumps: Vec::new(),
        subroutines: HashSet::new(),
        outline: Vec::new(),
        arrays_made: HashSet::new(),
        arrays_used: BTreeMap::new(),
    };
    let mut compiler = Compiler::<N, _>::new(source, settings, None);
    compiler.report_to(&mut checker);
    compiler.lexer.transcript = transcript;
    compiler.all_programs();
    let (failure, detail, offset) = (compiler.lexer.text.failure, compiler.lexer.detail, compiler.lexer.start);
    // If the compiler gave up, it has not seen every line and every `dim`.
    let last = failure.map(|kind| {
        let mut error = Error::new(settings.dialect.cause(kind), detail);
        compiler::locate_offset(&mut Scanner::new(source), offset, &mut error);
        Finding::Error(error)
    });
    if last.is_none() {
        if settings.dialect.grammar().sorts_lines && source.select(0).is_ok() {
            checker.check_replaced_lines(source);
        }
        checker.check_jumps();
        checker.check_flow();
        checker.check_arrays();
        checker.check_returns();
    }
    checker.findings.sort_by_key(|(place, _)| (place.program, place.position.line, place.position.column()));
    checker.findings.dedup_by(|(_, first), (_, second)| first == second);
    checker.findings.into_iter().map(|(_, finding)| finding).chain(last).collect()
}

impl Observer for Checker {
    fn observe(&mut self, event: Event<'_>, position: Position, program: &str) {
        if matches!(event, Event::Program) {
            self.programs.push(program.to_owned());
        }
        let place = Place { program: self.programs.len() - 1, position };
        let endless_loop = self.loops.follow(event);
        if let Some(ending) = self.endings.get_mut(place.program) {
            ending.follow(event, place);
            ending.stops |= endless_loop.is_some();
        }
        match event {
            Event::Program => {
                self.endings.push(Ending { last: place, has_return: false, stops: false, open_branches: 0 })
            }
            Event::Label(label, _) => self.label(place, label),
            Event::Statement { token: Token::END | Token::GOTO | Token::RETURN, depth: 0, .. } => {
                self.outline.push((place, None));
            }
            Event::BareLoop => self.outline.extend((endless_loop == Some(0)).then_some((place, None))),
            Event::Statement { .. } | Event::Moved(_) | Event::Else | Event::ErrorLine | Event::LineOperand { .. } => {}
            Event::Jump { label, is_call } => {
                self.jumps.push((place, label));
                self.subroutines.extend(is_call.then_some((place.program, label)));
            }
            Event::ArrayMade(array) => _ = self.arrays_made.insert(array),
            Event::ArrayUsed(array) => _ = self.arrays_used.entry(array).or_insert(place),
            Event::MixedJoins => self.warn(
                place,
                WarningKind::MixedAndOr,
                "`and` and `or` go left to right here; add parentheses to say what is meant".to_owned(),
            ),
            Event::OddPrecedence => self.warn(
                place,
                WarningKind::Precedence,
                "all that stands before this operator is computed first; add parentheses to say what is meant"
                    .to_owned(),
            ),
            Event::Wraps(value) => {
                self.warn(place, WarningKind::LiteralWraps, format!("this number is too large, and becomes {value}"));
            }
            Event::BitwiseJoin => self.warn(
                place,
                WarningKind::BitwiseJoin,
                "this works on bits, and joins no conditions; compare on both sides, or add parentheses".to_owned(),
            ),
            Event::NameAsRemark(word) => {
                let message = format!("`{word}` starts with `rem`, so the rest of the line is a remark");
                self.warn(place, WarningKind::NameAsRemark, message);
            }
            Event::TouchingItems(word) => {
                let has_exponent = word.split_once(['e', 'E']).is_some_and(|(digits, _)| digits.parse::<f64>().is_ok());
                let rule = if has_exponent { "a number has no exponent" } else { "a variable's name is one letter" };
                let message = format!("`{word}` prints as several items, since {rule}");
                self.warn(place, WarningKind::TouchingItems, message);
            }
            Event::Mistake(error) => self.fail(place, error),
        }
    }
}

impl Checker {
    fn warn(&mut self, place: Place, kind: WarningKind, message: String) {
        let (line, column) = (place.position.line, place.position.column());
        let program = self.programs[place.program].clone();
        self.findings
            .push((place, Finding::Warning(Warning { kind, message, program, line, column, end_column: None })));
    }

    fn fail(&mut self, place: Place, error: &Error) {
        let mut error = self.dialect.reworded(error.clone());
        (error.position, error.program) = (place.position, Note::of(self.programs[place.program].bytes()));
        self.findings.push((place, Finding::Error(error)));
    }

    fn label(&mut self, place: Place, label: Line) {
        match self.labels.entry((place.program, label)) {
            Entry::Vacant(vacancy) => {
                vacancy.insert(place);
                self.outline.push((place, Some(label)));
            }
            Entry::Occupied(first) => {
                let message =
                    format!("line {} has the number {label} too, and jumps go there", { first.get().position.line });
                self.warn(place, WarningKind::DuplicateLine, message);
            }
        }
    }

    /// The compiler never sees a line that a later one replaces.
    fn check_replaced_lines(&mut self, source: &mut Erased<'_>) {
        let (mut text, mut locator, mut position) = (Scanner::new(source), Locator::default(), Position::default());
        text.seek(0);
        while text.find_word() {
            let start = text.offset;
            locator.locate(&mut text, start, &mut position);
            let kept = position.label().and_then(|label| self.labels.get(&(0, label))).map(|kept| kept.position.line);
            if let Some(kept) = kept.filter(|&kept| kept != position.line) {
                let message = format!("line {kept} has the same number, and replaces this one");
                self.warn(Place { program: 0, position }, WarningKind::DuplicateLine, message);
            }
            text.skip_line();
        }
    }

    fn check_jumps(&mut self) {
        for (place, label) in core::mem::take(&mut self.jumps) {
            if !self.labels.contains_key(&(place.program, label)) {
                self.fail(place, &Error::detailed(ErrorKind::UnknownLine, format_args!("there is no line {label}")));
            }
        }
    }

    fn check_flow(&mut self) {
        let (mut flow, mut program) = (Flow::FromMain, 0);
        for (place, label) in core::mem::take(&mut self.outline) {
            if core::mem::replace(&mut program, place.program) != place.program {
                flow = Flow::FromSubroutine;
            }
            flow = match (label, flow) {
                (None, _) => Flow::Stops,
                (Some(label), _) if self.subroutines.contains(&(program, label)) => {
                    if flow == Flow::FromMain {
                        let message =
                            format!("the program runs on into subroutine {label}; is an `end` missing before it?");
                        self.warn(place, WarningKind::RunsIntoSubroutine, message);
                    }
                    Flow::FromSubroutine
                }
                (Some(_), flow) => flow,
            };
        }
    }

    fn check_returns(&mut self) {
        for Ending { last, has_return, stops, open_branches } in self.endings.split_off(1) {
            let name = &self.programs[last.program];
            let message = match (has_return, stops && open_branches == 0) {
                (true, true) => continue,
                (true, false) => format!("`{name}` can run past its end without a `return`, which ends the whole run"),
                (false, _) => format!("`{name}` has no `return`, so its caller never goes on"),
            };
            self.warn(last, WarningKind::NoReturn, message);
        }
    }

    fn check_arrays(&mut self) {
        for (array, place) in core::mem::take(&mut self.arrays_used) {
            if !self.arrays_made.contains(&array) {
                let letter = format!("{}{}", char::from(b'a' + array % 26), if array < 26 { "" } else { "$" });
                self.warn(
                    place,
                    WarningKind::ArrayWithoutDim,
                    format!("no `dim` makes the array `{letter}`, so it has no elements"),
                );
            }
        }
    }
}
