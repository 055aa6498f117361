//! Statements of one line.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{
    Meaning, Resolver,
    expressions::{agree, joined},
    unknown::Use,
};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    error::ErrorKind,
    modern::{
        keywords::Keyword,
        names::Name,
        notes::Note,
        resolved::{Action, Function, Input, MAIN, Mention, Place, Type, Value},
        text::Span,
        tree::{Declaration, Dimensioning, Expression, Operator, PrintItem, Statement, StatementKind},
    },
    registry::Class,
};

impl Resolver<'_> {
    /// Gives `None` for what does nothing in the run.
    pub(super) fn simple_statement(&mut self, statement: &Statement) -> Option<Action> {
        let span = statement.span;
        Some(match &statement.kind {
            StatementKind::Label(name) => self.place_label(*name)?,
            StatementKind::Assign(target, operator, value) => self.assignment(target, *operator, value)?,
            StatementKind::Call(name, arguments) => {
                Action::Evaluate(self.call(*name, Some(arguments), span, Use::Statement).value)
            }
            StatementKind::Syntax(word, name, parts) => {
                Action::Evaluate(self.host_statement(&self.host.words[*word], *name, parts))
            }
            StatementKind::Print(items) => self.print(items),
            StatementKind::Input(prompt, targets) => {
                self.mention(span, Mention::Host);
                self.input(prompt.as_deref(), targets)
            }
            StatementKind::Read(targets) => Action::Several(targets.iter().filter_map(|one| self.read(one)).collect()),
            StatementKind::Data(items) => {
                items.iter().for_each(|item| self.datum(item));
                return None;
            }
            StatementKind::Restore(label) => Action::Restore(label.and_then(|label| self.data_label(label))),
            StatementKind::Swap(targets) => self.swap(targets)?,
            StatementKind::Dim(dimensioning, declarations) => {
                let actions: Vec<Action> =
                    declarations.iter().filter_map(|one| self.dimension(*dimensioning, one)).collect();
                Action::Several(Some(actions).filter(|actions| !actions.is_empty())?)
            }
            StatementKind::Exit(keyword @ (Keyword::Sub | Keyword::Function)) => self.exit_procedure(*keyword, span)?,
            StatementKind::Exit(keyword) => Action::Exit(self.open_loop("exit", *keyword, span)?),
            StatementKind::Continue(keyword) => Action::Continue(self.open_loop("continue", *keyword, span)?),
            StatementKind::Jump { selector, is_call, labels } => {
                let selector = selector.as_ref().map(|selector| self.value(selector, Type::Number));
                // Among floats, the operators on bits round first.
                let rounded = |selector| {
                    if self.numbers.is_whole {
                        selector
                    } else {
                        self.extended(selector, Operator::BitOr, self.short(0))
                    }
                };
                Action::Jump {
                    selector: selector.map(rounded),
                    is_call: *is_call,
                    labels: labels.iter().filter_map(|&label| self.label(label)).collect(),
                }
            }
            StatementKind::Return(value) => self.return_statement(value.as_deref(), span)?,
            StatementKind::End => Action::End,
            StatementKind::Raise(text) => {
                let typed = self.expression(text);
                Action::Give(Builtin::RAISE, self.checked(typed, Type::String, text.span, "`error`"), 0)
            }
            StatementKind::Randomize(None) => Action::Give(Builtin::SEED, self.short(0), 0),
            StatementKind::Randomize(Some(seed)) => Action::Give(Builtin::SEED, self.value(seed, Type::Number), 1),
            _ => return None,
        })
    }

    /// Whether `name:` can be a call with a further statement after it.
    pub(super) fn is_call_without_arguments(&self, name: Name) -> bool {
        match self.indexable(name) {
            Some(Meaning::Procedure(index)) => {
                self.definitions[index].is_some_and(|sub| !sub.is_function && sub.parameters.is_empty())
            }
            _ => self.host.find(name.id, Class::Function).is_some_and(|word| word.required == 0 && !word.gives_value()),
        }
    }

    fn place_label(&mut self, name: Name) -> Option<Action> {
        if !self.scope().targets.contains(&name.id) && self.is_call_without_arguments(name) {
            return Some(Action::Evaluate(self.call(name, None, name.span, Use::Statement).value));
        }
        let &(label, _) = self.scope().labels.get(&name.id).filter(|(_, span)| *span == name.span)?;
        self.notes.add(name.span, Note::Label(label));
        self.program.labels[label] = self.program.data.len();
        Some(Action::Label(label))
    }

    /// All procedures share the data, so they may name the main program's labels for it.
    fn data_label(&mut self, name: Name) -> Option<usize> {
        let known = [self.current, MAIN].into_iter().find_map(|scope| self.scopes[scope].labels.get(&name.id));
        let Some(&(label, _)) = known else { return self.label(name) };
        self.notes.add(name.span, Note::Label(label));
        Some(label)
    }

    /// A target that gets a value which owes nothing to its last.
    pub(super) fn assigned(&mut self, target: &Expression) -> Option<Place> {
        self.target(target).inspect(|place| {
            if let Place::Variable(variable) = *place {
                self.scope().initialised.insert(variable);
            }
        })
    }

    /// A target that is read too.
    fn changed(&mut self, target: &Expression) -> Option<Place> {
        let (place, name) = (self.target(target)?, target.name()?);
        if let (Place::Host(..), Some(word)) = (&place, self.host.find(name.id, Class::Variable)) {
            self.check_access(word, name, false);
        }
        Some(place)
    }

    fn assignment(&mut self, target: &Expression, operator: Option<Operator>, written: &Expression) -> Option<Action> {
        let place = if operator.is_some() { self.changed(target) } else { self.target(target) };
        let Some((place, name)) = place.zip(target.name()) else {
            self.expression(written);
            return None;
        };
        let kind = self.type_of(&place);
        if kind == Type::String && operator.is_some_and(|operator| operator != Operator::Add) {
            self.fail(
                ErrorKind::WrongDataType,
                target.span,
                format!("{} holds a string", self.quote(target.span)),
                "of these operators, only `+=` works on strings",
            );
            return None;
        }
        let was_read = matches!(place, Place::Variable(variable) if self.program.variables[variable].is_read);
        let value =
            if matches!(place, Place::Host(..)) { self.value(written, kind) } else { self.value_for(written, name) };
        let Place::Variable(variable) = place else {
            return Some(match operator {
                Some(operator) => Action::Update(place, kind, operator, value),
                None => Action::Assign(place, value),
            });
        };
        let value = match (operator, kind) {
            (Some(_), Type::String) => joined(Value::Load(place), value),
            (Some(operator), _) => self.extended(Value::Load(place), operator, value),
            (None, _) => value,
        };
        if !value.any(&|value| matches!(value, Value::Call(..) | Value::Word(_))) {
            self.program.variables[variable].is_read = was_read;
        }
        Some(self.variable_assignment(variable, name, value))
    }

    fn variable_assignment(&mut self, variable: usize, name: Name, value: Value) -> Action {
        let is_itself = |value: &Value| matches!(*value, Value::Load(Place::Variable(read)) if read == variable);
        if value.any(&is_itself) {
            self.check_counting_on(variable, name);
        } else {
            self.scope().initialised.insert(variable);
        }
        let may_change = self.program.variables[variable].is_global && value.has_call();
        match value {
            Value::Join(mut parts) if is_itself(&parts[0]) && !may_change => {
                self.program.variables[variable].is_appended = true;
                parts.remove(0);
                Action::Append(variable, if parts.len() == 1 { parts.remove(0) } else { Value::Join(parts) })
            }
            value => Action::Assign(Place::Variable(variable), value),
        }
    }

    fn swap(&mut self, [first, second]: &[Expression; 2]) -> Option<Action> {
        let (one, other) = self.changed(first).zip(self.changed(second))?;
        self.note_read(&one, first.span);
        self.note_read(&other, second.span);
        if !agree(self.type_of(&one), self.type_of(&other)) {
            self.fail(
                ErrorKind::WrongDataType,
                first.span.to(second.span),
                "a number and a string cannot be swapped",
                "swap two of one type",
            );
        }
        Some(Action::Swap(one, other))
    }

    fn print(&mut self, items: &[PrintItem]) -> Action {
        let mut actions = Vec::new();
        for item in items {
            match item {
                PrintItem::Value(value) => self.print_value(value, &mut actions),
                PrintItem::Tab(count) => actions.push(Action::Give(Builtin::TAB, self.value(count, Type::Number), 0)),
                PrintItem::Comma => print_text(b" ", &mut actions),
                PrintItem::Semicolon => {}
            }
        }
        if !matches!(items.last(), Some(PrintItem::Comma | PrintItem::Semicolon)) {
            print_text(b"\n", &mut actions);
        }
        Action::Several(actions)
    }

    fn print_value(&mut self, expression: &Expression, actions: &mut Vec<Action>) {
        let typed = self.expression(expression);
        match (typed.value, typed.kind) {
            (Value::String(text), _) => print_text(&text, actions),
            (value, Type::String) => actions.push(Action::Give(Builtin::PRINT_STRING, value, 0)),
            (value, _) => actions.push(Action::Give(Builtin::PRINT, value, Builtin::ALL_DIGITS)),
        }
    }

    fn input(&mut self, prompt: Option<&Expression>, targets: &[Expression]) -> Action {
        let prompt = prompt.map(|prompt| self.expression(prompt)).map(|typed| (typed.kind, typed.value));
        let targets =
            targets.iter().filter_map(|target| self.read_into(target).map(|place| (self.type_of(&place), place)));
        Action::Input(Box::new(Input { prompt, targets: targets.collect() }))
    }

    fn read_into(&mut self, target: &Expression) -> Option<Place> {
        self.assigned(target).inspect(|place| {
            if let Place::Variable(variable) = *place {
                self.program.variables[variable].is_target = true;
            }
        })
    }

    fn read(&mut self, target: &Expression) -> Option<Action> {
        let place = self.read_into(target)?;
        let read = Function::Builtin(Builtin::READ, (self.type_of(&place) == Type::String).into());
        Some(Action::Assign(place, Value::Function(read, vec![])))
    }

    fn dimension(
        &mut self,
        dimensioning: Dimensioning,
        Declaration { name, bounds, value }: &Declaration,
    ) -> Option<Action> {
        let meaning = self.meaning(name.id)?;
        let (written, is_array) = (self.text.quote(name.span), self.describe(meaning) == "an array");
        let variable = match (meaning, bounds) {
            (Meaning::Variable(variable), None) if dimensioning == Dimensioning::Dim => {
                self.weigh(variable);
                let value = self.value_for(value.as_ref()?, *name);
                self.mention(name.span, Mention::Write(variable));
                return Some(Action::Assign(Place::Variable(variable), value));
            }
            (Meaning::Variable(variable), Some(bounds)) if is_array && !bounds.is_empty() => variable,
            _ if dimensioning == Dimensioning::Dim && self.declared_at(meaning) != name.span => return None,
            (_, Some(bounds)) if !bounds.is_empty() => {
                let message = format!("`{written}` is {}, and no array", self.describe(meaning));
                self.fail(ErrorKind::WrongDataType, name.span, message, "choose another name for one of them");
                return None;
            }
            _ => {
                self.fail(
                    ErrorKind::Syntax,
                    name.span,
                    format!("`{written}` needs a size"),
                    format!("give its last index, as in `{written}(10)`"),
                );
                return None;
            }
        };
        let bounds = bounds.as_deref()?;
        self.mention(name.span, Mention::Write(variable));
        self.weigh(variable);
        let of_strings = if self.program.variables[variable].kind == Type::String { Builtin::OF_STRINGS } else { 0 };
        let preserving = if dimensioning == Dimensioning::Preserve { Builtin::PRESERVING } else { 0 };
        let values = self.values(bounds, Type::Number);
        self.has_rank(*name, variable, bounds.len(), name.span.to(bounds.last()?.span)).then_some(Action::Dim(
            variable,
            values,
            of_strings | preserving,
        ))
    }

    fn open_loop(&mut self, statement: &str, keyword: Keyword, span: Span) -> Option<Keyword> {
        if self.loops.iter().any(|&(open, _)| open == keyword) {
            return Some(keyword);
        }
        let help = match self.loops.last() {
            Some((open, _)) => format!("write `{statement} {}`", open.name()),
            None => "remove it; `end` ends the program, and `return` a procedure".into(),
        };
        self.fail(ErrorKind::ExitWithoutLoop, span, format!("no `{}` is open here", keyword.name()), help);
        None
    }

    fn exit_procedure(&mut self, keyword: Keyword, span: Span) -> Option<Action> {
        let help = match self.definitions[self.current] {
            Some(definition) if definition.is_function == (keyword == Keyword::Function) => {
                return Some(Action::Leave(None));
            }
            Some(definition) if definition.is_function => "write `exit function`",
            Some(_) => "write `exit sub`",
            None => "to end the program, write `end`",
        };
        self.fail(ErrorKind::Syntax, span, format!("this is not in a `{}`", keyword.name()), help);
        None
    }

    fn return_statement(&mut self, value: Option<&Expression>, span: Span) -> Option<Action> {
        let procedure = &self.program.procedures[self.current];
        let definition = self.definitions[self.current];
        let (kind, message, help) = match (value, definition) {
            (None, _) if procedure.has_gosub || definition.is_some() => return Some(Action::Return),
            (Some(value), Some(definition)) if definition.is_function => {
                self.scope().has_result = true;
                return Some(Action::Leave(Some(self.value_for(value, definition.name?))));
            }
            (None, _) => (ErrorKind::ReturnWithoutGosub, "", "to end the program, write `end`"),
            (Some(_), Some(_)) => {
                (ErrorKind::Syntax, "a sub gives no value", "make it a `function`, or write `return` alone")
            }
            (Some(_), None) => (
                ErrorKind::Syntax,
                "only a function gives a value",
                "to show it, write `print`; to end the program, write `end`",
            ),
        };
        self.fail(kind, span, message, help);
        None
    }
}

fn print_text(text: &[u8], actions: &mut Vec<Action>) {
    match actions.last_mut() {
        Some(Action::PrintText(before)) => before.extend(text),
        _ => actions.push(Action::PrintText(text.into())),
    }
}
