//! Compiles without output, which goes on after a mistake, and gathers the line numbers and the mistakes.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use super::{Compiler, Dialect, Event, Observer, Settings, locate_offset};
use crate::{
    error::{Error, ErrorKind, Line, Note, Position},
    number::Scalar,
    source::{erased::Erased, text::Scanner},
};

/// The most that noting a line, a jump or a mistake takes, with the entry that it leads to in an image's line table.
const BYTES_FOR_AN_EVENT: usize = 512;

/// A position in one of the programs, which are numbered in the order they are met.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub program: usize,
    pub position: Position,
}

impl Site {
    /// Orders sites as the texts do.
    pub fn key(self) -> impl Ord {
        (self.program, self.position.line, self.position.column())
    }
}

pub(crate) struct Survey {
    dialect: Dialect,
    pub programs: Vec<String>,
    /// By program and number, the first line that has it, and the address of its code.
    pub labels: BTreeMap<(usize, Line), (Site, usize)>,
    /// How many lines have a number.
    pub numbered_lines: usize,
    jumps: Vec<(Site, Line)>,
    mistakes: Vec<(Site, Error)>,
    /// Why the compiler gave up. Then it has not seen every line.
    pub failure: Option<Error>,
    pub code_len: usize,
    /// The bytes that it may still take. At 0 it has stopped taking notes.
    pub room: usize,
}

/// `listener` is shown each event before the survey notes it.
struct Surveyor<'a> {
    survey: &'a mut Survey,
    listener: &'a mut dyn FnMut(&Survey, Event<'_>, Site),
}

impl Survey {
    pub fn of<N: Scalar>(
        source: &mut Erased<'_>,
        settings: Settings<'_>,
        room: usize,
        #[cfg(feature = "tools")] transcript: Option<&mut super::Transcript>,
        listener: &mut dyn FnMut(&Self, Event<'_>, Site),
    ) -> Self {
        let mut survey = Self {
            dialect: settings.dialect,
            programs: Vec::new(),
            labels: BTreeMap::new(),
            numbered_lines: 0,
            jumps: Vec::new(),
            mistakes: Vec::new(),
            failure: None,
            code_len: 0,
            room,
        };
        let mut surveyor = Surveyor { survey: &mut survey, listener };
        let mut compiler = Compiler::<N, _>::new(source, settings, None);
        compiler.report_to(&mut surveyor);
        #[cfg(feature = "tools")]
        let () = compiler.lexer.transcript = transcript;
        compiler.all_programs();
        let (code_len, failure, detail, offset) =
            (compiler.code.len, compiler.lexer.text.failure, compiler.lexer.detail, compiler.lexer.start);
        survey.code_len = code_len;
        survey.failure = failure.map(|kind| {
            let mut error = Error::new(settings.dialect.cause(kind), detail);
            locate_offset(&mut Scanner::new(source), offset, &mut error);
            error
        });
        survey
    }

    /// In the order of the text, and without the `failure`. Of the jumps that lead nowhere, `most_jumps` are among them.
    pub fn mistakes(&self, most_jumps: usize) -> Vec<(Site, Error)> {
        let is_astray = |&&(site, label): &&(Site, Line)| {
            self.failure.is_none() && !self.labels.contains_key(&(site.program, label))
        };
        let astray = self.jumps.iter().filter(is_astray).take(most_jumps).map(|&(site, label)| {
            (site, Error::detailed(ErrorKind::UnknownLine, format_args!("there is no line {label}")))
        });
        let mut all = Vec::from_iter(self.mistakes.iter().cloned().chain(astray).map(|(site, error)| {
            let mut error = self.dialect.reworded(error);
            (error.position, error.program) = (site.position, Note::of(self.programs[site.program].bytes()));
            (site, error)
        }));
        all.sort_by_key(|(site, _)| site.key());
        all.dedup_by(|(_, first), (_, second)| first == second);
        all
    }
}

impl Observer for Surveyor<'_> {
    fn observe(&mut self, event: Event<'_>, position: Position, program: &str) {
        let survey = &mut *self.survey;
        let is_noted = matches!(event, Event::Label(..) | Event::Jump { .. } | Event::Statement { .. });
        survey.room = survey.room.saturating_sub(if is_noted { BYTES_FOR_AN_EVENT } else { 0 });
        if survey.room == 0 {
            return;
        }
        survey.programs.extend(matches!(event, Event::Program).then(|| program.into()));
        let site = Site { program: survey.programs.len().saturating_sub(1), position };
        (self.listener)(survey, event, site);
        match event {
            Event::Label(label, address) => {
                survey.labels.entry((site.program, label)).or_insert((site, address));
                survey.numbered_lines += 1;
            }
            Event::Jump { label, .. } => survey.jumps.push((site, label)),
            Event::Mistake(error) => survey.mistakes.push((site, error.clone())),
            _ => {}
        }
    }
}
