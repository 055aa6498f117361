//! What the shared parser, the shell and the formatter ask a dialect. Each field decides one thing.

use crate::error::ErrorKind;

pub(crate) struct Grammar {
    /// Whether its code has frames, and so comes from the other front end. The parser then asks nothing.
    pub has_frames: bool,

    /// Whether lines run in the order of their numbers, and a later one replaces an earlier.
    pub sorts_lines: bool,
    /// Whether words are in lower case and variables in upper case.
    pub minds_case: bool,
    /// Whether a letter and `$` name a string.
    pub dollar_ends_names: bool,
    /// The radix of a literal that starts with a plain 0.
    pub radix_of_zero: u8,
    /// The largest literal with decimals, if that is less than the number type holds.
    pub largest_decimal: Option<i32>,
    /// Whether `<<` and `>>` shift.
    pub has_shift_symbols: bool,
    /// Whether a point after a variable selects one of its bits.
    pub point_selects_bit: bool,

    /// The levels of `* /`, of `+ -` and of the bit operators. A higher one binds tighter, up to `TIGHTEST`.
    pub levels: [u8; 3],
    /// The level of the dialect's own operators, if it has any.
    pub own_level: Option<u8>,
    /// What a comparison gives if it holds, where it is an operator on the level of `+`. With `None` it is
    /// only a condition, and `and` and `or` can join such conditions.
    pub truth: Option<f32>,
    /// Whether a condition must compare. If not, a number alone is one, and holds unless it is 0.
    pub needs_comparison: bool,
    /// Whether a string in quotes stands for its first byte where a number is wanted.
    pub letter_is_number: bool,
    /// Whether `+` joins strings.
    pub plus_joins_strings: bool,
    /// Whether an index after a string variable selects an element of an array. If not, it selects a byte.
    pub has_string_arrays: bool,

    /// Whether an array element can be the variable of a `for`.
    pub has_element_loops: bool,
    /// Whether `:` stands between the items of `print`, in place of `;`, and so separates no statements.
    pub colon_joins_items: bool,
    /// Whether a comma in `print` moves to the next tenth column. If not, it writes a space.
    pub comma_tabulates: bool,
    /// Whether a missing `)`, `=`, line number or loop limit has its own error, in place of a syntax error.
    pub names_what_is_missing: bool,

    /// Whether the formatter writes keywords in capitals.
    pub writes_capitals: bool,
    /// Whether it puts a blank before a colon too.
    pub pads_colons: bool,

    /// Whether the shell leaves `clear` to the dialect's statement of that name.
    pub has_own_clear: bool,
    /// Whether the shell's `new` asks before it erases.
    pub new_asks: bool,
    /// Whether the shell reports a break as an error, with its number.
    pub break_is_error: bool,
    /// What `return` at the prompt gives while no subroutine is open.
    pub stray_return: ErrorKind,
}

impl Grammar {
    pub const TIGHTEST: u8 = 3;

    /// What a dialect starts from.
    pub const USUAL: Self = Self {
        has_frames: false,
        sorts_lines: false,
        minds_case: false,
        dollar_ends_names: true,
        radix_of_zero: 10,
        largest_decimal: None,
        has_shift_symbols: false,
        point_selects_bit: false,
        levels: [Self::TIGHTEST, 2, 1],
        own_level: None,
        truth: None,
        needs_comparison: false,
        letter_is_number: false,
        plus_joins_strings: true,
        has_string_arrays: true,
        has_element_loops: true,
        colon_joins_items: false,
        comma_tabulates: false,
        names_what_is_missing: false,
        writes_capitals: false,
        pads_colons: true,
        has_own_clear: false,
        new_asks: false,
        break_is_error: false,
        stray_return: ErrorKind::ReturnWithoutGosub,
    };

    pub fn comparison_is_number(&self) -> bool {
        self.truth.is_some()
    }
}
