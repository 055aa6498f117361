//! Finds what each name stands for, before any use of one is read.

use alloc::{format, string::String, vec::Vec};

use super::{Constant, Meaning, Resolver, Scope, Surroundings, expressions::LONGEST_FOLDED};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    error::ErrorKind,
    host::code,
    modern::{
        names::Name,
        notes::Note,
        parser::Parsed,
        resolved::{Action, Function, MAIN, Place, Procedure, Statement, Type, Value, Variable},
        text::Span,
        tree::{self, Declaration, Dimensioning, Expression, ExpressionKind, StatementKind, SyntaxPart, walk},
    },
    registry::Class,
};

impl<'a> Resolver<'a> {
    pub(super) fn declare_all(&mut self, parsed: &'a Parsed, surroundings: Option<&Surroundings<'_>>) {
        self.add_procedure(None, Span::default());
        let top_levels = || [&parsed.main].into_iter().chain(&parsed.typed);
        for block in top_levels() {
            walk(block, &mut |statement| {
                if let StatementKind::Procedure(definition) = &statement.kind {
                    self.add_procedure(Some(definition), statement.span);
                }
            });
        }
        top_levels().for_each(|block| self.declare_explicit(block));
        self.declare_implicit(&parsed.main);
        top_levels().for_each(|block| self.define_constants(block));
        for index in 0..self.definitions.len() {
            if let Some(definition) = self.definitions[index] {
                self.current = index;
                self.declare_locals(definition);
            }
        }
        if let Some((typed, surroundings)) = parsed.typed.as_ref().zip(surroundings) {
            self.current = self.add_procedure(None, Span::default());
            self.program.typed = Some(self.current);
            self.seen_from_prompt =
                surroundings.paused.into_iter().filter(|&paused| paused < self.current).chain([MAIN]).collect();
            surroundings.remembered.iter().for_each(|name| self.remember(name));
            self.declare_implicit(typed);
        }
        self.current = MAIN;
    }

    pub(super) fn add_procedure(&mut self, definition: Option<&'a tree::Procedure>, span: Span) -> usize {
        let (index, mut procedure) = (self.definitions.len(), Procedure { span, ..Procedure::default() });
        if let Some(definition) = definition {
            let kind = definition.name.map_or(Type::Unknown, |name| self.type_of_name(name.id));
            procedure.result = definition.is_function.then_some(kind);
            procedure.name = definition
                .name
                .map(|name| String::from_utf8_lossy(self.text.bytes(name.span)).into())
                .unwrap_or_default();
            (procedure.head, procedure.foot) = (definition.head, definition.foot);
            self.by_head.insert(definition.head, index);
        }
        self.program.procedures.push(procedure);
        self.definitions.push(definition);
        self.scopes.push(Scope::default());
        if let Some(name) = definition.and_then(|definition| definition.name) {
            self.declare(name, Meaning::Procedure(index));
        }
        index
    }

    pub(super) fn declare_locals(&mut self, definition: &tree::Procedure) {
        for parameter in &definition.parameters {
            let variable = self.add_variable(parameter.name, parameter.is_array.then_some(0));
            self.program.variables[variable].is_parameter = true;
            self.scope().declared.insert(variable);
            self.declare(parameter.name, Meaning::Variable(variable));
        }
        walk(&definition.body, &mut |statement| {
            if let StatementKind::Shared(names) = &statement.kind {
                names.iter().for_each(|&name| self.share(name));
            }
        });
        self.declare_explicit(&definition.body);
        self.declare_implicit(&definition.body);
        self.define_constants(&definition.body);
    }

    fn is_at_top_level(&self) -> bool {
        self.definitions[self.current].is_none()
    }

