//! A script whose names are looked up and whose types agree: what the resolver gives the code generator.

use alloc::{boxed::Box, string::String, vec::Vec};

use super::{
    keywords::Keyword,
    names::Name,
    numbers::Bits,
    text::Span,
    tree::{Comparison, Operator},
};
use crate::bytecode::{
    Op,
    framed::{FramedBuiltin, FramedOp},
};

/// The index of the main program among the procedures.
pub(crate) const MAIN: usize = 0;

#[derive(Default)]
pub(crate) struct Program {
    pub variables: Vec<Variable>,
    pub procedures: Vec<Procedure>,
    /// The procedure that holds what was typed at a prompt. It is the last.
    pub typed: Option<usize>,
    /// Computes the constants that the compiler does not, before anything else runs.
    pub prelude: Vec<Statement>,
    pub data: Vec<Datum>,
    /// For each label, the index of the first datum after it.
    pub labels: Vec<usize>,
    /// The global constants.
    pub constants: Vec<(Name, Value)>,
    /// Where the value of each is written, in the order of the text.
    pub definitions: Vec<(Name, Span)>,
    /// Whether it draws random numbers.
    pub draws: bool,
}

pub(crate) enum Datum {
    /// As a string, it is what `print` writes.
    Number(Bits),
    Text(Vec<u8>),
    /// A number that is written in another way than that.
    Both(Bits, Vec<u8>),
}

/// What a procedure does with something outside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mention {
    /// These two are of the main program's variables.
    Read(usize),
    Write(usize),
    Call(usize),
    /// A call of a host's word, or an `input`. The run may pause there.
    Host,
}

