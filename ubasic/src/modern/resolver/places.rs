//! Variables and elements, read and written.

use alloc::{format, vec::Vec};

use super::{Meaning, Resolver, Typed, expressions::agree, unknown::Use};
use crate::{
    bytecode::framed::DIMENSIONS,
    error::ErrorKind,
    modern::{
        names::Name,
        notes::Note,
        resolved::{Mention, Place, Type, Value},
        text::Span,
        tree::{Expression, ExpressionKind},
    },
    registry::Class,
};

impl Resolver<'_> {
    /// A name with nothing after it, as a value.
    pub(super) fn name(&mut self, name: Name) -> Typed {
        match self.meaning(name.id) {
            Some(Meaning::Variable(variable)) => {
                self.mention(name.span, Mention::Read(variable));
                self.plain_variable(name, variable).map_or(self.unknown(), |place| self.load(place))
            }
            Some(Meaning::Constant(constant)) => match self.constants[constant].value.clone() {
                Some(value) => Typed { value, kind: self.type_of_name(name.id) },
                None => {
                    let message = format!("{} is not defined yet", self.quote(name.span));
                    self.fail(ErrorKind::UnknownVariable, name.span, message, "a constant can use only those above it")
                }
            },
            _ => {
                self.check_hidden_by_word(name);
                self.call(name, None, name.span, Use::Value)
            }
        }
    }

    pub(super) fn load(&self, place: Place) -> Typed {
        Typed { kind: self.type_of(&place), value: Value::Load(place) }
    }

    pub(super) fn type_of(&self, place: &Place) -> Type {
        match *place {
            Place::Variable(variable) | Place::Element(variable, _) => self.program.variables[variable].kind,
            Place::Host(_, kind, _) => kind,
        }
    }

    pub(super) fn note_read(&mut self, place: &Place, span: Span) {
        if let Place::Variable(variable) | Place::Element(variable, _) = *place {
            self.mention(span, Mention::Read(variable));
        }
    }

    /// Counts a use. One in a loop counts for more.
    pub(super) fn weigh(&mut self, variable: usize) {
        let weight = &mut self.program.variables[variable].weight;
        *weight = weight.saturating_add(1 << (4 * self.loops.len().min(5)));
    }

    fn plain_variable(&mut self, name: Name, variable: usize) -> Option<Place> {
        if self.program.variables[variable].rank.is_some() {
            self.whole_array(name);
            return None;
        }
        self.weigh(variable);
        Some(Place::Variable(variable))
    }

    fn whole_array(&mut self, name: Name) -> Typed {
        let help = format!("name one element, as in `{}(0)`", self.text.quote(name.span));
        self.fail(ErrorKind::WrongDataType, name.span, format!("{} is a whole array", self.quote(name.span)), help)
    }

    /// The script's array or procedure of this name. A plain variable hides neither, nor a function of any kind.
    pub(super) fn indexable(&self, name: Name) -> Option<Meaning> {
        self.meanings(name.id).find(|&meaning| match meaning {
            Meaning::Variable(variable) => self.program.variables[variable].rank.is_some(),
            Meaning::Constant(_) => false,
            Meaning::Procedure(_) => true,
        })
    }

    pub(super) fn call_or_element(&mut self, name: Name, arguments: &[Expression], span: Span) -> Typed {
        match self.indexable(name) {
            Some(Meaning::Variable(array)) => {
                self.mention(name.span, Mention::Read(array));
                let indices = self.values(arguments, Type::Number);
                self.element(name, array, indices, span).map_or(self.unknown(), |place| self.load(place))
            }
            _ => self.call(name, Some(arguments), span, Use::Value),
        }
    }

    fn element(&mut self, name: Name, array: usize, indices: Vec<Value>, span: Span) -> Option<Place> {
        if indices.is_empty() {
            self.whole_array(name);
            return None;
        }
        self.weigh(array);
        self.has_rank(name, array, indices.len(), span).then_some(Place::Element(array, indices))
    }

    /// The first use of a parameter settles how many dimensions it has.
    pub(super) fn has_rank(&mut self, name: Name, array: usize, count: usize, span: Span) -> bool {
        if count > DIMENSIONS {
            self.fail(
                ErrorKind::TooComplex,
                span,
                format!("an array has at most {DIMENSIONS} dimensions"),
                "fold two indices into one",
            );
            return false;
        }
        let rank = self.program.variables[array].rank.filter(|&rank| rank != 0).unwrap_or(count);
        self.program.variables[array].rank = Some(rank);
        if rank != count {
            let (noun, help) = if rank == 1 {
                ("dimension", "give one index".into())
            } else {
                ("dimensions", format!("give {rank} indices"))
            };
            self.fail(
                ErrorKind::IndexOutOfRange,
                span,
                format!("{} has {rank} {noun}, not {count}", self.quote(name.span)),
                help,
            );
        }
        rank == count
    }

    /// What is written to, unless that is a mistake.
    pub(super) fn target(&mut self, target: &Expression) -> Option<Place> {
        let (name, indices) = match &target.kind {
            ExpressionKind::Name(name) => (*name, None),
            ExpressionKind::Call(name, indices) => (*name, Some(indices.as_slice())),
            _ => return None,
        };
        let meaning = if indices.is_some() { self.indexable(name) } else { self.meaning(name.id) };
        if let Some(Meaning::Variable(variable)) = meaning {
            self.mention(name.span, Mention::Write(variable));
        }
        match (meaning, indices) {
            (Some(Meaning::Variable(variable)), None) => return self.plain_variable(name, variable),
            (Some(Meaning::Variable(array)), Some(indices)) => {
                let indices = self.values(indices, Type::Number);
                return self.element(name, array, indices, target.span);
            }
            (Some(meaning), _) => self.unassignable(name, meaning),
            (None, _) if let Some(word) = self.host.find(name.id, Class::Variable) => {
                return self.host_variable(word, name, indices, true);
            }
            (None, None) => _ = self.unknown_name(name, Use::Value, false),
            (None, Some(_)) => _ = self.unknown_name(name, Use::Array, true),
        }
        None
    }

    fn unassignable(&mut self, name: Name, meaning: Meaning) {
        let (what, line) = (self.describe(meaning), self.line_of(self.declared_at(meaning), name.span));
        let help = match meaning {
            Meaning::Constant(_) => format!("to make it a variable, write `dim` in place of the `const` in {line}"),
            Meaning::Procedure(procedure) if procedure == self.current && what == "a sub" => {
                "to give a value, make it a `function`".into()
            }
            Meaning::Procedure(procedure) if procedure == self.current => {
                format!("give the result with `return`, or with `{} = ...`", self.text.quote(name.span))
            }
            _ => format!("choose another name than that of the procedure in {line}"),
        };
        self.fail(
            ErrorKind::AccessDenied,
            name.span,
            format!("{} is {what}, and cannot be assigned", self.quote(name.span)),
            help,
        );
    }

    /// Like [`array_argument`](Self::array_argument), for what may change the array.
    pub(super) fn lent_array(&mut self, argument: &Expression, wanted: Type, taker: &str) -> Option<usize> {
        self.array_argument(argument, wanted, taker)
            .inspect(|&array| self.mention(argument.span, Mention::Write(array)))
    }

    /// A whole array, with or without `()`. `taker` names what takes it.
    pub(super) fn array_argument(&mut self, argument: &Expression, wanted: Type, taker: &str) -> Option<usize> {
        let (name, is_whole) = match &argument.kind {
            ExpressionKind::Name(name) => (Some(*name), true),
            ExpressionKind::Call(name, indices) => (Some(*name), indices.is_empty()),
            _ => (None, false),
        };
        let meaning = name.and_then(|name| self.indexable(name));
        let Some(Meaning::Variable(array)) = meaning.filter(|_| is_whole) else {
            if self.expression(argument).kind != Type::Unknown {
                let example = name
                    .filter(|_| matches!(meaning, Some(Meaning::Variable(_))))
                    .map_or("values".into(), |name| self.text.quote(name.span));
                let help = format!("give an array's name and empty parentheses: `{example}()`");
                self.fail(ErrorKind::WrongDataType, argument.span, format!("{taker} takes a whole array here"), help);
            }
            return None;
        };
        self.notes.add(name?.span, Note::Own(Meaning::Variable(array)));
        self.mention(argument.span, Mention::Read(array));
        if !agree(self.program.variables[array].kind, wanted) {
            let holds = if wanted == Type::String { "strings" } else { "numbers" };
            let message = format!("{taker} takes an array of {holds} here");
            self.fail(ErrorKind::WrongDataType, argument.span, message, "the name of an array of strings ends in `$`");
        }
        Some(array)
    }
}
