//! What the macros' output and `ubasic-jit` use. Not part of the API.

#[cfg(engine)]
pub use alloc::borrow::ToOwned;

#[cfg(inventory_registry)]
pub use inventory;
#[cfg(linkme_registry)]
pub use linkme;

#[cfg(target_arch = "avr")]
pub use crate::flash::flash_at;
#[cfg(not(target_arch = "avr"))]
pub use crate::flash::flash_of;
#[cfg(engine)]
pub use crate::host::supervisor::{Answer, awaited, state_of};
#[cfg(linkme_registry)]
pub use crate::registry::backend::UBASIC_WORDS;
pub use crate::{
    __register as register, __stay_linked as stay_linked, __with_engine as with_engine,
    host::{Argument, Call, Element, Given, Returned, Unsourced, Variable, Writable, checked_index, code, rest},
    registry::{
        Word, about,
        archive::{DEPTH, leaf},
    },
};

#[cfg(backends)]
pub mod backend {
    //! What stands in for the inner loop needs.
    pub use crate::backend::*;
}

#[doc(hidden)]
#[macro_export]
#[cfg(linkme_registry)]
macro_rules! __register {
    ($word:expr) => {
        #[$crate::__private::linkme::distributed_slice($crate::__private::UBASIC_WORDS)]
        #[linkme(crate = $crate::__private::linkme)]
        static UBASIC_WORD: $crate::__private::Word = $word;
    };
}

/// Layouts name the section, so it keeps the name that linkme gives it.
#[doc(hidden)]
#[macro_export]
#[cfg(section_registry)]
macro_rules! __register {
    ($word:expr) => {
        #[used]
        #[unsafe(link_section = "linkme_UBASIC_WORDS")]
        static UBASIC_WORD: $crate::__private::Word = $word;
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(all(inventory_registry, not(target_os = "espidf")))]
macro_rules! __register {
    ($word:expr) => {
        $crate::__private::inventory::submit!($word);
    };
}

/// On a system that it does not know, `submit!` leaves the constructor in no section, so that it never runs. Only the
/// hidden macro behind it takes attributes for the constructor. `cargo xtask chips ESP-IDF` checks that they arrive.
#[doc(hidden)]
#[macro_export]
#[cfg(all(inventory_registry, target_os = "espidf"))]
macro_rules! __register {
    ($word:expr) => {
        $crate::__private::inventory::__do_submit! {
            used={
                #[used]
                // On an Xtensa, ESP-IDF runs only `.ctors`.
                #[cfg_attr(target_arch = "xtensa", unsafe(link_section = ".ctors"))]
                #[cfg_attr(not(target_arch = "xtensa"), unsafe(link_section = ".init_array"))]
            }
            $word
        }
    };
}

/// A word's function has this in it, since rustc puts all items of one module in one object. See registry/archive.rs.
#[doc(hidden)]
#[macro_export]
macro_rules! __stay_linked {
    () => {
        $crate::__with_nodes!(
            ".set .Lubasic_node, {leaf}",
            ".rept {depth}",
            "ubasic_define %(.Lubasic_node)",
            "ubasic_want %(.Lubasic_node ^ 1)",
            ".set .Lubasic_node, .Lubasic_node / 2",
            ".endr";
            leaf = const $crate::__private::leaf(::core::concat!(::core::module_path!(), " ", ::core::file!())),
            depth = const $crate::__private::DEPTH,
        );
        $crate::__want_own_registry!();
    };
}

/// Two archives may each hold a build of this crate, whose words do not fit the other's registry. A word wants its own by
/// its mangled name, and that brings a symbol along which only one of them may define. Bare metal has its anchor for this.
#[doc(hidden)]
#[macro_export]
#[cfg(linkme_registry)]
macro_rules! __want_own_registry {
    () => {
        $crate::__with_nodes!(".type {registry}, %object"; registry = sym $crate::__private::UBASIC_WORDS,);
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(linkme_registry))]
macro_rules! __want_own_registry {
    () => {};
}

#[doc(hidden)]
#[macro_export]
#[cfg(engine)]
macro_rules! __with_engine {
    ($($body:tt)*) => {{ $($body)* }};
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(engine))]
macro_rules! __with_engine {
    ($($body:tt)*) => {
        ::core::compile_error!("an `async` word needs ubasic's `alloc` feature; without it, return `Poll<T>`")
    };
}

/// Its `VOID` is [`code::VOID`] if `T` derives `FromBasic`, and else 0: the inherent constant wins where it applies.
pub struct Probe<T>(core::marker::PhantomData<T>);

impl<T: crate::host::FromBasic<'static>> Probe<T> {
    pub const VOID: u8 = if T::__ENUM_NAME.is_empty() { 0 } else { code::VOID };
}

pub trait NoParameter {
    const VOID: u8 = 0;
}

impl<T> NoParameter for Probe<T> {}

/// The kind of a static or a constant, given its `read_only` and `write_only` options.
pub const fn variable_kind(is_writable: bool, read_only: bool, write_only: bool) -> u8 {
    assert!(is_writable || !write_only, "a plain value cannot be `write_only`; use an atomic");
    if write_only {
        code::WRITE_ONLY
    } else if read_only || !is_writable {
        code::READ_ONLY
    } else {
        code::READ_WRITE
    }
}

/// The result of a statement, which needs a `Receiver` if there is one.
pub const fn statement_result(result: u8, has_receiver: bool) -> u8 {
    assert!(
        result == code::NOTHING || has_receiver,
        "a statement has no value to give; use `#[basic_call]`, or write to a `&mut` parameter"
    );
    assert!(result != code::NOTHING || !has_receiver, "return the value that the `Receiver` is to get");
    result
}

/// The result of a function, whose type the compiler must know.
pub const fn function_result(result: u8) -> u8 {
    assert!(
        result != code::EITHER,
        "only a statement with a `Receiver` can return a `Value`; return a number or a string"
    );
    result
}
