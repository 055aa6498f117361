//! Brings words out of a `staticlib`.
//!
//! A linker takes an object from an archive only for a symbol that is wanted, and nothing wants a registration. Rust's own
//! links make up for that, and a C program's does not. So each module with words is a leaf of a binary tree, chosen by a
//! hash. Its object defines a symbol for each node above that leaf, and wants the sibling of each; the library wants the
//! root's two children. For any word that is still left out, the highest node above it that nothing defines is then
//! wanted, and so the linker goes on until it has all. A sibling without words stays undefined, which is no error as long as
//! no code refers to it. None of this adds a byte of code or data.
//!
//! Only a shared library that is linked without `--gc-sections` passes those symbols on, and then no program links against
//! it. Their name is the remedy.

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

/// All that compiles or loads a script comes by here.
#[inline(always)]
pub(crate) fn want_words() {
    #[cfg(elf_archives)]
    #[allow(unsafe_code)]
    // SAFETY: it only names two symbols.
    unsafe {
        core::arch::asm!(
            ".type ubasic_needs_gc_sections_2, %object",
            ".type ubasic_needs_gc_sections_3, %object",
            options(nomem, nostack, preserves_flags)
        );
    }
}

/// A word's function has this in it, since rustc puts all items of one module in one object.
#[doc(hidden)]
#[macro_export]
#[cfg(elf_archives)]
#[cfg_attr(target_arch = "avr", allow_internal_unstable(asm_experimental_arch))]
macro_rules! __stay_linked {
    () => {
        // SAFETY: it only names symbols.
        unsafe {
            ::core::arch::asm!(
                ".altmacro",
                ".macro ubasic_node own, sibling",
                ".weak ubasic_needs_gc_sections_\\own",
                ".hidden ubasic_needs_gc_sections_\\own",
                ".set ubasic_needs_gc_sections_\\own, 0",
                ".type ubasic_needs_gc_sections_\\sibling, %object",
                ".endm",
                ".set .Lubasic_node, {leaf}",
                ".rept {depth}",
                "ubasic_node %(.Lubasic_node), %(.Lubasic_node ^ 1)",
                ".set .Lubasic_node, .Lubasic_node / 2",
                ".endr",
                ".purgem ubasic_node",
                ".noaltmacro",
                leaf = const $crate::__private::leaf(::core::concat!(::core::module_path!(), " ", ::core::file!())),
                depth = const $crate::__private::DEPTH,
                options(nomem, nostack, preserves_flags),
            );
        }
        $crate::__private::want_own_registry!();
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(elf_archives))]
macro_rules! __stay_linked {
    () => {};
}

/// Two archives may each hold a build of this crate, whose words do not fit the other's registry. A word wants its own by
/// its mangled name, and that brings a symbol along which only one of them may define. Bare metal has its anchor for this.
#[doc(hidden)]
#[macro_export]
#[cfg(linkme_registry)]
macro_rules! __want_own_registry {
    () => {
        // SAFETY: it only names a symbol.
        unsafe {
            ::core::arch::asm!(".type {}, %object", sym $crate::__private::UBASIC_WORDS, options(nomem, nostack, preserves_flags));
        }
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(linkme_registry))]
macro_rules! __want_own_registry {
    () => {};
}
