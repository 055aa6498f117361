//! The opcodes.

use super::declare;

declare! {
    /// An opcode. Those with a `Y` take two numbers each: the odd one has a constant for `Y`.
    Op {
        /// `A = Y`.
        MOVE(A, Y) = 0,
        /// `A = B + Y`.
        ADD(A, B, Y) = 2,
        /// `A = B - Y`.
        SUBTRACT(A, B, Y) = 4,
        /// `A = B * Y`.
        MULTIPLY(A, B, Y) = 6,
        /// `A = B / Y`.
        DIVIDE(A, B, Y) = 8,
        /// `A` = the remainder of `B / Y`.
        REMAINDER(A, B, Y) = 10,
        /// `A` = the bits set in both `B` and `Y`.
        AND(A, B, Y) = 12,
        /// `A` = the bits set in `B` or `Y`.
        OR(A, B, Y) = 14,
        /// `A` = the bits in which `B` and `Y` differ.
        XOR(A, B, Y) = 16,
        /// `A` = `B` shifted left by `Y` bits.
        SHIFT_LEFT(A, B, Y) = 18,
        /// `A` = `B` shifted right by `Y` bits.
        SHIFT_RIGHT(A, B, Y) = 20,
        /// `A` = element `Y` of array `b`. If `Y` is a register, the signed `d` is added to the index.
        LOAD(A, b, Y, d) = 22 => "{A}, {B}({Y}{d})",
        /// Element `A` of array `b` = `Y`. If `Y` is a register, the signed `d` is added to the index.
        STORE(A, b, Y, d) = 24 => "{B}({A}{d}), {Y}",
        /// Opens a loop over `A` with limit `B` and step `Y`, whose body starts at the next instruction.
        FOR(A, B, Y) = 26 => "{A} to {B} step {Y}",
        /// Steps the loop over `A` (the innermost if `a` is 255), and repeats or closes it.
        NEXT(A) = 28 => "{loop}",
        /// Continues at address `K`.
        JUMP(K) = 29,
        /// Calls the subroutine at address `K`.
        GOSUB(K) = 30,
        /// Returns from a subroutine and closes its loops.
        RETURN() = 31,
        /// Skips the next instruction unless `B < Y`.
        IF_LESS(B, Y) = 34,
        /// Skips the next instruction unless `B = Y`.
        IF_EQUAL(B, Y) = 36,
        /// Skips the next instruction unless `B <= Y`.
        IF_AT_MOST(B, Y) = 38,
        /// Skips the next instruction unless `B > Y`.
        IF_GREATER(B, Y) = 40,
        /// Skips the next instruction unless `B <> Y`.
        IF_UNEQUAL(B, Y) = 42,
        /// Skips the next instruction unless `B >= Y`.
        IF_AT_LEAST(B, Y) = 44,
        /// `A` = the number whose bits are the next instruction's `K`.
        CONSTANT(A) = 48,
        /// Holds `K` for the instruction before it.
        OPERAND(K) = 49,
        /// Holds the number with bits `K` for `READ`, and does nothing.
        DATA(K) = 50 => "{number}",
        /// Ends the run. `K` numbers the program whose code stops here.
        END_OF_PROGRAM(K) = 51 => "",
        /// Calls word `c d` with `b` arguments from `A` on, and leaves a result in `A`.
        CALL(A, b, cd) = 52 => "{word}, {b} from {A}",
        /// Runs the builtin numbered `d`.
        BUILTIN(d) = 53,
        /// Prints the `c d` bytes that follow.
        PRINT_TEXT(text) = 54,
        /// Pushes the `c d` bytes that follow as the text of `A`.
        TEXT(A, text) = 55,
        /// Heads the `K` bytes of a table of line numbers.
        TABLE(table) = 56,
        /// Holds the `c d` bytes that follow for `READ_TEXT`, and does nothing.
        DATA_TEXT(text) = 57,
        /// Continues at line `K`. Linking replaces it by `JUMP`.
        JUMP_LINE(K) = 60,
        /// Calls the subroutine at line `K`. Linking replaces it by `GOSUB`.
        GOSUB_LINE(K) = 61,
        /// Calls program `K`. Linking replaces it by `GOSUB`.
        GOSUB_PROGRAM(K) = 62,
        /// Linking replaces it by an `OPERAND` with the address of this program's `TABLE`.
        TABLE_ADDRESS() = 63 => "{K}",
    }
}

impl Op {
    /// Added to an opcode whose `Y` is a constant.
    pub const WITH_CONSTANT: u8 = 1;

    /// The bits of a comparison's opcode that say for which outcomes it holds.
    pub const IF_BELOW: u8 = 2;
    pub const IF_SAME: u8 = 4;
    pub const IF_ABOVE: u8 = 8;

    /// The opcode with `WITH_CONSTANT` taken out.
    pub const fn operation(self) -> Self {
        if self.0 < Self::NEXT.0 || self.is_comparison() { Self(self.0 & !Self::WITH_CONSTANT) } else { self }
    }

    pub const fn is_comparison(self) -> bool {
        self.0 & 0xf0 == 0x20
    }

    /// The comparison that holds when this one does not.
    pub const fn opposite(self) -> Self {
        Self(self.0 ^ (Self::IF_BELOW | Self::IF_SAME | Self::IF_ABOVE))
    }
}