    /// At top level it is a global.
    pub(super) fn declare(&mut self, name: Name, meaning: Meaning) {
        self.notes.add(name.span, Note::Own(meaning));
        let table = if self.is_at_top_level() { &mut self.globals } else { &mut self.scopes[self.current].names };
        let earlier = *table.entry(name.id).or_insert(meaning);
        if earlier != meaning {
            let (what, line) = (self.describe(earlier), self.line_of(self.declared_at(earlier), name.span));
            let is_array = what == "an array" && self.describe(meaning) == what;
            let help = if is_array { "to resize it, write `redim`" } else { "choose another name for one of them" };
            self.fail(
                ErrorKind::NameClash,
                name.span,
                format!("{} is {what} already, in {line}", self.quote(name.span)),
                help,
            );
        }
    }

    /// The variables of a typed line are the main program's.
    pub(super) fn add_variable(&mut self, name: Name, rank: Option<usize>) -> usize {
        let (index, kind) = (self.program.variables.len(), self.type_of_name(name.id));
        let owner = if self.is_at_top_level() { MAIN } else { self.current };
        self.program.variables.push(Variable { rank, ..Variable::new(name, kind, owner) });
        self.program.procedures[owner].variables.push(index);
        index
    }

    fn declare_explicit(&mut self, block: &[tree::Statement]) {
        let mut resized = Vec::new();
        walk(block, &mut |statement| match &statement.kind {
            StatementKind::Dim(Dimensioning::Dim, declarations) => {
                declarations.iter().for_each(|one| self.declare_variable(one))
            }
            StatementKind::Dim(_, declarations) => resized.extend(declarations),
            StatementKind::Const(declarations) => {
                for &Declaration { name, .. } in declarations {
                    self.constants.push(Constant { name, value: None });
                    self.declare(name, Meaning::Constant(self.constants.len() - 1));
                }
            }
            _ => {}
        });
        for declaration in resized {
            if self.meaning(declaration.name.id).is_none() {
                self.declare_variable(declaration);
            }
        }
    }

    fn declare_variable(&mut self, declaration: &Declaration) {
        let variable = self.add_variable(declaration.name, declaration.bounds.as_ref().map(Vec::len));
        self.program.variables[variable].is_global = self.is_at_top_level();
        self.program.variables[variable].first_value = declaration.value.as_ref().map(|value| value.span);
        self.scope().declared.insert(variable);
        self.declare(declaration.name, Meaning::Variable(variable));
    }

    fn remember(&mut self, written: &str) {
        let (spelling, rank) = written.strip_suffix("()").map_or((written, None), |spelling| (spelling, Some(0)));
        if let Some(id) = self.names.find(spelling).filter(|&id| self.meaning(id).is_none()) {
            let variable = self.add_variable(Name { id, span: Span::default() }, rank);
            self.scope().names.insert(id, Meaning::Variable(variable));
        }
    }

    /// Labels, and the variables that are assigned without a `dim`.
    fn declare_implicit(&mut self, block: &[tree::Statement]) {
        walk(block, &mut |statement| match &statement.kind {
            StatementKind::Label(name) => self.declare_label(*name),
            StatementKind::Jump { labels, is_call, .. } => {
                self.scope().targets.extend(labels.iter().map(|label| label.id));
                self.program.procedures[self.current].has_gosub |= is_call;
            }
            StatementKind::Restore(Some(label)) => _ = self.scope().targets.insert(label.id),
            StatementKind::For(counted) => {
                counted.counter.into_iter().for_each(|counter| self.declare_assigned(counter))
            }
            StatementKind::Assign(target, ..) => self.declare_target(target),
            StatementKind::Input(_, targets) | StatementKind::Read(targets) => {
                let is_read = matches!(statement.kind, StatementKind::Read(_));
                for target in targets {
                    let name = target.name().filter(|_| is_read);
                    self.reads_strings |= name.is_some_and(|name| self.may_hold_string(name));
                    self.declare_target(target);
                }
            }
            StatementKind::Syntax(.., parts) => {
                for part in parts {
                    if let SyntaxPart::Argument(code::VARIABLE | code::RECEIVER, Some(target)) = part {
                        self.declare_target(target);
                    }
                }
            }
            _ => {}
        });
    }

