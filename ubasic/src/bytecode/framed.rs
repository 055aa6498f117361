//! The instructions of code with frames, which is image format 2.
//!
//! A register is a slot of the running procedure's frame. It holds a number, or the handle of a string or an array.

use super::{Instruction, Op, WIDTH, declare};
use crate::feature::{Feature, Gated, gated};

/// Registers 0 and 1 of a frame hold where to return to, and the caller's frame. The arguments follow.
pub(crate) const LINKS: u8 = 2;

/// The main program has no links. While this register of its frame is not 0, an engine's code stops at its checkpoints.
#[cfg(feature = "alloc")]
pub(crate) const WATCHED: u8 = 1;

/// An array has at most this many.
pub(crate) const DIMENSIONS: usize = 4;

/// The slots that a string or an array takes besides its content.
pub(crate) const BLOCK_OVERHEAD: usize = 4;

/// What an image allows for an array of one dimension, with a slot for the elements that do not fill their last.
pub(crate) const LIST_OVERHEAD: usize = BLOCK_OVERHEAD + 2;

/// The slots that an image allows for the VM's own accounts.
pub(crate) const ACCOUNTS: usize = 10;

/// The bytes that a handler of the threaded loop may look at: its instruction, two operands, and the opcode after them. An
/// image's table of `try`s and its checksum see to it that they are there.
#[cfg(any(threaded_dispatch, backends))]
pub(crate) const LOOK_AHEAD: usize = 3 * WIDTH + 1;

/// Where the run starts. The rest of an image's header comes before it.
pub(crate) const FIRST_ADDRESS: usize = 16;

/// In the table of `try`s: the errors go where those of the open `gosub` go, or else where those of the call go.
pub(crate) const CATCH_OUTSIDE: usize = 0;
/// The same, but without a `gosub` they stop the run, whatever it has interrupted.
pub(crate) const CATCH_NOTHING: usize = 1;

/// What the VM must know of such code before it starts.
#[derive(Clone, Copy)]
pub struct Layout {
    /// How many slots lie below the main program's frame.
    pub(crate) globals: usize,
    /// The most registers of any frame.
    pub(crate) largest_frame: u8,
    pub(crate) catch_table: gated!(usize, "trapping"),
    pub(crate) edition: gated!(Edition, "float"),
}

/// What the instructions mean that have no operand left to tell it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edition {
    /// `REMAINDER` and `WHOLE_DIVIDE` round floats first, and a counter that `STEP` cannot move repeats its loop.
    First,
    Second,
}

impl Edition {
    /// That of code which needs these features.
    pub fn of(features: u32) -> Self {
        if features & Feature::SecondEdition.bit() == 0 { Self::First } else { Self::Second }
    }
}

impl Layout {
    pub(crate) const EMPTY: Self =
        Self { globals: 0, largest_frame: 0, catch_table: Gated::new(0), edition: Gated::new(Edition::Second) };
}

declare! {
    /// An opcode that only code with frames has. It shares the others with flat code.
    FramedOp {
        /// `A = A + Y`. Skips the next instruction if that has passed the limit `B`, or has wrapped.
        STEP(A, B, Y) = 22 => "{A} to {B} step {Y}",
        /// `A` = element `C, D` of the array of numbers `B`.
        LOAD_GRID(A, B, C, D) = 24 => "{A}, {B}({C}, {D})",
        /// The same for the array in global `b`.
        LOAD_GLOBAL_GRID(A, b, C, D) = 25 => "{A}, g{b}({C}, {D})",
        /// Element `C, D` of the array of numbers `B` = `A`.
        STORE_GRID(A, B, C, D) = 26 => "{B}({C}, {D}), {A}",
        /// The same for the array in global `b`.
        STORE_GLOBAL_GRID(A, b, C, D) = 27 => "g{b}({C}, {D}), {A}",
        /// Sets `b` registers from `A` on to 0, which is also the empty string.
        ZERO(A, b) = 28,
        /// Calls the procedure at address `G`, whose frame starts at `A`.
        ENTER(A, G) = 30,
        /// Returns from a procedure, and leaves `A` in the first register of its frame.
        LEAVE(A) = 31,
        /// `A` = the whole part of `B / Y`. Only floats have it.
        WHOLE_DIVIDE(A, B, Y) = 32,
        /// `A` = global `G`.
        GET_GLOBAL(A, G) = 46 => "{A}, g{G}",
        /// Global `G` = `A`.
        SET_GLOBAL(A, G) = 47 => "g{G}, {A}",
        /// Like `CALL`. A letter follows for each argument, and one for the result: `N` number, `S` string, `A` array.
        CALL_MIXED(A, b, cd, letters) = 50 => "{word}, {b} from {A}, {text}",
        /// `A` = the string of the `c d` bytes that follow.
        STRING(A, text) = 55,
        /// `A` = element `Y` of the array of numbers `B`.
        LOAD_ELEMENT(A, B, Y) = 56 => "{A}, {B}({Y})",
        /// The same for the array in global `b`.
        LOAD_GLOBAL(A, b, Y) = 58 => "{A}, g{b}({Y})",
        /// Element `A` of the array of numbers `B` = `Y`.
        STORE_ELEMENT(A, B, Y) = 60 => "{B}({A}), {Y}",
        /// The same for the array in global `b`.
        STORE_GLOBAL(A, b, Y) = 62 => "g{b}({A}), {Y}",
    }
}

