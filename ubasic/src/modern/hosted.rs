//! Compiles for an [`Engine`](crate::Engine), whose host names procedures and variables.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use super::{
    Assembly, Compilation, Numbers,
    generator::{self, Runner},
    loading::Loaded,
    names::Name,
    nesting,
    outline::{FirstValue, Known, Outline, Section, outline},
    parser,
    resolved::{self, MAIN, Mention, Place, Program, Type, Value},
    resolver,
    token::Kind as TokenKind,
};
use crate::{
    compiler::{Dialect, Settings},
    error::{Error, ErrorKind},
    host::datum::{Bytes, Kind},
    source::Source,
};

#[derive(Clone)]
pub struct Signature {
    /// These are as they are written.
    pub(crate) name: String,
    pub(crate) parameters: Vec<(String, Kind)>,
    /// How many parameters it has, if they are all numbers.
    #[cfg(quick_calls)]
    pub(crate) numbers: Option<usize>,
    pub(crate) result: Option<Kind>,
    pub(crate) address: usize,
    /// How many sections of the main program must be done before a call, and the name of the global that is why.
    pub(crate) needs: u32,
    pub(crate) needed: String,
    /// What a handler knows it by, if it can be one.
    pub(crate) handler_key: Option<u32>,
    /// Its parameters and its other variables, each with its register.
    #[cfg(feature = "debugger")]
    pub(crate) locals: Vec<(String, Kind, usize)>,
}

#[derive(Clone)]
pub(crate) enum Home {
    Slot(usize),
    /// Constants: one that the run computes, and those that the compiler has.
    ConstantSlot(usize),
    Number(u64),
    Text(Bytes),
}

/// A variable of the main program, or a global constant.
#[derive(Clone)]
pub(crate) struct Global {
    /// In lower case. One that the script cannot name has its purpose after a blank.
    pub name: String,
    pub kind: Kind,
    pub rank: usize,
    pub home: Home,
    /// A record of it is named as a global is.
    pub first: Option<Box<FirstValue<String>>>,
    /// How many sections of the main program must be done until no other can write it.
    pub settled_after: u32,
    /// Whether anything in the text writes it.
    pub is_written: bool,
}

impl Global {
    pub fn is_hidden(&self) -> bool {
        self.name.contains(' ')
    }
}

/// A statement's file, line and column, and how many characters it has in that line.
pub(crate) type Extent = ([u32; 3], u32);

pub(crate) struct Hosted {
    pub assembly: Assembly,
    pub procedures: Vec<Signature>,
    pub globals: Vec<Global>,
    pub sections: Vec<Section>,
    pub draws: bool,
    pub extents: Vec<Extent>,
    /// The name of each file, as its source has given it.
    pub files: Vec<String>,
}

pub(crate) fn compile(
    source: &mut dyn Source,
    settings: &Settings<'_>,
    numbers: Numbers,
) -> Result<Hosted, Vec<Error>> {
    let mut loaded = Loaded::new(source, None, settings);
    let parsed = parser::parse(&mut loaded, false, nesting(settings));
    let program = resolver::resolve(&mut loaded, &parsed, numbers, None);
    drop(parsed);
    generate(loaded, program, settings, numbers)
}

/// The formula is the only procedure.
pub(crate) fn compile_formula(
    source: &mut dyn Source,
    inputs: &[&str],
    settings: &Settings<'_>,
    numbers: Numbers,
) -> Result<Hosted, Vec<Error>> {
    let mut loaded = Loaded::new(source, Some(inputs.join("\n").as_bytes()), settings);
    let names = input_names(&loaded, inputs).map_err(|error| alloc::vec![error])?;
    let (parsed, formula) = parser::parse_formula(&mut loaded, &names, nesting(settings));
    let program = resolver::resolve_formula(&mut loaded, &parsed, &formula, &names, numbers);
    generate(loaded, program, settings, numbers)
}

/// They have been read as a file of their own, one on each line.
fn input_names(loaded: &Loaded, inputs: &[&str]) -> Result<Vec<Name>, Error> {
    let (mut tokens, mut names) =
        (loaded.tokens[1].list.iter().filter(|token| token.kind != TokenKind::EndOfLine), Vec::<Name>::new());
    for input in inputs {
        let token = tokens.next().filter(|token| loaded.text.bytes(token.span) == input.as_bytes());
        let (kind, complaint) = match token.map(|token| (token.kind, token.name())) {
            Some((TokenKind::Name, _)) if input.ends_with('$') => {
                (ErrorKind::WrongDataType, "is a string, and inputs are numbers")
            }
            Some((TokenKind::Name, name)) if names.iter().any(|other| other.id == name.id) => {
                (ErrorKind::NameClash, "is there twice")
            }
            Some((TokenKind::Name, name)) => {
                names.push(name);
                continue;
            }
            Some((TokenKind::Keyword(_), _)) => (ErrorKind::NameClash, "is a keyword"),
            _ => (ErrorKind::Syntax, "is no name"),
        };
        return Err(Dialect::Modern.reworded(Error::detailed(kind, format_args!("the input `{input}` {complaint}"))));
    }
    Ok(names)
}

