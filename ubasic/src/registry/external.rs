//! Words that are written in another language. Their indices follow those of the attributes' words.

use core::{
    ptr,
    sync::atomic::{AtomicPtr, Ordering},
};

use super::backend;
use crate::{
    error::ErrorKind,
    flash::{Flash, Rom},
    host::Call,
};

static REGISTERED: AtomicPtr<Words> = AtomicPtr::new(ptr::null_mut());

/// A numbered list of words, which may grow but never changes otherwise.
#[derive(Debug)]
pub struct Words {
    descriptor: fn(u16) -> Option<Flash>,
    call: fn(u16, &mut Call<'_>) -> Result<(), ErrorKind>,
}

impl Words {
    /// `descriptor` describes each word from number 0 on, and gives `None` past the last. `call` runs one.
    ///
    /// A descriptor is as docs/image-format.md specifies it, and ends in a zero: `clamp:FNNNN\0`. Its name may have
    /// capitals, and a zero may stand for the colon, since a C compiler can do no better.
    pub const fn new(
        descriptor: fn(u16) -> Option<Flash>,
        call: fn(u16, &mut Call<'_>) -> Result<(), ErrorKind>,
    ) -> Self {
        Self { descriptor, call }
    }

    /// Adds these words to the registry, for all scripts that are compiled or loaded from now on. A program has one such
    /// list, so this gives false, and does nothing, if another is there.
    pub fn register(&'static self) -> bool {
        let this = ptr::from_ref(self).cast_mut();
        core::cfg_select! {
            target_has_atomic = "ptr" => {
                let exchanged = REGISTERED.compare_exchange(ptr::null_mut(), this, Ordering::AcqRel, Ordering::Acquire);
                exchanged.err().is_none_or(|other| other == this)
            }
            _ => {
                let is_free = registered().is_none_or(|other| ptr::eq(other, this));
                if is_free {
                    REGISTERED.store(this, Ordering::Release);
                }
                is_free
            }
        }
    }
}

#[allow(unsafe_code)]
fn registered() -> Option<&'static Words> {
    // SAFETY: it is null, or `register` has made it from a `&'static Words`.
    unsafe { REGISTERED.load(Ordering::Acquire).as_ref() }
}

/// That of the word at `index` of the registry.
pub(super) fn descriptor(index: u16) -> Option<Rom<'static>> {
    (registered()?.descriptor)(index.wrapping_sub(backend::len())).map(Flash::rom)
}

pub(super) fn call(index: u16, call: &mut Call<'_>) -> Result<(), ErrorKind> {
    (registered().ok_or(ErrorKind::ImageDamaged)?.call)(index.wrapping_sub(backend::len()), call)
}