/// What a name of the script's stands for, by its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Meaning {
    Variable(usize),
    Constant(usize),
    Procedure(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Type {
    Number,
    String,
    /// That of a mistake, which goes with anything.
    Unknown,
}

pub(crate) struct Variable {
    /// Where it is declared, or first assigned.
    pub name: Name,
    /// What it is for, if the script does not see it.
    pub purpose: String,
    pub kind: Type,
    /// How many dimensions an array has; or 0 if only the run will tell.
    pub rank: Option<usize>,
    /// The procedure in whose frame it is.
    pub owner: usize,
    /// Whether a call may change it.
    pub is_global: bool,
    pub is_parameter: bool,
    /// Whether its string grows in place, and so must be frozen before anything else holds it.
    pub is_appended: bool,
    /// About how often it is used. The main program keeps the busiest in registers.
    pub weight: u32,
    /// Whether anything but its own next value depends on it.
    pub is_read: bool,
    /// Whether `input` or `read` sets it, which need a variable even to pass over something.
    pub is_target: bool,
    /// The value that its `dim` gives.
    pub first_value: Option<Span>,
}

#[derive(Default)]
pub(crate) struct Procedure {
    /// As it is written in its definition.
    pub name: String,
    pub span: Span,
    pub head: Span,
    pub foot: Span,
    /// `None` for a sub.
    pub result: Option<Type>,
    /// What a function gives unless `return` says otherwise, if it assigns its own name.
    pub result_variable: Option<usize>,
    /// The parameters come first.
    pub variables: Vec<usize>,
    pub body: Vec<Statement>,
    /// With the subs that it gives the host as handlers.
    pub callees: Vec<usize>,
    /// Each with the offset in the text, in rising order.
    pub mentions: Vec<(u32, Mention)>,
    pub has_gosub: bool,
    pub is_handler: bool,
}

#[derive(Clone)]
pub(crate) enum Value {
    Number(Bits),
    String(Vec<u8>),
    /// That of an array is its handle.
    Load(Place),
    Call(usize, Vec<Value>),
    Word(Box<WordCall>),
    Function(Function, Vec<Value>),
    /// Arithmetic and comparisons, from left to right.
    Chain(Box<Value>, Vec<(Operator, Value)>),
    Join(Vec<Value>),
    Not(Box<Value>),
    /// With true, whether any is true; and else whether all are. It looks no further than it must.
    Logical(bool, Vec<Value>),
    /// What the host gets for a sub.
    Handler(usize),
}

#[derive(Clone)]
pub(crate) enum Place {
    Variable(usize),
    Element(usize, Vec<Value>),
    /// A variable of the host's: its index in the registry, its type, and its own index if it has one.
    Host(u16, Type, Option<Box<Value>>),
}

#[derive(Clone, Copy)]
pub(crate) enum Function {
    Abs,
    Sign,
    /// The argument that is less, or greater, than all others.
    Extreme(Comparison),
    /// The arguments go to `B` and `C`, and the constant to the first byte that is left.
    Builtin(FramedBuiltin, u8),
    /// The same, but the argument with this index goes to `A`.
    Seeded(FramedBuiltin, usize),
}

#[derive(Clone)]
pub(crate) struct WordCall {
    /// In the registry.
    pub index: u16,
    pub arguments: Vec<Argument>,
    pub result: Type,
}

#[derive(Clone)]
pub(crate) enum Argument {
    Value(Type, Value),
    Array(usize),
    /// A number that the word may change.
    Written(Place),
    /// What takes the word's result.
    Receiver(Place),
}

pub(crate) struct Statement {
    /// That of a block starts at its head.
    pub span: Span,
    pub action: Action,
}

pub(crate) enum Action {
    Label(usize),
    /// The parts of one statement.
    Several(Vec<Action>),
    Assign(Place, Value),
    /// Like `+=`. The place is worked out once.
    Update(Place, Type, Operator, Value),
    Append(usize, Value),
    Swap(Place, Place),
    Evaluate(Value),
    PrintText(Vec<u8>),
    Input(Box<Input>),
    /// What gives `variable` its first value. An engine may leave that out.
    FirstValue {
        variable: usize,
        action: Box<Action>,
    },
    /// A builtin that takes this in `A`, and a constant in `b`.
    Give(FramedBuiltin, Value, u8),
    /// With the `c` of `DIM`.
    Dim(usize, Vec<Value>, u8),
    Restore(Option<usize>),
    If(Vec<Branch<Option<Value>>>),
    Select(Type, Value, Vec<Branch<Vec<Test>>>),
    For(Box<For>),
    Loop(Box<Loop>),
    Exit(Keyword),
    Continue(Keyword),
    Jump {
        selector: Option<Value>,
        is_call: bool,
        labels: Vec<usize>,
    },
    /// From a `gosub` if one is open, and else from the procedure.
    Return,
    Leave(Option<Value>),
    End,
    Try(Box<[Vec<Statement>; 2]>),
}

pub(crate) struct Input {
    /// That of the first variable. Without one it is `? `, as it is for the others.
    pub prompt: Option<(Type, Value)>,
    pub targets: Vec<(Type, Place)>,
}

pub(crate) struct Branch<T> {
    pub head: Span,
    pub test: T,
    pub body: Vec<Statement>,
}

/// The comparisons of the subject that must all hold.
pub(crate) type Test = Vec<(Comparison, Value)>;

pub(crate) struct For {
    pub counter: usize,
    /// The values of the counter, the limit and the step.
    pub start: [Value; 3],
    /// The variable that holds the limit.
    pub limit: usize,
    /// The same for a step that is no small constant.
    pub step: Option<usize>,
    pub body: Vec<Statement>,
    pub foot: Span,
}

pub(crate) struct Loop {
    pub keyword: Keyword,
    /// What must hold for a further pass.
    pub condition: Option<Value>,
    /// Whether the condition is at the start, and so holds for the first pass too.
    pub tests_first: bool,
    pub body: Vec<Statement>,
    pub foot: Span,
}

impl Variable {
    pub fn new(name: Name, kind: Type, owner: usize) -> Self {
        Self {
            name,
            purpose: String::new(),
            kind,
            rank: None,
            owner,
            is_global: false,
            is_parameter: false,
            is_appended: false,
            weight: 0,
            is_read: false,
            is_target: false,
            first_value: None,
        }
    }
}

impl Procedure {
    pub fn mentions_in(&self, span: Span) -> impl Iterator<Item = Mention> {
        let first = self.mentions.partition_point(|&(offset, _)| offset < span.start);
        self.mentions[first..].iter().take_while(move |(offset, _)| *offset < span.end).map(|&(_, mention)| mention)
    }
}

impl Program {
    /// For each procedure, those that call it.
    pub fn callers(&self) -> Vec<Vec<usize>> {
        let mut callers = alloc::vec![Vec::new(); self.procedures.len()];
        for (caller, procedure) in self.procedures.iter().enumerate() {
            for &(_, mention) in &procedure.mentions {
                if let Mention::Call(callee) = mention
                    && callers[callee].last() != Some(&caller)
                {
                    callers[callee].push(caller);
                }
            }
        }
        callers
    }
}

impl Value {
    /// Whether this or any value within it is as `is_wanted`.
    pub fn any(&self, is_wanted: &dyn Fn(&Value) -> bool) -> bool {
        let any_of = |values: &[Value]| values.iter().any(|value| value.any(is_wanted));
        is_wanted(self)
            || match self {
                Self::Load(Place::Element(_, values))
                | Self::Call(_, values)
                | Self::Function(_, values)
                | Self::Join(values)
                | Self::Logical(_, values) => any_of(values),
                Self::Load(Place::Host(.., Some(value))) | Self::Not(value) => value.any(is_wanted),
                Self::Chain(first, steps) => {
                    first.any(is_wanted) || steps.iter().any(|(_, value)| value.any(is_wanted))
                }
                Self::Word(call) => call
                    .arguments
                    .iter()
                    .any(|argument| matches!(argument, Argument::Value(_, value) if value.any(is_wanted))),
                _ => false,
            }
    }

    /// Whether computing it can change a global.
    pub fn has_call(&self) -> bool {
        self.any(&|value| matches!(value, Self::Call(..)))
    }
}

impl Operator {
    /// That of an operator which is one instruction of arithmetic.
    pub fn opcode(self) -> Option<Op> {
        Some(match self {
            Self::Add => Op::ADD,
            Self::Subtract => Op::SUBTRACT,
            Self::Multiply => Op::MULTIPLY,
            Self::Divide => Op::DIVIDE,
            Self::WholeDivide => FramedOp::WHOLE_DIVIDE.op(),
            Self::Remainder => Op::REMAINDER,
            Self::ShiftLeft => Op::SHIFT_LEFT,
            Self::ShiftRight => Op::SHIFT_RIGHT,
            Self::BitAnd => Op::AND,
            Self::BitXor => Op::XOR,
            Self::BitOr => Op::OR,
            Self::Power | Self::Compare(_) | Self::And | Self::Or => return None,
        })
    }
}

impl Comparison {
    pub fn opcode(self) -> Op {
        match self {
            Self::Less => Op::IF_LESS,
            Self::Equal => Op::IF_EQUAL,
            Self::AtMost => Op::IF_AT_MOST,
            Self::Greater => Op::IF_GREATER,
            Self::Unequal => Op::IF_UNEQUAL,
            Self::AtLeast => Op::IF_AT_LEAST,
        }
    }

    /// The one that holds for the operands the other way round.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::Unequal => self,
        }
    }
}
