//! The operations that `BUILTIN` runs.

use super::declare;

declare! {
    /// An operation too rare or too slow to need an opcode. A temporary can have a text besides its number.
    Builtin {
        /// Ends the run.
        END() = 0 => "",
        /// Prints `A`.
        PRINT(A) = 1 => "{A}",
        /// Prints `A` spaces.
        TAB(A) = 2 => "{A}",
        /// Continues at line `A` of the table that the next instruction gives.
        JUMP_COMPUTED(A) = 3 => "{A}",
        /// Calls line `A` of the table that the next instruction gives.
        GOSUB_COMPUTED(A) = 4 => "{A}",
        /// Gives array `b` `A` elements, all 0.
        DIM(A, b) = 5 => "{B}({A})",
        /// `A` = the next `DATA` of program `b`, whose start the next instruction gives.
        READ(A, b) = 6 => "{A}",
        /// Makes the next `READ` of program `b` start from the beginning.
        RESTORE(b) = 7 => "",
        /// Waits for a line of input; `A` = its number. Unless `b` is 1, an unechoed line end is printed.
        INPUT(A, b) = 8 => "{A}",
        /// `A` = a random number from 0 to `B`.
        RAND(A, B) = 9 => "{A}, {B}",
        /// Seeds the random numbers.
        SRAND() = 10 => "",
        /// Pushes where line `A` of the table that the next instruction gives starts, as the text of `A`.
        HANDLER(A) = 11 => "{A}",
        /// Like `INPUT`, with the line as the text of `A`.
        INPUT_TEXT(A, b) = 12,
        /// `A` = the value of its text, as an expression. `b` is ignored.
        EVALUATE(A, b) = 13,
        /// Prints the byte `A`.
        PRINT_BYTE(A) = 14,
        /// `A` = the `b` bytes at address `A` of the memory window; with `b` 0, a byte of the variables.
        PEEK(A, b) = 15,
        /// Writes the register after `A` as `PEEK` reads.
        POKE(A, b) = 16,
        /// Opens a `do` loop, whose body starts at the next instruction.
        DO() = 17,
        /// Repeats the innermost `do` loop if `A` is 0, and else closes it.
        LOOP(A) = 18,
        /// Closes the innermost loop, and continues after its end.
        EXIT() = 19,
        /// Makes errors call line `A` of the table that the next instruction gives.
        TRAP(A) = 20,
        /// `A` = the number of the last trapped error, which becomes 0; with `b` 1, its line.
        LAST_ERROR(A, b) = 21,
        /// Raises the error numbered `A`, unless that is 0.
        RAISE(A) = 22,
        /// Ends a subroutine without going back.
        POP() = 23,
        /// The text of `A` = element `A` of the string array `b`; or, from 26 on, string variable `b - 26`.
        LOAD_TEXT(A, b) = 24,
        /// Writes the text of `A` as `LOAD_TEXT` reads, with the index in `C`.
        STORE_TEXT(A, b, C) = 25,
        /// Like `DIM`, for a string array.
        DIM_TEXT(A, b) = 26,
        /// Like `READ`, for the next `DATA_TEXT`.
        READ_TEXT(A, b) = 27,
        /// Prints the text of `A`.
        PRINT_STRING(A) = 28,
        /// Appends the text of the next register to that of `A`.
        JOIN(A) = 29,
        /// `A` = -1, 0 or 1, as its text sorts before, with or after that of the next register.
        COMPARE(A) = 30,
        /// `A` = where the next register's text starts in its own, from 0, or -1; with `b` 1, the
        /// other way round and from 1.
        FIND(A, b) = 31,
        /// `A` = the length of its text.
        LENGTH(A) = 32,
        /// `A` = the first byte of its text, or 0; with `b` 1, the byte that the next register counts to from 1.
        BYTE(A, b) = 33,
        /// `A` = the number that its text spells in radix `b`, or 0. With `b` 0, a text that starts
        /// with `#` is evaluated.
        VALUE(A, b) = 34,
        /// Keeps as many bytes of the text of `A` as the next register says, from the start.
        LEFT(A) = 35,
        /// The same, from the end.
        RIGHT(A) = 36,
        /// Keeps of the text of `A` the part whose start, counted from `b`, and length are in the next registers.
        MIDDLE(A, b) = 37,
        /// The text of `A` = the byte `A`.
        CHARACTER(A) = 38,
        /// The text of `A` = `A` in radix `b`.
        SPELL(A, b) = 39,
        /// Turns the text of `A` to upper case; with `b` 1, to lower case.
        CASE(A, b) = 40,
        /// In the text of `A`, the byte that `B` counts to from 1 = `C`.
        SET_BYTE(A, B, C) = 41,
        /// `A` = mathematical function `b` of `A`.
        MATHS(A, b) = 42,
        /// `A` = `A` to the power of the next register.
        POWER(A) = 43,
        /// `A` = bit `B` of `A`.
        BIT(A, B) = 44,
        /// Bit `B` of `A` = whether `C` is above 0.
        SET_BIT(A, B, C) = 45,
        /// `A` = variable `b + A`, where `A` is below 10.
        LOAD_VARIABLE(A, b) = 46,
        /// Variable `b + A` = `C`.
        STORE_VARIABLE(A, b, C) = 47,
        /// Prints spaces up to the next multiple of ten columns.
        NEXT_COLUMN() = 48,
        /// Clears the variables, the loops and the host's outputs.
        CLEAR() = 49,
        /// Pushes `A` on the script's stack.
        PUSH_NUMBER(A) = 50,
        /// `A` = the number that is popped from it.
        POP_NUMBER(A) = 51,
        /// Like `FOR`, over element `A` of array `b`, with the limit and the step in the next registers.
        FOR_ELEMENT(A, b) = 52,
        /// Like `NEXT`, for the loop over element `A` of array `b`.
        NEXT_ELEMENT(A, b) = 53,
        /// `A` = how many bytes a string variable holds.
        LONGEST_STRING(A) = 54,
        /// `A` = how many subroutines are open.
        OPEN_CALLS(A) = 55,
        /// Ends subroutines, without going back, until `A` are open.
        UNWIND(A) = 56,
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
    Exponential,
    Floor,
    Truncate,
}

impl Maths {
    /// By its number in code with frames.
    #[inline]
    pub(crate) fn framed(code: u8) -> Option<Self> {
        let (code, further) = (usize::from(code), [Self::Exponential, Self::Floor, Self::Truncate]);
        Self::ALL.get(code).or_else(|| further.get(code - Self::ALL.len())).copied()
    }

    /// Those that flat code has.
    pub const ALL: [Self; 8] = {
        use Maths::*;
        [Sine, Cosine, Tangent, Arctangent, NaturalLogarithm, DecimalLogarithm, SquareRoot, Round]
    };
}
