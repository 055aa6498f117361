//! How long a statement may take, as far as its text tells.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use crate::modern::{
    keywords::Keyword,
    numbers::Bits,
    resolved::{Action, Loop, MAIN, Mention, Program, Statement, Value},
};

/// The quickest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pace {
    /// It has no loop and no call.
    Brief,
    /// It calls a word of the host's or reads input, and so may wait.
    Waiting,
    /// It has a `for`, or calls a procedure.
    Counted,
    /// It has a `do`, a `while` or a `goto`, or calls a procedure that leads to one.
    OpenEnded,
    /// It is a loop that only an error or an `end` in a procedure can leave.
    Endless,
}

pub(super) struct Paces<'a> {
    program: &'a Program,
    /// By procedure.
    is_open_ended: Vec<bool>,
    is_endless: Vec<bool>,
}

impl<'a> Paces<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (procedures, callers) = (&program.procedures, program.callers());
        let mut is_open_ended = vec![false; procedures.len()];
        let mut unread = Vec::from_iter((1..procedures.len()).filter(|&index| has(&procedures[index].body, &repeats)));
        while let Some(procedure) = unread.pop() {
            if !core::mem::replace(&mut is_open_ended[procedure], true) {
                unread.extend(&callers[procedure]);
            }
        }
        let is_endless = procedures.iter().map(|procedure| {
            procedure.body.iter().any(|statement| is_endless(&statement.action)) && !has(&procedure.body, &leaves)
        });
        Self { program, is_open_ended, is_endless: is_endless.collect() }
    }

    /// Of some statements of the main program.
    pub fn of(&self, statements: &[Statement]) -> Pace {
        let own = match statements {
            [Statement { action: Action::Evaluate(Value::Call(callee, _)), .. }] if self.is_endless[*callee] => {
                Pace::Endless
            }
            [only] if is_endless(&only.action) => Pace::Endless,
            _ if has(statements, &|action| repeats(action) || matches!(action, Action::Jump { .. })) => Pace::OpenEnded,
            _ if has(statements, &|action| matches!(action, Action::For(_))) => Pace::Counted,
            _ => Pace::Brief,
        };
        let main = &self.program.procedures[MAIN];
        let paces =
            statements.iter().flat_map(|statement| main.mentions_in(statement.span)).map(|mention| match mention {
                Mention::Call(callee) if self.is_open_ended[callee] => Pace::OpenEnded,
                Mention::Call(_) => Pace::Counted,
                Mention::Host => Pace::Waiting,
                Mention::Read(_) | Mention::Write(_) => Pace::Brief,
            });
        paces.fold(own, Pace::max)
    }
}

/// The index of the first statement that has a jump, or a label that one leads to.
pub(super) fn first_jump(body: &[Statement]) -> Option<usize> {
    let targets = core::cell::RefCell::new(BTreeSet::new());
    has(body, &|action| {
        if let Action::Jump { labels, .. } = action {
            targets.borrow_mut().extend(labels.iter().copied());
        }
        false
    });
    let is_of_jump = |action: &Action| match action {
        Action::Label(label) => targets.borrow().contains(label),
        other => matches!(other, Action::Jump { .. }),
    };
    body.iter().position(|statement| has(core::slice::from_ref(statement), &is_of_jump))
}

fn repeats(action: &Action) -> bool {
    matches!(action, Action::Loop(_) | Action::Jump { is_call: false, .. })
}

fn leaves(action: &Action) -> bool {
    matches!(action, Action::Jump { is_call: false, .. } | Action::Return | Action::Leave(_) | Action::End)
}

fn is_endless(action: &Action) -> bool {
    let Action::Loop(repeated) = action else { return false };
    let Loop { keyword, condition, body, .. } = &**repeated;
    let always_holds = match condition {
        Some(Value::Number(bits)) => *bits != Bits(0),
        Some(Value::Not(inner)) => matches!(**inner, Value::Number(Bits(0))),
        other => other.is_none(),
    };
    always_holds && !has(body, &leaves) && !exits(body, *keyword)
}

/// Whether an `exit` in `body` leaves the loop of this kind around it.
fn exits(body: &[Statement], keyword: Keyword) -> bool {
    body.iter().any(|statement| match &statement.action {
        Action::Exit(left) => *left == keyword,
        Action::Loop(inner) if inner.keyword == keyword => false,
        other => blocks(other).into_iter().any(|block| exits(block, keyword)),
    })
}

/// Whether any of `statements`, or any within them, is as `is_wanted`.
fn has(statements: &[Statement], is_wanted: &dyn Fn(&Action) -> bool) -> bool {
    statements.iter().any(|Statement { action, .. }| {
        is_wanted(action) || blocks(action).into_iter().any(|block| has(block, is_wanted))
    })
}

fn blocks(action: &Action) -> Vec<&[Statement]> {
    match action {
        Action::If(branches) => branches.iter().map(|branch| branch.body.as_slice()).collect(),
        Action::Select(.., cases) => cases.iter().map(|case| case.body.as_slice()).collect(),
        Action::For(counted) => vec![&counted.body],
        Action::Loop(repeated) => vec![&repeated.body],
        Action::Try(blocks) => blocks.iter().map(Vec::as_slice).collect(),
        _ => Vec::new(),
    }
}
