//! What an engine must know of a main program to tell how far that has come, and to take it on in a changed text.
//!
//! A section is a statement of the main program that stands outside all blocks, with the blocks that are in it. They run
//! in their order, so the one that a run is in says what has been done. From the first jump on, the rest is one section.

mod fingerprint;
mod first_values;
mod pace;

use alloc::{vec, vec::Vec};

pub(crate) use first_values::{FirstValue, Known};
pub(crate) use pace::Pace;

use self::{fingerprint::Fingerprints, pace::Paces};
use super::{
    loading::Loaded,
    numbers::Numbers,
    resolved::{Action, MAIN, Mention, Program, Statement},
    text::Span,
};

#[derive(Clone, Copy)]
pub(crate) struct Section {
    /// Of its words and symbols.
    pub fingerprint: u64,
    pub pace: Pace,
    /// Whether all it does is to give first values.
    pub only_declares: bool,
    /// If it is a `for`, the fingerprints of its counter, and of its head with the constants in that.
    pub counted: Option<[u64; 2]>,
}

pub(super) struct Outline {
    pub sections: Vec<Section>,
    /// By variable.
    pub first_values: Vec<Option<FirstValue<usize>>>,
    /// By variable: how many sections must be done until no other can write it.
    pub settled_after: Vec<u32>,
    /// By procedure: how many sections must be done until each `dim` has run whose variable it uses, and that variable.
    pub needs: Vec<(u32, Option<usize>)>,
}

/// Also gives `program` what lets an engine leave a first value out, and remember one that is computed.
pub(super) fn outline(loaded: &Loaded, program: &mut Program, numbers: Numbers) -> Outline {
    let (fingerprints, paces) = (Fingerprints::new(loaded, program), Paces::new(program));
    let body = &program.procedures[MAIN].body;
    let count = pace::first_jump(body).map_or(body.len(), |jump| jump + 1);
    let section = |index: usize| {
        let statements = if index + 1 == count { &body[index..] } else { &body[index..=index] };
        let spans = statements.iter().map(|statement| statement.span);
        let counted = match statements {
            [Statement { span, action: Action::For(counted) }] => {
                let head = Span { end: counted.body.first().map_or(counted.foot, |first| first.span).start, ..*span };
                Some([program.variables[counted.counter].name.span, head].map(|span| fingerprints.of([span], true)))
            }
            _ => None,
        };
        Section {
            fingerprint: fingerprints.of(spans, false),
            pace: paces.of(statements),
            only_declares: false,
            counted,
        }
    };
    let mut sections = Vec::from_iter((0..count).map(section));
    let section_of = |statement: usize| statement.min(count - 1) as u32;
    let writers = [first_writers(program, 0..body.len()), first_writers(program, (0..body.len()).rev())];
    let settled_after = writers[1].iter().map(|last| last.map_or(0, |last| section_of(last) + 1)).collect();
    let first_values = first_values::mark(program, &fingerprints, numbers, &writers[0], &mut sections);
    Outline { needs: needs(program, &first_values), sections, first_values, settled_after }
}

/// By variable: the first of `statements` of the main program that may write it, by itself or through calls.
fn first_writers(program: &Program, statements: impl Iterator<Item = usize>) -> Vec<Option<usize>> {
    let (mut writers, mut is_seen) = (vec![None; program.variables.len()], vec![false; program.procedures.len()]);
    let (main, mut unread) = (&program.procedures[MAIN], Vec::new());
    for statement in statements {
        unread.extend(main.mentions_in(main.body[statement].span));
        while let Some(mention) = unread.pop() {
            match mention {
                Mention::Write(variable) => _ = writers[variable].get_or_insert(statement),
                Mention::Call(callee) if !core::mem::replace(&mut is_seen[callee], true) => {
                    unread.extend(program.procedures[callee].mentions.iter().map(|&(_, mention)| mention));
                }
                _ => {}
            }
        }
    }
    writers
}

fn needs(program: &Program, first_values: &[Option<FirstValue<usize>>]) -> Vec<(u32, Option<usize>)> {
    let latest = |procedure: usize| {
        let needs = program.procedures[procedure].mentions.iter().filter_map(|&(_, mention)| {
            let (Mention::Read(variable) | Mention::Write(variable)) = mention else { return None };
            let first = first_values[variable].as_ref().filter(|first| first.is_dim && !first.is_among_jumps)?;
            Some((first.section + 1, Some(variable)))
        });
        Some((needs.max()?, procedure))
    };
    let mut unread = Vec::from_iter((1..program.procedures.len()).filter_map(latest));
    let (callers, mut needs) = (program.callers(), vec![(0, None); program.procedures.len()]);
    // The greatest need is passed on first, and so each procedure is visited once.
    unread.sort_unstable();
    while let Some((need, procedure)) = unread.pop() {
        if needs[procedure].1.is_none() {
            needs[procedure] = need;
            unread.extend(callers[procedure].iter().map(|&caller| (need, caller)));
        }
    }
    needs
}
