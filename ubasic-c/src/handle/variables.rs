//! A script's variables, by name.

use core::ffi::{c_char, c_int, c_long};

use ubasic::Error;

use super::{Script, check_pointer, with_handle};
use crate::{
    number::Amount,
    session::Session,
    status::{Outcome, Progress, Refusal, bytes_of},
};

/// Does `work` on the variable. An error of the script's is noted, and one of the host's is not.
///
/// # Safety
///
/// The header's contract.
#[inline]
unsafe fn with_variable(
    script: *mut Script,
    name: *const c_char,
    work: impl FnOnce(&mut dyn Session, &[u8]) -> Result<Result<(), Error>, Refusal>,
) -> c_int {
    // SAFETY: the caller's.
    unsafe {
        with_handle(script, |handle| -> Outcome {
            let name = bytes_of(name)?;
            let done = work(handle.session()?, name)?;
            handle.noting(done).map(|()| Progress::Ok)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_integer(script: *mut Script, name: *const c_char, value: *mut c_long) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_variable(script, name, |session, name| {
            let value = check_pointer(value)?;
            Ok(session.number(name).and_then(|amount| Ok(amount.whole()?)).map(|whole| value.write(whole)))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_set_integer(script: *mut Script, name: *const c_char, value: c_long) -> c_int {
    // SAFETY: the header's contract.
    unsafe { with_variable(script, name, |session, name| Ok(session.set_number(name, Amount::Whole(value)))) }
}

#[cfg(feature = "float")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_real(
    script: *mut Script,
    name: *const c_char,
    value: *mut core::ffi::c_double,
) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_variable(script, name, |session, name| {
            let value = check_pointer(value)?;
            Ok(session.number(name).map(|amount| value.write(amount.real())))
        })
    }
}

#[cfg(feature = "float")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_set_real(
    script: *mut Script,
    name: *const c_char,
    value: core::ffi::c_double,
) -> c_int {
    // SAFETY: the header's contract.
    unsafe { with_variable(script, name, |session, name| Ok(session.set_number(name, Amount::Real(value)))) }
}

#[cfg(feature = "strings")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_string(
    script: *mut Script,
    name: *const c_char,
    buffer: *mut c_char,
    size: usize,
) -> c_int {
    // SAFETY: the header's contract. The buffer is not touched before the name has been read, as they may be one.
    unsafe {
        with_variable(script, name, |session, name| {
            check_pointer(buffer)?;
            match session.string(name) {
                Ok(text) => super::reporting::Buffer::fill(buffer, size, |buffer| buffer.put(text)).map(|_| Ok(())),
                Err(error) => Ok(Err(error)),
            }
        })
    }
}

#[cfg(feature = "strings")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_set_string(script: *mut Script, name: *const c_char, text: *const c_char) -> c_int {
    // SAFETY: the header's contract.
    unsafe { with_variable(script, name, |session, name| Ok(session.set_string(name, bytes_of(text)?))) }
}

#[cfg(feature = "arrays")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ubasic_get_array(
    script: *mut Script,
    name: *const c_char,
    elements: *mut *mut core::ffi::c_void,
    count: *mut usize,
) -> c_int {
    // SAFETY: the header's contract.
    unsafe {
        with_variable(script, name, |session, name| {
            let (elements, count) = (check_pointer(elements)?, check_pointer(count)?);
            Ok(session.array(name).map(|(first, len)| {
                elements.write(if len == 0 { core::ptr::null_mut() } else { first.cast() });
                count.write(len);
            }))
        })
    }
}
