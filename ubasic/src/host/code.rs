//! The bytes of a descriptor, which stand for the kinds of words and the types of their values.

use crate::number::NumberKind;

/// Set in a descriptor's first byte, it makes the word one that nothing sees. An enum that derives both conversions
/// registers its constants twice, as neither derive can know of the other, and one set is void.
pub const VOID: u8 = 0x80;

pub const FUNCTION: u8 = b'F';
/// A statement whose arguments stand between commas.
pub const PROCEDURE: u8 = b'P';
/// A statement whose pattern also holds keywords and symbols.
pub const SYNTAX: u8 = b'T';
pub const READ_ONLY: u8 = b'R';
pub const WRITE_ONLY: u8 = b'W';
pub const READ_WRITE: u8 = b'V';

pub const NOTHING: u8 = b'-';
pub const NUMBER: u8 = b'N';
pub const TEXT: u8 = b'S';
pub const LETTER: u8 = b'C';
pub const LINE: u8 = b'L';
pub const VARIABLE: u8 = b'V';
/// A number or a string, as a parameter or a result.
pub const EITHER: u8 = b'E';
/// The variable that takes the statement's result.
pub const RECEIVER: u8 = b'R';

/// The parameters from here on may be left out.
pub const OPTIONAL: u8 = b'?';
/// The parameter before this may be repeated.
pub const REPEATED: u8 = b'*';
/// In a statement's syntax, what stands between this and `GROUP_END` may be left out.
pub const GROUP: u8 = b'{';
pub const GROUP_END: u8 = b'}';

/// `H` for arrays of `i16`, `I` for `i32`, `J` for `f32`, `K` for `i64` and `D` for `f64`.
pub const fn array_of(element: NumberKind) -> u8 {
    if matches!(element, NumberKind::F64) { b'D' } else { b'G' + element as u8 }
}

pub const fn is_array(code: u8) -> bool {
    matches!(code, b'D' | b'H'..=b'K')
}
