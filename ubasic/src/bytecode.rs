//! The instruction set. docs/image-format.md specifies the same numbers, which never change.
//!
//! An instruction is five bytes: `op a b c d`. In the descriptions, `A` and `B` are the registers
//! that `a` and `b` name. `Y` is register `c` or, if the opcode is odd, the signed constant `c d`.
//! `K` is `c d a b` as one number. Everything is little-endian.

use crate::{feature::SMALL_CHIP, memory::span};

/// Registers 0 to 25 are the variables; temporaries follow.
pub(crate) const VARIABLES: u8 = 26;

/// The size of an instruction.
pub(crate) const WIDTH: usize = 5;

/// Stands in place of the variable in the frame of a `do` loop.
pub(crate) const DO_LOOP: u8 = 0xfe;

/// Plus the array, stands in place of the variable in the frame of a loop over an element.
pub(crate) const ELEMENT_LOOP: u8 = 0x80;

/// Stands in place of the variable of a bare `next`.
pub(crate) const ANY_VARIABLE: u8 = 0xff;

macro_rules! declare {
    ($(#[$type_doc:meta])* $type:ident { $($(#[$doc:meta])* $name:ident = $code:literal,)* }) => {
        $(#[$type_doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub(crate) struct $type(pub u8);

        impl $type {
            $($(#[$doc])* pub const $name: Self = Self($code);)*

            #[cfg(feature = "tools")]
            pub fn name(self) -> Option<&'static str> {
                match self { $(Self::$name => Some(stringify!($name)),)* _ => None }
            }
        }
    };
}

declare! {
    /// An opcode. Those with a `Y` take two numbers each: the odd one has a constant for `Y`.
    Op {
        /// `A = Y`.
        MOVE = 0,
        /// `A = B + Y`.
        ADD = 2,
        /// `A = B - Y`.
        SUBTRACT = 4,
        /// `A = B * Y`.
        MULTIPLY = 6,
        /// `A = B / Y`.
        DIVIDE = 8,
        /// `A` = the remainder of `B / Y`.
        REMAINDER = 10,
        /// `A` = the bits set in both `B` and `Y`.
        AND = 12,
        /// `A` = the bits set in `B` or `Y`.
        OR = 14,
        /// `A` = the bits in which `B` and `Y` differ.
        XOR = 16,
        /// `A` = `B` shifted left by `Y` bits.
        SHIFT_LEFT = 18,
        /// `A` = `B` shifted right by `Y` bits.
        SHIFT_RIGHT = 20,
        /// `A` = element `Y` of array `b`. If `Y` is a register, the signed `d` is added to the index.
        LOAD = 22,
        /// Element `A` of array `b` = `Y`. If `Y` is a register, the signed `d` is added to the index.
        STORE = 24,
        /// Opens a loop over `A` with limit `B` and step `Y`, whose body starts at the next instruction.
        FOR = 26,
        /// Steps the loop over `A` (the innermost if `a` is 255), and repeats or closes it.
        NEXT = 28,
        /// Continues at address `K`.
        JUMP = 29,
        /// Calls the subroutine at address `K`.
        GOSUB = 30,
        /// Returns from a subroutine and closes its loops.
        RETURN = 31,
        /// Skips the next instruction unless `B < Y`.
        IF_LESS = 34,
        /// Skips the next instruction unless `B = Y`.
        IF_EQUAL = 36,
        /// Skips the next instruction unless `B <= Y`.
        IF_AT_MOST = 38,
        /// Skips the next instruction unless `B > Y`.
        IF_GREATER = 40,
        /// Skips the next instruction unless `B <> Y`.
        IF_UNEQUAL = 42,
        /// Skips the next instruction unless `B >= Y`.
        IF_AT_LEAST = 44,
        /// `A` = the number whose bits are the next instruction's `K`.
        CONSTANT = 48,
        /// Holds `K` for the instruction before it.
        OPERAND = 49,
        /// Holds the number with bits `K` for `READ`, and does nothing.
        DATA = 50,
        /// Ends the run. `K` numbers the program whose code stops here.
        END_OF_PROGRAM = 51,
        /// Calls word `c d` with `b` arguments from `A` on, and leaves a result in `A`.
        CALL = 52,
        /// Runs the [`Builtin`] numbered `d`.
        BUILTIN = 53,
        /// Prints the `c d` bytes that follow.
        PRINT_TEXT = 54,
        /// Pushes the `c d` bytes that follow as the text of `A`.
        TEXT = 55,
        /// Heads the `K` bytes of a table of line numbers.
        TABLE = 56,
        /// Holds the `c d` bytes that follow for `READ_TEXT`, and does nothing.
        DATA_TEXT = 57,
        /// Continues at line `K`. Linking replaces it by `JUMP`.
        JUMP_LINE = 60,
        /// Calls the subroutine at line `K`. Linking replaces it by `GOSUB`.
        GOSUB_LINE = 61,
        /// Calls program `K`. Linking replaces it by `GOSUB`.
        GOSUB_PROGRAM = 62,
        /// Linking replaces it by an `OPERAND` with the address of this program's `TABLE`.
        TABLE_ADDRESS = 63,
    }
}

declare! {
    /// An operation too rare or too slow to need an opcode. A temporary can have a text besides its number.
    Builtin {
        /// Ends the run.
        END = 0,
        /// Prints `A`.
        PRINT = 1,
        /// Prints `A` spaces.
        TAB = 2,
        /// Continues at line `A` of the table that the next instruction gives.
        JUMP_COMPUTED = 3,
        /// Calls line `A` of the table that the next instruction gives.
        GOSUB_COMPUTED = 4,
        /// Gives array `b` `A` elements, all 0.
        DIM = 5,
        /// `A` = the next `DATA` of program `b`, whose start the next instruction gives.
        READ = 6,
        /// Makes the next `READ` of program `b` start from the beginning.
        RESTORE = 7,
        /// Waits for a line of input; `A` = its number. Unless `b` is 1, an unechoed line end is printed.
        INPUT = 8,
        /// `A` = a random number from 0 to `B`.
        RAND = 9,
        /// Seeds the random numbers.
        SRAND = 10,
        /// Pushes where line `A` of the table that the next instruction gives starts, as the text of `A`.
        HANDLER = 11,
        /// Like `INPUT`, with the line as the text of `A`.
        INPUT_TEXT = 12,
        /// `A` = the value of its text, as an expression.
        EVALUATE = 13,
        /// Prints the byte `A`.
        PRINT_BYTE = 14,
        /// `A` = the `b` bytes at address `A` of the memory window; with `b` 0, a byte of the variables.
        PEEK = 15,
        /// Writes the register after `A` as `PEEK` reads.
        POKE = 16,
        /// Opens a `do` loop, whose body starts at the next instruction.
        DO = 17,
        /// Repeats the innermost `do` loop if `A` is 0, and else closes it.
        LOOP = 18,
        /// Closes the innermost loop, and continues after its end.
        EXIT = 19,
        /// Makes errors call line `A` of the table that the next instruction gives.
        TRAP = 20,
        /// `A` = the number of the last trapped error, which becomes 0; with `b` 1, its line.
        LAST_ERROR = 21,
        /// Raises the error numbered `A`, unless that is 0.
        RAISE = 22,
        /// Ends a subroutine without going back.
        POP = 23,
        /// The text of `A` = element `A` of the string array `b`; or, from 26 on, string variable `b - 26`.
        LOAD_TEXT = 24,
        /// Writes the text of `A` as `LOAD_TEXT` reads, with the index in the register that `c` names.
        STORE_TEXT = 25,
        /// Like `DIM`, for a string array.
        DIM_TEXT = 26,
        /// Like `READ`, for the next `DATA_TEXT`.
        READ_TEXT = 27,
        /// Prints the text of `A`.
        PRINT_STRING = 28,
        /// Appends the text of the next register to that of `A`.
        JOIN = 29,
        /// `A` = -1, 0 or 1, as its text sorts before, with or after that of the next register.
        COMPARE = 30,
        /// `A` = where the next register's text starts in its own, from 0, or -1; with `b` 1, the
        /// other way round and from 1.
        FIND = 31,
        /// `A` = the length of its text.
        LENGTH = 32,
        /// `A` = the first byte of its text, or 0; with `b` 1, the byte that the next register counts to from 1.
        BYTE = 33,
        /// `A` = the number that its text spells in radix `b`, or 0. With `b` 0, a text that starts
        /// with `#` is evaluated.
        VALUE = 34,
        /// Keeps as many bytes of the text of `A` as the next register says, from the start.
        LEFT = 35,
        /// The same, from the end.
        RIGHT = 36,
        /// Keeps of the text of `A` the part whose start, counted from `b`, and length are in the next registers.
        MIDDLE = 37,
        /// The text of `A` = the byte `A`.
        CHARACTER = 38,
        /// The text of `A` = `A` in radix `b`.
        SPELL = 39,
        /// Turns the text of `A` to upper case; with `b` 1, to lower case.
        CASE = 40,
        /// In the text of `A`, the byte that `B` counts to from 1 = the register that `c` names.
        SET_BYTE = 41,
        /// `A` = the [`Maths`] function `b` of `A`.
        MATHS = 42,
        /// `A` = `A` to the power of the next register.
        POWER = 43,
        /// `A` = bit `B` of `A`.
        BIT = 44,
        /// Bit `B` of `A` = whether the register that `c` names is above 0.
        SET_BIT = 45,
        /// `A` = variable `b + A`, where `A` is below 10.
        LOAD_VARIABLE = 46,
        /// Variable `b + A` = the register that `c` names.
        STORE_VARIABLE = 47,
        /// Prints spaces up to the next multiple of ten columns.
        NEXT_COLUMN = 48,
        /// Clears the variables, the loops and the host's outputs.
        CLEAR = 49,
        /// Pushes `A` on the script's stack.
        PUSH_NUMBER = 50,
        /// `A` = the number that is popped from it.
        POP_NUMBER = 51,
        /// Like `FOR`, over element `A` of array `b`, with the limit and the step in the next registers.
        FOR_ELEMENT = 52,
        /// Like `NEXT`, for the loop over element `A` of array `b`.
        NEXT_ELEMENT = 53,
        /// `A` = how many bytes a string variable holds.
        LONGEST_STRING = 54,
        /// `A` = how many subroutines are open.
        OPEN_CALLS = 55,
        /// Ends subroutines, without going back, until `A` are open.
        UNWIND = 56,
    }
}

/// The functions of `MATHS`, by their `b`.
#[derive(Clone, Copy)]
pub enum Maths {
    Sine,
    Cosine,
    Tangent,
    Arctangent,
    NaturalLogarithm,
    DecimalLogarithm,
    SquareRoot,
    Round,
}

impl Maths {
    pub const ALL: [Self; 8] = {
        use Maths::*;
        [Sine, Cosine, Tangent, Arctangent, NaturalLogarithm, DecimalLogarithm, SquareRoot, Round]
    };
}

impl Op {
    /// Added to an opcode whose `Y` is a constant.
    pub const WITH_CONSTANT: u8 = 1;

    /// The bits of a comparison's opcode that say for which outcomes it holds.
    pub const IF_BELOW: u8 = 2;
    pub const IF_SAME: u8 = 4;
    pub const IF_ABOVE: u8 = 8;

    /// The opcode with `WITH_CONSTANT` taken out.
    #[inline(always)]
    pub const fn operation(self) -> Self {
        if self.0 < Self::NEXT.0 || self.is_comparison() { Self(self.0 & !Self::WITH_CONSTANT) } else { self }
    }

    #[inline(always)]
    pub const fn is_comparison(self) -> bool {
        self.0 & 0xf0 == 0x20
    }

    /// The comparison that holds when this one does not.
    #[inline(always)]
    pub const fn opposite(self) -> Self {
        Self(self.0 ^ (Self::IF_BELOW | Self::IF_SAME | Self::IF_ABOVE))
    }
}

/// One instruction. The two high bits of its first byte mark where statements and lines start, so
/// that stepping and events need no instructions of their own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Instruction {
    /// The opcode and the marks.
    pub(crate) head: u8,
    pub(crate) a: u8,
    pub(crate) b: u8,
    pub(crate) cd: u16,
}

impl Instruction {
    pub(crate) const STARTS_STATEMENT: u8 = 0x40;
    pub(crate) const STARTS_LINE: u8 = 0x80;
    const OP_BITS: u8 = 0x3f;

    #[inline(always)]
    pub(crate) const fn with_k(op: Op, k: u32) -> Self {
        let [a, b] = ((k >> 16) as u16).to_le_bytes();
        Self { head: op.0, a, b, cd: k as u16 }
    }

    #[inline(always)]
    pub(crate) const fn from_bytes(bytes: &[u8; WIDTH]) -> Self {
        let [head, a, b, cd @ ..] = bytes;
        Self { head: *head, a: *a, b: *b, cd: u16::from_le_bytes(*cd) }
    }

    /// The instruction at `address`, if all of it is in `code`.
    #[inline(always)]
    pub(crate) fn at(code: &[u8], address: usize) -> Option<Self> {
        let bytes = match SMALL_CHIP {
            // The subtraction moves out of a loop, and leaves one comparison there.
            true if address > code.len().checked_sub(WIDTH)? => return None,
            true => code.get(address..)?,
            false => code.get(span(address, WIDTH))?,
        };
        bytes.first_chunk().map(Self::from_bytes)
    }

    #[cfg(threaded_dispatch)]
    #[inline(always)]
    pub(crate) const fn with_operands(op: Op, operands: u32) -> Self {
        Self { head: op.0, a: operands as u8, b: (operands >> 8) as u8, cd: (operands >> 16) as u16 }
    }

    /// `a b c d` as one number.
    #[cfg(threaded_dispatch)]
    #[inline(always)]
    pub(crate) const fn operands(self) -> u32 {
        self.a as u32 | (self.b as u32) << 8 | (self.cd as u32) << 16
    }

    #[inline(always)]
    pub(crate) const fn write(self, bytes: &mut [u8; WIDTH]) {
        let [head, a, b, cd @ ..] = bytes;
        (*head, *a, *b, *cd) = (self.head, self.a, self.b, self.cd.to_le_bytes());
    }

    /// Another opcode and `K`, with the same marks.
    #[inline(always)]
    pub(crate) const fn replaced(self, op: Op, k: usize) -> Self {
        Self::with_k(Op(op.0 | self.marks()), k as u32)
    }

    #[inline(always)]
    pub(crate) const fn op(self) -> Op {
        Op(self.head & Self::OP_BITS)
    }

    #[inline(always)]
    pub(crate) const fn marks(self) -> u8 {
        self.head & !Self::OP_BITS
    }

    #[inline(always)]
    pub(crate) const fn c(self) -> u8 {
        self.cd as u8
    }

    #[inline(always)]
    pub(crate) const fn offset(self) -> i8 {
        (self.cd >> 8) as i8
    }

    #[inline(always)]
    pub(crate) const fn builtin(self) -> Builtin {
        Builtin((self.cd >> 8) as u8)
    }

    #[inline(always)]
    pub(crate) const fn k(self) -> u32 {
        (u16::from_le_bytes([self.a, self.b]) as u32) << 16 | self.cd as u32
    }

    #[inline(always)]
    pub(crate) const fn address(self) -> usize {
        self.k() as usize
    }

    #[inline(always)]
    pub(crate) fn is_builtin(self, builtin: Builtin) -> bool {
        self.op() == Op::BUILTIN && self.builtin() == builtin
    }

    pub(crate) fn opens_loop(self) -> bool {
        self.op().operation() == Op::FOR || self.is_builtin(Builtin::DO) || self.is_builtin(Builtin::FOR_ELEMENT)
    }

    pub(crate) fn ends_loop(self) -> bool {
        self.op() == Op::NEXT || self.is_builtin(Builtin::LOOP) || self.is_builtin(Builtin::NEXT_ELEMENT)
    }

    /// The address of the instruction after this one, which stands at `address`.
    #[inline(always)]
    pub(crate) fn following(self, address: usize) -> usize {
        let payload = match self.op() {
            Op::PRINT_TEXT | Op::TEXT => usize::from(self.cd),
            Op::DATA_TEXT if cfg!(feature = "strings") => usize::from(self.cd),
            Op::TABLE => self.address(),
            _ => 0,
        };
        // A forged length must not lead backwards.
        address.wrapping_add(WIDTH).wrapping_add(payload & isize::MAX.cast_unsigned())
    }
}