declare! {
    /// What `BUILTIN` runs in code with frames.
    FramedBuiltin {
        /// Ends the run.
        END() = 0,
        /// Prints the number `A`; with `b` 2, a whole float with its exact digits.
        PRINT(A, b) = 1,
        /// Prints `A` spaces.
        TAB(A) = 2,
        /// Prints the string `A`.
        PRINT_STRING(A) = 3,
        /// Waits for a line of input; `A` = its number, or else 0. With `b` 1 the line is checked.
        INPUT(A, b, c) = 4,
        /// Waits for a line of input; `A` = that line. With `b` 1, a `try` catches the end of the input.
        INPUT_STRING(A, b) = 5,
        /// `A` = the next datum, as a number; with `b` 1, as a string.
        READ(A, b) = 6,
        /// Makes the next datum the one at the address that the next instruction gives.
        RESTORE() = 7,
        /// `A` = a whole random number from 0 to `B`. With `c` 1, each is as likely as any other.
        RAND(A, B, c) = 8,
        /// `A` = a random number from 0 to below 1.
        RANDOM_FRACTION(A) = 9,
        /// Seeds the random numbers: with `b` 1 by `A`, and else by the host; with `b` 2 only if nothing has yet.
        /// With `c` 1 the seed is mixed.
        SEED(A, b, c) = 10,
        /// Opens a subroutine, which returns past the next instruction.
        OPEN_SUBROUTINE() = 11,
        /// Returns from a subroutine, if this frame has one open.
        CLOSE_SUBROUTINE() = 12,
        /// Ends this frame's subroutines, and its event, without going back.
        DROP_SUBROUTINES() = 13,
        /// `A` = a string that stands for the handler at the address that the next instruction gives.
        HANDLER(A) = 14,
        /// Raises error 52 with the string `A`; with `b` 1, error 12.
        RAISE(A, b) = 15,
        /// `A` = the number of the last error that was caught; with `b` 1, its string.
        LAST_ERROR(A, b) = 16,
        /// Gives the array `A`, or a new one if `A` is 0, `b` dimensions, whose last indices follow `A`. Bit 0 of
        /// `c` is set for strings, and bit 1 to keep the elements.
        DIM(A, b, c) = 17,
        /// Frees the array `A`.
        ERASE(A) = 18,
        /// `A` = the element of the array `A` whose `b` indices follow `A`.
        LOAD_ANY(A, b) = 19,
        /// That element = the register after the indices.
        STORE_ANY(A, b) = 20,
        /// `A` = the last index of the array `B` in dimension `C`, counted from 1.
        LAST_INDEX(A, B, C) = 21,
        /// `A` = `B` to the power of `C`.
        POWER(A, B, C) = 22,
        /// `A` = mathematical function `c` of `B`.
        MATHS(A, B, c) = 23,
        /// `A` = the strings `B` and `C`, joined.
        JOIN(A, B, C) = 24,
        /// Appends the string `B` to `A`. If `APPEND` has made `A`, it may change it in place.
        APPEND(A, B) = 25,
        /// `A` = the string `B`, which `APPEND` then leaves as it is.
        SHARE(A, B) = 26,
        /// `A` = -1, 0 or 1, as the string `B` sorts before, with or after `C`.
        COMPARE(A, B, C) = 27,
        /// `A` = the length of the string `B`.
        LENGTH(A, B) = 28,
        /// `A` = the first byte of the string `B`.
        FIRST_BYTE(A, B) = 29,
        /// `A` = the number that the string `B` starts with, or 0. With `c` 1, a float takes hexadecimal and binary
        /// digits as the 64 bits of an integer, which must fit it exactly.
        VALUE(A, B, c) = 30,
        /// `A` = where the string `C` starts in `B`, from position `A` on; or 0.
        FIND(A, B, C) = 31,
        /// `A` = the first `C` bytes of the string `B`.
        LEFT(A, B, C) = 32,
        /// `A` = the last `C` bytes of the string `B`.
        RIGHT(A, B, C) = 33,
        /// `A` = the string `B` from position `C` on.
        REST(A, B, C) = 34,
        /// `A` = the first `A` bytes of that.
        MIDDLE(A, B, C) = 35,
        /// `A` = the string `B` without white space at its ends.
        TRIM(A, B) = 36,
        /// `A` = the string `B` in upper case; with `c` 1, in lower case.
        CASE(A, B, c) = 37,
        /// `A` = the string of the byte `B`.
        CHARACTER(A, B) = 38,
        /// `A` = the number `B` as a string; with `c` 1, in hexadecimal; with `c` 2, as `PRINT` has it.
        SPELL(A, B, c) = 39,
    }
}

