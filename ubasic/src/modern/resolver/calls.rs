//! Calls of the script's procedures and of the built-in functions.

use alloc::{format, string::String, vec::Vec};

use super::{Meaning, Resolver, Typed, unknown::Use};
use crate::{
    bytecode::framed::FramedBuiltin as Builtin,
    error::ErrorKind,
    modern::{
        functions::{BuiltinFunction, FUNCTIONS, Needs},
        names::Name,
        notes::Note,
        resolved::{Function, Mention, Place, Type, Value},
        text::Span,
        tree::{self, Expression},
    },
    registry::Class,
};

/// Such as "no arguments" or "1 or 2 arguments". `most` is `None` if there is no limit.
fn counted(least: usize, most: Option<usize>) -> String {
    match (least, most) {
        (0, Some(0)) => "no arguments".into(),
        (1, Some(1)) => "1 argument".into(),
        (1, None) => "at least 1 argument".into(),
        (_, None) => format!("at least {least} arguments"),
        (_, Some(most)) if most == least => format!("{least} arguments"),
        (_, Some(most)) => format!("{least} {} {most} arguments", if most == least + 1 { "or" } else { "to" }),
    }
}

impl<'a> Resolver<'a> {
    /// The script's names win over the host's, and those over the built-in ones. `arguments` is `None` after a bare name.
    pub(super) fn call(&mut self, name: Name, arguments: Option<&[Expression]>, span: Span, used: Use) -> Typed {
        let list = arguments.unwrap_or_default();
        if let Some(Meaning::Procedure(procedure)) = self.indexable(name) {
            self.notes.add(name.span, Note::Own(Meaning::Procedure(procedure)));
            self.procedure_call(procedure, name, list, span, used)
        } else if let Some(word) = self.host.find(name.id, Class::Function) {
            self.notes.add(name.span, Note::HostWord);
            self.host_function(word, name, list, span, used)
        } else if let Some(word) = self.host.find(name.id, Class::Variable)
            && used == Use::Value
            && !(word.is_variant && arguments.is_some() && self.builtin(name).is_some())
        {
            self.host_variable(word, name, arguments, false).map_or(self.unknown(), |place| self.load(place))
        } else if let Some(function) = self.builtin(name).filter(|_| used == Use::Value) {
            self.builtin_call(function, name, list, span)
        } else {
            let unknown = self.unknown_name(name, used, arguments.is_some());
            // A statement that is unknown may take anything.
            self.skim(if used == Use::Value { list } else { &[] });
            unknown
        }
    }

