//! Where C keeps a script.

use core::ffi::{c_char, c_int, c_void};

use ubasic::{ErrorKind, Source};

use crate::status::{Refusal, bytes_of};

pub const END: c_int = -1;

/// `ubasic_reader`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Reader {
    pub read: Option<unsafe extern "C" fn(*mut c_void, c_int, usize) -> c_int>,
    pub find: Option<unsafe extern "C" fn(*mut c_void, *const c_char, usize) -> c_int>,
    pub name: Option<unsafe extern "C" fn(*mut c_void, c_int) -> *const c_char>,
    pub context: *mut c_void,
}

/// One type for all media, so that there is one compiler.
#[derive(Clone, Copy)]
pub enum Medium {
    Memory(&'static [u8]),
    #[cfg(target_arch = "avr")]
    Flash(ubasic::Flash),
    Reader {
        reader: Reader,
        program: u8,
    },
}

impl Medium {
    /// # Safety
    ///
    /// `text` must be null, or a C string that lasts as long as its script.
    pub unsafe fn text(text: *const c_char) -> Result<Self, Refusal> {
        // SAFETY: the caller's.
        unsafe { bytes_of(text) }.map(Self::Memory)
    }

    /// The compiler stops at the zero, so the length need not be known.
    #[cfg(target_arch = "avr")]
    pub fn text_in_flash(text: *const c_char) -> Result<Self, Refusal> {
        flash(text.cast(), text.addr().wrapping_neg()).map(Self::Flash)
    }

    /// # Safety
    ///
    /// `reader` must be null, or as the header says.
    pub unsafe fn reader(reader: *const Reader) -> Result<Self, Refusal> {
        // SAFETY: the caller's.
        let reader = unsafe { reader.as_ref() }.filter(|reader| reader.read.is_some()).ok_or(Refusal::NullPointer)?;
        Ok(Self::Reader { reader: *reader, program: 0 })
    }
}

/// # Safety
///
/// `start` must be null, or have `len` bytes that last as long as their script.
pub unsafe fn bytes(start: *const u8, len: usize) -> Result<&'static [u8], Refusal> {
    if start.is_null() {
        return Err(Refusal::NullPointer);
    }
    // SAFETY: the caller's. No slice may be longer.
    Ok(unsafe { core::slice::from_raw_parts(start, len.min(isize::MAX.cast_unsigned())) })
}

/// Address 0 has the reset vector.
#[cfg(target_arch = "avr")]
pub fn flash(start: *const u8, len: usize) -> Result<ubasic::Flash, Refusal> {
    // SAFETY: each address of 16 bits is one of flash, and can be read.
    if start.is_null() { Err(Refusal::NullPointer) } else { Ok(unsafe { ubasic::Flash::from_raw_parts(start, len) }) }
}

impl Source for Medium {
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        match self {
            Self::Memory(bytes) => bytes.byte(offset),
            #[cfg(target_arch = "avr")]
            Self::Flash(flash) => flash.byte(offset),
            Self::Reader { reader, program } => {
                // SAFETY: the host has given both for this.
                match reader.read.map_or(END, |read| unsafe { read(reader.context, (*program).into(), offset) }) {
                    END => Err(ErrorKind::EndOfInput),
                    byte => byte.try_into().map_err(|_| ErrorKind::ReadFailed),
                }
            }
        }
    }

    #[cfg(feature = "subprograms")]
    fn find(&mut self, name: &[u8]) -> Result<u8, ErrorKind> {
        let Self::Reader { reader: Reader { find: Some(find), context, .. }, .. } = *self else {
            return Err(ErrorKind::NoSubprograms);
        };
        // SAFETY: the host has given both for this.
        unsafe { find(context, name.as_ptr().cast(), name.len()) }.try_into().map_err(|_| ErrorKind::UnknownSubprogram)
    }

    #[cfg(feature = "subprograms")]
    fn select(&mut self, selected: u8) -> Result<(), ErrorKind> {
        if let Self::Reader { program, .. } = self {
            *program = selected;
        }
        Ok(())
    }

    #[cfg(feature = "subprograms")]
    fn name(&self) -> &str {
        let Self::Reader { reader: Reader { name: Some(name), context, .. }, program } = *self else { return "" };
        // SAFETY: the host has given both for this, and the function gives null or a C string.
        let name = unsafe { bytes_of(name(context, program.into())) };
        text_of(name.unwrap_or_default())
    }
}

/// As much of its start as is text. Checking UTF-8 would put a table of 256 bytes in an AVR's RAM.
pub fn text_of(bytes: &[u8]) -> &str {
    core::cfg_select! {
        // SAFETY: ASCII is UTF-8.
        target_arch = "avr" => unsafe { str::from_utf8_unchecked(bytes.split(|byte| !byte.is_ascii()).next().unwrap_or_default()) },
        _ => bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
    }
}
