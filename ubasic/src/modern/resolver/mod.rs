//! Looks up the names of a tree, and checks its types. After a mistake it goes on with a value that fits anywhere.

mod blocks;
mod calls;
mod data;
mod declaring;
mod expressions;
#[cfg(feature = "tools")]
mod naming;
mod places;
mod sharing;
mod statements;
mod unknown;
mod words;

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

use super::{
    host::Host,
    keywords::Keyword,
    loading::Loaded,
    mistakes::Mistakes,
    names::{Name, NameId, Names},
    notes::Notes,
    numbers::Numbers,
    parser::Parsed,
    resolved::{MAIN, Meaning, Mention, Program, Type, Value},
    text::{Span, Text},
    tree,
};
use crate::error::ErrorKind;

/// The names of one procedure.
#[derive(Default)]
struct Scope {
    names: BTreeMap<NameId, Meaning>,
    labels: BTreeMap<NameId, (usize, Span)>,
    /// The labels that something jumps to.
    targets: BTreeSet<NameId>,
    /// By a loop's counter, and by whether it is the step: the variables that its loops need besides.
    hidden: BTreeMap<(usize, bool), usize>,
    /// The variables that are given a value of their own, as opposed to one that is made from their last.
    initialised: BTreeSet<usize>,
    /// Those that `dim` or a parameter makes.
    declared: BTreeSet<usize>,
    has_result: bool,
}

struct Constant {
    name: Name,
    /// `None` until its definition has been read.
    value: Option<Value>,
}

/// A value, or a mistake, with its type.
struct Typed {
    value: Value,
    kind: Type,
}

/// What a line that is typed at a prompt can see besides the globals and the main program's variables.
pub(crate) struct Surroundings<'a> {
    /// The variables of earlier lines. An array's name has `()` after it.
    pub remembered: &'a [&'a str],
    /// The procedure that is paused.
    pub paused: Option<usize>,
}

struct Resolver<'a> {
    text: &'a Text,
    names: &'a Names,
    host: &'a Host,
    numbers: Numbers,
    mistakes: &'a mut Mistakes,
    notes: &'a mut Notes,
    /// The lines that have a mistake in their syntax, and get no further ones.
    broken_lines: &'a BTreeSet<usize>,

    program: Program,
    globals: BTreeMap<NameId, Meaning>,
    constants: Vec<Constant>,
    /// These two are by procedure.
    scopes: Vec<Scope>,
    definitions: Vec<Option<&'a tree::Procedure>>,
    /// The procedure that each definition is, by its head.
    by_head: BTreeMap<Span, usize>,
    /// The scopes that a typed line sees besides its own.
    seen_from_prompt: Vec<usize>,

    /// Whether a datum may be read as a string.
    reads_strings: bool,
    /// The variables that only a `shared` has made, each with how many of those name it.
    only_shared: BTreeMap<usize, usize>,
    /// Each `for` over a global: that, the procedure, and the loop.
    global_loops: Vec<(usize, usize, Name, Span)>,

    /// The procedure that is being read.
    current: usize,
    /// Its open loops, and the counters of those that have one.
    loops: Vec<(Keyword, Option<usize>)>,
}

pub(super) fn resolve(
    loaded: &mut Loaded,
    parsed: &Parsed,
    numbers: Numbers,
    surroundings: Option<&Surroundings<'_>>,
) -> Program {
    let mut resolver = Resolver::new(loaded, &parsed.broken_lines, numbers);
    resolver.all(parsed, surroundings);
    // Only an engine shows them, and a shell may lack the heap.
    for meaning in resolver.globals.values().filter(|_| surroundings.is_none()) {
        if let Meaning::Constant(index) = *meaning
            && let Constant { name, value: Some(value) } = &resolver.constants[index]
        {
            resolver.program.constants.push((*name, value.clone()));
        }
    }
    resolver.program
}

/// Resolves a script by itself, and also tells what each of its tokens is.
#[cfg(feature = "tools")]
pub(super) fn resolve_and_name(
    loaded: &mut Loaded,
    parsed: &Parsed,
    numbers: Numbers,
) -> (Program, crate::tokens::Reading) {
    let (tokens, included) = (core::mem::take(&mut loaded.tokens), core::mem::take(&mut loaded.included));
    let mut resolver = Resolver::new(loaded, &parsed.broken_lines, numbers);
    resolver.all(parsed, None);
    let (reading, program) = (naming::Naming::new(&mut resolver, &included).reading(&tokens), resolver.program);
    (loaded.tokens, loaded.included) = (tokens, included);
    (program, reading)
}

/// Makes `formula` the function after the main program, with `inputs` as its parameters.
#[cfg(engine)]
pub(super) fn resolve_formula(
    loaded: &mut Loaded,
    parsed: &Parsed,
    formula: &tree::Expression,
    inputs: &[Name],
    numbers: Numbers,
) -> Program {
    use super::resolved::{Action, Statement};

    let definition = tree::Procedure {
        name: None,
        is_function: true,
        is_head_broken: false,
        parameters: inputs.iter().map(|&name| tree::Parameter { name, is_array: false }).collect(),
        body: Vec::new(),
        head: formula.span,
        foot: formula.span,
    };
    let mut resolver = Resolver::new(loaded, &parsed.broken_lines, numbers);
    resolver.add_procedure(None, Span::default());
    resolver.current = resolver.add_procedure(Some(&definition), formula.span);
    resolver.declare_locals(&definition);
    let Typed { value, kind } = resolver.expression(formula);
    let function = &mut resolver.program.procedures[resolver.current];
    function.result = Some(kind);
    function.body.push(Statement { span: formula.span, action: Action::Leave(Some(value)) });
    resolver.program
}