    pub(super) fn builtin(&self, name: Name) -> Option<&'static BuiltinFunction> {
        FUNCTIONS.iter().find(|function| function.name() == self.names.spelling(name.id))
    }

    /// Looks for mistakes in the arguments of a call that is one itself.
    pub(super) fn skim(&mut self, arguments: &[Expression]) {
        for argument in arguments {
            if argument.name().and_then(|name| self.indexable(name)).is_none() {
                self.expression(argument);
            }
        }
    }

    /// `form` is how the call is written.
    pub(super) fn wrong_count(
        &mut self,
        name: Name,
        span: Span,
        given: usize,
        (least, most): (usize, Option<usize>),
        form: &str,
    ) -> Typed {
        let given = if given == 0 { "none".into() } else { format!("{given}") };
        let message = format!("{} takes {}, and gets {given}", self.quote(name.span), counted(least, most));
        self.fail(ErrorKind::WrongArguments, span, message, format!("write `{form}`"))
    }

    pub(super) fn gives_no_value(&mut self, name: Name, help: &str) -> Typed {
        self.fail(ErrorKind::WrongArguments, name.span, format!("{} gives no value", self.quote(name.span)), help)
    }

    fn procedure_call(&mut self, index: usize, name: Name, arguments: &[Expression], span: Span, used: Use) -> Typed {
        let Some(definition) = self.callable(index, name, arguments, span, used) else { return self.unknown() };
        let mut values = Vec::new();
        for (argument, parameter) in arguments.iter().zip(&definition.parameters) {
            values.push(if parameter.is_array {
                self.array_for(argument, parameter.name, name)
            } else {
                let typed = self.expression(argument);
                self.argument_for(typed, argument.span, parameter.name, name)
            });
        }
        Typed {
            value: Value::Call(index, values),
            kind: self.program.procedures[index].result.unwrap_or(Type::Unknown),
        }
    }

    fn callable(
        &mut self,
        index: usize,
        name: Name,
        arguments: &[Expression],
        span: Span,
        used: Use,
    ) -> Option<&'a tree::Procedure> {
        self.program.procedures[self.current].callees.push(index);
        self.mention(name.span, Mention::Call(index));
        let definition = self.definitions[index].filter(|definition| !definition.is_head_broken)?;
        let count = definition.parameters.len();
        if used == Use::Value && !definition.is_function {
            self.gives_no_value(name, "call a sub as a statement of its own, or make it a `function`");
        } else if arguments.len() != count {
            let parameter =
                |one: &tree::Parameter| self.text.quote(one.name.span) + if one.is_array { "()" } else { "" };
            let list = definition.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
            let procedure = &self.program.procedures[index].name;
            let form =
                if definition.is_function { format!("{procedure}({list})") } else { format!("{procedure} {list}") };
            self.wrong_count(name, span, arguments.len(), (count, Some(count)), form.trim_end());
        } else {
            return Some(definition);
        }
        self.skim(arguments);
        None
    }

    fn array_for(&mut self, argument: &Expression, parameter: Name, procedure: Name) -> Value {
        let array = self.lent_array(argument, self.type_of_name(parameter.id), &self.quote(procedure.span));
        array.map_or(self.unknown().value, |array| Value::Load(Place::Variable(array)))
    }

    fn argument_for(&mut self, typed: Typed, span: Span, parameter: Name, procedure: Name) -> Value {
        let (wanted, written) = (self.type_of_name(parameter.id), self.text.quote(parameter.span));
        if typed.kind == Type::String && wanted == Type::Number {
            let message =
                format!("{} takes a number for `{written}`, and this is a string", self.quote(procedure.span));
            let help =
                format!("to take a string, call the parameter `{written}$`; or write `val({})`", self.text.quote(span));
            return self.fail(ErrorKind::WrongDataType, span, message, help).value;
        }
        self.checked(typed, wanted, span, &self.quote(procedure.span))
    }

    fn builtin_call(&mut self, function: &BuiltinFunction, name: Name, arguments: &[Expression], span: Span) -> Typed {
        let Some((types, lowered)) = self.form(function, name, arguments, span) else { return self.unknown() };
        let mut values = Vec::new();
        for (argument, &wanted) in arguments.iter().zip(types.iter().cycle()) {
            values.push(if wanted == Type::Unknown {
                self.any_array(argument, name)
            } else {
                let typed = self.expression(argument);
                self.checked_for(typed, wanted, argument.span, name)
            });
        }
        self.lower(function, lowered, name, values)
    }

    pub(super) fn checked_for(&mut self, typed: Typed, wanted: Type, span: Span, taker: Name) -> Value {
        if typed.kind == wanted { typed.value } else { self.checked(typed, wanted, span, &self.quote(taker.span)) }
    }

    fn any_array(&mut self, argument: &Expression, taker: Name) -> Value {
        let array = self.array_argument(argument, Type::Unknown, &self.quote(taker.span));
        array.map_or(self.unknown().value, |array| Value::Load(Place::Variable(array)))
    }

    /// The form of `function` that has so many arguments.
    fn form(
        &mut self,
        function: &BuiltinFunction,
        name: Name,
        arguments: &[Expression],
        span: Span,
    ) -> Option<(&'static [Type], Function)> {
        let (given, is_repeated) = (arguments.len(), matches!(function.forms, [(_, Function::Extreme(_))]));
        // QBasic's programs say `rnd(1)`.
        let is_ignored = function.name() == "rnd" && matches!(arguments, [one] if self.text.bytes(one.span) == b"1");
        let fits =
            |(types, _): &&(&[Type], _)| types.len() == given || is_repeated && given > types.len() || is_ignored;
        let form = function.forms.iter().find(fits).copied();
        if function.needs == Needs::Fractions && self.numbers.is_whole {
            self.needs_fractions(name.span);
            return None;
        } else if form.is_none() {
            let mut counts = function.forms.iter().map(|(types, _)| types.len());
            let range = (counts.clone().min().unwrap_or(0), counts.next_back().filter(|_| !is_repeated));
            let written = if function.name() == "rnd" {
                "rnd` for a fraction, or `rand(highest)"
            } else {
                function.description[1]
            };
            self.wrong_count(name, span, given, range, written);
            self.skim(arguments);
        }
        form
    }

    fn lower(&mut self, function: &BuiltinFunction, lowered: Function, name: Name, mut values: Vec<Value>) -> Typed {
        let kind = self.type_of_name(name.id);
        match (lowered, values.len()) {
            (_, 1) if function.needs == Needs::FractionsToMatter && self.numbers.is_whole => {
                return Typed { value: values.remove(0), kind };
            }
            (Function::Builtin(Builtin::RAND | Builtin::RANDOM_FRACTION, _), _) => self.program.draws = true,
            (Function::Seeded(Builtin::FIND, _), 2) => values.insert(0, self.short(1)),
            (Function::Builtin(Builtin::LAST_INDEX, _), 1) => values.push(self.short(1)),
            _ => {}
        }
        Typed { value: Value::Function(lowered, values), kind }
    }
}
