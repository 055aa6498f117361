//! Programs as trees, and their text.

use std::fmt::{Display, Formatter, Result};

/// A name that ends in `$` holds a string.
pub type Name = &'static str;

pub enum Value {
    Number(i16),
    Text(&'static str),
    Load(Place),
    WholeArray(Name),
    Prefixed(&'static str, Box<Value>),
    Infix(Box<Value>, &'static str, Box<Value>),
    /// Of a procedure or a built-in function.
    Call(Name, Vec<Value>),
}

/// A variable has no indices.
pub struct Place(pub Name, pub Vec<Value>);

pub type Block = Vec<Statement>;

pub enum Statement {
    /// With the operator before the `=`, which may be empty.
    Assign(Place, &'static str, Value),
    Swap(Place, Place),
    Print(Vec<Value>),
    Call(Name, Vec<Value>),
    /// With the words before the name.
    Dim(&'static str, Place),
    If(Vec<(Value, Block)>, Block),
    Select(Value, Vec<(Vec<Test>, Block)>, Block),
    For(Name, [Value; 3], Block),
    While(Value, Block),
    DoUntil(Block, Value),
    Exit(&'static str),
    Continue(&'static str),
    Return(Option<Value>),
    Try(Block, Block),
    Raise(Value),
}

pub enum Test {
    Is(&'static str, Value),
    Range(Value, Value),
}

pub struct Procedure {
    pub name: Name,
    pub is_function: bool,
    /// An array's name has `()` after it.
    pub parameters: Vec<Name>,
    pub body: Block,
}

pub struct Program {
    pub globals: Vec<Name>,
    pub procedures: Vec<Procedure>,
    pub main: Block,
}

/// Tightest first, as the manual has them.
pub const LEVELS: &[&[&str]] = &[
    &["^"],
    &["sign"],
    &["*", "/"],
    &["\\"],
    &["mod"],
    &["+", "-"],
    &["shl", "shr"],
    &["&"],
    &["xor"],
    &["|"],
    &["<", "<=", "=", "<>", ">=", ">"],
    &["not"],
    &["and"],
    &["or"],
];

impl Value {
    fn level(&self) -> usize {
        let operator = match self {
            Self::Infix(_, operator, _) | Self::Prefixed(operator @ "not", _) => operator,
            Self::Prefixed(..) | Self::Number(..0) => "sign",
            _ => return 0,
        };
        1 + LEVELS.iter().position(|level| level.contains(&operator)).unwrap_or(0)
    }

    /// With parentheses only if it binds more loosely than `level`.
    fn within(&self, level: usize) -> String {
        if self.level() > level { format!("({self})") } else { self.to_string() }
    }
}

fn list(items: &[impl Display], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

fn lines(items: &[impl Display]) -> String {
    items.iter().map(|item| format!("{item}\n")).collect()
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Text(text) => write!(out, "\"{text}\""),
            Self::Load(place) => write!(out, "{place}"),
            Self::WholeArray(name) => write!(out, "{name}()"),
            Self::Prefixed(operator, operand) => write!(out, "{operator} {}", operand.within(self.level())),
            Self::Infix(left, operator, right) => {
                // Comparisons do not chain.
                let on_the_left = self.level() - usize::from(LEVELS[self.level() - 1].contains(&"="));
                write!(out, "{} {operator} {}", left.within(on_the_left), right.within(self.level() - 1))
            }
            Self::Call(name, arguments) => write!(out, "{name}({})", list(arguments, ", ")),
        }
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        if self.1.is_empty() { write!(out, "{}", self.0) } else { write!(out, "{}({})", self.0, list(&self.1, ", ")) }
    }
}

impl Display for Test {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Is("=", value) => write!(out, "{value}"),
            Self::Is(comparison, value) => write!(out, "is {comparison} {value}"),
            Self::Range(first, last) => write!(out, "{first} to {last}"),
        }
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Assign(place, operator, value) => write!(out, "{place} {operator}= {value}"),
            Self::Swap(first, second) => write!(out, "swap {first}, {second}"),
            Self::Print(values) => write!(out, "print {}", list(values, ", ")),
            Self::Call(name, arguments) => write!(out, "{name} {}", list(arguments, ", ")),
            Self::Dim(words, place) => write!(out, "{words} {place}"),
            Self::If(branches, otherwise) => {
                for (condition, body) in branches {
                    write!(out, "if {condition} then\n{}else", lines(body))?;
                }
                write!(out, "\n{}end if", lines(otherwise))
            }
            Self::Select(subject, cases, otherwise) => {
                writeln!(out, "select case {subject}")?;
                for (tests, body) in cases {
                    write!(out, "case {}\n{}", list(tests, ", "), lines(body))?;
                }
                write!(out, "case else\n{}end select", lines(otherwise))
            }
            Self::For(counter, [first, last, step], body) => {
                write!(out, "for {counter} = {first} to {last} step {step}\n{}next", lines(body))
            }
            Self::While(condition, body) => write!(out, "while {condition}\n{}wend", lines(body)),
            Self::DoUntil(body, condition) => write!(out, "do\n{}loop until {condition}", lines(body)),
            Self::Exit(what) => write!(out, "exit {what}"),
            Self::Continue(what) => write!(out, "continue {what}"),
            Self::Return(value) => write!(out, "return {}", list(value.as_slice(), "")),
            Self::Try(tried, caught) => write!(out, "try\n{}catch\n{}end try", lines(tried), lines(caught)),
            Self::Raise(text) => write!(out, "error {text}"),
        }
    }
}

impl Display for Procedure {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let kind = if self.is_function { "function" } else { "sub" };
        write!(out, "{kind} {}({})\n{}end {kind}", self.name, list(&self.parameters, ", "), lines(&self.body))
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        write!(
            out,
            "option modern\ndim {}\n{}{}",
            list(&self.globals, ", "),
            lines(&self.main),
            lines(&self.procedures)
        )
    }
}
