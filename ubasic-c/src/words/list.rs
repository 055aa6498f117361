//! The records of all words in C, as the end of ubasic's registry.

use core::{ffi::c_void, ptr::NonNull};

use ubasic::{ErrorKind, Flash, external::Words};

use super::Caller;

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

/// A record that is there. It is kept as an address, since rustc mixes up AVR's address spaces in an `Option` of a function
/// and a pointer.
#[derive(Clone, Copy)]
struct Found(NonNull<Record>);

impl Found {
    #[cfg(not(target_arch = "avr"))]
    fn read(self) -> Record {
        // SAFETY: it is a constant of C's.
        unsafe { self.0.read() }
    }

    #[cfg(target_arch = "avr")]
    #[inline(always)]
    fn read(self) -> Record {
        let (call, descriptor): (usize, _);
        // SAFETY: it is a constant of C's, in the first 64 KiB of flash, and starts with such a function.
        unsafe {
            core::arch::asm!(
                "lpm {0:l}, Z+", "lpm {0:h}, Z+", "lpm {1:l}, Z+", "lpm {1:h}, Z+",
                out(reg_pair) call, out(reg_pair) descriptor, inout("Z") self.0.addr().get() => _,
                options(pure, nomem, nostack, preserves_flags),
            );
            Record { call: core::mem::transmute::<usize, Function>(call), descriptor }
        }
    }

    fn descriptor(self) -> Flash {
        let record = self.read();
        // A zero ends it, and on AVR nothing asks for more.
        let size = core::cfg_select! { target_arch = "avr" => 0, _ => record.size };
        // SAFETY: the macros make it a constant, and put that in flash.
        unsafe { Flash::from_raw_parts(record.descriptor.cast(), size) }
    }
}

static WORDS: Words = Words::new(
    |number| find(number).map(Found::descriptor),
    |number, call| Caller::run(find(number).ok_or(ErrorKind::ImageDamaged)?.read().call, call),
);

/// If a word in Rust has put another list there, scripts that use C's words are told that those are unknown.
#[inline]
pub fn register() {
    WORDS.register();
}

#[cfg(target_os = "none")]
use section::find;
#[cfg(not(target_os = "none"))]
use started::find;
#[cfg(test)]
pub use started::ubasic_register_;

/// linker/ has the scripts that gather it.
#[cfg(target_os = "none")]
mod section {
    use super::{Found, NonNull, Record};

    unsafe extern "C" {
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_linker_script_ubasic_x")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "__start_ubasic_c_words")]
        static START: [usize; 0];
        #[cfg_attr(target_arch = "avr", link_name = "ubasic_needs_linker_script_ubasic_x_end")]
        #[cfg_attr(not(target_arch = "avr"), link_name = "__stop_ubasic_c_words")]
        static END: [usize; 0];
    }

    /// The linker makes those two symbols only if there is such a section.
    #[cfg(not(target_arch = "avr"))]
    #[used]
    #[unsafe(link_section = "ubasic_c_words")]
    static ANCHOR: [usize; 0] = [];

    #[cfg_attr(target_arch = "avr", inline(never))]
    pub(super) fn find(number: u16) -> Option<Found> {
        let (start, end) = ((&raw const START).cast::<Record>().cast_mut(), (&raw const END).addr());
        let count = end.wrapping_sub(start.addr()) / size_of::<Record>();
        NonNull::new(start.wrapping_add(number.into())).filter(|_| usize::from(number) < count).map(Found)
    }
}

/// Each word has a constructor, which works with any linker and in shared libraries.
#[cfg(not(target_os = "none"))]
mod started {
    use core::{
        ptr,
        sync::atomic::{AtomicPtr, Ordering},
    };
    use std::{
        io::Write,
        string::String,
        sync::{Mutex, PoisonError},
    };

    use super::{Found, NonNull, Record};

    /// Half of the registry's indices, unless that is more RAM than a chip with an operating system can spare.
    const MOST_WORDS: usize = if cfg!(target_os = "espidf") { 1 << 9 } else { 1 << 15 };

    static RECORDS: [AtomicPtr<Record>; MOST_WORDS] = [const { AtomicPtr::new(ptr::null_mut()) }; MOST_WORDS];
    static COUNT: Mutex<usize> = Mutex::new(0);

    pub(super) fn find(number: u16) -> Option<Found> {
        NonNull::new(RECORDS.get(usize::from(number))?.load(Ordering::Acquire)).map(Found)
    }

    #[unsafe(no_mangle)]
    pub unsafe extern "C" fn ubasic_register_(record: *const Record) {
        let mut count = COUNT.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the macros pass a record whose descriptor is this long.
        let descriptor = unsafe { core::slice::from_raw_parts((*record).descriptor.cast::<u8>(), (*record).size) };
        let name = descriptor.split(|&byte| matches!(byte, 0 | b':')).next().unwrap_or_default();
        let complaint = match RECORDS.get(*count) {
            None => "there are too many words",
            Some(_) if !is_name(name) => "a name is a letter, then letters, digits and `_`, and may end in `$`",
            Some(place) => {
                place.store(record.cast_mut(), Ordering::Release);
                *count += 1;
                return super::register();
            }
        };
        // Before `main`, there is nobody to give a code to.
        _ = writeln!(std::io::stderr(), "ubasic: `{}` is left out: {complaint}", String::from_utf8_lossy(name));
    }

    /// That of a statement with syntax may have several words.
    fn is_name(name: &[u8]) -> bool {
        name.strip_suffix(b"$").unwrap_or(name).split(|&byte| byte == b' ').all(|word| {
            word.first().is_some_and(u8::is_ascii_alphabetic)
                && word.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        })
    }
}