/// The opcodes that mean the same as in flat code.
#[cfg(feature = "tools")]
pub(crate) const SHARED: [core::ops::RangeInclusive<u8>; 5] = [
    Op::MOVE.0..=Op::SHIFT_RIGHT.0,
    Op::JUMP.0..=Op::JUMP.0,
    Op::IF_LESS.0..=Op::IF_AT_LEAST.0,
    Op::CONSTANT.0..=Op::OPERAND.0,
    Op::CALL.0..=Op::PRINT_TEXT.0,
];

impl FramedOp {
    /// The bit of an element's opcode that says that the array is in a global; for a grid, half of it.
    pub const OF_GLOBAL: u8 = 2;
    /// The same for storing.
    pub const STORES: u8 = 4;
    /// The `a` of a `STRING` among the data that is followed by the number it stands for.
    pub const WITH_NUMBER: u8 = 1;

    pub const fn op(self) -> Op {
        Op(self.0)
    }
}

impl FramedBuiltin {
    /// The bits of `c` in `DIM`.
    pub const OF_STRINGS: u8 = 1;
    pub const PRESERVING: u8 = 2;
    /// The `b` of `PRINT`, and the `c` of `SPELL`.
    pub const HEXADECIMAL: u8 = 1;
    pub const ALL_DIGITS: u8 = 2;
    /// The `b` of both inputs.
    pub const CHECKED: u8 = 1;
    /// The `c` of `RAND`.
    pub const EVEN: u8 = 1;
    /// The `b` and the `c` of `SEED`.
    pub const FIRST_SEED: u8 = 2;
    pub const MIXED: u8 = 1;
    /// The `b` of an engine's `HANDLER`, whose operand is the key of a sub's name.
    #[cfg(engine)]
    pub const BY_NAME: u8 = 1;
    /// The `c` of `VALUE`.
    pub const AS_BITS: u8 = 1;
}

/// The letters after `CALL_MIXED`.
pub(crate) mod letter {
    pub const NUMBER: u8 = b'N';
    pub const STRING: u8 = b'S';
    pub const ARRAY: u8 = b'A';
}

impl Instruction {
    pub(crate) const fn framed_op(self) -> FramedOp {
        FramedOp(self.op().0)
    }

    pub(crate) const fn framed_builtin(self) -> FramedBuiltin {
        FramedBuiltin(self.d())
    }

    pub(crate) const fn d(self) -> u8 {
        (self.cd >> 8) as u8
    }

    /// `c d b` as one number.
    pub(crate) const fn g(self) -> usize {
        ((self.b as u32) << 16 | self.cd as u32) as usize
    }

    pub(crate) fn is_for_arrays(self) -> bool {
        let op = self.op().0;
        (FramedOp::LOAD_GRID.0..FramedOp::ZERO.0).contains(&op)
            || op >= FramedOp::LOAD_ELEMENT.0
            || op == Op::BUILTIN.0 && (FramedBuiltin::DIM.0..=FramedBuiltin::LAST_INDEX.0).contains(&self.d())
    }

    pub(crate) fn ends_framed_run(self) -> bool {
        self.op() == Op::BUILTIN && self.framed_builtin() == FramedBuiltin::END
    }

    /// An `END` at which an engine goes on. It stands before the first value of the variable in `slot`.
    #[cfg(feature = "alloc")]
    pub(crate) fn checkpoint(slot: usize) -> Self {
        let [a, b, c, _] = (slot as u32).wrapping_add(1).to_le_bytes();
        Self { head: Op::BUILTIN.0, a, b, cd: u16::from_le_bytes([c, FramedBuiltin::END.0]) }
    }

    /// The slot of a checkpoint.
    #[cfg(engine)]
    pub(crate) fn checked_slot(self) -> Option<usize> {
        (u32::from_le_bytes([self.a, self.b, self.c(), 0]) as usize).checked_sub(1).filter(|_| self.ends_framed_run())
    }

    /// Like [`following`](Self::following), in code with frames.
    pub(crate) fn following_framed(self, address: usize) -> usize {
        let payload = match self.framed_op() {
            FramedOp::CALL_MIXED => usize::from(self.b) + 1,
            op if op == FramedOp::STRING || op.op() == Op::PRINT_TEXT => usize::from(self.cd),
            _ => 0,
        };
        address.wrapping_add(WIDTH).wrapping_add(payload)
    }
}
