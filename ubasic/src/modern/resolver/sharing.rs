//! `shared`, and the mistakes of a procedure that takes a variable for another's, or another's for its own.

use alloc::{collections::BTreeSet, format, string::String, vec, vec::Vec};

use super::{Meaning, Resolver};
use crate::{
    error::{ErrorKind, WarningKind},
    host::code,
    modern::{
        names::{Name, NameId},
        notes::Note,
        resolved::{MAIN, Mention},
        spelling::{MOST_CANDIDATES, is_close, suggestion},
    },
    registry::Class,
};

/// So many variables that nothing reads are compared with other names, which keeps a huge script quick.
const MOST_UNREAD: usize = 500;
/// So many calls are followed in search of two loops over one global.
const MOST_STEPS: usize = 20_000_000;

impl Resolver<'_> {
    /// Lets the current procedure see the main program's variable, which this makes if nothing there assigns it.
    pub(super) fn share(&mut self, name: Name) {
        if let Some(&global) = self.globals.get(&name.id) {
            return self.declare(name, global);
        }
        let meaning = self.scopes[MAIN].names.get(&name.id).copied().unwrap_or_else(|| {
            let current = core::mem::replace(&mut self.current, MAIN);
            let variable = self.add_variable(name, None);
            self.scope().names.insert(name.id, Meaning::Variable(variable));
            self.notes.add(name.span, Note::Own(Meaning::Variable(variable)));
            self.only_shared.insert(variable, 0);
            self.current = current;
            Meaning::Variable(variable)
        });
        if let Meaning::Variable(variable) = meaning {
            self.program.variables[variable].is_global = true;
            self.only_shared.entry(variable).and_modify(|count| *count += 1);
        }
        self.declare(name, meaning);
    }

    /// `variable` is given a value that is made from its last.
    pub(super) fn check_counting_on(&mut self, variable: usize, name: Name) {
        let is_own = self.program.variables[variable].owner != MAIN && !self.scope().declared.contains(&variable);
        if is_own && self.scopes[MAIN].names.contains_key(&name.id) && self.scope().initialised.insert(variable) {
            let (written, procedure) = (self.text.quote(name.span), &self.program.procedures[self.current].name);
            let message = format!("this `{written}` is not the main program's, and starts afresh in each call");
            let help = format!(
                "to use the main program's, write `shared {written}` in `{procedure}`; for one of its own, `dim {written}`"
            );
            self.fail(ErrorKind::NameClash, name.span, message, help);
        }
    }

    /// `name` is no variable here. A procedure that gets a word of the host's for it may have meant the main program's.
    pub(super) fn check_hidden_by_word(&mut self, name: Name) {
        let is_word =
            [Class::Function, Class::Variable].into_iter().any(|class| self.host.find(name.id, class).is_some());
        if is_word && self.meaning(name.id).is_none() && self.scopes[MAIN].names.contains_key(&name.id) {
            let written = self.text.quote(name.span);
            let message =
                format!("this `{written}` is the host's; to use the main program's, write `shared {written}`");
            self.mistakes.doubt(WarningKind::NotShared, name.span, message);
        }
    }

    /// In a shell, a later line may be the one that uses a variable of the main program.
    pub(super) fn check_sharing(&mut self, is_in_shell: bool) {
        // A line with a mistake has not told of all that it reads.
        if self.mistakes.list.is_empty() || is_in_shell {
            self.check_unread(is_in_shell);
        }
        if !is_in_shell {
            self.check_only_shared();
        }
        self.check_global_loops();
    }

    fn check_only_shared(&mut self) {
        for &(_, mention) in &self.program.procedures[MAIN].mentions {
            if let Mention::Read(variable) = mention {
                self.only_shared.remove(&variable);
            }
        }
        for (variable, _) in core::mem::take(&mut self.only_shared).into_iter().filter(|&(_, count)| count == 1) {
            let name = self.program.variables[variable].name;
            if self.is_reported(name.span) {
                let (written, of_main) = (self.text.quote(name.span), self.scopes[MAIN].names.keys());
                let help = self.meant_in_place_of(name, of_main.chain(self.globals.keys()).copied());
                let help =
                    help.unwrap_or(format!("to keep it between calls, write `dim {written}` outside all procedures"));
                self.fail(ErrorKind::UnknownVariable, name.span, format!("the main program has no `{written}`"), help);
            }
        }
    }

    /// A question that names a variable among `others`, or one of the host's, if `name` is a slip away from that.
    fn meant_in_place_of(&self, name: Name, others: impl Iterator<Item = NameId>) -> Option<String> {
        let is_assignable = |meaning| match meaning {
            Meaning::Variable(variable) => self.program.variables[variable].rank.is_none(),
            Meaning::Procedure(procedure) => procedure == self.current,
            Meaning::Constant(_) => false,
        };
        let written = self.names.spelling(name.id);
        let close = others.take(MOST_CANDIDATES).filter(|&other| is_close(written, self.names.spelling(other)));
        let meanings = close.filter_map(|other| {
            self.globals.get(&other).or(self.scopes[MAIN].names.get(&other)).copied().filter(|&one| is_assignable(one))
        });
        let own = Vec::from_iter(meanings.map(|meaning| self.declared_at(meaning)));
        let own = own.iter().filter_map(|&span| str::from_utf8(self.text.bytes(span)).ok());
        let words = self.host.words.iter().filter(|word| word.class == Class::Variable && word.kind != code::READ_ONLY);
        suggestion(written, own.chain(words.map(|word| word.name.as_str())))
    }

    fn check_unread(&mut self, is_in_shell: bool) {
        let mut left = MOST_UNREAD;
        for index in 0..self.program.variables.len() {
            let variable = &self.program.variables[index];
            let (name, owner) = (variable.name, variable.owner);
            let is_result = self.program.procedures[owner].result_variable == Some(index);
            let has_readers = variable.is_global || is_result || owner == MAIN && is_in_shell;
            if variable.is_read || variable.is_parameter || !variable.purpose.is_empty() || has_readers {
                continue;
            }
            let Some(fewer) = left.checked_sub(1) else { break };
            (left, self.current) = (fewer, owner);
            let (written, is_declared) = (self.text.quote(name.span), self.scope().declared.contains(&index));
            let is_read = |meaning: &Meaning| matches!(*meaning, Meaning::Variable(other) if self.program.variables[other].is_read);
            let of_main = self.scopes[MAIN]
                .names
                .iter()
                .take(MOST_CANDIDATES)
                .filter(|(_, meaning)| owner == MAIN && is_read(meaning));
            let others = self.globals.keys().chain(of_main.map(|(other, _)| other)).copied();
            let meant = (!is_declared).then(|| self.meant_in_place_of(name, others)).flatten();
            let unread = format!("`{written}` is never read");
            let (kind, message) = match meant {
                // The host may be the one that reads a variable of the main program.
                None if owner == MAIN => continue,
                Some(question) if owner == MAIN => (WarningKind::NeverRead, format!("{unread}; {question}")),
                Some(question) => {
                    let help = format!("{question} For a variable of the procedure's own, write `dim {written}`");
                    self.fail(
                        ErrorKind::UnknownVariable,
                        name.span,
                        format!("`{written}` is set, and never read"),
                        help,
                    );
                    continue;
                }
                None if !is_declared && self.scopes[MAIN].names.contains_key(&name.id) => (
                    WarningKind::NotShared,
                    format!("this {unread}; to set the main program's, write `shared {written}`"),
                ),
                None if self.program.variables[index].is_target => continue,
                None => (WarningKind::NeverRead, unread),
            };
            self.mistakes.doubt(kind, name.span, message);
        }
        self.current = MAIN;
    }

    /// A loop over a global must not call a procedure that has, or leads to, another loop over it.
    fn check_global_loops(&mut self) {
        let mut loops = core::mem::take(&mut self.global_loops);
        if loops.is_empty() {
            return;
        }
        loops.sort_by_key(|&(counter, ..)| counter);
        let (callers, mut steps, mut reported) = (self.program.callers(), 0, BTreeSet::new());
        // By procedure: the last counter whose loop it was found to lead to, and that loop.
        let mut leads_to = vec![None; callers.len()];
        for over_one in loops.chunk_by(|first, second| first.0 == second.0) {
            let mut unread = Vec::from_iter(over_one.iter().map(|&(_, procedure, name, _)| (procedure, name)));
            let counter = over_one[0].0;
            while let Some((procedure, name)) = unread.pop() {
                if leads_to[procedure].is_none_or(|(known, _)| known != counter) {
                    leads_to[procedure] = Some((counter, name));
                    unread.extend(callers[procedure].iter().map(|&caller| (caller, name)));
                    steps += callers[procedure].len();
                }
            }
            if steps > MOST_STEPS {
                let message = "too many globals are the counters of loops".into();
                return self.mistakes.give_up(over_one[0].2.span, message, "give each procedure its own, with `dim`");
            }
            for &(_, procedure, outer, body) in over_one {
                let inner = self.program.procedures[procedure].mentions_in(body).find_map(|mention| match mention {
                    Mention::Call(callee) => leads_to[callee].filter(|&(known, _)| known == counter),
                    _ => None,
                });
                if let Some((_, inner)) = inner.filter(|(_, inner)| reported.insert(inner.span)) {
                    let (written, line) = (self.text.quote(inner.span), self.line_of(outer.span, inner.span));
                    let message = format!(
                        "this loop counts the global `{written}`, and is called from the loop over it in {line}"
                    );
                    let help =
                        format!("write `dim {written}` in this procedure, or choose another name for one of the loops");
                    self.fail(ErrorKind::NameClash, inner.span, message, help);
                }
            }
        }
    }
}
