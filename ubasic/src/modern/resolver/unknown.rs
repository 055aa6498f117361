//! Says what to write in place of a name that means nothing.

use alloc::{format, string::String, vec::Vec};

use super::{Meaning, Resolver, Typed};
use crate::{
    error::ErrorKind,
    modern::{
        functions::FUNCTIONS,
        keywords::Keyword,
        names::Name,
        notes::Note,
        resolved::{MAIN, Type},
        spelling::{MOST_CANDIDATES, foreign_advice, suggestion},
    },
    registry::Class,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Value,
    Statement,
    /// An element that is written to.
    Array,
}

impl Resolver<'_> {
    pub(super) fn unknown_name(&mut self, name: Name, used: Use, has_parentheses: bool) -> Typed {
        if !self.is_reported(name.span) {
            return self.unknown();
        }
        let (written, quoted) = (self.text.quote(name.span), self.quote(name.span));
        let kind = match used {
            Use::Statement => ErrorKind::UnknownStatement,
            Use::Value if has_parentheses => ErrorKind::UnknownFunction,
            _ => ErrorKind::UnknownVariable,
        };
        let own = self.meaning(name.id).map(|meaning| self.describe(meaning));
        let is_variable = self.host.find(name.id, Class::Variable).is_some();
        let (message, help) = match (used, own.or(is_variable.then_some("a variable"))) {
            (Use::Statement, Some(what)) => (
                format!("{quoted} is {what}"),
                "to assign it, write `=` and a value; to show it, write `print` before it".into(),
            ),
            (_, Some(what)) => (
                format!("{quoted} is {what}, and no array"),
                "to multiply, write `*`; to make an array, write `dim` with its size".into(),
            ),
            (Use::Statement, None) if self.builtin(name).is_some() => {
                (format!("{quoted} is a function"), "assign its value, or `print` it".into())
            }
            (Use::Array, None) if self.builtin(name).is_some() => (
                format!("{quoted} is a function, and no array"),
                "make a new value, and assign that to the whole variable".into(),
            ),
            (Use::Value, None) if let Some(word) = self.host.find(name.id, Class::Syntax) => {
                return self.gives_no_value(name, &format!("write `{}` as a statement of its own", word.signature));
            }
            _ => {
                let fallback = match used {
                    Use::Statement => {
                        format!("define it with `sub {written}`, or write `=` after it to assign a value")
                    }
                    Use::Array => format!("make the array first: `dim {written}(10)`"),
                    Use::Value if has_parentheses => {
                        format!("define it with `function {written}(...)`, or make an array with `dim {written}(10)`")
                    }
                    Use::Value => {
                        "nothing gives it a value; assign it first, or if it is text, put it in quotes".into()
                    }
                };
                (quoted, self.advice(name, used, has_parentheses).unwrap_or(fallback))
            }
        };
        self.fail(kind, name.span, message, help)
    }

    fn advice(&self, name: Name, used: Use, has_parentheses: bool) -> Option<String> {
        let (spelling, written) = (self.names.spelling(name.id), self.text.quote(name.span));
        let twin = spelling.strip_suffix('$').map_or_else(|| format!("{spelling}$"), String::from);
        let candidates = self.candidates(used, has_parentheses);
        if let Some(twin) = candidates.iter().find(|candidate| candidate.eq_ignore_ascii_case(&twin)) {
            let rule = if self.type_of_name(name.id) == Type::String {
                "a number's name has no `$`"
            } else {
                "a string's name ends in `$`"
            };
            return Some(format!("did you mean `{twin}`? {}{}", rule[..1].to_uppercase(), &rule[1..]));
        }
        let owner =
            self.scopes.iter().position(|scope| scope.names.contains_key(&name.id)).filter(|_| used != Use::Statement);
        if let Some(owner) = owner {
            let whose = if owner == MAIN {
                "the main program".into()
            } else {
                format!("`{}`", self.program.procedures[owner].name)
            };
            return Some(format!("it belongs to {whose}; to share it, write `dim {written}` outside all procedures"));
        }
        let foreign = foreign_advice(spelling).map(String::from);
        let close = || suggestion(spelling, candidates.iter().map(String::as_str));
        // A variable's name is the script's choice, whatever it means elsewhere.
        if used == Use::Value && !has_parentheses {
            close().or(foreign.filter(|_| !matches!(spelling, "count" | "size" | "length" | "line" | "type")))
        } else {
            foreign.or_else(close)
        }
    }

    /// The names that could stand there, as they are written.
    fn candidates(&self, used: Use, has_parentheses: bool) -> Vec<String> {
        let fits = |what: &str| match used {
            Use::Statement => matches!(what, "a sub" | "a function"),
            Use::Array => what == "an array",
            Use::Value if has_parentheses => matches!(what, "an array" | "a function"),
            Use::Value => what != "a sub",
        };
        let own = self.tables().flat_map(|table| table.values()).filter(|&&meaning| fits(self.describe(meaning)));
        let written = |&meaning: &Meaning| self.text.quote(self.declared_at(meaning));
        let words = self.host.words.iter().filter(|word| match word.class {
            Class::Variable => fits(if word.pieces.is_empty() { "a variable" } else { "an array" }),
            _ => fits(if word.gives_value() { "a function" } else { "a sub" }),
        });
        let functions = FUNCTIONS
            .iter()
            .filter(|function| used == Use::Value && (has_parentheses || function.forms[0].0.is_empty()));
        let is_truth = |keyword: &Keyword| matches!(keyword, Keyword::True | Keyword::False);
        let keywords = Keyword::ALL
            .iter()
            .filter(|keyword| if used == Use::Statement { !keyword.is_in_expressions() } else { is_truth(keyword) });
        let fixed = functions.map(|function| function.name()).chain(keywords.map(|keyword| keyword.name()));
        own.take(MOST_CANDIDATES)
            .map(written)
            .chain(words.map(|word| word.name.clone()))
            .chain(fixed.map(String::from))
            .collect()
    }

    /// The label of this procedure that a jump names.
    pub(super) fn label(&mut self, name: Name) -> Option<usize> {
        if let Some(&(label, _)) = self.scopes[self.current].labels.get(&name.id) {
            self.notes.add(name.span, Note::Label(label));
            return Some(label);
        } else if !self.is_reported(name.span) {
            return None;
        }
        let (written, quoted) = (self.text.quote(name.span), self.quote(name.span));
        let owner = self.scopes.iter().position(|scope| scope.labels.contains_key(&name.id));
        let (message, help) = match (owner, self.indexable(name)) {
            (Some(_), _) if self.program.typed == Some(self.current) => (
                format!("{quoted} is in the program, and no jump enters that"),
                "start it with `run`, or call a procedure".into(),
            ),
            (Some(MAIN), _) => (
                format!("{quoted} is in the main program, and no jump leaves a procedure"),
                "leave it with `return`, and jump there after the call".into(),
            ),
            (Some(owner), _) => {
                let procedure = &self.program.procedures[owner].name;
                (
                    format!("{quoted} is inside `{procedure}`, and no jump enters a procedure"),
                    format!("call `{procedure}` instead"),
                )
            }
            (None, Some(Meaning::Procedure(_))) => {
                (format!("{quoted} is a procedure"), format!("call it by its name alone: `{written}`"))
            }
            _ => {
                let labels: Vec<String> = self.scopes[self.current]
                    .labels
                    .values()
                    .take(MOST_CANDIDATES)
                    .map(|&(_, span)| self.text.quote(span))
                    .collect();
                let is_number = written.starts_with(|first: char| first.is_ascii_digit());
                let close =
                    suggestion(self.names.spelling(name.id), labels.iter().map(String::as_str).filter(|_| !is_number));
                (quoted, close.unwrap_or(format!("start a line with `{written}{}`", if is_number { "" } else { ":" })))
            }
        };
        self.fail(ErrorKind::UnknownLine, name.span, message, help);
        None
    }
}
