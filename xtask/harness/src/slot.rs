//! The room that the harness keeps for a script. The xtask shares this file.

/// Bytes of flash.
pub const SCRIPT_FLASH: usize = 1024;

/// Bytes of RAM for code and arrays.
pub const SCRIPT_MEMORY: usize = 720;

/// What the xtask looks for in the flash, and replaces.
pub const BLANK: [u8; SCRIPT_FLASH] = [0xa5; SCRIPT_FLASH];