    fn may_hold_string(&self, name: Name) -> bool {
        self.type_of_name(name.id) == Type::String
            || self.host.find(name.id, Class::Variable).is_some_and(|word| word.result == code::TEXT)
    }

    fn declare_label(&mut self, name: Name) {
        let index = self.program.labels.len();
        self.program.labels.push(0);
        let (first, span) = *self.scope().labels.entry(name.id).or_insert((index, name.span));
        // Two of them may be calls, as in `beep: beep:`.
        if first != index && !self.is_call_without_arguments(name) {
            let message = format!("{} is a label already, in {}", self.quote(name.span), self.line_of(span, name.span));
            self.fail(ErrorKind::NameClash, name.span, message, "choose another one");
        }
    }

    /// An assignment writes to the host's variable of that name, if there is one.
    fn declare_target(&mut self, target: &Expression) {
        if let ExpressionKind::Name(name) = target.kind
            && (self.meaning(name.id).is_some() || self.host.find(name.id, Class::Variable).is_none())
        {
            self.declare_assigned(name);
        }
    }

    fn declare_assigned(&mut self, name: Name) {
        let meaning = self.meaning(name.id);
        let is_result =
            meaning == Some(Meaning::Procedure(self.current)) && self.program.procedures[self.current].result.is_some();
        if meaning.is_none() || is_result {
            let variable = self.add_variable(name, None);
            self.scope().names.insert(name.id, Meaning::Variable(variable));
            self.notes.add(name.span, Note::Own(Meaning::Variable(variable)));
            if is_result {
                (self.program.procedures[self.current].result_variable, self.scope().has_result) =
                    (Some(variable), true);
            }
        }
    }

    fn define_constants(&mut self, block: &[tree::Statement]) {
        walk(block, &mut |statement| {
            if let StatementKind::Const(declarations) = &statement.kind {
                declarations.iter().for_each(|declaration| self.define_constant(declaration, statement.span));
            }
        });
    }

    fn define_constant(&mut self, Declaration { name, value: written, .. }: &Declaration, span: Span) {
        let mut value = written.as_ref().map_or(self.unknown().value, |written| self.value_for(written, *name));
        let variables = &self.program.variables;
        if let Some(written) = written.as_ref().filter(|_| varies(&value, variables)) {
            let help = format!(
                "to keep a value that is known only in the run, write `dim {} = ...`",
                self.text.quote(name.span)
            );
            value = self
                .fail(
                    ErrorKind::Syntax,
                    written.span,
                    "a constant is made of literals, constants and built-in functions",
                    help,
                )
                .value;
        }
        if !matches!(&value, Value::Number(_))
            && !matches!(&value, Value::String(bytes) if bytes.len() <= LONGEST_FOLDED)
        {
            let (owner, current) = (
                self.program.procedures[self.current].name.to_lowercase(),
                core::mem::replace(&mut self.current, MAIN),
            );
            let variable = self.add_variable(*name, None);
            (self.current, self.program.variables[variable].purpose) = (current, format!("constant of {owner}"));
            let action = Action::Assign(
                Place::Variable(variable),
                core::mem::replace(&mut value, Value::Load(Place::Variable(variable))),
            );
            self.program.prelude.push(Statement { span, action });
        }
        if let Some(written) = written.as_ref().filter(|_| self.is_at_top_level()) {
            self.program.definitions.push((*name, written.span));
        }
        if let Some(Meaning::Constant(index)) = self.meaning(name.id) {
            self.constants[index].value.get_or_insert(value);
        }
    }
}

/// Whether it can differ from one time to the next. Of all variables that a script can name, only constants have a purpose.
fn varies(value: &Value, variables: &[Variable]) -> bool {
    value.any(&|value| match value {
        Value::Load(Place::Variable(variable)) => variables[*variable].purpose.is_empty(),
        Value::Function(Function::Builtin(builtin, _), _) => builtin.0 < Builtin::POWER.0,
        other => matches!(other, Value::Load(_) | Value::Call(..) | Value::Word(_)),
    })
}