impl<'a> Resolver<'a> {
    fn new(loaded: &'a mut Loaded, broken_lines: &'a BTreeSet<usize>, numbers: Numbers) -> Self {
        let Loaded { text, names, host, mistakes, notes, .. } = loaded;
        Self {
            text,
            names,
            host,
            numbers,
            mistakes,
            notes,
            broken_lines,
            program: Program::default(),
            globals: BTreeMap::new(),
            constants: Vec::new(),
            scopes: Vec::new(),
            definitions: Vec::new(),
            by_head: BTreeMap::new(),
            seen_from_prompt: Vec::new(),
            reads_strings: false,
            only_shared: BTreeMap::new(),
            global_loops: Vec::new(),
            current: MAIN,
            loops: Vec::new(),
        }
    }

    /// Only a shell has `surroundings`.
    fn all(&mut self, parsed: &'a Parsed, surroundings: Option<&Surroundings<'_>>) {
        // There, a later line may be the first to read one.
        self.reads_strings = surroundings.is_some();
        self.declare_all(parsed, surroundings);
        self.body(MAIN, &parsed.main);
        if let Some((index, typed)) = self.program.typed.zip(parsed.typed.as_ref()) {
            self.body(index, typed);
        }
        self.program.procedures.iter_mut().for_each(|procedure| procedure.mentions.sort_by_key(|&(offset, _)| offset));
        self.check_sharing(surroundings.is_some());
    }

    fn mention(&mut self, span: Span, mention: Mention) {
        if let Mention::Read(variable) | Mention::Write(variable) = mention {
            let variable = &mut self.program.variables[variable];
            variable.is_read |= matches!(mention, Mention::Read(_));
            if variable.owner != MAIN {
                return;
            }
        }
        self.program.procedures[self.current].mentions.push((span.start, mention));
    }

    fn fail(&mut self, kind: ErrorKind, span: Span, message: impl Into<String>, help: impl Into<String>) -> Typed {
        if self.is_reported(span) {
            self.mistakes.add(kind, span, message, help);
        }
        self.unknown()
    }

    /// Whether a mistake there would be shown.
    fn is_reported(&self, span: Span) -> bool {
        !self.mistakes.is_full() && !self.broken_lines.contains(&self.text.line_index(span))
    }

    /// What stands for a mistake.
    fn unknown(&self) -> Typed {
        Typed { value: self.short(0), kind: Type::Unknown }
    }

    fn short(&self, number: i16) -> Value {
        Value::Number((self.numbers.short)(number))
    }

    fn quote(&self, span: Span) -> String {
        format!("`{}`", self.text.quote(span))
    }

    /// For a message about `span`: where `other` is.
    fn line_of(&self, other: Span, span: Span) -> String {
        match (self.text.line(other), self.text.file_of(other)) {
            (line, file) if file == self.text.file_of(span) || self.text.files[file].name.is_empty() => {
                format!("line {line}")
            }
            (line, file) => format!("line {line} of {}", self.text.files[file].name),
        }
    }

    fn type_of_name(&self, name: NameId) -> Type {
        if self.names.spelling(name).ends_with('$') { Type::String } else { Type::Number }
    }

    fn scope(&mut self) -> &mut Scope {
        &mut self.scopes[self.current]
    }

    /// The tables in which a name is looked up, the innermost first.
    fn tables(&self) -> impl Iterator<Item = &BTreeMap<NameId, Meaning>> {
        let outer = self.seen_from_prompt.iter().filter(|_| self.program.typed == Some(self.current));
        [&self.current].into_iter().chain(outer).map(|&scope| &self.scopes[scope].names).chain([&self.globals])
    }

    /// What the script means by a name, the innermost first.
    fn meanings(&self, name: NameId) -> impl Iterator<Item = Meaning> {
        self.tables().filter_map(move |table| table.get(&name).copied())
    }

    fn meaning(&self, name: NameId) -> Option<Meaning> {
        self.meanings(name).next()
    }

    /// Where a meaning is declared.
    fn declared_at(&self, meaning: Meaning) -> Span {
        match meaning {
            Meaning::Variable(index) => self.program.variables[index].name.span,
            Meaning::Constant(index) => self.constants[index].name.span,
            Meaning::Procedure(index) => self.definitions[index]
                .and_then(|definition| definition.name)
                .map_or_else(Span::default, |name| name.span),
        }
    }

    /// Such as "a constant".
    fn describe(&self, meaning: Meaning) -> &'static str {
        match meaning {
            Meaning::Variable(index) if self.program.variables[index].rank.is_some() => "an array",
            Meaning::Variable(_) => "a variable",
            Meaning::Constant(_) => "a constant",
            Meaning::Procedure(index) if self.program.procedures[index].result.is_some() => "a function",
            Meaning::Procedure(_) => "a sub",
        }
    }
}
