//! The records on a PC. Each word has a constructor, which works with any linker and in shared libraries.

use core::{
    ptr,
    sync::atomic::{AtomicPtr, Ordering},
};
use std::{
    io::Write,
    string::String,
    sync::{Mutex, PoisonError},
};

use super::list::Record;

/// Half of the registry's indices, unless that is more RAM than a chip with an operating system can spare.
const MOST_WORDS: usize = if cfg!(target_os = "espidf") { 1 << 9 } else { 1 << 15 };

static RECORDS: [AtomicPtr<Record>; MOST_WORDS] = [const { AtomicPtr::new(ptr::null_mut()) }; MOST_WORDS];
static COUNT: Mutex<usize> = Mutex::new(0);

pub struct Place(&'static Record);

pub fn find(number: u16) -> Option<Place> {
    // SAFETY: it is null, or a constant of C's.
    unsafe { RECORDS.get(usize::from(number))?.load(Ordering::Acquire).as_ref() }.map(Place)
}

impl Place {
    pub fn read(self) -> Record {
        *self.0
    }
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