fn generate(
    mut loaded: Loaded,
    mut program: Program,
    settings: &Settings<'_>,
    numbers: Numbers,
) -> Result<Hosted, Vec<Error>> {
    let outline = outline(&loaded, &mut program, numbers);
    let program = &program;
    let assembly = generator::generate(&mut loaded, program, numbers, settings.vocabulary.features(), Runner::Engine);
    let compilation = Compilation::sorted(loaded, assembly);
    if compilation.assembly().is_err() {
        return Err(compilation.errors().collect());
    }
    let Compilation { loaded, assembly } = compilation;
    let extent = |&span| {
        let position = loaded.text.position(span);
        ([loaded.text.file_of(span) as u32, position.line, position.column()], loaded.text.width(span) as u32)
    };
    Ok(Hosted {
        procedures: (1..program.procedures.len())
            .map(|index| signature(&loaded, program, index, &assembly, &outline))
            .collect(),
        globals: globals(&loaded, program, &assembly, &outline),
        sections: outline.sections,
        draws: program.draws,
        extents: assembly.statements.iter().map(extent).collect(),
        files: loaded.text.files.iter().map(|file| file.name.clone()).collect(),
        assembly,
    })
}

fn kind_of(variable: &resolved::Variable) -> Kind {
    Kind::of(variable.kind == Type::String, variable.rank.is_some())
}

fn signature(loaded: &Loaded, program: &Program, index: usize, assembly: &Assembly, outline: &Outline) -> Signature {
    let procedure = &program.procedures[index];
    let parameters = procedure
        .variables
        .iter()
        .map(|&variable| &program.variables[variable])
        .filter(|variable| variable.is_parameter);
    let written = |name: Name| String::from_utf8_lossy(loaded.text.bytes(name.span)).into_owned();
    let parameters: Vec<_> = parameters.map(|parameter| (written(parameter.name), kind_of(parameter))).collect();
    let (needs, needed) = outline.needs[index];
    Signature {
        needs,
        needed: needed.map(|variable| written(program.variables[variable].name)).unwrap_or_default(),
        handler_key: (parameters.is_empty() && procedure.result.is_none())
            .then(|| generator::handler_key(&procedure.name)),
        name: procedure.name.clone(),
        #[cfg(quick_calls)]
        numbers: parameters.iter().all(|&(_, kind)| kind == Kind::Number).then_some(parameters.len()),
        parameters,
        result: procedure.result.map(|result| Kind::of(result == Type::String, false)),
        address: assembly.starts[index],
        #[cfg(feature = "debugger")]
        locals: Vec::from_iter(procedure.variables.iter().filter_map(|&index| {
            let (variable, register) =
                (&program.variables[index], assembly.slots[index].checked_sub(assembly.layout.globals)?);
            variable
                .purpose
                .is_empty()
                .then(|| (loaded.names.spelling(variable.name.id).into(), kind_of(variable), register))
        })),
    }
}

fn globals(loaded: &Loaded, program: &Program, assembly: &Assembly, outline: &Outline) -> Vec<Global> {
    let mut is_written = alloc::vec![false; program.variables.len()];
    for &(_, mention) in program.procedures.iter().flat_map(|procedure| &procedure.mentions) {
        if let Mention::Write(variable) = mention {
            is_written[variable] = true;
        }
    }
    let name_of = |index: usize| {
        let variable = &program.variables[index];
        String::from(format!("{} {}", loaded.names.spelling(variable.name.id), variable.purpose).trim_end())
    };
    let named = |known: &Known<usize>| match known {
        Known::Number(bits) => Known::Number(*bits),
        Known::Text(text) => Known::Text(text.clone()),
        Known::Recorded(record) => Known::Recorded(name_of(*record)),
    };
    let first = |&FirstValue { section, is_dim, is_among_jumps, fingerprint, ref known }: &FirstValue<usize>| {
        Box::new(FirstValue { section, is_dim, is_among_jumps, fingerprint, known: known.iter().map(named).collect() })
    };
    let variables = program.procedures[MAIN].variables.iter().map(|&index| Global {
        name: name_of(index),
        kind: kind_of(&program.variables[index]),
        rank: program.variables[index].rank.unwrap_or(0),
        home: Home::Slot(assembly.slots[index]),
        first: outline.first_values[index].as_ref().map(first),
        settled_after: outline.settled_after.get(index).copied().unwrap_or(0),
        is_written: is_written[index],
    });
    let constants = program.constants.iter().filter_map(|(name, value)| {
        let home = match value {
            Value::Number(bits) => Home::Number(bits.0),
            Value::String(text) => Home::Text(text.as_slice().into()),
            Value::Load(Place::Variable(variable)) => Home::ConstantSlot(assembly.slots[*variable]),
            _ => return None,
        };
        let name = loaded.names.spelling(name.id);
        Some(Global {
            name: name.into(),
            kind: Kind::of(name.ends_with('$'), false),
            rank: 0,
            home,
            first: None,
            settled_after: 0,
            is_written: false,
        })
    });
    variables.chain(constants).collect()
}
