//! The instructions of both kinds of code, in one form.

/// What holds a number, or in code with frames a handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Register(u16),
    Global(u32),
    /// A register of the main program's frame, as a procedure reaches it. That frame must not be the running one.
    Main(u8),
}

impl Place {
    /// Whether a call or a return can make it another place, or the same as another.
    pub fn depends_on_frame(self) -> bool {
        !matches!(self, Self::Global(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Place(Place),
    /// The bits of a number.
    Constant(u64),
}

/// The functions of one number ignore the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
#[repr(u32)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    WholeDivide,
    Power,
    Sine,
    Cosine,
    Tangent,
    Arctangent,
    NaturalLogarithm,
    DecimalLogarithm,
    SquareRoot,
    Round,
    Exponential,
    Floor,
    Truncate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    Equal,
    AtMost,
    Greater,
    Unequal,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Array {
    /// One of flat code.
    Letter(u8),
    Held(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    /// With what is added to it.
    List(Operand, i8),
    Grid(Place, Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub array: Array,
    pub index: Index,
}

/// What can be done to a string without making one. A string of one byte has that byte plus 1 as its handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextOperation {
    Letter(u8),
    Character(Place),
    FirstByte(Place),
    Length(Place),
    Compare(Place, Place),
    /// What it adds to is in the place of its result.
    Append(Place),
    /// Its count is in the place of its result.
    Middle {
        text: Place,
        position: Place,
    },
}

/// Each takes one unit of fuel. Without a word to the contrary, the run goes on after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Move {
        to: Place,
        from: Operand,
    },
    Zero {
        first: u16,
        count: u16,
    },
    /// With frames, the operators from `Power` on also pay for the bulk work that has added up.
    Compute {
        operator: Operator,
        to: Place,
        left: Place,
        right: Operand,
    },
    /// A whole number from 0 to `highest`, or else a fraction.
    Random {
        to: Place,
        highest: Option<Place>,
    },
    Load {
        to: Place,
        element: Element,
    },
    Store {
        element: Element,
        from: Operand,
    },
    /// It pays for bulk work too, and can be served instead.
    Text {
        to: Place,
        operation: TextOperation,
    },
    Jump {
        target: usize,
    },
    /// Goes to `target` if the relation holds.
    Branch {
        relation: Relation,
        left: Place,
        right: Operand,
        target: usize,
    },
    /// Goes to `target` if the loop repeats.
    Step {
        variable: Place,
        limit: Place,
        step: Operand,
        target: usize,
    },
    For {
        variable: u8,
        limit: Place,
        step: Operand,
    },
    Next {
        variable: Option<u8>,
    },
    /// It is served.
    Do,
    /// Repeats if `until` is 0.
    Loop {
        until: Place,
    },
    Gosub {
        target: usize,
    },
    Return,
    /// The same `line` always leads to the same address.
    Computed {
        line: Place,
        is_call: bool,
    },
    /// The callee's frame starts at the register `offset`.
    Enter {
        offset: u16,
        target: usize,
    },
    Leave {
        result: Place,
    },
    /// Only the VM can run it, and it may go on anywhere.
    Served,
}
