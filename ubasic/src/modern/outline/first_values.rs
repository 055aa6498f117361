//! What gives each variable of the main program its first value: its `dim`, unless that is in a loop; or else an
//! assignment or an `input` outside all blocks, if nothing can write the variable before that.

use alloc::{boxed::Box, format, string::String, vec, vec::Vec};

use super::{Pace, Section, fingerprint::Fingerprints};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    host::datum::Bytes,
    modern::{
        names::Name,
        numbers::Numbers,
        resolved::{Action, Function, MAIN, Place, Program, Statement, Type, Value, Variable},
        text::Span,
    },
};

/// `V` stands for a variable.
#[derive(Clone)]
pub(crate) struct FirstValue<V> {
    pub section: u32,
    pub is_dim: bool,
    /// Whether its section is the last of a program with jumps, so that nothing tells when it has run.
    pub is_among_jumps: bool,
    /// Of its text; and of the constants in that, unless computing it may have an effect.
    pub fingerprint: u64,
    /// The value, or the last index in each dimension.
    pub known: Vec<Known<V>>,
}

/// Where a first value is still to be had after its variable has changed.
#[derive(Clone)]
pub(crate) enum Known<V> {
    Number(u64),
    Text(Bytes),
    /// In a variable that the script cannot name.
    Recorded(V),
}

struct Marker<'a> {
    program: &'a mut Program,
    fingerprints: &'a Fingerprints<'a>,
    numbers: Numbers,
    found: Vec<Option<FirstValue<usize>>>,
    section: u32,
    is_among_jumps: bool,
}

/// `first_writers` has, by variable, the first statement that may write it.
pub(super) fn mark(
    program: &mut Program,
    fingerprints: &Fingerprints<'_>,
    numbers: Numbers,
    first_writers: &[Option<usize>],
    sections: &mut [Section],
) -> Vec<Option<FirstValue<usize>>> {
    let (mut body, found) = (core::mem::take(&mut program.procedures[MAIN].body), vec![None; program.variables.len()]);
    let mut marker = Marker { program, fingerprints, numbers, found, section: 0, is_among_jumps: false };
    let last = sections.len().saturating_sub(1);
    let has_jumps = body.len() > sections.len();
    for (index, statement) in body.iter_mut().enumerate() {
        (marker.section, marker.is_among_jumps) = (index.min(last) as u32, has_jumps && index >= last);
        let is_first = |variable: usize| first_writers[variable] == Some(index) && !marker.is_among_jumps;
        let assigned = match &statement.action {
            Action::Assign(Place::Variable(variable), value) => {
                let is_itself = |value: &Value| matches!(value, Value::Load(Place::Variable(read)) if read == variable);
                Some(*variable).filter(|_| !value.any(&is_itself))
            }
            Action::Input(input) if let [(_, Place::Variable(variable))] = input.targets[..] => Some(variable),
            _ => None,
        };
        match assigned
            .filter(|&variable| is_first(variable) && marker.program.variables[variable].first_value.is_none())
        {
            Some(variable) => marker.guard(variable, &mut statement.action, statement.span, false),
            None => marker.dims(statement),
        }
        let only_declares = match &statement.action {
            Action::Several(actions) => actions.iter().all(|action| matches!(action, Action::FirstValue { .. })),
            other => matches!(other, Action::FirstValue { .. }),
        };
        if let Some(section) = sections.get_mut(index).filter(|_| !marker.is_among_jumps) {
            section.only_declares = only_declares && section.pace < Pace::OpenEnded;
        }
    }
    marker.program.procedures[MAIN].body = body;
    marker.found.resize(marker.program.variables.len(), None);
    marker.found
}

impl Marker<'_> {
    fn dims(&mut self, Statement { span, action }: &mut Statement) {
        let blocks: Vec<&mut Vec<Statement>> = match action {
            Action::Several(actions) => return actions.iter_mut().for_each(|action| self.dim(action, *span)),
            Action::If(branches) => branches.iter_mut().map(|branch| &mut branch.body).collect(),
            Action::Select(.., cases) => cases.iter_mut().map(|case| &mut case.body).collect(),
            Action::Try(blocks) => blocks.iter_mut().collect(),
            _ => return,
        };
        blocks.into_iter().flatten().for_each(|statement| self.dims(statement));
    }

    /// `action` is a part of the statement at `span`.
    fn dim(&mut self, action: &mut Action, span: Span) {
        match *action {
            Action::Assign(Place::Variable(variable), _)
                if let Some(value) =
                    self.program.variables[variable].first_value.filter(|&value| span.contains(value)) =>
            {
                self.guard(variable, action, value, true)
            }
            // An array's size is computed each time, and so its text makes no difference.
            Action::Dim(array, ..) if span.contains(self.program.variables[array].name.span) => {
                self.guard(array, action, Span::default(), true)
            }
            _ => {}
        }
    }

    fn guard(&mut self, variable: usize, action: &mut Action, text: Span, is_dim: bool) {
        if self.found[variable].is_some() {
            return;
        }
        let (own, mut records) = (Value::Load(Place::Variable(variable)), Vec::new());
        let mut known = |written: Option<&Value>, purpose: String, value: Value| match written {
            Some(Value::Number(bits)) => Known::Number(bits.0),
            Some(Value::String(text)) => Known::Text(text.as_slice().into()),
            _ => {
                let Variable { name, kind, rank, .. } = self.program.variables[variable];
                let record = add_hidden(self.program, name, purpose, if rank.is_some() { Type::Number } else { kind });
                records.push(Action::Assign(Place::Variable(record), value));
                Known::Recorded(record)
            }
        };
        let (known, is_pure) = match &*action {
            Action::Assign(_, value) => (vec![known(Some(value), "first".into(), own)], !value.any(&has_effect)),
            Action::Dim(_, bounds, _) => {
                let last = |(bound, dimension)| {
                    let arguments = vec![own.clone(), Value::Number((self.numbers.short)(dimension))];
                    let value = Value::Function(Function::Builtin(Builtin::LAST_INDEX, 0), arguments);
                    known(Some(bound), format!("first last {dimension}"), value)
                };
                (bounds.iter().zip(1..).map(last).collect(), false)
            }
            _ => (vec![known(None, "first".into(), own)], false),
        };
        let (section, is_among_jumps, fingerprint) =
            (self.section, self.is_among_jumps, self.fingerprints.of([text], is_pure));
        self.found[variable] = Some(FirstValue { section, is_dim, is_among_jumps, fingerprint, known });
        records.insert(0, core::mem::replace(action, Action::End));
        *action = Action::FirstValue { variable, action: Box::new(Action::Several(records)) };
    }
}

fn add_hidden(program: &mut Program, name: Name, purpose: String, kind: Type) -> usize {
    program.variables.push(Variable { purpose, ..Variable::new(name, kind, MAIN) });
    program.procedures[MAIN].variables.push(program.variables.len() - 1);
    program.variables.len() - 1
}

fn has_effect(value: &Value) -> bool {
    match value {
        Value::Function(Function::Builtin(builtin, _), _) => builtin.0 < Builtin::DIM.0,
        other => matches!(other, Value::Call(..) | Value::Word(_) | Value::Load(Place::Host(..))),
    }
}
