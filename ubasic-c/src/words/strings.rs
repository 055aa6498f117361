//! Strings as the arguments and results of words in C. A script's have no zero at their end, so C gets copies.

use core::ffi::c_char;

use ubasic::{ErrorKind, external::Call};

use super::Caller;

/// Argument `index`, if C can see all of it.
pub(super) fn without_zero<'a>(call: &mut Call<'a>, index: u8) -> Result<&'a [u8], ErrorKind> {
    match call.argument::<&[u8]>(index)? {
        text if text.contains(&0) => Err(call.fail(ErrorKind::BadValue, "a string for C cannot have a zero in it")),
        text => Ok(text),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn ubasic_take_string_(caller: &mut Caller<'_, '_>) -> *mut c_char {
    let copy = caller.take(|caller, index| caller.strings.add(without_zero(caller.call, index)?));
    copy.unwrap_or_default().cast()
}

#[cfg(feature = "strings")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_give_string_(caller: &mut Caller<'_, '_>, text: *const c_char) {
    // SAFETY: the header's contract. It may be one of the copies, which stay until the call is over.
    give(caller, unsafe { crate::status::bytes_of(text) }.unwrap_or_default());
}

#[cfg(feature = "strings")]
pub(super) fn give(caller: &mut Caller<'_, '_>, text: &[u8]) {
    caller.attempt(|caller| caller.call.give(ubasic::Value::<u8, _>::Text(text)));
}

core::cfg_select! {
    target_os = "none" => {
        /// The strings of one statement with their zeros, each of which takes less than the script's own note of a length.
        const ROOM: usize = crate::options::TEXT_SPACE as usize;

        /// Never borrowed as a whole once C has a pointer into it.
        pub struct Copies {
            used: usize,
            bytes: core::cell::UnsafeCell<core::mem::MaybeUninit<[u8; ROOM]>>,
        }

        impl Default for Copies {
            fn default() -> Self {
                Self { used: 0, bytes: core::mem::MaybeUninit::uninit().into() }
            }
        }

        impl Copies {
            fn add(&mut self, text: &[u8]) -> Result<*mut u8, ErrorKind> {
                let start = self.bytes.get().cast::<u8>().wrapping_add(self.used);
                self.used = Some(self.used + text.len() + 1).filter(|&used| used <= ROOM).ok_or(ErrorKind::StringTooLong)?;
                // SAFETY: there is room for it and for the zero.
                unsafe {
                    start.copy_from_nonoverlapping(text.as_ptr(), text.len());
                    start.add(text.len()).write(0);
                }
                Ok(start)
            }
        }
    }
    _ => {
        #[derive(Default)]
        pub struct Copies(std::vec::Vec<std::vec::Vec<u8>>);

        impl Copies {
            fn add(&mut self, text: &[u8]) -> Result<*mut u8, ErrorKind> {
                Ok(self.0.push_mut([text, &[0]].concat()).as_mut_ptr())
            }
        }
    }
}
