//! The records of all words in C, as the end of ubasic's registry.

use core::ffi::c_void;

use ubasic::{ErrorKind, Flash, external::Words};

use super::{Caller, records::find};

pub type Function = unsafe extern "C" fn(*mut Caller<'_, '_>);

/// `ubasic_word_`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Record {
    pub call: Function,
    pub descriptor: *const c_void,
    #[cfg(not(target_arch = "avr"))]
    pub size: usize,
}

impl Record {
    fn descriptor(self) -> Flash {
        // A zero ends it, and on AVR nothing asks for more.
        let size = core::cfg_select! { target_arch = "avr" => 0, _ => self.size };
        // SAFETY: the macros make it a constant, and put that in flash.
        unsafe { Flash::from_raw_parts(self.descriptor.cast(), size) }
    }
}

// `find` gives a place and not an `Option<Record>`, in which rustc would mix up AVR's address spaces.
static WORDS: Words = Words::new(
    |number| find(number).map(|place| place.read().descriptor()),
    |number, call| Caller::run(find(number).ok_or(ErrorKind::ImageDamaged)?.read().call, call),
);

/// If a word in Rust has put another list there, scripts that use C's words are told that those are unknown.
#[inline]
pub fn register() {
    WORDS.register();
}
