//! A script as it is written. Every text has a tree, however broken it is.

use alloc::{boxed::Box, vec::Vec};

use super::{keywords::Keyword, names::Name, text::Span};

pub(crate) struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
}

pub(crate) enum ExpressionKind {
    /// Where a mistake has been reported.
    Missing,
    Number,
    String,
    /// An item of `data` that is text without quotes. It may be empty.
    Datum,
    Truth(bool),
    Name(Name),
    /// A call, an element, or with nothing in its parentheses a whole array.
    Call(Name, Vec<Expression>),
    Parenthesised(Box<Expression>),
    Prefixed(Prefix, Box<Expression>),
    /// Each operator takes all that is before it as its left operand. As a list, a long sum needs no deep recursion.
    Chain(Box<Expression>, Vec<Link>),
}

impl Expression {
    /// That of a variable, an element or a call.
    pub fn name(&self) -> Option<Name> {
        if let ExpressionKind::Name(name) | ExpressionKind::Call(name, _) = self.kind { Some(name) } else { None }
    }

    /// What it is without the parentheses and the signs around it.
    pub fn unsigned(mut self: &Self) -> &Self {
        while let ExpressionKind::Parenthesised(inner) | ExpressionKind::Prefixed(Prefix::Plus | Prefix::Minus, inner) =
            &self.kind
        {
            self = inner;
        }
        self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prefix {
    Plus,
    Minus,
    Invert,
    Not,
}

pub(crate) struct Link {
    pub operator: Operator,
    pub span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Power,
    Multiply,
    Divide,
    WholeDivide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Compare(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    Equal,
    AtMost,
    Greater,
    Unequal,
    AtLeast,
}

pub(crate) type Block = Vec<Statement>;

pub(crate) struct Statement {
    /// That of a block reaches to its end.
    pub span: Span,
    pub kind: StatementKind,
}

pub(crate) enum StatementKind {
    /// What does nothing, or cannot be read.
    Nothing,
    Label(Name),
    /// The operator is that of `+=` and its like.
    Assign(Box<Expression>, Option<Operator>, Box<Expression>),
    Call(Name, Vec<Expression>),
    /// A host's statement with syntax: its index among the host's words, its name, and what stands for its pattern.
    Syntax(usize, Span, Vec<SyntaxPart>),
    Print(Vec<PrintItem>),
    Input(Option<Box<Expression>>, Vec<Expression>),
    Read(Vec<Expression>),
    Data(Vec<Expression>),
    Restore(Option<Name>),
    Swap(Box<[Expression; 2]>),
    Dim(Dimensioning, Vec<Declaration>),
    Const(Vec<Declaration>),
    Shared(Vec<Name>),
    If(Vec<Branch>),
    Select(Box<Expression>, Vec<Case>),
    For(Box<For>),
    Loop(Box<Loop>),
    /// What is left: a loop, by the keyword that opens it, or a procedure.
    Exit(Keyword),
    Continue(Keyword),
    /// With a number it chooses among the labels.
    Jump {
        selector: Option<Box<Expression>>,
        is_call: bool,
        labels: Vec<Name>,
    },
    Return(Option<Box<Expression>>),
    End,
    Try(Box<[Block; 2]>),
    Raise(Box<Expression>),
    Randomize(Option<Box<Expression>>),
    /// The file's statements, unless it has been included before.
    Include(Block),
    Procedure(Box<Procedure>),
}

pub(crate) enum SyntaxPart {
    /// Whether an optional part is given.
    Group(bool),
    /// The parameter's code, and the argument unless its part is left out.
    Argument(u8, Option<Expression>),
}

pub(crate) enum PrintItem {
    Value(Expression),
    Tab(Expression),
    Comma,
    Semicolon,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dimensioning {
    Dim,
    Redim,
    Preserve,
}

pub(crate) struct Declaration {
    pub name: Name,
    /// The last indices of an array.
    pub bounds: Option<Vec<Expression>>,
    pub value: Option<Expression>,
}

/// `if`, `elseif`, or without a condition `else`.
pub(crate) struct Branch {
    pub head: Span,
    pub condition: Option<Expression>,
    pub body: Block,
}

/// Without tests it is `case else`.
pub(crate) struct Case {
    pub head: Span,
    pub tests: Vec<CaseTest>,
    pub body: Block,
}

pub(crate) enum CaseTest {
    Is(Comparison, Expression),
    Range(Expression, Expression),
}

pub(crate) struct For {
    pub counter: Option<Name>,
    pub first: Expression,
    pub last: Expression,
    pub step: Option<Expression>,
    pub body: Block,
    pub foot: Span,
}

/// `while` or `do`.
pub(crate) struct Loop {
    pub keyword: Keyword,
    pub before: Option<Condition>,
    pub body: Block,
    pub after: Option<Condition>,
    pub foot: Span,
}

pub(crate) struct Condition {
    pub is_until: bool,
    pub test: Expression,
}

pub(crate) struct Procedure {
    pub is_function: bool,
    pub name: Option<Name>,
    pub parameters: Vec<Parameter>,
    /// Whether a mistake may hide some parameters.
    pub is_head_broken: bool,
    pub head: Span,
    pub body: Block,
    pub foot: Span,
}

pub(crate) struct Parameter {
    pub name: Name,
    pub is_array: bool,
}

/// Shows `visit` each statement of `block` and of the blocks in it, in the order of the text. It leaves out the bodies
/// of procedures.
pub(crate) fn walk<'t>(block: &'t [Statement], visit: &mut dyn FnMut(&'t Statement)) {
    for statement in block {
        visit(statement);
        match &statement.kind {
            StatementKind::If(branches) => branches.iter().for_each(|branch| walk(&branch.body, visit)),
            StatementKind::Select(_, cases) => cases.iter().for_each(|case| walk(&case.body, visit)),
            StatementKind::For(counted) => walk(&counted.body, visit),
            StatementKind::Loop(repeated) => walk(&repeated.body, visit),
            StatementKind::Try(blocks) => blocks.iter().for_each(|block| walk(block, visit)),
            StatementKind::Include(block) => walk(block, visit),
            _ => {}
        }
    }
}
