//! The instruction set. docs/image-format.md specifies the same numbers, which never change.
//!
//! An instruction is five bytes: `op a b c d`. In the descriptions, `A` and `B` are the registers
//! that `a` and `b` name. `Y` is register `c` or, if the opcode is odd, the signed constant `c d`.
//! `K` is `a b c d` as one number. Everything is little-endian.

/// Registers 0 to 25 are the variables; temporaries follow.
pub(crate) const VARIABLES: u8 = 26;

/// The size of an instruction.
pub(crate) const WIDTH: usize = 5;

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
    /// An opcode. Those up to `FOR` take two numbers each: the odd one has a constant for `Y`.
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
        /// `A` = element `Y` of array `b`.
        LOAD = 22,
        /// Skips the next instruction unless `B = Y`.
        IF_EQUAL = 24,
        /// Skips the next instruction unless `B <> Y`.
        IF_UNEQUAL = 26,
        /// Skips the next instruction unless `B < Y`.
        IF_LESS = 28,
        /// Skips the next instruction unless `B >= Y`.
        IF_AT_LEAST = 30,
        /// Skips the next instruction unless `B > Y`.
        IF_GREATER = 32,
        /// Skips the next instruction unless `B <= Y`.
        IF_AT_MOST = 34,
        /// Element `Y` of array `b` = `A`.
        STORE = 36,
        /// Opens a loop over `A` with limit `B` and step `Y`, whose body starts at the next instruction.
        FOR = 38,
        /// Steps the loop over `A` (the innermost if `a` is 255), and repeats or closes it.
        NEXT = 40,
        /// Continues at address `K`.
        JUMP = 41,
        /// Calls the subroutine at address `K`.
        GOSUB = 42,
        /// Returns from a subroutine and closes its loops.
        RETURN = 43,
        /// `A` = the number whose bits are the next instruction's `K`.
        CONSTANT = 44,
        /// Holds `K` for the instruction before it.
        OPERAND = 45,
        /// Holds the number with bits `K` for `READ`, and does nothing.
        DATA = 46,
        /// Ends the run. `K` numbers the program whose code stops here.
        END_OF_PROGRAM = 47,
        /// Calls word `c d` with `b` arguments from `A` on, and leaves a result in `A`.
        CALL = 48,
        /// Runs the [`Builtin`] numbered `d`.
        BUILTIN = 49,
        /// Prints the `c d` bytes that follow.
        PRINT_TEXT = 50,
        /// Pushes the `c d` bytes that follow as the text of `A`.
        TEXT = 51,
        /// Heads the `K` bytes of a table of line numbers.
        TABLE = 52,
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
    /// An operation too rare or too slow to need an opcode. `C` is the register that `c` names.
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
        /// `A` = the next `DATA`. The next instruction gives the start of this program.
        READ = 6,
        /// Makes the next `READ` start from the beginning.
        RESTORE = 7,
        /// Waits for a line of input; `A` = its number.
        INPUT = 8,
        /// `A` = a random number from 0 to `B`.
        RAND = 9,
        /// Seeds the random numbers.
        SRAND = 10,
        /// Pushes where line `A` of the table that the next instruction gives starts, as the text of `A`.
        HANDLER = 11,
    }
}

impl Op {
    /// Added to an opcode whose `Y` is a constant.
    pub const WITH_CONSTANT: u8 = 1;

    /// The opcode with `WITH_CONSTANT` taken out.
    #[inline(always)]
    pub const fn operation(self) -> Self {
        if self.0 < Self::NEXT.0 { Self(self.0 & !Self::WITH_CONSTANT) } else { self }
    }

    #[inline(always)]
    pub const fn is_comparison(self) -> bool {
        self.0 >= Self::IF_EQUAL.0 && self.0 < Self::STORE.0
    }

    /// The comparison that holds when this one does not.
    pub const fn opposite(self) -> Self {
        Self(self.0 ^ 2)
    }
}

/// One instruction. The two high bits of its first byte mark where statements and lines start, so
/// that stepping and events need no instructions of their own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Instruction(pub(crate) [u8; WIDTH]);

impl Instruction {
    pub(crate) const STARTS_STATEMENT: u8 = 0x40;
    pub(crate) const STARTS_LINE: u8 = 0x80;
    pub(crate) const OP_BITS: u8 = 0x3f;

    #[inline(always)]
    pub(crate) const fn new(op: Op, a: u8, b: u8, cd: u16) -> Self {
        let [c, d] = cd.to_le_bytes();
        Self([op.0, a, b, c, d])
    }

    #[inline(always)]
    pub(crate) const fn with_k(op: Op, k: u32) -> Self {
        let [a, b, c, d] = k.to_le_bytes();
        Self([op.0, a, b, c, d])
    }

    #[inline(always)]
    pub(crate) const fn op(self) -> Op {
        Op(self.0[0] & Self::OP_BITS)
    }

    #[inline(always)]
    pub(crate) const fn marks(self) -> u8 {
        self.0[0] & !Self::OP_BITS
    }

    #[inline(always)]
    pub(crate) const fn a(self) -> u8 {
        self.0[1]
    }

    #[inline(always)]
    pub(crate) const fn b(self) -> u8 {
        self.0[2]
    }

    #[inline(always)]
    pub(crate) const fn c(self) -> u8 {
        self.0[3]
    }

    #[inline(always)]
    pub(crate) const fn builtin(self) -> Builtin {
        Builtin(self.0[4])
    }

    #[inline(always)]
    pub(crate) const fn cd(self) -> u16 {
        u16::from_le_bytes([self.0[3], self.0[4]])
    }

    #[inline(always)]
    pub(crate) const fn k(self) -> u32 {
        u32::from_le_bytes([self.0[1], self.0[2], self.0[3], self.0[4]])
    }

    #[inline(always)]
    pub(crate) const fn address(self) -> usize {
        self.k() as usize
    }

    /// The address of the instruction after this one, which stands at `address`.
    pub(crate) fn following(self, address: usize) -> usize {
        let payload = match self.op() {
            Op::PRINT_TEXT | Op::TEXT => usize::from(self.cd()),
            Op::TABLE => self.address(),
            _ => 0,
        };
        address.saturating_add(payload).saturating_add(WIDTH)
    }
}
