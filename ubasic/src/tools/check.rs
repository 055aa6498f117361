//! Finds every mistake in a script, and what silently goes wrong.

use std::{
    borrow::ToOwned,
    collections::{BTreeMap, HashSet},
    format,
    string::String,
    vec::Vec,
};

use super::{Finding, Warning, WarningKind};
use crate::{
    compiler::{
        Event, Settings, Token, Transcript,
        survey::{Site, Survey},
    },
    error::{Line, Position},
    number::Scalar,
    source::{
        Source,
        erased::Erased,
        text::{Locator, Scanner},
    },
};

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
    last: Site,
    has_return: bool,
    /// Whether nothing leads on past the last statement, or past the branch that it is in.
    stops: bool,
    /// The `if`s on this line that may still lead on, since they lack an `else` or their first branch does.
    open_branches: usize,
}

impl Ending {
    fn follow(&mut self, event: Event<'_>, place: Site) {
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

/// What the survey does not note: all that leads to warnings.
#[derive(Default)]
struct Checker {
    warnings: Vec<(Site, WarningKind, String)>,
    endings: Vec<Ending>,
    loops: Loops,
    subroutines: HashSet<(usize, Line)>,
    /// In the order of the code: each line number, and `None` for each statement that never goes on.
    outline: Vec<(Site, Option<Line>)>,
    arrays_made: HashSet<u8>,
    arrays_used: BTreeMap<u8, Site>,
}

pub(super) fn check<N: Scalar>(
    source: &mut Erased<'_>,
    settings: Settings<'_>,
    transcript: Option<&mut Transcript>,
) -> Vec<Finding> {
    let mut checker = Checker::default();
    let mut listener = |survey: &Survey, event: Event<'_>, site| checker.observe(survey, event, site);
    let survey = Survey::of::<N>(source, settings, usize::MAX, transcript, &mut listener);
    // If the compiler gave up, it has not seen every line and every `dim`.
    if survey.failure.is_none() {
        if settings.dialect.grammar().sorts_lines && source.select(0).is_ok() {
            checker.check_replaced_lines(&survey, source);
        }
        checker.check_flow();
        checker.check_arrays();
        checker.check_returns(&survey);
    }
    let warnings = checker.warnings.into_iter().map(|(site @ Site { program, position }, kind, message)| {
        let (program, line, column) = (survey.programs[program].clone(), position.line, position.column());
        (site, Finding::Warning(Warning { kind, message, program, line, column, end_column: None }))
    });
    let errors = survey.mistakes(usize::MAX).into_iter().map(|(site, error)| (site, Finding::Error(error)));
    let mut findings = Vec::from_iter(warnings.chain(errors));
    findings.sort_by_key(|(site, _)| site.key());
    findings.dedup_by(|(_, first), (_, second)| first == second);
    findings.into_iter().map(|(_, finding)| finding).chain(survey.failure.map(Finding::Error)).collect()
}

impl Checker {
    fn observe(&mut self, survey: &Survey, event: Event<'_>, place: Site) {
        let endless_loop = self.loops.follow(event);
        if let Some(ending) = self.endings.get_mut(place.program) {
            ending.follow(event, place);
            ending.stops |= endless_loop.is_some();
        }
        match event {
            Event::Program => {
                self.endings.push(Ending { last: place, has_return: false, stops: false, open_branches: 0 })
            }
            Event::Label(label, _) => self.label(survey, place, label),
            Event::Statement { token: Token::END | Token::GOTO | Token::RETURN, depth: 0, .. } => {
                self.outline.push((place, None));
            }
            Event::BareLoop => self.outline.extend((endless_loop == Some(0)).then_some((place, None))),
            Event::Statement { .. }
            | Event::Mistake(_)
            | Event::Moved(_)
            | Event::Else
            | Event::ErrorLine
            | Event::LineOperand { .. } => {}
            Event::Jump { label, is_call } => self.subroutines.extend(is_call.then_some((place.program, label))),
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
        }
    }

    fn warn(&mut self, place: Site, kind: WarningKind, message: String) {
        self.warnings.push((place, kind, message));
    }

    fn label(&mut self, survey: &Survey, place: Site, label: Line) {
        match survey.labels.get(&(place.program, label)) {
            None => self.outline.push((place, Some(label))),
            Some((first, _)) => {
                let message =
                    format!("line {} has the number {label} too, and jumps go there", { first.position.line });
                self.warn(place, WarningKind::DuplicateLine, message);
            }
        }
    }

    /// The compiler never sees a line that a later one replaces.
    fn check_replaced_lines(&mut self, survey: &Survey, source: &mut Erased<'_>) {
        let (mut text, mut locator, mut position) = (Scanner::new(source), Locator::default(), Position::default());
        text.seek(0);
        while text.find_word() {
            let start = text.offset;
            locator.locate(&mut text, start, &mut position);
            let kept =
                position.label().and_then(|label| survey.labels.get(&(0, label))).map(|(kept, _)| kept.position.line);
            if let Some(kept) = kept.filter(|&kept| kept != position.line) {
                let message = format!("line {kept} has the same number, and replaces this one");
                self.warn(Site { program: 0, position }, WarningKind::DuplicateLine, message);
            }
            text.skip_line();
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

    fn check_returns(&mut self, survey: &Survey) {
        for Ending { last, has_return, stops, open_branches } in self.endings.split_off(1) {
            let name = &survey.programs[last.program];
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
