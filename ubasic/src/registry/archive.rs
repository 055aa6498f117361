//! Brings words out of a `staticlib`.
//!
//! A linker takes an object from an archive only for a symbol that is wanted, and nothing wants a registration. Rust's own
//! links make up for that, and a C program's does not. So each module with words is a leaf of a binary tree, chosen by a
//! hash. Its object defines a symbol for each node above that leaf, and wants the sibling of each; the library wants the
//! root's two children. For any word that is still left out, the highest node above it that nothing defines is then
//! wanted, and so the linker goes on until it has all. None of this adds a byte of code or data.
//!
//! No object defines a sibling without words. That is no error, as no code refers to it, but a shared library would pass
//! the want on. So a node's symbol is the `__start_` of an empty section, which the linker defines once it has searched.

/// A hash must be this long for two modules of one program to be unlikely to share it.
pub const DEPTH: u32 = 40;

/// The root is node 1, and the children of node `n` are `2n` and `2n + 1`.
pub const fn leaf(module: &str) -> u64 {
    let (mut hash, mut bytes) = (0xcbf2_9ce4_8422_2325_u64, module.as_bytes());
    while let [byte, rest @ ..] = bytes {
        (hash, bytes) = ((hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3), rest);
    }
    1 << DEPTH | (hash ^ hash >> DEPTH) & ((1 << DEPTH) - 1)
}

/// Assembles `$line`s, in which `ubasic_define NODE` and `ubasic_want NODE` do as they say.
#[doc(hidden)]
#[macro_export]
#[cfg(elf_archives)]
#[cfg_attr(target_arch = "avr", allow_internal_unstable(asm_experimental_arch))]
macro_rules! __with_nodes {
    ($($line:literal),*; $($operand:tt)*) => {
        // SAFETY: it only names symbols and empty sections.
        unsafe {
            ::core::arch::asm!(
                ".altmacro",
                ".macro ubasic_define node",
                ".weak __start_ubasic_words_\\node",
                ".hidden __start_ubasic_words_\\node",
                ".set __start_ubasic_words_\\node, 0",
                ".endm",
                ".macro ubasic_want node",
                ".type __start_ubasic_words_\\node, %object",
                ".if {has_sections}",
                ".pushsection ubasic_words_\\node, \"a\"",
                ".popsection",
                ".endif",
                ".endm",
                $($line,)*
                ".purgem ubasic_define",
                ".purgem ubasic_want",
                ".noaltmacro",
                $($operand)*
                // Bare metal has no shared libraries, and its layouts may refuse sections that they do not know.
                has_sections = const !::core::cfg!(any(target_os = "none", target_os = "espidf")) as u8,
                options(nomem, nostack, preserves_flags),
            )
        }
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(elf_archives))]
macro_rules! __with_nodes {
    ($($all:tt)*) => {};
}

/// All that compiles or loads a script comes by here.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn want_words() {
    __with_nodes!("ubasic_want 2", "ubasic_want 3";);
}
