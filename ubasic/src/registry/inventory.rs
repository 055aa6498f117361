//! A list that each word joins before `main`, through a constructor.
//!
//! The `inventory` crate does the same, but its macro leaves `cfg`s in the host's crate that some
//! compilers do not know, and only an `allow` on that whole crate would silence the warning.

use core::{
    ptr,
    sync::atomic::{AtomicBool, AtomicPtr, Ordering},
};

use super::Word;

static NEWEST: AtomicPtr<Listed> = AtomicPtr::new(ptr::null_mut());

pub struct Listed {
    word: Word,
    older: AtomicPtr<Listed>,
    is_listed: AtomicBool,
}

impl Listed {
    pub const fn new(word: Word) -> Self {
        Self { word, older: AtomicPtr::new(ptr::null_mut()), is_listed: AtomicBool::new(false) }
    }

    /// A WebAssembly module may run its constructors more than once.
    pub fn enlist(&'static self) {
        if !self.is_listed.swap(true, Ordering::Relaxed) {
            NEWEST.update(Ordering::AcqRel, Ordering::Acquire, |older| {
                self.older.store(older, Ordering::Relaxed);
                ptr::from_ref(self).cast_mut()
            });
        }
    }
}

#[allow(unsafe_code)]
fn listed() -> impl Iterator<Item = &'static Word> {
    // SAFETY: each link is null, or was made by `enlist` from a `&'static Listed`.
    let follow = |link: &AtomicPtr<Listed>| unsafe { link.load(Ordering::Acquire).as_ref() };
    core::iter::successors(follow(&NEWEST), move |entry| follow(&entry.older)).map(|entry| &entry.word)
}

/// With `std` the list is indexed once, so a call does not walk it.
fn words() -> impl Iterator<Item = &'static Word> {
    core::cfg_select! {
        feature = "std" => {
            static WORDS: std::sync::OnceLock<std::vec::Vec<&Word>> = std::sync::OnceLock::new();
            WORDS.get_or_init(|| listed().collect()).iter().copied()
        }
        _ => listed(),
    }
}

pub fn word(index: u16) -> Option<&'static Word> {
    words().nth(index.into())
}

#[cfg(feature = "external-words")]
pub fn len() -> usize {
    words().count()
}

/// Has a function run at the start. Each of these `cfg`s is known to every compiler.
#[doc(hidden)]
#[macro_export]
macro_rules! __constructor {
    ($function:ident) => {
        #[used]
        #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
        #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs"))]
        // ESP-IDF runs only these on an Xtensa.
        #[cfg_attr(target_arch = "xtensa", unsafe(link_section = ".ctors"))]
        #[cfg_attr(
            not(any(windows, target_vendor = "apple", target_arch = "xtensa")),
            unsafe(link_section = ".init_array")
        )]
        static UBASIC_CONSTRUCTOR: extern "C" fn() = $function;
    };
}
