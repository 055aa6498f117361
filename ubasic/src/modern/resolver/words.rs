//! Uses of the host's words.

use alloc::{boxed::Box, format, vec::Vec};

use super::{Meaning, Resolver, Typed, unknown::Use};
use crate::{
    error::ErrorKind,
    host::code,
    modern::{
        host::HostWord,
        names::Name,
        notes::Note,
        resolved::{Argument, Mention, Place, Type, Value, WordCall},
        text::Span,
        tree::{Expression, ExpressionKind, SyntaxPart},
    },
};

fn result_of(word: &HostWord) -> Type {
    if word.result == code::TEXT { Type::String } else { Type::Number }
}

impl Resolver<'_> {
    fn check_state(&mut self, word: &HostWord, span: Span) {
        if !word.suits_state {
            let message = format!("`{}` takes another state than the interpreter was given", word.name);
            self.fail(ErrorKind::WrongState, span, message, "");
        }
    }

    pub(super) fn host_function(
        &mut self,
        word: &HostWord,
        name: Name,
        given: &[Expression],
        span: Span,
        used: Use,
    ) -> Typed {
        if !self.is_callable(word, name, given, span, used) {
            return self.unknown();
        }
        let mut arguments = Vec::new();
        for (index, argument) in given.iter().enumerate() {
            arguments.push(self.host_argument(word.parameter(index).unwrap_or(code::NUMBER), argument, name));
        }
        let result = result_of(word);
        Typed { value: Value::Word(Box::new(WordCall { index: word.index, arguments, result })), kind: result }
    }

    fn is_callable(&mut self, word: &HostWord, name: Name, given: &[Expression], span: Span, used: Use) -> bool {
        self.check_state(word, name.span);
        self.mention(name.span, Mention::Host);
        let most = (!word.is_repeated).then_some(word.pieces.len());
        if used == Use::Value && !word.gives_value() {
            self.gives_no_value(name, &format!("write `{}` as a statement of its own", word.signature));
        } else if given.len() < word.required || most.is_some_and(|most| given.len() > most) {
            self.wrong_count(name, span, given.len(), (word.required, most), &word.signature);
        } else {
            return true;
        }
        false
    }

    pub(super) fn host_statement(&mut self, word: &HostWord, span: Span, parts: &[SyntaxPart]) -> Value {
        self.check_state(word, span);
        self.mention(span, Mention::Host);
        let (name, mut arguments, mut result) = (Name { id: Default::default(), span }, Vec::new(), Type::Number);
        for part in parts {
            let constant = |resolver: &Self, number| Argument::Value(Type::Number, resolver.short(number));
            match *part {
                SyntaxPart::Group(is_given) => arguments.push(constant(self, is_given.into())),
                SyntaxPart::Argument(parameter, None) => {
                    arguments.extend((0..1 + usize::from(parameter == code::VARIABLE)).map(|_| constant(self, 0)));
                }
                SyntaxPart::Argument(parameter @ (code::VARIABLE | code::RECEIVER), Some(ref target)) => {
                    let Some(place) = self.assigned(target) else { continue };
                    if parameter == code::VARIABLE {
                        self.note_read(&place, target.span);
                    }
                    let wanted = match parameter {
                        code::RECEIVER if word.result == code::EITHER => self.type_of(&place),
                        code::RECEIVER => result_of(word),
                        _ => Type::Number,
                    };
                    self.checked_for(self.load(place.clone()), wanted, target.span, name);
                    result = if parameter == code::RECEIVER { wanted } else { result };
                    arguments.push(if parameter == code::RECEIVER {
                        Argument::Receiver(place)
                    } else {
                        Argument::Written(place)
                    });
                }
                SyntaxPart::Argument(parameter, Some(ref argument)) => {
                    arguments.push(self.host_argument(parameter, argument, name))
                }
            }
        }
        Value::Word(Box::new(WordCall { index: word.index, arguments, result }))
    }

    fn host_argument(&mut self, parameter: u8, argument: &Expression, word: Name) -> Argument {
        if !matches!(parameter, code::NUMBER | code::TEXT | code::EITHER) {
            return self
                .special_argument(parameter, argument, word)
                .unwrap_or(Argument::Value(Type::Number, self.short(0)));
        }
        let typed = self.expression(argument);
        let wanted = match parameter {
            code::NUMBER => Type::Number,
            code::TEXT => Type::String,
            _ => typed.kind,
        };
        Argument::Value(wanted, self.checked_for(typed, wanted, argument.span, word))
    }

    fn special_argument(&mut self, parameter: u8, argument: &Expression, word: Name) -> Option<Argument> {
        let taker = self.quote(word.span);
        let (wanted, help) = match (parameter, &argument.kind, self.text.bytes(argument.span)) {
            (_, ExpressionKind::Missing, _) => return None,
            (code::LETTER, ExpressionKind::Name(_), &[letter])
            | (code::LETTER, ExpressionKind::String, &[_, letter, _]) => {
                self.notes.add(argument.span, Note::Text);
                return Some(Argument::Value(Type::Number, self.short(letter.to_ascii_lowercase().into())));
            }
            (code::LETTER, ..) => ("one letter", "write it out, as in `\"b\"`"),
            (code::LINE, ExpressionKind::Name(name), _)
                if let Some(Meaning::Procedure(sub)) = self.indexable(*name) =>
            {
                self.notes.add(name.span, Note::Own(Meaning::Procedure(sub)));
                if self.definitions[sub]
                    .is_some_and(|definition| !definition.is_function && definition.parameters.is_empty())
                {
                    self.program.procedures[sub].is_handler = true;
                    self.program.procedures[self.current].callees.push(sub);
                    return Some(Argument::Value(Type::String, Value::Handler(sub)));
                }
                ("a sub without parameters", "write one that calls this procedure")
            }
            (code::LINE, ..) => {
                ("the name of a sub", "define it with `sub name`, and give the name without parentheses")
            }
            _ if parameter == code::array_of(self.numbers.kind) => {
                return self.lent_array(argument, Type::Number, &taker).map(Argument::Array);
            }
            _ => ("an array of another number type than the script's", ""),
        };
        self.fail(ErrorKind::WrongArguments, argument.span, format!("{taker} takes {wanted} here"), help);
        None
    }

    pub(super) fn host_variable(
        &mut self,
        word: &HostWord,
        name: Name,
        indices: Option<&[Expression]>,
        is_written: bool,
    ) -> Option<Place> {
        let index = match (indices, word.pieces.is_empty()) {
            (None, true) => None,
            (Some([index]), false) => Some(Box::new(self.value(index, Type::Number))),
            (_, is_plain) => return self.wrong_index(name, is_plain),
        };
        self.check_access(word, name, is_written);
        Some(Place::Host(word.index, result_of(word), index))
    }

    fn wrong_index(&mut self, name: Name, is_plain: bool) -> Option<Place> {
        let (complaint, form) = if is_plain { ("takes no index", "") } else { ("needs one index", "(0)") };
        let help = format!("write `{}{form}`", self.text.quote(name.span));
        self.fail(ErrorKind::WrongArguments, name.span, format!("{} {complaint}", self.quote(name.span)), help);
        None
    }

    pub(super) fn check_access(&mut self, word: &HostWord, name: Name, is_written: bool) {
        self.check_state(word, name.span);
        if word.kind == if is_written { code::READ_ONLY } else { code::WRITE_ONLY } {
            let message = format!(
                "the host's {} is {}",
                self.quote(name.span),
                if is_written { "read-only" } else { "write-only" }
            );
            let help = format!("for a variable of your own by that name, write `dim {}`", self.text.quote(name.span));
            self.fail(ErrorKind::AccessDenied, name.span, message, help);
        }
    }
}
