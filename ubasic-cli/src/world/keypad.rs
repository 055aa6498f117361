//! The keys of the controller's keypad.

pub const RETURN: u8 = 13;
pub const DELETE: u8 = 8;
pub const ESCAPE: u8 = 27;

/// Whether the keypad has a key with this sign on it.
pub fn has_sign(byte: u8) -> bool {
    byte.is_ascii_digit() || b".+-*/()".contains(&byte)
}

pub fn has_key(byte: u8) -> bool {
    has_sign(byte) || matches!(byte, RETURN | DELETE | ESCAPE)
}
